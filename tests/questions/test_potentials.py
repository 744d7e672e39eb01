"""`potentials` and `find_negative_cycle`: a solution of the constraints, or their conflict."""

import math
import sys

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt

exact_problems = st.one_of(
    strategies.any_problems(), strategies.any_problems(strategies.eighths_or_off)
)
HUGE = sys.float_info.max
wild_integers = st.sampled_from([0, 1, -7, 2**53 + 1, 2**61, -(2**61), 2**63 - 1, -(2**63)])
wild_floats = st.sampled_from([0.0, -2.5, 1e17, -1e17, HUGE, -HUGE, math.inf, -math.inf, math.nan])


def check_feasible(problem, potentials):
    values = [reference.exact(value) for value in potentials.tolist()]
    assert all(map(math.isfinite, values))
    assert all(values[v] <= values[u] + w for u, v, w in problem.arcs())


def potentials_or_none(problem, **options):
    try:
        return pt.potentials(problem.graph(), **options)
    except pt.NegativeCycleError as error:
        reference.check_cycle(problem, error.cycle)
        return None


@given(strategies.with_source(exact_problems))
def test_find_negative_cycle_agrees_with_the_reference(case):
    problem, node = case
    for source in (None, node):
        cycle = pt.find_negative_cycle(problem.graph(), source)
        assert (cycle is not None) == reference.has_negative_cycle(problem, source)
        if cycle is not None:
            reference.check_cycle(problem, cycle, source)


@given(exact_problems)
def test_potentials_are_the_greatest_that_are_nowhere_positive(problem):
    expected = reference.distances(problem, range(problem.num_nodes))
    found = potentials_or_none(problem)
    if -math.inf in expected:
        assert found is None
    else:
        assert found.tolist() == expected
        assert found.dtype == problem.graph().to_arrays()[2].dtype


@pytest.mark.parametrize("values", [wild_integers, wild_floats, strategies.eighths])
@settings(max_examples=80)
@given(problem=exact_problems, data=st.data())
def test_any_initial_gives_a_right_answer(values, problem, data):
    size = problem.num_nodes
    initial = np.array(data.draw(st.lists(values, min_size=size, max_size=size)))
    found = potentials_or_none(problem, initial=initial)
    assert (found is None) == reference.has_negative_cycle(problem)
    if found is not None:
        check_feasible(problem, found)


@pytest.mark.parametrize("initial", [[-(2**63), 1], [2**63 - 1, -(2**63)], [math.nan, math.nan]])
def test_an_initial_at_the_ends_of_the_range(initial):
    problem = reference.Problem(2, [(0, 1, -1)])
    check_feasible(problem, pt.potentials(problem.graph(), initial=initial))


def test_a_large_initial_does_not_drown_a_small_cycle():
    problem = reference.Problem(2, [(0, 1, 0.25), (1, 0, -0.26)])
    assert potentials_or_none(problem, initial=[-1e30, -1e30]) is None


def test_an_initial_that_would_overflow_is_dropped():
    problem = reference.Problem(2, [(0, 1, 1 - 2**63)])
    check_feasible(problem, pt.potentials(problem.graph(), initial=[-(2**60), 0]))


@pytest.mark.parametrize("unit", [1, 0.25])
def test_a_warm_start_lowers_only_what_the_new_weights_contradict(unit):
    graph = pt.Graph.from_arrays([0, 1, 3], [1, 2, 2], np.array([5, 5, -4]) * unit)
    earlier = np.array([8, 7, 0, 6]) * unit
    assert np.array_equal(pt.potentials(graph, initial=earlier), earlier)
    changed = pt.potentials(graph.with_weights(np.array([-3, 5, -4]) * unit), initial=earlier)
    assert np.array_equal(changed, np.array([8, 5, 0, 6]) * unit)
    assert earlier[1] == 7 * unit


def test_round_off_is_no_conflict():
    graph = pt.Graph.from_arrays([0, 1, 2], [1, 2, 0], [0.1, 0.7, -0.8])
    assert pt.find_negative_cycle(graph) is None
    assert pt.potentials(graph) == pytest.approx([-0.8, -0.7, 0])
    assert pt.find_negative_cycle(graph, tol=0).edges == [0, 1, 2]
    with pytest.raises(pt.NegativeCycleError):
        pt.potentials(graph, tol=0)


def test_the_whole_graph_is_searched_even_if_it_names_a_source(tmp_path):
    file = tmp_path / "apart.gr"
    file.write_text("p sp 2 1\nn 1\na 2 2 -1\n")
    graph = pt.read(file)
    assert pt.find_negative_cycle(graph) == pt.Cycle([2], [0], -1)
    assert pt.find_negative_cycle(graph, graph.source) is None


def test_a_negative_undirected_edge_is_explained():
    graph = pt.Graph.from_edges([("a", "b", 2), ("b", "c", -1)], directed=False)
    with pytest.raises(pt.NegativeCycleError, match="edge 1 is negative and undirected") as caught:
        pt.potentials(graph)
    assert caught.value.cycle == pt.Cycle(["b", "c"], [1, 1], -2)


@pytest.mark.parametrize(
    ("initial", "error", "message"),
    [
        ([0], ValueError, "each of the 2 nodes, not 1"),
        ([[0, 0]], ValueError, "one-dimensional"),
        ([0, "x"], TypeError, r"initial\[1\]"),
    ],
)
def test_an_initial_of_the_wrong_form_is_refused(initial, error, message):
    with pytest.raises(error, match=message):
        pt.potentials(pt.Graph.from_arrays([0], [1], [1]), initial=initial)


@pytest.mark.parametrize(
    "form",
    [
        lambda result: result,
        lambda result: result.distances,
        lambda result: result.int_distances,
        lambda result: result.to_dict(),
        lambda result: result.to_pandas()["distance"][::-1],
        lambda result: result.to_pandas()["distance"].reindex(list("abc")).reset_index(drop=True),
    ],
)
def test_an_earlier_result_in_any_form_is_a_warm_start(form):
    pytest.importorskip("pandas")
    graph = pt.Graph.from_edges([("a", "b", -3), ("c", "b", 5)])
    earlier = pt.shortest_paths(graph, sources={"a": 10})
    assert pt.potentials(graph, initial=form(earlier)).tolist() == [10, 7, 10]
