"""The distance matrix: in memory, in the caller's array, or as a stream of blocks."""

from __future__ import annotations

from collections.abc import Generator, Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from potentia._base.checks import DEFAULT_TOL
from potentia._core import time_limit
from potentia._graph import Graph, as_graph
from potentia._questions.all_pairs.cells import distance_dtype
from potentia._questions.all_pairs.job import Job
from potentia._questions.all_pairs.storage import checked_out, mark_rows_unfinished
from potentia._questions.sources import row_positions


def all_pairs(
    graph: Any,
    *,
    sources: Iterable[Hashable] | None = None,
    workers: int | None = None,
    dtype: DTypeLike = np.float64,
    out: NDArray[Any] | None = None,
    progress: bool | None = False,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
) -> NDArray[Any]:
    """Find the distance between every two nodes. Weights may be negative.

    It takes one solve and then a search from each source, O(VE log V) in all, or on a dense graph
    Floyd and Warshall's algorithm, O(V^3).

    Parameters
    ----------
    graph : Graph, SciPy sparse array or NetworkX graph
    sources : iterable of labels, optional
        One for each row. By default every node, in the order of position.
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
        ``[i, j]`` is the distance from source i to the node at position j.

    Raises
    ------
    NegativeCycleError
        If one of the sources reaches a negative cycle.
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
        graph = as_graph(graph)
        positions = row_positions(graph, sources)
        if out is None:
            job = Job(graph, positions, distance_dtype(dtype), workers, tol)
            return job.collect(progress)[0]
        cells = checked_out(out, (len(positions), graph.num_nodes), np.dtype(dtype))
        job = Job(graph, positions, distance_dtype(cells.dtype), workers, tol)
        job.find_potentials()  # so that a negative cycle leaves `out` as it was
        mark_rows_unfinished(cells)
        job.prepare(progress)
        job.fill(cells, None, progress)
    return out


def row_blocks(
    graph: Graph,
    *,
    sources: Iterable[Hashable] | None = None,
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
        job = Job(graph, row_positions(graph, sources), distance_dtype(dtype), workers, tol)
        job.prepare(progress)
    return job.blocks(
        lambda rows: np.empty((rows.stop - rows.start, graph.num_nodes), job.dtype), None, progress
    )
