"""PathFinder gives the answers of shortest_paths, at the cost of what it explores."""

import gc
import itertools
import math
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st
from promises import check_tree
from strategies import any_magnitude, extreme_integers

import potentia as pt
from potentia import generators


def finder_or_cycle(problem, tol=1e-12):
    try:
        return pt.PathFinder(problem.graph(), tol=tol)
    except pt.NegativeCycleError as error:
        reference.check_cycle(problem, error.cycle)
        return None


def check_queries(problem, finder, source, expected):
    for target, distance in enumerate(expected):
        assert finder.distance(source, target) == distance
        if distance == math.inf:
            with pytest.raises(pt.NoPathError):
                finder.path(source, target)
            continue
        path = finder.path(source, target)
        assert (path[0], path[-1], len(set(path))) == (source, target, len(path))
        weights = reference.check_walk(problem, path, finder.path_edges(source, target))
        assert sum(weights) == distance
    tree = finder.shortest_paths(source)
    tree.verify()
    assert [tree.distance(node) for node in range(problem.num_nodes)] == expected


@pytest.mark.parametrize(
    "weights",
    [strategies.small_integers, strategies.small_integers.map(float), strategies.eighths_or_off],
    ids=["integers", "whole floats", "eighths"],
)
@given(data=st.data())
def test_every_query_matches_the_reference(weights, data):
    problem = data.draw(strategies.any_problems(weights) | strategies.feasible_problems(weights))
    finder = finder_or_cycle(problem)
    assert (finder is None) == reference.has_negative_cycle(problem)
    for source in range(problem.num_nodes if finder else 0):
        check_queries(problem, finder, source, reference.distances(problem, source))


@given(
    strategies.acyclic_problems(extreme_integers, 6)
    | strategies.problems(extreme_integers, 5)
    | strategies.feasible_problems(st.integers(-(2**57), 2**57), 5)
)
def test_integers_are_exact_or_overflow(problem):
    try:
        finder = finder_or_cycle(problem)
        for source in range(problem.num_nodes if finder else 0):
            check_queries(problem, finder, source, reference.distances(problem, source))
    except OverflowError:
        assert sum(abs(weight) for _, _, weight in problem.edges) >= 2**62


@pytest.mark.parametrize("weights", [strategies.tenths, any_magnitude], ids=["tenths", "mixed"])
@settings(max_examples=150)
@given(data=st.data(), tol=st.sampled_from([1e-12, 0, 1e-3]))
def test_floats_are_right_up_to_round_off(weights, data, tol):
    graphs = strategies.feasible_problems(weights, 6) | strategies.acyclic_problems(weights, 6)
    problem, source = data.draw(strategies.with_source(graphs))
    try:
        finder = pt.PathFinder(problem.graph(), tol=tol)
        tree = finder.shortest_paths(source)
    except pt.NegativeCycleError as error:
        reference.check_cycle(problem, error.cycle)
        return
    tree.verify()
    lengths = check_tree(problem, {source: 0}, tree)
    assert tree.distance(source) == 0
    for target in range(problem.num_nodes):
        distance = finder.distance(source, target)
        if target not in lengths:
            assert distance == math.inf
            continue
        steps = [problem.edges[edge][2] for edge in finder.path_edges(source, target)]
        assert distance == list(itertools.accumulate(steps, initial=0))[-1]
        scale = lengths[target] + sum(Fraction(abs(step)) for step in steps)
        assert abs(distance - tree.distance(target)) <= 8 * (tol + 2**-49) * scale


def test_distances_have_the_type_of_the_weights():
    for weight, kind in ((2**60 + 1, int), (3.0, float), (0.5, float)):
        finder = pt.PathFinder(pt.Graph.from_edges([("a", "b", -weight)]))
        assert finder.distance("a", "b") == -weight
        assert type(finder.distance("a", "b")) is type(finder.distance("a", "a")) is kind
        assert (finder.path("a", "a"), finder.path_edges("a", "a")) == (["a"], [])


def test_a_huge_potential_does_not_drown_small_distances():
    edges = [("s", "t", 3.5), ("s", "a", 4.5), ("a", "t", -2.25), ("t", "z", 0.5)]
    finder = pt.PathFinder(pt.Graph.from_edges([*edges, ("far", "s", -1e30)]))
    assert (finder.distance("s", "t"), finder.path("s", "t")) == (2.25, ["s", "a", "t"])
    assert finder.shortest_paths("s").to_dict() == {"s": 0, "t": 2.25, "a": 4.5, "z": 2.75}


def test_a_cycle_too_fine_for_the_potentials_is_raised_by_the_query():
    graph = pt.Graph.from_edges([("far", "a", -1e30), ("a", "b", 0.5), ("b", "a", -1.5)])
    for query in (
        lambda: pt.PathFinder(graph).distance("a", "b"),
        lambda: pt.PathFinder(graph).path("a", "b"),
        lambda: pt.PathFinder(graph).shortest_paths("a"),
        lambda: pt.all_pairs(graph),
    ):
        with pytest.raises(pt.NegativeCycleError) as caught:
            query()
        assert caught.value.cycle == pt.Cycle(["a", "b"], [1, 2], -1.0)


def test_reduced_weights_that_round_below_zero_do_no_harm():
    graph = generators.market(40, spread=0)
    tails, heads, weights = graph.to_arrays()
    finder = pt.PathFinder(graph)
    found = [finder.distance(*ends) for ends in zip(tails, heads, strict=True)]
    assert found == pytest.approx(weights, abs=1e-13)
    for source in graph.nodes:
        tree = finder.shortest_paths(source)
        tree.verify()
        assert tree.distance(source) == 0


def islands(side):
    """Two terrains, a one-way bridge between them, and a dead end out of each node."""
    tails, heads, weights = generators.terrain(side, shuffle=True).to_arrays()
    size, nodes = side**2, np.arange(side**2)
    return pt.Graph.from_arrays(
        np.concatenate([tails, tails + size, [0], nodes]),
        np.concatenate([heads, heads + size, [size], nodes + 2 * size]),
        np.concatenate([weights, weights, [-500], np.full(size, -3)]),
    )


@pytest.mark.parametrize("unit", [1, math.pi])
def test_no_large_region_is_free_to_cross(unit):
    """What keeps a point query local. Under plain potentials most nodes have a free edge in."""
    tails, heads, weights = (graph := islands(40)).to_arrays()
    weights = weights * unit
    potentials = pt.PathFinder(graph.with_weights(weights))._core.potentials()
    reduced = (weights + potentials[tails] - potentials[heads]) / unit
    on_islands = heads < 2 * 40**2
    assert reduced.min() > -1e-9
    assert np.mean(reduced[on_islands] < 1) < 0.02
    assert reduced[~on_islands].max() < 1e-9


@pytest.mark.parametrize("barrier", [2**61, 1e30])
def test_a_node_behind_a_prohibitive_edge_does_not_spoil_the_balance(barrier):
    tails, heads, weights = (graph := generators.terrain(40, shuffle=True)).to_arrays()
    graph = graph.with_weights(weights := np.where(heads == 700, barrier, weights))
    finder = pt.PathFinder(graph)
    potentials = finder._core.potentials()
    assert np.mean(weights + potentials[tails] - potentials[heads] < 1) < 0.02
    assert finder.distance(3, 700) == pt.shortest_paths(graph, 3).distance(700)


def test_many_threads_share_one_finder():
    graph = islands(12)
    finder, sources = pt.PathFinder(graph), range(0, graph.num_nodes, 27)
    expected = [pt.shortest_paths(graph, source).distances.tolist() for source in sources]

    def row(source):
        return [finder.distance(source, target) for target in graph.nodes]

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(row, sources)) == expected


def test_results_outlive_later_queries_and_the_finder():
    finder = pt.PathFinder(generators.terrain(5))
    tree, expected = finder.shortest_paths(), pt.shortest_paths(finder.graph).to_dict()
    finder.shortest_paths(7), finder.distance(3, 20)
    del finder
    gc.collect()
    assert tree.to_dict() == expected


def test_a_timeout_leaves_the_finder_usable():
    size = 200_000
    graph = pt.Graph.from_arrays(np.arange(size), np.arange(size) + 1, np.full(size, -1))
    with pytest.raises(TimeoutError):
        pt.PathFinder(graph, timeout=0)
    finder = pt.PathFinder(graph)
    for query in (finder.distance, finder.path, finder.path_edges):
        with pytest.raises(TimeoutError):
            query(0, size, timeout=0)
        assert finder.distance(5, 9) == -4
    with pytest.raises(TimeoutError):
        finder.shortest_paths(0, timeout=0)
    assert finder.path(0, size) == list(graph.nodes)


def test_bad_arguments():
    finder = pt.PathFinder(pt.Graph.from_edges([("a", "b", -1)]))
    with pytest.raises(pt.UnknownNodeError, match="'x'"):
        finder.distance("a", "x")
    with pytest.raises(pt.NoPathError, match="from node 'b' to node 'a'"):
        finder.path_edges("b", "a")
    with pytest.raises(ValueError, match="source is needed"):
        finder.shortest_paths()
    with pytest.raises(ValueError, match="tol"):
        pt.PathFinder(finder.graph, tol=-1)
    with pytest.raises(pt.UnknownNodeError):
        pt.PathFinder(pt.Graph.from_edges([])).distance(0, 0)
