"""`Graph.with_weights` gives the graph that building afresh would."""

import gc
import math

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given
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
