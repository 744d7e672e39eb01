"""Shortest walks of a limited number of edges."""

import _thread
import math
import threading
from fractions import Fraction

import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import any_magnitude, extreme_integers

import potentia as pt
from potentia import generators
from potentia._base import memory

limits = st.integers(0, 12)
# The best walk to "c" of two edges does not extend the best one to "b".
DETOUR = pt.Graph.from_edges([("s", "b", 5), ("s", "a", 1), ("a", "b", 1), ("b", "c", 1)])
LAP = pt.Graph.from_edges([("a", "b", 1), ("b", "a", -2)])


def walks_of(problem, starts, limit, result):
    """Yields each node with a distance, and the exact start and weights of its walk."""
    result.verify()
    for node in range(problem.num_nodes):
        if result.distance(node) == math.inf:
            with pytest.raises(pt.NoPathError, match=f"max_edges={limit}"):
                result.path(node)
            continue
        path, edges = result.path(node), result.path_edges(node)
        assert path[-1] == node
        assert len(edges) <= limit
        yield node, [Fraction(starts[path[0]]), *reference.check_walk(problem, path, edges)]


def check_exactly(problem, starts, limit):
    result = pt.shortest_paths(problem.graph(), sources=starts, max_edges=limit)
    expected = reference.walk_distances(problem, starts, limit)
    assert [result.distance(node) for node in range(problem.num_nodes)] == expected
    for node, steps in walks_of(problem, starts, limit, result):
        assert sum(steps) == expected[node]


@pytest.mark.parametrize("starts", [strategies.small_integers, strategies.eighths])
@pytest.mark.parametrize("weights", [strategies.small_integers, strategies.eighths_or_off])
@given(data=st.data(), limit=limits)
def test_walks_match_the_reference(weights, starts, data, limit):
    problem, sources = data.draw(strategies.with_starts(strategies.any_problems(weights), starts))
    check_exactly(problem, sources, limit)


@settings(max_examples=200)
@given(strategies.with_source(strategies.problems(extreme_integers, 5)), limits)
def test_integers_overflow_only_if_a_distance_does(case, limit):
    problem, source = case
    expected = reference.walk_distances(problem, source, limit)
    if all(-(2**63) < distance < 2**63 - 1 for distance in expected if distance != math.inf):
        check_exactly(problem, {source: 0}, limit)
    else:
        with pytest.raises(OverflowError):
            pt.shortest_paths(problem.graph(), source, max_edges=limit)


@pytest.mark.parametrize("huge", [2**63 - 1, 1.5 * 2.0**1023])
def test_a_walk_may_leave_the_range_and_come_back(huge):
    heavy = [(0, 1, huge), (1, 2, huge), (2, 3, -huge), (3, 4, -huge)]
    light = [(0, 5, 1), (5, 6, 1), (6, 7, 1), (7, 1, 1), (7, 2, 1), (7, 3, 1)]
    graph = pt.Graph.from_edges(heavy + light)
    result = pt.shortest_paths(graph, 0, max_edges=4)
    assert [result.distance(node) for node in range(5)] == [0, 4, 4, 4, 0]
    assert result.path(4) == [0, 1, 2, 3, 4]
    result.verify()
    with pytest.raises(OverflowError):
        pt.shortest_paths(graph, 0, max_edges=3)


def test_a_lap_of_whole_numbers_pays_among_floats_too():
    graph = pt.Graph.from_edges([(0, 1, 10**12), (1, 0, -(10**12) - 1), (2, 3, 0.5)])
    result = pt.shortest_paths(graph, 0, max_edges=6)
    assert result.distance(0) == -3
    result.verify()


@pytest.mark.parametrize("weights", [strategies.tenths, any_magnitude])
@given(data=st.data(), limit=limits, tol=st.sampled_from([1e-12, 0, 1e-3]))
def test_floats_are_right_up_to_round_off(weights, data, limit, tol):
    problem, source = data.draw(strategies.with_source(strategies.any_problems(weights, 6)))
    result = pt.shortest_paths(problem.graph(), source, max_edges=limit, tol=tol)
    share = Fraction(tol) + Fraction(limit + 2, 2**51)
    strict = problem.reweighted(lambda w: Fraction(w) + share * abs(Fraction(w)))
    bounds = reference.walk_distances(strict, source, limit)
    walks = dict(walks_of(problem, {source: 0}, limit, result))
    assert list(walks) == [node for node, bound in enumerate(bounds) if bound != math.inf]
    for node, steps in walks.items():
        assert sum(steps) <= bounds[node]
        assert abs(Fraction(result.distance(node)) - sum(steps)) <= share * sum(map(abs, steps))


def test_a_walk_need_not_extend_another():
    result = pt.shortest_paths(DETOUR, "s", max_edges=2)
    assert (result.path("b"), result.path("c")) == (["s", "a", "b"], ["s", "b", "c"])
    assert result.to_pandas().to_dict() == {"distance": {"s": 0, "b": 2, "a": 1, "c": 6}}
    assert result.int_distances.tolist() == result.distances.tolist() == [0, 2, 1, 6]
    assert result.stats == ("bf", 3, 4, 2)
    assert isinstance(result, pt.ShortestPaths)
    for name in ("predecessors", "predecessor_edges"):
        with pytest.raises(ValueError, match="no predecessor tree"):
            getattr(result, name)


@pytest.mark.parametrize("mode", ["raise", "mark"])
def test_a_walk_goes_round_a_negative_cycle(mode):
    result = pt.shortest_paths(LAP, "a", max_edges=5, on_negative_cycle=mode)
    assert (result.to_dict(), result.path("b")) == ({"a": -2, "b": -1}, list("ababab"))


def test_a_cycle_of_round_off_is_never_taken():
    result = pt.shortest_paths(generators.market(30, spread=0), max_edges=10**30, timeout=20)
    result.verify()
    assert (result.distance(0), result.path(0)) == (0, [0])
    assert result.stats.passes <= 30


def test_a_small_real_gain_is_taken_on_every_lap():
    graph = pt.Graph.from_edges([(0, 1, 1.5), (1, 0, -1.5 - 2**-30)])
    assert pt.shortest_paths(graph, 0, max_edges=200_000).distance(0) == -100_000 * 2**-30


def test_laps_that_leave_the_range_overflow():
    for weight in (-(2**61), -1e308):
        with pytest.raises(OverflowError):
            pt.shortest_paths(pt.Graph.from_edges([(0, 0, weight)]), 0, max_edges=4)


def test_a_huge_limit_can_be_stopped():
    with pytest.raises(TimeoutError):
        pt.shortest_paths(LAP, "a", max_edges=10**18, timeout=0.01)
    timer = threading.Timer(0.02, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt):  # noqa: PT012
        timer.start()
        pt.shortest_paths(LAP, "a", max_edges=10**18, timeout=20)


def test_walks_too_long_for_memory_still_have_distances(monkeypatch):
    monkeypatch.setattr(memory, "available_bytes", lambda: 2_000_000)
    result = pt.shortest_paths(LAP, "a", max_edges=1_000_000)
    assert result.distance("a") == -500_000
    with pytest.raises(MemoryError, match=r"need 16\.0 MB"):
        result.path("a")


@pytest.mark.parametrize("unit", [1, 0.1])
@pytest.mark.parametrize(
    ("solved_with", "checked_with", "message"),
    [(3, 2, "too many edges"), (2, 3, "lighter walk"), (1, 2, "within reach")],
)
def test_verify_refuses_the_answer_for_another_limit(unit, solved_with, checked_with, message):
    graph = DETOUR.with_weights(DETOUR.to_arrays()[2] * unit)
    result = pt.shortest_paths(graph, "s", max_edges=solved_with)
    result.verify()
    result._walks.max_edges = checked_with
    with pytest.raises(pt.VerificationError, match=message):
        result.verify()


def test_verify_refuses_a_changed_distance_or_walk():
    result = pt.shortest_paths(DETOUR, "s", max_edges=2)
    result._raw = result._raw - [0, 0, 0, 1]
    with pytest.raises(pt.VerificationError, match="position 3 is not that of its walk"):
        result.verify()
    result._walks.steps[0]["edge"][-1] = 0
    with pytest.raises(pt.VerificationError, match="does not lead there"):
        result.verify()


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"max_edges": -1}, ValueError, "at least 0"),
        ({"max_edges": 2.5}, TypeError, "integer"),
        ({"max_edges": 2, "method": "pot"}, ValueError, "leave out method='pot'"),
        ({"max_edges": 2, "heap": "dary"}, ValueError, "leave out heap='dary'"),
    ],
)
def test_bad_arguments(options, error, message):
    with pytest.raises(error, match=message):
        pt.shortest_paths(DETOUR, "s", **options)
