"""The distance matrix: potentials once, then blocks of rows on threads."""

from __future__ import annotations

import math
import time
import warnings
from collections.abc import Callable, Generator, Hashable, Iterable
from contextlib import closing
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from potentia._base import memory
from potentia._base.checks import DEFAULT_TOL, timeout_seconds
from potentia._base.progress import progress_bar
from potentia._base.threads import in_order, thread_count
from potentia._core.finders import Cancellation
from potentia._graph import Graph, as_graph
from potentia._questions.all_pairs.rows import (
    distance_dtype,
    fill_rows,
    rounding_warning,
    rows_per_block,
)
from potentia._questions.path_finder import PathFinder
from potentia._questions.sources import row_positions

# A thread's workspace, and one row in the core's type.
_THREAD_BYTES_PER_NODE = 52
# Asking how much memory is free takes longer than filling a matrix of this size.
_SMALL_BYTES = 1 << 20


class Matrix:
    """One request for rows: made at once, so that its errors come before any output."""

    def __init__(
        self,
        graph: Graph,
        sources: NDArray[np.int32],
        workers: int | None,
        tol: float,
        timeout: float | None,
    ) -> None:
        self.graph, self.sources = graph, sources
        self.shape = len(sources), graph.num_nodes
        self._deadline = time.monotonic() + (timeout_seconds(timeout) or math.inf)
        self._block_size = rows_per_block(graph)
        num_blocks = -(-len(sources) // self._block_size)
        self._threads = max(1, min(thread_count(workers), num_blocks))
        self._cancellation = Cancellation()
        self._tol = tol

    def require_memory(self, dtype: np.dtype[Any]) -> None:
        rows, columns = self.shape
        needed = columns * (rows * dtype.itemsize + self._threads * _THREAD_BYTES_PER_NODE)
        if needed > _SMALL_BYTES and needed > (available := memory.available_bytes()):
            raise MemoryError(
                f"{rows:,} x {columns:,} distances as {dtype} need {memory.format_bytes(needed)}, "
                f"and {memory.format_bytes(available)} of memory is free. Write them to a file "
                "with out=numpy.lib.format.open_memmap(...), ask for fewer rows with sources=, or "
                "reduce them block by block with Dask (potentia.dask.all_pairs)"
            )

    def _seconds_left(self) -> float:
        left = self._deadline - time.monotonic()
        if left <= 0:
            raise TimeoutError("the time limit was reached")
        return left

    def find_potentials(self) -> None:
        timeout = self._seconds_left()
        self._finder = PathFinder._for_sources(self.graph, self.sources, self._tol, timeout)

    def blocks(
        self,
        destination: Callable[[slice], NDArray[Any]],
        progress: bool | None = False,
        *,
        predecessors: NDArray[np.int32] | None = None,
        limit: float = math.inf,
    ) -> Generator[NDArray[Any], None, None]:
        """Fills ``destination(rows)`` for each block of rows, and yields it. For one use only."""

        def work(rows: slice) -> tuple[NDArray[Any], bool]:
            block = destination(rows)
            return block, fill_rows(
                self._finder,
                self.sources[rows],
                block,
                self._cancellation,
                self._seconds_left(),
                predecessors=None if predecessors is None else predecessors[rows],
                limit=limit,
            )

        total, size = len(self.sources), self._block_size
        slices = (slice(row, min(row + size, total)) for row in range(0, total, size))
        filled = in_order(work, slices, self._threads, self._cancellation.cancel)
        warned = False
        with progress_bar(progress, total=total, unit="row") as advance, closing(filled):
            for block, rounded in filled:
                if rounded and not warned:
                    warned = True
                    warnings.warn(rounding_warning(block.dtype), stacklevel=3)
                advance(len(block))
                yield block


def _checked_out(out: object, shape: tuple[int, int], dtype: np.dtype[Any]) -> NDArray[Any]:
    if not isinstance(out, np.ndarray):
        raise TypeError(
            "out must be a NumPy array, such as numpy.lib.format.open_memmap gives for a file, "
            f"not {type(out).__name__}"
        )
    if out.shape != shape:
        raise ValueError(f"out must have shape {shape}, a row for each source, not {out.shape}")
    if dtype not in (np.float64, out.dtype):
        raise TypeError(f"out has dtype {out.dtype}, but dtype={dtype} was asked for")
    if not out.flags.writeable:
        raise ValueError("out is read-only")
    return np.asarray(out)


def _mark_rows_unfinished(out: NDArray[Any]) -> None:
    """A new file is full of zeros, which would pass for distances if the run were cut short."""
    mark = math.nan if out.dtype.kind == "f" else np.iinfo(out.dtype).min
    # Each row may be a page to fetch from disk, so Ctrl-C gets a look between a few.
    for row in range(0, len(out), 16):
        out[row : row + 16, -1:] = mark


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

    Parameters
    ----------
    graph : Graph, SciPy sparse array or NetworkX graph
    sources : iterable of labels, optional
        One for each row. By default every node, in the order of position.
    workers : int, optional
        The number of threads. By default, or with -1, one for each core that the process may use.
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
    graph = as_graph(graph)
    matrix = Matrix(graph, row_positions(graph, sources), workers, tol, timeout)
    if out is None:
        dtype = distance_dtype(graph, dtype)
        matrix.require_memory(dtype)
        matrix.find_potentials()
        out = cells = np.empty(matrix.shape, dtype)
    else:
        cells = _checked_out(out, matrix.shape, np.dtype(dtype))
        distance_dtype(graph, cells.dtype)
        matrix.find_potentials()
        _mark_rows_unfinished(cells)
    with closing(matrix.blocks(cells.__getitem__, progress)) as blocks:
        for _ in blocks:
            pass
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
    checked = distance_dtype(graph, dtype)
    matrix = Matrix(graph, row_positions(graph, sources), workers, tol, timeout)
    matrix.find_potentials()
    return matrix.blocks(
        lambda rows: np.empty((rows.stop - rows.start, graph.num_nodes), checked), progress
    )
