"""Minimum-cost flow against LEMON and OR-Tools: cold, warm, and peak memory."""

import ctypes
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

import potentia as pt
from benchmarks.harness import drivers
from benchmarks.harness.calls import Agreement, Task
from benchmarks.harness.child import Child
from benchmarks.harness.race import Group, race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import milliseconds, table
from benchmarks.suites._flow_families import FAMILIES, generate
from benchmarks.suites.memory import status_bytes

PEERS = ["LEMON", "ortools"]

_LEMON = {"LEMON scaling": "cost_scaling", "LEMON simplex": "network_simplex"}
_RIVALS = [*_LEMON, "OR-Tools"]
_CHANGES = 10


def _with_peak(function):
    """A task that also reports how far the first call raised the process's peak memory."""
    before, peaks = [], []

    def reset():
        status_bytes("VmRSS")  # says so if this is no Linux
        ctypes.CDLL(None).malloc_trim(0)
        Path("/proc/self/clear_refs").write_text("5")
        before.append(status_bytes("VmRSS"))

    def facts(_):
        peaks.append(status_bytes("VmHWM") - before[0])
        return {"bytes": peaks[0]}

    return Task(lambda _: function(), reset, facts=facts)


def _solve(graph, case, initial=None):
    return pt.min_cost_flow(graph, case.supplies, capacity=case.capacities, initial=initial)


def _ours(case):
    graph = case.graph()
    pt.min_cost_flow(pt.Graph.from_arrays([0], [1], [1]))  # loads the code
    return _with_peak(lambda: _solve(graph, case).cost)


def _lemon(case, symbol):
    case = case.edges_in(np.argsort(case.tails, kind="stable"))
    build = drivers.function("flows", "build", ctypes.c_void_p)
    problem = ctypes.c_void_p(build(len(case.supplies), len(case.tails), *case))
    return _with_peak(partial(drivers.function("flows", symbol, ctypes.c_int64), problem))


def _or_tools(case):
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    solver = SimpleMinCostFlow()
    solver.add_arcs_with_capacity_and_unit_cost(case.tails, case.heads, case.capacities, case.costs)
    solver.set_nodes_supplies(np.arange(len(case.supplies)), case.supplies)
    return lambda: solver.optimal_cost() if solver.solve() == solver.OPTIMAL else None


def _changed(case, flow, rng):
    """Half of the changes are to edges in use. A cost is drawn anew, or a capacity halved."""
    used = np.flatnonzero(flow.amounts)
    edges = np.append(rng.choice(used, _CHANGES // 2), rng.choice(len(case.costs), _CHANGES // 2))
    costs, capacities = case.costs.copy(), case.capacities.copy()
    costs[edges[::2]] = rng.choice(case.costs, _CHANGES // 2)
    capacities[edges[1::2]] = (capacities[edges[1::2]] + 1) // 2
    return case._replace(costs=costs, capacities=capacities)


def _warm(case):
    flow, rng = _solve(case.graph(), case), np.random.default_rng(1)

    def change():
        changed = _changed(case, flow, rng)
        return changed.graph(), changed

    return Task(lambda given: _solve(*given, flow), change, lambda answer: answer.verify())


def _measure(key, settings):
    case, agree = generate(key, settings.scale), Agreement()
    peer = {"check": agree, "group": Group(factor=1.5, patience=settings.patience)}
    contenders = [
        Child(_ours, case).call("potentia", check=agree, essential=True),
        Child(_warm, case).call("warm", essential=True),
        *(Child(_lemon, case, symbol).call(name, **peer) for name, symbol in _LEMON.items()),
        Child(_or_tools, case).call("OR-Tools", **peer),
    ]
    timings = race(
        contenders, replace(settings, cap=max(settings.cap, 10 * min(settings.scale, 1)))
    )
    return Record(timings, {"nodes": len(case.supplies), "edges": len(case.tails)})


def jobs(settings):
    return [Job(key, _measure, key, settings) for key in FAMILIES]


def _fastest(record, names):
    return min(names, key=lambda name: record.figure(name).low or np.inf)


def _ratios(record):
    return {
        "Fastest peer over potentia": record.ratio(_fastest(record, _RIVALS), "potentia"),
        "Cold over warm": record.ratio("potentia", "warm"),
        "Peak memory over LEMON's": record.ratio("potentia", _fastest(record, _LEMON), "bytes"),
    }


def ratios(records):
    found = {}
    for key, record in records.items():
        for title, ratio in _ratios(record).items():
            found.setdefault(title, {})[key] = ratio
    return found


def tables(records):
    names = ["potentia", *_RIVALS, "warm"]
    rows = (
        [
            title,
            *(f"{record.facts[count]:,}" for count in ("nodes", "edges")),
            *(milliseconds(record.timings.get(name)) for name in names),
            _ratios(record)["Peak memory over LEMON's"],
        ]
        for key, (title, *_) in FAMILIES.items()
        if (record := records.get(key))
    )
    times = [f"{name}, ms" for name in (*names[:-1], "Warm")]
    return {"flows": table(["Problem", "Nodes", "Edges", *times, "Memory / LEMON"], rows)}
