"""The paper's Tables 1 to 5: a new seed each turn, ids in the generator's order, means."""

import functools
import statistics

import numpy as np

from benchmarks.harness import cases
from benchmarks.harness.bounds import Range
from benchmarks.harness.contenders import solving
from benchmarks.harness.race import Contender, Timing, race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import milliseconds, table, with_runs
from benchmarks.suites import _published as published

_DOUBLINGS = (1 / 16, 1 / 8, 1 / 4, 1 / 2, 1)
# Each table's rows: a case, and its size as a share of the standard one.
_ROWS = {
    1: [(cases.GRID_NHARD, share) for share in _DOUBLINGS],
    2: [(case, 1) for case in cases.RAND_LEN],
    3: [(case, 1) for case in cases.RAND_P],
    4: [(cases.ACYC_NEG, share) for share in _DOUBLINGS],
    5: [(case, 1) for case in cases.ACYC_P2N],
}
_GROWING = (1, 4)


def _methods(number):
    return (*published.METHODS[number], "auto")


def _on_each_seed(problem, method):
    def run(turn, limit):
        measured, checksum = solving(problem(turn), method).run(limit)
        problem(turn).check(checksum)
        return measured

    return Contender(method, run, essential=method == "auto")


def _measure(number, case, share, settings, capped):
    """Measure a row. `capped` carries the methods that were stopped to the table's later rows."""
    problem = functools.lru_cache(maxsize=1)(
        lambda seed: case.generate(share * settings.scale, seed=seed, shuffle=False)
    )
    facts = problem(0).describe() | {"standard": settings.scale == 1, "seeds": settings.repeats}
    contenders = [_on_each_seed(problem, m) for m in _methods(number) if m not in capped]
    # `auto` runs first and always, so no other method is charged for generating a seed's graph.
    timings = race(contenders[::-1], settings) | capped
    if number in _GROWING:
        for method, timing in timings.items():
            if timing.status == "capped" and not timing.runs:
                note = "not run: it reached the cap on a smaller graph"
                capped[method] = Timing("capped", bound=timing.bound, note=note)
    return Record(timings, facts)


def jobs(settings):
    for number, rows in _ROWS.items():
        capped = {}
        for row, (case, share) in enumerate(rows, 1):
            key, tags = f"table{number}-{row}", (f"table{number}", case.name, case.family)
            yield Job(key, _measure, number, case, share, settings, capped, tags=tags)


def _measured_rows(records, number):
    """Yield the index, label and record of each row of a table that has been measured."""
    for index, (case, _) in enumerate(_ROWS[number]):
        if record := records.get(f"table{number}-{index + 1}"):
            size = f"{record.facts['nodes']:,} / {record.facts['edges']:,}"
            yield index, size if number in _GROWING else case.title.partition(", ")[2], record


def _mean(record, method, measurement="seconds"):
    return Range.of(record.timings[method], measurement, statistics.mean)


def _times(records, number):
    for index, label, record in _measured_rows(records, number):
        timings = [record.timings[method] for method in _methods(number)]
        cells = (
            with_runs(milliseconds(timing, average=statistics.mean), timing, record.facts["seeds"])
            for timing in timings
        )
        yield [label, *cells]
        if record.facts["standard"]:
            theirs = (*published.MILLISECONDS[number][index], None)
            yield ["*paper*", *(f"*{Range.exactly(ms)}*" if ms else "" for ms in theirs)]


def _scans(records, number):
    for _, label, record in _measured_rows(records, number):
        yield [
            label,
            *(_mean(record, m, "scans") / record.facts["nodes"] for m in _methods(number)),
        ]


def _exponent(records, number, method, measurement):
    """The slope of a straight line through the finished runs on log-log axes."""
    points = [
        (record.facts["edges"], value.low)
        for _, _, record in _measured_rows(records, number)
        if (value := _mean(record, method, measurement)).exact
    ]
    return f"{np.polyfit(*np.log(points).T, 1)[0]:.2f}" if len(points) > 1 else "-"


def _standings(records):
    """Each row's fastest method among the paper's, and how far `pot`, `pot1` and `auto` are off."""
    for number in _ROWS:
        for index, label, record in _measured_rows(records, number):
            times = {method: _mean(record, method) for method in published.METHODS[number]}
            if finished := {method: time.low for method, time in times.items() if time.exact}:
                best = min(finished, key=finished.get)
                graph = f"{_ROWS[number][index][0].title.partition(', ')[0]}, {label}"
                behind = (_mean(record, m) / times[best] for m in ("pot", "pot1", "auto"))
                yield [graph, f"`{best}`", *behind]


def tables(records):
    header = ["Graph", "Fastest", "`pot` / that", "`pot1` / that", "`auto` / that"]
    regions = {"paper-standings": table(header, _standings(records), text_columns=2)}
    for number in _ROWS:
        header = ["Nodes / edges" if number in _GROWING else "Weights"]
        header += [f"`{method}`" for method in _methods(number)]
        regions[f"paper-table{number}-times"] = table(header, _times(records, number))
        regions[f"paper-table{number}-scans"] = table(header, _scans(records, number))
    regions["paper-exponents"] = table(
        ["Growth with the edges", *(f"`{method}`" for method in _methods(1))],
        (
            [
                f"{_ROWS[number][0][0].title}, {word}",
                *(_exponent(records, number, method, measurement) for method in _methods(number)),
            ]
            for number in _GROWING
            if any(_measured_rows(records, number))
            for word, measurement in [("time", "seconds"), ("scans", "scans")]
        ),
    )
    return regions


def _line(rows, method, measurement):
    for record in rows:
        nodes = record.facts["nodes"]
        value = _mean(record, method, measurement) / (nodes if measurement == "scans" else 1e-3)
        if value.exact:
            yield nodes, value.low


def figures(records):
    from benchmarks.harness import plots

    drawn = {}
    for number in _GROWING:
        case, rows = _ROWS[number][0][0], [row[-1] for row in _measured_rows(records, number)]
        panels = {
            label: {method: dict(_line(rows, method, measurement)) for method in _methods(number)}
            for label, measurement in [("Milliseconds", "seconds"), ("Scans per node", "scans")]
        }
        if len(rows) > 1:
            title = f"{case.title} (a line ends where its runs reach the cap)"
            drawn[f"scaling-{case.family}"] = plots.growth(title, panels)
    return drawn
