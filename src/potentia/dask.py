"""All pairs beyond one machine's memory or cores, as a lazy Dask array."""

from __future__ import annotations

import pickle
from collections.abc import Hashable, Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import DTypeLike, NDArray

from potentia._base.checks import DEFAULT_TOL, checked_int
from potentia._core import time_limit
from potentia._graph import as_graph, without_labels
from potentia._questions.all_pairs.cells import warn_of_rounded
from potentia._questions.all_pairs.matrix import request_for
from potentia._questions.all_pairs.rows import LANES, Rows, finder_for, row_slices

try:
    import dask.array as _da
except ImportError as error:
    raise ImportError(
        "potentia.dask needs Dask: pip install 'dask[array,distributed]', or the extra 'dask'"
    ) from error

__all__ = ["all_pairs"]

# By default a chunk is at most this large, and there are at least this many to share out.
_CHUNK_BYTES = 64 << 20
_LEAST_CHUNKS = 64


def _unpack(packed: NDArray[np.uint8]) -> NDArray[np.object_]:
    return np.array([Rows(pickle.loads(packed.data))], object)


def _block(sources: NDArray[np.int32], tables: list[NDArray[np.object_]]) -> NDArray[Any]:
    rows: Rows = tables[0][0]
    block = np.empty((len(sources), rows.request.shape[1]), rows.request.dtype)
    parts = row_slices(len(sources), len(sources) + 1 if rows.can_write(block) else rows.block_size)
    if sum(rows.fill(sources[part], block[part]) for part in parts):
        warn_of_rounded(block.dtype)
    return block


def _rows_per_chunk(chunk_size: int | None, num_rows: int, row_bytes: int) -> int:
    if chunk_size is None:
        share = max(-(-num_rows // _LEAST_CHUNKS), LANES)
        return max(1, min(_CHUNK_BYTES // max(row_bytes, 1), share))
    return checked_int("chunk_size", chunk_size, 1, allow_bool=True)


def all_pairs(
    graph: Any,
    *,
    sources: Iterable[Hashable] | None = None,
    targets: Iterable[Hashable] | None = None,
    on_negative_cycle: Literal["raise", "mark"] = "raise",
    chunk_size: int | None = None,
    dtype: DTypeLike = np.float64,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
) -> _da.Array:
    """The matrix of `potentia.all_pairs` as a lazy Dask array, in chunks of whole rows.

    This call takes one solve, and raises any `NegativeCycleError`. The graph travels to each worker
    once, which builds an index if the rows repay it; node labels stay here.

    Parameters
    ----------
    graph, sources, targets, on_negative_cycle, dtype, tol
        As in `potentia.all_pairs`.
    chunk_size : int, optional
        Rows in a chunk. By default a 64th of them or 16, and no more than 64 MiB.
    timeout : float, optional
        Seconds allowed for that solve.

    Examples
    --------
    >>> from potentia import generators
    >>> distances = all_pairs(generators.terrain(10), chunk_size=25)
    >>> distances.shape, distances.numblocks
    ((100, 100), (4, 1))
    >>> distances.max(axis=1).compute().shape
    (100,)
    """
    with time_limit(timeout):
        request = request_for(as_graph(graph), sources, targets, dtype, tol, on_negative_cycle)
        num_rows, num_columns = request.shape
        size = _rows_per_chunk(chunk_size, num_rows, num_columns * request.dtype.itemsize)
        if not request.mark:
            finder_for(request)
    # As bytes, so that the scheduler can keep it for a lost worker without building the graph.
    plain = request._replace(graph=without_labels(request.graph))
    packed = np.frombuffer(pickle.dumps(plain, protocol=5), np.uint8)
    # Only operations on arrays, which Dask has with and without query planning.
    arrays: Any = _da
    tables = arrays.from_array(packed, chunks=-1).map_blocks(
        _unpack, chunks=(1,), meta=np.empty(0, object)
    )
    distances: _da.Array = arrays.blockwise(
        *(_block, "ij", arrays.from_array(request.sources, chunks=size), "i", tables, "k"),
        new_axes={"j": num_columns},
        dtype=request.dtype,
        meta=np.empty((0, 0), request.dtype),
    )
    return distances
