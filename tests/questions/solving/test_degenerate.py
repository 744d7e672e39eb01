"""Graphs with nothing in them, and graphs as deep or as wide as they are large."""

import math

import numpy as np
import pytest
from promises import GENERAL_METHODS, check_solve
from reference import Problem

import potentia as pt

MILLION = 1_000_000

DEGENERATE = {
    "one node": Problem(1, []),
    "no edges": Problem(4, []),
    "only self-loops": Problem(2, [(0, 0, 0), (0, 0, 3), (1, 1, -1)]),
    "a negative self-loop": Problem(1, [(0, 0, -1)]),
    "an undirected self-loop": Problem(2, [(0, 1, 1), (1, 1, -0.5)], directed=False),
    "every edge off": Problem(2, [(0, 1, math.inf), (1, 0, math.inf)]),
    "edges only into the source": Problem(3, [(1, 0, -1), (2, 0, -1), (2, 1, -1)]),
    "all weights zero": Problem(4, [(u, v, 0) for u in range(4) for v in range(4)]),
    "each parallel edge better": Problem(2, [(0, 1, 99 - i) for i in range(100)]),
}


@pytest.mark.parametrize("name", DEGENERATE)
@pytest.mark.parametrize("mark", [False, True])
def test_degenerate_graphs(name, mark):
    for method in pt.METHODS:
        check_solve(DEGENERATE[name], 0, method=method, mark=mark)


def test_the_graph_without_nodes():
    graph = pt.Graph.from_edges([])
    assert pt.find_negative_cycle(graph) is None
    assert pt.potentials(graph).shape == pt.potentials(graph, initial=[]).shape == (0,)
    assert graph.with_weights([]).num_nodes == 0
    with pytest.raises(pt.UnknownNodeError):
        pt.shortest_paths(graph, 0)


@pytest.fixture(scope="module")
def long_paths():
    """By weight. They run against id order."""
    heads = np.arange(MILLION - 1)
    return {w: pt.Graph.from_arrays(heads + 1, heads, np.full(MILLION - 1, w)) for w in (1, -1)}


@pytest.mark.parametrize("method", pt.METHODS)
def test_a_path_of_a_million_nodes(long_paths, method):
    weight = 1 if method in ("dijkstra", "saunders_takaoka") else -1
    result = pt.shortest_paths(long_paths[weight], MILLION - 1, method=method)
    assert np.array_equal(result.distances, weight * np.arange(MILLION)[::-1])
    assert result.stats.scans <= 4 * MILLION


def test_the_longest_path_can_be_read_and_verified(long_paths):
    result = pt.shortest_paths(long_paths[-1], MILLION - 1)
    assert result.path(0) == list(range(MILLION))[::-1]
    result.verify()


@pytest.mark.parametrize("method", GENERAL_METHODS)
def test_a_cycle_through_every_node(method):
    size = 100_000
    nodes = np.arange(size)
    graph = pt.Graph.from_arrays(nodes, np.roll(nodes, -1), np.where(nodes == 7, -size, 1))
    with pytest.raises(pt.NegativeCycleError, match=r"\(99992 more\)") as caught:
        pt.shortest_paths(graph, 3, method=method)
    cycle = caught.value.cycle
    assert (cycle.nodes, cycle.edges, cycle.weight) == (nodes.tolist(), nodes.tolist(), -1)
    marked = pt.shortest_paths(graph, 3, method=method, on_negative_cycle="mark")
    assert (marked.distances == -math.inf).all()


@pytest.mark.parametrize("method", pt.METHODS)
def test_a_star(method):
    leaves = np.arange(1, 50_000)
    graph = pt.Graph.from_arrays(0 * leaves, leaves, leaves % 1000)
    result = pt.shortest_paths(graph, 0, method=method)
    assert np.array_equal(result.distances[1:], leaves % 1000)
