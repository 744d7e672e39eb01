"""What `draw` puts on the axes."""

import io
import itertools
import math
import random
import runpy
import sys
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest

import potentia as pt

pytestmark = pytest.mark.usefixtures("pyplot")

FIGURES = Path(__file__).parents[2] / "docs/figures"
HOUSE = [("walls", 10, ""), ("roof", 6, "walls"), ("wiring", 3, "walls")]
from_edges = pt.Graph.from_edges


def texts(ax):
    return [text.get_text() for text in ax.texts]


def words(ax):
    return " ".join(" ".join([ax.get_title(), *texts(ax)]).split())


def lines(ax):
    """An arrow's head is a patch of its own, which has no outline."""
    return [patch for patch in ax.patches if patch.get_linewidth()]


def bars(ax):
    names = [label.get_text() for label in ax.get_yticklabels()]
    found = (bar for container in ax.containers for bar in container)
    return {names[round(bar.get_center()[1])]: (bar.get_x(), bar.get_width()) for bar in found}


def test_only_negative_edges_are_dashed():
    ax = pt.draw(from_edges([("a", "b", 4), ("b", "c", -3), ("c", "a", 0)]))
    assert [line.get_linestyle() == "solid" for line in lines(ax)] == [True, False, True]
    assert {"a", "b", "c", "4", "-3", "0", "Dashed: negative."} == set(texts(ax))


def test_a_path_knows_its_negative_edges_without_its_graph():
    graph = from_edges([("a", "b", Decimal("0.5")), ("b", "c", Decimal("-0.25"))])
    path = pt.PathFinder(graph).route("a", "c", capacity=2, charge=1)
    assert path.weights == [0.5, -0.25]
    ax = pt.draw(path)
    assert [line.get_linestyle() == "solid" for line in lines(ax)] == [True, False]
    assert {"a\n1", "b\n0.5", "c\n0.75", "0.5", "-0.25"} < set(texts(ax))


@pytest.mark.parametrize("directed", [True, False])
def test_parallel_edges_and_loops_stay_apart(directed):
    ends = [("a", "b"), ("a", "b"), ("b", "a"), ("a", "a"), ("a", "a"), ("a", "a")]
    ax = pt.draw(from_edges([(*pair, w) for w, pair in enumerate(ends)], directed=directed))
    ax.figure.canvas.draw()
    middles = [line.get_path().vertices[1:3].mean(axis=0) for line in lines(ax)]
    assert len(middles) == len(ends)
    pixels = ax.transData.transform(middles)
    assert min(itertools.starmap(math.dist, itertools.combinations(pixels, 2))) > 8
    boxes = [text.get_window_extent() for text in ax.texts]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


@pytest.mark.parametrize("seed", range(12))
def test_nodes_lie_apart_and_within_the_figure(seed):
    r = random.Random(seed)
    names = [f"n{i}" + "x" * r.choice([0, 5, 40]) for i in range(r.randint(1, 14))]
    edges = [(r.choice(names), r.choice(names), r.randint(-3, 9)) for _ in range(r.randint(0, 20))]
    ax = pt.draw(from_edges(edges, nodes=names, directed=seed % 3 > 0))
    ax.figure.canvas.draw()
    boxes = [text.get_window_extent() for text in ax.texts if text.get_text().startswith("n")]
    assert len(boxes) == len(names)
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert all(ax.figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


def test_given_axes_and_positions_are_used(pyplot):
    ax = pyplot.figure().subplots()
    (coast,) = ax.plot([-50, 50], [0, 9])
    pos = {"a": (1, 2), "b": (30, 4)}
    assert pt.draw(nx.DiGraph([("a", "b", {"weight": 1})]), pos, ax) is ax
    assert {t.get_text(): t.get_position() for t in ax.texts if t.get_text() in pos} == pos
    assert coast in ax.lines
    assert ax.get_xlim()[0] <= -50
    assert len(pyplot.get_fignums()) == 1


def test_nodes_may_share_a_position():
    ax = pt.draw(from_edges([(0, 1, 7), (1, 1, 8)]), np.zeros((2, 2)))
    ax.figure.canvas.draw()
    assert sorted(texts(ax)) == ["0", "1", "7", "8"]


def test_a_large_graph_with_positions_is_a_map():
    size = 300
    graph = pt.Graph.from_arrays([*range(size), 0], [*range(1, size + 1), size], [1] * size + [999])
    pos = [(node, node % 7) for node in range(size + 1)]
    ax = pt.draw(next(pt.k_shortest_paths(graph, 0, size)), pos, graph=graph)
    assert [len(group.get_segments()) for group in ax.collections] == [1, size]


@pytest.mark.parametrize("name", ["$x$", "$\\bad{$", "<script>", "a&amp;b"])
def test_labels_stay_text(name, pyplot):
    plan = pt.Schedule()
    plan.add(name, "b", at_least=1, name=name)
    for thing in (pt.shortest_paths(from_edges([(name, "b", 1)]), name), plan):
        image = io.StringIO()
        with pyplot.rc_context({"svg.fonttype": "none"}):
            pt.draw(thing).figure.savefig(image, format="svg")
        found = ElementTree.fromstring(image.getvalue()).iterfind(".//{*}text")
        assert name in [element.text for element in found]


def test_rates_show_as_rates_and_a_gain():
    market = pt.Graph.from_rates({("USD", "EUR"): 0.9, ("EUR", "USD"): 1.2})
    cycle = pt.find_negative_cycle(market)
    assert "gain 8%" in words(pt.draw(cycle))
    ax = pt.draw(cycle, rates=True)
    assert ax.get_title().endswith("gain 8%")
    assert {"0.9", "1.2"} < {text[1:] for text in texts(ax)}


def test_a_gantt_chart_has_the_tasks_at_their_earliest_times():
    ax = pt.draw(pt.Schedule.from_tasks(HOUSE))
    assert bars(ax) == {"walls": (0, 10), "roof": (10, 6), "wiring": (10, 3)}
    bold = [t.get_text() for t in ax.get_yticklabels() if t.get_fontweight() == "bold"]
    assert bold == ["start", "walls", "roof", "end"]
    assert "3, slack 3" in texts(ax)
    assert "3, slack 7" in texts(pt.draw(pt.Schedule.from_tasks(HOUSE), deadline=20))


@pytest.mark.parametrize(
    ("gap", "unit", "length", "excess"),
    [
        (Fraction(1, 3), "time", 1 / 3, "2/3"),
        (Decimal("0.10"), "time", 0.1, "0.2"),
        (timedelta(minutes=30), "minutes", 30, "1:00:00"),
        (np.timedelta64(2, "D"), "days", 2, "4 days"),
    ],
)
def test_a_conflict_is_drawn_in_the_users_units(gap, unit, length, excess):
    plan = pt.Schedule()
    plan.add("a", "b", at_least=3 * gap, at_most=9 * gap, name="slow")
    plan.add("a", "b", at_least=0, at_most=gap, name="quick")
    with pytest.raises(pt.ScheduleError) as error:
        plan.earliest()
    for thing in (plan, plan.conflict(), error.value):
        ax = pt.draw(thing)
        assert (ax.get_title(), ax.get_xlabel()) == (f"2 rules miss by {excess}", unit)
        assert bars(ax) == {"slow": (0, pytest.approx(3 * length)), "quick": (0, length)}


def test_without_a_deadline_the_slack_has_no_end():
    plan = pt.Schedule.from_tasks([("a", timedelta(hours=5), "")])
    ax = pt.draw(plan, deadline=math.inf)
    assert (bars(ax), ax.get_xlabel()) == ({"a": (0, 5)}, "hours")
    assert "5:00:00, slack inf" in texts(ax)


def test_a_large_schedule_and_its_conflict_are_cut_short():
    chain = [(f"t{i}", 1, f"t{i - 1}" if i else "") for i in range(200)]
    plan = pt.Schedule.from_tasks(chain)
    assert "Left out: 192 of 202 events" in words(pt.draw(plan, max_nodes=10))
    found = bars(pt.draw(plan, deadline=150, max_nodes=10))
    assert (found["192 more rules"], found["the deadline"]) == ((8, 192), (0, 150))


@pytest.mark.parametrize(
    ("thing", "title"),
    [
        (from_edges([]), "0 nodes, 0 edges"),
        (pt.DynamicGraph(), "0 nodes, 0 edges"),
        ([], "No cycle or path to show"),
        (pt.Path(["a"], [], 0), "Path from a to a, weight 0"),
        (pt.Cycle(["a"], [0], -1), "Negative cycle of 1 edge, weight -1"),
        (pt.Schedule(), "The schedule takes 0"),
        (pt.Conflict([pt.Rule("a", "b", 3, 1)], 2), "1 rule misses by 2"),
    ],
)
def test_the_least_of_each_kind(thing, title):
    ax = pt.draw(thing)
    ax.figure.canvas.draw()
    assert ax.get_title() == title
    assert title in pt.to_dot(thing)


@pytest.mark.parametrize(
    ("thing", "options", "error", "message"),
    [
        (None, {}, TypeError, "finds no cycle"),
        (iter([]), {}, TypeError, "make a list"),
        ([("a", "b", 1)], {}, TypeError, "not list"),
        (pt.Schedule(), {"pos": {}}, TypeError, "placed by their times"),
        (from_edges([("a", "b", 1)]), {"pos": {"a": (0, 0)}}, ValueError, "no place for node 'b'"),
        (from_edges([(0, 0, 1)]), {"pos": [(0, math.nan)]}, ValueError, "two finite numbers"),
        (from_edges([]), {"max_nodes": 1}, ValueError, "max_nodes"),
        (from_edges([]), {"deadline": 1}, TypeError, "for a Schedule"),
        (pt.Cycle(["a"], [0], -1), {"graph": from_edges([])}, ValueError, "has no edge 0"),
    ],
)
def test_bad_input_is_named_and_leaves_no_figure(thing, options, error, message, pyplot):
    with pytest.raises(error, match=message):
        pt.draw(thing, **options)
    assert pyplot.get_fignums() == []


@pytest.mark.parametrize("library", ["matplotlib", "networkx", "scipy"])
def test_a_missing_library_is_named(library, monkeypatch):
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(ImportError, match=f"'plot'.* needs {library}"):
        pt.draw(from_edges([]))
    assert pt.to_dot(from_edges([])).startswith("digraph")


def test_the_script_draws_the_picture_at_the_top_of_each_how_to(tmp_path):
    runpy.run_path(str(FIGURES / "draw.py"))["main"](tmp_path)
    drawn = {path.name for path in tmp_path.iterdir()}
    assert drawn <= {path.name for path in FIGURES.iterdir()}
    for page in (FIGURES.parent / "howto").glob("*.md"):
        assert f"{page.stem}.svg" in drawn
        assert page.read_text(encoding="utf-8").splitlines()[2].endswith(f"/{page.stem}.svg)")


@pytest.mark.parametrize("max_nodes", [None, 40])
def test_a_deep_tree_in_small_axes_keeps_its_boxes_apart(max_nodes):
    from matplotlib.figure import Figure

    tails = [max(0, head - 1 - 3 * (head % 4 == 0)) for head in range(1, 60)]
    graph = pt.Graph.from_arrays(tails, range(1, 60), [-123_456] * 59)
    ax = pt.draw(pt.shortest_paths(graph, 0), ax=Figure((4, 3)).subplots(), max_nodes=max_nodes)
    ax.figure.draw_without_rendering()
    nodes = [text for text in ax.texts if text.get_zorder() == 4]
    boxes = [text.get_bbox_patch().get_window_extent() for text in nodes]
    assert len(boxes) >= 4
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)
    assert max_nodes or min(text.get_size() for text in nodes) >= 5
