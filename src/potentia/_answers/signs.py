"""Longest paths are shortest ones in the negated graph, but are spoken of in their own terms."""

from __future__ import annotations

_OPPOSITES = {
    "negative": "positive",
    "-inf": "inf",
    "a shortcut": "a longer way",
    "lighter": "heavier",
    "farther": "nearer",
    "shortest": "longest",
}


def in_terms_of(is_longest: bool, text: str) -> str:
    """`text` is about shortest paths, and holds none of the user's own words."""
    for word, opposite in _OPPOSITES.items() if is_longest else ():
        text = text.replace(word, opposite)
    return text
