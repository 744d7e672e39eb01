"""`reduced` and `verify_potentials` take every right answer, and no wrong one."""

import math
from fractions import Fraction

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt
from potentia import generators

thirds = st.integers(-6, 20).map(lambda count: Fraction(count, 3))
GRAPH = pt.Graph.from_edges([("a", "b", -2), ("b", "c", 1), ("a", "c", 4), ("x", "a", -7)])


def weights_of(graph):
    return graph.to_arrays()[2].tolist()


def refuses(graph, potentials, message):
    with pytest.raises(pt.VerificationError, match=message):
        graph.verify_potentials(potentials)
    with pytest.raises(ValueError, match=message):
        graph.reduced(potentials)


@pytest.mark.parametrize("numbers", [strategies.small_integers, strategies.eighths_or_off, thirds])
@settings(max_examples=60)
@given(data=st.data())
def test_nudged_potentials_pass_exactly_if_they_are_feasible(numbers, data):
    problem = data.draw(strategies.any_problems(numbers, 5))
    p = [0 if d == -math.inf else d for d in reference.distances(problem, 0)]
    p[data.draw(strategies.nodes(problem))] = data.draw(numbers)
    p[0] = 0 if p[0] == math.inf else p[0]
    graph = problem.graph()
    if not all(p[v] <= p[u] + w for u, v, w in problem.arcs()):
        refuses(graph, p, "the potentials violate edge")
        return
    graph.verify_potentials(p)
    edges = problem.edges + ([] if problem.directed else [(v, u, w) for u, v, w in problem.edges])
    expected = [
        (u, v, math.inf if math.inf in (w, p[u]) else float(w + p[u] - p[v])) for u, v, w in edges
    ]
    assert reference.Problem.of(graph.reduced(p)) == reference.Problem(problem.num_nodes, expected)


@given(strategies.problems(strategies.extreme_integers, 3), st.data())
def test_integers_never_wrap(problem, data):
    size, finite = problem.num_nodes, strategies.extreme_integers.filter(lambda p: p < 2**63 - 1)
    p = data.draw(st.lists(finite, min_size=size, max_size=size))
    expected, graph = [w + p[u] - p[v] for u, v, w in problem.edges], problem.graph()
    if min(expected, default=0) < 0:
        with pytest.raises(pt.VerificationError):
            graph.verify_potentials(p)
        return
    graph.verify_potentials(p)
    if max(expected, default=0) < 2**63:
        assert weights_of(graph.reduced(p)) == expected
    else:
        with pytest.raises(OverflowError, match="reduced weight of edge"):
            graph.reduced(p)


@pytest.mark.parametrize("weights", [strategies.tenths, strategies.any_magnitude, thirds])
@settings(max_examples=60)
@given(data=st.data(), tol=st.sampled_from([0, 1e-12, 1e-3]))
def test_every_answer_of_a_solve_passes(weights, data, tol):
    graph = data.draw(strategies.feasible_problems(weights)).graph()
    if pt.find_negative_cycle(graph, tol=tol) is None:
        for p in (pt.potentials(graph, tol=tol), pt.shortest_paths(graph, 0, tol=tol).distances):
            graph.verify_potentials(p, tol=tol)
            assert min(weights_of(graph.reduced(p, tol=tol)), default=0) >= 0


def test_dijkstra_on_reduced_weights_finds_the_same_distances():
    graph = generators.market(40, spread=0)
    p = pt.potentials(graph)
    found = pt.shortest_paths(graph.reduced(p), 0, method="dijkstra").distances - p[0] + p
    assert found == pytest.approx(pt.shortest_paths(graph, 0).distances, abs=1e-12)


def test_a_tolerated_cycle_may_leave_its_loss_on_a_small_edge():
    edges = [(0, 1, -1e6 - 0.5), (1, 2, 1e6 + 0.5 - 1e-7), (2, 0, 1e-9), (3, 4, 0.5), (0, 5, -1e18)]
    graph = pt.Graph.from_edges(edges)
    p = pt.shortest_paths(graph, sources=[0, 3]).distances
    assert p[2] + 1e-9 < p[0] - 1e-8
    graph.verify_potentials(p)
    p[4] += 1e-7
    refuses(graph, p, r"edge 3 \(3 -> 4\)")


@pytest.mark.parametrize(
    ("cycle", "p"),
    [
        ([1.0, -2.0], [1e18, 1e18]),
        ([0.5, -0.75], [-1e20, -1e20]),
        ([10**12, -(10**12) - 1], [0, 10**12]),
    ],
)
def test_round_off_hides_no_cycle(cycle, p):
    graph = pt.Graph.from_arrays([0, 1, 2], [1, 0, 3], [*cycle, 0.5])
    refuses(graph, [*p, 0, 0], r"edge 1 \(1 -> 0\)")


def test_float_potentials_hide_no_cycle_of_integers():
    graph = pt.Graph.from_arrays([0, 1], [1, 0], [2**60, -(2**60) - 1])
    refuses(graph, [0.0, 2.0**60], "violate edge")
    assert weights_of(graph.with_weights([2**60 + 1, -(2**60) - 1]).reduced([0.0, 2.0**60])) == [
        0,
        0,
    ]


@pytest.mark.parametrize(
    "form",
    [
        lambda result: result,
        lambda result: result.distances,
        lambda result: result.distances.tolist(),
        lambda result: result.int_distances,
        lambda result: result.to_dict(),
        lambda result: result.to_pandas()["distance"][::-1],
    ],
)
def test_the_edges_of_unreached_nodes_are_switched_off(form):
    pytest.importorskip("pandas")
    assert weights_of(GRAPH.reduced(form(pt.shortest_paths(GRAPH, "a")))) == [0, 0, 5, math.inf]


def test_integers_stay_integers_and_fractions_exact():
    assert GRAPH.reduced(np.array([0.0, -2, -1, 7])).to_arrays()[2].dtype == np.int64
    graph = GRAPH.with_weights([Fraction(-1, 10), Fraction(-2, 10), Fraction(-3, 10), 0])
    assert weights_of(graph.reduced(pt.potentials(graph))) == [0, 0, 0, 0]
    assert weights_of(graph.reduced([0, -0.1, -0.3, math.pi])) == pytest.approx([0, 0, 0, math.pi])


@pytest.mark.parametrize(
    ("potentials", "message"),
    [
        ([0, -1, 0, 9], r"edge 0 \('a' -> 'b'\), of weight -2: 'a' has 0 and 'b' has -1"),
        ({"a": 0, "b": -2}, r"'c' has none"),
        ([0, math.nan, 0, 9], "node 'b' is nan"),
        ([0, -math.inf, -math.inf, 9], "node 'b' is -inf"),
        ([math.inf] * 4, "no node has a finite potential"),
    ],
)
def test_wrong_potentials_are_explained(potentials, message):
    refuses(GRAPH, potentials, message)


def test_potentials_of_the_wrong_form():
    with pytest.raises(ValueError, match="each of the 4 nodes, not 1"):
        GRAPH.verify_potentials([0])
    with pytest.raises(pt.UnknownNodeError, match="'z'"):
        GRAPH.reduced({"z": 0})
