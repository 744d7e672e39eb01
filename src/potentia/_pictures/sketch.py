"""A diagram in the making, which takes each node and edge once and knows when it is full."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._graph import Graph
from potentia._pictures.scenes import Diagram, Edge, Node, Stress
from potentia._show.text import counted, number_text

EDGES_PER_NODE = 3


def left_out(*parts: tuple[int, int, str]) -> list[str]:
    """A note, if any of these (shown, all, noun) falls short."""
    missing = [f"{total - n:,} of {counted(total, noun)}" for n, total, noun in parts if n < total]
    return [f"Left out: {' and '.join(missing)}."] if missing else []


class Sketch:
    """Of two mentions of a node or an edge the first counts, so the answer is added first."""

    def __init__(self, max_nodes: int, as_rates: bool) -> None:
        self.max_nodes, self.max_edges = max_nodes, EDGES_PER_NODE * max_nodes
        self.as_rates = as_rates
        self.nodes: list[Node] = []
        self._places: dict[Hashable, int] = {}
        self._edges: dict[tuple[int, int, int], Edge] = {}  # by id and ends
        self._gaps: list[Edge] = []
        self._ids: set[int] = set()

    def fits(self, graph: Graph) -> bool:
        return graph.num_nodes <= self.max_nodes and graph.num_edges <= self.max_edges

    def has_room(self, labels: Iterable[Hashable], ids: Iterable[int]) -> bool:
        return (
            len(self._places.keys() | labels) <= self.max_nodes
            and len(self._ids.union(ids)) <= self.max_edges
        )

    def add_node(self, node: Node) -> None:
        if self._places.setdefault(node.label, len(self.nodes)) == len(self.nodes):
            self.nodes.append(node)

    def _weight_text(self, weight: Any) -> str:
        if weight is None or weight == math.inf:
            return "" if weight is None else "off"
        if not self.as_rates:
            return number_text(weight)
        with np.errstate(over="ignore"):
            return f"\N{MULTIPLICATION SIGN}{np.exp(-float(weight)):.5g}"

    def add_edge(
        self,
        id: int,
        tail: Hashable,
        head: Hashable,
        weight: Any,
        stress: Stress,
        is_directed: bool = True,
        before: str = "",
    ) -> None:
        """An undirected edge may be taken once each way. The weight is None if it is not known."""
        ends = self._places[tail], self._places[head]
        is_negative, text = weight is not None and weight < 0, before + self._weight_text(weight)
        edge = Edge(*ends, text, stress, is_negative, is_directed, weight == math.inf)
        self._edges.setdefault((id, *ends), edge)
        self._ids.add(id)

    def add_gap(self, tail: Hashable, head: Hashable, num_edges: int, stress: Stress) -> None:
        ends = self._places[tail], self._places[head]
        self._gaps.append(Edge(*ends, counted(num_edges, "edge"), stress, is_absent=True))

    def add_edges(self, graph: Graph, ids: NDArray[Any], stress: Stress) -> None:
        """As many as there is room for, of those that are not there yet."""
        room = max(self.max_edges - len(self._ids), 0)
        for id in ids[~np.isin(ids, list(self._ids))][:room].tolist():
            self.add_edge(id, *graph.edge(id), stress, graph.directed)

    def add_graph(self, graph: Graph, stress: Stress) -> None:
        for label in graph.nodes:
            self.add_node(Node(label, stress=stress))
        self.add_edges(graph, np.arange(graph.num_edges), stress)

    def omissions(self, num_nodes: int, num_edges: int) -> list[str]:
        return left_out((len(self.nodes), num_nodes, "node"), (len(self._ids), num_edges, "edge"))

    def diagram(self, title: str, notes: list[str]) -> Diagram:
        dashes_mean = "a rate above 1" if self.as_rates else "negative"
        return Diagram(title, self.nodes, [*self._edges.values(), *self._gaps], notes, dashes_mean)
