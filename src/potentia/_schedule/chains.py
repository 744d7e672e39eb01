"""The longest chains of rules.

The core only chooses them. Their leads are added up here, with no overflow and no round-off.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._answers.shortest_paths import ShortestPaths
from potentia._base.arrays import stepwise
from potentia._base.stopping import check_stop
from potentia._graph import Graph
from potentia._questions.dynamic import nearest_floats
from potentia._questions.shortest_paths import shortest_paths
from potentia._schedule.amounts import Amount
from potentia._schedule.rulebook import RuleBook
from potentia._schedule.rules import Limit

_EVENTS_BETWEEN_CHECKS = 1 << 12


def worst_circle(book: RuleBook) -> list[Limit | None] | None:
    """A circle whose leads add up to more than zero, ending with its newest rule.

    If that rule alone is to blame, no circle is worse, so loosening it by this much is enough.
    """
    core = book.core
    if (found := core.negative_cycle()) is None:
        return None
    newest = max(edge for edge in found[1] if edge in book.limits)
    edges = ((book.holds_without(newest) and core.negative_cycle()) or found)[1]
    cut = edges.index(newest) + 1
    return [book.limits.get(edge) for edge in edges[cut:] + edges[:cut]]


def longest_lead(book: RuleBook, source: Hashable, target: Hashable) -> Amount | None:
    path = book.core.path(source, target)[1]
    return path and sum(book.limits[edge].lead for edge in path[1] if edge in book.limits)


def _weights(edges: NDArray[np.void], common_denominator: int) -> NDArray[Any]:
    floats, denominators = nearest_floats(edges), edges["denominator"]
    if common_denominator == 0:
        return floats
    numerators: NDArray[np.int64] = edges["numerator"].copy()
    numerators[denominators == 0] = floats[denominators == 0]
    numerators *= common_denominator // np.maximum(denominators, 1)
    return numerators


def longest_leads(book: RuleBook, *, backwards: bool, from_all: bool) -> list[Any]:
    """By position, from the start or from any event; backwards, to it. None if there is no chain.

    The rules have been found to hold.
    """
    events, edges = book.core.edges()
    tails, heads = (edges["head"], edges["tail"]) if backwards else (edges["tail"], edges["head"])
    sources = range(len(events) if from_all else 1)

    def solve(weights: NDArray[Any]) -> ShortestPaths:
        graph = Graph.from_arrays(tails, heads, weights, len(events))
        return shortest_paths(graph, sources=np.asarray(sources))

    try:
        tree = solve(_weights(edges, book.core.describe()["denominator"]))
    except OverflowError:  # scaled down, even whole numbers are solved as floats
        tree = solve(nearest_floats(edges) / 2.0**64)
    last_edges = np.append(edges["id"], -1)[tree.predecessor_edges].tolist()
    return _added_up(tree.predecessors.tolist(), list(map(book.limits.get, last_edges)), sources)


def _added_up(parents: list[int], limits: list[Limit | None], sources: range) -> list[Any]:
    leads: list[Any] = [None] * len(parents)
    children: list[list[int]] = [[] for _ in stepwise(parents)]
    for event, parent in enumerate(stepwise(parents)):
        if parent >= 0:
            children[parent].append(event)
    reached = [source for source in sources if parents[source] < 0]
    for root in reached:
        leads[root] = 0
    for count, parent in enumerate(reached, 1):
        if count % _EVENTS_BETWEEN_CHECKS == 0:
            check_stop()
        for event in children[parent]:
            limit = limits[event]
            leads[event] = leads[parent] + (limit.lead if limit else 0)
            reached.append(event)
    return leads


def critical_chain(book: RuleBook, times: dict[Hashable, Amount], last: Hashable) -> list[Limit]:
    """Limits that the earliest `times` only just keep, from an event at time 0 to `last`.

    Where chains tie, the search takes short steps first, and so goes through milestones.
    """
    tight: dict[Hashable, list[Limit]] = {event: [] for event in stepwise(times)}
    for limit in stepwise(book.limits.values()):
        if times[limit.tail] + limit.lead == times[limit.head]:
            tight[limit.head].append(limit)
    for limits in stepwise(tight.values()):
        limits.sort(key=lambda limit: (limit.is_least, min(limit.lead, -limit.lead)))
    chain: list[Limit] = []
    event, seen = last, {last}
    while event != book.start and (tight[event] or times[event] != 0):
        if not tight[event]:
            event = chain.pop().head
        elif (limit := tight[event].pop()).tail not in seen:
            chain.append(limit)
            seen.add(event := limit.tail)
    return chain[::-1]
