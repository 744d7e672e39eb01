"""One suite for every method and heap, on integers and on floats."""

import math

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st
from promises import GENERAL_METHODS, VARIANTS, check_solve

import potentia as pt

# A quarter keeps sums exact, and takes the solve to the float kernels.
both_types = pytest.mark.parametrize("unit", [1, 0.25], ids=["integers", "floats"])
every_variant = pytest.mark.parametrize(("method", "heap"), VARIANTS)


def test_the_methods_are_the_documented_ones():
    assert set(pt.METHODS) == {
        *("auto", "pot", "pot1", "bf", "bfp", "pape", "two_q", "thresh", "gor", "gor1", "tarjan"),
        *("dijkstra", "dag", "two_levels", "saunders_takaoka", "cantone_faro"),
    }


@every_variant
@settings(max_examples=40)
@given(strategies.with_source(strategies.any_problems()), st.booleans())
def test_small_graphs_match_the_reference(method, heap, case, mark):
    problem, source = case
    for scaled in (problem, problem.reweighted(lambda w: w / 4)):
        check_solve(scaled, source, method=method, heap=heap, mark=mark)


def graph_with_known_distances(method, unit, size=1500):
    """No reduced weight is negative and a spanning tree's are zero, so the shifts are distances."""
    rng = np.random.default_rng(size)
    later = np.arange(1, size)
    tails = np.concatenate([rng.integers(0, later), rng.integers(0, size, 2 * size)])
    heads = np.concatenate([later, rng.integers(0, size, 2 * size)])
    reduced = np.concatenate([0 * later, rng.integers(0, 200, 2 * size)])
    distances = np.concatenate([[0], rng.integers(-5000, 5000, size - 1)])
    if method in ("dijkstra", "saunders_takaoka"):
        distances = np.sort(np.abs(distances))
    weights = reduced + distances[heads] - distances[tails]
    if method in ("dijkstra", "saunders_takaoka"):
        weights = np.abs(weights)
    elif method == "dag":
        forward = tails < heads
        tails, heads, weights = tails[forward], heads[forward], weights[forward]
    elif method == "two_levels":
        level = np.arange(size) // 100
        distances = np.arange(size) % 100 - 1000 * level
        weights = reduced + distances[heads] - distances[tails]
        weights = np.where(level[tails] == level[heads], np.abs(weights), weights)
        onward = level[tails] <= level[heads]
        tails, heads, weights = tails[onward], heads[onward], weights[onward]
    name = rng.permutation(size)
    graph = pt.Graph.from_arrays(name[tails], name[heads], weights * unit, size)
    return graph, int(name[0]), (distances * unit)[np.argsort(name)]


@every_variant
@both_types
def test_a_larger_graph_with_known_distances(method, heap, unit):
    graph, source, expected = graph_with_known_distances(method, unit)
    result = pt.shortest_paths(graph, source, method=method, heap=heap)
    assert np.array_equal(result.distances, expected)
    result.verify()
    assert result.stats.method.split(":")[0] == method
    assert result.stats.scans >= graph.num_nodes
    assert result.stats.edges_scanned >= graph.num_edges
    assert pt.shortest_paths(graph, source, method=method, heap=heap).stats == result.stats


@pytest.mark.parametrize("method", ["dijkstra", "dag", "two_levels", "saunders_takaoka"])
def test_label_setting_methods_scan_each_node_once(method):
    graph, source, _ = graph_with_known_distances(method, 1)
    stats = pt.shortest_paths(graph, source, method=method).stats
    assert (stats.scans, stats.edges_scanned) == (graph.num_nodes, graph.num_edges)


@given(strategies.with_source(strategies.feasible_problems()))
def test_passes_stay_within_the_stated_bounds(case):
    problem, source = case
    graph = problem.graph()
    for method in ("bf", "bfp", "pot", "pot1", "gor", "gor1", "tarjan"):
        assert pt.shortest_paths(graph, source, method=method).stats.passes <= problem.num_nodes
    negative_heads = {v for _, v, w in problem.edges if w < 0}
    runs = pt.shortest_paths(graph, source, method="cantone_faro").stats.passes
    assert runs <= len(negative_heads) + 1


@pytest.mark.parametrize("method", GENERAL_METHODS)
@both_types
def test_a_long_cycle_that_is_barely_negative_is_found(method, unit):
    graph, source, distances = graph_with_known_distances(method, unit)
    tree = pt.shortest_paths(graph, source)
    deepest = max(graph.nodes, key=lambda node: len(tree.path(node)))
    # One huge edge puts the weight of the lightest conceivable path out of reach.
    added = [(deepest, source, -distances[deepest].item() - unit), (source, source, 10**15 * unit)]
    problem = reference.Problem.of(graph)
    problem.edges.extend(added)
    with pytest.raises(pt.NegativeCycleError) as caught:
        pt.shortest_paths(problem.graph(), source, method=method, timeout=60)
    reference.check_cycle(problem, caught.value.cycle)
    assert caught.value.cycle.weight == -unit


@pytest.mark.parametrize("method", GENERAL_METHODS)
@both_types
def test_marking_many_cycles_leaves_the_rest_true(method, unit):
    count = 300
    edges = []
    for i in range(count):
        spine, left, right = 3 * i, 3 * i + 1, 3 * i + 2
        edges += [(spine, spine + 3, -1), (spine, left, 0), (left, right, 5)]
        edges.append((right, left, -5 - i % 2))
    graph = reference.Problem(3 * count + 1, edges).reweighted(lambda w: w * unit).graph()
    result = pt.shortest_paths(graph, 0, method=method, on_negative_cycle="mark")
    result.verify()
    expected = [[-i, -math.inf, -math.inf] if i % 2 else [-i, -i, 5 - i] for i in range(count)]
    assert np.array_equal(result.distances[:-1], np.ravel(expected) * unit)
