"""One graph under many weights."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from contextlib import closing
from typing import Any, Literal, NamedTuple, NoReturn

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from potentia._base import pickling
from potentia._base.checks import DEFAULT_TOL, checked_tol
from potentia._base.errors import NegativeCycleError, PositiveCycleError
from potentia._base.naming import public
from potentia._base.threads import in_order, thread_count
from potentia._base.units import Units
from potentia._core import time_limit
from potentia._core.batch import CoreBatch
from potentia._graph import Graph, as_graph, core_of
from potentia._graph.weights import NARROW_TOLERANCES
from potentia._questions import options
from potentia._questions.all_pairs.cells import convert, distance_dtype, warn_of_rounded
from potentia._questions.all_pairs.rows import row_slices
from potentia._questions.all_pairs.storage import has_room
from potentia._questions.longest_paths import longest_paths
from potentia._questions.shortest_paths import shortest_paths
from potentia._questions.sources import row_positions, source_position

# The weights and nodes of one block of scenarios: some milliseconds, so that threads share evenly.
_BLOCK_ITEMS = 1 << 21
# The core takes eight at a time, and sets up its workspace for each block.
_LEAST_BLOCK = 32
_CORE_TYPES = tuple(map(np.dtype, (np.float64, np.float32, np.int64, np.int32)))


def _as_scenarios(graph: Graph, weights: ArrayLike) -> NDArray[Any]:
    expected = f"shape (scenarios, {graph.num_edges}), a row of a weight for each edge"
    if isinstance(weights, list | tuple):
        for scenario, row in enumerate(weights):
            if hasattr(row, "__len__") and len(row) != graph.num_edges:
                raise ValueError(
                    f"weights must have {expected}; scenario {scenario} has {len(row)}"
                )
    if np.ma.is_masked(weights):
        raise ValueError("weights has masked items; fill them, with inf to switch an edge off")
    array = np.asarray(weights)
    if array.ndim != 2 or array.shape[1] != graph.num_edges:
        hint = "; is it transposed?" * (array.ndim == 2 and len(array) == graph.num_edges)
        raise ValueError(f"weights must have {expected}, not {array.shape}{hint}")
    if array.dtype.kind not in "biuf" or array.itemsize > 8:
        raise TypeError(f"weights must be integers or floats of up to 64 bits, not {array.dtype}")
    return array


class Scenarios(NamedTuple):
    """The ends are positions."""

    graph: Graph
    weights: NDArray[Any]
    source: int
    tolerance: float
    is_longest: bool
    mark: bool

    def _for_core(self, rows: slice) -> NDArray[Any]:
        block = self.weights[rows]
        if block.dtype in _CORE_TYPES:
            return block
        if block.dtype.kind == "u" and block.max(initial=0) >= 2**63:
            self._explain(rows.start + int((block >= 2**63).any(axis=1).argmax()))
        return block.astype(np.float64 if block.dtype.kind == "f" else np.int64)

    def _explain(self, scenario: int) -> NoReturn:
        """Raises what a solve of that scenario does."""
        solve = longest_paths if self.is_longest else shortest_paths
        how: Any = {"on_positive_cycle" if self.is_longest else "on_negative_cycle": "mark"}
        try:
            graph = self.graph.with_weights(self.weights[scenario])
            solve(graph, graph.nodes[self.source], tol=self.tolerance, **(how if self.mark else {}))
            raise OverflowError("a weight or a distance has no negative in 64 bits")
        except (NegativeCycleError, PositiveCycleError, ValueError, OverflowError) as error:
            error.args = (f"in scenario {scenario}, {error.args[0]}", *error.args[1:])
            vars(error)["scenario"] = scenario
            raise

    def solve(
        self,
        targets: NDArray[np.int32] | None,
        dtype: np.dtype[Any],
        workers: int | None,
        edges_used: NDArray[np.bool_] | None = None,
    ) -> NDArray[Any]:
        graph, total = self.graph, len(self.weights)
        shape = total, graph.num_nodes if targets is None else len(targets)
        if not has_room(shape[0] * shape[1] * dtype.itemsize):
            raise MemoryError(f"{shape[0]:,} x {shape[1]:,} distances do not fit; choose targets=")
        are_integers = self.weights.dtype.kind != "f"
        core_type = np.int64 if are_integers and dtype != np.float64 else np.float64
        is_plain = self.weights.dtype in _CORE_TYPES
        batch = CoreBatch(
            core_of(graph),
            self.weights if is_plain else self._for_core(slice(0, _LEAST_BLOCK)),
            self.source,
            targets,
            self.is_longest,
            self.mark,
            core_type is np.int64,
            self.tolerance,
        )
        distances = np.empty(shape, dtype)

        def work(rows: slice) -> bool:
            out = distances[rows]
            cells = out if dtype == core_type else np.empty(out.shape, core_type)
            used = None if edges_used is None else edges_used[rows]
            failed, rounded, _ = batch.solve(self._for_core(rows), cells, used)
            if failed >= 0:
                self._explain(rows.start + failed)
            return (cells is not out and convert(cells, out, Units(are_integers))) or rounded

        # Where paths tie, the choice may depend on the blocks, so those do not on the threads.
        size = _LEAST_BLOCK * (
            1 + _BLOCK_ITEMS // _LEAST_BLOCK // (graph.num_edges + graph.num_nodes)
        )
        threads = min(thread_count(workers), -(-total // size))
        if threads <= 1 and is_plain and dtype == core_type and edges_used is None:
            rounded = work(slice(0, total))
        else:
            with closing(in_order(work, row_slices(total, size), max(threads, 1))) as blocks:
                rounded = sum(blocks) > 0
        if rounded and are_integers:
            warn_of_rounded(dtype)
        return distances


@public
class BatchPaths:
    """What `batch_shortest_paths` and `batch_longest_paths` give. It keeps the weights, uncopied.

    Attributes
    ----------
    distances : ndarray
        Of shape ``(scenarios, targets)``, each row as a solve of that scenario gives it.
    """

    def __init__(
        self,
        scenarios: Scenarios,
        targets: NDArray[np.int32] | None,
        distances: NDArray[Any],
        workers: int | None,
    ) -> None:
        self._scenarios, self._targets, self._workers = scenarios, targets, workers
        self.distances = distances

    @property
    def targets(self) -> list[Hashable]:
        """The label of each column."""
        nodes = self._scenarios.graph.nodes
        return list(nodes) if self._targets is None else [nodes[v] for v in self._targets.tolist()]

    def edges_used(self, target: Hashable, *, timeout: float | None = None) -> NDArray[np.bool_]:
        """Which edges lie on a best path to `target`, of shape ``(scenarios, edges)``.

        A scenario without such a path has none. `target` may be any node. The scenarios are solved
        again, so the weights must not have been changed meanwhile.
        """
        scenarios, dtype = self._scenarios, self.distances.dtype
        position = scenarios.graph.index(target)
        if not has_room(scenarios.weights.size):
            raise MemoryError(f"{scenarios.weights.size:,} flags do not fit; pass fewer scenarios")
        used = np.empty(scenarios.weights.shape, np.bool_)
        with time_limit(timeout):
            found = scenarios.solve(np.array([position], np.int32), dtype, self._workers, used)
        columns = [position] if self._targets is None else np.flatnonzero(self._targets == position)
        if (self.distances[:, columns] != found).any():
            raise ValueError("the weights, or the distances, have been changed since the call")
        return used

    def __repr__(self) -> str:
        kind = "longest" if self._scenarios.is_longest else "shortest"
        rows, columns = self.distances.shape
        return f"<BatchPaths: {kind} paths in {rows} scenarios to {columns} targets>"

    def _repr_html_(self) -> str:
        from potentia._show.tables import MAX_ROWS, html_table

        shown = self.distances[:MAX_ROWS, :MAX_ROWS].T.tolist()
        columns = {f"to {label}": cells for label, cells in zip(self.targets, shown, strict=False)}
        total = len(self.distances)
        return html_table(repr(self)[1:-1], {"scenario": range(total), **columns}, total)

    def __getstate__(self) -> dict[str, Any]:
        state = {"targets": self._targets, "distances": self.distances, "workers": self._workers}
        return pickling.sealed({"version": pickling.VERSION} | self._scenarios._asdict() | state)

    def __setstate__(self, state: dict[str, Any]) -> None:
        with pickling.loading("BatchPaths", state):
            self._scenarios = Scenarios(*(state[name] for name in Scenarios._fields))
            self._targets, self._workers = state["targets"], state["workers"]
            self.distances = pickling.instance(state, "distances", np.ndarray)


def _batch(
    graph: Any,
    weights: ArrayLike,
    source: Hashable | None,
    targets: Iterable[Hashable] | None,
    is_longest: bool,
    mark: bool,
    workers: int | None,
    dtype: DTypeLike,
    tol: float,
) -> BatchPaths:
    graph, cell_type = as_graph(graph), distance_dtype(dtype)
    array = _as_scenarios(graph, weights)
    if cell_type.kind == "i" and array.dtype.kind == "f":
        raise TypeError(f"dtype {cell_type} needs integer weights, not {array.dtype}")
    if tol is DEFAULT_TOL:
        tol = NARROW_TOLERANCES.get(array.dtype.type, DEFAULT_TOL)
    start = source_position(graph, source)
    scenarios = Scenarios(graph, array, start, checked_tol(tol), is_longest, mark)
    columns = None if targets is None else row_positions(graph, targets, "targets")
    return BatchPaths(scenarios, columns, scenarios.solve(columns, cell_type, workers), workers)


def batch_shortest_paths(
    graph: Any,
    weights: ArrayLike,
    source: Hashable | None = None,
    targets: Iterable[Hashable] | None = None,
    *,
    on_negative_cycle: Literal["raise", "mark"] = "raise",
    workers: int | None = 1,
    dtype: DTypeLike = np.float64,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
) -> BatchPaths:
    """Find the shortest paths from a source under each of many sets of weights.

    Each row equals a solve of that scenario. Eight are solved at a time in vector lanes, in one
    pass if the graph is acyclic. The memory, beyond input and output, is O(V + E) for each thread.

    Parameters
    ----------
    graph : Graph, SciPy sparse array or NetworkX graph
        Its own weights play no part.
    weights : array_like of shape (scenarios, edges)
        Integers or floats, in any memory order; it may be a memmap. ``inf`` switches an edge off.
    source : label, optional
        By default, ``graph.source``.
    targets : iterable of labels, optional
        One for each column. By default every node, in the order of position.
    on_negative_cycle, tol, timeout
        As in `shortest_paths`.
    workers : int or None
        Threads; None or -1 for every core. The result does not depend on it.
    dtype : float or signed integer type
        As in `all_pairs`.

    Returns
    -------
    BatchPaths

    Raises
    ------
    NegativeCycleError
        For the first scenario in which the source reaches one; its `scenario` says which.
    ValueError
        If the shape is wrong, or a weight is NaN or ``-inf``. It names the scenario and the edge.

    Examples
    --------
    >>> graph = Graph.from_edges([("a", "b", 0), ("a", "c", 0), ("c", "b", 0)])
    >>> batch = batch_shortest_paths(graph, [[4, 5, -3], [1, 5, -3]], "a", ["b"])
    >>> batch.distances.tolist(), batch.edges_used("b").tolist()
    ([[2.0], [1.0]], [[False, True, True], [True, False, False]])
    """
    mark = options.marks("on_negative_cycle", on_negative_cycle)
    with time_limit(timeout):
        return _batch(graph, weights, source, targets, False, mark, workers, dtype, tol)


def batch_longest_paths(
    graph: Any,
    weights: ArrayLike,
    source: Hashable | None = None,
    targets: Iterable[Hashable] | None = None,
    *,
    on_positive_cycle: Literal["raise", "mark"] = "raise",
    workers: int | None = 1,
    dtype: DTypeLike = np.float64,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
) -> BatchPaths:
    """`batch_shortest_paths` for `longest_paths`: a node that cannot be reached is at ``-inf``.

    Raises
    ------
    PositiveCycleError
        For the first scenario in which the source reaches one; its `scenario` says which.

    Examples
    --------
    >>> graph = Graph.from_edges([("a", "b", 0), ("a", "c", 0), ("c", "b", 0)])
    >>> batch_longest_paths(graph, [[4, 5, 3], [9, 5, 3]], "a", ["b"]).distances.tolist()
    [[8.0], [9.0]]
    """
    mark = options.marks("on_positive_cycle", on_positive_cycle)
    with time_limit(timeout):
        return _batch(graph, weights, source, targets, True, mark, workers, dtype, tol)
