"""Turns the numbers that callers pass into an array for the core, and loses nothing in silence."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import as_vector, may_have_rounded, native, stepwise
from potentia._base.checks import DEFAULT_TOL
from potentia._base.units import Units, is_exact

Describe = Callable[[int], str]

# A few units in the last place, which allows for some arithmetic in that type too.
NARROW_TOLERANCES: dict[type, float] = {np.float32: 2.0**-21, np.float16: 2.0**-9}

_INTEGERS = Units(True)


class Numbers(NamedTuple):
    """An int64 or float64 vector. Floats over a denominator are whole, or not finite."""

    values: NDArray[Any]
    units: Units


def _edge_weight(edge: int) -> str:
    return f"the weight of edge {edge}"


def _scalar_tolerance(values: Iterable[Any]) -> float:
    """That of the coarsest NumPy scalar among `values` that can have been rounded."""
    kinds = NARROW_TOLERANCES.keys() & map(type, stepwise(values))
    if kinds:
        narrow = (value for value in values if type(value) in kinds)
        kinds = {type(value) for value in narrow if not is_exact(float(value))}
    return max(map(NARROW_TOLERANCES.__getitem__, kinds), default=DEFAULT_TOL)


def _from_objects(values: list[Any], describe: Describe, terms: int, warn: bool) -> Numbers:
    from potentia._graph.objects import from_objects

    array, denominator = from_objects(values, describe, terms, warn)
    is_integer = array.dtype.kind == "i" and denominator == 1
    return Numbers(array, Units(is_integer, denominator, _scalar_tolerance(values)))


def as_weights(
    values: Any,
    name: str = "weights",
    describe: Describe = _edge_weight,
    *,
    terms: int | None = None,
    warn: bool = True,
) -> Numbers:
    """`describe` names an item in errors. No sum will have more than `terms` of the items."""
    array = as_vector(values, name, describe)
    kind, is_typed = array.dtype.kind, hasattr(values, "__array__")
    terms = len(array) if terms is None else terms
    if not is_typed and may_have_rounded(array):
        return _from_objects(list(values), describe, terms, warn)
    if kind == "f":
        if array.size == 0 and not is_typed:
            return Numbers(np.empty(0, np.int64), _INTEGERS)
        with np.errstate(over="ignore"):
            floats = native(array, np.float64)
        if array.itemsize > 8 and (lost := np.isinf(floats) & np.isfinite(array)).any():
            raise OverflowError(f"{describe(int(lost.argmax()))} does not fit a 64-bit float")
        tolerance = NARROW_TOLERANCES.get(array.dtype.type, DEFAULT_TOL)
        if not is_typed:
            tolerance = max(tolerance, _scalar_tolerance(values))
        return Numbers(floats, Units(False, 1, tolerance))
    if kind in "bi" or (kind == "u" and int(array.max(initial=0)) < 2**63):
        return Numbers(native(array, np.int64), _INTEGERS)
    if kind in "mM":
        raise TypeError(f"{name} must be numbers, not {array.dtype}; divide by a unit of time")
    return _from_objects(array.tolist(), describe, terms, warn)


def as_numbers(
    values: Any, name: str = "weights", describe: Describe = _edge_weight
) -> NDArray[Any]:
    """An int64 or float64 vector, in the user's own units."""
    scaled, units = as_weights(values, name, describe)
    return scaled if units.denominator == 1 else units.numbers(scaled)


def as_integers(values: Any, name: str, describe: Describe, noun: str) -> NDArray[Any]:
    """An int32 or int64 vector of positions or ids, whose range the core checks."""
    array = as_vector(values, name, describe)
    if array.dtype.kind in "iu" and np.can_cast(array.dtype, np.int32):
        return native(array, np.int32)
    array = as_numbers(array, name, describe)
    if array.dtype.kind == "f":
        wrong = ~((array == np.floor(array)) & (np.abs(array) < 2.0**62))
        if wrong.any():
            index = int(wrong.argmax())
            raise ValueError(f"{describe(index)} must be an integer {noun}, not {array[index]}")
    return native(array, np.int64)


def as_positions(values: Any, end: str) -> NDArray[Any]:
    """The edges' `end`s, "tail" or "head"."""

    def describe(edge: int) -> str:
        return f"the {end} of edge {edge}"

    array = as_vector(values, f"{end}s", describe)
    if array.dtype.kind in "bSU":
        raise TypeError(
            f"{end}s must be integer positions, not {array.dtype}; Graph.from_edges takes labels"
        )
    return as_integers(array, f"{end}s", describe, "position")
