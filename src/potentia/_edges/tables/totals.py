"""Tells a last row that sums up a table from one that is an edge."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable

from potentia._edges import EdgeList
from potentia._edges.tables import vocabulary as words
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.records import ReadReport, quote
from potentia._edges.tables.rules import Rule
from potentia._edges.tables.weights import Weights, approximately


def is_total_row(tail: object, head: object, weights: Callable[[], Weights]) -> bool:
    """The ends, None if blank, are in no other row; this row's is the last of the `weights`."""
    names = [end for end in (tail, head) if end is not None]
    has_word = any(map(words.is_total, names))
    if names and not (has_word and all(map(words.names_no_node, names))):
        return False
    if len(names) == 1:
        return True
    values = approximately(weights()).astype(float)
    return math.isclose(values[:-1].sum(), values[-1], rel_tol=1e-6, abs_tol=1e-9)


def lone_last_ends(rows: EdgeList) -> tuple[Hashable, Hashable] | None:
    """Return the last row's ends if one is a word such as "Total" and no other row has either."""
    if len(rows.tails) < 2:
        return None
    last = int(rows.tails[-1]), int(rows.heads[-1])
    if not any(words.is_total(rows.nodes[end]) for end in last):
        return None
    is_used = any((ends[:-1] == end).any() for ends in rows[:2] for end in last)
    return None if is_used else (rows.nodes[last[0]], rows.nodes[last[1]])


def question_last_row(rows: EdgeList, options: TableOptions, report: ReadReport) -> None:
    if last := lone_last_ends(rows):
        options.doubt(Rule.MAYBE_TOTAL, report, tail=quote(str(last[0])), head=quote(str(last[1])))
