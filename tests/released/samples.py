"""Things that users keep on disk. Both versions run this file.

samples.py write FOLDER RELEASE      saves pickles and graph files
samples.py describe FOLDER RELEASE   loads each, and prints as JSON all that can be asked of it
"""

import contextlib
import datetime
import json
import math
import pickle
import sys
import warnings
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np

import potentia as pt

TRIPS = [("Rome", "Pisa", 4), ("Rome", "Bari", 5), ("Bari", "Pisa", -3), ("Elba", "Rome", 1)]
LOOP = [("s", "a", 1), ("a", "b", 1.5), ("b", "a", -2), ("b", "c", 0), ("s", "d", 2)]
ODD_NAMES = ["007", "7", "a,b", 'say "hi"', "=1+1", "naïve", "#", " x ", "two\nlines", "1e3"]
SUFFIXES = ["csv", "tsv", "txt", "gr", "mtx", "parquet", "csv.gz", "gr.bz2", "mtx.xz"]
SINCE_0_2 = sys.argv[3] != "0.1.0"
if SINCE_0_2:
    SUFFIXES += ["graphml", "gml", "net"]


def graphs():
    return {
        "names": pt.Graph.from_edges(TRIPS),
        "odd_names": pt.Graph.from_edges(zip(ODD_NAMES, ODD_NAMES[1:], range(-4, 5), strict=False)),
        "objects": pt.Graph.from_edges([((0, 1), 2.5, 2), (2.5, frozenset([1]), -1)]),
        "sparse_ids": pt.Graph.from_edges([(10, -3, 1), (-3, 2**40, -1)]),
        "floats": pt.Graph.from_arrays([0, 0, 1, 2], [1, 2, 2, 0], [0.1, math.inf, -1e-300, 1 / 3]),
        "float32": pt.Graph.from_arrays([0, 1], [1, 2], np.float32([0.1, -0.3])),
        "huge": pt.Graph.from_arrays([0, 1], [1, 2], [2**53, 1]),
        "parallel": pt.Graph.from_arrays([0, 0, 1], [1, 1, 1], [2, -1, 0], num_nodes=4),
        "undirected": pt.Graph.from_edges([(1, 2, 3), (2, 3, 4)], directed=False),
        "no_edges": pt.Graph.from_arrays([], [], [], num_nodes=2),
        "generated": pt.generators.rand_p(30, shuffle=True),
    }


def caught(function, *arguments, **options):
    try:
        function(*arguments, **options)
    except Exception as error:
        return error
    raise AssertionError("no error")


def things(folder):
    for name, graph in graphs().items():
        yield f"graph-{name}", graph
        yield f"result-{name}", pt.shortest_paths(graph, graph.nodes[0])
        yield f"finder-{name}", pt.PathFinder(graph)
    trips, loop = pt.Graph.from_edges(TRIPS), pt.Graph.from_edges(LOOP)
    result = pt.shortest_paths(trips, "Rome", method="gor1")
    yield "result-starts", pt.shortest_paths(trips, sources={"Elba": 0.5, "Bari": -1})
    yield "result-marked", pt.shortest_paths(loop, "s", on_negative_cycle="mark")
    yield "result-walks", pt.shortest_paths(loop, "s", max_edges=4)
    yield "stats", result.stats
    yield "cycle", pt.find_negative_cycle(loop)
    yield "error-cycle", caught(pt.shortest_paths, loop, "s")
    yield "error-no_path", caught(result.path, "Elba")
    yield "error-node", caught(result.distance, "Roma")
    yield "error-verification", pt.VerificationError("edge 3 is a shortcut")
    (folder / "bad.gr").write_text("p sp 2 1\na 1 2 heavy\n")
    yield "error-format", caught(pt.read, folder / "bad.gr")
    (folder / "bad.gr").unlink()
    if SINCE_0_2:
        yield from later_things(trips, loop)


def dynamic_graph(graph):
    dynamic = pt.DynamicGraph(graph)
    dynamic.remove_edge(0)
    dynamic.push()
    dynamic.add_edge("Pisa", "Lucca", Fraction(1, 3))
    dynamic.set_weight(1, 7)
    return dynamic


def later_things(trips, loop):
    for name, weights in {
        "fractions": [Fraction(1, 3), Fraction(5, 7), -1, 2],
        "decimals": [Decimal("0.1"), Decimal("0.2"), Decimal("-0.3"), math.inf],
    }.items():
        graph = trips.with_weights(weights)
        yield f"graph-{name}", graph
        yield f"result-{name}", pt.shortest_paths(graph, "Elba")
    rates = pt.Graph.from_rates([("EUR", "USD", 1.1), ("USD", "EUR", 0.95)])
    yield "graph-rates", rates
    yield "result-longest", pt.longest_paths(trips, "Elba")
    roads = pt.generators.terrain(5)
    for name, graph in {"names": trips, "roads": roads, "floats": graphs()["floats"]}.items():
        yield f"finder-index-{name}", pt.PathFinder(graph, preprocess=True)
    yield "dynamic-names", dynamic_graph(trips)
    yield "dynamic-cycle", dynamic_graph(loop)
    yield "error-edge", caught(dynamic_graph(trips).edge, 0)
    paths = pt.k_shortest_paths(roads, roads.nodes[0], roads.nodes[-1], 5, timeout=1000)
    yield "path-first", next(paths)
    yield "path-iterator", paths
    yield "path-route", pt.PathFinder(trips).route("Elba", "Pisa", capacity=10)
    yield "cycle-listed", pt.negative_cycles(rates, max_edges=2)[0]
    yield "cycle-mean", pt.min_mean_cycle(loop)
    yield "cycle-ratio", pt.max_mean_cycle(roads, times=range(1, roads.num_edges + 1))
    yield "error-positive", caught(pt.longest_paths, roads)
    house = pt.Schedule.from_tasks([("walls", 10, ""), ("roof", 6, "walls"), ("wires", 3, "walls")])
    yield "schedule-tasks", house
    yield "error-schedule", caught(house.latest, deadline=3)
    bread, minute = pt.Schedule(), datetime.timedelta(minutes=1)
    yield "schedule-rule", bread.add("mix", "bake", at_least=60 * minute, name="rise")
    bread.push()
    bread.add("mix", "bake", at_most=50 * minute)
    yield "schedule-pushed", bread
    yield "schedule-conflict", bread.conflict()


def write(folder):
    for name, thing in things(folder):
        for protocol in (2, 5):
            (folder / f"{name}.{protocol}.pickle").write_bytes(pickle.dumps(thing, protocol))
    for name, graph in graphs().items():
        for suffix in SUFFIXES:
            renumber = suffix.startswith(("gr", "mtx"))
            with contextlib.suppress(ValueError, TypeError):  # not every format holds every graph
                pt.write(graph, folder / f"{name}.{suffix}", renumber=renumber)


def answer(function, *arguments):
    try:
        return function(*arguments)
    except (pt.NoPathError, pt.NegativeCycleError) as error:
        return type(error).__name__


def attributes(thing, *names):
    return {name: described(getattr(thing, name)) for name in names}


def described_since_0_2(thing):
    if isinstance(thing, pt.PathFinder):
        return thing.preprocessed
    if isinstance(thing, pt.DynamicGraph):
        now = described(thing.to_graph()), thing.edge_ids().tolist(), bool(thing.negative_cycle())
        thing.pop()
        return now, described(thing.to_graph()), thing.add_edge("x", "y", 1)
    if isinstance(thing, pt.Path):
        return attributes(thing, "nodes", "edges", "weight", "weights", "charges")
    if isinstance(thing, pt.MeanCycle):
        thing.verify()
        return attributes(thing, "mean", "cycle", "potentials")
    if isinstance(thing, pt.Schedule):
        if conflict := thing.conflict():
            thing.pop()
        plan = attributes(thing, "events", "rules", "durations", "unit")
        return str(conflict), plan, thing.earliest(), thing.slack(), thing.critical_path()
    if isinstance(thing, pt.Conflict):
        return str(thing), thing.rules, thing.excess
    if hasattr(thing, "__next__"):
        return [path.weight for path in thing]
    return thing


def described(thing):
    if isinstance(thing, np.ndarray):
        return thing.dtype.kind, thing.tolist()
    if isinstance(thing, pt.Graph):
        edges = [described(array) for array in thing.to_arrays()]
        return list(thing.nodes), edges, attributes(thing, "directed", "source")
    if isinstance(thing, pt.ShortestPaths):
        thing.verify()
        paths = [answer(thing.path, node) for node in thing.to_dict()]
        edges = [answer(thing.path_edges, node) for node in thing.to_dict()]
        return thing.to_dict(), paths, edges, attributes(thing, "distances", "stats")
    if isinstance(thing, pt.PathFinder):
        nodes = thing.graph.nodes
        distances = [thing.distance(source, target) for source in nodes for target in nodes]
        return distances, attributes(thing, "graph"), SINCE_0_2 and described_since_0_2(thing)
    if isinstance(thing, pt.Cycle):
        return attributes(thing, "nodes", "edges", "weight")
    if isinstance(thing, pt.Stats):
        return attributes(thing, "method", "scans", "edges_scanned", "passes")
    if isinstance(thing, Exception):
        cause = getattr(thing, "cycle", None) or getattr(thing, "conflict", None)
        return type(thing).__name__, str(thing), described(cause)
    return described_since_0_2(thing) if SINCE_0_2 else thing


def describe(folder):
    def load(path):
        if path.suffix != ".pickle":
            return pt.read(path)
        # Twice, so that what was loaded can be saved again.
        return pickle.loads(pickle.dumps(pickle.loads(path.read_bytes())))

    found = {}
    for path in sorted(folder.iterdir()):
        try:
            found[path.name] = repr(described(load(path)))
        except Exception as error:
            found[path.name] = f"failed: {error!r}"
    print(json.dumps(found))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    {"write": write, "describe": describe}[sys.argv[1]](Path(sys.argv[2]))
