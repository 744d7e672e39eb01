"""Many queries on one graph."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia import _core
from potentia._answers.cycle import negative_cycle_error
from potentia._answers.shortest_paths import ShortestPaths
from potentia._base import pickling
from potentia._base.checks import DEFAULT_TOL, timeout_seconds
from potentia._base.errors import NegativeCycleError, NoPathError
from potentia._base.naming import public
from potentia._core.finders import LateCycleError, build_finder
from potentia._graph import Graph, as_graph, core_of, tolerance_for, without_labels
from potentia._questions.sources import source_position


@public
class PathFinder:
    """Answers many shortest-path queries on one graph, from any number of threads.

    Building one finds potentials under which no edge is negative. Each query is then Dijkstra's
    algorithm, and a query for one target costs what it explores, whatever the graph's size.

    Parameters
    ----------
    graph : Graph, SciPy sparse array or NetworkX graph
    tol, timeout : float
        As in `shortest_paths`. Each query takes a `timeout` of its own.

    Raises
    ------
    NegativeCycleError
        If the graph has a negative cycle anywhere.

    Examples
    --------
    >>> finder = PathFinder(Graph.from_edges([("a", "b", 4), ("a", "c", 5), ("c", "b", -3)]))
    >>> finder.distance("a", "b"), finder.path("a", "b"), finder.distance("b", "a")
    (2, ['a', 'c', 'b'], inf)
    """

    __slots__ = ("__weakref__", "_core", "_graph", "_tol")

    def __init__(
        self, graph: Any, *, tol: float = DEFAULT_TOL, timeout: float | None = None
    ) -> None:
        self._prepare(as_graph(graph), None, None, tol, timeout)
        for label in self._graph.nodes[:1]:
            self._graph.index(label)  # builds the index of labels, which is O(V), before any query

    @classmethod
    def _for_sources(
        cls, graph: Graph, sources: NDArray[np.int32], tol: float, timeout: float | None
    ) -> PathFinder:
        """For whole rows from these positions. A cycle that they cannot reach is ignored."""
        finder = object.__new__(cls)
        finder._prepare(graph, sources, None, tol, timeout)
        return finder

    def _prepare(
        self,
        graph: Graph,
        sources: NDArray[np.int32] | None,
        starts: NDArray[Any] | None,
        tol: float,
        timeout: float | None,
    ) -> None:
        tol = tolerance_for(graph, tol)
        seconds = timeout_seconds(timeout)
        built = build_finder(core_of(graph), sources, starts, tol, seconds)
        if isinstance(built, _core.CoreResult):
            raise negative_cycle_error(graph, built)
        self._graph, self._core, self._tol = graph, built, tol

    def _without_labels(self) -> PathFinder:
        """The same finder on nodes named by position, which is all that rows need."""
        finder = object.__new__(PathFinder)
        finder._graph = without_labels(self._graph)
        finder._core, finder._tol = self._core, self._tol
        return finder

    @property
    def graph(self) -> Graph:
        """The graph that is queried."""
        return self._graph

    def distance(
        self, source: Hashable, target: Hashable, *, timeout: float | None = None
    ) -> int | float:
        """The distance from `source` to `target`: an exact int for integer weights, or ``inf``."""
        start, end = self._graph.index(source), self._graph.index(target)
        try:
            return self._core.path(start, end, False, timeout_seconds(timeout))
        except LateCycleError:
            raise self._late_cycle([start]) from None

    def _trace(
        self, source: Hashable, target: Hashable, timeout: float | None
    ) -> tuple[list[int], list[int]]:
        start, end = self._graph.index(source), self._graph.index(target)
        try:
            traced = self._core.path(start, end, True, timeout_seconds(timeout))
        except LateCycleError:
            raise self._late_cycle([start]) from None
        if traced is None:
            raise NoPathError(f"there is no path from node {source!r} to node {target!r}")
        return traced

    def path(
        self, source: Hashable, target: Hashable, *, timeout: float | None = None
    ) -> list[Hashable]:
        """The labels on a shortest path, `source` first; `NoPathError` if there is none."""
        labels = self._graph.nodes
        return [labels[position] for position in self._trace(source, target, timeout)[0]]

    def path_edges(
        self, source: Hashable, target: Hashable, *, timeout: float | None = None
    ) -> list[int]:
        """The edge ids on that path, in order; `NoPathError` if there is none."""
        return self._trace(source, target, timeout)[1]

    def shortest_paths(
        self, source: Hashable | None = None, *, timeout: float | None = None
    ) -> ShortestPaths:
        """The shortest paths from `source`, by default ``graph.source``, to every node."""
        position = source_position(self._graph, source)
        solved = self._core.tree(position, timeout_seconds(timeout))
        if solved.has_negative_cycle:
            raise negative_cycle_error(self._graph, solved)
        return ShortestPaths(self._graph, solved, position, None, self._tol)

    def _late_cycle(self, sources: Iterable[int]) -> NegativeCycleError:
        """The cycle that a query from one of these positions has just met."""
        trees = (self._core.tree(source, 0) for source in sources)
        return negative_cycle_error(self._graph, next(t for t in trees if t.has_negative_cycle))

    def __repr__(self) -> str:
        return f"<PathFinder on {self._graph!r}>"

    def __getstate__(self) -> dict[str, Any]:
        return {
            "version": pickling.VERSION,
            "graph": self._graph,
            "potentials": self._core.potentials(),
            "tol": self._tol,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        with pickling.loading("PathFinder", state):
            graph = pickling.instance(state, "graph", Graph)
            dtype = np.int64 if core_of(graph).exact else np.float64
            saved = pickling.vector(state, "potentials", graph.num_nodes, dtype)
            unreached = _core.INT_UNREACHED if core_of(graph).exact else math.inf
            reached = np.flatnonzero(saved != unreached).astype(np.int32)
            # They are only the start of a solve, which checks them in one sweep.
            self._prepare(graph, reached, saved[reached], state["tol"], None)
