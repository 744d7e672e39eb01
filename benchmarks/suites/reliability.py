"""How soon long operations stop, and whether a million calls grow memory (Linux only)."""

import contextlib
import pickle
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

import potentia as pt
from benchmarks.harness.bounds import greatest
from benchmarks.harness.clock import longest_wait
from benchmarks.harness.race import Contender, race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import table
from benchmarks.suites.memory import status_bytes
from potentia import generators
from potentia._graph import build

_EDGES = 10_000_000
_CALLS = 1_000_000
_WATCHED_SECONDS = 0.6


def _overrun(operation, seconds):
    """How long after its timeout the operation ended."""
    start = time.perf_counter()
    with contextlib.suppress(TimeoutError):
        operation(timeout=seconds)
    return max(0, time.perf_counter() - start - seconds)


def _stopping(row, operation, *, timeout=False, watch=_WATCHED_SECONDS, detail=""):
    """A contender for a row of the table, which shows the worst of its contenders."""

    def run(turn, limit):
        wait, seconds = longest_wait(operation, watch)
        late = {"late": _overrun(operation, seconds / 3)} if timeout else {}
        return {"seconds": seconds, "wait": wait, **late}

    return Contender(f"{row}: {detail}".removesuffix(": "), run)


def _questions(num_edges, folder):
    stopping = partial(_stopping, timeout=True)
    graph = generators.rand_p(num_edges // 4)
    weights = graph.to_arrays()[2]
    positive, cyclic = graph.with_weights(np.abs(weights)), graph.with_weights(weights - 5000)
    suited = dict.fromkeys(("dijkstra", "saunders_takaoka", "two_levels"), positive)
    suited["dag"] = generators.acyc_neg(num_edges // 16)
    solves = {m: partial(pt.shortest_paths, suited.get(m, graph), 0, method=m) for m in pt.METHODS}
    solves["max_edges"] = partial(pt.shortest_paths, graph, 0, max_edges=100)
    solves["workers"] = partial(pt.shortest_paths, graph, 0, workers=2)
    solves["longest"] = partial(pt.longest_paths, graph.with_weights(-weights), 0)
    solves["mark"] = partial(pt.shortest_paths, cyclic, 0, on_negative_cycle="mark")
    for detail, solve in solves.items():
        yield stopping("`shortest_paths`, every method and option", solve, detail=detail)
    yield stopping("`potentials`", partial(pt.potentials, graph))
    yield stopping("`find_negative_cycle`", partial(pt.find_negative_cycle, graph))
    yield stopping("`negative_cycles`", partial(pt.negative_cycles, cyclic, max_edges=8))
    yield stopping("`min_mean_cycle`", partial(pt.min_mean_cycle, graph))
    finder, far, plenty = pt.PathFinder(positive), graph.num_nodes // 2, 10**12

    def routes(**options):
        return list(pt.k_shortest_paths(positive, 0, far, 100, **options))

    yield stopping("`k_shortest_paths`", routes)
    yield stopping("`DynamicGraph`", partial(pt.DynamicGraph, graph))
    for detail, operation in {
        "building": partial(pt.PathFinder, graph),
        "index": partial(pt.PathFinder, positive, preprocess=True, progress=False),
        "distance": partial(finder.distance, 0, far),
        "shortest_paths": partial(finder.shortest_paths, 0),
        "within": partial(finder.within, 0, plenty),
        "charges": partial(finder.charges, 0, capacity=plenty),
    }.items():
        yield stopping("`PathFinder` and its queries", operation, detail=detail)
    yield stopping("`all_pairs`", partial(pt.all_pairs, positive, sources=range(8), workers=2))
    result = pt.shortest_paths(positive, 0)
    yield _stopping("`verify`", result.verify, watch=None)
    yield _stopping("`to_dict`", result.to_dict, watch=None)


def _graphs(num_edges, folder):
    graph = generators.rand_p(num_edges // 4)
    arrays = graph.to_arrays()
    yield _stopping("`from_arrays`", partial(pt.Graph.from_arrays, *arrays))
    yield _stopping("`from_edges`", lambda: pt.Graph.from_edges(zip(*arrays, strict=True)))
    yield _stopping("`with_weights`", partial(graph.with_weights, arrays[2]))
    yield _stopping("`reverse`", graph.reverse)
    yield _stopping("`reduced`", partial(graph.reduced, pt.potentials(graph)), timeout=True)
    yield _stopping("`to_arrays`", graph.to_arrays)
    yield _stopping("Pickling", partial(pickle.dumps, graph, protocol=5))
    for family, size in [("rand_p", num_edges // 4), ("terrain", round(num_edges**0.5 / 2))]:
        generate = partial(generators.FAMILIES[family], size, shuffle=True)
        yield _stopping("Generators", generate, watch=None, detail=family)


def _files(num_edges, folder):
    graph = generators.rand_p(num_edges // 4)
    names = [f"node_{node}" for node in range(graph.num_nodes)]
    named = build(*graph.to_arrays(), nodes=names)
    for name, written in {"graph.gr": graph, "graph.csv": graph, "named.csv": named}.items():
        write = partial(pt.write, written, folder / name, renumber=name.endswith(".gr"))
        yield _stopping("`write`", write, watch=None, detail=name)
        yield _stopping("`read`", partial(pt.read, folder / name), watch=None, detail=name)


_STOPPED = {"stop-questions": _questions, "stop-graphs": _graphs, "stop-files": _files}


def _latencies(contenders, settings):
    with tempfile.TemporaryDirectory() as folder:
        made = list(contenders(round(_EDGES * settings.scale), Path(folder)))
        return Record(race(made, replace(settings, repeats=1)))


def _leaks(settings):
    def growing(name, function):
        def run(turn, limit):
            start = time.perf_counter()
            for count in (calls // 100, calls):  # the first turn warms the allocators up
                before = status_bytes("RssAnon")
                for _ in range(count):
                    function()
            growth = status_bytes("RssAnon") - before
            return {"seconds": time.perf_counter() - start, "bytes": max(0, growth)}

        return Contender(name, run)

    calls = round(_CALLS * settings.scale)
    arrays = generators.rand_p(10).to_arrays()
    graph = pt.Graph.from_arrays(*arrays)
    cyclic, finder = graph.with_weights(-np.abs(arrays[2])), pt.PathFinder(graph)
    contenders = [
        growing("Graph.from_arrays", lambda: pt.Graph.from_arrays(*arrays)),
        growing("shortest_paths", lambda: pt.shortest_paths(graph, 0).distances),
        growing("find_negative_cycle", lambda: pt.find_negative_cycle(cyclic)),
        growing("PathFinder.path", lambda: finder.path(0, 5)),
    ]
    return Record(race(contenders, replace(settings, repeats=1)))


def jobs(settings):
    for key, contenders in _STOPPED.items():
        yield Job(key, _latencies, contenders, settings, tags=["stop"], alone=True)
    yield Job("leaks", _leaks, settings)


def _stopped(records):
    return [(name, records[k]) for k in _STOPPED if k in records for name in records[k].timings]


def ratios(records):
    return {"Ctrl-C, ms": {name: r.figure(name, "wait") * 1000 for name, r in _stopped(records)}}


def tables(records):
    by_row = {}
    for name, record in _stopped(records):
        figures = [record.figure(name, measurement) * 1000 for measurement in ("wait", "late")]
        by_row.setdefault(name.partition(": ")[0], []).append(figures)
    stops = ([row, *map(greatest, zip(*pairs, strict=True))] for row, pairs in by_row.items())
    leaks = records.get("leaks", Record({}))
    growths = ([f"`{name}`", leaks.figure(name, "bytes")] for name in leaks.timings)
    return {
        "reliability-stopping": table(["Operation", "Ctrl-C, ms", "`timeout`, ms"], stops),
        "reliability-leaks": table(["Call", "Growth of resident memory, bytes"], growths),
    }
