"""Graphs made from graphs, beside NumPy on the edge arrays followed by `Graph.from_arrays`."""

from functools import partial

import numpy as np

import potentia as pt
from benchmarks.harness import cases
from benchmarks.harness.calls import Agreement, Task, call
from benchmarks.harness.race import race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import milliseconds, table

_CHANGED = 10


def _reduced(graph):
    (tails, heads, weights), p = graph.to_arrays(), pt.potentials(graph)
    return partial(graph.reduced, p), lambda: (
        tails,
        heads,
        np.maximum(weights + p[tails] - p[heads], 0),
    )


def _changed(graph):
    tails, heads, weights = graph.to_arrays()
    ids = np.random.default_rng(0).choice(graph.num_edges, _CHANGED, replace=False)
    new = weights[ids] + 1
    graph.edge(0)  # the index of edges is made once

    def arrays():
        weights[ids] = new
        return tails, heads, weights

    return partial(graph.with_weights, new, edges=ids), arrays


def _reversed(graph):
    tails, heads, weights = graph.to_arrays()
    return graph.reverse, lambda: (heads, tails, weights)


# By key: the row's title, how to make the two calls, and whether the weights are floats.
_ROWS = {
    "reduced": ("`reduced`, integers", _reduced, False),
    "reduced-floats": ("`reduced`, floats", _reduced, True),
    "changed": ("`with_weights` for ten edges", _changed, False),
    "reversed": ("`reverse`", _reversed, False),
}


def _digest(graph):
    return hash(tuple(array.tobytes() for array in graph.to_arrays()))


def _measure(make, floats, settings):
    problem = cases.RAND_P[-1].generate(settings.scale)
    problem = problem.with_float_weights() if floats else problem
    ours, arrays = make(problem.graph())
    calls = {"potentia": ours, "NumPy": lambda: pt.Graph.from_arrays(*arrays(), problem.num_nodes)}
    agree = Agreement()
    contenders = [
        call(name, Task(function, digest=_digest), check=agree, essential=True)
        for name, function in calls.items()
    ]
    return Record(race(contenders, settings), problem.describe())


def jobs(settings):
    return [Job(key, _measure, make, floats, settings) for key, (_, make, floats) in _ROWS.items()]


def tables(records):
    rows = (
        [_ROWS[key][0], *(milliseconds(record.timings[name]) for name in ("potentia", "NumPy"))]
        for key, record in records.items()
    )
    return {"derived-graphs": table(["Call", "ms", "NumPy and `from_arrays`, ms"], rows)}
