"""Checks a cycle's mean, and the potentials that prove it best, in NumPy."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._answers.checkers.edges import EdgeArrays
from potentia._base.errors import VerificationError
from potentia._base.steps import slices

# What the search allows for the round-off of an edge's terms, and as much again for this check.
_ROUND_OFF = 2.0**-46
# Potentials are sums along whole paths, so they carry more.
_ROUND_OFF_OF_POTENTIALS = 2.0**-44


def _exact_sum(values: NDArray[Any]) -> Fraction:
    terms = values.tolist()
    return Fraction(sum(terms if values.dtype.kind == "i" else map(Fraction, terms)))


def _check_ratio(weights: NDArray[Any], times: NDArray[Any], mean: Any, is_exact: bool) -> None:
    ratio = _exact_sum(weights) / _exact_sum(times)
    allowed = 0 if is_exact else abs(ratio) * Fraction(_ROUND_OFF) + Fraction(math.ulp(0.0))
    if not ratio - allowed <= mean <= ratio + allowed:
        raise VerificationError("the mean is not that of the cycle")


def _exact_excess(weights: NDArray[Any], times: NDArray[Any], mean: Fraction, gaps: Any) -> Any:
    """``weight - mean * time + gap`` times a positive number; `gaps` come with a denominator."""
    numerators, denominator = gaps
    costs = weights.astype(object) * mean.denominator - times.astype(object) * mean.numerator
    return costs * denominator + numerators * mean.denominator


def check_mean(
    arrays: EdgeArrays,
    directed: bool,
    times: NDArray[Any] | None,
    cycle: Sequence[int],
    mean: Any,
    potentials: tuple[NDArray[Any], int],
    *,
    greatest: bool,
    tolerance: float | None,
) -> None:
    """`potentials` are numerators and their denominator. Without a tolerance all is exact."""
    tails, heads, weights = arrays
    times = np.ones(len(weights), np.int64) if times is None else times
    _check_ratio(weights[cycle], times[cycle], mean, tolerance is None)
    values, denominator = potentials
    sign = -1 if greatest else 1
    for part in slices(len(weights)):
        ids = part.start + np.flatnonzero(weights[part] != math.inf)
        for froms, tos in [(tails, heads), (heads, tails)][: 1 if directed else 2]:
            before, after = values[froms[ids]], values[tos[ids]]
            if tolerance is None:
                gaps = before.astype(object) - after.astype(object), denominator
                whole = weights[ids].astype(np.int64)
                holds = sign * _exact_excess(whole, times[ids], Fraction(mean), gaps) >= 0
            else:
                with np.errstate(over="ignore", under="ignore", invalid="ignore"):
                    due, weight = float(mean) * times[ids], weights[ids].astype(np.float64)
                    allowed = math.ulp(0.0) * 16 * (1.0 + times[ids])
                    for term in (weight, due):
                        allowed += (tolerance + _ROUND_OFF) * np.abs(term)
                    for term in (before, after):
                        allowed += _ROUND_OFF_OF_POTENTIALS * np.abs(term)
                    holds = sign * (weight - due + before - after) >= -allowed
            if not holds.all():
                raise VerificationError(f"the potentials do not hold on edge {ids[holds.argmin()]}")
