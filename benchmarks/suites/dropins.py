"""The SciPy and NetworkX drop-ins against the originals, conversion included."""

from functools import partial

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

import potentia as pt
from benchmarks.harness.calls import Agreement, Task, call
from benchmarks.harness.problem import Problem
from benchmarks.harness.race import race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import milliseconds, table

PEERS = ["SciPy", "NetworkX"]
_SIZE_IS_A_SIDE = {"terrain", "dense", "market"}
# The function, what it is asked, the family and its size, and the options.
_SCIPY_CALLS = [
    ("bellman_ford", "one source", "rand_p", 4096, {}),
    ("shortest_path", "one source", "terrain", 64, {}),
    ("johnson", "all pairs", "rand_p", 1500, {"indices": None}),
    ("shortest_path", "all pairs", "dense", 500, {"indices": None}),
    ("shortest_path", "all pairs", "market", 300, {"indices": None}),
    ("floyd_warshall", "with predecessors", "market", 300, {"return_predecessors": True}),
    ("dijkstra", "one source", "rand_len", 131_072, {}),
    (
        "dijkstra",
        "100 sources, a low limit",
        "rand_len",
        131_072,
        {"indices": range(100), "limit": 1000},
    ),
    ("dijkstra", "one source, a low limit", "rand_len", 131_072, {"limit": 1000}),
    ("yen", "20 paths", "terrain", 30, {"source": 0, "sink": 1, "K": 20}),
    ("bellman_ford", "one source", "rand_p", 10, {}),
    ("shortest_path", "all pairs", "rand_p", 10, {"indices": None}),
    ("dijkstra", "one source", "rand_len", 10, {}),
]


def _whole(answer):
    return answer


# The function, the family and its size, and the part of the answer that ties cannot change.
_NETWORKX_CALLS = [
    ("single_source_bellman_ford_path_length", "rand_p", 8192, _whole),
    ("single_source_bellman_ford", "terrain", 100, lambda answer: answer[0]),
    ("goldberg_radzik", "rand_p", 8192, lambda answer: answer[1]),
    ("negative_edge_cycle", "terrain", 100, _whole),
    ("all_pairs_bellman_ford_path_length", "rand_p", 300, _whole),
    ("johnson", "rand_p", 300, lambda paths: {u: set(found) for u, found in paths.items()}),
    ("floyd_warshall", "rand_p", 150, _whole),
    ("floyd_warshall_numpy", "dense", 400, _whole),
    ("dag_longest_path_length", "acyc_p2n", 8192, _whole),
    ("single_source_bellman_ford_path_length", "rand_p", 10, _whole),
]


def _generated(family, size, settings):
    scale = settings.scale**0.5 if family in _SIZE_IS_A_SIDE else settings.scale
    graph = pt.generators.FAMILIES[family](max(4, round(size * scale)), shuffle=True)
    title = f"{family}, {graph.num_nodes:,} / {graph.num_edges:,}"
    return Problem(*graph.to_arrays(), graph.num_nodes, graph.source), title


def _distances(answer):
    return answer[0] if isinstance(answer, tuple) else answer


def _scipy(name, asked, family, size, options, settings):
    problem, title = _generated(family, size, settings)
    tails, heads, weights = problem.lightest_edges()
    matrix = sparse.csr_array((weights.astype(float), (tails, heads)), (problem.num_nodes,) * 2)
    if name not in ("floyd_warshall", "yen"):
        options = {"indices": problem.source} | options
    options = {key: np.array(x) if isinstance(x, range) else x for key, x in options.items()}
    agree, number = Agreement(), 100 if size <= 10 else 1
    contenders = []
    for who, module in ("SciPy", csgraph), ("potentia", pt.csgraph):
        function = partial(getattr(module, name), matrix, **options)
        task = Task(function, digest=_distances, number=number)
        contenders.append(call(who, task, check=agree, essential=True))
    return Record(race(contenders, settings), {"row": [f"`{name}`, {asked}", title]})


def _networkx(name, family, size, digest, settings):
    problem, title = _generated(family, size, settings)
    network = nx.DiGraph()
    network.add_nodes_from(map(str, range(problem.num_nodes)))
    tails, heads, weights = (array.tolist() for array in problem.lightest_edges())
    network.add_weighted_edges_from(zip(map(str, tails), map(str, heads), weights, strict=True))
    source = [str(problem.source)] if name.startswith(("single_source", "goldberg")) else []

    def ask(backend, forget=False):
        if forget:
            network.__networkx_cache__.clear()
        answer = getattr(nx, name)(network, *source, backend=backend)
        return dict(answer) if name.startswith("all_pairs") else answer

    agree = Agreement()
    ways = {"NetworkX": ["networkx"], "first call": ["potentia", True], "later": ["potentia"]}
    contenders = [
        call(who, Task(partial(ask, *how), digest=digest), check=agree, essential=True)
        for who, how in ways.items()
    ]
    with nx.config(warnings_to_ignore={"cache"}):
        return Record(race(contenders, settings), {"row": [f"`{name}`", title]})


def jobs(settings):
    for number, arguments in enumerate(_SCIPY_CALLS, 1):
        yield Job(f"scipy-{number}", _scipy, *arguments, settings, tags=["scipy"], alone=True)
    for number, arguments in enumerate(_NETWORKX_CALLS, 1):
        yield Job(f"networkx-{number}", _networkx, *arguments, settings, tags=["networkx"])


def _table(records, library, count, ours):
    rows = (
        [
            *record.facts["row"],
            *(milliseconds(record.timings[name]) for name in (library, *ours)),
            record.ratio(library, ours[0]),
        ]
        for number in range(1, count + 1)
        if (record := records.get(f"{library.lower()}-{number}"))
    )
    times = (f"{name}, ms" for name in (library, *ours))
    return table(["Call", "Graph, nodes / edges", *times, "Speed-up"], rows, text_columns=2)


def tables(records):
    ways = ["first call", "later"]
    return {
        "dropins-scipy": _table(records, "SciPy", len(_SCIPY_CALLS), ["potentia"]),
        "dropins-networkx": _table(records, "NetworkX", len(_NETWORKX_CALLS), ways),
    }
