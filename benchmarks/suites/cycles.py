"""The lightest negative cycles against NetworkX, and the least mean against LEMON and Boost."""

import ctypes
import math
from functools import partial

import numpy as np

import potentia as pt
from benchmarks.harness import drivers
from benchmarks.harness.calls import Agreement, Task, call
from benchmarks.harness.cases import CASES, data_file
from benchmarks.harness.child import Child
from benchmarks.harness.problem import Problem
from benchmarks.harness.race import race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import milliseconds, table

PEERS = ["NetworkX", "LEMON", "Boost"]

_KEPT = 100
_MEANS = {"circuit": "Circuit", "rand_len-1000000": "Rand-Len", "terrain": "Terrain"}


def _problem(graph, source=0):
    return Problem(*graph.to_arrays(), graph.num_nodes, source)


def _total(weights):
    return math.fsum(weights[:_KEPT])


def _ranking(problem, max_edges, k):
    return Task(
        partial(pt.negative_cycles, max_edges=max_edges, k=k, through=problem.source),
        setup=problem.graph,
        digest=lambda cycles: _total([cycle.weight for cycle in cycles]),
    )


def _networkx_ranking(problem, max_edges):
    import networkx as nx

    graph = nx.DiGraph()
    columns = (column.tolist() for column in problem.lightest_edges())
    graph.add_weighted_edges_from(zip(*columns, strict=True))

    def rank():
        cycles = (c for c in nx.simple_cycles(graph, length_bound=max_edges) if problem.source in c)
        weights = (nx.path_weight(graph, [*cycle, cycle[0]], "weight") for cycle in cycles)
        return sorted(weight for weight in weights if weight < 0)

    return Task(rank, digest=_total)


def _measure_ranking(max_edges, settings):
    market = pt.read(data_file("uniswap.csv.gz"), rates=True, fee=0.003)
    problem, agree = _problem(market, market.index("WETH")), Agreement()
    contenders = [
        call("lightest", _ranking(problem, max_edges, _KEPT), check=agree, essential=True),
        Child(_ranking, problem, max_edges, None).call("all", check=agree),
    ]
    if max_edges == 3:
        contenders.append(Child(_networkx_ranking, problem, 3).call("NetworkX", check=agree))
    return Record(race(contenders, settings), problem.describe())


def _native_mean(problem, symbol):
    edges = problem.sorted_by_tail()
    arrays = edges.tails, edges.heads, edges.weights, np.ones_like(edges.weights)
    build = drivers.function("mean_cycles", "build", ctypes.c_void_p)
    graphs = ctypes.c_void_p(build(edges.num_nodes, len(edges.weights), *arrays))
    return partial(drivers.function("mean_cycles", symbol, ctypes.c_double), graphs)


def _measure_mean(name, settings):
    if name == "circuit":
        problem = _problem(pt.read(data_file("s38417.d.gz")))
    else:
        problem = CASES[name].generate(settings.scale)
    ours = Task(pt.min_mean_cycle, setup=problem.graph, digest=lambda best: float(best.mean))
    agree = Agreement()
    contenders = [
        call("potentia", ours, check=agree, essential=True),
        Child(_native_mean, problem, "lemon_mean").call("LEMON", check=agree),
        Child(_native_mean, problem, "boost_ratio").call("Boost", check=agree),
    ]
    return Record(race(contenders, settings), problem.describe())


def jobs(settings):
    lengths = (3, 4, 5) if settings.scale >= 1 else (3,)
    return [
        *(Job(f"uniswap_{length}", _measure_ranking, length, settings) for length in lengths),
        *(Job(name, _measure_mean, name, settings) for name in _MEANS),
    ]


def ratios(records):
    rankings = {name: record for name, record in records.items() if name not in _MEANS}
    means = {name: record for name, record in records.items() if name in _MEANS}
    return {
        f"{above} over {below}": {name: record.ratio(above, below) for name, record in some.items()}
        for some, below, aboves in (
            (rankings, "lightest", ("all", "NetworkX")),
            (means, "potentia", ("LEMON", "Boost")),
        )
        for above in aboves
    }


def _cells(record, *names):
    return [milliseconds(record.timings.get(name)) for name in names]


def tables(records):
    rankings = (
        [name.removeprefix("uniswap_"), *_cells(record, "lightest", "all", "NetworkX")]
        for name, record in records.items()
        if name not in _MEANS
    )
    means = (
        [title, f"{records[name].facts['edges']:,}", *_cells(records[name], "potentia", *PEERS[1:])]
        for name, title in _MEANS.items()
        if name in records
    )
    return {
        "lightest-cycles": table(
            ["`max_edges`", f"Lightest {_KEPT}, ms", "All, ms", "NetworkX, ms"], rankings
        ),
        "mean-cycles": table(["Graph", "Edges", "potentia, ms", "LEMON, ms", "Boost, ms"], means),
    }
