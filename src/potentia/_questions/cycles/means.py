"""`min_mean_cycle` and `max_mean_cycle`."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from potentia._answers.cycle import cycle_from
from potentia._answers.mean_cycle import MeanCycle
from potentia._base.checks import DEFAULT_TOL
from potentia._base.label_type import ForeignGraph, Node
from potentia._base.units import WHOLE_FLOATS
from potentia._core import time_limit
from potentia._core.cycles import find_mean_cycle
from potentia._graph import Graph, as_graph, core_of, describe_edge, edge_values, tolerance_for
from potentia._graph.weights import Numbers


def _checked_times(graph: Graph, times: ArrayLike) -> Numbers:
    values, units = edge_values(graph, times, "times", noun="time", terms=1)
    if not (is_valid := (values >= 0) & (values < math.inf)).all():
        edge = int(is_valid.argmin())
        raise ValueError(
            f"the time of {describe_edge(graph, edge)[0]} is {units.number(values.item(edge))}; "
            "times must be finite, and not negative"
        )
    is_whole = values.dtype.kind == "i" or (
        values.max(initial=0) <= WHOLE_FLOATS and np.array_equal(values, np.floor(values))
    )
    # A copy, since the answer checks itself against these later.
    return Numbers(values.astype(np.int64 if is_whole else np.float64), units)


def _best_mean(
    graph: Any, times: ArrayLike | None, greatest: bool, tol: float, timeout: float | None
) -> MeanCycle | None:
    with time_limit(timeout):
        graph = as_graph(graph)
        tolerance = tolerance_for(graph, tol)
        checked = None if times is None else _checked_times(graph, times)
        values = None if checked is None else checked.values
        found = find_mean_cycle(core_of(graph), values, greatest, tolerance)
    if found is None:
        return None
    arrays, proof = found
    if proof is None:
        cycle = cycle_from(graph, *(array.tolist() for array in arrays))
        error = ValueError(f"the cycle {cycle} takes no time, so it has no mean")
        error.cycle = cycle  # type: ignore[attr-defined]
        raise error
    return MeanCycle._found(graph, checked, greatest, tolerance, arrays, proof)


def min_mean_cycle(
    graph: Graph[Node] | ForeignGraph,
    times: ArrayLike | None = None,
    *,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
) -> MeanCycle[Node] | None:
    """Find the cycle of least weight per edge, or per unit of `times`.

    It costs a few solves of the whole graph, and O(log(V * W * T)) of them at worst, for weights
    and times up to W and T. Integers are exact, and never overflow.

    Parameters
    ----------
    graph : Graph, SciPy sparse array or NetworkX graph
    times : array_like, number or str, optional
        One for each edge in the order of their ids, one for all, or the name of a column of
        `Graph.edge_data` or of a NetworkX attribute; none negative. By default all are 1.
    tol : float
        With floats, a cycle that is better by less than this share may be passed over.
    timeout : float, optional
        As in `shortest_paths`.

    Returns
    -------
    MeanCycle or None
        None if the graph has no cycle.

    Raises
    ------
    ValueError
        If a cycle takes no time. The error's ``cycle`` is one such.

    Examples
    --------
    >>> graph = Graph.from_edges([("a", "b", 1), ("b", "a", 4), ("b", "b", 3)])
    >>> min_mean_cycle(graph)
    <MeanCycle: least mean 5/2, on 2 edges>
    >>> min_mean_cycle(graph, times=[1, 1, 2]).cycle
    Cycle(nodes=['b'], edges=[2], weight=3)
    """
    return _best_mean(graph, times, False, tol, timeout)


def max_mean_cycle(
    graph: Graph[Node] | ForeignGraph,
    times: ArrayLike | None = None,
    *,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
) -> MeanCycle[Node] | None:
    """Find the cycle of greatest weight per edge, or per unit of `times`.

    The arguments, the result and the cost are as in `min_mean_cycle`.

    It costs what `min_mean_cycle` does: O(log(V * W * T)) solves at worst.

    Examples
    --------
    >>> graph = Graph.from_edges([("a", "b", 1), ("b", "a", 4), ("b", "b", 3)])
    >>> max_mean_cycle(graph, times=[1, 1, 2]).mean
    Fraction(5, 2)
    """
    return _best_mean(graph, times, True, tol, timeout)
