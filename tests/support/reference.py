"""Exact answers by the plainest means, in integers and fractions, for graphs of a few nodes."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

import potentia as pt

_ROUNDS_TO_MINUS_INFINITY = 2**970 - 2**1024


def exact(number):
    """An int or a Fraction equal to `number`; infinities stay floats."""
    return Fraction(number) if isinstance(number, float) and math.isfinite(number) else number


class Problem(NamedTuple):
    """A graph on the nodes 0..n-1 as (tail, head, weight) triples of Python numbers."""

    num_nodes: int
    edges: list
    directed: bool = True

    @classmethod
    def of(cls, graph):
        columns = (column.tolist() for column in graph.to_arrays())
        return cls(graph.num_nodes, list(zip(*columns, strict=True)), graph.directed)

    def graph(self):
        tails, heads, weights = ([edge[i] for edge in self.edges] for i in range(3))
        return pt.Graph.from_arrays(tails, heads, weights, self.num_nodes, self.directed)

    def arcs(self):
        """(tail, head, exact weight) for each way along an edge that is switched on."""
        arcs = [(u, v, exact(w)) for u, v, w in self.edges if w != math.inf]
        return arcs if self.directed else arcs + [(v, u, w) for u, v, w in arcs]

    def reweighted(self, change):
        """The same graph with each finite weight w replaced by change(w)."""
        edges = [(u, v, w if w == math.inf else change(w)) for u, v, w in self.edges]
        return self._replace(edges=edges)


def starts_of(sources):
    """Exact starting distances by node, from one node, a collection or a mapping."""
    if isinstance(sources, Mapping):
        return {node: exact(start) for node, start in sources.items() if start != math.inf}
    return dict.fromkeys([sources] if isinstance(sources, int) else sources, 0)


def reachable(problem, seeds):
    arcs, seen = problem.arcs(), set(seeds)
    while fresh := {v for u, v, _ in arcs if u in seen} - seen:
        seen |= fresh
    return seen


def walk_distances(problem, sources, max_edges):
    """The weight of the lightest walk of at most `max_edges` edges to each node."""
    arcs, starts = problem.arcs(), starts_of(sources)
    best = [starts.get(node, math.inf) for node in range(problem.num_nodes)]
    for _ in range(max_edges):
        before = list(best)
        for u, v, w in arcs:
            if before[u] != math.inf:
                best[v] = min(best[v], before[u] + w)
        if best == before:
            break
    return best


def distances(problem, sources):
    """Distances by node: inf if unreachable, -inf behind a reachable negative cycle."""
    best = walk_distances(problem, sources, problem.num_nodes)
    sinking = [v for u, v, w in problem.arcs() if best[u] != math.inf and best[u] + w < best[v]]
    behind = reachable(problem, sinking)
    return [-math.inf if node in behind else value for node, value in enumerate(best)]


def has_negative_cycle(problem, sources=None):
    """Anywhere, or only where `sources` reach."""
    return -math.inf in distances(problem, range(problem.num_nodes) if sources is None else sources)


def is_whole(number):
    return isinstance(number, int) or (number == int(number) and abs(number) <= 2**53)


def behind_cycles(problem, sources, tol):
    """The nodes that lie behind a reached cycle which counts: one of whole numbers with a negative
    sum, or any with sum(w) < -tol * sum(abs(w))."""
    reached = reachable(problem, starts_of(sources))
    raised = problem.reweighted(lambda w: exact(w) + Fraction(tol) * abs(exact(w)))
    whole = problem.reweighted(lambda w: w if is_whole(w) else math.inf)
    sunk = [
        node
        for variant in (raised, whole)
        for node, distance in enumerate(distances(variant, reached))
        if distance == -math.inf
    ]
    return reachable(problem, sunk)


def check_walk(problem, nodes, edges):
    """Asserts that `edges` lead along `nodes`, and returns their exact weights."""
    assert len(nodes) == len(edges) + 1
    for edge, tail, head in zip(edges, nodes, nodes[1:], strict=False):
        u, v, w = problem.edges[edge]
        assert edge >= 0
        assert w != math.inf
        assert (u, v) == (tail, head) or (not problem.directed and (v, u) == (tail, head))
    return [exact(problem.edges[edge][2]) for edge in edges]


def check_cycle(problem, cycle, sources=None, tol=0):
    """Asserts that `cycle` is simple, negative beyond `tol`, weighed right and reachable."""
    assert len(set(cycle.nodes)) == len(cycle.nodes) > 0
    weights = check_walk(problem, [*cycle.nodes, cycle.nodes[0]], cycle.edges)
    total = sum(weights)
    forgiven = 0 if all(map(is_whole, weights)) else Fraction(tol) * sum(map(abs, weights))
    assert total < -forgiven
    if isinstance(cycle.weight, float):
        total = float(total) if total > _ROUNDS_TO_MINUS_INFINITY else -math.inf
    assert cycle.weight == total
    assert sources is None or cycle.nodes[0] in reachable(problem, starts_of(sources))
