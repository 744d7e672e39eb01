"""Weights that NumPy would round, or turn into text, without a word: converted one by one.

Integers stay integers. Fractions and decimals become integers over their common denominator, if
no path can then overflow. Any float that is not whole makes floats of them all.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import stepwise
from potentia._base.errors import warn_of_rounding
from potentia._base.reals import Real, plain_real
from potentia._base.units import MAX_DENOMINATOR, SAFE_TOTAL, WHOLE_FLOATS, is_exact

Describe = Callable[[int], str]
# An array for the core, and its denominator.
Scaled = tuple[NDArray[Any], int]

_INT64 = range(-(2**63), 2**63)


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


def _exactly(reals: list[Real], terms: int) -> Scaled | None:
    """Over their common denominator, if a sum of `terms` of them fits."""
    floats = {index: real for index, real in enumerate(stepwise(reals)) if isinstance(real, float)}
    if not all(map(is_exact, floats.values())):
        return None
    ratios = [_ratio(real) for real in stepwise(reals)]
    common = _common_denominator({denominator for _, denominator in stepwise(ratios)})
    if common is None or (common == 1 and floats):
        return None
    scaled = [numerator * (common // denominator) for numerator, denominator in stepwise(ratios)]
    if common == 1:
        fits = min(scaled, default=0) in _INT64 and max(scaled, default=0) in _INT64
        return (np.array(scaled, np.int64), 1) if fits else None

    largest = max(map(abs, scaled))
    infinite = {index: real for index, real in floats.items() if not math.isfinite(real)}
    # Only an array of floats can switch an edge off.
    if min(sum(map(abs, scaled)), terms * largest) >= SAFE_TOTAL or (
        infinite and largest > WHOLE_FLOATS
    ):
        return None
    values = np.array(scaled, np.float64 if infinite else np.int64)
    values[list(infinite)] = list(infinite.values())
    return values, common


def _as_floats(reals: list[Real], describe: Describe) -> tuple[NDArray[np.float64], int | None]:
    """Also the index of the first that had to be rounded."""
    floats, rounded = [], None
    for index, real in enumerate(stepwise(reals)):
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


def plain_reals(values: list[Any], describe: Describe) -> list[Real]:
    return [
        value if type(value) in (int, float) else plain_real(value, partial(describe, index))
        for index, value in enumerate(stepwise(values))
    ]


def from_objects(values: list[Any], describe: Describe, terms: int, warn: bool) -> Scaled:
    """No sum will have more than `terms` of the values."""
    reals = plain_reals(values, describe)
    if (exact := _exactly(reals, terms)) is not None:
        return exact
    kinds = set(map(type, reals))
    if kinds == {int}:
        index = next(index for index, real in enumerate(stepwise(reals)) if real not in _INT64)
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
    return floats, 1
