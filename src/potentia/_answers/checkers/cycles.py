"""Which cycles are negative, in exact arithmetic.

A cycle counts if ``sum(w) < -tol * sum(abs(w))``, or if its weights are whole and ``sum(w) < 0``.
Float distances that no edge improves on do not rule one out, since their round-off may be larger
than the whole cycle. But all edges of such a cycle are nearly tight, and those are searched.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._answers.checkers.arrays import Arcs, Edges, Mask, is_whole, require, rows_of
from potentia._base.errors import VerificationError

Cycles = list[tuple[list[int], list[int]]]


def _exact(value: float) -> int:
    """In units of the least float."""
    numerator, denominator = value.as_integer_ratio()
    return numerator << (1075 - denominator.bit_length())


def _raised(tol: float) -> tuple[Callable[[float], int], int]:
    """A function for ``w + tol * abs(w)``, and how many of its units make one of `_exact`."""
    share, scale = tol.as_integer_ratio()
    return lambda weight: _exact(weight) * (scale + share if weight > 0 else scale - share), scale


def _is_negative(weights: NDArray[Any], tol: float) -> bool:
    raised, _ = _raised(0.0 if is_whole(weights).all() else tol)
    return sum(map(raised, weights.tolist())) < 0


def _reachable(first: Any, heads: Any, seeds: list[int]) -> Mask:
    seen = bytearray(len(first) - 2)
    stack = list(seeds)
    while stack:
        node = stack.pop()
        if not seen[node]:
            seen[node] = True
            stack += heads[first[node] : first[node + 1]]
    return np.frombuffer(seen, bool)


def check_marks(
    edges: Edges, sources: NDArray[Any], marked: Mask, cycles: Cycles, tol: float
) -> None:
    """The nodes at -inf must be those behind `cycles`, which must be negative and reached."""
    for nodes, ids in cycles:
        if not (
            len(nodes) == len(ids) > 0
            and edges.joining(np.array(ids), np.array(nodes), np.roll(nodes, -1)).all()
            and _is_negative(edges.weights[ids], tol)
        ):
            raise VerificationError(f"edges {ids} are not a negative cycle")
    first, heads = rows_of(list(edges.in_parts()), len(marked), "heads")
    behind = _reachable(first, heads, [nodes[0] for nodes, _ in cycles])
    require(behind == marked, None, "position {} is -inf but not behind a cycle, or the reverse")
    reached = _reachable(first, heads, sources.tolist())
    require(reached | ~marked, None, "position {} is -inf but unreachable")


def _node_on_a_cycle(parents: dict[int, int]) -> int | None:
    visitors: dict[int, int] = {}
    for start in parents:
        node = start
        while node in parents and node not in visitors:
            visitors[node] = start
            node = parents[node]
        if visitors.get(node) == start:
            return node
    return None


def _search(
    parts: list[Arcs], seeds: set[int], distances: NDArray[Any], depths: NDArray[Any], tol: float
) -> None:
    """Bellman-Ford from `distances`. A pass goes down the tree, so that most need only one."""
    first, heads, weights = rows_of(parts, len(distances), "heads", "weights")
    raised, scale = _raised(tol)
    depth_of, rounded = depths.item, distances.item
    lowered: dict[int, int] = {}
    parents: dict[int, int] = {}
    scans = 0

    def distance(node: int) -> int:
        return lowered[node] if node in lowered else _exact(rounded(node)) * scale

    while seeds:
        queue = [(depth_of(node), node) for node in seeds]
        heapq.heapify(queue)
        waiting, seeds = seeds, set()
        while queue:
            place = _, tail = heapq.heappop(queue)
            start, scans = distance(tail), scans + 1
            for arc in range(first[tail], first[tail + 1]):
                head, offer = heads[arc], start + raised(weights[arc])
                if offer < distance(head):
                    lowered[head], parents[head] = offer, tail
                    if (depth_of(head), head) <= place:
                        seeds.add(head)
                    elif head not in waiting:
                        waiting.add(head)
                        heapq.heappush(queue, (depth_of(head), head))
        if scans >= len(parents):
            if (node := _node_on_a_cycle(parents)) is not None:
                raise VerificationError(
                    f"position {node} has a distance, but is on a negative cycle"
                )
            scans = 0


def _slacks(
    edges: Edges, distances: NDArray[Any], tol: float, whole_only: bool
) -> Iterator[tuple[Arcs, NDArray[np.float64]]]:
    """Reduced weights with the tolerance added; negative wherever they are so exactly."""
    for arcs in edges.in_parts():
        if whole_only:
            arcs = arcs.where(is_whole(arcs.weights))
        tails, weights = distances[arcs.tails], arcs.weights.astype(np.float64, copy=False)
        sums = tails + weights
        part = sums - tails
        errors = (tails - (sums - part)) + (weights - part)
        margins = np.abs(weights) * (tol / 2)
        margins[margins < 2.0**-1000] = 0
        slacks = sums - distances[arcs.heads] + errors + margins
        yield arcs, np.where(np.isfinite(slacks), slacks, math.inf)


def check_no_hidden_cycle(
    edges: Edges, distances: NDArray[np.float64], depths: NDArray[Any], tol: float
) -> None:
    """No negative cycle may join nodes whose `distances` are finite."""
    for share, whole_only in [(tol, False), (0.0, True)] if tol > 0 else [(0.0, False)]:
        shortfall = 0.0
        for _, slacks in _slacks(edges, distances, share, whole_only):
            shortfall -= slacks[slacks < 0].sum()
        if shortfall == 0:
            continue
        # An edge with more slack than all others lack is on no negative cycle.
        tight: list[Arcs] = []
        seeds: set[int] = set()
        for arcs, slacks in _slacks(edges, distances, share, whole_only):
            tight.append(arcs.where(slacks < 2 * shortfall))
            seeds.update(arcs.tails[slacks < 0].tolist())
        if any((depths[arcs.heads] <= depths[arcs.tails]).any() for arcs in tight):
            _search(tight, seeds, distances, depths, share)
