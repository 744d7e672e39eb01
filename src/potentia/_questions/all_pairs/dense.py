"""The whole matrix at once, by Floyd and Warshall's algorithm, and when that is quicker."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from potentia import _core
from potentia._answers.cycle import negative_cycle_error
from potentia._base.progress import progress_bar
from potentia._core.dense import floyd_warshall
from potentia._graph import Graph, core_of, units_of

# Of the n**3 steps, so many take as long as a search takes over an edge. The figures are fixed, so
# that the last digits of float distances do not depend on the processor.
_FLOAT_STEPS, _INTEGER_STEPS = 16, 32
# What a node costs a search, in edges. Few if the search reaches little, up to fifty if all.
_NODE_COST = 8
# Below this searches take microseconds, and add floats in the order of each path.
_LEAST_NODES = 32
# Fewer do not repay starting a thread.
NODES_PER_THREAD = 96


class Whole(NamedTuple):
    labels: NDArray[Any]
    predecessors: NDArray[np.int32] | None
    rounded: bool


def takes_fewer_steps(num_nodes: int, num_arcs: int, num_sources: int, exact: bool) -> bool:
    steps = _INTEGER_STEPS if exact else _FLOAT_STEPS
    return num_nodes**3 <= steps * num_sources * (num_arcs + _NODE_COST * num_nodes)


def is_quicker(graph: Graph, num_sources: int) -> bool:
    n, arcs = graph.num_nodes, graph.num_edges * (1 if graph.directed else 2)
    return n >= _LEAST_NODES and takes_fewer_steps(n, arcs, num_sources, core_of(graph).exact)


def solve_whole(
    graph: Graph,
    dtype: np.dtype[Any],
    *,
    traced: bool,
    threads: int,
    tolerance: float,
    progress: bool | None,
) -> Whole | None:
    """None if overflow or round-off leaves it to searches. A negative cycle anywhere is raised."""
    n, done = graph.num_nodes, 0
    labels = np.empty((n, n), dtype)
    predecessors = np.empty((n, n), np.int32) if traced else None
    with progress_bar(progress, total=n, unit="node") as advance:

        def report(nodes: int) -> None:
            nonlocal done
            advance(nodes - done)  # a second attempt starts again
            done = nodes

        listener = None if progress is False else report
        outcome = floyd_warshall(
            core_of(graph), labels, predecessors, min(threads, n), tolerance, listener
        )
        if isinstance(outcome, _core.CoreResult):
            raise negative_cycle_error(graph, outcome)
        if outcome is None:
            return None
        report(n)
    return Whole(labels, predecessors, outcome and units_of(graph).integer)
