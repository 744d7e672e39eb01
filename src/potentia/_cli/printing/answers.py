"""What the commands print, apart from how: distances, a path or a cycle."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from potentia._answers.shortest_paths import ShortestPaths, parts_of
from potentia._base.steps import slices
from potentia._graph import Graph

_ROWS_PER_BLOCK = 1 << 12


class Rows(NamedTuple):
    nodes: Sequence[Hashable]
    distances: list[int | float]
    predecessors: list[Hashable | None]
    edges: list[int]  # the id of the edge from the predecessor, or -1


@dataclass(frozen=True)
class Answer:
    """Every node's distance, or with a target the nodes on its path."""

    graph: Graph
    result: ShortestPaths
    sources: list[Hashable]
    target: Hashable | None
    has_tree: bool  # walks under a limit on edges form none

    def blocks(self) -> Iterator[Rows]:
        return self._all_rows() if self.target is None else self._path_rows()

    def _all_rows(self) -> Iterator[Rows]:
        labels, result = self.graph.nodes, self.result
        for part in slices(len(labels), _ROWS_PER_BLOCK):
            nodes = labels[part]
            parents = edges = [-1] * len(nodes)
            if self.has_tree:
                parents = result.predecessors[part].tolist()
                edges = result.predecessor_edges[part].tolist()
            predecessors = [labels[parent] if parent >= 0 else None for parent in parents]
            distances = parts_of(result).distances.of(part).numbers()
            yield Rows(nodes, distances, predecessors, edges)

    def _path_rows(self) -> Iterator[Rows]:
        nodes, edges = self.result.path(self.target), self.result.path_edges(self.target)
        distances: Iterator[int | float] = map(self.result.distance, nodes)
        if not self.has_tree:  # a walk may pass a node twice, at different distances
            weights = self.graph.to_arrays()[2]
            zero = weights.dtype.type().item()
            distances = itertools.accumulate(weights[edges].tolist(), initial=zero)
        predecessors, edges = [None, *nodes[:-1]], [-1, *edges]
        for part in slices(len(nodes), _ROWS_PER_BLOCK):
            so_far = list(itertools.islice(distances, _ROWS_PER_BLOCK))
            yield Rows(nodes[part], so_far, predecessors[part], edges[part])
