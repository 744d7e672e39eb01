"""Graph itself: building from arrays and triples, reading back, reweighting and pickling."""

import copy
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import potentia as pt
from potentia import Graph

INTEGERS = [f"{kind}{size}" for kind in "iu" for size in (1, 2, 4, 8)] + [">i4", ">u8"]
FLOATS = ["f2", "f4", "f8", ">f8", "longdouble"]


def lists(graph):
    return tuple(array.tolist() for array in graph.to_arrays())


@pytest.mark.parametrize("dtype", INTEGERS + FLOATS)
def test_every_dtype_serves_for_ends_and_weights(dtype):
    tails, heads, weights = np.array([[2, 0, 0], [1, 2, 2], [7, 0, 100]], dtype)
    graph = Graph.from_arrays(tails, heads, weights)
    assert lists(graph) == ([2, 0, 0], [1, 2, 2], [7, 0, 100])
    assert graph.to_arrays()[2].dtype == (np.int64 if dtype in INTEGERS else np.float64)


def test_ends_may_differ_in_width():
    graph = Graph.from_arrays(np.array([0], np.int8), np.array([300], np.uint64), [True])
    assert lists(graph) == ([0], [300], [1])


def test_strided_read_only_and_unaligned_arrays():
    table = np.array([[0, 1, 5], [1, 2, -2], [2, 0, 4]])
    table.flags.writeable = False
    assert lists(Graph.from_arrays(*table[::-1].T)) == ([2, 1, 0], [0, 2, 1], [4, -2, 5])
    unaligned = np.frombuffer(b"x" + np.array([1.5, 2.5]).tobytes(), np.float64, offset=1)
    tails = np.broadcast_to(0, 2)
    assert lists(Graph.from_arrays(tails, range(1, 3), unaligned)) == ([0, 0], [1, 2], [1.5, 2.5])


def test_a_graph_shares_no_memory_with_its_input_or_output():
    arrays = np.array([[0], [1], [5]])
    graph = Graph.from_arrays(*arrays)
    for array in (arrays, *graph.to_arrays()):
        array[...] = 9
    assert lists(graph) == ([0], [1], [5])


def test_a_graph_cannot_be_changed():
    graph = Graph.from_arrays([0], [1], [5])
    for name in ("num_nodes", "nodes", "source", "directed", "other"):
        with pytest.raises(AttributeError):
            setattr(graph, name, 1)
    with pytest.raises(TypeError, match="immutable"):
        graph.__setstate__(graph.__getstate__())
    with pytest.raises(TypeError, match="from_edges"):
        Graph()


@pytest.mark.parametrize(("num_nodes", "expected"), [(None, 0), (0, 0), (np.int8(3), 3)])
def test_no_edges(num_nodes, expected):
    graph = Graph.from_arrays([], [], [], num_nodes)
    assert (graph.num_nodes, graph.num_edges, graph.nodes) == (expected, 0, range(expected))
    assert lists(graph) == ([], [], [])


WEIGHTS = st.sampled_from(
    [
        st.integers(-(2**63), 2**63 - 1),
        st.floats(allow_nan=False, min_value=-1e308),
        st.sampled_from([-1.0, 0.0, 3.0, math.inf]),
    ]
)
NODE = st.integers(0, 5)


@given(WEIGHTS.flatmap(lambda w: st.lists(st.tuples(NODE, NODE, w, w), max_size=12)), st.booleans())
def test_edges_come_back_as_given(edges, directed):
    tails, heads, weights, others = ([edge[i] for edge in edges] for i in range(4))
    graph = Graph.from_arrays(tails, heads, weights, 6, directed)
    assert lists(graph.with_weights(others)) == (tails, heads, others)
    assert lists(pickle.loads(pickle.dumps(graph))) == lists(graph) == (tails, heads, weights)


@pytest.mark.parametrize(
    ("weights", "expected"),
    [
        ([2**63 - 1, -(2**63)], [2**63 - 1, -(2**63)]),
        ([np.uint64(2**60 + 1), np.int8(-1)], [2**60 + 1, -1]),
        (np.array([2**60 + 1, 2], object), [2**60 + 1, 2]),
        ([Fraction(1, 4), Decimal("0.5")], [0.25, 0.5]),
        ([np.float16(0.5), np.float16(2)], [0.5, 2.0]),
        ([1, math.inf], [1.0, math.inf]),
        ([5e-324, 1e308], [5e-324, 1e308]),
    ],
)
def test_weights_lose_nothing(weights, expected):
    kept = lists(Graph.from_arrays([0, 1], [1, 2], weights))[2]
    assert kept == expected
    assert list(map(type, kept)) == list(map(type, expected))


@pytest.mark.parametrize(
    ("weight", "error", "cause"),
    [
        (math.nan, ValueError, "NaN"),
        (np.float32("nan"), ValueError, "NaN"),
        (-math.inf, ValueError, "-inf"),
        (None, ValueError, "missing"),
        ("3", TypeError, "real number"),
        (1j, TypeError, "real number"),
        ([1, 2], TypeError, "real number"),
        (np.timedelta64(1, "s"), TypeError, "unit of time"),
        (10**400, OverflowError, "64-bit"),
    ],
    ids=lambda value: repr(value)[:20],
)
@pytest.mark.parametrize("other", [1, 0.5])
def test_a_bad_weight_names_its_edge(weight, error, cause, other):
    edges = [("a", "b", other), ("b", "c", weight)]
    with pytest.raises(error, match=rf"edge 1 \('b' -> 'c'\).*{cause}"):
        Graph.from_edges(edges)
    with pytest.raises(error, match=rf"edge 1 \(1 -- 2\).*{cause}"):
        Graph.from_arrays([0, 1], [1, 2], [other, weight], directed=False)
    with pytest.raises(error, match=rf"edge 1 \('b' -> 'c'\).*{cause}"):
        Graph.from_edges([("a", "b", 1), ("b", "c", 1)]).with_weights([other, weight])


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (([0, 1], [1], [1]), ValueError, "same length, not 2, 1 and 1"),
        (([0], [1], [1, None]), ValueError, "weight of edge 1 is missing"),
        (([0], [-1], [1]), ValueError, r"edge 0 \(0 -> -1\).*out of range"),
        (([-5], [-3], [1]), ValueError, r"edge 0 \(-5 -> -3\).*out of range"),
        (([0, 0], [1, 2], [1, 1], 2), ValueError, r"edge 1 \(0 -> 2\).*out of range"),
        (([0], [2**32], [1], 2), ValueError, "out of range"),
        (([0], [2**31], [1]), ValueError, r"fewer than 2\*\*31 nodes"),
        (([0], [1], [1], -1), ValueError, "num_nodes"),
        (([0], [1], [1], 2.5), TypeError, "num_nodes"),
        (([0], [1.5], [1]), ValueError, "head of edge 0 must be an integer"),
        (([math.nan], [1], [1]), ValueError, "tail of edge 0 must be an integer"),
        (([None], [1], [1]), ValueError, "tail of edge 0 is missing"),
        ((["a"], ["b"], [1]), TypeError, "from_edges takes labels"),
        (([[0]], [[1]], [[1]]), ValueError, "one-dimensional"),
        (([0], [1], 5), TypeError, "weights must be an array or a list, not int"),
        (([0], [1], np.ma.array([1], mask=[1])), ValueError, r"edge 0 \(0 -> 1\) is missing"),
        (([0], [1], np.array([2**63], np.uint64)), OverflowError, "64-bit integer"),
        (([0], [1], np.array([1], "m8[s]")), TypeError, "unit of time"),
        (([0, 0], [1, 1], [2**53 + 1, 1.0]), OverflowError, "make them all integers"),
    ],
)
def test_bad_arrays(arguments, error, message):
    with pytest.raises(error, match=message):
        Graph.from_arrays(*arguments)


def test_labels_are_numbered_as_they_appear():
    graph = Graph.from_edges(iter([("b", (1, 2), 1), (7, "b", 2), ("7", 7, 3)]))
    assert graph.nodes == ("b", (1, 2), 7, "7")
    assert [graph.index(label) for label in graph.nodes] == [0, 1, 2, 3]
    assert lists(graph) == ([0, 2, 3], [1, 0, 2], [1, 2, 3])


def test_thousands_of_labels():
    labels = [f"n{i}" for i in range(3000)]
    graph = Graph.from_edges([], labels)
    assert list(map(graph.index, labels)) == list(range(3000))


def test_listed_nodes_fix_the_order_and_keep_isolated_ones():
    graph = Graph.from_edges([("a", "b", 1)], nodes=iter("cba"), directed=False)
    assert (graph.nodes, graph.directed, graph.source) == (("c", "b", "a"), False, None)
    assert lists(graph) == ([2], [1], [1])
    assert repr(graph) == "<Graph: 3 nodes, 1 undirected edges, integer weights>"


@pytest.mark.parametrize(
    ("edges", "nodes", "error", "message"),
    [
        ([("a", "b", 1), ("a", "b")], None, ValueError, "edge 1 must be a .* triple"),
        ([(["a"], "b", 1)], None, TypeError, "edge 0 .* hashable"),
        ([5], None, TypeError, "edge 0 must be"),
        ([("a", "b", 1), ("a", None, 1)], None, ValueError, "edge 1 has a missing label"),
        ([(np.float32("nan"), "b", 1)], None, ValueError, "edge 0 has a missing label"),
        ([], ["a", None], ValueError, "nodes has a missing label"),
        ([("a", "z", 1)], "ab", pt.UnknownNodeError, "edge 0 has the end 'z'"),
        ([], "aba", ValueError, "'a' is listed twice"),
    ],
)
def test_bad_triples(edges, nodes, error, message):
    with pytest.raises(error, match=message):
        Graph.from_edges(edges, nodes)


def test_index_of_numbered_nodes():
    graph = Graph.from_arrays([0], [2], [1])
    assert [graph.index(label) for label in (2, np.uint8(1), 0.0)] == [2, 1, 0]
    for label in (3, -1, 0.5, "1", None, math.nan, math.inf, [0]):
        with pytest.raises(pt.UnknownNodeError, match="integers 0 to 2"):
            graph.index(label)


def test_new_weights_leave_the_first_graph_alone():
    first = Graph.from_edges([("a", "b", 1), ("b", "c", 1), ("a", "c", 5)])
    closed = first.with_weights([1, math.inf, 4.5])
    reopened = closed.with_weights([-1, -1, 5])
    answers = [pt.shortest_paths(graph, "a").distance("c") for graph in (first, closed, reopened)]
    assert answers == [2, 4.5, -2]
    with pytest.raises(ValueError, match="each of the 3 edges, not 2"):
        first.with_weights([1, 2])


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy])
def test_copies(clone):
    graph = clone(Graph.from_edges([("a", "b", 1.5)], directed=False))
    assert (graph.nodes, graph.directed, lists(graph)) == (("a", "b"), False, ([0], [1], [1.5]))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 3}, "format version 3"),
        ({"version": 2, "denominator": 0, "tolerance": 0.0}, "damaged"),
        ({"heads": [2]}, "damaged"),
        ({"weights": [math.nan]}, "damaged"),
        ({"weights": []}, "damaged"),
        ({"nodes": ("a", "a")}, "damaged"),
        ({"nodes": "ab"}, "damaged"),
        ({"directed": "no"}, "damaged"),
        ({"source": "z"}, "damaged"),
    ],
)
def test_pickled_state_is_validated(change, message):
    state = Graph.from_edges([("a", "b", 1)]).__getstate__() | change
    with pytest.raises(ValueError, match=message):
        Graph.__new__(Graph).__setstate__(state)
