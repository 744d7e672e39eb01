"""Repeated questions: all pairs, tables, trees and new weights, against solves and RoutingKit."""

import ctypes
import math
from functools import partial
from pathlib import Path

import numpy as np

import potentia as pt
from benchmarks.harness.bounds import Range
from benchmarks.harness.calls import Agreement, Task, call
from benchmarks.harness.cases import CASES, CUBIC_GRID, HUB_MARKET, RAND_P, TOWNS, Roads
from benchmarks.harness.child import Child
from benchmarks.harness.race import race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import milliseconds, table
from benchmarks.suites._routing import hierarchy, without_negative_weights
from benchmarks.suites.memory import status_bytes

PEERS = ["routingkit-cch"]
_KIT = "routingkit-cch"
# Each case with the share of its standard size that has about 10,000 nodes.
_ALL_PAIRS = {
    f"pairs-{case.name}": (case, share)
    for case, share in [
        (CASES["andorra"], 1),
        (CASES["bremen"], 1),
        (CASES["terrain"], 1 / 49),
        (CASES["shifted_grid"], 1 / 49),
        (CUBIC_GRID, 1 / 20),
        (HUB_MARKET, 1 / 15),
        (CASES["residual"], 1 / 20),
        (CASES["job_shop"], 1 / 10),
        (CASES["time_lags"], 1 / 10),
        (CASES["power_law"], 1 / 20),
        (RAND_P[-1], 1 / 13),
    ]
}
_INDEXED = {
    "index-andorra": (CASES["andorra"], 1),
    "index-bremen": (CASES["bremen"], 1),
    "index-terrain": (CASES["terrain"], 9 / 49),
}
_GROWTH = {f"towns-{share}": (TOWNS, 1 / share) for share in (16, 4, 1)}
_FEW = (1, 64)


def _nodes(problem, count, seed=0):
    return np.random.default_rng(seed).integers(problem.num_nodes, size=count)


def _count(standard, settings):
    return max(64, round(standard * min(1, settings.scale) ** 0.5))


def _loop(graph, sources):
    return np.array([pt.shortest_paths(graph, source).distances for source in sources.tolist()])


def _solves(ask, sources):
    def run():
        for source in sources.tolist():
            distances = ask(source).distances
        return distances

    return run


def _all_pairs(case, share, settings):
    problem = case.generate(share * settings.scale)
    sources, sample = _nodes(problem, _count(2000, settings)), _count(100, settings)
    agree, floats = Agreement(), problem.with_float_weights()

    def rows(name, made, count, check):
        ask = partial(pt.all_pairs, sources=sources[:count], workers=1)
        task = Task(ask, made.graph, lambda found: found[min(sample, count) - 1].copy())
        return call(name, task, check=check, essential=True)

    graph, agree_on_floats = problem.graph(), Agreement(1e-7)
    agree_on_floats(_loop(floats.graph(), sources[sample - 1 : sample])[0])
    contenders = [
        call("solves", _solves(partial(pt.shortest_paths, graph), sources[:sample]), check=agree),
        rows("all_pairs", problem, len(sources), agree),
        rows("floats", floats, len(sources), agree_on_floats),
    ]
    for count in _FEW:
        same = Agreement()
        loop = Task(partial(_loop, sources=sources[:count]), problem.graph, lambda found: found[-1])
        contenders += [
            call(f"loop-{count}", loop, check=same),
            rows(f"rows-{count}", problem, count, same),
        ]
    facts = problem.describe() | {"sources": len(sources), "sample": sample}
    return Record(race(contenders, settings), facts)


def _kit_table(problem, shifts, sources, targets):
    import routingkit_cch as kit

    metric = kit.CCHMetric(hierarchy(problem), problem.weights.tolist())

    def ask():
        pinned = kit.CCHOneToMany(metric, targets)
        return [pinned.distances_from(source) for source in sources]

    return Task(
        ask, digest=lambda found: np.nan_to_num(np.array(found, float), nan=math.inf) - shifts
    )


def _kit_weights(problem):
    import routingkit_cch as kit

    weights = problem.weights.tolist()
    return partial(kit.CCHMetric(hierarchy(problem), weights).reset, weights)


def _traffic(problem):
    """Each edge is up to half its size heavier."""
    extra = np.random.default_rng(0).random(len(problem.weights)) * np.abs(problem.weights) / 2
    return problem.weights + extra.astype(np.int64)


def _indexed(case, share, settings):
    problem = case.generate(share * settings.scale)
    graph, weights, agree, same_tree = problem.graph(), _traffic(problem), Agreement(), Agreement()
    finder = pt.PathFinder(graph, preprocess=True, progress=False)
    floats = pt.PathFinder(problem.with_float_weights().graph(), preprocess=True, progress=False)
    sources, targets = (_nodes(problem, _count(1000, settings), seed) for seed in (0, 1))
    ten = np.random.default_rng(0).integers(len(weights), size=10)

    def reweighted(name, *arguments):
        same = Agreement()
        same(pt.shortest_paths(graph.with_weights(arguments[0], edges=arguments[1]), 0).distances)
        ask = partial(finder.with_weights, *arguments)
        return call(
            name, Task(ask, digest=lambda new: new.table([0] * 16)[0], number=4), check=same
        )

    def tabled(name, asked, workers, check):
        return call(
            name,
            partial(asked.table, sources, targets, workers=workers),
            check=check,
            essential=True,
        )

    contenders = [
        call("solves", _solves(partial(pt.shortest_paths, graph), sources[:20]), check=same_tree),
        call("trees", _solves(finder.shortest_paths, sources[:20]), check=same_tree),
        tabled("table", finder, 1, agree),
        tabled("threads", finder, 2, agree),
        tabled("floats", floats, 1, None),
        reweighted("all", weights, None),
        reweighted("ten", weights[ten], ten),
    ]
    if isinstance(case, Roads):
        positive, potentials = without_negative_weights(problem)
        shifts = potentials[sources, None] - potentials[targets]
        ends = sources.tolist(), targets.tolist()
        contenders += [
            Child(_kit_table, positive, shifts, *ends).call(_KIT, check=agree),
            Child(_kit_weights, positive).call("kit-weights"),
        ]
    return Record(race(contenders, settings), problem.describe())


def _building(problem):
    def build(graph):
        ctypes.CDLL(None).malloc_trim(0)  # or freed memory would hide what is allocated
        Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
        before = status_bytes("VmRSS")
        pt.PathFinder(graph, preprocess=True, progress=False)
        return status_bytes("VmHWM") - before

    return Task(build, problem.graph, lambda peak: None, lambda peak: {"peak": peak})


def _growth(case, share, settings):
    problem = case.generate(share * settings.scale)
    graph, same = problem.graph(), Agreement()
    finder = pt.PathFinder(graph, preprocess=True, progress=False)
    sources, targets = (_nodes(problem, _count(1000, settings), seed) for seed in (0, 1))
    same(pt.shortest_paths(graph, sources[-1]).distances[targets[-1]])
    contenders = [
        call("solves", _solves(partial(pt.shortest_paths, graph), sources[:4])),
        Child(_building, problem).call("build", essential=True),
        call(
            "pairs",
            Task(partial(finder.distances, sources, targets), digest=lambda found: found[-1]),
            check=same,
        ),
        call(
            "table",
            Task(
                partial(finder.table, sources, targets, workers=1),
                digest=lambda found: found[-1, -1],
            ),
            check=same,
        ),
        call("all", partial(finder.with_weights, _traffic(problem))),
    ]
    held = finder.__sizeof__() - graph.__sizeof__()
    return Record(
        race(contenders, settings), problem.describe() | {"bytes": held, "pairs": len(sources)}
    )


def jobs(settings):
    for chosen, measure in (_ALL_PAIRS, _all_pairs), (_INDEXED, _indexed), (_GROWTH, _growth):
        for key, (case, share) in chosen.items():
            tag = key.partition("-")[0]
            yield Job(key, measure, case, share, settings, tags=[tag], alone=measure is _indexed)


def _pairs_row(case, record):
    facts = record.facts
    loop = record.figure("solves") * (facts["sources"] / facts["sample"])
    return [
        case.title,
        f"{facts['nodes']:,}",
        milliseconds(record.timings["all_pairs"]),
        loop / record.figure("all_pairs"),
        *(record.ratio(f"loop-{count}", f"rows-{count}") for count in _FEW),
        record.ratio("floats", "all_pairs"),
    ]


def _headline_row(case, record):
    return [
        case.title,
        record.figure("solves") * (1000 / 20),
        *(
            milliseconds(record.timings[name]) if name in record.timings else "-"
            for name in ("table", _KIT, "all", "kit-weights", "ten")
        ),
    ]


def _indexed_row(case, record):
    return [
        case.title,
        f"{record.facts['nodes']:,}",
        record.ratio("solves", "trees"),
        record.ratio("table", "solves") * 20,
        record.ratio("table", "threads"),
        record.ratio("floats", "table"),
        *(record.ratio(name, "solves") * 20 for name in ("all", "ten")),
    ]


def _growth_row(case, record):
    return [
        f"{record.facts['nodes']:,}",
        record.figure("solves") * (1000 / 4),
        milliseconds(record.timings["build"]),
        Range.exactly(record.facts["bytes"] / 1e6),
        record.figure("build", "peak") * 1e-6,
        record.figure("pairs") * (1e6 / record.facts["pairs"]),
        *(milliseconds(record.timings[name]) for name in ("table", "all")),
    ]


def tables(records):
    def rows(chosen, row):
        return [row(case, records[key]) for key, (case, _) in chosen.items() if key in records]

    pairs = [
        "Graph",
        "Nodes",
        "2,000 sources, ms",
        "Speed-up",
        "With 1 source",
        "With 64",
        "Floats / integers",
    ]
    headline = [
        "Graph",
        "One solve",
        "1,000 x 1,000 table",
        _KIT,
        "All weights new",
        _KIT,
        "Ten new",
    ]
    indexed = [
        "Graph",
        "Nodes",
        "Tree, speed-up",
        "Table, in solves",
        "Two threads, speed-up",
        "Floats / integers",
        "All weights, in solves",
        "Ten, in solves",
    ]
    growth = [
        "Nodes",
        "Solve, ms",
        "Building, ms",
        "Finder, MB",
        "Peak, MB",
        "Distance, µs",
        "Table, ms",
        "All weights, ms",
    ]
    return {
        "tables-pairs": table(pairs, rows(_ALL_PAIRS, _pairs_row)),
        "tables-headline": table(headline, rows(_INDEXED, _headline_row)),
        "tables-index": table(indexed, rows(_INDEXED, _indexed_row)),
        "tables-growth": table(growth, rows(_GROWTH, _growth_row), 0),
    }
