"""Cycle and Path as values, and their verify methods."""

import dataclasses
import math
import pickle

import pytest

import potentia as pt

EDGES = [("a", "b", 4), ("b", "c", -7), ("c", "a", 1), ("a", "b", 9)]
GRAPH = pt.Graph.from_edges(EDGES)
CYCLE = pt.Cycle(["a", "b", "c"], [0, 1, 2], -2)

# Cycle(["a", "b"], [0, 1], -1), pickled by release 0.1.0.
RELEASED = (
    b"\x80\x02cpotentia\nCycle\n)\x81}(X\x05\x00\x00\x00nodes](X\x01\x00\x00\x00aX\x01\x00\x00\x00"
    b"beX\x05\x00\x00\x00edges](K\x00K\x01eX\x06\x00\x00\x00weightJ\xff\xff\xff\xffub."
)


def test_a_found_cycle_knows_its_weights_gain_and_length():
    cycle = pt.find_negative_cycle(GRAPH)
    assert cycle.weights == [EDGES[edge][2] for edge in cycle.edges]
    assert cycle.gain == pytest.approx(math.exp(2) - 1)
    assert len(cycle) == 3
    assert pickle.loads(pickle.dumps(cycle)).weights == cycle.weights


def test_gain_neither_overflows_nor_loses_a_tiny_profit():
    assert pt.Cycle([0], [0], -(10**6)).gain == math.inf
    assert pt.Cycle([0], [0], -1e-20).gain == 1e-20


def test_the_weights_are_a_field_that_equality_ignores():
    full = pt.Cycle(["a", "b", "c"], [0, 1, 2], -2, [4, -7, 1])
    assert {full, CYCLE} == {CYCLE}
    assert dataclasses.astuple(full) == (["a", "b", "c"], [0, 1, 2], -2, [4, -7, 1])
    assert dataclasses.replace(full, weight=3).weight == 3
    assert pt.Cycle([], [], 0)
    with pytest.raises(dataclasses.FrozenInstanceError):
        full.weight = 0


def test_a_released_pickle_loads():
    cycle = pickle.loads(RELEASED)
    assert (cycle, cycle.weights, len(cycle)) == (pt.Cycle(["a", "b"], [0, 1], -1), None, 2)


def test_reprs_are_whole_when_short_and_cut_when_long():
    assert repr(CYCLE) == "Cycle(nodes=['a', 'b', 'c'], edges=[0, 1, 2], weight=-2)"
    assert repr(pt.Path([0], [], 0, [5])) == "Path(nodes=[0], edges=[], weight=0, charges=[5])"
    many = list(range(10_000))
    assert len(repr(pt.Cycle(many, many, -1))) < 150
    assert str(pt.Path(many, many[1:], 3)).endswith("7 -> ... (9991 more) -> 9999 (weight 3)")


def test_true_cycles_and_paths_of_either_sign_pass():
    CYCLE.verify(GRAPH)
    pt.Cycle(["a", "b", "c"], [3, 1, 2], 3, [9, -7, 1]).verify(GRAPH)
    pt.Path(["b"], [], 0).verify(GRAPH)
    pt.Path(["a", "b", "c", "a"], [0, 1, 2], -2, [5, 1, 6, 5]).verify(GRAPH)
    pt.Path(["c", "b"], [1], -7).verify(pt.Graph.from_edges(EDGES, directed=False))


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (pt.Cycle(["a", "b", "c"], [0, 1, 2], -3), "weigh -2, not -3"),
        (pt.Cycle(["a", "b", "c"], [0, 1, 2], -2, [4, -6, 0]), "weights"),
        (pt.Cycle(["a", "b"], [0, 1], -3), "edge 1 does not lead"),
        (pt.Cycle(["a", "b", "c"], [0, 1], -3), "do not match"),
        (pt.Cycle([], [], 0), "do not match"),
        (pt.Cycle(["a", "b", "z"], [0, 1, 2], -2), "'z' is not in the graph"),
        (pt.Cycle(["a", "b", "c"], [-1, 1, 2], 3), "no edge -1"),
        (pt.Path(["c", "b"], [1], -7), "edge 1 does not lead"),
        (pt.Path(["a", "b"], [4], 4), "no edge 4"),
        (pt.Path(["a", "b"], [0], 4, [3, -1]), r"charges\[1\] is -1"),
        (pt.Path(["a", "b"], [0], 4, [9, 6]), "does not follow"),
        (pt.Path(["a", "b"], [0], 4, [9, 4]), "does not follow"),
        (pt.Path(["a", "b"], [0], 4, [9]), "1 charges"),
    ],
)
def test_false_ones_fail(answer, message):
    with pytest.raises(pt.VerificationError, match=message):
        answer.verify(GRAPH)


def test_integers_are_checked_exactly_and_floats_to_round_off():
    big = pt.Graph.from_arrays([0, 1], [1, 0], [2**62, 2**62])
    pt.Cycle([0, 1], [0, 1], 2**63).verify(big)
    with pytest.raises(pt.VerificationError):
        pt.Cycle([0, 1], [0, 1], 2**63 + 1).verify(big)
    floats = pt.Graph.from_arrays([0, 1, 2], [1, 2, 3], [0.1, 0.2, 0.3])
    for weight in (0.1 + 0.2 + 0.3, 0.3 + 0.2 + 0.1):
        pt.Path([0, 1, 2, 3], [0, 1, 2], weight).verify(floats)
    for weight in (0.6 + 1e-14, math.nan, math.inf):
        with pytest.raises(pt.VerificationError):
            pt.Path([0, 1, 2, 3], [0, 1, 2], weight).verify(floats)


def test_an_edge_that_is_off_joins_nothing():
    with pytest.raises(pt.VerificationError, match="switched off"):
        pt.Path(["a", "b"], [0], math.inf).verify(GRAPH.with_weights([math.inf, 1, 1, 1]))


def test_a_paths_weights_are_verified_but_not_compared():
    graph = pt.Graph.from_edges([("a", "b", 1), ("b", "c", -2)])
    found = next(pt.k_shortest_paths(graph, "a", "c"))
    assert (found.weights, found) == ([1, -2], pt.Path(["a", "b", "c"], [0, 1], -1))
    with pytest.raises(pt.VerificationError, match="weights does not hold"):
        pt.Path(found.nodes, found.edges, -1, weights=[-2, 1]).verify(graph)
