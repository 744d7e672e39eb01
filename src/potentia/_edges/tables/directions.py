"""Turns a table's rows into edges, by what other columns say of the ways that they go.

Rows keep their order, and the edges that lead back follow them all. So an edge's id is its row's
position, unless rows are left out.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._edges import EdgeList
from potentia._edges.tables import vocabulary as words
from potentia._edges.tables.columns import Codes
from potentia._edges.tables.options import NoEdge, TableOptions
from potentia._edges.tables.records import ReadReport, quote
from potentia._edges.tables.rules import Rule
from potentia._edges.tables.vocabulary import Way
from potentia._edges.tables.weights import Weights, absent, approximately, gaps, joined, select

Mask = NDArray[np.bool_]


def there_and_back(rows: EdgeList, there: Mask, back: Mask, back_weights: Weights) -> EdgeList:
    """Return the rows that go `there`, then, turned round, those that go `back`."""
    return EdgeList(
        np.concatenate([rows.tails[there], rows.heads[back]]),
        np.concatenate([rows.heads[there], rows.tails[back]]),
        joined([select(rows.weights, there), select(back_weights, back)]),
        rows.nodes,
        rows.directed,
        {name: np.concatenate([each[there], each[back]]) for name, each in rows.data.items()},
    )


def with_reverse(
    rows: EdgeList, reverse: Weights, options: TableOptions, report: ReadReport
) -> EdgeList:
    """Add an edge back for each row that has a reverse weight."""
    no_edge = options.no_edge
    if not options.settle(Rule.NEGATIVE_MARKS):
        no_edge = _negatives(rows.weights, reverse, options, report)
    there, back = ~absent(rows.weights, no_edge), ~(absent(reverse, no_edge) | gaps(reverse))
    report.direction = f"the column {quote(report.columns['reverse weight'])}"
    return there_and_back(rows, there, back, reverse)


def _negatives(
    weights: Weights, reverse: Weights, options: TableOptions, report: ReadReport
) -> NoEdge:
    both = np.stack([approximately(weights), approximately(reverse)], dtype=np.float64)
    is_negative = both < 0
    if not is_negative.any():
        return None
    facts = {
        "weight": quote(report.columns["weight"]),
        "reverse": quote(report.columns["reverse weight"]),
    }
    if (is_negative & (both != -1) & (both != -both[::-1])).any():
        raise options.refusal(Rule.NEGATIVE_REVERSE, **facts)
    options.doubt(Rule.NEGATIVE_MARKS, report, **facts)
    return "negative"


def ways_of(
    rows: EdgeList, column: Codes, options: TableOptions, report: ReadReport
) -> NDArray[np.int8]:
    """Return the `Way` of each row, by its value in the column of directions."""
    name, (codes, values) = report.columns["direction"], column
    kind = words.direction_kind(name)
    known = [words.way_of(value, kind) for value in values]
    ways = np.array([way or Way.FORWARD for way in known], np.int8)[codes]
    report.direction = f"the column {quote(name)}"
    for value, way in zip(values, known, strict=True):
        is_blank = str(value).casefold() in words.MISSING_TEXTS
        if way is None and (kind == "oneway" or not is_blank):
            shown = "a blank" if is_blank else quote(str(value), 30)
            options.doubt(Rule.UNKNOWN_DIRECTION, report, column=quote(name), value=shown)
            break
    if kind == "oneway":
        _spare_listed(rows, ways, options, report)
    return ways


def _spare_listed(
    rows: EdgeList, ways: NDArray[np.int8], options: TableOptions, report: ReadReport
) -> None:
    """OSMnx calls a street two-way and gives each way a row, which must not be doubled."""
    two_way = np.flatnonzero(ways == Way.BOTH)
    tails, heads = (ends[two_way].astype(np.int64) for ends in (rows.tails, rows.heads))
    is_listed = np.isin(heads << 32 | tails, tails << 32 | heads) | bool(options.directed)
    is_osmnx = (is_listed & (tails != heads)).any() or _has_osmnx_columns(
        [*report.ignored, *rows.data]
    )
    if is_osmnx or options.directed:
        ways[two_way[is_listed]] = Way.FORWARD
        if count := np.count_nonzero(~is_listed):
            column = quote(report.columns["direction"])
            options.doubt(Rule.MISSING_WAY_BACK, report, count=count, column=column)


def _has_osmnx_columns(names: Sequence[str]) -> bool:
    return not {"osmid", "key", "reversed"}.isdisjoint(names)


def by_ways(rows: EdgeList, ways: NDArray[Any], is_kept: Mask, directed: bool | None) -> EdgeList:
    """Return the edges: undirected if every row is, and otherwise two for each row that is."""
    is_both, is_backward = ways == Way.BOTH, ways == Way.BACKWARD
    if is_backward.any():
        rows = rows._replace(
            tails=np.where(is_backward, rows.heads, rows.tails),
            heads=np.where(is_backward, rows.tails, rows.heads),
        )
    if directed is None:
        directed = not is_both.all() if len(ways) else rows.directed
    back = is_both & is_kept & directed
    return there_and_back(rows._replace(directed=directed), is_kept, back, rows.weights)
