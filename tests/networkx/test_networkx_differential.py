"""Seeded graphs with infinite, zero, parallel and mixed-type edges, and views of them.

Each call is made with the backend and without. Sums of quarters are exact, so only ties may differ.
"""

import math
import random
from collections.abc import Iterator
from itertools import islice, pairwise

import numpy as np
import pytest

import potentia as pt

nx = pytest.importorskip("networkx")

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")

KINDS = [nx.DiGraph, nx.DiGraph, nx.MultiDiGraph, nx.MultiDiGraph, nx.Graph, nx.MultiGraph]
LABELS = [0, "a", (0, 1), 7, 2.5, ""]
BY_NAME = {"weight": "weight", "method": "bellman-ford"}


def random_graph(draw, kinds=KINDS, lowest=(0,), shifted=True, acyclic=False):
    graph = draw.choice(kinds)()
    nodes = draw.choice([LABELS, list(range(6))])[: draw.randint(1, 6)]
    graph.add_nodes_from(draw.sample(nodes, len(nodes)))
    height = {node: draw.randint(0, 5) * shifted * graph.is_directed() for node in nodes}
    types = draw.choice([[int], [float], [int, np.int64, np.float32, lambda w: w + 0.25]])
    least, infinite = draw.choice(lowest), draw.choice([0, 0.2])
    for _ in range(draw.randint(0, 14)):
        u, v = sorted(draw.choices(nodes, k=2), key=nodes.index if acyclic else lambda node: 0)
        weight = draw.choice(types)(draw.randint(least, 3) + height[u] - height[v])
        if u != v or not acyclic:
            graph.add_edge(u, v, weight=math.inf if draw.random() < infinite else weight)
    edges = list(graph.edges)
    views = [
        lambda: graph,
        lambda: graph,
        lambda: graph.edge_subgraph(draw.sample(edges, len(edges) // 2)) or graph,
        lambda: nx.restricted_view(graph, nodes[5:], draw.sample(edges, len(edges) // 3)),
        lambda: graph.subgraph(nodes[:4]),
        lambda: graph.reverse(copy=False) if graph.is_directed() else graph.to_directed(True),
    ]
    return draw.choice(views)()


def graphs(seed, count=120, **options):
    draw = random.Random(seed)
    for _ in range(count):
        graph = random_graph(draw, **options)
        yield graph, draw.choice(list(graph)), draw.choice([*graph, *graph, "absent"])


def both(name, *args, **options):
    """The backend's answer and NetworkX's. An exception's type stands for it."""

    def answer(backend):
        try:
            result = getattr(nx, name)(*args, backend=backend, **options)
            return list(islice(result, 200)) if isinstance(result, Iterator) else result
        except nx.NetworkXException as error:
            return type(error)

    return answer("potentia"), answer("networkx")


def weighed(graph, answer):
    """The answer with each path replaced by its ends and its weight."""
    if isinstance(answer, dict):
        return {node: weighed(graph, part) for node, part in answer.items()}
    if isinstance(answer, type):
        return answer
    return answer[0], answer[-1], nx.path_weight(graph, answer, "weight")


def as_sets(answer):
    return answer if isinstance(answer, type) else set(map(tuple, answer))


def test_distances_and_cycles():
    for graph, source, target in graphs(1, lowest=(0, 0, -2)):
        for ends in (source, None), (None, source), (source, target):
            ours, theirs = both("shortest_path_length", graph, *ends, **BY_NAME)
            assert ours == theirs
        ours, theirs = both("bellman_ford_predecessor_and_distance", graph, source)
        if isinstance(theirs, type):
            assert ours is theirs
        else:
            assert ours[1] == theirs[1]
            assert {v: set(tied) for v, tied in ours[0].items()} == {
                v: set(tied) for v, tied in theirs[0].items()
            }
        # NetworkX's own adds a node, which a view does not allow.
        assert nx.negative_edge_cycle(graph, backend="potentia") == nx.negative_edge_cycle(
            graph.copy()
        )


def test_paths():
    for graph, source, target in graphs(2, lowest=(0, 0, -2)):
        for ends in (source, None), (None, source), (source, target):
            ours, theirs = both("shortest_path", graph, *ends, **BY_NAME)
            assert weighed(graph, ours) == weighed(graph, theirs)
        ours, theirs = both("johnson", graph)
        assert weighed(graph, ours) == weighed(graph, theirs)
        ours, theirs = both("all_shortest_paths", graph, source, target, **BY_NAME)
        assert as_sets(ours) == as_sets(theirs)


def test_all_pairs():
    for graph, _, _ in graphs(3):
        ours, theirs = both("shortest_path", graph, **BY_NAME)
        assert weighed(graph, dict(ours)) == weighed(graph, dict(theirs))
        ours, theirs = both("shortest_path_length", graph, **BY_NAME)
        assert ours == theirs
        ours, theirs = (
            {(u, v): as_sets(paths) for u, row in answer for v, paths in row.items()}
            for answer in both("all_pairs_all_shortest_paths", graph, **BY_NAME)
        )
        assert ours == theirs
        for method in "bellman-ford", "floyd-warshall", "floyd-warshall-numpy":
            ours, theirs = both("average_shortest_path_length", graph, "weight", method)
            assert ours == theirs or ours == pytest.approx(theirs)


@pytest.mark.parametrize("options", [{}, {"weight": "weight"}, {"method": "no such"}])
def test_other_methods_are_networkx_own(options):
    for graph, source, target in graphs(4, 20, shifted=False):
        if "method" in options:
            with pytest.raises(ValueError, match="not supported"):
                nx.shortest_path(graph, source, backend="potentia", **options)
        else:
            ours, theirs = both("shortest_path", graph, source, target, **options)
            assert ours == theirs


def test_floyd_warshall():
    for graph, _, _ in graphs(5):
        for nodelist in None, sorted(graph, key=str), [*graph][1:], [*graph, "absent"][1:]:
            np.testing.assert_equal(*both("floyd_warshall_numpy", graph, nodelist))
        ours, theirs = both("floyd_warshall", graph)
        assert ours == theirs
        (parents, table), theirs = both("floyd_warshall_predecessor_and_distance", graph)
        assert table == theirs[1]
        assert {u: set(row) for u, row in parents.items()} == {
            u: set(row) for u, row in theirs[0].items()
        }
        for u, row in parents.items():
            for v in row.keys() - {u}:
                path = nx.reconstruct_path(u, v, parents)
                assert weighed(graph, path) == (u, v, table[u][v])
        assert table[next(iter(graph))]["absent"] == math.inf


@pytest.mark.parametrize("name", ["floyd_warshall", "floyd_warshall_numpy"])
@pytest.mark.parametrize("edges", [[(0, 0, -1)], [(0, 1, 1), (1, 0, -2)]])
def test_floyd_warshall_raises_a_negative_cycle(name, edges):
    graph = nx.DiGraph((u, v, {"weight": weight}) for u, v, weight in edges)
    assert both(name, graph)[0] is nx.NetworkXUnbounded


@pytest.mark.parametrize("acyclic", [True, False])
def test_longest_paths_tie_as_in_networkx(acyclic):
    for graph, _, _ in graphs(6, 200, kinds=KINDS[:4], lowest=(0, -3), acyclic=acyclic):
        for options in {}, {"weight": "other", "default_weight": 0.5}:
            for name in "dag_longest_path", "dag_longest_path_length":
                ours, theirs = both(name, graph, **options)
                assert (ours, type(ours)) == (theirs, type(theirs))
        if acyclic:
            order = list(nx.lexicographical_topological_sort(graph, str))
            ours, theirs = both("dag_longest_path", graph, topo_order=order)
            assert ours == theirs


@pytest.mark.parametrize("weight", ["weight", None])
def test_simple_paths_come_in_order_of_weight(weight):
    for graph, source, target in graphs(7, kinds=[nx.DiGraph, nx.Graph], shifted=False):
        ours, theirs = both("shortest_simple_paths", graph, source, target, weight)
        assert as_sets(ours) == as_sets(theirs)
        if not isinstance(ours, type):
            weights = [weighed(graph, path)[2] if weight else len(path) for path in ours]
            assert (weights, len(ours)) == (sorted(weights), len(theirs))


def test_simple_paths_with_negative_weights():
    for graph, source, target in graphs(8, kinds=[nx.DiGraph]):
        if target in graph and target != source and nx.has_path(graph, source, target):
            ours = list(
                nx.shortest_simple_paths(graph, source, target, "weight", backend="potentia")
            )
            assert as_sets(ours) == as_sets(nx.all_simple_paths(graph, source, target))
            assert all(weighed(graph, a) <= weighed(graph, b) for a, b in pairwise(ours))


def test_none_from_a_weight_function_hides_an_edge():
    for graph, source, _ in graphs(9, kinds=[nx.DiGraph]):
        hidden = list(graph.edges)[::3]

        def weight(u, v, data, hidden=hidden):
            return None if (u, v) in hidden else data["weight"]

        rest = nx.restricted_view(graph, [], hidden)
        ours = nx.johnson(graph, weight, backend="potentia")
        assert weighed(rest, ours) == weighed(rest, nx.johnson(rest))
        native = pt.Graph.from_networkx(graph, weight)
        assert native.num_edges == graph.number_of_edges()
        expected = nx.single_source_bellman_ford_path_length(rest, source)
        assert pt.shortest_paths(native, source).to_dict() == expected


def test_the_native_converter_reads_every_view():
    for graph, _, _ in graphs(10, 300):
        native = pt.Graph.from_networkx(graph)
        assert list(native.nodes) == list(graph)
        edges = [native.edge(i) for i in range(native.num_edges)]
        assert edges == list(graph.edges(data="weight"))
