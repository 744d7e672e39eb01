"""Python's own spelling in an edge list, as NetworkX leaves it: ``(0, 1) (0, 2) {'weight': 5}``."""

from __future__ import annotations

import re
from functools import cache

NETWORKX_DICTS = (
    "a dict of attributes is read only if 'weight' is its one number; NetworkX writes plain "
    "weights with write_weighted_edgelist"
)

_MAX_DEPTH = 4
_TEXT_ITEM = rb"'[^'\r\n]*+': '[^'\r\n]*+'"
_WEIGHT_DICT = rb"\{(?>%b, )*+'weight': ([^ ,{}\r\n]++)(?>, %b)*+\}" % (_TEXT_ITEM, _TEXT_ITEM)


@cache
def _pattern(delimiter: str) -> re.Pattern[bytes]:
    inside = rb'[^()\[\]"\r\n]*+'
    for _ in range(_MAX_DEPTH - 1):
        inside = rb'(?>[^()\[\]"\r\n]++|[(\[]%b[)\]])*+' % inside
    quoted = rb'"(?>[^"]|"")*+"'
    # Under either of blanks and commas, the other must not split a tuple into a better table.
    marks = rb" \t," if delimiter in " ," else re.escape(delimiter.encode())
    other = rb"[^%b\r\n]" % marks
    field = rb"%b|%b|([(\[]%b[)\]])" % (quoted, _WEIGHT_DICT, inside)
    return re.compile(rb"(?<!%b)(?:%b)(?!%b)" % (other, field, other))


def _field(match: re.Match[bytes]) -> bytes:
    return b'"%b"' % match[2] if b"," in (match[2] or b"") else match[1] or match[0]


def as_fields(data: bytes, delimiter: str) -> bytes:
    """Return the text with tuples in quotes and weights out of their dicts. Twice is as once."""
    return _pattern(delimiter).sub(_field, data) if any(mark in data for mark in b"([{") else data
