"""Gathers the blocks of edges that a reader finds, and makes the `Graph`."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.errors import GraphFormatError
from potentia._base.steps import slices
from potentia._edges.tables import ReadReport, Table, table_edges
from potentia._edges.tables.options import TableOptions
from potentia._files.delimited.names import positions_among
from potentia._files.notes import Label, Notes
from potentia._files.streams.messages import format_error, quote
from potentia._graph import Graph, build


@dataclass
class Edges:
    """Edges by the positions of their ends."""

    tails: NDArray[Any]
    heads: NDArray[Any]
    weights: NDArray[Any]
    data: Mapping[str, NDArray[Any]] = field(default_factory=dict)  # further columns

    def __len__(self) -> int:
        return len(self.weights)

    def __getitem__(self, part: slice | NDArray[Any]) -> Edges:
        data = {name: column[part] for name, column in self.data.items()}
        return Edges(self.tails[part], self.heads[part], self.weights[part], data)

    def both_ways(self) -> Edges:
        """Return each edge followed by its reverse."""
        size = 2 * len(self)
        data = {name: column.repeat(2) for name, column in self.data.items()}
        tails, heads, weights = (
            np.empty(size, a.dtype) for a in (self.tails, self.heads, self.weights)
        )
        pairs = Edges(tails, heads, weights, data)
        for part in slices(len(self), 1 << 18):
            block, there = self[part], pairs[2 * part.start : 2 * part.stop]
            there.tails[0::2] = there.heads[1::2] = block.tails
            there.heads[0::2] = there.tails[1::2] = block.heads
            there.weights[0::2] = there.weights[1::2] = block.weights
        return pairs


class EdgeBlocks:
    """Grows with what is really in the file, so no declared size is ever allocated."""

    def __init__(self) -> None:
        self._blocks: deque[Edges] = deque()
        self.count = 0
        self.is_float = False
        self.data: dict[str, list[NDArray[Any]]] = {}  # the blocks of further columns

    def __iter__(self) -> Iterator[Edges]:
        return iter(self._blocks)

    def append(self, tails: NDArray[Any], heads: NDArray[Any], weights: NDArray[Any]) -> None:
        if len(weights):
            self._blocks.append(Edges(tails, heads, weights))
            self.count += len(weights)
        self.is_float |= weights.dtype.kind == "f"

    def join(self, positions: NDArray[np.int32] | int | None = None) -> Edges:
        """Empty the blocks into whole arrays; ends index `positions`, or count from it."""
        edges = Edges(
            np.empty(self.count, np.int32),
            np.empty(self.count, np.int32),
            np.empty(self.count, np.float64 if self.is_float else np.int64),
            {name: np.concatenate(parts) for name, parts in self.data.items()},
        )
        done = self.count = 0
        while self._blocks:
            block = self._blocks.popleft()
            there = edges[done : done + len(block)]
            for ends, ids in ((there.tails, block.tails), (there.heads, block.heads)):
                if isinstance(positions, np.ndarray):
                    ends[:] = positions.take(ids)
                else:
                    np.subtract(ids, positions or 0, out=ends)
            there.weights[:] = block.weights
            done += len(block)
        return edges


def build_graph(
    name: str, edges: Edges, nodes: Sequence[Any], notes: Notes, directed: bool | None
) -> Graph:
    """Make the graph; `directed` is the caller's wish, which overrides the file."""
    if notes.edges is not None and len(edges) < notes.edges:
        raise format_error(
            name,
            None,
            f"there are {len(edges):,} of the {notes.edges:,} edges it was written with: the file "
            "is truncated. If you removed them, remove the note 'potentia/1 edges' too",
        )
    if notes.floats and not len(edges):
        edges.weights = np.empty(0, np.float64)
    if directed is None:
        directed = not notes.undirected
    elif directed and notes.undirected:
        edges = edges.both_ways()
    if notes.source is not None and not _has(nodes, notes.source):
        raise format_error(name, None, f"the source {quote(str(notes.source))} is not a node")
    return build(
        edges.tails,
        edges.heads,
        edges.weights,
        nodes=nodes,
        directed=directed,
        source=notes.source,
        data=edges.data,
    )


def table_graph(
    name: str, table: Table, options: TableOptions, report: ReadReport, notes: Notes | None = None
) -> Graph:
    """Make the graph of a file's table, by the rules that frames and text follow too."""
    notes, options = notes or Notes(), replace(options, file_name=name)
    if notes.undirected:
        table = replace(table, directed=False)
    if notes.are_present and options.ignore_case is None:
        options = replace(options, ignore_case=False)
    try:
        options = notes.with_columns(options)
        found = table_edges(
            table, replace(options, directed=None) if notes.undirected else options, report
        )
        edges, nodes = Edges(found.tails, found.heads, found.weights, found.data), found.nodes
        edges.data = notes.columns(edges.data)
        if notes.nodes is not None:
            positions = positions_among(notes.nodes, nodes, name)
            edges.tails, edges.heads, nodes = (
                positions[edges.tails],
                positions[edges.heads],
                notes.nodes,
            )
        directed = options.directed if notes.undirected else found.directed
        return build_graph(name, edges, nodes, notes, directed)
    except GraphFormatError:
        raise
    except (ValueError, TypeError, OverflowError) as error:
        raise format_error(name, None, str(error)) from None


def _has(nodes: Sequence[Label], label: Label) -> bool:
    if isinstance(nodes, range):
        return isinstance(label, int) and label in nodes
    return any(label in nodes[part] for part in slices(len(nodes)))
