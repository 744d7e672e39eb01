"""The fixed costs: heaps, construction, a call on a tiny graph, and importing the package."""

import subprocess
import sys

import potentia as pt
from benchmarks.harness import cases, released
from benchmarks.harness.calls import Task, call
from benchmarks.harness.child import Child
from benchmarks.harness.contenders import ours
from benchmarks.harness.race import Contender, race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import table

PEERS = ["SciPy"]
_HEAPS = ("fibonacci", "pairing", "dary")
_RAND_LEN, _RAND_P = cases.RAND_LEN[-1], cases.RAND_P[-1]
_HEAP_RACES = {
    f"heaps-{method}-{case.family}": (method, case)
    for method, case in [("pot", _RAND_LEN), ("dijkstra", _RAND_LEN), ("pot", _RAND_P)]
}
_BUILDS = {
    "build-rand_len": (_RAND_LEN, True),
    "build-acyc_neg": (cases.ACYC_NEG, True),
    "build-terrain": (cases.TERRAIN, True),
    "build-terrain-unshuffled": (cases.TERRAIN, False),
}
# By key: a title, and the unit with its seconds.
_OVERHEADS = {
    "call-integers": ("`shortest_paths` on 10 nodes, integers", "µs", 1e-6),
    "call-floats": ("`shortest_paths` on 10 nodes, floats", "µs", 1e-6),
    "import": ("`import potentia`, after NumPy", "ms", 1e-3),
}
_CALLS = 2000
_IMPORT = """
import sys, time, numpy
from importlib import machinery as m
if sys.argv[2:]:
    sys.meta_path[:] = m.BuiltinImporter, m.FrozenImporter, m.PathFinder
    sys.path.insert(0, sys.argv[2])
clock = getattr(time, sys.argv[1])
start = clock()
import potentia
print(clock() - start)
"""


def _heaps(method, case, settings):
    problem = case.generate(settings.scale)
    contenders = [ours(heap, problem, method, heap=heap) for heap in _HEAPS]
    return Record(race(contenders, settings), problem.describe())


def _build(case, shuffle, settings):
    problem = case.generate(settings.scale, shuffle=shuffle)

    def coordinates():
        from scipy.sparse import coo_array

        edges = problem.weights, (problem.tails, problem.heads)
        return coo_array(edges, shape=(problem.num_nodes,) * 2)

    scipy = Task(lambda matrix: matrix.tocsr(), coordinates)
    contenders = [call("from_arrays", problem.graph), call("SciPy tocsr", scipy)]
    return Record(race(contenders, settings), problem.describe())


def _small_solves(problem):
    graph, source = problem.graph(), problem.source
    return Task(
        lambda: pt.shortest_paths(graph, source),
        digest=lambda result: problem.checksum(result.distances),
        number=_CALLS,
    )


def _calls(floats, settings):
    problem = _RAND_P.generate(10 / 131_072)
    problem = problem.with_float_weights() if floats else problem
    contenders = [
        Child(_small_solves, problem, released=name == "released").call(name, check=problem.check)
        for name in ("now", "released")
    ]
    return Record(race(contenders, settings))


def _import(settings):
    def importing(name, where):
        def run(turn, limit):
            clock = "process_time" if settings.cpu_time else "perf_counter"
            command = [sys.executable, "-c", _IMPORT, clock, *where()]
            return {"seconds": float(subprocess.check_output(command))}

        return Contender(name, run, essential=True)

    contenders = [importing("now", list), importing("released", lambda: [released.folder()])]
    return Record(race(contenders, settings))


def jobs(settings):
    for key, (method, case) in _HEAP_RACES.items():
        yield Job(key, _heaps, method, case, settings, tags=["heaps"])
    for key, (case, shuffle) in _BUILDS.items():
        yield Job(key, _build, case, shuffle, settings, tags=["build"])
    yield Job("call-integers", _calls, False, settings, tags=["call"])
    yield Job("call-floats", _calls, True, settings, tags=["call"])
    yield Job("import", _import, settings)


def ratios(records):
    return {
        "Overhead / released": {k: r.ratio("now", "released") for k, r in records.items()},
        "from_arrays / tocsr": {
            k: r.ratio("from_arrays", "SciPy tocsr") for k, r in records.items()
        },
    }


def tables(records):
    heaps = (
        [f"`{method}` on {case.title}", *(record.ratio(heap, "dary") for heap in _HEAPS[:-1])]
        for key, (method, case) in _HEAP_RACES.items()
        if (record := records.get(key))
    )
    builds = (
        [
            case.title + ("" if shuffle else ", ids in order"),
            record.figure("from_arrays") * 1e9 / record.facts["edges"],
            record.ratio("from_arrays", "SciPy tocsr"),
        ]
        for key, (case, shuffle) in _BUILDS.items()
        if (record := records.get(key))
    )
    overheads = (
        [title, f"{record.figure('now') / seconds} {unit}"]
        for key, (title, unit, seconds) in _OVERHEADS.items()
        if (record := records.get(key))
    )
    return {
        "basics-heaps": table(["Time over `dary`'s", "`fibonacci`", "`pairing`"], heaps),
        "basics-build": table(["Graph", "Nanoseconds per edge", "/ SciPy"], builds),
        "basics-overheads": table(["Call", "Time"], overheads),
    }
