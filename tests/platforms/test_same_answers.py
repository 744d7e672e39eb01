"""Every question once. Answers, pickles and files must be the same on every platform.

Each run leaves its own in a folder under POTENTIA_EXCHANGE, and checks those of all the runs that
it finds there. Without that variable it has only its own.
"""

import json
import os
import pickle
import platform
import tempfile
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import potentia as pt

SIDE = 12
LABELS = [f"nœud {i} 東" for i in range(SIDE * SIDE)]
FIRST, LAST = LABELS[0], LABELS[-1]
FILES = ["g.csv", "g.tsv.gz", "g.gr.xz", "g.mtx.bz2", "größe 東.txt"]


def noise(count, seed):
    """Floats in [0, 1) with all their digits, from integer arithmetic alone."""
    return np.array([pow(seed + 2, i + 40, 2**61 - 1) / 2**61 for i in range(count)])


def grid():
    ids = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)
    ones = [*ids[:-1].flat, *ids[:, :-1].flat]
    others = [*ids[1:].flat, *ids[:, 1:].flat]
    tails, heads, height = ones + others, others + ones, 9 * noise(SIDE * SIDE, 1)
    weights = noise(len(tails), 3) + height[heads] - height[tails]
    edges = zip(tails, heads, weights.tolist(), strict=True)
    return pt.Graph.from_edges((LABELS[u], LABELS[v], w) for u, v, w in edges)


def dense(kind):
    tails, heads = np.divmod(np.arange(70 * 70), 70)
    height = 900 * noise(70, 5)
    weights = 1000 * noise(70 * 70, 9) + 2 + height[heads] - height[tails]
    return pt.Graph.from_arrays(tails, heads, weights.astype(kind))


def cyclic(graph):
    return graph.with_weights(graph.to_arrays()[2] - 0.2)


def changed(graph):
    dynamic = pt.DynamicGraph(graph)
    dynamic.add_edge(FIRST, LABELS[70], 0.1 + graph.to_arrays()[2].max())
    return dynamic


def schedule():
    plan = pt.Schedule()
    for i, gap in enumerate(noise(20, 11).tolist()):
        plan.add(f"e{i // 2}", f"e{i + 1}", at_least=gap)
    return plan


def tasks():
    return pt.Schedule.from_tasks([("a", 2, []), ("b", 3, []), ("c", 0.7, ["a", "b"])])


def flow(graph):
    capacity = 0.5 + noise(graph.num_edges, 13)
    return pt.min_cost_flow(cyclic(graph), {FIRST: 0.7, LAST: -0.7}, capacity=capacity)


QUESTIONS = {
    "methods": lambda g: [
        pt.shortest_paths(g, FIRST, method=method).distances
        for method in pt.METHODS
        if method not in ("dijkstra", "dag", "two_levels", "saunders_takaoka")
    ],
    "workers": lambda g: pt.shortest_paths(g, FIRST, workers=2).predecessors,
    "max_edges": lambda g: pt.shortest_paths(g, FIRST, max_edges=9).distances,
    "longest": lambda g: pt.longest_paths(g.with_weights(-g.to_arrays()[2]), FIRST).distances,
    "potentials": pt.potentials,
    "cycle": lambda g: pt.find_negative_cycle(cyclic(g)).weight,
    "cycles": lambda g: [c.weight for c in pt.negative_cycles(cyclic(g), max_edges=6, k=9)],
    "means": lambda g: [pt.min_mean_cycle(g).mean, pt.max_mean_cycle(g).mean],
    "k_shortest": lambda g: [path.weight for path in pt.k_shortest_paths(g, FIRST, LAST, 9)],
    "finder": lambda g: pt.PathFinder(g).path(FIRST, LAST),
    "index": lambda g: pt.PathFinder(g, preprocess=True).distance(FIRST, LAST),
    "within": lambda g: pt.PathFinder(g).within(FIRST, 3.5),
    "charges": lambda g: pt.PathFinder(g).charges(FIRST, capacity=12.5),
    "all_pairs": lambda g: pt.all_pairs(g, workers=2),
    "tables": lambda g: [
        (finder.table(LABELS[::5], LABELS[::3]), finder.nearest(LABELS[::9], LABELS[1::4], k=2))
        for finder in (pt.PathFinder(g), pt.PathFinder(g, preprocess=True))
    ],
    "batch": lambda g: (
        pt.batch_shortest_paths(
            g, g.to_arrays()[2] + noise(20 * g.num_edges, 19).reshape(20, -1), FIRST
        ).distances
    ),
    "simulate": lambda g: tasks().simulate({"a": 9 * noise(40, 21), "b": 9 * noise(40, 23)}).finish,
    "dense": lambda g: [pt.all_pairs(dense(kind)) for kind in (float, np.int64)],
    "dynamic": lambda g: changed(g).distance(FIRST, LAST),
    "schedule": lambda g: schedule().earliest(),
    "fractions": lambda g: (
        pt.shortest_paths(
            pt.Graph.from_edges([(0, 1, Fraction(1, 3)), (1, 2, Fraction(-1, 7))]), 0
        ).distances
    ),
    "generators": lambda g: [
        make(size).to_arrays()
        for make, size in [(pt.generators.terrain, 9), (pt.generators.rand_p, 50)]
    ],
    "flow": lambda g: (flow(g).cost, flow(g).amounts, flow(g).potentials),
    "constrained": lambda g: [
        (path.edges, path.weight, path.used)
        for each in (g, cyclic(g))
        for path in pt.constrained_paths(
            each, FIRST, LAST, [pt.Resource(0.5 + noise(g.num_edges, 17), limit=22.5)], k=3
        )
    ],
}

# What to pickle, and how to question it afterwards.
PICKLES = {
    "graph": (lambda g: g, lambda graph: (graph.nodes, graph.to_arrays())),
    "result": (lambda g: pt.shortest_paths(g, FIRST), lambda r: (r.to_dict(), r.verify())),
    "finder": (lambda g: pt.PathFinder(g, preprocess=True), lambda f: f.distance(FIRST, LAST)),
    "dynamic": (changed, lambda dynamic: dynamic.distance(FIRST, LAST)),
    "mean": (pt.min_mean_cycle, lambda best: (best.mean, best.verify())),
    "schedule": (lambda g: schedule(), lambda plan: plan.earliest()),
    "flow": (flow, lambda found: (found.cost, found.amounts, found.verify())),
}


def text_of(answer):
    """JSON writes a float with all its digits."""
    return json.dumps(answer, default=lambda x: x.tolist() if hasattr(x, "tolist") else list(x))


@pytest.fixture(scope="module")
def graph():
    return grid()


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    """This run's folder, and then those of the earlier runs."""
    parent = Path(os.environ.get("POTENTIA_EXCHANGE") or tmp_path_factory.mktemp("exchange"))
    earlier = sorted(mark.parent for mark in parent.glob("*/finished"))  # others may be running
    name = f"{platform.system()}-{platform.machine()}-"
    own = Path(tempfile.mkdtemp(prefix=name, dir=parent))
    yield [own, *earlier]
    (own / "finished").touch()


@pytest.mark.parametrize("name", QUESTIONS)
def test_answers_have_the_same_bits(name, graph, folders):
    (folders[0] / f"{name}.json").write_text(text_of(QUESTIONS[name](graph)))
    again = text_of(QUESTIONS[name](grid()))
    assert [f.name for f in folders if (f / f"{name}.json").read_text() != again] == []


@pytest.mark.parametrize("name", PICKLES)
def test_pickles_travel(name, graph, folders):
    make, ask = PICKLES[name]
    (folders[0] / f"{name}.pickle").write_bytes(pickle.dumps(thing := make(graph)))
    for folder in folders:
        loaded = pickle.loads((folder / f"{name}.pickle").read_bytes())
        assert text_of(ask(loaded)) == text_of(ask(thing)), folder.name


@pytest.mark.parametrize("name", FILES)
def test_written_files_travel(name, graph, folders):
    pt.write(graph, folders[0] / name)
    for folder in folders:
        read = pt.read(folder / name)
        assert text_of((read.nodes, read.to_arrays())) == text_of((graph.nodes, graph.to_arrays()))
        if name.endswith((".csv", ".txt")):
            assert (folder / name).read_bytes() == (folders[0] / name).read_bytes()


@pytest.mark.parametrize("mmap", [True, False])
def test_saved_files_travel(mmap, graph, folders):
    finder = pt.PathFinder(graph, preprocess=True)
    pt.save(graph, folders[0] / f"graph-{mmap}")
    pt.save(finder, folders[0] / f"finder-{mmap}")
    for folder in folders:
        loaded = pt.load(folder / f"graph-{mmap}", mmap=mmap)
        assert text_of(loaded.to_arrays()) == text_of(graph.to_arrays()), folder.name
        assert list(loaded.nodes) == list(graph.nodes)
        table = pt.load(folder / f"finder-{mmap}", mmap=mmap).table(LABELS[::7])
        assert text_of(table) == text_of(finder.table(LABELS[::7])), folder.name
