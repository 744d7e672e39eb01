"""The tables that a notebook shows."""

import subprocess
import sys
from datetime import timedelta
from decimal import Decimal
from xml.etree import ElementTree

import pytest

import potentia as pt


def rows(thing):
    table = ElementTree.fromstring(thing._repr_html_())
    return [["".join(cell.itertext()) for cell in row] for row in table.iter("tr")]


def one_of_each(names):
    ways = list(zip(names, names[1:], [-1] * len(names), strict=False))
    line, ring = pt.Graph.from_edges(ways), pt.Graph.from_edges([*ways, (names[-1], names[0], 0)])
    plan = pt.Schedule()
    for earlier, later, _ in [*ways, (names[-1], names[0], 0)]:
        plan.add(earlier, later, at_least=1, name=earlier)
    return [
        line,
        pt.DynamicGraph(ring),
        pt.shortest_paths(line, names[0]),
        pt.shortest_paths(line, names[0], max_edges=len(names)),
        next(pt.k_shortest_paths(line, names[0], names[-1])),
        pt.find_negative_cycle(ring),
        pt.min_mean_cycle(ring),
        plan,
        plan.conflict(),
    ]


def test_a_table_is_short_whatever_the_size():
    for thing in one_of_each([f"{'long' * 100}{i}" for i in range(500)]):
        found = rows(thing)
        assert len(found) == 12
        assert found[-1] in (["… 489 more"], ["… 490 more"])
        assert len(thing._repr_html_()) < 4000


@pytest.mark.parametrize("name", ["<script>alert(1)</script>", "a&lt;\"'", "$x$ \\(y\\)"])
def test_labels_stay_text(name):
    for thing in one_of_each([name, "b"]):
        assert any(name in row for row in rows(thing))
        assert "<script" not in thing._repr_html_()
        assert "$x$" not in thing._repr_html_()


def test_values_are_in_the_users_units():
    graph = pt.Graph.from_edges([("a", "b", Decimal("1.25")), ("z", "a", Decimal("0.1"))])
    assert rows(graph)[:2] == [["edge", "tail", "head", "weight"], ["0", "a", "b", "1.25"]]
    assert rows(pt.longest_paths(graph, "a"))[1:] == [["a", "0", ""], ["b", "1.25", "a"]]
    assert rows(pt.PathFinder(graph).route("a", "b", capacity=2))[1][3:] == ["1.25", "0.75"]
    assert rows(pt.Cycle(["a", "b"], [3, 4], -1))[1:] == [["3", "a", "b"], ["4", "b", "a"]]
    plan = pt.Schedule()
    plan.add("a", "b", at_least=timedelta(minutes=-90))
    assert rows(plan)[1] == ["", "a", "b", "-1:30:00", ""]


def test_tables_load_on_first_use_and_need_no_library():
    code = (
        "import sys, potentia as pt; assert 'potentia._show' not in sys.modules;"
        "graph = pt.Graph.from_edges([]); graph._repr_html_(); pt.to_dot(graph);"
        "assert not {'matplotlib', 'networkx', 'scipy', 'pandas'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
