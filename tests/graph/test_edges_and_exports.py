"""Single edges, the reversed graph, and the way back out to other libraries."""

import math
import sys
from fractions import Fraction

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt

KINDS = [
    strategies.extreme_integers,
    strategies.small_integers.map(float),
    strategies.eighths_or_off,
]
problems = st.one_of(
    *(strategies.problems(kind, 5, directed) for kind in KINDS for directed in (True, False))
)
LABELLED = [("a", (1, 2), 4), ("a", (1, 2), -1), (7, "a", 0), (2.5, 2.5, 2**60 + 1)]


def triples(graph):
    return [graph.edge(i) for i in range(graph.num_edges)]


@given(problems)
def test_edges_come_back_one_by_one_and_turned_round(problem):
    graph = problem.graph()
    assert triples(graph) == problem.edges
    turned = problem._replace(edges=[(v, u, w) for u, v, w in problem.edges])
    assert reference.Problem.of(graph.reverse()) == turned


def test_an_edge_is_given_by_label_in_pythons_own_types():
    graph = pt.Graph.from_edges(LABELLED, nodes=["alone", 2.5, 7, (1, 2), "a"])
    assert triples(graph) == LABELLED
    assert graph.reverse().nodes == graph.nodes
    assert type(graph.edge(np.int32(0))[2]) is int
    assert graph.with_weights([Fraction(1, 3)] * 4).reverse().edge(2) == ("a", 7, 1 / 3)


@pytest.mark.parametrize(
    ("edge", "error"),
    [(-1, IndexError), (4, IndexError), (2**70, IndexError), (1.0, TypeError), (True, TypeError)],
)
def test_there_is_no_such_edge(edge, error):
    with pytest.raises(error, match="edge"):
        pt.Graph.from_edges(LABELLED).edge(edge)


@settings(max_examples=40)
@given(problems)
def test_scipy_and_networkx_get_every_edge(problem):
    pytest.importorskip("scipy")
    pytest.importorskip("networkx")
    graph = problem.graph()
    matrix = graph.to_scipy()
    assert reference.Problem.of(pt.Graph.from_scipy(matrix, directed=problem.directed)) == problem

    def unordered(edges):
        return sorted((*(ends if problem.directed else sorted(ends)), w) for *ends, w in edges)

    exported = graph.to_networkx()
    assert (list(exported), exported.is_directed()) == (list(graph.nodes), problem.directed)
    assert unordered(exported.edges(data="weight")) == unordered(problem.edges)


def test_networkx_gets_a_multigraph_keyed_by_id_only_for_parallel_edges():
    pytest.importorskip("networkx")
    exported = pt.Graph.from_edges(LABELLED).to_networkx()
    assert dict(exported["a"][1, 2]) == {0: {"weight": 4}, 1: {"weight": -1}}
    assert not pt.Graph.from_edges(LABELLED[1:]).to_networkx().is_multigraph()


@pytest.mark.parametrize("edges", [LABELLED, [(1, 2.5, 0.5)], [((0, 0), (0, 1), math.inf)], []])
def test_pandas_gets_labels_and_weights_as_they_are(edges):
    pytest.importorskip("pandas")
    frame = pt.Graph.from_edges(edges).to_pandas()
    assert list(frame.columns) == ["tail", "head", "weight"]
    assert repr(list(frame.itertuples(index=False, name=None))) == repr(edges)


@pytest.mark.parametrize("kind", [np.float32, np.float16])
def test_narrow_floats_hold_no_cycle_after_a_round_trip(kind):
    pytest.importorskip("pandas")
    pytest.importorskip("networkx")
    graph = pt.Graph.from_arrays([0, 1, 2], [1, 2, 0], np.array([0.1, 0.2, -0.3], kind))
    assert pt.find_negative_cycle(pt.Graph.from_dataframe(graph.to_pandas())) is None
    assert pt.find_negative_cycle(graph.to_networkx()) is None


@pytest.mark.parametrize(
    ("method", "module"),
    [("to_pandas", "pandas"), ("to_networkx", "networkx"), ("to_scipy", "scipy.sparse")],
)
def test_a_missing_library_is_named(method, module, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=f"{method} needs {module.partition('.')[0]}"):
        getattr(pt.Graph.from_edges(LABELLED), method)()
