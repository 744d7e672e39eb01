"""Adjacency matrices, sparse and dense: the entry at row u, column v is the edge from u to v."""

from __future__ import annotations

import math
import numbers
import warnings
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import may_have_rounded
from potentia._edges import EdgeList, comes_from, wrong_type


def _side(shape: tuple[int, ...]) -> int:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"an adjacency matrix must be square, not of shape {shape}")
    return shape[0]


def sparse_edges(matrix: Any, directed: bool) -> EdgeList:
    if not hasattr(matrix, "tocoo"):
        raise wrong_type("a SciPy sparse array or matrix", matrix)
    nodes = range(_side(matrix.shape))
    entries = matrix.tocoo(copy=False)
    return EdgeList(entries.row, entries.col, entries.data, nodes, directed)


def _entries(matrix: Any) -> NDArray[Any]:
    try:
        entries = np.asarray(matrix)
    except ValueError as error:
        raise ValueError("an adjacency matrix must have rows of one length") from error
    if not hasattr(matrix, "dtype") and may_have_rounded(entries):
        return np.array(matrix, object)
    return entries


def _differs(entries: NDArray[Any], value: float | None) -> NDArray[np.bool_]:
    differs: NDArray[np.bool_]
    if entries.dtype.kind == "O":
        # Compared one by one, since a missing value such as pandas.NA has no truth value.
        def is_other(entry: Any) -> bool:
            is_comparable = isinstance(entry, numbers.Number | None)
            return not is_comparable or bool(entry != value if value == value else entry == entry)

        with np.errstate(invalid="ignore"):
            differs = np.vectorize(is_other, [bool])(entries)
    elif value is None:
        differs = np.ones(entries.shape, bool)
    else:
        with np.errstate(over="ignore"):  # a value too large for the type is as good as inf
            differs = entries != value if value == value else entries == entries
    return differs


def _frame_labels(frame: Any) -> tuple[list[Hashable], list[int]] | None:
    """A pandas frame's nodes and each column's position, unless its entries go by position."""
    from potentia._edges.tables.matrix import matrix_nodes

    rows, columns = frame.index.tolist(), frame.columns.tolist()
    are_numbered = [labels == list(range(len(labels))) for labels in (rows, columns)]
    is_pivot = None not in (frame.index.name, frame.columns.name)
    if not is_pivot and (
        all(are_numbered) or (any(are_numbered) and set(rows).isdisjoint(columns))
    ):
        return None
    nodes, heads = matrix_nodes(rows, columns)
    if not is_pivot and len(nodes) == 2 * len(rows) == 2 * len(columns):
        warnings.warn(
            "the rows and the columns of this frame have no label in common, so they were paired "
            "by position, as its to_numpy() is without this warning; "
            "Graph.from_dataframe(frame.stack()) makes a node of each label",
            stacklevel=4,
        )
        return None
    return nodes, heads


def dense_edges(matrix: Any, no_edge: float | None, directed: bool) -> EdgeList:
    if hasattr(matrix, "tocoo") or comes_from("networkx", matrix):
        raise wrong_type("a dense matrix", matrix)
    if not (no_edge is None or isinstance(no_edge, numbers.Real | np.bool_)):
        raise TypeError(f"no_edge must be a number or None, not {no_edge!r}")
    labels = _frame_labels(matrix) if comes_from("pandas", matrix, "DataFrame") else None
    if labels is None:
        entries = _entries(matrix)
        nodes: Sequence[Hashable] = range(_side(entries.shape))
        positions = np.arange(len(nodes), dtype=np.int32)
    else:
        order = np.argsort(labels[1])
        entries = _entries(matrix.iloc[:, order])
        nodes, positions = labels[0], np.array(labels[1], np.int32)[order]
    is_edge = _differs(entries, no_edge)
    if no_edge != math.inf:
        is_edge &= _differs(entries, math.inf)
    if np.ma.isMaskedArray(matrix):
        is_edge &= ~np.ma.getmaskarray(matrix)
    tails = np.repeat(np.arange(len(entries), dtype=np.int32), np.count_nonzero(is_edge, axis=1))
    heads = np.broadcast_to(positions, entries.shape)[is_edge]
    return EdgeList(tails, heads, entries[is_edge], nodes, directed)
