"""Shortest paths from one source, or from the nearest of several."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from potentia import _core
from potentia._answers.cycle import negative_cycle_error
from potentia._answers.shortest_paths import ShortestPaths
from potentia._answers.walks import ShortestWalks
from potentia._base.checks import DEFAULT_TOL, timeout_seconds
from potentia._base.hints import unknown_choice
from potentia._graph import Graph, as_graph, core_of, describe_edge, tolerance_for
from potentia._questions import options
from potentia._questions.sources import several_sources, source_position


def shortest_paths(
    graph: Any,
    source: Hashable | None = None,
    *,
    method: str = "auto",
    heap: Literal["dary", "pairing", "fibonacci"] | None = None,
    sources: Iterable[Hashable] | Mapping[Any, float] | None = None,
    on_negative_cycle: Literal["raise", "mark"] = "raise",
    max_edges: int | None = None,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
) -> ShortestPaths:
    """Find the shortest paths from a source to every node. Weights may be negative.

    Parameters
    ----------
    graph : Graph, SciPy sparse array or NetworkX graph
    source : label, optional
        By default, ``graph.source``.
    method : str
        One of `METHODS`. The default adapts to the graph.
    heap : {"dary", "pairing", "fibonacci"}, optional
        For the methods that use a heap. The default, "dary", is the fastest.
    sources : iterable of labels, or mapping from label to starting distance, optional
        In place of `source`: each node gets its distance from the nearest of these.
    on_negative_cycle : {"raise", "mark"}
        "mark" gives ``-inf`` to the nodes behind a reachable negative cycle, and true distances
        to the others.
    max_edges : int, optional
        Find the lightest walks of at most this many edges, in O(max_edges * E). They exist even
        with negative cycles. ``path`` gives the walk, and there are no predecessors.
    tol : float
        A cycle of floats is negative if ``sum(w) < -tol * sum(abs(w))``. Integers, and floats
        that are all whole numbers, are judged exactly.
    timeout : float, optional
        Seconds, after which `TimeoutError` is raised.

    Returns
    -------
    ShortestPaths

    Raises
    ------
    NegativeCycleError
        If the source reaches a negative cycle, which the error carries.
    OverflowError
        If a distance does not fit 64 bits.
    ValueError
        If the graph does not meet the method's precondition.

    Examples
    --------
    >>> graph = Graph.from_edges([("a", "b", 4), ("a", "c", 5), ("c", "b", -3)])
    >>> shortest_paths(graph, "a").to_dict()
    {'a': 0, 'b': 2, 'c': 5}
    >>> shortest_paths(graph, sources={"a": 0, "c": 1}).path("b")
    ['c', 'b']
    """
    if type(graph) is not Graph:
        graph = as_graph(graph)
    code = options.method_code(method)
    heap_kind = options.DEFAULT_HEAP if heap is None else options.heap_code(heap, method)
    mark = on_negative_cycle == "mark"
    if not mark and on_negative_cycle != "raise":
        raise unknown_choice("on_negative_cycle", on_negative_cycle, ("raise", "mark"))
    tol = tolerance_for(graph, tol)
    seconds = timeout_seconds(timeout)
    positions: int | NDArray[np.int32]
    if sources is None:
        positions, starts = source_position(graph, source), None
    elif source is None:
        positions, starts = several_sources(graph, sources)
    else:
        raise ValueError("give either source or sources, not both")
    if max_edges is not None:
        limit = options.edge_limit(max_edges, method, heap)
        return ShortestWalks(graph, positions, starts, limit, tol, seconds)

    try:
        solved = _core.solve(core_of(graph), positions, starts, code, heap_kind, tol, mark, seconds)
    except _core.EdgeError as error:
        edge, need = error.args
        name, weight = describe_edge(graph, edge)
        raise ValueError(
            f"method {method!r} cannot solve this graph because of {name}, of weight {weight}: "
            f"{need}; method 'auto' has no such limit"
        ) from None
    if solved.has_negative_cycle:
        raise negative_cycle_error(graph, solved)
    return ShortestPaths(graph, solved, positions, starts, tol)
