"""Integers are exact: the answer is right or the call raises OverflowError."""

import sys

import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st
from promises import GENERAL_METHODS, check_solve
from strategies import extreme_integers

import potentia as pt

TOP = 2**63 - 1
HUGE = sys.float_info.max
general = pytest.mark.parametrize("method", GENERAL_METHODS)


def along_a_path(weights, method="auto", **options):
    graph = pt.Graph.from_edges((i, i + 1, weight) for i, weight in enumerate(weights))
    options = options or {"source": 0}
    return pt.shortest_paths(graph, method=method, **options).distance(len(weights))


@settings(max_examples=60)
@given(
    strategies.with_starts(strategies.problems(extreme_integers, 5), extreme_integers),
    st.booleans(),
)
def test_extreme_weights_and_starts_never_wrap(case, mark):
    problem, starts = case
    for method in pt.METHODS:
        check_solve(problem, starts, method=method, mark=mark)
        check_solve(problem, 0, method=method, mark=mark)


@settings(max_examples=60)
@given(strategies.with_source(strategies.any_problems(max_nodes=5)), st.booleans())
def test_no_overflow_while_the_weights_sum_to_less_than_2_to_the_62(case, mark):
    problem, source = case
    scale = (2**62 - 1) // max(1, sum(abs(w) for _, _, w in problem.edges))
    for method in pt.METHODS:
        check_solve(problem.reweighted(lambda w: w * scale), source, method=method, mark=mark)


@general
def test_the_last_distances_that_fit(method):
    assert along_a_path([TOP - 2, 1], method) == TOP - 1
    assert along_a_path([1 - TOP, -1], method) == -TOP
    assert along_a_path([TOP - 1, -TOP, -TOP + 1, TOP], method) == 0


@pytest.mark.parametrize("method", pt.METHODS)
@pytest.mark.parametrize("weights", [[TOP - 1, 1], [TOP - 1, TOP, TOP], [HUGE, HUGE]], ids=str)
def test_too_high_a_distance_is_not_taken_for_unreachable(method, weights):
    with pytest.raises(OverflowError, match="scale the weights"):
        along_a_path(weights, method)


@general
@pytest.mark.parametrize("weights", [[-TOP, -1], [-TOP, -TOP], [-TOP - 1], [-HUGE, -HUGE]], ids=str)
def test_too_low_a_distance_is_not_taken_for_a_cycle(method, weights):
    with pytest.raises(OverflowError):
        along_a_path(weights, method, source=0, on_negative_cycle="mark")


@pytest.mark.parametrize("method", pt.METHODS)
@pytest.mark.parametrize("large", [TOP - 1, HUGE])
def test_an_overflowing_detour_does_no_harm(method, large):
    graph = pt.Graph.from_edges([(0, 1, large), (1, 2, large), (0, 2, 7)])
    assert pt.shortest_paths(graph, 0, method=method).to_dict() == {0: 0, 1: large, 2: 7}


@general
@pytest.mark.parametrize("weight", [-(2**61), -TOP, -HUGE])
def test_a_steep_cycle_is_reported_as_a_cycle(method, weight):
    problem = reference.Problem(2, [(0, 1, 0), (1, 0, weight)])
    with pytest.raises(pt.NegativeCycleError) as caught:
        pt.shortest_paths(problem.graph(), 0, method=method)
    reference.check_cycle(problem, caught.value.cycle)


@pytest.mark.parametrize(("start", "weight"), [(TOP - 1, 1), (-TOP, -1), (TOP, 0), (-TOP - 1, 0)])
def test_starting_distances_overflow_too(start, weight):
    with pytest.raises(OverflowError):
        along_a_path([weight], sources={0: start})


def test_a_fractional_start_does_not_round_integer_weights():
    assert along_a_path([2**40], sources={0: 0.5}) == 2**40 + 0.5
    with pytest.raises(OverflowError):
        along_a_path([2**53 + 1], sources={0: 0.5})


@pytest.mark.parametrize("max_edges", [None, 3])
def test_a_fractional_start_minds_no_huge_edge_that_is_not_taken(max_edges):
    graph = pt.Graph.from_edges([(0, 1, 2**63 - 1), (0, 2, 1), (2, 1, -3)])
    assert pt.shortest_paths(graph, sources={0: 0.5}, max_edges=max_edges).distance(1) == -1.5
