"""New weights for some of a graph's edges."""

from __future__ import annotations

import math
import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import as_mask, selected_by
from potentia._base.units import SAFE_TOTAL, WHOLE_FLOATS, Units
from potentia._graph.by_node import split_finite
from potentia._graph.scale import AnyGraph, as_whole, longest_sum
from potentia._graph.stored import StoredGraph, bad_weight
from potentia._graph.weights import Numbers, as_integers


def _edge_ids(graph: StoredGraph, edges: Any) -> NDArray[np.int64]:
    if (mask := as_mask(edges)) is not None:
        return selected_by(mask, graph.num_edges, "edges").astype(np.int64, copy=False)
    listed = [edges] if isinstance(edges, numbers.Integral) else edges
    ids = as_integers(listed, "edges", lambda index: f"edges[{index}]", "id")
    if len(ids):
        graph._checked_id(int(ids.min()))
        graph._checked_id(int(ids.max()))
    return ids.astype(np.int64, copy=False)


def _in_place(
    graph: AnyGraph, ids: NDArray[np.int64], new: Numbers, is_off: NDArray[np.bool_]
) -> AnyGraph | None:
    """None if something might be rounded, or overflow, on the way."""
    values, any_off = new.values, bool(is_off.any())
    if graph._units.denominator > 1 or new.units.denominator > 1:
        if (whole := as_whole(graph, new)) is None:
            return None
        graph, values = whole
    if any_off:
        if values.dtype.kind == "i" and np.abs(values, dtype=np.float64).max() >= WHOLE_FLOATS:
            return None
        values = np.where(is_off, math.inf, values)
    _, denominator, tolerance = graph._units
    try:
        core = graph._core.with_some_weights(ids, values)
    except OverflowError:
        return None
    changed = graph._with_core(core, Units(False, denominator, max(tolerance, new.units.tolerance)))
    return changed if denominator == 1 or longest_sum(changed) < SAFE_TOTAL else None


def _afresh(graph: AnyGraph, ids: NDArray[np.int64], weights: Any) -> AnyGraph:
    """Types the old and the new weights together, as a constructor would."""
    from fractions import Fraction

    _, denominator, tolerance = graph._units
    merged = graph._core.edges()[2].tolist()
    if denominator > 1:
        merged = [w if w == math.inf else Fraction(int(w), denominator) for w in merged]
    for edge, weight in zip(ids.tolist(), weights, strict=True):
        merged[edge] = weight
    changed = graph._with_all_weights(merged)
    units = changed._units
    return changed._with_core(
        changed._core, units._replace(tolerance=max(tolerance, units.tolerance))
    )


def with_some_weights(graph: AnyGraph, weights: Any, edges: Any) -> AnyGraph:
    ids = _edge_ids(graph, edges)
    if isinstance(weights, numbers.Number):
        weights = np.full(len(ids), weights)

    def describe(index: int) -> str:
        name = graph._describe_edge(ids[index])[0] if index < len(ids) else "no edge"
        return f"the weight of {name}"

    new, others = split_finite(weights, "weights", describe)
    if len(others) != len(ids):
        raise ValueError(
            f"there must be one weight for each of the {len(ids)} edges chosen, not {len(others)}"
        )
    if not (is_valid := others >= 0).all():
        index = int(is_valid.argmin())
        raise bad_weight(graph._describe_edge(ids[index])[0], others[index])
    if not len(ids):
        return graph
    return _in_place(graph, ids, new, others > 0) or _afresh(graph, ids, weights)
