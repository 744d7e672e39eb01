"""Python's own spelling in an edge list, as NetworkX leaves it: ``(0, 1) (0, 2) {'weight': 5}``."""

from __future__ import annotations

import re
from functools import cache

_MAX_DEPTH = 4


@cache
def _pattern(delimiter: str) -> re.Pattern[bytes]:
    inside = rb'[^()\[\]"\r\n]*+'
    for _ in range(_MAX_DEPTH - 1):
        inside = rb'(?:[^()\[\]"\r\n]++|[(\[]%b[)\]])*+' % inside
    quoted, weight = rb'"(?:[^"]|"")*+"', rb"\{'weight': ([^ ,{}\r\n]++)\}"
    # Under either of blanks and commas, the other must not split a tuple into a better table.
    marks = rb" \t," if delimiter in " ," else re.escape(delimiter.encode())
    other = rb"[^%b\r\n]" % marks
    field = rb"%b|%b|([(\[]%b[)\]])" % (quoted, weight, inside)
    return re.compile(rb"(?<!%b)(?:%b)(?!%b)" % (other, field, other))


def _field(match: re.Match[bytes]) -> bytes:
    return b'"%b"' % match[2] if b"," in (match[2] or b"") else match[1] or match[0]


def as_fields(data: bytes, delimiter: str) -> bytes:
    """Return the text with tuples in quotes and weights out of their dicts. Twice is as once."""
    return _pattern(delimiter).sub(_field, data) if any(mark in data for mark in b"([{") else data
