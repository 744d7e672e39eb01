"""negative_cycles against plain enumeration, published figures and graphs made to be hard."""

import itertools
import math
import random
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from all_cycles import WEIGHTS, all_cycles, counts_as_negative, random_problem
from reference import Problem

import potentia as pt
from potentia._questions.cycles import lightest


def rounded_sum(weights):
    total = sum(map(Fraction, weights))
    if all(isinstance(weight, int) for weight in weights):
        return int(total)
    return float(total) if total > 2**970 - 2**1024 else -math.inf


def expected_cycles(problem, max_edges, through, tol):
    """Their weights, by nodes and edges."""
    expected = {}
    for nodes, edges in all_cycles(problem):
        weights = [problem.edges[edge][2] for edge in edges]
        if len(edges) <= max_edges and through in (None, *nodes):
            turn = 0 if through is None else nodes.index(through)
            if counts_as_negative(weights, tol):
                key = nodes[turn:] + nodes[:turn], edges[turn:] + edges[:turn]
                expected[key] = rounded_sum(weights)
    return expected


def complete(size, weight):
    pairs = itertools.permutations(range(size), 2)
    return pt.Graph.from_edges((u, v, weight(u, v)) for u, v in pairs)


@pytest.mark.parametrize("kind", WEIGHTS)
def test_the_list_is_that_of_plain_enumeration(kind):
    rng = random.Random(kind)
    for _ in range(150):
        problem = random_problem(rng, kind)
        max_edges, k = rng.randint(1, 8), rng.choice([None, None, 0, 1, 2, 5, 20])
        through = rng.choice([None, rng.randrange(problem.num_nodes)])
        tol = rng.choice([0, 1e-12, 1e-12, 0.2])
        graph = problem.graph()
        found = pt.negative_cycles(graph, max_edges=max_edges, k=k, through=through, tol=tol)
        expected = expected_cycles(problem, max_edges, through, tol)
        assert [cycle.weight for cycle in found] == sorted(expected.values())[:k]
        assert len(set(found)) == len(found)
        for cycle in found:
            assert expected[tuple(cycle.nodes), tuple(cycle.edges)] == cycle.weight
            assert cycle.weights == [problem.edges[edge][2] for edge in cycle.edges]


@pytest.mark.parametrize("max_edges", [4, 9, 19, 40])
def test_long_cycles_of_a_sparse_graph_are_those_of_networkx(max_edges):
    rng = random.Random(max_edges)
    graph = nx.cycle_graph(40, nx.DiGraph)
    graph.add_edges_from((rng.randrange(40), rng.randrange(40)) for _ in range(22))
    nx.set_edge_attributes(graph, {edge: rng.randint(-9, 9) for edge in graph.edges}, "weight")
    cycles = nx.simple_cycles(graph, length_bound=max_edges)
    weights = sorted(nx.path_weight(graph, [*c, c[0]], "weight") for c in cycles)
    for k in (None, 7):
        found = pt.negative_cycles(graph, max_edges=max_edges, k=k)
        assert [cycle.weight for cycle in found] == [w for w in weights if w < 0][:k]


@pytest.mark.parametrize(
    ("max_edges", "count", "lightest_weight", "hundred"),
    [
        (3, 1454, -40.347389933, -1254.864063736),
        (4, 102_610, -78.915790568, -4826.249469821),
        (5, None, -82.443026813, -5534.356380866),
    ],
)
def test_uniswap(data_dir, max_edges, count, lightest_weight, hundred):
    graph = pt.read(data_dir / "uniswap.csv.gz", rates=True, fee=0.003)
    best = pt.negative_cycles(graph, max_edges=max_edges, k=100, through="WETH")
    assert best[0].weight == pytest.approx(lightest_weight, abs=1e-9)
    assert math.fsum(cycle.weight for cycle in best) == pytest.approx(hundred, abs=1e-9)
    if count is not None:
        every = pt.negative_cycles(graph, max_edges=max_edges, k=None, through="WETH")
        assert (len(every), every[:100]) == (count, best)


@pytest.mark.parametrize("weight", [-1, -(2**62), -0.1, -0.5, -1 / 3])
@pytest.mark.parametrize("max_edges", [3, 6, 12])
def test_ties_are_not_searched_to_the_end(weight, max_edges):
    graph = complete(60, lambda u, v: weight)
    found = pt.negative_cycles(graph, max_edges=max_edges, timeout=30)
    assert [len(cycle) for cycle in found] == [max_edges] * 10


@pytest.mark.parametrize("through", [None, 3])
def test_cycles_of_round_off_are_not_searched_to_the_end(through):
    prices = np.random.default_rng(0).lognormal(0, 3, 60).tolist()
    graph = complete(60, lambda u, v: -math.log(prices[u] / prices[v]))
    assert pt.negative_cycles(graph, max_edges=12, through=through, timeout=30) == []


@pytest.mark.parametrize("k", [3, 2000, None])
@pytest.mark.parametrize("through", [None, 0])
def test_a_few_true_cycles_among_many_of_round_off(k, through):
    prices = np.random.default_rng(1).lognormal(0, 1, 7).tolist()
    pairs = itertools.permutations(range(7), 2)
    edges = [(u, v, -math.log(prices[u] / prices[v])) for u, v in pairs]
    # These come last, and the round-off of the others is far heavier.
    edges += [(0, 7, 1e-30), *((7, 0, -n * 1e-30) for n in range(2, 9))]
    problem = Problem(8, edges)
    found = pt.negative_cycles(problem.graph(), max_edges=7, k=k, through=through)
    expected = sorted(expected_cycles(problem, 7, through, 1e-12).values())
    assert [cycle.weight for cycle in found] == expected[:k]


@pytest.mark.parametrize("huge", [-(2**63), -1e300])
def test_a_huge_edge_on_no_cycle_does_not_slow_the_search(huge):
    pairs = itertools.permutations(range(50), 2)
    graph = pt.Graph.from_edges([("x", 0, huge), *((u, v, -1) for u, v in pairs)])
    found = pt.negative_cycles(graph, max_edges=9, timeout=30)
    assert [cycle.weight for cycle in found] == [-9] * 10


def test_a_limit_far_beyond_the_graph_takes_no_memory():
    ring = np.arange(200_000)
    graph = pt.Graph.from_arrays(ring, np.roll(ring, -1), np.full(len(ring), -1))
    (cycle,) = pt.negative_cycles(graph, max_edges=10**30, k=10**30)
    assert cycle.edges == ring.tolist()


def test_fractions_and_decimals_tie_exactly():
    edges = [("a", "b", Decimal("0.1")), ("b", "c", Fraction(1, 5)), ("c", "a", Decimal("-0.3"))]
    graph = pt.Graph.from_edges([*edges, ("c", "a", Decimal("-0.4"))])
    (cycle,) = pt.negative_cycles(graph, max_edges=3, tol=0)
    assert (cycle.weight, cycle.weights) == (-0.1, [0.1, 0.2, -0.4])
    cycle.verify(graph)


def test_a_search_that_cannot_end_times_out():
    with pytest.raises(TimeoutError):
        pt.negative_cycles(complete(40, lambda u, v: -1), max_edges=20, k=None, timeout=0.02)


def test_a_list_that_outgrows_memory_is_refused(monkeypatch):
    monkeypatch.setattr(lightest, "available_bytes", lambda: 0)
    with pytest.raises(MemoryError):
        pt.negative_cycles(complete(40, lambda u, v: -1), max_edges=20, k=None)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"max_edges": 0}, ValueError, "max_edges must be at least 1"),
        ({"max_edges": 2.5}, TypeError, "max_edges must be an integer"),
        ({"max_edges": 2, "k": -1}, ValueError, "k must be at least 0"),
        ({"max_edges": 2, "through": "z"}, pt.UnknownNodeError, "'z'"),
        ({"max_edges": 2, "tol": 1}, ValueError, "tol"),
    ],
)
def test_bad_options(options, error, message):
    with pytest.raises(error, match=message):
        pt.negative_cycles(pt.Graph.from_edges([("a", "a", -1)]), **options)
