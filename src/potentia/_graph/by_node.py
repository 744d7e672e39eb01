"""A number for each node, in any of the forms that an earlier answer has."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.errors import UnknownNodeError
from potentia._graph.stored import StoredGraph
from potentia._graph.weights import Numbers, split_finite


def is_series(given: Any) -> bool:
    return hasattr(given, "iloc") and given.ndim == 1


def labelled(given: Any) -> tuple[list[Hashable], list[Any]] | None:
    """The labels and the values of a mapping, a pandas Series or a result."""
    if is_series(given):
        return given.index.tolist(), given.tolist()
    if hasattr(given, "path_edges") and hasattr(given, "to_dict"):
        given = given.to_dict()
    return (list(given), list(given.values())) if isinstance(given, Mapping) else None


def by_node(
    graph: StoredGraph, given: Any, name: str, *, warn: bool = True
) -> tuple[Numbers, NDArray[np.float64]]:
    """By position, as `split_finite` parts them. A node that is masked or left out has +inf."""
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
            spread, rest = np.zeros(size, some.dtype), np.full(size, math.inf)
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
        others[masked] = math.inf
    return finite, others
