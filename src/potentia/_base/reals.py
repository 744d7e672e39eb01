"""One number of any type, reduced to one of three plain ones."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from potentia._base.arrays import is_missing

# The pair is a fraction's numerator and denominator, in lowest terms.
Real = int | float | tuple[int, int]

# Far outside the range of floats. A decimal's own exponent could take for ever to expand.
_EXTREME_EXPONENT = 400


def _decimal(value: Any) -> Real:
    if not value.is_finite():
        return float("nan" if value.is_nan() else value)
    if not value:
        return 0, 1
    exponent = value.adjusted()
    if abs(exponent) > _EXTREME_EXPONENT:
        sign, power = -1 if value < 0 else 1, 10**_EXTREME_EXPONENT
        return (sign * power, 1) if exponent > 0 else (sign, power)
    ratio: tuple[int, int] = value.as_integer_ratio()
    return ratio


def plain_real(value: Any, describe: Callable[[], str]) -> Real:
    """`describe` names the value in an error."""
    decimal = sys.modules.get("decimal")  # without which there are no decimals
    if decimal is not None and isinstance(value, decimal.Decimal):
        return _decimal(value)
    if isinstance(value, float | np.floating):
        return float(value)
    if is_missing(value):
        raise ValueError(f"{describe()} is missing")
    if isinstance(value, np.timedelta64):  # which counts as an Integral
        raise TypeError(f"{describe()} is {value!r}; divide it by a unit of time")
    if isinstance(value, numbers.Integral | np.bool_):
        return int(value)
    if isinstance(value, numbers.Rational):
        return int(value.numerator), int(value.denominator)
    if isinstance(value, numbers.Real):
        return float(value)
    raise TypeError(f"{describe()} must be a real number, not {value!r:.60}")
