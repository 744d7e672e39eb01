"""How fast files are read and written, beside pandas and the last release."""

import tempfile
import zlib
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import potentia as pt
from benchmarks.harness.calls import Agreement, Task, call
from benchmarks.harness.child import Child
from benchmarks.harness.clock import timed
from benchmarks.harness.race import race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import table
from benchmarks.suites.memory import status_bytes

PEERS = ["pandas"]
_ROWS = 3_000_000
_FILES = {
    "dimacs.gr": "DIMACS",
    "integers.csv": "CSV, integers",
    "floats.csv": "CSV, weights with two decimals",
    "names.csv": "CSV, a name for every four edges",
    "few-names.csv": "CSV, a thousand names",
}
_NAMED = ("names.csv", "few-names.csv")


def _graph(name, rows):
    """Ids are shuffled, which is the hard case."""
    tails, heads, weights = pt.generators.rand_p(rows // 4, shuffle=True).to_arrays()
    if name not in _NAMED:
        return pt.Graph.from_arrays(
            tails, heads, weights / 100 if name == "floats.csv" else weights
        )
    count = 1000 if name == "few-names.csv" else rows // 4
    names = np.array([f"node_{node}" for node in range(count)], object)
    return pt.Graph.from_dataframe(
        {"u": names[tails % count], "v": names[heads % count], "w": weights}
    )


def _digest(graph):
    return [graph.num_nodes, *(zlib.crc32(array) for array in graph.to_arrays())]


def _reading(path):
    pt.read(path.with_name("warm.csv"))  # imports are no cost of the file
    before, peaks = status_bytes("VmRSS"), []

    def facts(graph):
        peaks.append(status_bytes("VmHWM") - before)
        return {"bytes": peaks[0]}

    return Task(partial(pt.read, path), digest=_digest, facts=facts)


def _pandas(path):
    frame = pd.read_csv(path)
    if path.name in _NAMED:
        return pd.factorize(pd.concat([frame["tail"], frame["head"]], ignore_index=True))
    return frame


def _measure(name, settings):
    rows, is_csv = round(_ROWS * settings.scale), name.endswith(".csv")
    contenders, facts = [], {}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "warm.csv").write_text("a,b,1\n")
        small, path = Path(folder, f"tenth-{name}"), Path(folder, name)
        for contender, file, size in (("tenth", small, rows // 10), ("read", path, rows)):
            graph, agree = _graph(name, size), Agreement()
            agree(_digest(graph))
            facts["writing"], _ = timed(pt.write, graph, file, renumber=not is_csv)
            contenders.append(Child(_reading, file).call(contender, check=agree, essential=True))
        if is_csv:
            contenders.append(call("pandas", partial(_pandas, path), essential=True))
        timings = race(contenders, settings)
        return Record(timings, facts | {"megabytes": path.stat().st_size / 1e6})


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
            record.ratio("read", "tenth"),
            record.ratio("read", "tenth", "bytes"),
        ]
        for name, title in _FILES.items()
        if (record := records.get(name))
    )
    header = ["File", "MB", "Read, s", "/ pandas", "Write, s"]
    return {"reading": table([*header, "Time / a tenth", "Memory / a tenth"], rows)}
