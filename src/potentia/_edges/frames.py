"""Tables with a row for each edge. Columns are found, and nodes ordered, as `read` does it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import is_missing
from potentia._edges import EdgeList
from potentia._edges.frame_columns import Column, columns_of
from potentia._files.options import ReadOptions
from potentia._files.tables.columns import Columns, choose_columns

# The nodes, and the position of each tail followed by that of each head.
Numbering = tuple[Sequence[Hashable], NDArray[Any]]


def _choose(
    names: list[Hashable], columns: list[Column], wanted: dict[str, Any], unweighted: bool
) -> Columns:
    for role, name in wanted.items():
        if not isinstance(name, str | None) and name in names:
            wanted[role] = names.index(name)
    has_header = not all(isinstance(name, int) for name in names)
    return choose_columns(
        [str(name) for name in names] if has_header else None,
        len(names),
        ReadOptions(unweighted=unweighted, **wanted),
        lambda column: columns[column].numbers() is not None,
    )


def _number_integers(ends: NDArray[Any]) -> Numbering:
    if not len(ends):
        return range(0), ends
    lowest, highest = int(ends.min()), int(ends.max())
    if highest - lowest >= 4 * len(ends):
        labels, positions = np.unique(ends, return_inverse=True)
        return labels.tolist(), positions
    # Dense enough for a look-up table, which saves the sort.
    offsets = ends - lowest
    is_used = np.zeros(highest - lowest + 1, bool)
    is_used[offsets] = True
    if is_used.all():
        return range(lowest, highest + 1), offsets
    labels = np.flatnonzero(is_used).astype(ends.dtype) + lowest
    return labels.tolist(), (is_used.cumsum(dtype=np.int32) - 1)[offsets]


def _number_labels(tails: Column, heads: Column) -> Numbering:
    codes: dict[Hashable, int] = {}
    ends = np.empty((len(tails), 2), np.intp)
    for side, (end, column) in enumerate((("tail", tails), ("head", heads))):
        try:
            rows, labels = column.codes()
        except TypeError as error:
            raise TypeError(f"the {end} column must hold hashable labels: {error}") from None
        if not set(map(type, labels)) <= {str, int}:
            missing = np.fromiter(map(is_missing, labels), bool, len(labels))[rows]
            if missing.any():
                raise ValueError(f"the {end} of edge {missing.argmax()} is missing")
        shared = [codes.setdefault(label, len(codes)) for label in labels]
        ends[:, side] = np.array(shared, np.intp)[rows]

    labels = list(codes)
    if set(map(type, labels)) <= {int}:
        order = sorted(range(len(labels)), key=labels.__getitem__)
    else:
        first_seen = np.full(len(labels), ends.size)
        np.minimum.at(first_seen, ends.ravel(), np.arange(ends.size))
        order = first_seen.argsort().tolist()
    positions = np.empty(len(labels), np.int32)
    positions[order] = np.arange(len(labels))
    return [labels[code] for code in order], positions[ends.T].ravel()


def _number_nodes(tails: Column, heads: Column) -> Numbering:
    ends = [array for array in (tails.numbers(), heads.numbers()) if array is not None]
    if len(ends) == 2 and all(
        array.dtype.kind != "f" and array.max(initial=0) < 2**63 for array in ends
    ):
        return _number_integers(np.concatenate(ends, dtype=np.int64, casting="unsafe"))
    return _number_labels(tails, heads)


def table_edges(table: Any, wanted: dict[str, Any], unweighted: bool, directed: bool) -> EdgeList:
    names, columns = columns_of(table)
    chosen = [columns[i] for i in _choose(names, columns, wanted, unweighted) if i is not None]
    count = len(chosen[0])
    if any(len(column) != count for column in chosen):
        lengths = ", ".join(str(len(column)) for column in chosen)
        raise ValueError(f"the columns must have the same length, not {lengths}")
    nodes, ends = _number_nodes(chosen[0], chosen[1])
    weights: Any = np.ones(count, np.int64) if unweighted else chosen[2].numbers()
    if weights is None:
        weights = chosen[2].objects()
    return EdgeList(ends[:count], ends[count:], weights, nodes, directed)
