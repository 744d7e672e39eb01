"""Labels and numbers as short text."""

from __future__ import annotations

from datetime import timedelta
from typing import Any

_MAX_DIGITS = 12


def printable(text: str) -> str:
    """Spell out control characters, which a terminal would obey."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def clipped(label: object, width: int) -> str:
    """The middle goes, since long names often differ only at their end."""
    text = printable(str(label))
    if len(text) <= width:
        return text
    kept = width // 3
    return f"{text[: width - kept - 1]}…{text[-kept:]}"


def short(number: int | float) -> str:
    return str(number) if isinstance(number, int) else f"{number:.6g}"


def number_text(value: Any) -> str:
    """A number or a span of time in full, but for a float with more digits than anyone types."""
    if isinstance(value, timedelta) and value.days < 0:  # or minus an hour is -1 day, 23:00:00
        return f"-{-value}"
    if not isinstance(value, float):
        return str(value)
    text = str(value + 0.0).removesuffix(".0")
    return text if len(text) <= _MAX_DIGITS else short(value)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
