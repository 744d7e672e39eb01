"""Which nodes and edges a picture holds, read back from `to_dot`."""

import json
import math
import re
import shutil
import subprocess
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import potentia as pt

from_edges = pt.Graph.from_edges
LOOP = from_edges([("s", "a", 1), ("a", "b", 1), ("b", "a", -2), ("s", "c", 2), ("z", "s", 3)])


def nodes(text):
    return dict(re.findall(r'^  "([^"]*)" \[label="([^"]*)"', text, re.MULTILINE))


def edges(text, style=""):
    return re.findall(rf'^  "(.*)" -> "(.*)" \[label="([^"]*)".*{style}', text, re.MULTILINE)


def test_a_result_has_its_tree_its_distances_and_its_marked_cycle():
    text = pt.to_dot(pt.shortest_paths(LOOP, "s", on_negative_cycle="mark"))
    below = {name: label.split("\\n")[1] for name, label in nodes(text).items()}
    assert below == {"s": "0", "a": "-inf", "b": "-inf", "c": "2", "z": "unreached"}
    assert sorted(edges(text, "red")) == [("a", "b", "1"), ("b", "a", "-2")]
    assert edges(text, "blue") == [("s", "c", "2")]
    assert edges(text, "dashed") == [("b", "a", "-2")]
    assert len(edges(text)) == LOOP.num_edges


def test_longest_paths_and_walks_keep_the_users_signs():
    graph = from_edges([("a", "b", 1), ("a", "b", 5), ("z", "a", 1)])
    text = pt.to_dot(pt.longest_paths(graph, "a"))
    assert (edges(text, "blue"), nodes(text)["z"]) == ([("a", "b", "5")], "z\\nunreached")
    text = pt.to_dot(pt.shortest_paths(LOOP, "s", max_edges=2))
    assert sorted(edges(text, "blue")) == [("a", "b", "1"), ("s", "a", "1"), ("s", "c", "2")]


def test_an_undirected_edge_points_the_way_that_it_is_taken():
    graph = from_edges([("a", "b", 1), ("a", "b", 2)], directed=False)
    text = pt.to_dot(pt.shortest_paths(graph, "b"))
    assert (edges(text, "blue"), edges(text, "dir=none")) == ([("b", "a", "1")], [("a", "b", "2")])
    graph = from_edges([("a", "b", -1)], directed=False)
    assert len(edges(pt.to_dot(pt.find_negative_cycle(graph), graph=graph))) == 2


def test_whatever_carries_a_cycle_shows_it():
    with pytest.raises(pt.NegativeCycleError) as negative:
        pt.shortest_paths(LOOP, "s")
    dynamic = pt.DynamicGraph(LOOP)
    dynamic.remove_edge(0)
    ranked = pt.negative_cycles(LOOP, max_edges=2)
    for thing in (negative.value, dynamic, ranked, pt.min_mean_cycle(LOOP)):
        assert sorted(edges(pt.to_dot(thing), "red")) == [("a", "b", "1"), ("b", "a", "-2")]
    assert "mean -1/2" in pt.to_dot(pt.min_mean_cycle(LOOP))
    with pytest.raises(pt.PositiveCycleError) as positive:
        pt.longest_paths(from_edges([("a", "a", 2)]), "a")
    assert edges(pt.to_dot(positive.value), "red") == [("a", "a", "2")]


def test_paths_share_their_edges_and_the_first_stands_out():
    graph = from_edges([("a", "b", 1), ("b", "c", 2), ("b", "c", 3)])
    text = pt.to_dot(list(pt.k_shortest_paths(graph, "a", "c")))
    assert [edge[2] for edge in edges(text)] == ["1", "2", "3"]
    assert [edge[2] for edge in edges(text, "blue")] == ["1", "2"]


@pytest.mark.parametrize(
    ("weight", "text"),
    [
        (Fraction(-1, 4), "-0.25"),
        (Decimal("123456.78"), "123456.78"),
        (2**62 + 1, str(2**62 + 1)),
        (0.1 + 0.2, "0.3"),
    ],
)
def test_numbers_are_in_the_users_units(weight, text):
    graph = from_edges([("a", "b", weight)])
    assert edges(pt.to_dot(graph)) == [("a", "b", text)]
    assert nodes(pt.to_dot(pt.shortest_paths(graph, "a")))["b"] == f"b\\n{text}"
    assert edges(pt.to_dot(next(pt.k_shortest_paths(graph, "a", "b")))) == [("a", "b", text)]


def test_an_edge_that_is_switched_off_says_so():
    graph = from_edges([("a", "b", 1), ("b", "c", math.inf)])
    assert edges(pt.to_dot(graph), "dotted") == [("b", "c", "off")]


def test_a_large_graph_keeps_the_part_around_its_lightest_edge():
    weights = np.ones(9999, int)
    weights[5000] = -1
    text = pt.to_dot(pt.Graph.from_arrays(range(9999), range(1, 10_000), weights), max_nodes=5)
    assert sorted(map(int, nodes(text))) == [4998, 4999, 5000, 5001, 5002]
    assert "Left out: 9,995 of 10,000 nodes and 9,995 of 9,999 edges." in text


def test_a_dense_graph_keeps_few_nodes_with_all_their_edges():
    text = pt.to_dot(pt.Graph.from_dense(np.ones((50, 50))), max_nodes=12)
    assert (len(nodes(text)), len(edges(text))) == (6, 36)
    bundle = pt.to_dot(from_edges([("a", "b", 1)] * 1000), max_nodes=2)
    assert "Left out: 994 of 1,000 edges." in bundle


def test_a_large_result_keeps_its_source_and_its_marked_cycle():
    ways = [(i, i + 1, 1) for i in range(1000)]
    graph = from_edges([*ways, (901, 900, -2)])
    text = pt.to_dot(pt.shortest_paths(graph, 0, on_negative_cycle="mark"), max_nodes=5)
    assert sorted(map(int, nodes(text))) == [0, 1, 2, 900, 901]


def test_a_long_cycle_loses_its_middle():
    cycle = pt.Cycle(list(range(100)), list(range(100)), -100, [-1] * 100)
    assert edges(pt.to_dot(cycle, max_nodes=4)) == [
        ("0", "1", "-1"),
        ("98", "99", "-1"),
        ("99", "0", "-1"),
        ("1", "98", "97 edges"),
    ]


def test_a_schedule_has_an_edge_for_each_rule():
    plan, hour = pt.Schedule(start="a"), timedelta(hours=1)
    plan.add("a", "b", at_least=2 * hour, name="rise")
    plan.add("a", "b", at_least=-hour, at_most=3 * hour)
    text = pt.to_dot(plan)
    assert nodes(text)["b"] == "b\\n2:00:00"
    assert edges(text, "red") == [("a", "b", "rise: ≥ 2:00:00")]
    assert edges(text)[1] == ("a", "b", "≥ -1:00:00, ≤ 3:00:00")
    plan.add("a", "b", at_least=0, at_most=hour)
    assert {edge[2] for edge in edges(pt.to_dot(plan))} == {"rise: ≥ 2:00:00", "≤ 1:00:00"}


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_reads_labels_as_they_were_written():
    names = ['say "hi"', "back\\", "\\N", "<b>", "&amp;", 1, "1", "node", "a\nb"]
    graph = from_edges([(names[0], name, -1) for name in names[1:]])
    text = pt.to_dot(pt.shortest_paths(graph, names[0]))
    output = subprocess.run(["dot", "-Tjson"], input=text.encode(), capture_output=True, check=True)
    found = json.loads(output.stdout)
    shown = [next(op["text"] for op in n["_ldraw_"] if op["op"] == "T") for n in found["objects"]]
    assert shown == [*map(str, names[:-1]), "a\\nb"]
    assert any(op.get("text", "").endswith(names[0]) for op in found["_ldraw_"])
