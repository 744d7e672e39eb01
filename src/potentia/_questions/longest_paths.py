"""Longest paths: shortest paths in the negated graph, told in the user's own signs."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from potentia import _core
from potentia._answers.cycle import cycle_from
from potentia._answers.shortest_paths import ShortestPaths, parts_of
from potentia._base.checks import DEFAULT_TOL
from potentia._base.errors import PositiveCycleError
from potentia._base.label_type import ForeignGraph, Node
from potentia._core import time_limit
from potentia._graph import Graph, core_of, describe_edge, edges_of
from potentia._questions import options
from potentia._questions.single_source import solve_from

# It has no negative, so the solve takes it for one more. That matters only if its edge is used.
_LEAST_INTEGER = -(2**63)


def _refuse_least_integer(graph: Graph, edges: ArrayLike) -> None:
    ids = np.asarray(edges, np.int64)
    ids = ids[ids >= 0]
    for edge in ids[edges_of(graph, ids)[2] == _LEAST_INTEGER][:1].tolist():
        name, weight = describe_edge(graph, edge)
        raise OverflowError(
            f"a longest path takes {name}, whose weight {weight} is too large for 64 bits; "
            "scale the weights down"
        )


def _check_edges_taken(result: ShortestPaths) -> None:
    graph, _, _, walks, cycles = parts_of(result)
    core = core_of(graph)
    if core.integer_weights and core.largest_magnitude >= -_LEAST_INTEGER:
        taken = result.predecessor_edges if walks is None else walks.edges_taken()
        _refuse_least_integer(graph, taken)
        for _, edges in cycles:
            if sum(edges_of(graph, edges)[2].tolist()) <= 0:
                _refuse_least_integer(graph, edges)


def _cycle_error(graph: Graph, solved: _core.CoreResult) -> PositiveCycleError:
    positions, edges, _ = solved.cycles()[0]
    weights = edges_of(graph, edges)[2]
    weights = weights.astype(np.int64) if core_of(graph).exact else weights
    cycle = cycle_from(graph, positions, edges, weights.tolist())
    if cycle.weight <= 0:
        _refuse_least_integer(graph, edges)
    message = f"the graph has a positive cycle: {cycle}"
    if not graph.directed and len(set(edges)) == 1:
        message += (
            f"; edge {edges[0]} is positive and undirected, so going back and forth along it is "
            "a positive cycle"
        )
    return PositiveCycleError(message, cycle)


def longest_paths(
    graph: Graph[Node] | ForeignGraph,
    source: Hashable | None = None,
    *,
    method: str = "auto",
    heap: Literal["dary", "pairing", "fibonacci"] | None = None,
    sources: Iterable[Hashable] | Mapping[Any, Any] | ShortestPaths | None = None,
    on_positive_cycle: Literal["raise", "mark"] = "raise",
    max_edges: int | None = None,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
    workers: int | None = 1,
) -> ShortestPaths[Node]:
    """Find the longest paths from a source to every node, such as a project's critical path.

    This is `shortest_paths` with every sign changed, and takes as long: O(V + E) if the graph is
    acyclic. An edge of weight ``+inf`` is switched off here too.

    Parameters
    ----------
    graph, source, method, heap, max_edges, tol, timeout, workers
        As in `shortest_paths`. A method that needs no negative edges needs no positive ones here.
    sources : iterable of labels, or mapping from label to starting distance, optional
        In place of `source`: each node gets its distance from the farthest of these.
    on_positive_cycle : {"raise", "mark"}
        "mark" gives ``inf`` to the nodes behind a reachable positive cycle, and true distances to
        the others.

    Returns
    -------
    ShortestPaths
        In the graph's own signs. A node that cannot be reached is at ``-inf``.

    Raises
    ------
    PositiveCycleError
        If the source reaches a positive cycle, which the error carries.

    Examples
    --------
    >>> graph = Graph.from_edges([("a", "b", 4), ("a", "c", 5), ("c", "b", 3)])
    >>> result = longest_paths(graph, "a")
    >>> result.distance("b"), result.path("b")
    (8, ['a', 'c', 'b'])
    """
    mark = options.marks("on_positive_cycle", on_positive_cycle)
    with time_limit(timeout):
        result = solve_from(
            graph, source, method, heap, sources, mark, max_edges, tol, workers, True
        )
    if isinstance(result, tuple):
        raise _cycle_error(*result)
    _check_edges_taken(result)
    return result
