"""What `ShortestPaths` and `NegativeCycleError` tell."""

import gc
import math
import pickle

import numpy as np
import pytest

import potentia as pt

EDGES = [
    ("s", "a", 9),
    ("s", "a", 4),
    ("a", (1, 2), -6),
    ("s", "loop", 1),
    ("loop", "loop", -1),
    ("apart", "s", 0),
]


def marked(number=int):
    graph = pt.Graph.from_edges((u, v, number(w)) for u, v, w in EDGES)
    return pt.shortest_paths(graph, "s", method="bf", on_negative_cycle="mark")


@pytest.mark.parametrize("number", [int, float])
@pytest.mark.parametrize("pickled", [False, True])
def test_every_accessor(number, pickled):
    result = pickle.loads(pickle.dumps(marked(number))) if pickled else marked(number)
    assert result.distances.dtype == np.float64
    assert result.distances.tolist() == [0, 4, -2, -math.inf, math.inf]
    assert result.predecessors.tolist() == [-1, 0, 1, -1, -1]
    assert result.predecessor_edges.tolist() == [-1, 1, 2, -1, -1]
    assert type(result.distance((1, 2))) is number
    assert (result.distance("loop"), result.distance("apart")) == (-math.inf, math.inf)
    assert (result.path((1, 2)), result.path_edges((1, 2))) == (["s", "a", (1, 2)], [1, 2])
    assert (result.path("s"), result.path_edges("s")) == (["s"], [])
    assert result.to_dict() == {"s": 0, "a": 4, (1, 2): -2, "loop": -math.inf}
    assert repr(result) == "<ShortestPaths: 4 of 5 nodes reached by bf>"
    result.verify()


@pytest.mark.parametrize("accessor", ["path", "path_edges"])
@pytest.mark.parametrize(("node", "cause"), [("apart", "unreachable"), ("loop", "negative cycle")])
def test_a_node_without_a_shortest_path_says_why(accessor, node, cause):
    with pytest.raises(pt.NoPathError, match=f"'{node}'.*{cause}"):
        getattr(marked(), accessor)(node)


@pytest.mark.parametrize("accessor", ["distance", "path", "path_edges"])
def test_a_position_is_not_taken_for_a_label(accessor):
    with pytest.raises(pt.UnknownNodeError):
        getattr(marked(), accessor)(0)


def test_int_distances_are_masked_where_not_finite():
    assert marked().int_distances.dtype == np.int64
    assert marked().int_distances.tolist() == [0, 4, -2, None, None]
    with pytest.raises(TypeError, match="integer weights"):
        _ = marked(float).int_distances


@pytest.mark.parametrize("weight", [2**53 + 1, -(2**53) - 1, 2**63 - 2])
def test_integers_beyond_floats_stay_exact_and_distances_warns(weight):
    result = pt.shortest_paths(pt.Graph.from_edges([(0, 1, weight)]), 0)
    assert result.distance(1) == result.int_distances[1] == result.to_dict()[1] == weight
    with pytest.warns(RuntimeWarning, match="int_distances") as caught:
        assert result.distances[1] == float(weight)
    assert caught[0].filename == __file__


def test_large_integers_that_floats_hold_bring_no_warning():
    result = pt.shortest_paths(pt.Graph.from_arrays([0], [1], [2**62], 3), 0)
    assert result.distances.tolist() == [0, 2.0**62, math.inf]


def test_to_pandas():
    pytest.importorskip("pandas")
    frame = marked().to_pandas()
    assert frame.index.tolist() == ["s", "a", (1, 2), "loop"]
    assert frame["distance"].tolist() == [0, 4, -2, -math.inf]
    assert frame["predecessor"].tolist() == [None, "s", "a", None]
    exact = pt.shortest_paths(pt.Graph.from_edges([(0, 1, 2**53 + 1)]), 0).to_pandas()
    assert exact["distance"].tolist() == [0, 2**53 + 1]


def test_stats_count_scans_edges_and_passes():
    graph = pt.Graph.from_edges([("s", "a", 4), ("s", "b", 5), ("b", "a", -3), ("a", "c", 1)])
    # The passes scan s; a and b; c and a; c.
    assert pt.shortest_paths(graph, "s", method="bf").stats == pt.Stats("bf", 6, 5, 4)


def test_arrays_outlive_the_result_and_the_graph():
    distances, predecessors = marked(float).distances, marked().predecessors
    gc.collect()
    assert (distances[2], predecessors[2]) == (-2, 1)


def test_the_error_carries_the_cycle_in_labels_and_pickles():
    graph = pt.Graph.from_edges([("s", "a", 1), ("b", "a", -3), ("a", "b", 9), ("a", "b", 2)])
    with pytest.raises(pt.NegativeCycleError) as caught:
        pt.shortest_paths(graph, "s")
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert error.cycle == pt.Cycle(["a", "b"], [3, 1], -1)
        assert str(error) == "the graph has a negative cycle: 'a' -> 'b' -> 'a' (weight -1)"
