"""Turns the numbers that callers pass into an array for the core, and loses nothing in silence.

Integers stay integers. Fractions and decimals become integers over their common denominator, if
no path can then overflow. Any float that is not whole makes floats of them all.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import as_vector, may_have_rounded, native, stepwise
from potentia._base.checks import DEFAULT_TOL
from potentia._base.errors import warn_of_rounding
from potentia._base.reals import Real, plain_real
from potentia._base.units import WHOLE_FLOATS, Units

Describe = Callable[[int], str]

# No solve overflows while the sums along its paths stay below this.
SAFE_TOTAL = 2**62
MAX_DENOMINATOR = 2**128
# A few units in the last place, which allows for some arithmetic in that type too.
NARROW_TOLERANCES: dict[type, float] = {np.float32: 2.0**-21, np.float16: 2.0**-9}

_INT64 = range(-(2**63), 2**63)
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
        kinds = {type(value) for value in narrow if not _is_exact(float(value))}
    return max(map(NARROW_TOLERANCES.__getitem__, kinds), default=DEFAULT_TOL)


def _is_exact(value: float) -> bool:
    return not math.isfinite(value) or (value.is_integer() and abs(value) <= WHOLE_FLOATS)


def _ratio(real: Real) -> tuple[int, int]:
    """Zero for a float that is not finite."""
    if isinstance(real, tuple):
        return real
    return int(real) if isinstance(real, int) or math.isfinite(real) else 0, 1


def _common_denominator(denominators: Iterable[int]) -> int | None:
    common = 1
    for denominator in denominators:
        common = math.lcm(common, denominator)
        if common > MAX_DENOMINATOR:
            return None
    return common


def _exactly(reals: list[Real], terms: int) -> Numbers | None:
    """Over their common denominator, if a sum of `terms` of them fits."""
    floats = {index: real for index, real in enumerate(reals) if isinstance(real, float)}
    if not all(map(_is_exact, floats.values())):
        return None
    ratios = [_ratio(real) for real in reals]
    common = _common_denominator({denominator for _, denominator in ratios})
    if common is None or (common == 1 and floats):
        return None
    scaled = [numerator * (common // denominator) for numerator, denominator in ratios]
    if common == 1:
        fits = min(scaled, default=0) in _INT64 and max(scaled, default=0) in _INT64
        return Numbers(np.array(scaled, np.int64), _INTEGERS) if fits else None

    largest = max(map(abs, scaled))
    infinite = {index: real for index, real in floats.items() if not math.isfinite(real)}
    # Only an array of floats can switch an edge off.
    if min(sum(map(abs, scaled)), terms * largest) >= SAFE_TOTAL or (
        infinite and largest > WHOLE_FLOATS
    ):
        return None
    values = np.array(scaled, np.float64 if infinite else np.int64)
    values[list(infinite)] = list(infinite.values())
    return Numbers(values, Units(False, common))


def _as_floats(reals: list[Real], describe: Describe) -> tuple[NDArray[np.float64], int | None]:
    """Also the index of the first that had to be rounded."""
    floats, rounded = [], None
    for index, real in enumerate(reals):
        if isinstance(real, float):
            floats.append(real)
            continue
        ratio = _ratio(real)
        try:
            floats.append(ratio[0] / ratio[1])
        except OverflowError:
            raise OverflowError(f"{describe(index)} does not fit a 64-bit float") from None
        if rounded is None and floats[-1].as_integer_ratio() != ratio:
            rounded = index
    return np.array(floats, np.float64), rounded


def _plain_reals(values: list[Any], describe: Describe) -> list[Real]:
    return [
        value if type(value) in (int, float) else plain_real(value, partial(describe, index))
        for index, value in enumerate(values)
    ]


def _from_objects(values: list[Any], describe: Describe, terms: int, warn: bool) -> Numbers:
    """Converts one by one what NumPy would round, or turn into text, without a word."""
    reals = _plain_reals(values, describe)
    if (exact := _exactly(reals, terms)) is not None:
        return exact
    kinds = set(map(type, reals))
    if kinds == {int}:
        index = next(index for index, real in enumerate(reals) if real not in _INT64)
        raise OverflowError(f"{describe(index)} does not fit a 64-bit integer")
    floats, rounded = _as_floats(reals, describe)
    if rounded is not None and warn:
        if type(reals[rounded]) is int and np.array_equal(floats, np.floor(floats)):
            raise OverflowError(
                f"{describe(rounded)} is {reals[rounded]}, which a float cannot hold exactly, and "
                "it stands among floats; make them all integers"
            )
        cause = (
            "it stands among floats"
            if float in kinds
            else "over their common denominator the numbers do not fit 64 bits"
        )
        warn_of_rounding(
            f"{describe(rounded)} was rounded to a float, so answers may not be exact: {cause}"
        )
    return Numbers(floats, Units(False, 1, _scalar_tolerance(values)))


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
    if kind in "bi" or (kind == "u" and int(array.max(initial=0)) in _INT64):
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


def split_finite(
    values: Any, name: str, describe: Describe, *, warn: bool = True
) -> tuple[Numbers, NDArray[np.float64]]:
    """The finite values, as exact as if they stood alone, and the others, each padded by zeros."""
    array = as_vector(values, name, describe)
    others, kind = np.zeros(len(array)), array.dtype.kind
    if kind == "i":
        return Numbers(native(array, np.int64), _INTEGERS), others
    if kind == "O" or (kind == "f" and not hasattr(values, "__array__")):
        values = array.tolist() if hasattr(values, "__array__") else list(values)
        for index, real in enumerate(_plain_reals(values, describe)):
            if isinstance(real, float) and not math.isfinite(real):
                others[index], values[index] = real, 0
    numbers = as_weights(values, name, describe, terms=1, warn=warn)
    if numbers.values.dtype.kind == "f" and not (is_finite := np.isfinite(numbers.values)).all():
        others = np.where(is_finite, 0, numbers.values)
        numbers = Numbers(np.where(is_finite, numbers.values, 0), numbers.units)
    return numbers, others
