"""Longest paths, in the user's own signs."""

import math
import pickle
from fractions import Fraction

import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt

LEAST = -(2**63)
thirds = st.integers(-6, 20).map(lambda count: Fraction(count, 3))
LOOPED = pt.Graph.from_edges(
    [("s", "a", 1), ("a", "b", 3), ("b", "a", -2), ("s", "c", 7), ("x", "s", 0)]
)


@pytest.mark.parametrize("numbers", [strategies.small_integers, strategies.eighths_or_off, thirds])
@settings(max_examples=60)
@given(data=st.data(), max_edges=st.none() | st.integers(0, 6))
def test_they_mirror_the_reference(numbers, data, max_edges):
    starts = numbers.filter(math.isfinite)
    mirror, sources = data.draw(strategies.with_starts(strategies.any_problems(numbers), starts))
    problem = mirror.reweighted(lambda w: -w)
    if max_edges is None:
        expected = [-d for d in reference.distances(mirror, sources)]
    else:
        expected = [-d for d in reference.walk_distances(mirror, sources, max_edges)]
    sources = {node: -start for node, start in sources.items()}
    result = pt.longest_paths(
        problem.graph(), sources=sources, on_positive_cycle="mark", max_edges=max_edges
    )
    for loaded in (result, pickle.loads(pickle.dumps(result))):
        loaded.verify()
        assert loaded.distances.tolist() == list(map(float, expected))
        assert loaded.to_dict() == {v: float(d) for v, d in enumerate(expected) if d != -math.inf}
        for node, distance in enumerate(expected):
            if math.isfinite(distance):
                path = loaded.path(node)
                weights = reference.check_walk(problem, path, loaded.path_edges(node))
                assert sources[path[0]] + sum(weights) == distance


@pytest.mark.parametrize("unit", [1, 1.0, 0.5, Fraction(1, 4)])
def test_a_positive_cycle_is_raised_in_the_users_signs(unit):
    graph = LOOPED.with_weights([w * unit for w in LOOPED.to_arrays()[2].tolist()])
    with pytest.raises(pt.PositiveCycleError, match="positive cycle: 'a' -> 'b' -> 'a'") as caught:
        pt.longest_paths(graph, "s")
    cycle = pickle.loads(pickle.dumps(caught.value)).cycle
    assert (cycle.edges, cycle.weight, cycle.weights) == ([1, 2], unit, [3 * unit, -2 * unit])
    assert not isinstance(caught.value, pt.NegativeCycleError)
    cycle.verify(graph)


def test_marks_and_messages():
    result = pt.longest_paths(LOOPED, "s", on_positive_cycle="mark")
    assert repr(result.distances.tolist()) == "[0.0, inf, inf, 7.0, -inf]"
    assert result.int_distances.tolist() == [0, None, None, 7, None]
    with pytest.raises(pt.NoPathError, match="no longest path: it is behind a positive cycle"):
        result.path("a")
    with pytest.raises(pt.NoPathError, match="unreachable"):
        result.path("x")
    with pytest.raises(ValueError, match=r"of weight [137]: the method needs non-positive"):
        pt.longest_paths(LOOPED, "s", method="dijkstra")
    with pytest.raises(ValueError, match="unknown on_positive_cycle"):
        pt.longest_paths(LOOPED, "s", on_positive_cycle="ignore")
    with pytest.raises(pt.PositiveCycleError, match="edge 0 is positive and undirected"):
        pt.longest_paths(pt.Graph.from_edges([(0, 1, 1)], directed=False), 0)


def test_a_start_of_minus_infinity_is_no_source():
    assert pt.longest_paths(LOOPED, sources={"s": -math.inf, "c": 2}).to_dict() == {"c": 2}
    with pytest.raises(ValueError, match="finite or -inf, not inf"):
        pt.longest_paths(LOOPED, sources={"c": math.inf})
    with pytest.raises(OverflowError):
        pt.longest_paths(LOOPED, sources={"c": LEAST})


def test_verify_refuses_a_path_that_is_not_the_longest():
    graph = pt.Graph.from_edges([(0, 1, 2), (0, 1, 1)])
    result = pt.longest_paths(graph, 0)
    result._graph = graph.with_weights([2, 3])
    with pytest.raises(pt.VerificationError, match="edge 1 is a longer way"):
        result.verify()


@pytest.mark.parametrize("max_edges", [None, 3])
def test_the_least_integer_matters_only_on_a_longest_path(max_edges):
    graph = pt.Graph.from_edges([(0, 1, LEAST), (0, 2, 1), (2, 1, 1)])
    result = pt.longest_paths(graph, sources={0: 5}, max_edges=max_edges)
    assert result.to_dict() == {0: 5, 1: 7, 2: 6}
    result.verify()
    with pytest.raises(OverflowError, match=r"edge 0 \(0 -> 1\)"):
        pt.longest_paths(pt.Graph.from_edges([(0, 1, LEAST)]), sources={0: 5}, max_edges=max_edges)


@pytest.mark.parametrize("mode", ["raise", "mark"])
def test_the_least_integer_makes_no_positive_cycle(mode):
    graph = pt.Graph.from_edges([(0, 1, 2**62), (1, 2, LEAST), (2, 0, 2**62)])
    with pytest.raises(OverflowError):
        pt.longest_paths(graph, 0, on_positive_cycle=mode)
