"""A graph's further columns, and the arguments that give a value for each edge."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from potentia._base.hints import suggestion
from potentia._graph.stored import StoredGraph
from potentia._graph.weights import Numbers, as_weights


def _column(graph: StoredGraph, name: str, wanted: str, missing: float | None) -> Any:
    if wanted in graph._data:
        column = graph._data[wanted]
        if missing is not None and column.dtype.kind == "f":
            return np.where(np.isnan(column), column.dtype.type(missing), column)
        return column
    if graph._attributes is None:
        kept = f"it has {', '.join(map(repr, graph._data))}" if graph._data else "it has none"
        raise ValueError(
            f"{name}={wanted!r:.60} names no column of the graph's edge_data ({kept}); "
            f"keep= keeps one when the graph is built{suggestion(wanted, graph._data)}"
        )
    values = [attributes.get(wanted, missing) for attributes in graph._attributes]
    if missing is None and any(value is None for value in values):
        edge = next(edge for edge, value in enumerate(values) if value is None)
        raise ValueError(f"{graph._describe_edge(edge)[0]} has no attribute {wanted!r} for {name}")
    return values


def edge_values(
    graph: StoredGraph,
    values: Any,
    name: str,
    *,
    noun: str = "value",
    missing: float | None = None,
    terms: int | None = None,
) -> Numbers:
    """Return a number for each edge, none of them NaN. The array may be the caller's own.

    `values` is an array by edge id, one number for all, or the name of a kept column or of a
    NetworkX attribute. `missing` fills the gaps in what is named, which are otherwise an error.
    Errors call the argument `name` and an item `noun`; `terms` is as in `as_weights`.
    """
    count = graph.num_edges

    def describe(edge: int) -> str:
        return f"the {noun} of {graph._describe_edge(edge)[0] if edge < count else f'edge {edge}'}"

    if isinstance(values, str):
        values = _column(graph, name, values, missing)
    elif isinstance(values, numbers.Number) or getattr(values, "shape", None) == ():
        one, units = as_weights(np.reshape(values, 1), name, lambda _: name, terms=terms or count)
        if one[0] != one[0]:
            raise ValueError(f"{name} is NaN (a missing value)")
        return Numbers(one.repeat(count), units)
    elif isinstance(values, StoredGraph | Mapping):
        hint = "; its to_arrays()[2] is that" * isinstance(values, StoredGraph)
        raise TypeError(f"{name} must hold a number for each edge, not be {values!r:.60}{hint}")
    found = as_weights(values, name, describe, terms=terms)
    if len(found.values) != count:
        raise ValueError(
            f"there must be one {noun} for each of the {count} edges, "
            f"not {len(found.values)}, in {name}"
        )
    if found.values.dtype.kind == "f" and (is_gap := np.isnan(found.values)).any():
        raise ValueError(f"{describe(int(is_gap.argmax()))} is nan (a missing value), in {name}")
    return found


def exported(graph: StoredGraph) -> dict[str, Any]:
    """Return the columns under names that those of the ends and the weights do not have."""
    columns = {}
    for name, column in graph._data.items():
        title = name
        while title in ("tail", "head", "weight") or (title != name and title in graph._data):
            title += "_"
        columns[title] = column
    return columns
