"""Hypothesis strategies for small graphs, as `reference.Problem`s.

Every graph may have parallel edges, self-loops, zero weights and unreachable nodes.
"""

import math

from hypothesis import strategies as st
from reference import Problem

small_integers = st.integers(-6, 20)
# Sums of these are exact in float64, so the float kernels must match the reference to the bit.
eighths = st.integers(-48, 160).map(lambda count: count / 8)
eighths_or_off = st.one_of(eighths, eighths, eighths, st.just(math.inf))
# Sums of these round.
tenths = st.integers(-60, 200).map(lambda count: count / 10)
any_magnitude = st.builds(
    lambda digits, exponent: digits * 10.0**exponent,
    tenths,
    st.sampled_from([0, 0, -300, -17, -8, 8, 17, 300]),
)
extreme_integers = st.builds(
    lambda size, sign, offset: max(-(2**63), min(2**63 - 1, sign * size + offset)),
    st.sampled_from([0, 2**59, 2**61, 2**62, 2**63]),
    st.sampled_from([1, -1]),
    st.integers(-2, 2),
)


def nodes(problem):
    return st.integers(0, problem.num_nodes - 1)


@st.composite
def problems(draw, weights=small_integers, max_nodes=9, directed=True):
    """Any graph; about half have a negative cycle."""
    size = draw(st.integers(1, max_nodes))
    node = st.integers(0, size - 1)
    count = draw(st.integers(0, 3 * size))
    edges = draw(st.lists(st.tuples(node, node, weights), min_size=count, max_size=count))
    return Problem(size, edges, directed)


def non_negative_problems(weights=small_integers, max_nodes=9, directed=True):
    return problems(weights.map(abs), max_nodes, directed)


@st.composite
def feasible_problems(draw, weights=small_integers, max_nodes=9):
    """Many negative edges and many zero cycles, but no negative cycle beyond round-off."""
    base = draw(problems(st.one_of(st.just(0), weights.map(abs)), max_nodes))
    size = base.num_nodes
    shift = draw(st.lists(weights.filter(math.isfinite), min_size=size, max_size=size))
    return base._replace(edges=[(u, v, w + (shift[u] - shift[v])) for u, v, w in base.edges])


@st.composite
def acyclic_problems(draw, weights=small_integers, max_nodes=9):
    """Node ids are not in topological order."""
    base = draw(problems(weights, max_nodes))
    name = draw(st.permutations(range(base.num_nodes)))
    edges = [(name[min(u, v)], name[max(u, v)], w) for u, v, w in base.edges if u != v]
    return base._replace(edges=edges)


def any_problems(weights=small_integers, max_nodes=9):
    """All of the above, and undirected graphs."""
    return st.one_of(
        problems(weights, max_nodes),
        feasible_problems(weights, max_nodes),
        acyclic_problems(weights, max_nodes),
        non_negative_problems(weights, max_nodes),
        non_negative_problems(weights, max_nodes, directed=False),
        problems(weights, max_nodes, directed=False),
    )


def with_source(graphs):
    """Pairs of a problem and one of its nodes."""
    return graphs.flatmap(lambda problem: st.tuples(st.just(problem), nodes(problem)))


def with_starts(graphs, starts=small_integers):
    """Pairs of a problem and a mapping from some of its nodes to starting distances."""
    return graphs.flatmap(
        lambda problem: st.tuples(
            st.just(problem), st.dictionaries(nodes(problem), starts, min_size=1, max_size=4)
        )
    )
