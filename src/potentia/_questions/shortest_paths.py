"""Shortest paths from one source, or from the nearest of several."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal

from potentia._answers.shortest_paths import ShortestPaths
from potentia._base.checks import DEFAULT_TOL
from potentia._base.label_type import ForeignGraph, Node
from potentia._core import time_limit
from potentia._graph import Graph
from potentia._questions import options
from potentia._questions.single_source import solve_from


def shortest_paths(
    graph: Graph[Node] | ForeignGraph,
    source: Hashable | None = None,
    *,
    method: str = "auto",
    heap: Literal["dary", "pairing", "fibonacci"] | None = None,
    sources: Iterable[Hashable] | Mapping[Any, Any] | ShortestPaths | None = None,
    on_negative_cycle: Literal["raise", "mark"] = "raise",
    max_edges: int | None = None,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
    workers: int | None = 1,
) -> ShortestPaths[Node]:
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
        In place of `source`: each node gets its distance from the nearest of these. A boolean
        mask picks nodes, and a pandas Series or an earlier result gives starting distances.
    on_negative_cycle : {"raise", "mark"}
        "mark" gives ``-inf`` to the nodes behind a reachable negative cycle, and true distances
        to the others.
    max_edges : int, optional
        Find the lightest walks of at most this many edges, in O(max_edges * E). They exist even
        with negative cycles. ``path`` gives the walk, and there are no predecessors.
    tol : float
        A cycle of floats is negative if ``sum(w) < -tol * sum(abs(w))``. One of whole numbers
        or fractions is judged exactly. For float32 and float16 weights the default is wider.
    timeout : float, optional
        Seconds, after which `TimeoutError` is raised.
    workers : int or None
        Threads for this one solve; None or -1 for every core. The method "auto" uses them on large
        graphs, without `max_edges`. The result does not depend on it.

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
    >>> from potentia import Graph
    >>> graph = Graph.from_edges([("a", "b", 4), ("a", "c", 5), ("c", "b", -3)])
    >>> shortest_paths(graph, "a").to_dict()
    {'a': 0, 'b': 2, 'c': 5}
    >>> shortest_paths(graph, sources={"a": 0, "c": 1}).path("b")
    ['c', 'b']
    """
    mark = on_negative_cycle != "raise" and options.marks("on_negative_cycle", on_negative_cycle)
    with time_limit(timeout):
        result = solve_from(
            graph, source, method, heap, sources, mark, max_edges, tol, workers, False
        )
    if isinstance(result, tuple):
        from potentia._answers.cycle import negative_cycle_error

        raise negative_cycle_error(*result)
    return result
