"""Several sources, starting distances, and marking what lies behind a negative cycle."""

import math

import numpy as np
import pytest
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st
from promises import check_solve

import potentia as pt

FORK = pt.Graph.from_edges([("a", "x", 5), ("b", "x", 2), ("a", "b", -1), ("y", "x", 0)])


@pytest.mark.parametrize(
    ("weights", "starts"),
    [
        (strategies.small_integers, strategies.small_integers),
        (strategies.small_integers, strategies.eighths),
        (strategies.eighths_or_off, strategies.small_integers),
        (strategies.eighths_or_off, strategies.eighths),
    ],
    ids=["integers", "float starts", "float weights", "floats"],
)
@settings(max_examples=40)
@given(data=st.data(), mark=st.booleans())
def test_each_node_gets_its_distance_from_the_nearest_source(weights, starts, data, mark):
    problem, sources = data.draw(strategies.with_starts(strategies.any_problems(weights), starts))
    for method in pt.METHODS:
        check_solve(problem, sources, method=method, mark=mark)


@pytest.mark.parametrize("collection", [list, tuple, set, iter, np.array])
def test_any_collection_of_labels_will_do(collection):
    sources = collection(["b", "y", "b"])
    assert pt.shortest_paths(FORK, sources=sources).to_dict() == {"b": 0, "y": 0, "x": 0}


def test_one_source_may_be_nearer_by_way_of_another():
    result = pt.shortest_paths(FORK, sources=["a", "b"])
    assert (result.distance("b"), result.path("x")) == (-1, ["a", "b", "x"])


def test_an_infinite_start_is_no_source():
    assert pt.shortest_paths(FORK, sources={"a": math.inf, "b": 1}).to_dict() == {"b": 1, "x": 3}
    for method in ("auto", "bf", "gor", "pot", "dag"):
        assert pt.shortest_paths(FORK, sources={"a": math.inf}, method=method).to_dict() == {}


@pytest.mark.parametrize(
    ("sources", "error", "message"),
    [
        ([], ValueError, "at least one source"),
        ("ab", TypeError, "collection of nodes"),
        (7, TypeError, "collection of nodes"),
        (["a", "z"], pt.UnknownNodeError, "'z'"),
        ({"a": 0, "b": math.nan}, ValueError, "node 'b'.*nan"),
        ({"a": -math.inf}, ValueError, "node 'a'.*-inf"),
        ({"a": "1"}, TypeError, "node 'a'.*real number"),
        ({"a": 2**64}, OverflowError, "node 'a'"),
    ],
)
def test_bad_sources_are_named(sources, error, message):
    with pytest.raises(error, match=message):
        pt.shortest_paths(FORK, sources=sources)


def test_a_cycle_that_only_one_source_reaches_marks_what_the_other_reaches_too():
    graph = pt.Graph.from_edges([("a", "a", -1), ("a", "x", 9), ("b", "x", 0), ("b", "y", 4)])
    result = pt.shortest_paths(graph, sources=["a", "b"], on_negative_cycle="mark")
    assert result.to_dict() == {"a": -math.inf, "x": -math.inf, "b": 0, "y": 4}


def test_marking_the_bitcoin_trust_network(data_dir):
    graph = pt.read(data_dir / "soc-sign-bitcoinotc.csv.gz")
    for method in ("auto", "pot", "gor", "tarjan", "bf"):
        result = pt.shortest_paths(graph, 1, method=method, on_negative_cycle="mark")
        assert np.isneginf(result.distances).sum() == 5849
        assert np.isposinf(result.distances).sum() == 32
        result.verify()


STAR = pt.Graph.from_arrays([0, 1, 2], [3, 3, 3], [1, 2, 7])


@pytest.mark.parametrize(
    "mask",
    [
        [False, False, True, False],
        np.arange(4) == 2,
        (np.arange(4) == 2).astype(object),
        np.ma.array(np.arange(4) < 3, mask=[1, 1, 0, 0]),
    ],
)
def test_booleans_are_a_mask(mask):
    assert pt.shortest_paths(STAR, sources=mask).to_dict() == {2: 0, 3: 7}
    with pytest.raises(ValueError, match="mask must have one item for each of the 4 nodes"):
        pt.shortest_paths(STAR, sources=mask[:3])


def test_booleans_are_labels_where_the_graph_has_such():
    graph = pt.Graph.from_edges([(True, False, 1)])
    assert pt.shortest_paths(graph, sources=[False, True]).to_dict() == {True: 0, False: 0}


def test_a_series_is_read_in_the_one_way_that_fits():
    pandas = pytest.importorskip("pandas")

    def solved(graph, *arguments, **options):
        return pt.shortest_paths(graph, sources=pandas.Series(*arguments, **options)).to_dict()

    assert solved(FORK, {"b": 1, "y": 5}) == {"b": 1, "x": 3, "y": 5}
    assert solved(FORK, ["b"]) == solved(FORK, {"y": False, "b": True}) == {"b": 0, "x": 2}
    assert solved(STAR, {2: 10}) == {2: 10, 3: 17}
    assert solved(STAR, [2], name="depot") == solved(STAR, [2], [9]) == {2: 0, 3: 7}
    with pytest.raises(ValueError, match=r"Series .* to_dict\(\)"):
        solved(STAR, {2: 1})
    with pytest.warns(UserWarning, match="Series .* as is assumed"):
        assert solved(STAR, [2, 1]) == {1: 0, 2: 0, 3: 2}
    with pytest.raises(pt.UnknownNodeError, match="99"):
        solved(STAR, [2, 99], name="depot")


def test_an_earlier_result_gives_starting_distances():
    earlier = pt.shortest_paths(FORK, sources={"b": 2**60 + 1, "y": math.inf})
    assert pt.shortest_paths(FORK, sources=earlier).to_dict() == {"b": 2**60 + 1, "x": 2**60 + 3}


@pytest.mark.parametrize("form", ["distances", "int_distances"])
def test_an_array_of_distances_is_not_taken_for_labels(form):
    earlier = pt.shortest_paths(STAR, sources=[0, 1, 2])
    with pytest.raises(TypeError, match="pass a dict, or the earlier result"):
        pt.shortest_paths(STAR, sources=getattr(earlier, form))
