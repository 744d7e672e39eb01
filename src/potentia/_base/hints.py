"""Errors that say what would do instead: a known word, or a library to install."""

from __future__ import annotations

import importlib
from collections.abc import Iterable
from typing import Any


def suggestion(typed: str, known: Iterable[str]) -> str:
    """Return a sentence offering the nearest of the known words, or nothing."""
    import difflib

    by_folded = {word.casefold(): word for word in known}
    close = difflib.get_close_matches(typed.casefold(), by_folded, n=3)
    if close and close[0] == typed.casefold():
        del close[1:]
    return (
        f". Did you mean {' or '.join(repr(by_folded[word]) for word in close)}?" if close else ""
    )


def unknown_choice(option: str, value: object, choices: Iterable[str]) -> ValueError:
    names = list(choices)
    hint = suggestion(str(value), names)
    return ValueError(f"unknown {option} {value!r}; choose from {', '.join(names)}{hint}")


def needed_module(name: str, purpose: str) -> Any:
    """Imports an optional library, or says what it is needed for."""
    try:
        return importlib.import_module(name)
    except ImportError as error:
        library = name.partition(".")[0]
        raise ImportError(f"{purpose} needs {library}, which is not installed") from error
