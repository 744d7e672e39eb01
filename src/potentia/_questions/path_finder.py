"""Many queries on one graph."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, Generic

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from potentia import _core
from potentia._answers.path import Path, no_path, path_from
from potentia._answers.shortest_paths import ShortestPaths
from potentia._base import pickling
from potentia._base.checks import DEFAULT_TOL
from potentia._base.label_type import ForeignGraph, Node
from potentia._base.naming import public
from potentia._core import time_limit
from potentia._core.finders import CoreFinder, NodeLabels, PointQueries
from potentia._core.index import CoreIndex
from potentia._core.routes import CoreRanges
from potentia._graph import Graph, as_graph, core_of, index_labels, tolerance_for, units_of
from potentia._questions.routes import index
from potentia._questions.routes.limits import Battery, core_limit
from potentia._questions.sources import source_position

if TYPE_CHECKING:
    from potentia._questions.all_pairs.tables import Tables


@public
class PathFinder(Generic[Node]):
    """Answers many shortest-path queries on one graph, from any number of threads.

    Building one finds potentials under which no edge is negative. Each query is then Dijkstra's
    algorithm, and a query for one target costs what it explores, whatever the graph's size.

    Parameters
    ----------
    graph : Graph, SciPy sparse array or NetworkX graph
    preprocess : bool
        Also build an index, which makes tables, trees and long queries far quicker on graphs like
        road maps. On any graph it takes O((V + E) log V) time, about that of some dozens of solves,
        and holds at most 112 bytes per edge and 172 per node.
    progress : bool or None
        Whether preprocessing shows a bar on standard error. By default it does at a terminal, if
        it takes a while.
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

    __slots__ = (
        "__weakref__",
        "_core",
        "_graph",
        "_labels",
        "_queries",
        "_ranges",
        "_tol",
        "_units",
    )
    _queries: PointQueries  # the index if there is one, else the core

    def __init__(
        self,
        graph: Graph[Node] | ForeignGraph,
        *,
        preprocess: bool = False,
        progress: bool | None = None,
        tol: float = DEFAULT_TOL,
        timeout: float | None = None,
    ) -> None:
        with time_limit(timeout):
            graph = as_graph(graph)
            self._adopt(
                graph, index.find_potentials(graph, None, None, tolerance_for(graph, tol)), tol
            )
            if preprocess:
                self._queries = index.new_index(graph, self._core, progress)
            self._queries.warm_up()
            index_labels(graph)  # so that no query pays O(V)

    @classmethod
    def _for_sources(cls, graph: Graph, sources: NDArray[np.int32], tol: float) -> PathFinder:
        """A cycle that these positions cannot reach is ignored."""
        finder = object.__new__(cls)
        core = index.find_potentials(graph, sources, None, tolerance_for(graph, tol))
        finder._adopt(graph, core, tol)
        return finder

    @classmethod
    def _from_parts(
        cls, graph: Graph, core: CoreFinder, index: CoreIndex | None, tol: float
    ) -> PathFinder:
        finder = object.__new__(cls)
        finder._adopt(graph, core, tol)
        finder._queries = index or core
        finder._queries.warm_up()
        return finder

    def _parts(self) -> tuple[Graph, CoreFinder, CoreIndex | None]:
        queries = self._queries
        return self._graph, self._core, queries if isinstance(queries, CoreIndex) else None

    def _adopt(self, graph: Graph, core: CoreFinder, tol: float) -> None:
        self._graph, self._core, self._queries = graph, core, core
        self._tol = tolerance_for(graph, tol)
        self._units, self._labels = units_of(graph), NodeLabels(graph.nodes, graph.index)
        are_plain_floats = not self._units.integer and self._units.denominator == 1
        self._ranges = CoreRanges(core, self._labels, are_plain_floats)

    def with_weights(
        self,
        weights: ArrayLike | Sequence[Any],
        edges: ArrayLike | None = None,
        *,
        timeout: float | None = None,
    ) -> PathFinder[Node]:
        """A new finder for new weights, which shares all that depends on the structure.

        This one keeps answering for the old weights. On a road map with an index, all weights take
        about as long as two solves, and a few far less.

        Parameters
        ----------
        weights, edges : array_like
            As in `Graph.with_weights`. A weight of ``inf`` closes an edge.
        timeout : float, optional

        Raises
        ------
        NegativeCycleError
            If the new weights make one.

        Examples
        --------
        >>> finder = PathFinder(Graph.from_edges([("a", "b", 4), ("a", "c", 5), ("c", "b", -3)]))
        >>> finder.with_weights([9], edges=[1]).distance("a", "b"), finder.distance("a", "b")
        (4, 2)
        """
        with time_limit(timeout):
            graph = self._graph.with_weights(weights, edges=edges)
            # The default follows the new weights' precision.
            tol = DEFAULT_TOL if self._tol == self._units.tolerance else self._tol
            core = index.find_potentials(graph, None, None, tolerance_for(graph, tol), self._core)
            finder = object.__new__(PathFinder)
            finder._adopt(graph, core, tol)
            if isinstance(self._queries, CoreIndex):
                finder._queries = self._queries.with_weights(core)
        return finder

    @property
    def graph(self) -> Graph[Node]:
        """The graph that is queried."""
        return self._graph

    @property
    def preprocessed(self) -> bool:
        """Whether the finder has an index."""
        return isinstance(self._queries, CoreIndex)

    @property
    def nbytes(self) -> int:
        """About the memory that it holds or shares, with its graph and one query's workspace."""
        return self.__sizeof__()

    def distance(
        self, source: Hashable, target: Hashable, *, timeout: float | None = None
    ) -> int | float:
        """The distance from `source` to `target`: an exact int for integer weights, or ``inf``.

        O(E log V) of the part explored.
        """
        if timeout is not None:  # even an idle `with` would be felt here
            with time_limit(timeout):
                return self.distance(source, target)
        distance = self._queries.distance(self._labels, source, target)
        return distance if self._units.integer else self._units.number(distance)

    def _trace(
        self, source: Hashable, target: Hashable, timeout: float | None, *, as_edges: bool
    ) -> list[Any]:
        with time_limit(timeout):
            traced = self._queries.trace(self._labels, source, target, as_edges)
        if traced is None:
            raise no_path(source, target)
        return traced

    def path(
        self, source: Hashable, target: Hashable, *, timeout: float | None = None
    ) -> list[Node]:
        """The labels on a shortest path, `source` first; `NoPathError` if there is none.

        O(E log V) of the part explored.
        """
        return self._trace(source, target, timeout, as_edges=False)

    def path_edges(
        self, source: Hashable, target: Hashable, *, timeout: float | None = None
    ) -> list[int]:
        """The edge ids on that path, in order; `NoPathError` if there is none.

        O(E log V) of the part explored.
        """
        return self._trace(source, target, timeout, as_edges=True)

    def shortest_paths(
        self, source: Hashable | None = None, *, timeout: float | None = None
    ) -> ShortestPaths[Node]:
        """The shortest paths from `source`, by default ``graph.source``, to every node.

        It costs at most a solve, and on a road map with an index a fraction of one.
        """
        position = source_position(self._graph, source)
        with time_limit(timeout):
            solved = self._queries.tree(position)
        return ShortestPaths(self._graph, solved, position, None, self._tol)

    def _tables(self) -> Tables:
        from potentia._questions.all_pairs.tables import Tables

        queries = self._queries
        return Tables(
            self._graph, self._tol, self._core, queries if isinstance(queries, CoreIndex) else None
        )

    def table(
        self,
        sources: Iterable[Hashable] | None = None,
        targets: Iterable[Hashable] | None = None,
        *,
        along: Any = None,
        workers: int | None = None,
        dtype: DTypeLike = np.float64,
        out: NDArray[Any] | None = None,
        progress: bool | None = False,
        timeout: float | None = None,
    ) -> NDArray[Any]:
        """The distance from each source to each target, as a 2-D array.

        Parameters
        ----------
        sources, targets : iterable of labels, optional
            By default every node. Labels may repeat.
        along : array_like by edge id, number or name of a kept column, optional
            A cell is then the sum of these values along a shortest path, or ``inf`` if there is
            none. The paths do not depend on the values. Each source costs a tree.
        workers, dtype, out, progress, timeout
            As in `all_pairs`.

        Examples
        --------
        >>> finder = PathFinder(Graph.from_edges([("a", "b", 4), ("a", "c", 5), ("c", "b", -3)]))
        >>> finder.table(["a", "b"], ["b", "c"])
        array([[ 2.,  5.],
               [ 0., inf]])
        >>> finder.table(["a"], ["b", "c"], along=[10, 20, 30])
        array([[50., 20.]])
        """
        with time_limit(timeout):
            return self._tables().table(sources, targets, along, workers, dtype, out, progress)

    def distances(
        self,
        sources: Iterable[Hashable],
        targets: Iterable[Hashable],
        *,
        dtype: DTypeLike = np.float64,
        timeout: float | None = None,
    ) -> NDArray[Any]:
        """The distance from each source to the target at the same place, as a 1-D array.

        `dtype` is as in `all_pairs`.

        Examples
        --------
        >>> finder = PathFinder(Graph.from_edges([("a", "b", 4), ("a", "c", 5), ("c", "b", -3)]))
        >>> finder.distances(["a", "c", "b"], ["b", "b", "a"])
        array([ 2., -3., inf])
        """
        with time_limit(timeout):
            return self._tables().distances(sources, targets, dtype)

    def nearest(
        self,
        sources: Iterable[Hashable] | None,
        targets: Iterable[Hashable] | None,
        k: int = 1,
        *,
        workers: int | None = None,
        dtype: DTypeLike = np.float64,
        progress: bool | None = False,
        timeout: float | None = None,
    ) -> tuple[NDArray[Any], NDArray[np.int64]]:
        """The `k` nearest targets of each source, without ever holding the whole table.

        The other arguments are as in `table`.

        Returns
        -------
        distances, places : ndarray
            Each of shape ``(sources, k)``, nearest first; of targets that tie, the earlier. A place
            is one in `targets`. Where too few can be reached it is -1, and the distance ``inf``.

        Examples
        --------
        >>> finder = PathFinder(Graph.from_edges([("a", "b", 4), ("a", "c", 5), ("c", "b", -3)]))
        >>> distances, places = finder.nearest(["a", "b"], ["c", "b"], k=2)
        >>> distances.tolist(), places.tolist()
        ([[2.0, 5.0], [0.0, inf]], [[1, 0], [1, -1]])
        """
        with time_limit(timeout):
            return self._tables().nearest(sources, targets, k, workers, dtype, progress)

    def within(
        self, source: Hashable, limit: float, *, timeout: float | None = None
    ) -> dict[Node, int | float]:
        """The distances from `source` that are at most `limit`, by label.

        A node counts even if the way to it passes farther ones. O(E log V) of the part explored.

        Examples
        --------
        >>> PathFinder(Graph.from_edges([("a", "b", 9), ("b", "c", -7)])).within("a", 5)
        {'a': 0, 'c': 2}
        """
        graph = self._graph
        start, most = graph.index(source), core_limit(graph, limit)
        with time_limit(timeout):
            return self._scaled(self._ranges.within(start, most), self._units.number)

    def charges(
        self,
        source: Hashable,
        *,
        capacity: float,
        charge: float | None = None,
        timeout: float | None = None,
    ) -> dict[Node, int | float]:
        """The most charge with which a battery can reach each node, by label.

        An edge takes the charge b to ``min(capacity, b - weight)``, and cannot be taken if that is
        negative. Nodes out of range are left out. O(E log V) of the part in range.

        Parameters
        ----------
        source : label
        capacity : number
            In the unit of the weights; ``inf`` for a battery that is never full.
        charge : number, optional
            At the source; by default the battery is full.
        timeout : float, optional

        Raises
        ------
        ValueError
            If the charge is negative, or above the capacity.

        Examples
        --------
        >>> finder = PathFinder(Graph.from_edges([("a", "b", -5), ("b", "c", 8), ("c", "d", 3)]))
        >>> finder.charges("a", capacity=10, charge=7)
        {'a': 7, 'b': 10, 'c': 2}
        """
        graph = self._graph
        start, battery = graph.index(source), Battery(graph, capacity, charge)
        with time_limit(timeout):
            return self._scaled(self._ranges.charges(start, *battery.core), battery.number)

    def route(
        self,
        source: Hashable,
        target: Hashable,
        *,
        capacity: float,
        charge: float | None = None,
        timeout: float | None = None,
    ) -> Path[Node]:
        """The `Path` that arrives with the most charge; its `charges` are those at its nodes.

        The battery is as in `charges`. O(E log V) of the part explored.

        Raises
        ------
        NoPathError
            If the battery suffices for no path.

        Examples
        --------
        >>> graph = Graph.from_edges([("a", "b", 9), ("b", "c", -7), ("a", "c", 4)])
        >>> PathFinder(graph).route("a", "c", capacity=8)
        Path(nodes=['a', 'c'], edges=[2], weight=4, charges=[8, 4])
        """
        graph = self._graph
        start, end = graph.index(source), graph.index(target)
        battery = Battery(graph, capacity, charge)
        with time_limit(timeout):
            found = self._ranges.route(start, end, *battery.core)
        if found is None:
            raise no_path(
                source,
                target,
                f"there is no path from node {source!r} to node {target!r} for a battery that "
                f"starts with {capacity if charge is None else charge} of {capacity}",
            )
        positions, edges, weights, charges = found
        path = path_from(graph, positions, edges, weights)
        return dataclasses.replace(path, charges=list(map(battery.number, charges)))

    def _scaled(
        self, found: dict[Any, int | float], number: Callable[[float], float]
    ) -> dict[Any, int | float]:
        """The binding has already made all numbers the user's, but for fractions."""
        if self._units.denominator == 1:
            return found
        return {label: number(value) for label, value in found.items()}

    def __repr__(self) -> str:
        return f"<PathFinder on {self._graph!r}{', preprocessed' * self.preprocessed}>"

    def __dask_tokenize__(self) -> tuple[object, ...]:
        """Dask would otherwise pickle the finder for every task that it names."""
        return "potentia.PathFinder", self._graph.__dask_tokenize__(), self._tol, self.preprocessed

    def __sizeof__(self) -> int:
        """An estimate, by which Dask places work: the graph, potentials, a workspace, any index."""
        size = object.__sizeof__(self) + self._graph.__sizeof__() + 60 * self._graph.num_nodes
        queries = self._queries
        return size + (queries.num_bytes if isinstance(queries, CoreIndex) else 0)

    def __getstate__(self) -> dict[str, Any]:
        state = {
            "version": pickling.VERSION,
            "graph": self._graph,
            "potentials": self._core.potentials(),
            "tol": self._tol,
        }
        if isinstance(self._queries, CoreIndex):
            state |= index.index_state(self._graph, self._queries)
        return pickling.sealed(state)

    def __setstate__(self, state: dict[str, Any]) -> None:
        with pickling.loading("PathFinder", state, index.VERSION):
            graph = pickling.instance(state, "graph", Graph)
            dtype = np.int64 if core_of(graph).exact else np.float64
            saved = pickling.vector(state, "potentials", graph.num_nodes, dtype)
            unreached = _core.INT_UNREACHED if core_of(graph).exact else math.inf
            reached = np.flatnonzero(saved != unreached).astype(np.int32)
            # They are only the start of a solve, which checks them in one sweep.
            tol = tolerance_for(graph, state["tol"])
            self._adopt(graph, index.find_potentials(graph, reached, saved[reached], tol), tol)
            if state["version"] > pickling.VERSION:
                self._queries = index.stored_index(graph, self._core, state)
            self._queries.warm_up()
