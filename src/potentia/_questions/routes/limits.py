"""The limits of a query: a battery or a distance in the core's numbers, and the time left."""

from __future__ import annotations

import math
import time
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


def core_battery(graph: Graph, capacity: object, charge: object) -> tuple[float | None, float]:
    """The capacity, or None for no limit, and the charge: both ints if they can be, else floats."""
    units = units_of(graph)
    full = units.to_core(capacity, "capacity")
    now = full if charge is None else units.to_core(charge, "charge")
    if full < 0:
        raise ValueError(f"capacity must be at least 0, not {capacity}")
    if not 0 <= now <= full:
        raise ValueError(f"charge must be from 0 to the capacity of {capacity}, not {charge}")
    if now == math.inf:
        raise ValueError("a battery of infinite capacity needs a finite charge")
    if core_of(graph).exact and type(now) is int and (type(full) is int or full == math.inf):
        if now in _INT64:
            # A capacity out of range never binds: the core raises before a charge gets there.
            return (full if full <= _INT64[-1] else None), now
        if not isinstance(capacity if charge is None else charge, float):
            raise OverflowError("the charge does not fit 64 bits")
    full, now = _as_float(full), _as_float(now)
    if now == math.inf:
        raise OverflowError("the charge does not fit 64 bits")
    return (full if full < math.inf else None), now


def time_left(timeout: float | None, began: float) -> float | None:
    """What remains of a checked `timeout` that was set when the monotonic clock read `began`."""
    return None if timeout is None else max(0.0, float(timeout) - (time.monotonic() - began))
