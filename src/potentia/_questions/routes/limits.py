"""The limits of a query: a battery or a distance in the core's numbers."""

from __future__ import annotations

import math
import sys
from typing import Any

from potentia._graph import Graph, core_of, units_of

_INT64 = range(-(2**63), 2**63)


def _as_float(number: Any) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def core_limit(graph: Graph, limit: object) -> int | float:
    scaled = units_of(graph).to_core(limit, "limit")
    if not core_of(graph).exact:
        return _as_float(scaled)
    whole: int = math.floor(max(_INT64[0], min(scaled, _INT64[-1])))
    return whole


class Battery:
    """A battery on one graph.

    Attributes
    ----------
    core : tuple
        The capacity, or None for no limit, and the charge: both ints if they can be, else floats.
    """

    def __init__(self, graph: Graph, capacity: object, charge: object) -> None:
        self._units = units_of(graph)
        full = self._units.to_core(capacity, "capacity")
        now = full if charge is None else self._units.to_core(charge, "charge")
        if full < 0:
            raise ValueError(f"capacity must be at least 0, not {capacity}")
        if not 0 <= now <= full:
            raise ValueError(f"charge must be from 0 to the capacity of {capacity}, not {charge}")
        if now == math.inf:
            raise ValueError("a battery of infinite capacity needs a finite charge")
        self._origins = [now] if full == math.inf else [now, full]
        is_exact = core_of(graph).exact and all(type(amount) is int for amount in self._origins)
        if is_exact and isinstance(capacity if charge is None else charge, float):
            is_exact = now <= _INT64[-1]
        largest = _INT64[-1] if is_exact else sys.float_info.max
        if now > largest:
            raise OverflowError("the charge does not fit 64 bits")
        kind = int if is_exact else float
        # A capacity out of range never binds: the core raises before a charge gets there.
        self.core: tuple[float | None, float] = kind(full) if full <= largest else None, kind(now)

    def number(self, charge: int | float) -> int | float:
        """A charge from the core, as the user should see it."""
        if isinstance(charge, int) or self._units.denominator == 1:
            return self._units.number(charge)
        # The battery is finer than the fractions on the edges, so the core rounded it. But every
        # charge is a whole number of units away from the first one, or from the capacity.
        candidates = (origin + round(charge - origin) for origin in self._origins)
        nearest = min(candidates, key=lambda candidate: abs(candidate - charge))
        return float(nearest / self._units.denominator)
