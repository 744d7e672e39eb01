"""All pairs of dense graphs, against SciPy's Floyd-Warshall."""

from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

import potentia as pt
from benchmarks.harness.calls import Agreement, call
from benchmarks.harness.problem import Problem
from benchmarks.harness.race import race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import milliseconds, table

PEERS = ["SciPy"]
# The family, and what its weights are multiplied by.
_GRAPHS = {
    "Dense, integers": ("dense", 1),
    "Dense, floats": ("dense", np.pi),
    "Market": ("market", 1),
}
_SIZES = (1000, 2000)


def _measure(title, size, settings):
    family, unit = _GRAPHS[title]
    n = max(40, round(size * settings.scale**0.5))
    tails, heads, weights = pt.generators.FAMILIES[family](n, shuffle=True).to_arrays()
    problem, agree = Problem(tails, heads, weights * unit, n, 0), Agreement()
    tails, heads, weights = problem.lightest_edges()
    matrix, graph = (
        sparse.csr_array((weights.astype(float), (tails, heads)), (n, n)),
        problem.graph(),
    )
    contenders = [
        call(name, partial(pt.all_pairs, graph, workers=workers), check=agree, essential=True)
        for name, workers in [("one", 1), ("two", 2)]
    ]
    contenders.append(call("SciPy", partial(csgraph.floyd_warshall, matrix), check=agree))
    return Record(race(contenders, settings), {"row": [title, f"{n:,}"]})


def jobs(settings):
    for size in _SIZES:
        for title in _GRAPHS:
            name = f"{title.lower().replace(', ', '-')}-{size}"
            yield Job(name, _measure, title, size, settings, alone=True)


def tables(records):
    rows = (
        [
            *record.facts["row"],
            *(milliseconds(record.timings[name]) for name in ("SciPy", "one", "two")),
            record.ratio("SciPy", "one"),
        ]
        for record in records.values()
    )
    times = ["SciPy, ms", "One thread, ms", "Two threads, ms"]
    return {"dense-matrix": table(["Graph", "Nodes", *times, "Speed-up on one"], rows)}
