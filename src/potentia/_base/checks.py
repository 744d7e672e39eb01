"""Checks of plain values: integers and tolerances."""

from __future__ import annotations

import operator

# Pass this very object on: its identity tells the default from an equal `tol=` of the user's.
# Not a literal, since a free-threaded Python makes equal literals one object.
DEFAULT_TOL = float("1e-12")


def checked_int(
    name: str, value: int, low: int, high: int | None = None, *, allow_bool: bool = False
) -> int:
    """`value` as a Python int, or an error that names the parameter."""
    try:
        if isinstance(value, bool) and not allow_bool:
            raise TypeError
        value = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if value < low:
        raise ValueError(f"{name} must be at least {low}, not {value}")
    if high is not None and value > high:
        raise ValueError(f"{name} must be at most {high}, not {value}")
    return value


def checked_tol(tol: float) -> float:
    """`tol` as a Python float, whatever kind of number it was."""
    try:
        if not (0 <= tol < 1 and float(tol) < 1):
            raise ValueError(f"tol must be at least 0 and below 1, not {tol!r}")
    except (TypeError, ArithmeticError):
        raise TypeError(f"tol must be a number, not {tol!r}") from None
    return float(tol)
