"""Many weights on one graph, against a loop of solves and a Numba loop; and schedule risk."""

from functools import partial

import numpy as np

import potentia as pt
from benchmarks.harness.calls import Agreement, Task, call
from benchmarks.harness.cases import CASES, RAND_P, Case
from benchmarks.harness.child import Child
from benchmarks.harness.race import race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import milliseconds, table

PEERS = ["numba"]
_ACYCLIC = Case("acyc_neg", "Acyclic", {"degree": 4})
# Each case with its share of the standard size.
_GRAPHS = {
    **{f"acyclic-{nodes}": (_ACYCLIC, nodes / 131_072) for nodes in (50, 500, 5000)},
    **{f"grid-{side}": (CASES["terrain"], (side / 700) ** 2) for side in (12, 30)},
    "time_lags": (CASES["time_lags"], 1 / 10),
    "andorra": (CASES["andorra"], 1),
    "job_shop": (CASES["job_shop"], 1 / 10),
    "rand_p": (RAND_P[-1], 1 / 13),
}
_WEIGHTS, _SOLVED = 4_000_000, 64


def _numba(problem, weights):
    import numba

    @numba.njit
    def solve(tails, heads, edges, weights, source, num_nodes):
        distances = np.full((len(weights), num_nodes), np.inf)
        for scenario in range(len(weights)):
            row, weight = distances[scenario], weights[scenario]
            row[source] = 0
            for i in range(len(edges)):
                row[heads[i]] = min(row[heads[i]], row[tails[i]] + weight[edges[i]])
        return distances

    hops = problem.graph().with_weights(np.full(len(problem.tails), -1))
    edges = np.argsort(-pt.potentials(hops)[problem.tails], kind="stable").astype(np.uint32)
    ends = (each[edges].astype(np.uint32) for each in (problem.tails, problem.heads))
    run = partial(solve, *ends, edges, weights, problem.source, problem.num_nodes)
    run()
    return Task(run, digest=lambda found: found[:_SOLVED].copy())


def _measure(case, share, settings):
    problem = case.generate(share if settings.scale >= 1 else min(share, settings.scale))
    count = max(_SOLVED, round(_WEIGHTS * min(1, settings.scale) / len(problem.weights)))
    # Each edge is up to a fifth of its size heavier, and then some, so no cycle is negative.
    noise = np.random.default_rng(0).random((count, len(problem.weights)))
    weights = problem.weights + noise * (1 + np.abs(problem.weights) / 5)
    graph, agree = problem.graph(), Agreement(0)

    def loop():
        solves = (
            pt.shortest_paths(graph.with_weights(w), problem.source) for w in weights[:_SOLVED]
        )
        return [solved.distances for solved in solves]

    batch = partial(pt.batch_shortest_paths, graph, weights, problem.source)
    contenders = [
        call(
            "batch",
            Task(batch, digest=lambda b: b.distances[:_SOLVED].copy()),
            check=agree,
            essential=True,
        ),
        call("loop", Task(loop, digest=np.array), check=agree, essential=True),
    ]
    # Compiling takes seconds, so a check of the answers compiles once.
    if problem.acyclic and (settings.scale >= 1 or share == _GRAPHS["acyclic-500"][1]):
        contenders.append(Child(_numba, problem, weights).call("Numba", check=agree))
    return Record(race(contenders, settings), problem.describe() | {"scenarios": count})


def _risk(settings):
    rng, num_tasks, samples = (
        np.random.default_rng(0),
        500,
        max(16, round(10_000 * min(1, settings.scale))),
    )
    likely = rng.integers(2, 20, num_tasks)
    least, most = likely * rng.uniform(0.5, 1, num_tasks), likely * rng.uniform(1.1, 3, num_tasks)
    waits = [
        sorted({*rng.integers(max(0, task - 30), task, 2).tolist()}) if task else []
        for task in range(num_tasks)
    ]
    plan = pt.Schedule.from_tasks(list(zip(range(num_tasks), likely.tolist(), waits, strict=True)))
    laws = dict(enumerate(zip(least.tolist(), likely.tolist(), most.tolist(), strict=True)))
    shapes = [1 + 4 * gap / (most - least) for gap in (likely - least, most - likely)]
    contenders = [
        call(
            "simulate",
            lambda: plan.simulate(laws, samples).criticality,
            check=Agreement(),
            essential=True,
        ),
        call("NumPy", lambda: least + (most - least) * rng.beta(*shapes, (samples, num_tasks))),
    ]
    return Record(race(contenders, settings), {"tasks": num_tasks, "samples": samples})


def jobs(settings):
    yield from (Job(key, _measure, *graph, settings) for key, graph in _GRAPHS.items())
    yield Job("risk", _risk, settings)


def _row(case, record):
    batch, numba = (
        record.figure(name) * (1e6 / record.facts["scenarios"]) for name in ("batch", "Numba")
    )
    loop = record.figure("loop") * (1e6 / _SOLVED)
    sizes = (f"{record.facts[size]:,}" for size in ("nodes", "edges"))
    return [case.title, *sizes, batch, loop, loop / batch, numba, numba / batch]


def tables(records):
    rows = [_row(case, records[key]) for key, (case, _) in _GRAPHS.items() if key in records]
    risks = [
        [
            f"{r.facts['tasks']:,}",
            f"{r.facts['samples']:,}",
            *(milliseconds(r.timings[name]) for name in ("simulate", "NumPy")),
            r.ratio("simulate", "NumPy"),
        ]
        for key, r in records.items()
        if key == "risk"
    ]
    header = ["Graph", "Nodes", "Edges", "Batch", "Loop of solves", "Speed-up", "Numba", "Speed-up"]
    return {
        "batches-rows": table(header, rows),
        "batches-risk": table(
            ["Tasks", "Samples", "`simulate`, ms", "Drawing, ms", "Ratio"], risks, 0
        ),
    }
