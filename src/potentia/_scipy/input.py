"""The arguments of `potentia.csgraph`, read as SciPy reads them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csgraph, issparse

from potentia._graph import Graph, build


def _as_csr(matrix: Any) -> Any:
    """SciPy's own converters decide which entries are edges and which duplicates are summed."""
    if hasattr(matrix, "to_scipy_sparse"):  # an array of the package "sparse"
        matrix = matrix.to_scipy_sparse(accept_fv=[0, math.inf, math.nan])
    if issparse(matrix):
        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
            raise ValueError("compressed-sparse graph must be shape (N, N)")
        return matrix.tocsr().astype(np.float64, copy=False)
    if np.ma.isMaskedArray(matrix):
        return csgraph.csgraph_from_masked(np.ma.array(matrix, mask=np.ma.getmaskarray(matrix)))
    return csgraph.csgraph_from_dense(matrix)


def _positions(indices: ArrayLike | None, num_nodes: int) -> NDArray[np.int32]:
    """Positions, in the shape that they were given. Negative ones count from the end."""
    if indices is None:
        return np.arange(num_nodes, dtype=np.int32)
    positions = np.array(indices, np.int64)
    if ((positions < -num_nodes) | (positions >= num_nodes)).any():
        raise ValueError(f"indices out of range 0...N, where N is {num_nodes}")
    return np.where(positions < 0, positions + num_nodes, positions).astype(np.int32)


class Problem:
    """The arguments that the four functions share."""

    def __init__(
        self, matrix: Any, directed: bool, indices: ArrayLike | None, unweighted: bool
    ) -> None:
        self.matrix, self.directed = _as_csr(matrix), directed
        self.num_nodes: int = self.matrix.shape[0]
        self.sources = _positions(indices, self.num_nodes)
        count = self.matrix.nnz
        weights = np.ones(count, np.int64) if unweighted else self.matrix.data[:count]
        lowest = weights.min(initial=0)
        if math.isnan(lowest):
            weights = np.where(np.isnan(weights), math.inf, weights)
            lowest = weights.min(initial=0)
        self._weights, self.has_negative = weights, bool(lowest < 0)

    def graph(self) -> Graph:
        # Not tocoo, whose checks take longer than solving a small graph.
        starts, heads = self.matrix.indptr, self.matrix.indices[: len(self._weights)]
        tails = np.arange(self.num_nodes, dtype=heads.dtype).repeat(starts[1:] - starts[:-1])
        nodes = range(self.num_nodes)
        return build(tails, heads, self._weights, nodes=nodes, directed=self.directed)
