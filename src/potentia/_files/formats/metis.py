"""METIS: ``NODES EDGES [FLAGS [CONSTRAINTS]]``, then a line of neighbours for each node.

The graph is undirected, and each edge is listed from both its ends.
"""

from __future__ import annotations

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from potentia._base.steps import interruptibly
from potentia._edges.tables.numbers import NumberReader
from potentia._edges.tables.options import TableOptions
from potentia._files.edges import EdgeBlocks, Edges, build_graph
from potentia._files.formats.numbered import declare
from potentia._files.notes import Notes, read_preamble
from potentia._files.streams.messages import format_error, option, quote
from potentia._files.streams.source import HEAD_BYTES
from potentia._files.streams.text import Text
from potentia._graph import Graph

_HEADER = re.compile(rb"\s*+(\d{1,18})\s++(\d{1,18})(?:\s++([01]{1,3})(?:\s++(\d{1,6}))?)?\s*+")
_OPENING = re.compile(rb"(?>\s*+[%#][^\r\n]*+)*+\s*+([^\r\n]*+)")
_COMMENTS = (b"%", b"#")


class _Header(NamedTuple):
    num_nodes: int
    num_edges: int
    node_fields: int  # the size and the weights of the node, which open its line
    step: int  # 2 if a weight follows each neighbour


def _header(line: bytes) -> _Header | None:
    if not (found := _HEADER.fullmatch(line)):
        return None
    has_size, has_node_weights, has_weights = map(int, (found[3] or b"").decode().zfill(3))
    node_fields = has_size + has_node_weights * max(1, int(found[4] or 1))
    return _Header(int(found[1]), int(found[2]), node_fields, 1 + has_weights)


def _sample(head: bytes) -> tuple[_Header, list[list[bytes]]] | None:
    """Return the header, and the words of it and of each whole line after it."""
    opening = _OPENING.match(head)
    if not (opening and (header := _header(opening[1]))):
        return None
    lines = head[opening.end() :].splitlines()[1 : -1 if len(head) == HEAD_BYTES else None]
    kept = (line for line in (opening[1], *lines) if not line.lstrip().startswith(_COMMENTS))
    return header, [line.partition(b"#")[0].split() for line in kept]


def _widths(rows: list[list[bytes]]) -> set[int]:
    return {len(row) for row in rows if row}


def _are_lists(header: _Header, rows: list[list[bytes]], is_whole: bool) -> bool:
    """Return whether the rows list each edge from both ends, as far as they go."""
    arcs = []
    for tail, row in enumerate(rows, 1):
        for word in row[header.node_fields :: header.step]:
            if not (word.isdigit() and len(word) < 20 and 1 <= int(word) <= header.num_nodes):
                return False
            arcs.append((tail, int(word)))
    seen = {(tail, head) for tail, head in arcs if is_whole or head <= len(rows)}
    if not all((head, tail) in seen for tail, head in seen):
        return False
    if is_whole:
        return len(arcs) == 2 * header.num_edges > 0
    has_mean_degree = len(arcs) * header.num_nodes == 2 * header.num_edges * len(rows) > 0
    return len(seen) > 1 or len(_widths(rows)) > 1 or has_mean_degree


def looks_like_metis(head: bytes) -> bool:
    """The format has no mark, but hardly another file lists each edge from both ends."""
    if not (sample := _sample(head)):
        return False
    header, rows = sample
    return len(_widths(rows)) > 1 and _are_lists(header, rows[1:], len(head) < HEAD_BYTES)


def may_be_metis(head: bytes) -> bool:
    """Lists of edges are called ``.graph`` too, some with their counts on the first line."""
    if not (sample := _sample(head)):
        return False
    header, (_, *rows) = sample
    widths = _widths(rows)
    is_table = len(widths) == 1 and widths != {1} if widths else header.num_edges > 0
    return not is_table or _are_lists(header, rows, len(head) < HEAD_BYTES)


class _Lists:
    """Reads the lists a chunk at a time, as one array of numbers and the length of each line."""

    def __init__(self, text: Text, header: _Header, decimal: str | None) -> None:
        self._text, self._header = text, header
        self._numbers = NumberReader(decimal, frozenset(), text.error)
        self._nodes_read = 0
        self.arcs = EdgeBlocks()

    def read(self) -> None:
        text = self._text
        while text.fill():
            lines = enumerate(text.data[text.start :].splitlines(), text.line)
            kept = {
                number: line for number, line in lines if not line.lstrip().startswith(_COMMENTS)
            }
            if kept:
                self._add(list(kept), list(kept.values()))
            text.advance(len(text.data))

    def _add(self, line_numbers: list[int], lines: list[bytes]) -> None:
        num_nodes, num_edges, node_fields, step = self._header
        widths = np.array([len(line.split()) for line in lines])
        tails = np.arange(self._nodes_read, self._nodes_read + len(lines))
        self._nodes_read += len(lines)

        def refuse(is_bad: NDArray[np.bool_], rows: NDArray[Any], cause: str) -> None:
            if is_bad.any():
                row = rows[is_bad.argmax()]
                raise self._text.error(f"{cause} in {quote(lines[row])}", line_numbers[row])

        rows = np.arange(len(lines))
        is_filled = widths > 0
        refuse(
            is_filled & (tails >= num_nodes),
            rows,
            f"a list follows those of all {num_nodes:,} nodes",
        )
        is_uneven = (widths < node_fields) | ((widths - node_fields) % step != 0)
        refuse(is_filled & is_uneven, rows, "a weight that the header's flags promise is missing")
        if not is_filled.any():
            return
        row_of_word = rows.repeat(widths)
        self._numbers.add(b" ".join(lines).split(), np.repeat(line_numbers, widths).tolist())
        numbers = self._numbers.finish()
        place = np.arange(len(numbers)) - (widths.cumsum() - widths)[row_of_word] - node_fields
        at = np.flatnonzero((place >= 0) & (place % step == 0))
        heads, rows = numbers[at], row_of_word[at]
        is_no_node = (heads < 1) | (heads > num_nodes) | (heads % 1 != 0)
        refuse(is_no_node, rows, f"a neighbour is not a number from 1 to {num_nodes}")
        is_extra = np.arange(len(at)) >= 2 * num_edges - self.arcs.count
        refuse(is_extra, rows, f"the edges pass the {num_edges:,} declared")
        weights = numbers[at + 1] if step == 2 else np.ones(len(at), np.int64)
        self.arcs.append(tails[rows].astype(np.int32), heads.astype(np.int32) - 1, weights)


def _unanswered(arcs: Edges) -> tuple[int, int] | None:
    """Return the ends of an edge that is not listed alike from both of them, if there is one."""
    sides = []
    for side in (arcs[arcs.tails < arcs.heads], arcs[arcs.tails > arcs.heads]):
        low, high = np.minimum(side.tails, side.heads), np.maximum(side.tails, side.heads)
        keys = low.astype(np.int64) << 32 | high
        order = np.lexsort((side.weights, keys))
        # A last key above all others stands opposite whatever the longer side has left over.
        sides.append((np.append(keys[order], 2**63 - 1), np.append(side.weights[order], 0)))
    count = min(len(keys) for keys, _ in sides)
    (keys, weights), (back_keys, back_weights) = ((k[:count], w[:count]) for k, w in sides)
    differing = np.flatnonzero((keys != back_keys) | (weights != back_weights))
    if not len(differing):
        return None
    return divmod(int(min(keys[differing[0]], back_keys[differing[0]])), 1 << 32)


def read_metis(text: Text, options: TableOptions) -> Graph:
    text.read_ahead()
    read_preamble(text, b"%", rb"[%#]", Notes())
    if not (header := _header(text.peek_line())):
        raise text.error(f"expected 'NODES EDGES [FLAGS]', found {quote(text.peek_line())}")
    nodes = declare(text, Notes(), header.num_nodes, 2 * header.num_edges)
    text.skip_line()
    if header.node_fields:
        text.report.ignored["the nodes' weights"] = "the format's own"
    text.report.remarks += ["no weights, so each is 1"] * (header.step == 1)
    lists = _Lists(text, header, options.decimal)
    lists.read()
    arcs = lists.arcs.join()
    if options.unweighted:
        arcs.weights = np.ones(len(arcs), np.int64)

    loops = np.count_nonzero(arcs.tails == arcs.heads)
    counts = {len(arcs), len(arcs) + loops, *([2 * len(arcs)] if options.directed else [])}
    if 2 * header.num_edges not in counts:
        hint = f"; {option('directed', True)} reads each listing as a one-way edge"
        raise text.error(
            f"{len(arcs):,} neighbours are listed, not two for each of the {header.num_edges:,} "
            "edges declared: the file is truncated, or the count is wrong"
            + hint
            * (len(arcs) == header.num_edges),
            text.line - 1,
        )
    if options.directed:
        return build_graph(text.name, arcs, nodes, Notes(), True)
    if ends := interruptibly(lambda: _unanswered(arcs)):
        cause = (
            f"the nodes {ends[0] + 1} and {ends[1] + 1} do not list the edge between them alike; "
            f"{option('directed', True)} reads each listing as a one-way edge"
        )
        raise format_error(text.name, None, cause)
    return build_graph(text.name, arcs[arcs.tails <= arcs.heads], nodes, Notes(), False)
