"""Peak memory of building a graph and solving it, beyond the caller's arrays (Linux only)."""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

import potentia as pt
from benchmarks.harness.calls import Task
from benchmarks.harness.cases import CASES, RAND_P
from benchmarks.harness.child import Child
from benchmarks.harness.race import NotApplicableError, race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import table

_STATUS = Path("/proc/self/status")
_ARRAYS = ("tails", "heads", "weights")
_FAMILIES = ("terrain", "residual", "power_law", "dense", "grid_nhard", "acyc_neg", "trap_fifo")
_HUGE = "50-million"
# By key: the case, and its size as a multiple of the standard one.
_GRAPHS = {
    **{name: (CASES[name], 1) for name in _FAMILIES},
    **{
        f"degree-{n}": (replace(RAND_P[-1], title=f"Rand-P, degree {n}", options={"degree": n}), 4)
        for n in (2, 8)
    },
    _HUGE: (replace(RAND_P[-1], title="Rand-P, ids in order"), 50_000_000 / 524_288),
}
# A memory figure needs a finished solve, however large the graph.
_CAP = 600


def status_bytes(field):
    if not _STATUS.exists():
        raise NotApplicableError("memory is read from Linux's /proc")
    lines = dict(line.split(":", 1) for line in _STATUS.read_text().splitlines())
    return 1024 * int(lines[field].split()[0])


def _task(folder, outline):
    """Load the arrays from files: freed temporaries of unpickling would hide what is allocated."""
    problem = replace(outline, **{name: np.load(folder / f"{name}.npy") for name in _ARRAYS})
    # The first call pages in the library's code, which is no cost of the graph.
    _ = pt.shortest_paths(pt.Graph.from_arrays([0], [1], [1]), 0).distances
    before, peaks = status_bytes("VmRSS"), []

    def solve(graph):
        result = pt.shortest_paths(graph, problem.source)
        _ = result.distances
        peaks.append(status_bytes("VmHWM") - before)
        return result

    return Task(solve, problem.graph, lambda result: result.verify(), lambda _: {"bytes": peaks[0]})


def _measure(key, settings):
    case, multiple = _GRAPHS[key]
    problem = case.generate(multiple * settings.scale, shuffle=key != _HUGE)
    with tempfile.TemporaryDirectory() as folder:
        for name in _ARRAYS:
            np.save(Path(folder) / f"{name}.npy", getattr(problem, name))
        recipe = _task, Path(folder), replace(problem, **dict.fromkeys(_ARRAYS))
        contenders = [Child(*recipe).call("auto")]
        if key != _HUGE:
            contenders.append(Child(*recipe, released=True).call("released auto"))
        return Record(race(contenders, replace(settings, repeats=1, cap=_CAP)), problem.describe())


def jobs(settings):
    return [Job(key, _measure, key, settings) for key in _GRAPHS]


def _over_released(record):
    return record.ratio("auto", "released auto", "bytes")


def ratios(records):
    return {"Peak memory / released": {key: _over_released(r) for key, r in records.items()}}


def _notes(records):
    peaks = {key: record.figure("auto", "bytes") for key, record in records.items()}
    measured = {key for key, peak in peaks.items() if peak.exact}
    if measured >= {"degree-2", "degree-8"}:
        sparse, dense = records["degree-2"].facts, records["degree-8"].facts
        more = peaks["degree-8"].low - peaks["degree-2"].low
        per_edge = more / (dense["edges"] - sparse["edges"])
        per_node = (peaks["degree-2"].low - per_edge * sparse["edges"]) / sparse["nodes"]
        yield f"The two degrees give {per_edge:.1f} bytes per edge and {per_node:.0f} per node."
    if _HUGE in measured:
        build, solve = (records[_HUGE].figure("auto", clock) for clock in ("setup", "seconds"))
        yield f"The largest graph is built in {build} s and solved in {solve} s."


def tables(records):
    rows = (
        [
            case.title,
            *(f"{record.facts[count]:,}" for count in ("nodes", "edges")),
            record.figure("auto", "bytes") / 1e6,
        ]
        for key, (case, _) in _GRAPHS.items()
        if (record := records.get(key))
    )
    text = table(["Graph", "Nodes", "Edges", "Peak, MB"], rows)
    return {"memory": f"{text}\n\n{' '.join(_notes(records))}".strip()}
