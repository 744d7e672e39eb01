"""Results in the shapes that NetworkX returns: plain Python values, and reached nodes only."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import chain

import numpy as np

from potentia._answers.cycle import Cycle
from potentia._answers.shortest_paths import ShortestPaths, solved_of
from potentia._core.by_label import distances_by_label, paths_by_label, predecessors_by_label
from potentia._graph import Graph, units_of
from potentia._questions.shortest_paths import shortest_paths


class Tree:
    """The answer for one source. Every dictionary starts with the source."""

    def __init__(self, graph: Graph, source: Hashable, result: ShortestPaths) -> None:
        self._graph, self._solved, self._root = graph, solved_of(result), graph.index(source)

    def distances(self) -> dict[Hashable, float]:
        nodes, solved, are_floats = (
            self._graph.nodes,
            self._solved,
            not units_of(self._graph).integer,
        )
        source = nodes[self._root]
        distances = distances_by_label(nodes, solved, solved.exact, are_floats, False, {source: 0})
        distances[source] = 0  # an integer, even among floats
        return distances

    def predecessors(self) -> dict[Hashable, Hashable | None]:
        return predecessors_by_label(self._graph.nodes, self._solved, self._root, False)

    def paths(self) -> dict[Hashable, list[Hashable]]:
        return paths_by_label(self._graph.nodes, self._solved, self._root)

    def tied_predecessors(self) -> dict[Hashable, list[Hashable]]:
        """For each node, all that precede it on some shortest walk."""
        nodes = self._graph.nodes
        if len(nodes) == 1:  # whose self-loop NetworkX does not list
            return {nodes[0]: []}
        return predecessors_by_label(nodes, self._solved, self._root, True)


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
