"""Checks that a cycle's or a path's edges join up and weigh what is said."""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.errors import VerificationError
from potentia._base.units import Units

EdgeArrays = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]


def joined_weights(
    arrays: EdgeArrays, directed: bool, positions: Sequence[int], edges: Sequence[int]
) -> list[Any]:
    """The weights of `edges`, each of which must lead from one of `positions` to the next.

    `arrays` holds the tails, heads and weights of just those edges.
    """
    tails, heads, weights = arrays
    froms, tos = np.array(positions[:-1], np.int64), np.array(positions[1:], np.int64)
    joins = (tails == froms) & (heads == tos)
    if not directed:
        joins |= (tails == tos) & (heads == froms)
    if not joins.all():
        step = int(joins.argmin())
        raise VerificationError(f"edge {edges[step]} does not lead from nodes[{step}] to the next")
    is_off = weights == math.inf
    if is_off.any():
        raise VerificationError(f"edge {edges[int(is_off.argmax())]} is switched off")
    return list(weights.tolist())


def is_sum(claimed: Any, terms: Sequence[Any], units: Units) -> bool:
    """Whether `claimed` is the sum of the core's `terms`; for floats, added in any order."""
    if units.integer:
        return bool(claimed == sum(terms))
    from fractions import Fraction  # which start-up does without

    exact = [Fraction(term) / units.denominator for term in terms]
    total = sum(exact, Fraction(0))
    if not math.isfinite(claimed):
        return abs(total) > sys.float_info.max and claimed == (math.inf if total > 0 else -math.inf)
    round_off = len(exact) * sum(map(abs, exact)) / Fraction(2**52)
    return bool(
        abs(Fraction(claimed if isinstance(claimed, int) else float(claimed)) - total) <= round_off
    )


def check_total(claimed: Any, weights: Sequence[Any], units: Units) -> None:
    if not is_sum(claimed, weights, units):
        total = units.number(sum(weights))
        raise VerificationError(f"the edges weigh {total}, not {claimed}")


def check_charges(charges: Sequence[Any], weights: Sequence[Any], units: Units) -> None:
    """Each edge must use up its weight, unless that would overfill the battery."""
    if len(charges) != len(weights) + 1:
        raise VerificationError(f"{len(weights) + 1} nodes cannot have {len(charges)} charges")
    full = max(charges)
    for step, charge in enumerate(charges):
        if not charge >= 0:
            raise VerificationError(f"charges[{step}] is {charge}")
    for step, weight in enumerate(weights):
        used, after = units.number(weight), charges[step + 1]
        surplus = charges[step] - used - after
        is_exact = units.integer and isinstance(surplus, int)
        round_off = 0 if is_exact else 2.0**-50 * (full + abs(used))
        if surplus < -round_off or (surplus > round_off and after != full):
            raise VerificationError(f"charges[{step + 1}] does not follow from the one before")
