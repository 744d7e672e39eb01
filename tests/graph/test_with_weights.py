"""`Graph.with_weights` gives the graph that building afresh would."""

import gc
import math
from fractions import Fraction

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt

KINDS = [strategies.small_integers, strategies.small_integers.map(float), strategies.eighths_or_off]


@given(st.sampled_from(KINDS).flatmap(strategies.any_problems), st.data())
def test_a_chain_of_reweighted_graphs(problem, data):
    graph = problem.graph()
    for _ in range(3):
        pt.shortest_paths(graph, 0, on_negative_cycle="mark")  # leaves its components behind
        size, kind = len(problem.edges), data.draw(st.sampled_from(KINDS))
        weights = data.draw(st.lists(kind, min_size=size, max_size=size))
        edges = [(u, v, w) for (u, v, _), w in zip(problem.edges, weights, strict=True)]
        reweighted = graph.with_weights(weights)
        assert reference.Problem.of(graph) == problem
        problem, graph = problem._replace(edges=edges), reweighted
        assert reference.Problem.of(graph) == problem
        result = pt.shortest_paths(graph, 0, on_negative_cycle="mark")
        assert result.distances.tolist() == reference.distances(problem, 0)


def test_labels_stay_and_the_new_graph_outlives_the_old_one_and_its_input():
    weights = np.array([7, -2])
    graph = pt.Graph.from_edges([("a", "b", 1.5), ("b", "c", 1.5)]).with_weights(weights)
    weights[:] = 0
    gc.collect()
    assert pt.shortest_paths(graph, "a").to_dict() == {"a": 0, "b": 7, "c": 5}


def test_switching_an_edge_on_can_close_a_cycle():
    graph = pt.Graph.from_edges([("a", "b", 1), ("b", "a", math.inf)])
    assert pt.shortest_paths(graph, "a", method="dag").distance("b") == 1
    assert pt.find_negative_cycle(graph.with_weights([1, -2])).edges == [0, 1]


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ([1], "each of the 2 edges, not 1"),
        ([1, math.nan], r"edge 1 \('b' -> 'c'\).*NaN"),
        ([-math.inf, 1], r"edge 0 \('a' -> 'b'\).*-inf"),
    ],
)
def test_bad_weights_are_named(weights, message):
    with pytest.raises(ValueError, match=message):
        pt.Graph.from_edges([("a", "b", 1), ("b", "c", 1)]).with_weights(weights)


THIRDS = st.integers(-6, 20).map(lambda count: Fraction(count, 3))
EXACT_KINDS = [*KINDS[:2], THIRDS, THIRDS.map(lambda w: w / 7) | st.just(math.inf)]


@pytest.mark.parametrize("kinds", [KINDS, EXACT_KINDS], ids=["floats", "fractions"])
@settings(max_examples=60)
@given(data=st.data())
def test_a_chain_of_changes_to_some_edges(kinds, data):
    problems = st.sampled_from(kinds).flatmap(strategies.any_problems)
    problem = data.draw(problems.filter(lambda problem: problem.edges))
    graph, ids = problem.graph(), st.integers(0, len(problem.edges) - 1)
    for _ in range(3):
        changes = data.draw(st.lists(st.tuples(ids, data.draw(st.sampled_from(kinds))), max_size=4))
        before = reference.Problem.of(graph)
        changed = graph.with_weights([w for _, w in changes], edges=[i for i, _ in changes])
        assert reference.Problem.of(graph) == before
        for edge, weight in changes:
            problem.edges[edge] = (*problem.edges[edge][:2], weight)
        graph = changed
        assert reference.Problem.of(graph) == problem.reweighted(float)
        result = pt.shortest_paths(graph, 0, on_negative_cycle="mark")
        assert result.distances.tolist() == list(map(float, reference.distances(problem, 0)))


THREE = pt.Graph.from_edges([("a", "b", 1), ("b", "c", 2), ("c", "a", 2**60 + 1)])


@pytest.mark.parametrize(
    ("weights", "edges"),
    [
        ([7, 7], [1, 0]),
        (7, range(2)),
        (np.int8([7, 7]), np.array([True, True, False])),
        ([7, 7], [True, True, False]),
        ([0, 7, 7], np.uint64([0, 1, 0])),
    ],
)
def test_ways_to_choose_edges(weights, edges):
    assert THREE.with_weights(weights, edges=edges).to_arrays()[2].tolist() == [7, 7, 2**60 + 1]


@pytest.mark.parametrize(
    ("weights", "edges", "error", "message"),
    [
        ([1], [3], IndexError, "no edge 3"),
        ([1], [-1], IndexError, "no edge -1"),
        ([1], [0.5], ValueError, "integer id"),
        ([1], [True], ValueError, "mask must have one item for each of the 3 edges"),
        ([1, 2], [0], ValueError, "each of the 1 edges chosen, not 2"),
        ([math.nan], [1], ValueError, r"edge 1 \('b' -> 'c'\).*NaN"),
        ([-math.inf], [1], ValueError, r"edge 1 \('b' -> 'c'\).*-inf"),
        (["1"], [1], TypeError, r"edge 1 \('b' -> 'c'\).*real number"),
        ([math.inf], [1], OverflowError, r"edge 2 \('c' -> 'a'\).*cannot hold"),
    ],
)
def test_bad_changes_are_named(weights, edges, error, message):
    with pytest.raises(error, match=message):
        THREE.with_weights(weights, edges=edges)


def test_a_change_that_rounds_other_weights_says_so():
    with pytest.warns(RuntimeWarning, match="edge 2 .* rounded"):
        assert THREE.with_weights([0.5], edges=[0]).edge(0)[2] == 0.5
    assert THREE.with_weights([0.5], edges=[2]).to_arrays()[2].tolist() == [1, 2, 0.5]
    thirds = THREE.with_weights([Fraction(1, 3), Fraction(-1, 3), 0])
    assert repr(thirds.with_weights([thirds.edge(0)[2]], edges=[2])).endswith("fractional weights>")
    with pytest.warns(RuntimeWarning, match="edge 0 .* rounded"):
        assert thirds.with_weights([0.1], edges=[2]).edge(2)[2] == 0.1
