"""One solve on two threads, against the same on one."""

from benchmarks.harness.cases import CASES, RAND_P
from benchmarks.harness.contenders import ours
from benchmarks.harness.race import race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import table

# By key: the case, and its size as a multiple of the standard one.
_GRAPHS = {
    "rand_p-5-million": (RAND_P[-1], 5_000_000 / 524_288),
    **{case.name: (case, 1) for case in CASES.values() if case.main},
}


def _measure(case, multiple, settings):
    problem = case.generate(multiple * settings.scale)
    contenders = [ours("one", problem, workers=1), ours("two", problem, workers=2)]
    return Record(race(contenders, settings), problem.describe())


def jobs(settings):
    for key, (case, multiple) in _GRAPHS.items():
        yield Job(key, _measure, case, multiple, settings, tags=case.tags, alone=True)


def ratios(records):
    return {
        "One thread / two": {key: record.ratio("one", "two") for key, record in records.items()}
    }


def tables(records):
    rows = (
        [case.title, f"{record.facts['edges']:,}", record.ratio("one", "two")]
        for key, (case, _) in _GRAPHS.items()
        if (record := records.get(key))
    )
    return {"threads": table(["Graph", "Edges", "Speed-up"], rows)}
