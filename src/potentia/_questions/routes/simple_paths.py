"""The simple paths between two nodes, lightest first."""

from __future__ import annotations

import time
from collections.abc import Hashable, Iterator
from typing import Any

from potentia._answers.cycle import negative_cycle_error
from potentia._answers.path import Path, path_from
from potentia._base import pickling
from potentia._base.checks import DEFAULT_TOL, checked_int
from potentia._base.label_type import ForeignGraph, Node
from potentia._core import time_limit
from potentia._core.locks import Enumeration
from potentia._core.routes import CorePaths, simple_paths
from potentia._graph import Graph, as_graph, core_of, tolerance_for


class SimplePaths(Enumeration):
    """What `k_shortest_paths` returns. Pickles name this class, so it must stay importable."""

    def __init__(
        self, graph: Graph, ends: tuple[int, int], k: int | None, tol: float, shortcuts: bool = True
    ) -> None:
        self._graph, self._ends, self._k, self._tol = graph, ends, k, tol
        self._shortcuts = shortcuts
        self._start()

    def _start(self) -> None:
        built = simple_paths(core_of(self._graph), *self._ends, self._tol, self._shortcuts)
        if not isinstance(built, CorePaths):
            raise negative_cycle_error(self._graph, built)
        self._core = built

    def _spend(self, timeout: float | None, began: float) -> None:
        if timeout is not None:
            self._timeout = max(0.0, float(timeout) - (time.monotonic() - began))

    def _peek(self) -> Path:
        began = time.monotonic()
        try:
            if self._lock.was_abandoned:
                self._core.leak()
                self._start()
                self._lock.was_abandoned = False
            # The order is always the same, so a new search skips what was given before.
            found = None if self._num_given == self._k else self._core.path(self._num_given)
        finally:
            self._spend(self._timeout, began)
        if found is None:
            raise StopIteration
        return path_from(self._graph, *found)

    def __repr__(self) -> str:
        source, target = (self._graph.nodes[end] for end in self._ends)
        return f"<simple paths from {source!r} to {target!r}, {self._num_given} given>"

    def __getstate__(self) -> dict[str, Any]:
        return pickling.sealed(
            {
                "version": pickling.VERSION,
                "graph": self._graph,
                "ends": self._ends,
                "k": self._k,
                "tol": self._tol,
                "timeout": self._timeout,
                "given": self._num_given,
                "shortcuts": self._shortcuts,
            }
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        with pickling.loading("iterator of paths", state):
            graph = pickling.instance(state, "graph", Graph)
            k = None if state["k"] is None else checked_int("k", state["k"], 0)
            given = checked_int("given", state["given"], 0, k)
            time_limit(state["timeout"])
            source, target = state["ends"]
            # 0.2.0 took none, and they change the order of ties.
            shortcuts = bool(state.get("shortcuts"))
            SimplePaths.__init__(self, graph, (source, target), k, state["tol"], shortcuts)
            self._num_given, self._timeout = given, state["timeout"]


def k_shortest_paths(
    graph: Graph[Node] | ForeignGraph,
    source: Hashable,
    target: Hashable,
    k: int | None = None,
    *,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
) -> Iterator[Path[Node]]:
    """Iterate over the simple paths from `source` to `target`, lightest first.

    Weights may be negative, and parallel edges make different paths. The call costs one solve,
    and the second path may cost another. Each path is found when it is asked for: one of L edges
    usually in O(L), and in O(L E log V) at worst. Memory is that of the graph and the paths.

    Parameters
    ----------
    graph : Graph, SciPy sparse array or NetworkX graph
    source, target : label
    k : int, optional
        Stop after this many. By default all are given, which can be exponentially many.
    tol : float
        As in `shortest_paths`.
    timeout : float, optional
        Seconds for the call and all its paths together, not counting the caller's own time.

    Returns
    -------
    iterator of Path
        Empty if the source does not reach the target.

    Raises
    ------
    NegativeCycleError
        If the source reaches a negative cycle that reaches the target. Any other is ignored.
    OverflowError
        From the call or the iterator, if a sum of weights does not fit 64 bits.

    Examples
    --------
    >>> graph = Graph.from_edges([("a", "b", 4), ("a", "c", 5), ("c", "b", -3), ("a", "b", 6)])
    >>> [(path.nodes, path.weight) for path in k_shortest_paths(graph, "a", "b", k=2)]
    [(['a', 'c', 'b'], 2), (['a', 'b'], 4)]
    """
    began = time.monotonic()
    with time_limit(timeout):
        graph = as_graph(graph)
        ends = graph.index(source), graph.index(target)
        k = None if k is None else checked_int("k", k, 0)
        paths = SimplePaths(graph, ends, k, tolerance_for(graph, tol))
    paths._spend(timeout, began)
    return paths
