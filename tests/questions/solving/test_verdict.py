"""Whether a cycle counts depends on its own weights and tol, and on nothing else."""

import math
import pickle

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st
from promises import GENERAL_METHODS
from reference import Problem

import potentia as pt
from potentia import generators

# Cycles of these are often within a hair of zero, and their labels often drown them.
awkward = st.sampled_from([0.1, 0.2, 0.3, 0.5, 1.0, 1e-17, 1e12, 1e12 + 1, 1e18, 1e-300, 5e-324])
signed = st.builds(lambda size, sign: size * sign, awkward, st.sampled_from([1, 1, -1]))
tolerances = st.sampled_from([1e-12, 0, 1e-17, 1e-300, 0.25])


def raises_cycle(call, *args, **options):
    try:
        call(*args, **options)
    except pt.NegativeCycleError:
        return True
    return False


def check_every_call(problem, tol, start):
    graph, nodes = problem.graph(), range(problem.num_nodes)
    expected = bool(reference.behind_cycles(problem, nodes, tol))
    cycle = pt.find_negative_cycle(graph, tol=tol)
    assert (cycle is not None) == expected
    if expected:
        reference.check_cycle(problem, cycle, tol=tol)
    else:
        finder = pickle.loads(pickle.dumps(pt.PathFinder(graph, tol=tol)))
        assert all(finder.distance(node, node) == 0 for node in nodes)
    for call in (pt.potentials, pt.PathFinder, pt.all_pairs):
        assert raises_cycle(call, graph, tol=tol) == expected
    initial = [start * (node % 2) for node in nodes]
    assert raises_cycle(pt.potentials, graph, initial=initial, tol=tol) == expected
    behind = reference.behind_cycles(problem, 0, tol)
    for method in GENERAL_METHODS:
        options = {"sources": {0: start}, "method": method, "tol": tol}
        assert raises_cycle(pt.shortest_paths, graph, **options) == bool(behind)
        marked = pt.shortest_paths(graph, on_negative_cycle="mark", **options)
        assert set(np.flatnonzero(marked.distances == -math.inf)) == behind


@pytest.mark.parametrize("family", [strategies.problems, strategies.feasible_problems])
@settings(max_examples=150)
@given(data=st.data(), tol=tolerances, start=st.sampled_from([0.0, 0.1, 1e20, -1e200]))
def test_every_call_agrees_with_exact_arithmetic(family, data, tol, start):
    check_every_call(data.draw(family(signed, 6)), tol, start)


@pytest.mark.parametrize("seed", range(25))
def test_a_market_of_pegged_prices(seed):
    rng = np.random.default_rng(seed)
    prices = [*1 + rng.integers(0, 10, 3) * 1e-5, *rng.uniform(0.5, 2, 3)]
    edges = [(i, j, -math.log(p / q)) for i, p in enumerate(prices) for j, q in enumerate(prices)]
    check_every_call(Problem(len(prices), edges), 1e-12, 0.0)


def test_a_large_start_on_integer_weights_hides_nothing():
    check_every_call(Problem(3, [(0, 1, 5), (1, 2, 1), (2, 1, -2)]), 1e-12, 1e20)


def test_whole_numbers_beside_a_float_are_judged_exactly():
    for loss, counts in ((1, True), (0, False)):
        edges = [(0, 1, 10.0**12), (1, 0, -(10.0**12) - loss), (1, 2, 0.5)]
        assert (pt.find_negative_cycle(Problem(3, edges).graph()) is not None) == counts


@pytest.mark.parametrize("family", ["terrain", "grid_nhard", "acyc_neg", "rand_p"])
@pytest.mark.parametrize("cycle", [[], [-1e-30], [2e-30, -3e-30]])
def test_a_tiny_cycle_far_into_a_large_graph(family, cycle):
    graph = generators.FAMILIES[family](50 if family in ("terrain", "grid_nhard") else 3000)
    tails, heads, weights = graph.to_arrays()
    far = int(np.abs(pt.shortest_paths(graph).distances).argmax())
    ring = np.array([far, graph.num_nodes][: len(cycle)], int)
    arrays = [*tails, *ring], [*heads, *np.roll(ring, -1)], [*weights / math.pi, *cycle]
    found = pt.find_negative_cycle(pt.Graph.from_arrays(*arrays), graph.source)
    assert sorted(found.edges if found else []) == [len(tails) + i for i in range(len(cycle))]
