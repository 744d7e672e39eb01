"""The distance matrix: in memory, in the caller's array, or as a stream of blocks."""

from __future__ import annotations

from collections.abc import Generator, Hashable, Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import DTypeLike, NDArray

from potentia._base.checks import DEFAULT_TOL
from potentia._core import time_limit
from potentia._graph import Graph, as_graph, tolerance_for
from potentia._questions import options
from potentia._questions.all_pairs.cells import distance_dtype
from potentia._questions.all_pairs.integers import graph_for
from potentia._questions.all_pairs.job import Job
from potentia._questions.all_pairs.rows import Request
from potentia._questions.all_pairs.storage import checked_out
from potentia._questions.sources import row_positions


def all_pairs(
    graph: Any,
    *,
    sources: Iterable[Hashable] | None = None,
    targets: Iterable[Hashable] | None = None,
    on_negative_cycle: Literal["raise", "mark"] = "raise",
    workers: int | None = None,
    dtype: DTypeLike = np.float64,
    out: NDArray[Any] | None = None,
    progress: bool | None = False,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
) -> NDArray[Any]:
    """Find the distance between every two nodes. Weights may be negative.

    A few sources get a solve each. For more it builds an index and sweeps 16 sources at a time, or
    on a dense graph runs Floyd and Warshall's algorithm, O(V^3).

    Parameters
    ----------
    graph : Graph, SciPy sparse array or NetworkX graph
    sources, targets : iterable of labels, optional
        One for each row, and for each column. By default every node, in the order of position.
    on_negative_cycle : {"raise", "mark"}
        "mark" gives ``-inf``, or an integer type's least value, to each pair with a negative cycle
        on the way, and true distances to the others.
    workers : int, optional
        The number of threads. By default, or with -1, as many as the process may keep busy.
    dtype : float or signed integer type
        Unreachable nodes get ``inf``, or an integer type's greatest value. Integer types need
        whole-number weights, and are exact. A float type warns if it rounds an integer distance.
    out : ndarray, optional
        Receives the matrix, in its own dtype. It may be a memmap larger than memory. Until a row
        is finished its last item is NaN, or an integer type's least value.
    progress : bool or None
        Whether to show a bar on standard error; None shows it only at a terminal.
    tol, timeout : float
        As in `shortest_paths`.

    Returns
    -------
    ndarray
        ``[i, j]`` is the distance from source i to target j.

    Raises
    ------
    NegativeCycleError
        If one of the sources reaches a negative cycle that is not to be marked.
    MemoryError
        At once, if the matrix would not fit into memory.
    OverflowError
        If a distance does not fit `dtype`.

    Examples
    --------
    >>> all_pairs(Graph.from_arrays([0, 0, 2], [1, 2, 1], [4, 5, -3]))
    array([[ 0.,  2.,  5.],
           [inf,  0., inf],
           [inf, -3.,  0.]])
    """
    with time_limit(timeout):
        cell_type = out.dtype if isinstance(out, np.ndarray) else dtype
        request = request_for(as_graph(graph), sources, targets, cell_type, tol, on_negative_cycle)
        return answer(Job(request, workers, progress), dtype, out)


def request_for(
    graph: Graph,
    sources: Iterable[Hashable] | None,
    targets: Iterable[Hashable] | None,
    dtype: DTypeLike,
    tol: float,
    on_negative_cycle: str = "raise",
) -> Request:
    mark = options.marks("on_negative_cycle", on_negative_cycle)
    rows, cell_type = row_positions(graph, sources), distance_dtype(dtype)
    columns = None if targets is None else row_positions(graph, targets, "targets")
    tolerance = tolerance_for(graph, tol)
    return Request(
        graph_for(graph, cell_type, rows, tolerance), rows, columns, cell_type, tolerance, mark
    )


def answer(job: Job, dtype: DTypeLike, out: NDArray[Any] | None) -> NDArray[Any]:
    if out is None:
        return job.collect()[0]
    job.fill(checked_out(out, job.request.shape, np.dtype(dtype)))
    return out


def row_blocks(
    graph: Graph,
    *,
    sources: Iterable[Hashable] | None = None,
    targets: Iterable[Hashable] | None = None,
    on_negative_cycle: str = "raise",
    workers: int | None = None,
    dtype: DTypeLike = np.float64,
    progress: bool | None = False,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
) -> Generator[NDArray[Any], None, None]:
    """The rows of `all_pairs` as new blocks, in order, of which only a few exist at a time.

    Bad arguments and negative cycles are raised by this call. Closing the generator stops the work.
    """
    with time_limit(timeout):
        request = request_for(graph, sources, targets, dtype, tol, on_negative_cycle)
        return Job(request, workers, progress).blocks()
