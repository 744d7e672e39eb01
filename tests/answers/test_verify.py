"""`verify()` refuses every result that is not the answer."""

import math

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt

# From 0: distances 0, 2, 5, 3 and inf, by edges 2, 1 and 3.
EDGES = [(0, 1, 4), (0, 2, 5), (2, 1, -3), (1, 3, 1), (3, 1, -1), (4, 0, 1), (1, 3, 8)]
both_types = pytest.mark.parametrize("unit", [1, 0.1], ids=["integers", "floats"])


def solved(edges=EDGES, unit=1, source=0):
    graph = reference.Problem(5, edges).reweighted(lambda w: w * unit).graph()
    return pt.shortest_paths(graph, source, on_negative_cycle="mark")


def passed_off(result, graph):
    """A result that is consistent in itself, but for another graph."""
    result._graph = graph
    return result


@both_types
@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"distances": (3, 1.0)}, "distances was changed at position 3"),
        ({"distances": (4, 0.0)}, "distances was changed at position 4"),
        ({"distances": (0, math.nan)}, "distances was changed at position 0"),
        ({"predecessors": (3, 2)}, "position 3 does not lead there"),
        ({"predecessors": (3, 5)}, "position 3 has no such parent"),
        ({"predecessors": (3, -1)}, "position 3 has half a predecessor"),
        ({"predecessor_edges": (3, 99)}, "position 3 does not lead there"),
        ({"predecessor_edges": (3, 6)}, "position 3 is not that of its path"),
        ({"predecessors": (3, -1), "predecessor_edges": (3, -1)}, "position 3's path has no"),
        ({"predecessors": (0, 4), "predecessor_edges": (0, 5)}, "position 0 should have no"),
    ],
)
def test_changed_arrays(unit, changes, message):
    result = solved(unit=unit)
    result.verify()
    for name, (position, value) in changes.items():
        getattr(result, name)[position] = value
    with pytest.raises(pt.VerificationError, match=message):
        result.verify()


def test_changed_int_distances():
    result = solved()
    result.int_distances[1] += 1
    with pytest.raises(pt.VerificationError, match="int_distances was changed at position 1"):
        result.verify()


def test_predecessors_around_a_zero_cycle():
    result = solved()
    result.predecessors[1], result.predecessor_edges[1] = 3, 4
    with pytest.raises(pt.VerificationError, match="form a cycle"):
        result.verify()
    with pytest.raises(ValueError, match="form a cycle"):
        result.path(3)


@both_types
@pytest.mark.parametrize(
    ("edge", "message"),
    [
        ((0, 3, 2), "edge 7 is a shortcut"),
        ((2, 2, -1), "edge 7 is a shortcut"),
        ((3, 4, 100), "edge 7 leads to an unreached node"),
    ],
)
def test_an_edge_that_the_solver_overlooked(unit, edge, message):
    with pytest.raises(pt.VerificationError, match=message):
        passed_off(solved(unit=unit), solved([*EDGES, edge], unit)._graph).verify()


@pytest.mark.parametrize("place", [2**18 - 1, 2**18, 2**18 + 1])
def test_a_shortcut_far_down_the_edge_list(place):
    size = 2**18 + 2
    graph = pt.Graph.from_arrays([0] * size, [1] * size, [5] + [6] * (size - 1))
    weights = graph.to_arrays()[2].copy()
    weights[place] = 4
    with pytest.raises(pt.VerificationError, match=f"edge {place} is a shortcut"):
        passed_off(pt.shortest_paths(graph, 0), graph.with_weights(weights)).verify()


def test_a_float_shortcut_just_beyond_the_tolerance():
    graph = solved([*EDGES, (0, 3, 3 - 1e-9)], 0.1)._graph
    with pytest.raises(pt.VerificationError, match="edge 7 is a shortcut"):
        passed_off(solved(unit=0.1), graph).verify()


def test_a_shortcut_of_one_in_2_to_the_62():
    result = solved([(0, 1, 2**62), (0, 1, 2**62 + 1)])
    with pytest.raises(pt.VerificationError, match="edge 1 is a shortcut"):
        passed_off(result, solved([(0, 1, 2**62), (0, 1, 2**62 - 1)])._graph).verify()


@both_types
@pytest.mark.parametrize(
    ("true_edges", "message"),
    [
        ([(0, 1, 1), (1, 1, 0), (1, 2, 1), (0, 3, 1)], "not a negative cycle"),
        ([(0, 1, 1), (1, 1, -1), (2, 1, 1), (0, 3, 1)], "position 2 is -inf but not behind"),
        ([(0, 1, 1), (1, 1, -1), (1, 2, 1), (0, 3, 1), (2, 3, 1)], "position 3 .* the reverse"),
        ([(4, 1, 1), (1, 1, -1), (1, 2, 1), (0, 3, 1)], "position 1 is -inf but unreachable"),
    ],
)
def test_wrong_marks(unit, true_edges, message):
    result = solved([(0, 1, 1), (1, 1, -1), (1, 2, 1), (0, 3, 1)], unit)
    with pytest.raises(pt.VerificationError, match=message):
        passed_off(result, solved(true_edges, unit)._graph).verify()


@given(strategies.with_source(strategies.any_problems().filter(lambda p: p.edges)), st.data())
def test_whatever_passes_for_a_changed_graph_is_its_answer(case, data):
    problem, source = case
    result = pt.shortest_paths(problem.graph(), source, on_negative_cycle="mark")
    node = strategies.nodes(problem)
    edge = data.draw(st.integers(0, len(problem.edges) - 1))
    problem.edges[edge] = data.draw(st.tuples(node, node, strategies.small_integers))
    if result.distances.tolist() != reference.distances(problem, source):
        with pytest.raises(pt.VerificationError):
            passed_off(result, problem.graph()).verify()


@pytest.mark.parametrize(
    ("far", "cycle"),
    [(1e20, [0.5, -0.75]), (-1e18, [1.0, -2.0]), (0.5, [10**12, -(10**12) - 1])],
)
def test_a_cycle_that_the_distances_are_too_coarse_to_show(far, cycle):
    result = solved([(0, 1, far), (1, 2, cycle[0]), (2, 1, -cycle[0])])
    result.verify()
    graph = solved([(0, 1, far), (1, 2, cycle[0]), (2, 1, cycle[1])])._graph
    pt.shortest_paths(graph, 0, on_negative_cycle="mark").verify()
    with pytest.raises(pt.VerificationError, match="is on a negative cycle"):
        passed_off(result, graph).verify()


@pytest.mark.parametrize("weights", [strategies.tenths, strategies.small_integers])
@settings(max_examples=60)
@given(data=st.data(), tol=st.sampled_from([0, 1e-12, 0.05]))
def test_far_from_the_source_only_the_right_verdict_passes(weights, data, tol):
    problem = data.draw(strategies.any_problems(weights, 6).filter(lambda p: p.directed))
    source = problem.num_nodes
    entries = [(source, node, 1e25) for node in range(source)]
    problem = reference.Problem(source + 1, entries + problem.edges)
    harmless = problem.reweighted(lambda w: w if w == 1e25 else 1e24)
    result = passed_off(pt.shortest_paths(harmless.graph(), source, tol=tol), problem.graph())
    if reference.behind_cycles(problem, source, tol):
        with pytest.raises(pt.VerificationError, match="is on a negative cycle"):
            result.verify()
    else:
        result.verify()


def test_marks_on_a_graph_that_is_checked_in_parts():
    size = 70_000
    nodes = np.random.default_rng(0).permutation(size)
    weights = np.where(np.arange(size) == size - 1, -9, 1)
    graph = pt.Graph.from_arrays(nodes, [*nodes[1:], nodes[-3]], weights)
    result = pt.shortest_paths(graph, nodes[5], on_negative_cycle="mark")
    result.verify()
    assert result.to_dict() == {
        v: d for v, d in enumerate(result.distances.tolist()) if d < math.inf
    }
    assert np.isneginf(result.distances).sum() == 3
