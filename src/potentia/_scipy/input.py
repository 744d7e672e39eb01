"""The arguments of `potentia.csgraph`, read as SciPy reads them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import issparse

from potentia import _core
from potentia._base.checks import DEFAULT_TOL
from potentia._core.csr import lowest_of
from potentia._graph import Graph, build, core_of
from potentia._graph.weights import NARROW_TOLERANCES

# Where each row starts, the columns and the values.
Rows = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]

# SciPy takes a dense entry of at most this magnitude for zero.
_NEARLY_ZERO = 1e-8
# A plain loop over this many numbers takes less time than NumPy needs to start.
_SHORT = 1024


def _rows_where(entries: NDArray[Any], is_edge: NDArray[np.bool_]) -> Rows:
    first = np.zeros(len(entries) + 1, np.intp)
    np.add.reduce(is_edge, axis=1, dtype=np.intp).cumsum(out=first[1:])
    columns = np.empty(entries.shape, np.int32)
    columns[...] = np.arange(len(entries), dtype=np.int32)
    return first, columns[is_edge], entries[is_edge]


def _square(matrix: Any) -> NDArray[np.float64]:
    entries = np.asarray(matrix, np.float64)
    if entries.ndim != 2:
        raise ValueError("graph should have two dimensions")
    if entries.shape[0] != entries.shape[1]:
        raise ValueError("graph should be a square array")
    return entries


def _read_rows(matrix: Any, as_table: bool) -> Rows:
    if hasattr(matrix, "to_scipy_sparse"):  # of the package "sparse"
        matrix = matrix.to_scipy_sparse(accept_fv=[0, math.inf, math.nan])
    if issparse(matrix):
        shape = matrix.shape
        if len(shape) != 2 or shape[0] != shape[1]:
            raise ValueError("compressed-sparse graph must be shape (N, N)")
        matrix = matrix.tocsr()  # which sums the duplicates of COO
        if matrix.data.dtype != np.float64 and not as_table:
            matrix = matrix.astype(np.float64)  # and this those of CSR
        count, plain = matrix.indptr.item(-1), np.ascontiguousarray
        return matrix.indptr, plain(matrix.indices[:count]), plain(matrix.data[:count], np.float64)
    entries = _square(matrix)
    if isinstance(matrix, np.ma.MaskedArray):
        return _rows_where(entries, ~np.ma.getmaskarray(matrix))
    sizes = np.abs(entries)
    return _rows_where(entries, (sizes > _NEARLY_ZERO) & (sizes < math.inf))


def _positions(indices: ArrayLike | None, num_nodes: int) -> NDArray[np.int32]:
    """Positions, in the shape that they were given. Negative ones count from the end."""
    if indices is None:
        return np.arange(num_nodes, dtype=np.int32)
    if isinstance(indices, int | np.integer) and 0 <= indices < num_nodes:
        return np.array(indices, np.int32)
    positions = np.array(indices, np.int64)
    if np.count_nonzero(positions.view(np.uint64) >= num_nodes):
        if ((positions < -num_nodes) | (positions >= num_nodes)).any():
            raise ValueError(f"indices out of range 0...N, where N is {num_nodes}")
        positions %= num_nodes
    return positions.astype(np.int32)


class Problem:
    """The arguments that the functions share."""

    def __init__(
        self,
        matrix: Any,
        directed: bool,
        indices: ArrayLike | None,
        unweighted: bool,
        *,
        as_table: bool = False,
    ) -> None:
        """`as_table` reads as `floyd_warshall` does, which first writes out a dense matrix."""
        self.first, self.heads, self.weights = _read_rows(matrix, as_table)
        # Weights that came as float32 have its round-off, though SciPy makes them float64.
        number_type = getattr(getattr(matrix, "dtype", None), "type", float)
        self.tol = NARROW_TOLERANCES.get(number_type, DEFAULT_TOL)
        self.directed = bool(directed)
        self.num_nodes = len(self.first) - 1
        self.is_from_all = indices is None
        self.sources = _positions(indices, self.num_nodes)
        if as_table and isinstance(matrix, np.ma.MaskedArray):
            self.weights = np.where(self.weights == 0, math.inf, self.weights)
        if unweighted and as_table:
            self.weights = np.where(self.weights < math.inf, 1.0, math.inf)
        elif unweighted:
            self.weights = np.ones(len(self.heads))
        is_short = len(self.weights) <= _SHORT
        lowest = lowest_of(self.weights) if is_short else self.weights.min()
        if math.isnan(lowest):
            self.weights = np.where(np.isnan(self.weights), math.inf, self.weights)
            lowest = self.weights.min(initial=0)
        self.has_negative = bool(lowest < 0)
        self._core: _core.CoreGraph | None = None
        self._tails: NDArray[Any] | None = None
        if as_table and self.has_negative and np.count_nonzero(loops := self.tails() == self.heads):
            self.weights = np.where(loops, 0, self.weights)

    def tails(self) -> NDArray[Any]:
        if self._tails is None:
            sizes = self.first[1:] - self.first[:-1]
            self._tails = np.arange(self.num_nodes, dtype=self.heads.dtype).repeat(sizes)
        return self._tails

    def core(self) -> _core.CoreGraph:
        """The core of `graph`, which has more checks to make, and the words for their errors."""
        if self._core is None:
            tails, heads, weights = self.tails(), self.heads, self.weights
            is_sound = len(tails) == len(heads) == len(weights) and heads.itemsize >= 4
            try:
                edges = self.num_nodes, tails, heads, weights, self.directed
                self._core = _core.build_graph(*edges) if is_sound else core_of(self.graph())
            except _core.EdgeError:
                self._core = core_of(self.graph())
        return self._core

    def graph(self) -> Graph:
        nodes = range(self.num_nodes)
        return build(self.tails(), self.heads, self.weights, nodes=nodes, directed=self.directed)

    def drop_parallel_edges(self) -> None:
        """Keeps the lightest. An undirected matrix has them too, on both sides of its diagonal."""
        tails, heads, n = self.tails(), self.heads, self.num_nodes
        if not self.directed:
            tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
        pairs = np.multiply(tails, n, dtype=np.int64) + heads
        if np.count_nonzero(pairs[1:] <= pairs[:-1]):
            order = pairs.argsort(kind="stable")
            starts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
            self._tails, self.heads = tails[order[starts]], heads[order[starts]]
            self.weights = np.minimum.reduceat(self.weights[order], starts)
            self.first = self._tails.searchsorted(np.arange(n + 1))
            self._core = None
