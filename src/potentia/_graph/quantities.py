"""Brings numbers that are added to and compared with each other, but not weights, to one scale."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.errors import warn_of_rounding
from potentia._base.steps import slices
from potentia._base.units import SAFE_TOTAL, Units, is_rounded
from potentia._graph.by_node import by_node
from potentia._graph.stored import StoredGraph
from potentia._graph.weights import Numbers, as_weights

# Stands for +inf among integers, and its negative for -inf.
UNLIMITED = 2**63 - 1


def one_number(value: Any, name: str) -> Numbers:
    """An array of that one number, which is not NaN."""
    if np.ndim(value) != 0:
        raise TypeError(f"{name} must be a number, not {value!r:.60}")
    found = as_weights([value], name, lambda _: name)
    if found.values[0] != found.values[0]:
        raise ValueError(f"{name} must be a number, not NaN")
    return found


def node_values(graph: StoredGraph, given: Any, name: str, missing: float) -> Numbers:
    """By position, from a mapping or an array. Each is finite, or equal to `missing`."""
    if np.isscalar(given):
        raise TypeError(
            f"{name} must be a mapping or hold a number for each node, not {given!r:.60}"
        )
    (values, units), others = by_node(graph, given, name, missing=missing)
    if not others.any():
        return Numbers(values, units)
    if (is_wrong := (others != 0) & (others != missing)).any():
        position = int(is_wrong.argmax())
        raise ValueError(f"{name} is {others[position]} for the node {graph.nodes[position]!r}")
    if values.dtype.kind == "i" and units.denominator == 1:
        return Numbers(
            np.where(others == 0, values, UNLIMITED if missing > 0 else -UNLIMITED), units
        )
    return Numbers(np.where(others == 0, values, others), units)


def _is_infinite(values: NDArray[Any]) -> Any:
    return np.isinf(values) if values.dtype.kind == "f" else abs(values) == UNLIMITED


def _as_integers(values: NDArray[Any], factor: int) -> NDArray[np.int64] | None:
    if values.dtype.kind == "i" and factor == 1:
        return values.copy()
    if factor >= SAFE_TOTAL:
        return None
    integers = np.empty(len(values), np.int64)
    for part in slices(len(values), 1 << 16):
        some = values[part]
        is_infinite = _is_infinite(some)
        finite = np.where(is_infinite, 0, some)
        largest = max(int(finite.max()), -int(finite.min()))
        if largest * factor >= SAFE_TOTAL or (finite != np.floor(finite)).any():
            return None
        integers[part] = finite.astype(np.int64) * factor
        integers[part][is_infinite] = np.where(some[is_infinite] > 0, UNLIMITED, -UNLIMITED)
    return integers


def _as_floats(numbers: Numbers, name: str) -> NDArray[np.float64]:
    values = numbers.values
    floats = numbers.units.numbers(values).astype(np.float64)
    if values.dtype.kind == "i":
        floats[_is_infinite(values)] *= math.inf
        if is_rounded(values, np.where(_is_infinite(values), math.inf, values)):
            warn_of_rounding(f"integers beyond 2**53 among {name} were rounded to floats")
    return floats


def on_common_scale(
    parts: Sequence[Numbers | None], name: str
) -> tuple[list[NDArray[Any] | None], Units]:
    """New arrays: all int64, if every finite number is whole or a fraction, or else all float64."""
    given = [part for part in parts if part is not None]
    common = math.lcm(*(part.units.denominator for part in given))
    arrays: list[Any] = [
        _as_integers(part.values, common // part.units.denominator) for part in given
    ]
    units = Units(common == 1, common)
    if any(array is None for array in arrays):
        if common > 1 and all(part.values.dtype.kind == "i" for part in given):
            warn_of_rounding(
                f"{name} were rounded to floats: over a common denominator they do not fit 64 bits"
            )
        arrays = [_as_floats(part, name) for part in given]
        units = Units(False, 1, max(part.units.tolerance for part in given))
    return [None if part is None else arrays.pop(0) for part in parts], units
