"""All pairs beyond one machine's memory or cores, as a lazy Dask array."""

from __future__ import annotations

import pickle
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from potentia._base.checks import DEFAULT_TOL, checked_int
from potentia._core import time_limit
from potentia._graph import as_graph
from potentia._questions.all_pairs.cells import distance_dtype, warn_of_rounded
from potentia._questions.all_pairs.integers import graph_for
from potentia._questions.all_pairs.rows import fill_rows, row_slices, rows_per_block
from potentia._questions.path_finder import PathFinder
from potentia._questions.sources import row_positions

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
    return np.array([pickle.loads(packed.data)], object)


def _block(
    sources: NDArray[np.int32], finders: list[NDArray[np.object_]], cell_type: np.dtype[Any]
) -> NDArray[Any]:
    finder: PathFinder = finders[0][0]
    graph = finder.graph
    block = np.empty((len(sources), graph.num_nodes), cell_type)
    parts = row_slices(len(sources), rows_per_block(graph.num_nodes, graph.num_edges))
    if sum(fill_rows(finder, sources[rows], block[rows]) for rows in parts):
        warn_of_rounded(cell_type)
    return block


def _rows_per_chunk(chunk_size: int | None, num_rows: int, row_bytes: int) -> int:
    if chunk_size is None:
        return max(1, min(_CHUNK_BYTES // max(row_bytes, 1), -(-num_rows // _LEAST_CHUNKS)))
    return checked_int("chunk_size", chunk_size, 1, allow_bool=True)


def all_pairs(
    graph: Any,
    *,
    sources: Iterable[Hashable] | None = None,
    chunk_size: int | None = None,
    dtype: DTypeLike = np.float64,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
) -> _da.Array:
    """The matrix of `potentia.all_pairs` as a lazy Dask array, in chunks of whole rows.

    This call finds the potentials, and so raises any `NegativeCycleError`. They travel with the
    graph to each worker once; node labels stay here.

    It costs one solve, O(VE) at worst, plus O(V + E log V) for each row computed.

    Parameters
    ----------
    graph, sources, dtype, tol
        As in `potentia.all_pairs`.
    chunk_size : int, optional
        Rows in a chunk. By default a 64th of them, and no more than 64 MiB.
    timeout : float, optional
        Seconds allowed for finding the potentials.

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
        graph = as_graph(graph)
        positions = row_positions(graph, sources)
        dtype = distance_dtype(dtype)
        graph = graph_for(graph, dtype, positions, tol)
        size = _rows_per_chunk(chunk_size, len(positions), graph.num_nodes * dtype.itemsize)
        finder = PathFinder._for_sources(graph, positions, tol)
    # As bytes, so that the scheduler can keep it for a lost worker without building the graph.
    packed = np.frombuffer(pickle.dumps(finder._without_labels(), protocol=5), np.uint8)
    # Only operations on arrays, which Dask has with and without query planning.
    arrays: Any = _da
    finders = arrays.from_array(packed, chunks=-1).map_blocks(
        _unpack, chunks=(1,), meta=np.empty(0, object)
    )
    distances: _da.Array = arrays.blockwise(
        *(_block, "ij", arrays.from_array(positions, chunks=size), "i", finders, "k"),
        cell_type=dtype,
        new_axes={"j": graph.num_nodes},
        dtype=dtype,
        meta=np.empty((0, 0), dtype),
    )
    return distances
