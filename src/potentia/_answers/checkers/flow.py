"""Checks a flow, and the potentials and cuts that prove what is said of it, in NumPy."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from potentia._answers.checkers.edges import EdgeArrays
from potentia._base.errors import VerificationError
from potentia._base.steps import slices

_UNLIMITED = 2**63 - 1
# For each node and edge, as a share of the flow's volume.
_ROUND_OFF_OF_AMOUNTS = 2.0**-50
# Potentials are sums along whole paths.
_ROUND_OFF_OF_POTENTIALS = 2.0**-44


class FlowProblem(NamedTuple):
    """Arrays of one type. Among integers, 2**63 - 1 is no limit.

    The goal is "supplies", or else an amount from the source to the target besides: "cheapest" or
    "max". Those two are positions.
    """

    supply: NDArray[Any]
    lower: NDArray[Any] | None
    capacity: NDArray[Any] | None
    goal: str
    source: int
    target: int

    def bounds(self, weights: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
        """Each edge's lower bound and capacity, and whether it has no limit."""
        dtype = self.supply.dtype
        unlimited = _UNLIMITED if dtype.kind == "i" else math.inf
        lower = np.zeros(len(weights), dtype) if self.lower is None else self.lower
        capacity = np.array(unlimited, dtype) if self.capacity is None else self.capacity
        capacity = np.where(weights == math.inf, 0, capacity)
        return lower, capacity, capacity == unlimited


def exact_total(*parts: NDArray[Any]) -> Any:
    """Exact for integers, and correctly rounded for floats."""
    terms = (x for part in parts for some in slices(len(part)) for x in part[some].tolist())
    return math.fsum(terms) if parts[0].dtype.kind == "f" else sum(terms)


def total_cost(weights: NDArray[Any], amounts: NDArray[Any]) -> tuple[Any, float]:
    """The cost, and the sum of its terms' magnitudes."""
    used = np.flatnonzero(amounts)
    is_exact = weights.dtype.kind == amounts.dtype.kind == "i"
    with np.errstate(over="ignore"):
        terms = weights[used].astype(object if is_exact else np.float64) * amounts[used]
        return exact_total(terms), 0.0 if is_exact else float(np.abs(terms).sum())


def excess_of(edges: EdgeArrays, problem: FlowProblem, positions: NDArray[Any]) -> Any:
    """The supply of these nodes and what must enter them, less what can leave."""
    tails, heads, weights = edges
    lower, capacity, is_unlimited = problem.bounds(weights)
    inside = np.zeros(len(problem.supply), bool)
    inside[positions] = True
    leaves, enters = inside[tails] & ~inside[heads], ~inside[tails] & inside[heads]
    if is_unlimited[leaves].any():
        return -math.inf
    return exact_total(problem.supply[inside], lower[enters], -capacity[leaves])


def _require(holds: NDArray[Any], message: str, first: int = 0) -> None:
    if not holds.all():
        raise VerificationError(message.format(first + int(holds.argmin())))


def _check_balance(
    edges: EdgeArrays, problem: FlowProblem, amounts: NDArray[Any], amount: Any, tolerance: float
) -> float:
    """Returns the error that is allowed at a node."""
    tails, heads, _ = edges
    with np.errstate(over="ignore"):
        volume = sum(
            float(np.abs(values.astype(np.float64)).sum())
            for values in (problem.supply, problem.lower, amounts[tails != heads])
            if values is not None
        )
    is_exact = amounts.dtype.kind == "i"
    balance = problem.supply.astype(object if is_exact and volume >= 2**61 else amounts.dtype)
    if problem.goal != "supplies":
        balance[problem.source] += amount
        balance[problem.target] -= amount
    for part in slices(len(tails), 1 << 18):
        used = part.start + np.flatnonzero((amounts[part] != 0) & (tails[part] != heads[part]))
        np.subtract.at(balance, tails[used], amounts[used].astype(balance.dtype))
        np.add.at(balance, heads[used], amounts[used].astype(balance.dtype))
    size = len(balance) + len(tails) + 1
    allowed = 0 if is_exact else volume * (tolerance + size * _ROUND_OFF_OF_AMOUNTS)
    _require(abs(balance) <= allowed, "flow is not conserved at the node in position {}")
    return allowed


def _signs(weights: NDArray[Any], before: NDArray[Any], after: NDArray[Any], tol: float) -> Any:
    """Of the reduced costs; zero for floats within the tolerance and round-off."""
    sizes = [np.abs(terms.astype(np.float64)) for terms in (weights, before, after)]
    if before.dtype.kind == "i":
        exact = object if max(size.max(initial=0) for size in sizes) >= 2**61 else np.int64
        return np.sign(weights.astype(exact) + before - after)
    with np.errstate(over="ignore", invalid="ignore"):
        reduced = weights + before - after
        allowed = sum((2 * tol + _ROUND_OFF_OF_POTENTIALS) * size for size in sizes)
        return np.where(np.abs(reduced) <= allowed + 16 * math.ulp(0.0), 0, np.sign(reduced))


def check_flow(
    edges: EdgeArrays,
    problem: FlowProblem,
    *,
    amounts: NDArray[Any],
    amount: Any,
    potentials: NDArray[Any],
    cut: NDArray[Any],
    tolerance: float,
) -> tuple[Any, float]:
    """Returns `total_cost`. With whole weights the potentials are integers."""
    tails, heads, weights = edges
    lower, capacity, is_unlimited = problem.bounds(weights)
    if amounts.shape != weights.shape or potentials.shape != problem.supply.shape:
        raise VerificationError("there is not one amount for each edge and potential for each node")
    _require(amounts >= lower, "edge {} carries less than its lower bound")
    _require(amounts <= capacity, "edge {} carries more than its capacity")
    _require(np.isfinite(potentials), "the potential in position {} is not finite")
    allowed = _check_balance(edges, problem, amounts, amount, tolerance)

    costs = np.where(weights == math.inf, 0, weights).astype(potentials.dtype)
    is_full = (amounts == capacity) & ~is_unlimited
    for part in slices(len(tails)):
        signs = _signs(costs[part], potentials[tails[part]], potentials[heads[part]], tolerance)
        _require(
            (signs == 0) | np.where(signs > 0, amounts[part] == lower[part], is_full[part]),
            "edge {} is not at the bound that its reduced cost asks for",
            part.start,
        )

    if problem.goal != "supplies" and not amount >= 0:
        raise VerificationError("the amount is negative")
    if problem.goal == "cheapest":
        ends = potentials[[problem.target]], potentials[[problem.source]]
        (sign,) = _signs(np.zeros(1, costs.dtype), *ends, tolerance)
        if sign < 0 or (sign > 0 and amount > 0):
            raise VerificationError("the potentials do not show that the amount is the cheapest")
    if problem.goal == "max":
        is_cut = problem.source in cut and problem.target not in cut
        if not (is_cut and excess_of(edges, problem, cut) + amount >= -allowed):
            raise VerificationError("no full cut shows that the amount is the greatest")
    return total_cost(costs, amounts)
