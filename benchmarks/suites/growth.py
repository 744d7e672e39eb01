"""How the edges that `auto` scans grow with the graph. Counts do not depend on the machine."""

from dataclasses import replace
from functools import partial

from benchmarks.harness.calls import Task, call
from benchmarks.harness.cases import CASES, Roads
from benchmarks.harness.race import race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import table
from potentia import shortest_paths

_SMALLEST = 1 / 10  # of the standard size
_MULTIPLES = (10, 40)


def _counted(problem, name):
    def facts(result):
        return {"edges_scanned": result.stats.edges_scanned, "edges": len(problem.weights)}

    solve = partial(shortest_paths, source=problem.source)
    task = Task(solve, problem.graph, facts=facts, interruptible=True)
    return call(name, task, check=lambda result: result.verify(), essential=True)


def _measure(case, settings):
    contenders = [
        _counted(case.generate(multiple * _SMALLEST * settings.scale), f"{multiple}x")
        for multiple in (1, *_MULTIPLES)
    ]
    return Record(race(contenders, replace(settings, repeats=1)))


def jobs(settings):
    for case in CASES.values():
        if (case.main or case.adversarial) and not isinstance(case, Roads):
            yield Job(case.name, _measure, case, settings, tags=case.tags)


def _growth(record, multiple):
    return record.ratio(f"{multiple}x", "1x", "edges_scanned")


def ratios(records):
    return {
        f"Edges scanned at {multiple} times the size": {
            name: _growth(record, multiple) for name, record in records.items()
        }
        for multiple in _MULTIPLES
    }


def tables(records):
    rows = (
        [
            case.title,
            record.figure("1x", "edges_scanned") / record.figure("1x", "edges"),
            *(_growth(record, multiple) for multiple in _MULTIPLES),
        ]
        for case in CASES.values()
        if (record := records.get(case.name))
    )
    header = ["Graph", "Scans per edge", *(f"Growth at {m} times the size" for m in _MULTIPLES)]
    return {"growth": table(header, rows)}
