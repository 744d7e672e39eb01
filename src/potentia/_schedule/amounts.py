"""Gaps of any type as exact amounts, and back again. A span of time counts in microseconds."""

from __future__ import annotations

import datetime
import enum
import math
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from potentia._base.arrays import is_missing
from potentia._base.reals import plain_real

Amount: TypeAlias = int | Fraction


class Kind(enum.IntEnum):
    """A type of gap. Answers take the highest among the rules, which can hold all the others."""

    ZERO = enum.auto()  # a plain 0, which suits numbers and spans of time alike
    INTEGER = enum.auto()
    DECIMAL = enum.auto()
    FRACTION = enum.auto()
    FLOAT = enum.auto()
    NUMPY_WEEKS = enum.auto()
    NUMPY_DAYS = enum.auto()
    NUMPY_HOURS = enum.auto()
    NUMPY_MINUTES = enum.auto()
    NUMPY_SECONDS = enum.auto()
    NUMPY_MILLISECONDS = enum.auto()
    NUMPY_MICROSECONDS = enum.auto()
    TIMEDELTA = enum.auto()
    NUMPY_NANOSECONDS = enum.auto()
    PANDAS = enum.auto()


_NUMPY_UNITS: dict[Kind, tuple[Any, Amount]] = {
    Kind.NUMPY_WEEKS: ("W", 604_800_000_000),
    Kind.NUMPY_DAYS: ("D", 86_400_000_000),
    Kind.NUMPY_HOURS: ("h", 3_600_000_000),
    Kind.NUMPY_MINUTES: ("m", 60_000_000),
    Kind.NUMPY_SECONDS: ("s", 1_000_000),
    Kind.NUMPY_MILLISECONDS: ("ms", 1000),
    Kind.NUMPY_MICROSECONDS: ("us", 1),
    Kind.NUMPY_NANOSECONDS: ("ns", Fraction(1, 1000)),
}
_MICROSECOND = datetime.timedelta(microseconds=1)
_LIMIT = 2**63
# A float with more decimals than this was computed rather than typed, and so has round-off.
_TYPED_DENOMINATOR = 10**9


def _simplest(amount: Amount) -> Amount:
    return amount.numerator if amount.denominator == 1 else amount


def _numpy_amount(value: np.timedelta64, name: str) -> tuple[Amount, Kind]:
    unit, step = np.datetime_data(value.dtype)
    for kind, (known, microseconds) in _NUMPY_UNITS.items():
        if unit == known:
            return int(value.astype(np.int64)) * step * microseconds, kind
    raise ValueError(f"{name} is {value!r}; use a unit from weeks down to nanoseconds")


def _amount(value: Any, name: str) -> tuple[Amount | float, Kind]:
    if is_missing(value):
        raise ValueError(f"{name} is missing: {value!r}")
    if isinstance(value, np.timedelta64):
        return _numpy_amount(value, name)
    if isinstance(value, datetime.timedelta):
        if hasattr(value, "to_timedelta64"):
            return _numpy_amount(value.to_timedelta64(), name)[0], Kind.PANDAS
        return value // _MICROSECOND, Kind.TIMEDELTA
    try:
        real = plain_real(value, lambda: name)
    except TypeError:
        raise TypeError(f"{name} must be a number or a timedelta, not {value!r:.60}") from None
    if isinstance(real, tuple):
        return Fraction(*real), Kind.DECIMAL if isinstance(value, Decimal) else Kind.FRACTION
    if isinstance(real, int):
        return real, Kind.INTEGER if real else Kind.ZERO
    if real != real:
        raise ValueError(f"{name} is missing: {value!r}")
    # A float stands for the decimal that it prints as, so 0.1 and 0.2 make 0.3.
    printed = str(value) if isinstance(value, np.floating) else repr(real)
    return (Fraction(printed), Kind.FLOAT) if math.isfinite(real) else (real, Kind.ZERO)


def bound_of(value: Any, name: str, unbounded: float) -> tuple[Amount | None, Kind]:
    """The amount is None for no bound, which None and the infinity `unbounded` both mean."""
    if value is None:
        return None, Kind.ZERO
    if type(value) is int and 0 < abs(value) < _LIMIT:
        return value, Kind.INTEGER
    amount, kind = _amount(value, name)
    if isinstance(amount, float):
        if amount != unbounded:
            raise ValueError(f"{name} cannot be {value}: no time would satisfy it")
        return None, kind
    if not -_LIMIT < amount < _LIMIT and kind != Kind.FLOAT:
        raise OverflowError(f"{name} is too large for 64 bits: {value!r:.60}")
    return _simplest(amount), kind


def common_kind(first: Kind, second: Kind) -> Kind:
    low, high = sorted((first, second))
    if Kind.ZERO < low <= Kind.FLOAT < high:
        raise TypeError("a schedule takes numbers or timedeltas, but not both")
    return high


def core_weight(amount: Amount, kind: Kind) -> Amount | float:
    """Exact, but for a float with round-off, which the tolerance must be free to forgive."""
    if kind == Kind.FLOAT and (
        _TYPED_DENOMINATOR % amount.denominator or abs(amount.numerator) >= _LIMIT
    ):
        return float(amount)
    return amount


def _decimal(amount: Amount) -> Decimal:
    """Exact, whatever the precision of the decimal context."""
    places = 0
    while amount.denominator > 1:
        amount, places = amount * 10, places + 1
    return Decimal(f"{amount}E-{places}")


def in_kind(amount: Amount | float, kind: Kind) -> Any:
    """A float is an infinity, and stays one."""
    if kind <= Kind.INTEGER or isinstance(amount, float):
        return amount
    if kind == Kind.DECIMAL:
        return _decimal(amount)
    if kind == Kind.FRACTION:
        return Fraction(amount)
    if kind == Kind.FLOAT:
        return float(amount)
    if kind == Kind.TIMEDELTA:
        return int(amount) * _MICROSECOND
    if kind == Kind.PANDAS:
        finest = Kind.NUMPY_MICROSECONDS if amount.denominator == 1 else Kind.NUMPY_NANOSECONDS
        import pandas

        return pandas.Timedelta(in_kind(amount, finest))
    unit, microseconds = _NUMPY_UNITS[kind]
    return np.timedelta64(amount // microseconds, unit)
