"""Pickles: what they keep, that old ones still load, and that damaged ones are refused."""

import copy
import math
import pickle
import pickletools
from pathlib import Path

import numpy as np
import pytest
import strategies
from hypothesis import given

import potentia as pt

# `pickle.dumps(samples(), protocol=4)` as format version 1 wrote it, under NumPy 1.26, whose arrays
# every later NumPy reads. It must load for ever: never write it again.
STORED = Path(__file__).with_name("format_1.pickle")
EDGES = [("a", "b", 4), ("a", "c", 5), ("c", "b", -3), ("b", ("d", 1), 2**60 + 1)]


def samples():
    graph = pt.Graph.from_edges(EDGES)
    looped = pt.Graph.from_edges([(0, 1, 0.5), (1, 2, 1.5), (2, 1, -2.0), (0, 3, math.inf)])
    cycle = pt.find_negative_cycle(looped)
    return {
        "graph": graph,
        "undirected": pt.Graph.from_arrays([0, 1], [1, 1], [0.25, 1], 3, directed=False),
        "tree": pt.shortest_paths(graph, "a"),
        "marked": pt.shortest_paths(looped, sources={0: 0.25}, on_negative_cycle="mark"),
        "walks": pt.shortest_paths(looped, 0, max_edges=3),
        "finder": pt.PathFinder(graph),
        "error": pt.NegativeCycleError("a cycle", cycle),
    }


def check_samples(loaded):
    graph, undirected = loaded["graph"], loaded["undirected"]
    assert graph.nodes == ("a", "b", "c", ("d", 1))
    assert graph.to_arrays()[2].tolist() == [4, 5, -3, 2**60 + 1]
    assert (undirected.directed, undirected.nodes) == (False, range(3))
    assert pt.shortest_paths(undirected, 1).to_dict() == {0: 0.25, 1: 0}
    for name in ("tree", "marked", "walks"):
        assert isinstance(loaded[name], pt.ShortestPaths)
        loaded[name].verify()
    assert (
        loaded["tree"].distance(("d", 1)) == loaded["finder"].distance("a", ("d", 1)) == 2**60 + 3
    )
    assert loaded["tree"].path("b") == loaded["finder"].path("a", "b") == ["a", "c", "b"]
    assert loaded["marked"].distances.tolist() == [0.25, -math.inf, -math.inf, math.inf]
    assert (loaded["walks"].distance(1), loaded["walks"].path(1)) == (0, [0, 1, 2, 1])
    assert loaded["walks"].stats.method == "bf"
    assert loaded["error"].cycle == pt.Cycle([1, 2], [1, 2], -0.5)
    assert str(loaded["error"]) == "a cycle"


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_every_protocol(protocol):
    once = pickle.loads(pickle.dumps(samples(), protocol))
    check_samples(once)
    check_samples(pickle.loads(pickle.dumps(once, protocol)))


def test_copies():
    check_samples(copy.deepcopy(samples()))
    check_samples({name: copy.copy(value) for name, value in samples().items()})


def test_read_only_buffers_as_a_cluster_sends_them():
    buffers = []
    data = pickle.dumps(samples(), 5, buffer_callback=buffers.append)
    check_samples(pickle.loads(data, buffers=[bytes(buffer) for buffer in buffers]))


def test_format_1_still_loads():
    check_samples(pickle.loads(STORED.read_bytes()))


def test_pickles_name_no_private_module():
    texts = [text for _, text, _ in pickletools.genops(pickle.dumps(samples()))]
    assert {text for text in texts if str(text).partition(".")[0] == "potentia"} == {"potentia"}


@pytest.mark.parametrize(
    "kind", [pt.NoPathError, pt.UnknownNodeError, pt.GraphFormatError, pt.VerificationError]
)
def test_errors_keep_their_type_and_message(kind):
    loaded = pickle.loads(pickle.dumps(kind("the cause")))
    assert (type(loaded), str(loaded)) == (kind, "the cause")


@given(strategies.feasible_problems() | strategies.feasible_problems(strategies.eighths_or_off))
def test_a_loaded_finder_gives_the_same_answers(problem):
    finder = pickle.loads(pickle.dumps(pt.PathFinder(problem.graph())))
    nodes = range(problem.num_nodes)
    found = [[finder.distance(source, target) for target in nodes] for source in nodes]
    assert found == pt.all_pairs(problem.graph()).tolist()


def tampered(name, change):
    """The sample, loaded from its state with some fields replaced, or with `...` removed."""
    make, arguments, state = samples()[name].__reduce_ex__(4)[:3]
    loaded = make(*arguments)
    loaded.__setstate__(
        {key: value for key, value in (state | change | {"crc": ...}).items() if value is not ...}
    )
    return loaded


@pytest.mark.parametrize("name", ["graph", "tree", "walks", "finder"])
def test_other_versions_and_missing_fields_are_refused(name):
    with pytest.raises(ValueError, match=r"format version 99, .* reads version 1"):
        tampered(name, {"version": 99})
    for field in samples()[name].__reduce_ex__(4)[2].keys() - {"crc"}:
        with pytest.raises(ValueError, match="this pickled"):
            tampered(name, {field: ...})


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("tree", {"graph": None}),
        ("tree", {"distances": np.zeros(3)}),
        ("tree", {"distances": [0, 1, 2, 3]}),
        ("tree", {"predecessors": np.int32([-1, 0, 0, 4])}),
        ("tree", {"predecessor_edges": np.int32([-2, 0, 0, 0])}),
        ("tree", {"stats": ()}),
        ("marked", {"cycles": [3]}),
        ("walks", {"sources": np.int32([4])}),
        ("walks", {"sources": np.int8([0])}),
        ("walks", {"starts": np.zeros(0)}),
        ("walks", {"max_edges": -1}),
        ("walks", {"tol": "small"}),
        ("finder", {"graph": "roads"}),
        ("finder", {"potentials": np.zeros(3, np.int64)}),
        ("finder", {"potentials": np.full(4, 0.5)}),
        ("finder", {"potentials": np.full(4, -(2**63))}),
        ("finder", {"tol": 1}),
    ],
)
def test_damage_is_refused(name, change):
    with pytest.raises(ValueError, match="is damaged"):
        tampered(name, change)


@pytest.mark.parametrize("potentials", [[0, 99, -7, 5], [2**63 - 1] * 4, [0, 0, 2**62, 0]])
def test_wrong_potentials_cannot_make_a_wrong_answer(potentials):
    finder = tampered("finder", {"potentials": np.array(potentials, ">i8")})
    assert [finder.distance("a", node) for node in finder.graph.nodes] == [0, 2, 5, 2**60 + 3]


def test_a_wrong_distance_is_caught_by_verify():
    with pytest.raises(pt.VerificationError):
        tampered("tree", {"distances": np.array([0, 1, 5, 2**60 + 2])}).verify()
