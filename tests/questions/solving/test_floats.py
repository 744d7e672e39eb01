"""The promises about floats, which docs/floats.md argues."""

import math
import sys

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st
from promises import GENERAL_METHODS, check_solve
from reference import Problem
from strategies import any_magnitude

import potentia as pt

general = pytest.mark.parametrize("method", GENERAL_METHODS)
tolerances = st.sampled_from([1e-12, 0, 1e-15, 1e-3])
# In floats 0.1 + 6.8 - 6.8 < 0.1, so reaching this cycle of weight zero forces a careful restart.
ROUND_OFF_CYCLE = [(0, 1, 0.1), (1, 2, 6.8), (2, 1, -6.8)]


def ring(weights):
    size = len(weights)
    return Problem(size, [(i, (i + 1) % size, weight) for i, weight in enumerate(weights)])


def has_cycle(problem, method, **options):
    try:
        pt.shortest_paths(problem.graph(), 0, method=method, **options).verify()
    except pt.NegativeCycleError as error:
        reference.check_cycle(problem, error.cycle, 0)
        return True
    return False


@pytest.mark.parametrize("weights", [strategies.tenths, any_magnitude], ids=["tenths", "mixed"])
@pytest.mark.parametrize("family", [strategies.problems, strategies.feasible_problems])
@settings(max_examples=30)
@given(data=st.data(), tol=tolerances, mark=st.booleans())
def test_every_method_is_right_up_to_round_off(family, weights, data, tol, mark):
    problem, source = data.draw(strategies.with_source(family(weights, 7)))
    for method in pt.METHODS:
        check_solve(problem, source, method=method, mark=mark, tol=tol, rounds=True)


@general
@pytest.mark.parametrize("mode", ["raise", "mark"])
def test_a_graph_of_nothing_but_round_off_cycles(method, mode):
    rng = np.random.default_rng(1)
    size = 300
    height = rng.normal(size=size) * 100
    tails = np.concatenate([np.arange(size), rng.integers(0, size, 4 * size)])
    heads = np.concatenate([np.roll(np.arange(size), 1), rng.integers(0, size, 4 * size)])
    graph = pt.Graph.from_arrays(tails, heads, height[heads] - height[tails])
    result = pt.shortest_paths(graph, 5, method=method, on_negative_cycle=mode, timeout=60)
    result.verify()
    assert (result.distance(5), result.predecessors[5]) == (0, -1)
    assert result.distances == pytest.approx(height - height[5], abs=1e-10)


@general
def test_a_tolerated_cycle_leaves_no_trace_in_the_distances(method):
    graph = pt.Graph.from_edges([*ROUND_OFF_CYCLE, (0, 3, 0.3), (3, 4, -0.7)])
    result = pt.shortest_paths(graph, 0, method=method)
    assert result.distances.tolist() == [0, 0.1, 0.1 + 6.8, 0.3, 0.3 - 0.7]
    assert result.predecessors.tolist() == [-1, 0, 1, 0, 3]


@general
@pytest.mark.parametrize("tol", [1e-12, 1e-9, 1e-3, 0.25])
@pytest.mark.parametrize("scale", [1e-290, 1e-20, 1.5, 1e20, 1e290])
def test_the_verdict_turns_at_the_tolerance_whatever_the_scale(method, tol, scale):
    def losing(share):
        return ring([0.3 * scale, 0.7 * scale, -scale * (1 + share) / (1 - share)])

    assert has_cycle(losing(1.01 * tol), method, tol=tol)
    assert not has_cycle(losing(0.99 * tol), method, tol=tol)


@general
def test_a_tolerated_cycle_does_not_hide_one_just_beyond_the_tolerance(method):
    within = [(0, 1, 1.0), (1, 0, -1 - 1.9e-12)]
    beyond = [(1, 2, 1.0), (2, 1, -1 - 2.1e-12)]
    assert not has_cycle(Problem(3, within), method)
    assert has_cycle(Problem(3, within + beyond), method)


@general
def test_tolerated_cycles_of_every_size_end_the_restarts(method):
    edges = []
    for step in range(40):
        edges += [(step, step + 1, 1.0), (step + 1, step, -1 - 2.0 ** (step - 52))]
    result = pt.shortest_paths(Problem(41, edges).graph(), 0, method=method, tol=1e-3, timeout=60)
    assert result.distances.tolist() == list(range(41))


@general
def test_tol_zero_reports_any_true_loss_and_nothing_else(method):
    typed_as_zero = ring([0.1, 0.7, -0.8])
    assert has_cycle(typed_as_zero, method, tol=0)
    assert not has_cycle(typed_as_zero, method)
    assert not has_cycle(Problem(3, ROUND_OFF_CYCLE), method, tol=0)


@general
@pytest.mark.parametrize("mark", [False, True])
@pytest.mark.parametrize("tol", [0, 1e-12])
@pytest.mark.parametrize("loss", [1e-30, 2.0**-49 * 1.1, 2.00001e-12])
@pytest.mark.parametrize("before", [[(0, 1, 0.1)], ROUND_OFF_CYCLE], ids=["plain", "careful"])
def test_a_cycle_that_stalls_after_one_lap_is_not_left_in_the_tree(method, mark, tol, loss, before):
    stalling = [(0, 3, 0.0), (3, 4, 1.0), (4, 5, -1.0), (5, 3, -loss)]
    check_solve(Problem(6, before + stalling), 0, method=method, mark=mark, tol=tol, rounds=True)


@general
def test_an_offer_that_only_its_slack_overflows_leaves_no_link_to_follow(method):
    edges = [*ROUND_OFF_CYCLE, (2, 3, 1e300), (3, 4, sys.float_info.max - 1e300)]
    check_solve(Problem(5, edges), 0, method=method, rounds=True)


@general
def test_a_huge_weight_elsewhere_does_not_hide_a_tiny_cycle(method):
    tiny = [(0, 3, 1e-200), (3, 4, 1e-200), (4, 3, -1.001e-200), (0, 5, 1e200), (5, 6, -1e200)]
    assert has_cycle(Problem(7, tiny), method)
    assert has_cycle(Problem(7, ROUND_OFF_CYCLE + tiny), method)


@general
def test_a_gain_that_vanishes_on_the_way_down_loses_no_node(method):
    edges = [(0, 1, 0.5), (0, 2, 0.125), (2, 1, 0.125), (1, 3, 1e30), (3, 4, 1e30), (4, 5, 1e30)]
    result = pt.shortest_paths(Problem(6, edges).graph(), 0, method=method)
    assert result.distances.tolist() == [0, 0.25, 0.125, 1e30, 2e30, 2e30 + 1e30]


@general
@pytest.mark.parametrize("tol", [0, 1e-12, 0.9])
def test_whole_floats_get_the_exact_verdict(method, tol):
    top = 2.0**53 - 1
    assert has_cycle(ring([top, top, 1.0, -top, -top, -2.0]), method, tol=tol)
    assert not has_cycle(ring([top, top, 1.0, -top, -top, -1.0]), method, tol=tol)
    switched_off = ring([top - 1, -top])
    switched_off.edges.append((0, 1, math.inf))
    assert has_cycle(switched_off, method, tol=tol)


def test_whole_floats_still_give_floats():
    graph = ring([2.0, -3.0]).graph()
    assert repr(pt.find_negative_cycle(graph).weight) == "-1.0"
    assert repr(pt.shortest_paths(graph.with_weights([2.0, 3.0]), 0).distance(1)) == "2.0"


def test_a_cycles_weight_is_correctly_rounded():
    problem = ring([-1e16, -0.25, 1e16, -1e6 - 0.5])
    assert pt.find_negative_cycle(problem.graph()).weight == -1e6 - 0.75
