"""Checks walks of limited length, in NumPy, sharing no code with the solvers.

Each recorded walk must attain its distance, and plain rounds of Bellman-Ford must find no lighter
one. No single pass over the edges can show the second, so this takes up to `max_edges` of them.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from potentia._answers.check_tree import (
    Arcs,
    depths_and_lengths,
    published_values,
    require,
    starts_of,
)
from potentia._graph import core_of

if TYPE_CHECKING:
    from potentia._answers.walks import ShortestWalks


def _summable(values: NDArray[Any], largest_sum: float, is_exact: bool) -> NDArray[Any]:
    """Integers become Python's own where int64 might wrap."""
    if not is_exact:
        return values.astype(np.float64)
    integers = values.astype(np.int64)
    return integers if largest_sum < 2.0**62 else integers.astype(object)


def _lightest_walks(
    arcs: Arcs, first: NDArray[Any], reached: NDArray[np.bool_], max_edges: int
) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    best, reached, lowered = first.copy(), reached.copy(), reached
    for _ in range(max_edges):
        if not lowered.any():
            break
        live = np.flatnonzero(lowered[arcs.tails])
        heads, offers = arcs.heads[live], best[arcs.tails[live]] + arcs.weights[live]
        before, known = best.copy(), reached.copy()
        best[heads[~known[heads]]] = offers[~known[heads]]
        reached[heads] = True
        np.minimum.at(best, heads, offers)
        lowered = reached & (~known | (best < before))
    return best, reached


def _check_walks(result: ShortestWalks, arcs: Arcs) -> None:
    steps, last = result._steps
    previous, nodes = steps["previous"], steps["node"]
    require((previous >= -1) & (previous < np.arange(len(steps))), None, "step {} is out of order")
    later = np.flatnonzero(previous >= 0)
    joined = arcs.joining(steps["edge"][later], nodes[previous[later]], nodes[later])
    require(joined, nodes[later], "a walk enters position {} by an edge that does not lead there")
    ends = np.flatnonzero(last >= 0)
    require(nodes[last[ends]] == ends, ends, "the walk to position {} ends elsewhere")


def verify_walks(result: ShortestWalks) -> None:
    graph, arcs = result._graph, Arcs.of(result._graph)
    values, floats = published_values(result)
    is_exact = values.dtype.kind == "i"
    _check_walks(result, arcs)
    steps, last = result._steps
    require((last >= 0) == np.isfinite(floats), None, "position {} lacks a walk or a distance")
    sources, starts = starts_of(result)
    rounds = min(result._max_edges, len(steps))
    largest_sum = (rounds + 1) * core_of(graph).largest_magnitude
    largest_sum += float(np.abs(starts.astype(np.float64)).max(initial=0))

    is_source = np.zeros(graph.num_nodes, bool)
    is_source[sources] = True
    first = _summable(np.zeros(graph.num_nodes), largest_sum, is_exact)
    first[sources] = _summable(starts, largest_sum, is_exact)
    at_start = steps["previous"] < 0
    origins = steps["node"][at_start]
    require(is_source[origins], origins, "a walk starts at position {}, which is no source")
    gains = first[steps["node"]]
    gains[~at_start] = _summable(arcs.weights[steps["edge"][~at_start]], largest_sum, is_exact)

    ends = np.flatnonzero(last >= 0)
    with np.errstate(over="ignore", invalid="ignore"):
        depths, totals = (part[last[ends]] for part in depths_and_lengths(steps["previous"], gains))
        require(depths <= result._max_edges, ends, "the walk to position {} has too many edges")
        is_on = arcs.weights != math.inf
        weights = _summable(arcs.weights[is_on], largest_sum, is_exact)
        leeway: Any = 0
        if not is_exact:
            # A rival counts only if it is lighter by more than the tolerance and the round-off.
            share = (0.0 if core_of(graph).exact else result._tol) + (rounds + 2) * 2.0**-50
            weights, first = (x + share * np.abs(x) + 2.0**-1072 for x in (weights, first))
            lengths = depths_and_lengths(steps["previous"], np.abs(gains))[1][last[ends]]
            leeway = np.where(lengths < math.inf, share * lengths, math.inf)
        slips = abs(values[ends] - totals) > leeway
        require(~slips, ends, "the distance of position {} is not that of its walk")

        usable = Arcs(arcs.tails[is_on], arcs.heads[is_on], weights, arcs.num_edges)
        best, reached = _lightest_walks(usable, first, is_source, min(result._max_edges, rounds))
        require(reached == (last >= 0), None, "position {} is within reach, but was not reached")
        require(~(best[ends] < values[ends] - leeway), ends, "position {} has a lighter walk")
