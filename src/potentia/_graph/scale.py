"""Brings further numbers, such as starting distances, to one scale with a graph's weights."""

from __future__ import annotations

import math
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from potentia._base.errors import warn_of_rounding
from potentia._base.units import MAX_DENOMINATOR, SAFE_TOTAL, WHOLE_FLOATS, Units
from potentia._graph.stored import StoredGraph
from potentia._graph.weights import Numbers

AnyGraph = TypeVar("AnyGraph", bound=StoredGraph)

# A float holds any decimal of so many digits.
_DIGITS = 15


def longest_sum(graph: StoredGraph) -> float:
    """A bound on the absolute weights of a path or a cycle, in the core's units."""
    core = graph._core
    return min(core.magnitude_sum, core.num_nodes * core.largest_magnitude)


def _finer(graph: AnyGraph, factor: int) -> AnyGraph | None:
    """The same weights over `factor` times their denominator, if that fits."""
    core, denominator = graph._core, graph._units.denominator * factor
    if factor == 1:
        return graph
    if (
        denominator > MAX_DENOMINATOR
        or max(longest_sum(graph), 1) * factor >= SAFE_TOTAL
        or (not core.integer_weights and int(core.largest_magnitude) * factor > WHOLE_FLOATS)
    ):
        return None
    return graph._with_core(core.with_weights(core.edges()[2] * factor), Units(False, denominator))


def as_whole(graph: AnyGraph, numbers: Numbers) -> tuple[AnyGraph, NDArray[np.int64]] | None:
    """An equal graph, in whose units these finite numbers are those integers; or None."""
    values, own, units = numbers.values, numbers.units.denominator, graph._units
    if not graph._core.exact:
        return None
    if values.dtype.kind == "f":
        recovered = units.recovered(values)
        return None if recovered is None else (graph, recovered)
    common = math.lcm(units.denominator, own)
    if common == 1:
        return graph, values
    largest = max(int(values.max(initial=1)), -int(values.min(initial=0)))
    if largest * (common // own) >= SAFE_TOTAL:
        return None
    finer = _finer(graph, common // units.denominator)
    return None if finer is None else (finer, values * (common // own))


def as_floats(graph: AnyGraph, numbers: Numbers) -> tuple[AnyGraph, NDArray[np.float64]]:
    """Where `as_whole` fails: floats in the units of an equal graph, if there is one."""
    core, units = graph._core, graph._units
    floats = numbers.units.numbers(numbers.values).astype(np.float64, copy=False)
    if units.denominator == 1:
        return graph, floats
    with np.errstate(over="ignore"):
        scaled = floats * float(units.denominator)
    if core.largest_magnitude < WHOLE_FLOATS and np.isfinite(scaled).all():
        return graph, scaled
    warn_of_rounding("the weights were rounded to floats, since floats are added to them")
    plain = core.with_weights(units.numbers(core.edges()[2]))
    return graph._with_core(plain, Units(False)), floats


def _as_decimals(floats: NDArray[np.float64]) -> Numbers | None:
    """The short decimals that these floats print as, if they all do."""
    for digits in range(1, _DIGITS + 1):
        units = Units(False, 10**digits)
        if (integers := units.recovered(floats)) is not None:
            return Numbers(integers, units)
    return None


def on_one_scale(
    graph: AnyGraph, numbers: Numbers, *, as_typed: bool = False
) -> tuple[AnyGraph, NDArray[Any]]:
    """A graph with the same weights, and these finite numbers in its units: int64 if exact.

    With `as_typed`, floats that are added to fractions count as the decimals that they print as.
    """
    whole = as_whole(graph, numbers)
    is_float = numbers.values.dtype.kind == "f"
    if whole is None and as_typed and is_float and graph._units.denominator > 1:
        decimals = _as_decimals(numbers.values)
        whole = None if decimals is None else as_whole(graph, decimals)
    if whole is None and graph._core.exact and numbers.units.denominator > 1:
        warn_of_rounding(
            "fractions were rounded to floats, so answers may not be exact: over a common "
            "denominator with the weights they do not fit 64 bits"
        )
    return whole or as_floats(graph, numbers)
