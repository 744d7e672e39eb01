"""How fast files are read and written."""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

import potentia as pt
from benchmarks.harness.calls import call
from benchmarks.harness.clock import timed
from benchmarks.harness.race import WrongAnswerError, race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import table
from potentia._graph import build

PEERS = ["pandas"]
_ROWS = 4_000_000
_FILES = {
    "dimacs.gr": "DIMACS",
    "integers.csv": "CSV, integers",
    "floats.csv": "CSV, weights with two decimals",
    "digits.csv": "CSV, weights with 17 digits",
    "names.csv": "CSV, named nodes",
}


def _graph(name, rows):
    """Ids are shuffled, which is the hard case."""
    tails, heads, weights = pt.generators.rand_p(rows // 4, shuffle=True).to_arrays()
    if name == "names.csv":
        order = pd.unique(np.column_stack([tails, heads]).ravel())
        position = np.argsort(order)
        names = [f"node_{node}" for node in order.tolist()]
        return build(position[tails], position[heads], weights, nodes=names)
    divisor = {"floats.csv": 100, "digits.csv": np.pi}.get(name)
    return pt.Graph.from_arrays(tails, heads, weights / divisor if divisor else weights)


def _measure(name, settings):
    graph, is_csv = _graph(name, round(_ROWS * settings.scale)), name.endswith(".csv")

    def check(found):
        if not all(map(np.array_equal, found.to_arrays(), graph.to_arrays())):
            raise WrongAnswerError("the file was read back as another graph")

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        writing, _ = timed(pt.write, graph, path, renumber=not is_csv)
        contenders = [call("read", lambda: pt.read(path), check=check, essential=True)]
        if is_csv:
            contenders.append(call("pandas", lambda: pd.read_csv(path), essential=True))
        timings = race(contenders, replace(settings, repeats=min(3, settings.repeats)))
        return Record(timings, {"megabytes": path.stat().st_size / 1e6, "writing": writing})


def jobs(settings):
    return [Job(name, _measure, name, settings) for name in _FILES]


def tables(records):
    rows = (
        [
            title,
            f"{record.facts['megabytes']:.0f}",
            record.figure("read"),
            record.ratio("read", "pandas"),
            f"{record.facts['writing']:.1f}",
        ]
        for name, title in _FILES.items()
        if (record := records.get(name))
    )
    return {"reading": table(["File", "MB", "Read, s", "/ pandas", "Write, s"], rows)}
