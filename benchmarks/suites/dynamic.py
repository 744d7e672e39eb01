"""Graphs that change: one new weight against a warm start, and edge by edge against Z3."""

import time
from dataclasses import replace

import numpy as np

import potentia as pt
from benchmarks.harness.calls import Agreement, Task, call
from benchmarks.harness.cases import CASES
from benchmarks.harness.child import Child
from benchmarks.harness.race import WrongAnswerError, race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import table

PEERS = ["z3-solver"]

_NUM_CHANGES = 100_000
_NUM_WARM_STARTS = 20
_LARGEST_STEP = 10
# Of the standard Time lags. Z3 runs only on the smaller, which it finishes within the cap.
_BUILT_SCALES = {"build-small": 0.01, "build-large": 0.2}


def _changes(problem, count):
    """Random edges, each with a weight up to `_LARGEST_STEP` from its first."""
    edges = np.random.default_rng(0).integers(len(problem.weights), size=count)
    steps = np.random.default_rng(1).integers(-_LARGEST_STEP, _LARGEST_STEP + 1, size=count)
    return list(zip(edges.tolist(), (problem.weights[edges] + steps).tolist(), strict=True))


def _latencies(answer):
    """An answer starts with the clock's readings before the first step and after each."""
    gaps = np.diff(answer[0])
    return {"steps": len(gaps), "p99": float(np.quantile(gaps, 0.99)), "longest": float(gaps.max())}


def _changing(problem, count):
    """A change that closes a cycle is taken back, in this task and the next."""
    changes, first = _changes(problem, count), problem.weights.tolist()

    def change_all(graph):
        weights, cycles, now = {}, {}, time.perf_counter
        ticks = [now()]
        for edge, weight in changes:
            graph.set_weight(edge, weight)
            if cycle := graph.negative_cycle():
                cycles[len(ticks) - 1] = cycle
                graph.set_weight(edge, weights.get(edge, first[edge]))
            else:
                weights[edge] = weight
            ticks.append(now())
        return ticks, cycles, graph

    def digest(answer):
        _, cycles, graph = answer
        if any(cycle.weight >= 0 for cycle in cycles.values()):
            raise WrongAnswerError("a reported cycle is not negative")
        if pt.find_negative_cycle(graph.to_graph()):
            raise WrongAnswerError("a negative cycle was missed")
        return [step for step in cycles if step < _NUM_WARM_STARTS]

    return Task(change_all, lambda: pt.DynamicGraph(problem.graph()), digest, _latencies)


def _warm_starts(problem):
    changes, graph = _changes(problem, _NUM_WARM_STARTS), problem.graph()
    first = pt.potentials(graph)

    def change_all(weights):
        potentials, cycles, ticks = first, [], [time.perf_counter()]
        for edge, weight in changes:
            old, weights[edge] = weights[edge], weight
            try:
                potentials = pt.potentials(graph.with_weights(weights), initial=potentials)
            except pt.NegativeCycleError:
                cycles.append(len(ticks) - 1)
                weights[edge] = old
            ticks.append(time.perf_counter())
        return ticks, cycles

    return Task(change_all, problem.weights.copy, lambda answer: answer[1], _latencies)


def _measure_changes(case, settings):
    problem, agree = case.generate(settings.scale), Agreement()
    count = max(_NUM_WARM_STARTS, round(_NUM_CHANGES * min(settings.scale, 1)))
    contenders = [
        call("potentia", _changing(problem, count), check=agree, essential=True),
        Child(_warm_starts, problem).call("warm start", check=agree),
    ]
    return Record(race(contenders, settings), problem.describe())


def _with_a_conflict_last(problem):
    """One more edge closes a negative cycle, so that both verdicts are checked."""
    return replace(
        problem,
        tails=np.append(problem.tails, problem.heads[0]),
        heads=np.append(problem.heads, problem.tails[0]),
        weights=np.append(problem.weights, -problem.weights[0] - 1),
    )


def _edge_by_edge(problem, start):
    """`start` gives a function that adds an edge and says whether all can still hold."""
    columns = (problem.tails, problem.heads, problem.weights)
    edges = list(zip(*(column.tolist() for column in columns), strict=True))

    def add_all(add):
        conflicts, ticks = [], [time.perf_counter()]
        for edge in edges:
            if not add(*edge):
                conflicts.append(len(ticks) - 1)
            ticks.append(time.perf_counter())
        return ticks, conflicts

    return Task(add_all, start, lambda answer: answer[1], _latencies)


def _our_building(problem):
    def start():
        graph = pt.DynamicGraph()

        def add(tail, head, weight):
            graph.add_edge(tail, head, weight)
            return graph.negative_cycle() is None

        return add

    return _edge_by_edge(problem, start)


def _z3_building(problem):
    import z3

    times = [z3.Int(node) for node in range(problem.num_nodes)]

    def start():
        # Making the terms in Python is no part of the solving, so it is off the clock.
        edges = zip(problem.tails, problem.heads, problem.weights.tolist(), strict=True)
        terms = iter([times[head] - times[tail] <= weight for tail, head, weight in edges])
        solver = z3.SimpleSolver()
        solver.set("arith.solver", 1)  # difference logic

        def add(*_):
            solver.add(next(terms))
            return solver.check() == z3.sat

        return add

    return _edge_by_edge(problem, start)


def _measure_building(scale, settings):
    problem = _with_a_conflict_last(CASES["time_lags"].generate(scale * settings.scale))

    def check(conflicts):
        if conflicts != [len(problem.weights) - 1]:
            raise WrongAnswerError(f"found conflicts at the edges {conflicts[:5]}")

    contenders = [call("potentia", _our_building(problem), check=check, essential=True)]
    if scale == min(_BUILT_SCALES.values()):
        contenders.append(Child(_z3_building, problem).call("Z3", check=check))
    return Record(race(contenders, settings), problem.describe())


def jobs(settings):
    for name in ("power_law", "time_lags"):
        yield Job(name, _measure_changes, CASES[name], settings)
    for name, scale in _BUILT_SCALES.items():
        yield Job(name, _measure_building, scale, settings)


def _each(record, name):
    return record.figure(name) / record.figure(name, "steps")


def _row(title, record, peer):
    ours = _each(record, "potentia")
    tail = (record.figure("potentia", figure) * 1e6 for figure in ("p99", "longest"))
    theirs = _each(record, peer)
    return [title, f"{record.facts['edges']:,}", ours * 1e6, *tail, theirs * 1e6, theirs / ours]


def tables(records):
    def header(peer):
        return ["Graph", "Edges", "Mean µs", "99th percentile", "Longest", f"{peer} µs", "Speed-up"]

    changes = (_row(CASES[n].title, r, "warm start") for n, r in records.items() if n in CASES)
    builds = (_row("Time lags", r, "Z3") for n, r in records.items() if n in _BUILT_SCALES)
    return {
        "dynamic-changes": table(header("Warm start"), changes),
        "dynamic-building": table(header("Z3"), builds),
    }
