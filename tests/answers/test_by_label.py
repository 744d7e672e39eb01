"""The compiled ways in and out agree with the general ones, in values, types and order."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import potentia as pt

WEIGHTS = {
    "ints": [4, -1, 2, 7, 1],
    "floats": [0.5, -1.25, 2.0, 7.5, 0.0],
    "whole floats": [4.0, -1, 2, 7, 1],
    "one off": [4, -1, math.inf, 7, 1],
    "large": [2**60, -1, 2, 7, 1],
    "large floats": [2.0**53, -1, 2, 7, 1],
    "flags": [True, False, 2, 7, 1],
    "fractions": [Fraction(1, 3), -1, 2, 7, 1],
    "a cycle": [4, -1, 2, 7, -9],
}
LABELS = [range(5), range(3, 8), "abcde", [(0, 1), 2.5, "c", 7, frozenset()], [9, 2**70, 1, 0, 5]]
ENDS = [(0, 1), (1, 2), (2, 3), (4, 0), (3, 2)]


def triples(labels, weights):
    return [(labels[u], labels[v], w) for (u, v), w in zip(ENDS, weights, strict=True)]


def graph_on(labels, weights):
    if labels == range(5):
        return pt.Graph.from_arrays(*zip(*triples(labels, weights), strict=True))
    return pt.Graph.from_edges(triples(labels, weights), nodes=labels)


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize("options", [{}, {"directed": False}, {"nodes": True}])
def test_a_list_of_triples_gives_the_graph_that_an_iterator_does(kind, labels, options):
    options = {"nodes": [*reversed(labels), "lone"]} if "nodes" in options else options
    edges = triples(labels, WEIGHTS[kind])
    quick, general = (pt.Graph.from_edges(given, **options) for given in (edges, iter(edges)))
    assert repr(quick.__getstate__()) == repr(general.__getstate__())


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize("longest", [False, True])
def test_dicts_frames_and_paths_are_those_of_single_questions(kind, labels, longest):
    graph = graph_on(labels, WEIGHTS[kind])
    if longest:
        result = pt.longest_paths(graph, labels[0], on_positive_cycle="mark")
    else:
        result = pt.shortest_paths(graph, labels[0], on_negative_cycle="mark")
    unreached = -math.inf if longest else math.inf
    expected = {v: d for v in graph.nodes if (d := result.distance(v)) != unreached}
    loaded = pickle.loads(pickle.dumps(result))
    assert repr(result.to_dict()) == repr(loaded.to_dict()) == repr(expected)
    for node in (node for node, distance in expected.items() if math.isfinite(distance)):
        assert result.path(node) == loaded.path(node)
        assert result.path_edges(node) == loaded.path_edges(node)

    index = pd.Index(list(expected), name="node", tupleize_cols=False)
    is_mixed = {int, float} <= set(map(type, expected.values()))
    parents = (result.predecessors[graph.index(node)] for node in expected)
    columns = {
        "distance": pd.Series(list(expected.values()), index, object if is_mixed else None),
        "predecessor": pd.Series(
            [graph.nodes[p] if p >= 0 else None for p in parents], index, object
        ),
    }
    pd.testing.assert_frame_equal(result.to_pandas(), pd.DataFrame(columns), check_index_type=True)
    assert repr(result.to_pandas()["predecessor"].tolist()) == repr(columns["predecessor"].tolist())


def test_labels_are_found_alike_before_and_after_they_are_indexed():
    labels = ["a", 1.0, np.str_("b"), 7, "z"]
    table = {"from": np.array(labels, object), "to": np.array(labels, object), "weight": [1] * 5}
    positions = {label: pt.Graph.from_dataframe(table).nodes.index(label) for label in labels}
    for label in ["a", 1, True, "b", 7, 7.0, "z"]:
        graph = pt.Graph.from_dataframe(table)
        assert {graph.index(label) for _ in range(12)} == {positions[label]}
    with pytest.raises(pt.UnknownNodeError):
        pt.Graph.from_dataframe(table).index("c")
