"""Routes: the k shortest paths, a battery's range, and long queries with an index."""

import math
import os
import warnings
from functools import partial

import numpy as np
from scipy.sparse import csgraph

import potentia as pt
from benchmarks.harness.bounds import Range, least
from benchmarks.harness.calls import Agreement, Task, call
from benchmarks.harness.cases import CASES, RAND_P, Roads, data_file
from benchmarks.harness.child import Child
from benchmarks.harness.problem import Problem
from benchmarks.harness.race import WrongAnswerError, race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import milliseconds, table
from benchmarks.suites._routing import as_matrix, hierarchy, without_negative_weights

PEERS = ["SciPy", "igraph", "pandana", "routingkit-cch"]
_ROADS = {"rome": "rome99.gr", "bremen": "bremen.gr.gz"}
_CAPACITIES = {"battery-small": 5_000_000, "battery-large": 50_000_000}
# By key: the case, its share of the standard size, and the number of queries.
_INDEXED = {
    "index-andorra": (CASES["andorra"], 1, 1000),
    "index-bremen": (CASES["bremen"], 1, 1000),
    "index-terrain": (CASES["terrain"], 1 / 8, 100),
    "index-rand_p": (RAND_P[-1], 1 / 2, 100),
}
_PLAIN_QUERIES = 40
_HIERARCHIES = ("pandana", "routingkit-cch")


def _yen(problem, target, k):
    return partial(csgraph.yen, as_matrix(problem), problem.source, target, k)


def _igraph_paths(problem, target, k):
    import igraph

    ends = list(zip(problem.tails.tolist(), problem.heads.tolist(), strict=True))
    find = igraph.Graph(problem.num_nodes, ends, directed=True).get_k_shortest_paths
    return Task(
        partial(find, problem.source, target, k, weights=problem.weights.tolist(), output="epath"),
        digest=lambda paths: np.array([problem.weights[edges].sum() for edges in paths], float),
    )


def _k_paths(key, settings):
    """From the first node to the last that it reaches. SciPy cannot hold parallel edges."""
    graph = pt.read(data_file(_ROADS[key]))
    problem = Problem(*graph.to_arrays(), graph.num_nodes, 0)
    problem = Problem(*problem.lightest_edges(), graph.num_nodes, 0)
    target = int(np.flatnonzero(np.isfinite(problem.certified))[-1])
    k, agree = max(2, round(100 * min(1, settings.scale))), Agreement()
    ours = Task(
        lambda graph: list(pt.k_shortest_paths(graph, 0, target, k)),
        problem.graph,
        lambda paths: np.array([path.weight for path in paths], float),
    )
    contenders = [
        call("potentia", ours, check=agree, essential=True),
        Child(_yen, problem, target, k).call("SciPy", check=agree),
        Child(_igraph_paths, problem, target, k).call("igraph", check=agree),
    ]
    return Record(race(contenders, settings), problem.describe() | {"k": k})


def _most_charges(problem, capacity):
    """By rounds of Bellman-Ford."""
    most = np.full(problem.num_nodes, -1)
    most[problem.source] = capacity
    while True:
        left = np.minimum(capacity, most[problem.tails] - problem.weights)
        gains = (most[problem.tails] >= 0) & (left > most[problem.heads])
        if not gains.any():
            return {node: charge for node, charge in enumerate(most.tolist()) if charge >= 0}
        np.maximum.at(most, problem.heads[gains], left[gains])


def _battery(key, settings):
    problem, capacity = CASES["andorra"].generate(), _CAPACITIES[key]
    finder, source = pt.PathFinder(problem.graph()), problem.source
    charges = _most_charges(problem, capacity)
    near = {node: d for node, d in enumerate(problem.certified.tolist()) if d <= capacity}
    farthest = min(charges, key=charges.get)

    def contender(name, function, expected, digest=lambda answer: answer):
        check = Agreement()
        check(expected)
        return call(name, Task(function, digest=digest, number=10), check=check, essential=True)

    tree = partial(finder.shortest_paths, source)
    route = partial(finder.route, source, farthest, capacity=capacity)
    contenders = [
        contender("tree", tree, problem.certified, lambda result: result.distances),
        contender("charges", partial(finder.charges, source, capacity=capacity), charges),
        contender("route", route, charges[farthest], lambda path: path.charges[-1]),
        contender("within", partial(finder.within, source, capacity), near),
    ]
    return Record(race(contenders, settings), {"capacity": capacity, "in_range": len(charges)})


def _pandana(problem, shifts, pairs):
    """All queries in one call, which is its quickest way. It counts in whole thousandths."""
    os.environ["OMP_NUM_THREADS"] = "1"
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # its C++ reports there; this process is its own
    warnings.filterwarnings("ignore", "Unsigned integer")  # of pairs without a path
    import pandana
    import pandas as pd

    places = pd.Series(np.arange(problem.num_nodes, dtype=float))
    lengths = pd.DataFrame({"length": (problem.weights + 0.25) / 1000})
    ends = pd.Series(problem.tails), pd.Series(problem.heads)
    network = pandana.Network(places, places, *ends, lengths, twoway=False)

    def digest(found):
        found = np.rint(np.array(found) * 1000)
        return np.where(found < 2**32 - 1, found, np.inf) - shifts

    return Task(partial(network.shortest_path_lengths, *np.transpose(pairs)), digest=digest)


def _routingkit(problem, shifts, pairs):
    import routingkit_cch as kit

    run = kit.CCHQuery(kit.CCHMetric(hierarchy(problem), problem.weights.tolist())).run
    return Task(
        lambda: [run(source, target).distance for source, target in pairs],
        digest=lambda found: np.array([math.inf if d is None else d for d in found]) - shifts,
    )


def _index(key, settings):
    case, share, count = _INDEXED[key]
    problem = case.generate(share * settings.scale)
    graph = problem.graph()
    count = max(_PLAIN_QUERIES, round(count * min(1, settings.scale)))
    pairs = np.random.default_rng(0).integers(problem.num_nodes, size=(count, 2)).tolist()
    plain, indexed = pt.PathFinder(graph), pt.PathFinder(graph, preprocess=True, progress=False)
    expected = np.array([plain.distance(*pair) for pair in pairs], float)

    def check(found, error=0):
        if not np.allclose(found, expected[: len(found)], rtol=0, atol=error):
            raise WrongAnswerError("the distances are not those of the plain finder")

    def queries(name, finder, asked):
        def ask():
            return [finder.distance(source, target) for source, target in asked]

        return call(name, ask, check=check, essential=True)

    solve = partial(pt.shortest_paths, graph, problem.source)
    build = partial(pt.PathFinder, graph, preprocess=True, progress=False)
    contenders = [
        call("solve", solve, check=lambda result: result.verify(), essential=True),
        call("preprocess", Task(build, interruptible=True)),
        queries("plain", plain, pairs[:_PLAIN_QUERIES]),
        queries("indexed", indexed, pairs),
    ]
    if isinstance(case, Roads):
        positive, potentials = without_negative_weights(problem)
        reduced = positive, np.array([potentials[a] - potentials[b] for a, b in pairs])
        # pandana counts an edge of length zero as one.
        roughly = partial(check, error=np.count_nonzero(reduced[0].weights == 0))
        contenders += [
            Child(_pandana, *reduced, pairs).call("pandana", check=roughly),
            Child(_routingkit, *reduced, pairs).call("routingkit-cch", check=check),
        ]
    index_bytes = indexed.__sizeof__() - plain.__sizeof__()
    memory = index_bytes / (4 * graph.num_nodes + 16 * graph.num_edges)
    facts = problem.describe() | {"queries": count, "memory": memory}
    return Record(race(contenders, settings), facts)


def jobs(settings):
    yield from (Job(key, _k_paths, key, settings, tags=["k"]) for key in _ROADS)
    yield from (Job(key, _battery, key, settings, tags=["battery"]) for key in _CAPACITIES)
    for key in _INDEXED:
        # Roads have one size, and the other libraries need seconds to prepare Bremen's.
        if key != "index-bremen" or settings.scale >= 1:
            yield Job(key, _index, key, settings, tags=["index"])


def _k_row(key, record):
    times = (milliseconds(record.timings[name]) for name in ("potentia", "SciPy", "igraph"))
    speed_up = least([record.ratio(peer, "potentia") for peer in ("SciPy", "igraph")])
    return [key.title(), record.facts["k"], *times, speed_up]


def _battery_row(key, record):
    times = (milliseconds(record.timings[name]) for name in ("tree", "charges", "route", "within"))
    return [f"{record.facts['capacity']:,}", f"{record.facts['in_range']:,}", *times]


def _index_row(key, record):
    each = 1e6 / record.facts["queries"]
    return [
        _INDEXED[key][0].title,
        f"{record.facts['nodes']:,}",
        record.ratio("preprocess", "solve"),
        Range.exactly(record.facts["memory"]),
        record.figure("solve") * 1e6,
        record.figure("plain") * (1e6 / _PLAIN_QUERIES),
        *(record.figure(name) * each for name in ("indexed", *_HIERARCHIES)),
    ]


def tables(records):
    def rows(keys, row):
        return [row(key, records[key]) for key in keys if key in records]

    k_header = ["Roads", "k", "potentia", "SciPy `yen`", "igraph", "Speed-up"]
    battery_header = [
        "Capacity",
        "In range",
        "`shortest_paths`",
        "`charges`",
        "`route`",
        "`within`",
    ]
    index_header = ["Graph", "Nodes", "Building, in solves", "Index / graph", "Solve", "Plain"]
    return {
        "routes-k": table(k_header, rows(_ROADS, _k_row)),
        "routes-battery": table(battery_header, rows(_CAPACITIES, _battery_row), 0),
        "routes-index": table([*index_header, "Index", *_HIERARCHIES], rows(_INDEXED, _index_row)),
    }
