"""A number for each node, in any of the forms that an earlier answer has."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import as_vector, is_series, native
from potentia._base.errors import UnknownNodeError
from potentia._base.units import Units
from potentia._graph.objects import plain_reals
from potentia._graph.stored import StoredGraph
from potentia._graph.weights import Describe, Numbers, as_weights


def split_finite(
    values: Any, name: str, describe: Describe, *, warn: bool = True
) -> tuple[Numbers, NDArray[np.float64]]:
    """The finite values, as exact as if they stood alone, and the others, each padded by zeros."""
    array = as_vector(values, name, describe)
    others, kind = np.zeros(len(array)), array.dtype.kind
    if kind == "i":
        return Numbers(native(array, np.int64), Units(True)), others
    if kind == "O" or (kind == "f" and not hasattr(values, "__array__")):
        values = array.tolist() if hasattr(values, "__array__") else list(values)
        for index, real in enumerate(plain_reals(values, describe)):
            if isinstance(real, float) and not math.isfinite(real):
                others[index], values[index] = real, 0
    numbers = as_weights(values, name, describe, terms=1, warn=warn)
    if numbers.values.dtype.kind == "f" and not (is_finite := np.isfinite(numbers.values)).all():
        others = np.where(is_finite, 0, numbers.values)
        numbers = Numbers(np.where(is_finite, numbers.values, 0), numbers.units)
    return numbers, others


def labelled(given: Any) -> tuple[list[Hashable], list[Any]] | None:
    """The labels and the values of a mapping, a pandas Series or a result."""
    if is_series(given):
        return given.index.tolist(), given.tolist()
    if hasattr(given, "path_edges") and hasattr(given, "to_dict"):
        given = given.to_dict()
    return (list(given), list(given.values())) if isinstance(given, Mapping) else None


def by_node(
    graph: StoredGraph, given: Any, name: str, *, warn: bool = True, missing: float = math.inf
) -> tuple[Numbers, NDArray[np.float64]]:
    """By position, as `split_finite` parts them. A node that is masked or left out is `missing`."""
    size, pairs = graph.num_nodes, labelled(given)
    if pairs is not None:
        labels, values = pairs
        try:
            positions = np.fromiter(map(graph.index, labels), np.int32, len(labels))
        except UnknownNodeError:
            if not (is_series(given) and len(labels) == size):
                raise
            given = values  # a column whose index names no nodes goes by position
        else:
            (some, units), others = split_finite(
                values, name, lambda i: f"{name}[{labels[i]!r}]", warn=warn
            )
            spread, rest = np.zeros(size, some.dtype), np.full(size, float(missing))
            spread[positions], rest[positions] = some, others
            return Numbers(spread, units), rest

    masked = np.ma.getmaskarray(given) if hasattr(given, "filled") else None
    finite, others = split_finite(
        given if masked is None else given.filled(0), name, lambda i: f"{name}[{i}]", warn=warn
    )
    if len(others) != size:
        raise ValueError(
            f"{name} must have one value for each of the {size} nodes, not {len(others)}"
        )
    if masked is not None:
        others[masked] = missing
    return finite, others
