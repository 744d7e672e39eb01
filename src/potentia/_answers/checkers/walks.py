"""Checks walks of limited length.

Each recorded walk must attain its distance, and plain rounds of Bellman-Ford must find no lighter
one. No single pass over the edges can show the second, so this takes up to `max_edges` of them.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._answers.checkers.arrays import (
    Claim,
    Edges,
    Mask,
    depths_and_sums,
    indices_in_parts,
    is_whole,
    require,
)
from potentia._base.steps import slices

Convert = Callable[[NDArray[Any]], NDArray[Any]]


def _summable(edges: Edges, claim: Claim, rounds: int) -> Convert:
    """To a type in which walks can be added up: Python's integers where int64 might wrap."""
    if claim.values.dtype.kind == "f":
        return lambda values: values.astype(np.float64)
    sizes = (np.abs(arcs.weights, dtype=np.float64).max(initial=0) for arcs in edges.in_parts())
    largest_sum = (rounds + 1) * float(max(sizes, default=0))
    largest_sum += float(np.abs(claim.starts, dtype=np.float64).max(initial=0))
    kind = np.int64 if largest_sum < 2.0**62 else object
    return lambda values: values.astype(np.int64).astype(kind, copy=False)


def _gains(
    edges: Edges, steps: NDArray[Any], first: NDArray[Any], is_source: Mask, summable: Convert
) -> NDArray[Any]:
    """What each step adds to its walk, once it is known to be a step of one."""
    gains = np.empty(len(steps), first.dtype)
    for part in slices(len(steps)):
        previous, nodes, ids = (steps[field][part] for field in ("previous", "node", "edge"))
        indices = np.arange(part.start, part.stop)
        require((previous >= -1) & (previous < indices), indices, "step {} is out of order")
        later = previous >= 0
        origins = nodes[~later]
        require(is_source[origins], origins, "a walk starts at position {}, which is no source")
        joined = edges.joining(ids[later], steps["node"][previous[later]], nodes[later])
        require(
            joined, nodes[later], "a walk enters position {} by an edge that does not lead there"
        )
        gains[indices[~later]] = first[origins]
        gains[indices[later]] = summable(edges.weights[ids[later]])
    return gains


def _lightest_walks(
    edges: Edges, cost: Convert, best: NDArray[Any], reached: Mask, max_edges: int
) -> None:
    """Updates `best` and `reached`, which start as those of the sources."""
    lowered = reached.copy()
    for _ in range(max_edges):
        if not lowered.any():
            break
        before, known = best.copy(), reached.copy()
        for arcs in edges.in_parts():
            _, tails, heads, weights = arcs.where(lowered[arcs.tails])
            offers, is_new = before[tails] + cost(weights), ~reached[heads]
            best[heads[is_new]] = offers[is_new]
            reached[heads] = True
            np.minimum.at(best, heads, offers)
        for part in slices(len(best)):
            lowered[part] = reached[part] & (~known[part] | (best[part] < before[part]))


def check_walks(
    edges: Edges, claim: Claim, steps: NDArray[Any], last: NDArray[np.int64], max_edges: int
) -> None:
    values, is_exact, has_walk = claim.values, claim.values.dtype.kind == "i", last >= 0
    require(has_walk == np.isfinite(claim.floats), None, "position {} lacks a walk or a distance")
    rounds = min(max_edges, len(steps))
    summable, round_off = _summable(edges, claim, rounds), (rounds + 2) * 2.0**-50

    def cost(weights: NDArray[Any]) -> NDArray[Any]:
        """A rival counts only if it is lighter by more than the tolerance and the round-off."""
        weights = summable(weights)
        if is_exact:
            return weights
        shares = np.where(is_whole(weights), round_off, round_off + claim.tol)
        return weights + shares * np.abs(weights) + 2.0**-1072  # type: ignore[no-any-return]

    reached = np.zeros(len(values), bool)
    reached[claim.sources] = True
    starts = summable(claim.starts)
    best = np.zeros(len(values), starts.dtype)
    best[claim.sources] = starts
    np.minimum.at(best, claim.sources, starts)
    with np.errstate(over="ignore", under="ignore", invalid="ignore"):
        totals = _gains(edges, steps, best, reached, summable)
        lengths = [] if is_exact else [np.abs(totals)]
        depths = depths_and_sums(steps["previous"], totals, *lengths)

        def leeway(ends: NDArray[np.intp]) -> Any:
            return 0 if is_exact else round_off * lengths[0][last[ends]]

        for ends in indices_in_parts(has_walk):
            step = last[ends]
            require(steps["node"][step] == ends, ends, "the walk to position {} ends elsewhere")
            require(depths[step] <= max_edges, ends, "the walk to position {} has too many edges")
            slips = abs(values[ends] - totals[step]) > leeway(ends)
            require(~slips, ends, "the distance of position {} is not that of its walk")

        if not is_exact:
            best[claim.sources] = cost(best[claim.sources])
        _lightest_walks(edges, cost, best, reached, rounds)
        require(reached == has_walk, None, "position {} is within reach, but was not reached")
        for ends in indices_in_parts(has_walk):
            is_beaten = best[ends] < values[ends] - leeway(ends)
            require(~is_beaten, ends, "position {} has a lighter walk")
