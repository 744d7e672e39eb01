"""Repeated work on one graph: warm starts, point queries and all pairs."""

import functools
import statistics
from dataclasses import replace

import numpy as np

import potentia as pt
from benchmarks.harness import cases
from benchmarks.harness.bounds import Range
from benchmarks.harness.calls import Agreement, Task, call
from benchmarks.harness.clock import timed
from benchmarks.harness.contenders import sweep
from benchmarks.harness.libraries import SciPy
from benchmarks.harness.problem import Checksum
from benchmarks.harness.race import Contender, WrongAnswerError, race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import milliseconds, table

PEERS = ["SciPy"]
_RAND_P = cases.RAND_P[-1]
_CHANGES = {"warm-random": "any ten edges", "warm-tight": "ten tight edges"}
# By key: the multiple of Terrain's standard size, and whether the weights are floats.
_TERRAINS = {
    "point-small": (1 / 49, False),
    "point-standard": (1, False),
    "point-floats": (1, True),
    "point-large": (4, False),
}
_STEPS = (1, 3, 10)
_QUERIES = 2000
_MATRIX_NODES = 3000
_JOHNSON = "SciPy johnson"


def _with_ten_changes(problem, potentials, tight):
    """Random edges move by up to 5 either way; tight ones drop, so that potentials must follow."""
    slack = problem.weights + potentials[problem.tails] - potentials[problem.heads]
    candidates = np.flatnonzero(slack == 0) if tight else len(slack)
    rng = np.random.default_rng(0)
    while True:
        weights = problem.weights.copy()
        signs = -1 if tight else rng.choice([-1, 1], 10)
        weights[rng.choice(candidates, 10)] += signs * rng.integers(1, 6, 10)
        changed = replace(problem, weights=weights)
        if pt.find_negative_cycle(changed.graph()) is None:
            return changed


def _warm_start(key, settings):
    problem = _RAND_P.generate(settings.scale)
    graph = problem.graph()
    earlier = pt.potentials(graph)
    changed = _with_ten_changes(problem, earlier, key == "warm-tight")

    def contender(name, initial):
        def run(turn, limit):
            build, new_graph = timed(graph.with_weights, changed.weights)
            seconds, found = timed(pt.potentials, new_graph, initial=initial)
            if (found[changed.heads] > found[changed.tails] + changed.weights).any():
                raise WrongAnswerError("the potentials break a constraint")
            return {"seconds": seconds, "build": build}

        return Contender(name, run, essential=True)

    contenders = [contender("afresh", None), contender("warm", earlier), sweep(changed)]
    return Record(race(contenders, settings), problem.describe())


def _neighbours(rows, steps, rng):
    """Pairs of a random node and the end of a random walk from it. Edges are sorted by tail."""
    first = np.searchsorted(rows.tails, np.arange(rows.num_nodes + 1))
    ends = starts = rng.integers(rows.num_nodes, size=_QUERIES)
    for _ in range(steps):
        ends = rows.heads[rng.integers(first[ends], first[ends + 1])]
    return list(zip(starts.tolist(), ends.tolist(), strict=True))


def _point_queries(multiple, floats, settings):
    problem = cases.TERRAIN.generate(multiple * settings.scale)
    problem = problem.with_float_weights() if floats else problem
    build, finder = timed(pt.PathFinder, problem.graph())
    rows, rng = problem.sorted_by_tail(), np.random.default_rng(0)

    def run(steps, turn, limit):
        # New pairs every time, so that no query finds its nodes in the cache from a rehearsal.
        pairs = _neighbours(rows, steps, rng)
        times, distances = zip(*(timed(finder.distance, *pair) for pair in pairs), strict=True)
        source, target = pairs[0]
        if turn == 0:
            expected = pt.shortest_paths(finder.graph, source).distance(target)
            if abs(distances[0] - expected) > 1e-9:
                raise WrongAnswerError(f"answered {distances[0]}, not {expected}")
        return {"seconds": statistics.fmean(times), "p99": float(np.percentile(times, 99))}

    contenders = [Contender(str(steps), functools.partial(run, steps)) for steps in _STEPS]
    return Record(race(contenders, settings), problem.describe() | {"build": build})


def _all_pairs(settings):
    problem = _RAND_P.generate(_MATRIX_NODES * settings.scale**0.5 / 131_072)
    agree = Agreement()

    def contender(name, function, setup):
        task = Task(function, setup, lambda matrix: Checksum.of(matrix.ravel(), exact=True))
        return call(name, task, check=agree, essential=True)

    contenders = [
        contender(str(count), functools.partial(pt.all_pairs, workers=count), problem.graph)
        for count in (1, 2)
    ]
    scipy = functools.partial(SciPy, problem)
    contenders.append(contender(_JOHNSON, lambda held: held.api.johnson(held.graph), scipy))
    return Record(race(contenders, settings), problem.describe())


def jobs(settings):
    for key in _CHANGES:
        yield Job(key, _warm_start, key, settings, tags=["warm"])
    for key, terrain in _TERRAINS.items():
        yield Job(key, _point_queries, *terrain, settings, tags=["point"])
    yield Job("matrix", _all_pairs, settings, alone=True)


def _measured(records, keys):
    return {key: records[key] for key in keys if key in records}


def _microseconds(timing):
    return f"{Range.of(timing) * 1e6} ({Range.of(timing, 'p99') * 1e6})"


def tables(records):
    warm = (
        [
            _CHANGES[key],
            milliseconds(record.timings["warm"], "build"),
            *(milliseconds(record.timings[name]) for name in ("afresh", "warm", "sweep")),
        ]
        for key, record in _measured(records, _CHANGES).items()
    )
    point = (
        [
            "floats" if _TERRAINS[key][1] else "integers",
            f"{record.facts['nodes']:,}",
            Range.exactly(record.facts["build"] * 1000),
            *(_microseconds(record.timings[str(steps)]) for steps in _STEPS),
        ]
        for key, record in _measured(records, _TERRAINS).items()
    )
    matrix = (
        [f"{r.facts['nodes']:,}", *(milliseconds(r.timings[name]) for name in ("1", "2", _JOHNSON))]
        for r in _measured(records, ["matrix"]).values()
    )
    warm_header = ["Changed", "`with_weights`, ms", "Afresh, ms", "Warm, ms", "One sweep, ms"]
    point_header = ["Weights", "Nodes", "Build, ms", *(f"Walk of {n}, µs" for n in _STEPS)]
    matrix_header = ["Nodes", "One thread, ms", "Two threads, ms", "SciPy `johnson`, ms"]
    return {
        "queries-warm": table(warm_header, warm),
        "queries-point": table(point_header, point),
        "queries-matrix": table(matrix_header, matrix),
    }
