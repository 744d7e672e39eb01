"""Python's own spelling in an edge list, as NetworkX leaves it: ``(0, 1) (0, 2) {'weight': 5}``."""

from __future__ import annotations

import re
from functools import cache

_MAX_DEPTH = 4


@cache
def _pattern() -> re.Pattern[bytes]:
    inside = rb'[^()\[\]"\r\n]*+'
    for _ in range(_MAX_DEPTH - 1):
        inside = rb'(?:[^()\[\]"\r\n]++|[(\[]%b[)\]])*+' % inside
    quoted, weight = rb'"(?:[^"]|"")*+"', rb"\{'weight': ([^ ,{}\r\n]++)\}"
    return re.compile(rb"(?<![^\s,])(?:%b|%b|([(\[]%b[)\]]))(?![^\s,])" % (quoted, weight, inside))


def _field(match: re.Match[bytes]) -> bytes:
    return b'"%b"' % match[2] if b"," in (match[2] or b"") else match[1] or match[0]


def as_fields(data: bytes) -> bytes:
    """Return the text with tuples in quotes and weights out of their dicts. Twice is as once."""
    return _pattern().sub(_field, data) if re.search(rb"[(\[{]", data) else data
