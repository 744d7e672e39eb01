"""Paths within resource limits against PathWyse, Boost and cspy, and the quick search."""

import ctypes
import os
from dataclasses import replace
from functools import partial

import numpy as np

import potentia as pt
from benchmarks.harness import drivers
from benchmarks.harness.bounds import least
from benchmarks.harness.calls import Agreement, Task, call
from benchmarks.harness.child import Child
from benchmarks.harness.race import Group, NotApplicableError, WrongAnswerError, race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import milliseconds, table
from benchmarks.suites._pricing import andorra, routing, spprclib

PEERS = ["routepricer", "Boost", "cspy"]

_RIVALS = ["PathWyse", "Boost", "cspy"]
_SPPRCLIB = {"A-n54": "A-n54-k7-149", "B-n45": "B-n45-k6-54", "P-n70": "P-n70-k10-12"}
_ROUTING = {
    f"{place}-{width}": (place == "clustered", width == "wide")
    for place in ("scattered", "clustered")
    for width in ("tight", "wide")
}
_ANDORRA = {"andorra-edges": True, "andorra-length": False}
_SEEDS = 20


def _solve(case, exact, given):
    paths = pt.constrained_paths(given[0], case.source, case.target, given[1], exact=exact)
    return paths[0].weight if paths else None


def _ours(case, *, exact=True, again=False):
    """A first call, or `again` one with the weights new and the resources known."""

    def setup():
        graph, resources = case.graph(), case.resources()
        if again:
            _solve(case, False, (graph, resources))
        return graph.with_weights(case.weights), resources

    return Task(partial(_solve, case, exact), setup)


def _boost(case, has_negative_cycles):
    sizes = case.latest.shape[1], len(case.tails), len(case.uses)
    build = drivers.function("resources", "build", ctypes.c_void_p)
    graph = ctypes.c_void_p(build(*sizes, *case[:3], *case[5:]))
    lightest = drivers.function("resources", "lightest", ctypes.c_int64)
    return partial(lightest, graph, case.source, case.target, has_negative_cycles)


def _pathwyse(case):
    from routepricer import PWSolver

    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # it reports as it goes
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})  # and would use two threads
    ends = list(zip(case.tails.tolist(), case.heads.tolist(), strict=True))

    def setup():
        solver = PWSolver()
        solver.createProblem()
        solver.setNumNodes(case.latest.shape[1])
        solver.setDirected(True)
        solver.setCyclic(True)
        solver.setOrigin(case.source)
        solver.setDestination(case.target)
        solver.initProblem()
        for pair, weight in zip(ends, case.weights.tolist(), strict=True):
            solver.addArc(*pair)
            solver.setArcCost(*pair, weight)
        for r in reversed(range(len(case.uses))):  # its first is the one that it splits paths by
            resource = solver.addResource("TW" if case.has_windows(r) else "CAP")
            solver.setResBounds(resource, 0, case.latest[r].max())
            for pair, use in zip(ends, case.uses[r].tolist(), strict=True):
                if case.has_windows(r):
                    solver.setResArcConsumption(resource, *pair, use)
                else:
                    solver.setResNodeConsumption(resource, pair[1], use)
            for node in range(case.latest.shape[1]) if case.has_windows(r) else ():
                solver.setResNodeBound(resource, node, case.earliest[r, node], case.latest[r, node])
        solver.buildProblem()
        solver.setupAlgorithms()
        return solver

    def solve(solver):
        solver.solve()
        solver.rankSolutions("objective")
        return round(solver.getSolutionObjective(0))

    return Task(solve, setup)


def _cspy(case):
    import cspy
    import networkx as nx

    names = {case.source: "Source", case.target: "Sink"}
    graph = nx.DiGraph(n_res=len(case.uses))
    for edge, ends in enumerate(zip(case.tails.tolist(), case.heads.tolist(), strict=True)):
        use = case.uses[:, edge].astype(float)
        graph.add_edge(*map(names.get, ends, ends), weight=float(case.weights[edge]), res_cost=use)
    limits = case.latest.max(axis=1).astype(float).tolist()

    class Waiting(cspy.REFCallback):
        def REF_fwd(self, values, tail, head, uses, path, cost):
            load, time = values[0] + uses[0], max(values[1] + uses[1], self.windows[head][0])
            return [load, time if time <= self.windows[head][1] else limits[1] + 1]

    def setup():
        options = {"direction": "forward", "REF_callback": Waiting()} if len(limits) > 1 else {}
        search = cspy.BiDirectional(graph, limits, [0.0] * len(limits), elementary=True, **options)
        if options:
            positions = {name: node for node, name in names.items()}
            options["REF_callback"].windows = {
                number: [float(side[1, positions.get(name, name)]) for side in case[6:]]
                for number, name in search.G.nodes(data="original_label")
            }
        return search, options

    def solve(given):
        given[0].run()
        return round(given[0].total_cost)

    return Task(solve, setup)


def _race(case, settings, is_pricing):
    agree = Agreement()

    def agrees(weight):
        try:
            agree(weight)
        except WrongAnswerError as error:
            raise NotApplicableError(f"another optimum: {error}") from None

    peer = {"check": agrees, "group": Group(factor=2, patience=settings.patience)}
    contenders = [
        call("potentia", _ours(case), check=agree, essential=True),
        call("again", _ours(case, again=True), check=agree, essential=True),
    ]
    if is_pricing:
        contenders += [
            call("quick", _ours(case, exact=False, again=True), essential=True),
            Child(_pathwyse, case).call("PathWyse", **peer),
            Child(_cspy, case).call("cspy", **peer),
        ]
    contenders.append(Child(_boost, case, is_pricing).call("Boost", **peer))
    return race(contenders, replace(settings, cap=max(settings.cap, 5 * min(settings.scale, 1))))


def _measure(key, settings):
    facts = {}
    if key in _ROUTING:
        customers = min(max(int(100 * settings.scale), 12), 100)
        case, *_ = cases = [routing(customers, *_ROUTING[key], seed) for seed in range(_SEEDS)]
        weights = np.array(
            [[_solve(c, x, (c.graph(), c.resources())) for x in (True, False)] for c in cases],
            float,
        )
        facts = dict(zip(("negative", "found"), (weights < 0).sum(axis=0).tolist(), strict=True))
    else:
        case = spprclib(_SPPRCLIB[key]) if key in _SPPRCLIB else andorra(_ANDORRA[key], 0)
    return Record(_race(case, settings, key not in _ANDORRA), facts)


def jobs(settings):
    return [Job(key, _measure, key, settings) for key in (*_ROUTING, *_SPPRCLIB, *_ANDORRA)]


def _best_peer(record):
    figures = (record.figure(name) for name in _RIVALS)
    return least(figure for figure in figures if figure.known)


def ratios(records):
    return {
        "Fastest peer over potentia": {
            key: _best_peer(record) / record.figure("potentia") for key, record in records.items()
        },
        "Exact over quick": {
            key: record.ratio("again", "quick") for key, record in records.items()
        },
    }


def tables(records):
    names = ["potentia", "again", "quick", *_RIVALS]
    rows = (
        [
            key if key in _SPPRCLIB else key.replace("-", ", ").capitalize(),
            *(milliseconds(record.timings.get(name)) for name in names),
            "{found} of {negative}".format(**record.facts) if record.facts else "-",
        ]
        for key in (*_ROUTING, *_SPPRCLIB, *_ANDORRA)
        if (record := records.get(key))
    )
    times = [f"{name}, ms" for name in ("First call", "Again", "Quick", *_RIVALS)]
    return {"resources": table(["Problem", *times, "Quick finds"], rows)}
