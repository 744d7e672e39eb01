"""Results in the shapes that NetworkX returns: plain Python values, and reached nodes only."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._answers.cycle import Cycle
from potentia._answers.forest import roots_and_depths
from potentia._answers.shortest_paths import ShortestPaths
from potentia._graph import Graph, units_of
from potentia._questions.shortest_paths import shortest_paths


class Tree:
    """The answer for one source. Every dictionary starts with the source."""

    def __init__(self, graph: Graph, source: Hashable, result: ShortestPaths) -> None:
        self._graph, self._result = graph, result
        self._root = graph.index(source)
        self._source = graph.nodes[self._root]
        self._others = np.flatnonzero(result.predecessors >= 0)

    def _labels(self, positions: NDArray[Any]) -> Iterable[Any]:
        nodes, indices = self._graph.nodes, positions.tolist()
        return indices if isinstance(nodes, range) else map(nodes.__getitem__, indices)

    def _exact_distances(self) -> NDArray[Any]:
        if units_of(self._graph).integer:
            return np.asarray(self._result.int_distances.data)
        return self._result.distances

    def distances(self) -> dict[Hashable, float]:
        distances: dict[Hashable, float] = {self._source: 0}
        values = self._exact_distances()[self._others].tolist()
        distances.update(zip(self._labels(self._others), values, strict=True))
        return distances

    def _links(self, children: NDArray[np.intp]) -> Iterable[tuple[Hashable, Hashable]]:
        parents = self._result.predecessors[children]
        return zip(self._labels(children), self._labels(parents), strict=True)

    def predecessors(self) -> dict[Hashable, Hashable | None]:
        predecessors: dict[Hashable, Hashable | None] = {self._source: None}
        predecessors.update(self._links(self._others))
        return predecessors

    def paths(self) -> dict[Hashable, list[Hashable]]:
        depths = roots_and_depths(self._result.predecessors)[1][self._others]
        paths = {self._source: [self._source]}
        for node, parent in self._links(self._others[depths.argsort(kind="stable")]):
            paths[node] = paths[parent] + [node]
        return paths

    def tied_predecessors(self) -> dict[Hashable, list[Hashable]]:
        """For each node, all that precede it on some shortest walk."""
        if self._graph.num_nodes == 1:  # whose self-loop NetworkX does not list
            return {self._source: []}
        tails, heads, weights = self._graph.to_arrays()
        distances = self._exact_distances()
        is_reached = self._result.predecessors >= 0
        is_reached[self._root] = True
        is_tight = is_reached[tails] & (distances[tails] + weights == distances[heads])
        is_tight[self._result.predecessor_edges[self._others]] = True  # whatever the round-off
        tied: dict[Hashable, list[Hashable]] = {self._source: []}
        tied.update({node: [] for node in self._labels(self._others)})
        pairs = zip(self._labels(tails[is_tight]), self._labels(heads[is_tight]), strict=True)
        for tail, head in pairs:
            tied[head].append(tail)
        return tied


def successors_of(
    graph: Graph, more_edges: Iterable[tuple[Hashable, Hashable]]
) -> dict[Hashable, list[Hashable]]:
    successors: dict[Hashable, list[Hashable]] = {node: [] for node in graph.nodes}
    tails, heads = (map(graph.nodes.__getitem__, ends.tolist()) for ends in graph.to_arrays()[:2])
    for tail, head in chain(zip(tails, heads, strict=True), more_edges):
        successors[tail].append(head)
    return successors


def extend_paths(
    paths: dict[Hashable, list[Hashable]], successors: dict[Hashable, list[Hashable]]
) -> None:
    """Adds a path to each node that lies behind those that have one, breadth first."""
    queue = list(paths)
    for node in queue:
        for successor in successors[node]:
            if successor not in paths:
                paths[successor] = [*paths[node], successor]
                queue.append(successor)


def closed_walk(graph: Graph, source: Hashable, cycle: Cycle) -> list[Hashable]:
    """The cycle with its first node repeated, starting where NetworkX's search would notice it.

    That is just before the node at which the source enters it, or at that node if there are two.
    """
    nodes = cycle.nodes
    if source in nodes:
        entry = nodes.index(source)
    else:
        hops = shortest_paths(graph.with_weights(np.ones(graph.num_edges, np.int64)), source)
        entry = int(hops.distances[list(map(graph.index, nodes))].argmin())
    start = (entry - 1) % len(nodes) if len(nodes) > 2 else entry
    return nodes[start:] + nodes[: start + 1]
