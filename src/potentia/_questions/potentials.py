"""Questions about the whole graph: feasible potentials, or the negative cycle that forbids them."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from potentia import _core
from potentia._answers.distances import Distances, raw_distances
from potentia._base.checks import DEFAULT_TOL
from potentia._base.label_type import ForeignGraph, Node
from potentia._core import time_limit
from potentia._graph import Graph, as_graph, core_of, tolerance_for, units_of
from potentia._questions import options

if TYPE_CHECKING:
    from potentia._answers.cycle import Cycle


def _solve(
    graph: Graph, source: int | None, starts: NDArray[Any] | None, tol: float
) -> _core.CoreResult:
    tol = tolerance_for(graph, tol)
    return _core.solve(
        core_of(graph), source, starts, options.AUTO, options.DEFAULT_HEAP, tol, False
    )


def find_negative_cycle(
    graph: Graph[Node] | ForeignGraph,
    source: Hashable | None = None,
    *,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
) -> Cycle[Node] | None:
    """Find a negative cycle, or show that there is none. It costs about a solve, O(VE) at worst.

    Parameters
    ----------
    graph : Graph, SciPy sparse array or NetworkX graph
    source : label, optional
        Search only what this node reaches. By default the whole graph is searched, even if
        ``graph.source`` is set.
    tol, timeout : float
        As in `shortest_paths`.

    Examples
    --------
    >>> find_negative_cycle(Graph.from_edges([("a", "b", 1), ("b", "a", -2)]))
    Cycle(nodes=['a', 'b'], edges=[0, 1], weight=-1)
    """
    with time_limit(timeout):
        graph = as_graph(graph)
        if source is None:
            solved = _core.find_negative_cycle(core_of(graph), tolerance_for(graph, tol))
        else:
            solved = _solve(graph, graph.index(source), None, tol)
    if solved is None or not solved.has_negative_cycle:
        return None
    from potentia._answers.cycle import cycle_of

    return cycle_of(graph, solved)


def _usable_starts(graph: Graph, initial: Any) -> NDArray[Any]:
    """`initial`, brought to where neither overflow nor round-off can spoil the answer."""
    from potentia._graph.by_node import by_node

    (starts, own), others = by_node(graph, initial, "initial", warn=False)
    core, denominator = core_of(graph), units_of(graph).denominator
    if own.denominator != denominator:
        with np.errstate(over="ignore"):
            starts = np.nan_to_num(own.numbers(starts) * float(denominator))
    if core.exact and starts.dtype.kind == "f":
        starts = np.rint(starts)
    # No float potential need be larger than a longest path; larger ones would drown the weights.
    limit = 2.0**61 if core.integer_weights else min(core.num_nodes * core.largest_magnitude, 1e300)
    if core.exact and not core.integer_weights:
        limit = min(limit, 2.0**52)
    if others.any() and not others.all():
        # A node without a value starts as high as any, and is lowered as far as need be.
        starts = np.where(others == 0, starts, starts[others == 0].max())
    if not (-limit <= starts.min(initial=0) and starts.max(initial=0) <= limit):
        with np.errstate(over="ignore"):
            starts = np.maximum(starts - float(starts.max()), -limit)
    return starts.astype(np.int64 if core.exact else np.float64, copy=False)


def potentials(
    graph: Any,
    *,
    initial: Any = None,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
) -> NDArray[Any]:
    """Find an array p with ``p[v] <= p[u] + w`` on every edge from u to v.

    This solves a system of difference constraints, and makes every reduced weight
    ``w + p[u] - p[v]`` non-negative. It costs about a solve, O(VE) at worst.

    Parameters
    ----------
    graph : Graph, SciPy sparse array or NetworkX graph
    initial : array_like by position, mapping or Series by label, or ShortestPaths, optional
        An earlier answer. Only what the present weights contradict is lowered, so a few changed
        weights cost little. Any values give a right answer, and some may be masked or left out.
    tol, timeout : float
        As in `shortest_paths`.

    Returns
    -------
    ndarray
        By position; int64 for integer weights, else float64. Without `initial` it is the
        greatest solution that is nowhere positive.

    Raises
    ------
    NegativeCycleError
        If there is no solution; the cycle's edges are the constraints in conflict.

    Examples
    --------
    >>> potentials(Graph.from_arrays([0, 1], [1, 2], [-2, 1])).tolist()
    [0, -2, -1]
    """
    with time_limit(timeout):
        graph = as_graph(graph)
        starts = None if initial is None else _usable_starts(graph, initial)
        try:
            solved = _solve(graph, None, starts, tol)
        except OverflowError:
            if starts is None:
                raise
            solved = _solve(graph, None, None, tol)
    if solved.has_negative_cycle:
        from potentia._answers.cycle import negative_cycle_error

        raise negative_cycle_error(graph, solved)
    found = Distances(raw_distances(solved), units_of(graph))
    return found.raw.copy() if found.are_integers else found.floats("use integer weights")
