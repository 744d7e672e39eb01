"""What the lines above a table say about it: counts, a direction, or KONECT's header."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from potentia._edges import EdgeList
from potentia._edges.tables import ReadReport, TableOptions
from potentia._edges.tables.rules import Rule
from potentia._edges.tables.vocabulary import UNDIRECTED
from potentia._files.delimited.layout import Layout
from potentia._files.streams.limits import Budget
from potentia._files.streams.messages import quote
from potentia._files.streams.text import Text

_KONECT = re.compile(
    rb"\s*% *(sym|asym|bip)[ \t]+(\w+)[ \t]*[\r\n]+(?:% *(\d{1,18})(?:[ \t]+\d+)*\s*?[\r\n])?"
)
_KONECT_UNWEIGHTED = (b"unweighted", b"positive")  # the second allows parallel edges


class Konect:
    """The first lines of a file from the KONECT collection, if it is one."""

    def __init__(self, head: bytes) -> None:
        match = _KONECT.match(head)
        words: tuple[bytes, ...] = match.groups(b"") if match else (b"", b"", b"")
        self._kind, self._weights, self._edges = words
        self.directed = self._kind != b"sym"

    def lacks_weights(self, rows: Sequence[Any]) -> bool:
        return self._weights in _KONECT_UNWEIGHTED and all(len(row.cells) == 2 for row in rows)

    def report(self, num_rows: int, options: TableOptions, report: ReadReport) -> None:
        if self._kind == b"bip":
            options.doubt(Rule.BIPARTITE, report)
        elif self._kind:
            report.direction = f"KONECT's header '% {self._kind.decode()}'"
        if self._edges and num_rows < int(self._edges):
            options.doubt(Rule.FEWER_ROWS, report, rows=num_rows, declared=int(self._edges))


def question_title(lines: list[str], options: TableOptions, report: ReadReport) -> None:
    if match := UNDIRECTED.search("\n".join(lines)):
        options.doubt(Rule.UNDIRECTED_TITLE, report, words=quote(match[0]))


def _numbered_up_to(nodes: Sequence[Any]) -> tuple[int, int] | None:
    """Return the first and the last of nodes that are integers, and so in order."""
    return (nodes[0], nodes[-1]) if nodes and type(nodes[0]) is type(nodes[-1]) is int else None


def _declared_nodes(counts: list[int], rows: EdgeList) -> int | None:
    """Return how many nodes the counts declare, or None if they do not fit the rows."""
    others, found = list(counts), len(rows.nodes)
    if len(rows.tails) in counts:
        others.remove(len(rows.tails))
        return found if not others else others[0] if others[0] >= found else None
    # A lone number is taken for the nodes only if it is exact: it may count edges that are lost.
    span = _numbered_up_to(rows.nodes) or (1, found)
    is_exact = counts[0] == found or counts[0] == span[1] + (span[0] == 0)
    return counts[0] if len(counts) == 1 and is_exact else None


def apply_counts(
    text: Text, layout: Layout, rows: EdgeList, options: TableOptions, report: ReadReport
) -> EdgeList:
    """Check the counts on the first lines, and add the numbered nodes that no edge touches."""
    shown = quote(" ".join(map(str, layout.counts)))
    if (count := _declared_nodes(layout.counts, rows)) is None:
        facts = {"row": shown, "edges": len(rows.tails), "nodes": len(rows.nodes)}
        raise text.error(
            options.say(Rule.WRONG_COUNTS.message, **facts) + layout.matrix_hint(),
            layout.counts_line,
        )
    report.remarks.append(f"{shown} counts the nodes or edges")
    span = _numbered_up_to(rows.nodes)
    if span is None or count == len(rows.nodes):
        return rows
    first = min(span[0], 1)
    if first < 0 or span[1] >= first + count:
        return rows
    if objection := Budget().objection(count, len(rows.tails)):
        raise text.error(f"the declared {objection}", layout.counts_line)
    positions = (np.asarray(rows.nodes) - first).astype(np.int32)
    return rows._replace(
        tails=positions[rows.tails], heads=positions[rows.heads], nodes=range(first, first + count)
    )


def may_be_counts(first: Sequence[str], num_rows: int, nodes: Sequence[Any]) -> bool:
    """Return whether a first row, read as an edge, might count the nodes and the other rows."""
    are_counts = all(cell.isascii() and cell.isdigit() and len(cell) < 19 for cell in first)
    if num_rows < 3 or len(first) > 3 or not are_counts:
        return False
    count, *others = map(int, first)
    # Nodes, edges and perhaps a source; or a matrix's rows, columns and entries.
    has_edges = others[0] == num_rows - 1 and all(source <= count for source in others[1:])
    fits = has_edges or others == [count, num_rows - 1]
    if span := _numbered_up_to(nodes):
        # The count of edges has been taken for a node, and may be the highest.
        highest = span[1] if span[1] != others[0] or len(nodes) < 2 else nodes[-2]
        return fits and highest <= count
    return fits and len(nodes) - 2 <= count
