"""The NetworkX backend: NetworkX's own tests, and agreement with it on negative weights."""

import copy
import inspect
import math
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import upstream
from hypothesis import given, settings
from hypothesis import strategies as st

from _potentia_networkx import backend_info

nx = pytest.importorskip("networkx")

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")

SERVED = sorted(backend_info()["functions"])
FUNCTIONS = [name for name in SERVED if hasattr(nx.algorithms.shortest_paths.weighted, name)]
KINDS = [nx.DiGraph, nx.MultiDiGraph, nx.Graph, nx.MultiGraph]


def lengths(graph, source=0, **options):
    return nx.single_source_bellman_ford_path_length(graph, source, backend="potentia", **options)


def weighted(*edges, kind=nx.DiGraph):
    return kind([(u, v, {"weight": w}) for u, v, w in edges])


def test_networkx_own_tests_pass_and_reach_us(tmp_path):
    package = "networkx.algorithms.shortest_paths.tests"
    report = upstream.run(
        [f"{package}.test_{name}" for name in ("weighted", "generic", "dense", "dense_numpy")]
        + [f"networkx.algorithms.tests.test_{name}" for name in ("dag", "simple_paths")]
        + [f"networkx.algorithms.flow.tests.test_{name}" for name in ("mincost", "networksimplex")],
        tmp_path,
        NETWORKX_TEST_BACKEND="potentia",
        NETWORKX_FALLBACK_TO_NX="True",
    )
    assert set(report["outcomes"]) == {"passed"}
    # One test gives `capacity_scaling` a weight of -inf, which is left to NetworkX's own steps.
    steps = {"negative_edge_cycle": 1, "bellman_ford_predecessor_and_distance": 1}
    assert report["declined"] == {"test_mincost": steps}
    reached = set().union(*report["served"].values())
    # NetworkX tests these only through other functions, which do not dispatch again.
    untested = {
        "all_pairs_bellman_ford_path",
        "all_pairs_bellman_ford_path_length",
        "floyd_warshall",
    }
    assert reached >= {name for name in SERVED if hasattr(nx, name)} - untested


def test_importing_networkx_finds_the_backend_and_loads_none_of_it():
    code = (
        "import sys, networkx as nx;"
        "print('potentia' in nx.johnson.backends, {'numpy', 'potentia'} & set(sys.modules))"
    )
    output = subprocess.check_output([sys.executable, "-W", "error", "-c", code], text=True)
    assert output.strip() == "True set()"


def test_functions_have_networkx_signatures():
    from potentia import _networkx

    def parameters(function):
        return [(p.name, p.default) for p in inspect.signature(function).parameters.values()]

    assert len(FUNCTIONS) == 12
    assert set(_networkx.__all__) == {*SERVED, "convert_from_nx", "convert_to_nx", "should_run"}
    for name in filter(vars(nx).__contains__, SERVED):
        assert parameters(getattr(_networkx, name)) == parameters(getattr(nx, name).orig_func)


@st.composite
def graphs(draw):
    """Small graphs with many ties. Weights are multiples of 1/4, so floats add up exactly."""
    graph = draw(st.sampled_from([nx.DiGraph, nx.MultiDiGraph, *KINDS]))()
    labels = draw(st.sampled_from([range(6), ["a", (0, 1), 7, 2.5, "", 0]]))
    labels = labels[: draw(st.integers(1, 6))]
    graph.add_nodes_from(labels)
    shift = {v: draw(st.integers(0, 9)) * graph.is_directed() for v in labels}
    lowest, unit = draw(st.sampled_from([0, 0, -2])), draw(st.sampled_from([1, 0.25]))
    node = st.sampled_from(labels)
    for u, v, w in draw(st.lists(st.tuples(node, node, st.integers(lowest, 3)), max_size=14)):
        graph.add_edge(u, v, weight=(w + shift[u] - shift[v]) * unit)
    return graph


def outcome(name, *args, **options):
    """A function's result, or its exception's type. An iterator gives its items, then that."""
    items = []
    try:
        result = getattr(nx, name)(*args, **options)
        if not name.startswith("all_pairs"):
            return result
        for item in result:
            items.append(item)
    except nx.NetworkXException as error:
        return (dict(items), type(error)) if name.startswith("all_pairs") else type(error)
    return dict(items), None


def canonical(name, graph, source, result):
    """A result with each choice among ties replaced by what makes it right."""

    def walk(path):
        return path[0], path[-1], nx.path_weight(graph, path, "weight")

    def walks(paths):
        return {node: walk(path) for node, path in paths.items()}

    def climb(node, parents):
        path = [node]
        while parents[path[-1]] is not None and len(path) <= len(graph):
            path.append(parents[path[-1]])
        return walk(path[::-1])

    if isinstance(result, type):
        return result
    match name:
        case "bellman_ford_path":
            return walk(result)
        case "single_source_bellman_ford_path":
            return walks(result)
        case "single_source_bellman_ford":
            return result[0], walk(result[1]) if isinstance(result[1], list) else walks(result[1])
        case "bellman_ford_predecessor_and_distance":
            return {node: set(tied) for node, tied in result[0].items()}, result[1]
        case "goldberg_radzik":
            return {node: climb(node, result[0]) for node in result[0]}, result[1]
        case "johnson":
            return {node: walks(paths) for node, paths in result.items()}
        case "all_pairs_bellman_ford_path":
            return {node: walks(paths) for node, paths in result[0].items()}, result[1]
    return result


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if name != "find_negative_cycle"])
@settings(max_examples=60)
@given(graph=graphs(), data=st.data())
def test_agrees_with_networkx(name, graph, data):
    node = st.sampled_from([*graph, *graph, "absent"])
    parameters = inspect.signature(getattr(nx, name)).parameters
    options = {"source": data.draw(node)} if "source" in parameters else {}
    if "target" in parameters and (name.startswith("bellman") or data.draw(st.booleans())):
        options["target"] = data.draw(node)
    ours, theirs = (
        canonical(name, graph, options.get("source"), outcome(name, graph, backend=b, **options))
        for b in ("potentia", "networkx")
    )
    assert ours == theirs


@given(graphs())
def test_finds_a_negative_cycle_when_networkx_meets_one(graph):
    source = next(iter(graph))
    cycle = outcome("find_negative_cycle", graph, source, backend="potentia")
    if outcome("single_source_bellman_ford", graph, source) is not nx.NetworkXUnbounded:
        assert cycle is nx.NetworkXError
        return
    assert cycle[0] == cycle[-1]
    assert len(set(cycle)) == len(cycle) - 1
    assert nx.has_path(graph, source, cycle[0])
    assert nx.path_weight(graph, cycle, "weight") < 0


@pytest.mark.parametrize("length", range(2, 7))
@pytest.mark.parametrize("approach", range(3))
def test_a_lone_cycle_starts_where_networkx_starts_it(length, approach):
    graph = nx.cycle_graph(length, nx.DiGraph)
    graph.add_edge(0, 1, weight=-100)
    for entry in range(length):
        entered, lead_in = graph.copy(), [*"xy"[:approach], entry]
        nx.add_path(entered, lead_in)
        found = nx.find_negative_cycle(entered, lead_in[0], backend="potentia")
        assert found == nx.find_negative_cycle(entered, lead_in[0])


@pytest.mark.parametrize(
    ("weights", "expected"),
    [
        ((2**55 + 1, -1), {0: 0, 1: 2**55 + 1, 2: 2**55}),
        ((np.int8(3), True), {0: 0, 1: 3, 2: 4}),
        ((2.0, np.float32(-0.5)), {0: 0, 1: 2.0, 2: 1.5}),
        ((2.0, 1.0), {0: 0, 1: 2.0, 2: 3.0}),
        ((0.5, math.inf), {0: 0, 1: 0.5}),
        ((2**55 + 1, math.inf), {0: 0, 1: 2**55 + 1}),
    ],
)
def test_distances_are_plain_numbers_of_the_weights_kind(weights, expected):
    assert repr(lengths(weighted((0, 1, weights[0]), (1, 2, weights[1])))) == repr(expected)


@pytest.mark.parametrize("kind", KINDS)
def test_each_call_has_its_own_weight(kind):
    graph = kind([(0, 1, {"weight": 5, "km": 7}), (1, 2, {"weight": 2})])
    for weight in ("weight", None, "km", lambda u, v, data: u + 2 * v + len(data), "weight"):
        for source in (0, 2):
            expected = nx.single_source_bellman_ford_path_length(graph, source, weight)
            assert lengths(graph, source, weight=weight) == expected


@pytest.mark.parametrize("kind", KINDS)
def test_no_change_to_the_graph_leaves_a_stale_answer(kind):
    graph = weighted((0, 1, 5), kind=kind)
    view = graph.copy(as_view=True)
    assert lengths(graph) == lengths(view) == {0: 0, 1: 5}
    for _, _, data in graph.edges(data=True):
        data["weight"] = 5.0
    assert repr(lengths(graph)) == "{0: 0, 1: 5.0}"
    graph.add_edge(1, 2, weight=1)
    assert lengths(graph) == lengths(view) == {0: 0, 1: 5, 2: 6}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "edit",
    [
        lambda graph: graph.add_edges_from([(0, 2, {"weight": 1}), (7,)]),
        lambda graph: graph.add_edges_from([(2, 3, {"weight": 1}), (None, 0)]),
        lambda graph: graph.add_nodes_from([9, None]),
        lambda graph: graph.remove_edges_from([(0, 1), 7]),
        lambda graph: graph.remove_nodes_from([1, []]),
        lambda graph: graph.add_edges_from([graph.remove_edges_from([(1, 2)]) or (1, 3), 7]),
    ],
)
def test_nor_does_an_edit_that_fails_half_way(kind, edit):
    graph = weighted((0, 1, 5), (1, 2, 5), kind=kind)
    nx.floyd_warshall(graph, backend="potentia")
    with pytest.raises((nx.NetworkXError, TypeError, ValueError)):
        edit(graph)
    assert nx.floyd_warshall(graph, backend="potentia") == nx.floyd_warshall(graph)


def test_a_used_graph_still_copies_and_pickles_without_us():
    graph = weighted((0, 1, 5))
    lengths(graph)
    pickled = pickle.dumps(graph)
    assert b"potentia._" not in pickled
    for clone in (pickle.loads(pickled), copy.deepcopy(graph)):
        clone[0][1]["weight"] = -1
        assert (lengths(clone), lengths(graph)) == ({0: 0, 1: -1}, {0: 0, 1: 5})


@pytest.fixture
def preferred(monkeypatch):
    monkeypatch.setattr(nx.config.backend_priority, "algos", ["potentia"])


@pytest.mark.parametrize(
    "weight", [Fraction(1, 3), Decimal("0.1"), 2**62, 10**30, 1e308, math.nan, -math.inf]
)
def test_weights_beyond_64_bits_are_left_to_networkx(preferred, weight):
    graph = weighted((0, 1, weight), (1, 2, weight))
    for name, arguments in [("bellman_ford_path_length", (0, 2)), (FUNCTIONS[1], ())]:
        expected = outcome(name, graph, *arguments, backend="networkx")
        assert repr(outcome(name, graph, *arguments)) == repr(expected)
        with pytest.raises(NotImplementedError) as caught:
            getattr(nx, name)(graph, *arguments, backend="potentia")
        assert "potentia cannot take these weights" in str(caught.value.__cause__)


def test_priority_reaches_us_through_networkx_generic_functions(preferred):
    with pytest.raises(nx.NetworkXUnbounded) as caught:
        nx.shortest_path(weighted((0, 1, 1), (1, 0, -2)), 0, 1, "weight", method="bellman-ford")
    assert caught.value.__cause__.cycle.weight == -1


def test_priority_leaves_other_methods_to_networkx(preferred):
    graph = weighted((0, 1, 1), (1, 2, 1), (0, 2, 3))
    assert nx.shortest_path(graph, 0, 2) == [0, 2]
    assert nx.shortest_path(graph, 0, 2, "weight") == [0, 1, 2]
    assert nx.shortest_path_length(graph, 0, 2, method="bellman-ford") == 1
    assert not graph.__networkx_cache__


def test_large_integers_among_floats_are_left_to_networkx(preferred):
    graph = weighted((0, 1, 2**53), (1, 2, 1), (3, 4, 0.5))
    assert nx.bellman_ford_path_length(graph, 0, 2) == 2**53 + 1


def test_the_round_off_of_float32_makes_no_cycle():
    weights = np.array([0.1, 0.2, -0.3], np.float32)
    graph = weighted(*zip([0, 1, 2], [1, 2, 0], weights, strict=True))
    assert not nx.negative_edge_cycle(graph, backend="potentia")


def test_round_off_makes_no_cycle():
    graph = weighted((0, 1, 0.3), (1, 2, -0.1), (2, 0, -0.2))
    assert not nx.negative_edge_cycle(graph, backend="potentia")
    assert nx.johnson(graph, backend="potentia")[1][0] == [1, 2, 0]
    tied, distances = nx.bellman_ford_predecessor_and_distance(graph, 0, backend="potentia")
    assert (tied[1], tied[2], distances[0]) == ([0], [1], 0)


def test_no_nodes():
    assert nx.johnson(nx.DiGraph(), backend="potentia") == {}
    assert nx.negative_edge_cycle(nx.Graph(), backend="potentia") is False
    assert list(nx.all_pairs_bellman_ford_path(nx.MultiGraph(), backend="potentia")) == []
