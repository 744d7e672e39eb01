"""A graph as the writers see it: edges, and labels that a file can hold."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from numbers import Integral
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import stepwise
from potentia._base.steps import slices
from potentia._edges.tables.numbers import whole_numbers
from potentia._files.edges import Edges
from potentia._files.notes import Label, Notes
from potentia._files.streams.messages import option, quote
from potentia._graph import Graph
from potentia._graph.edge_data import exported

# Keeps every line we write far below the limit on the lines we read.
_MAX_LABEL_LENGTH = 1 << 16


def unwritable(label: object, why: str) -> ValueError:
    shown = quote(label) if isinstance(label, str) else repr(label)
    return ValueError(
        f"the node {shown} cannot be written: {why}. "
        f"{option('renumber', True)} writes the nodes as 1 to n instead"
    )


def _plain(label: Hashable) -> Label:
    if isinstance(label, str):
        if len(label) > _MAX_LABEL_LENGTH:
            raise unwritable(label, f"it is longer than {_MAX_LABEL_LENGTH:,} characters")
        return str.__str__(label)
    if isinstance(label, Integral) and not isinstance(label, bool):
        return int(label)
    raise unwritable(label, f"files hold integers and strings, not {type(label).__name__}")


def _plain_column(name: str, column: NDArray[Any]) -> NDArray[Any]:
    """Return a kept column as numbers that can be read back, or as text."""
    if column.dtype.kind != "O":
        if column.dtype.kind == "f" and (column == -np.inf).any():
            raise ValueError(f"the column {quote(name)} cannot be written: it holds -inf")
        return column
    texts = [None if value is None else str(value) for value in stepwise(column)]
    if any(text and ("\0" in text or len(text) > _MAX_LABEL_LENGTH) for text in stepwise(texts)):
        raise ValueError(
            f"the column {quote(name)} cannot be written: a text has a NUL or is too long"
        )
    return np.fromiter(texts, object, len(texts))


class Contents:
    def __init__(self, graph: Graph, renumber: bool) -> None:
        self.edges = Edges(
            *graph.to_arrays(), {n: _plain_column(n, c) for n, c in graph.edge_data.items()}
        )
        self.titles = list(exported(graph))  # of the further columns
        self.directed = graph.directed
        self.warnings: list[str] = []
        self.source = None if graph.source is None else graph.index(graph.source)
        self.nodes: Sequence[Label]
        labels = range(1, graph.num_nodes + 1) if renumber else graph.nodes
        if isinstance(labels, range):
            self.nodes = labels
        else:
            self.nodes = [_plain(label) for label in stepwise(labels)]
        self.integers = self._as_integers()
        if self.integers is not None and self._rises(by_one=True):
            first = int(self.integers[0]) if self.nodes else 0
            self.nodes = range(first, first + len(self.nodes))

    def _as_integers(self) -> NDArray[np.int64] | None:
        """Return the labels as an array if each is an integer of 64 bits."""
        values = np.empty(len(self.nodes), np.int64)
        for part in slices(len(values)):
            labels = self.nodes[part]
            if not isinstance(labels, range) and str in set(map(type, labels)):
                return None
            try:
                values[part] = labels
            except OverflowError:
                return None
        return values

    def _rises(self, *, by_one: bool = False) -> bool:
        assert self.integers is not None
        for part in slices(len(self.integers) - 1, 1 << 20):
            before, after = self.integers[:-1][part], self.integers[1:][part]
            if (after <= before).any() or (by_one and (after - 1 != before).any()):
                return False
        return True

    def notes(self, implied_nodes: Sequence[Label] | None) -> Notes:
        """Return the notes for a file from which a reader would infer `implied_nodes`."""
        is_implied = implied_nodes is self.nodes or implied_nodes == self.nodes
        return Notes(
            undirected=not self.directed,
            floats=not len(self.edges) and self.edges.weights.dtype.kind == "f",
            source=None if self.source is None else self.nodes[self.source],
            nodes=None if is_implied else self.nodes,
        )

    def table_notes(self, *, is_typed: bool = False) -> Notes:
        """Return the notes for a table of edges. A typed one tells ``"1"`` from ``1``."""
        if self.integers is not None:
            is_implied = self._rises() and self._all_have_edges()
        else:
            is_implied = (
                all(isinstance(label, str) for label in stepwise(self.nodes))
                and (is_typed or whole_numbers(cast("Sequence[str]", self.nodes)) is None)
                and self._appear_in_order()
            )
        notes, data = self.notes(self.nodes if is_implied else None), self.edges.data
        notes.keep = list(data)
        notes.texts = [name for name in data if data[name].dtype.kind == "O" and not is_typed]
        return notes

    def _all_have_edges(self) -> bool:
        has_edge = np.zeros(len(self.nodes), bool)
        for part in slices(len(self.edges), 1 << 18):
            has_edge[self.edges.tails[part]] = has_edge[self.edges.heads[part]] = True
        return bool(has_edge.all())

    def _appear_in_order(self) -> bool:
        highest = -1
        for part in slices(len(self.edges), 1 << 18):
            ends = np.column_stack([self.edges.tails[part], self.edges.heads[part]]).ravel()
            so_far = np.maximum.accumulate(np.concatenate([[highest], ends]))
            if (np.diff(so_far) > 1).any():
                return False
            highest = int(so_far[-1])
        return highest == len(self.nodes) - 1

    def names(self) -> NDArray[Any]:
        """Return the labels as an array of strings, refusing those that text cannot carry."""
        names = np.empty(len(self.nodes), object)
        integers = {str(label) for label in stepwise(self.nodes) if not isinstance(label, str)}
        for position, label in enumerate(stepwise(self.nodes)):
            if label in integers:
                raise unwritable(label, f"in a table it would merge with the integer {label}")
            names[position] = name = str(label)
            if not name.isprintable() and any(c == "\0" or "\ud800" <= c <= "\udfff" for c in name):
                raise unwritable(label, "it has a NUL or a lone surrogate")
        return names
