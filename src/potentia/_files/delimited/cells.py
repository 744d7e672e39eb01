"""Names as cells of a table, where they must stay text."""

from __future__ import annotations

import re

_FORMULA = re.compile(r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r\n]|\Z")
_PLAIN = re.compile(r"\w(?:[\w .:/'()&+\-]*[\w.)])?")


def as_text(name: str) -> str:
    """Put an apostrophe before a name that a spreadsheet would run as a formula, or is empty."""
    return "'" + name if not name[:1].isalnum() and _FORMULA.match(name) else name


def quoted(name: str, delimiter: str = ",") -> str:
    """Quote a name unless no reader could split it, trim it or take it for a comment."""
    if name.isidentifier() or (_PLAIN.fullmatch(name) and delimiter not in name):
        return name
    return '"' + name.replace('"', '""') + '"'
