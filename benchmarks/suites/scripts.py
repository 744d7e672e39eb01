"""A script's whole time: from a CSV or arrays to a frame, and the steps around the solve."""

import math
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import potentia as pt
from benchmarks.harness.bounds import fastest
from benchmarks.harness.calls import Agreement, Task, call
from benchmarks.harness.cases import CASES
from benchmarks.harness.child import Child
from benchmarks.harness.race import Group, race
from benchmarks.harness.results import Record
from benchmarks.harness.suite import Job
from benchmarks.harness.tables import milliseconds, table

PEERS = ["pandas", "SciPy", "igraph", "rustworkx"]
_WHOLE = ["andorra", "rand_len-1000000", "power_law"]
_STEPS = ["andorra", "rand_len-1000000", "terrain"]
_STARTS = {"csv": "a CSV with named nodes", "arrays": "arrays"}
_CALLS = 500


def _scipy(tails, heads, weights, num_nodes, source):
    from scipy.sparse import csgraph, csr_array

    # Parallel edges must stay apart, where the usual constructor would add them up.
    order, first = tails.argsort(), np.r_[0, np.bincount(tails, minlength=num_nodes).cumsum()]
    matrix = csr_array((weights[order].astype(float), heads[order], first), (num_nodes,) * 2)
    method = csgraph.dijkstra if weights.min() >= 0 else csgraph.bellman_ford
    return method(matrix, indices=source)


def _igraph(tails, heads, weights, num_nodes, source):
    import igraph

    graph = igraph.Graph(num_nodes, np.column_stack([tails, heads]), directed=True)
    return np.array(graph.distances(source, weights=weights.tolist())[0])


def _rustworkx(tails, heads, weights, num_nodes, source):
    import rustworkx as rx

    graph = rx.PyDiGraph()
    graph.add_nodes_from(range(num_nodes))
    graph.add_edges_from(zip(tails.tolist(), heads.tolist(), weights.tolist(), strict=True))
    is_plain = weights.min() >= 0
    method = (
        rx.dijkstra_shortest_path_lengths if is_plain else rx.bellman_ford_shortest_path_lengths
    )
    found, distances = method(graph, source, float), np.full(num_nodes, math.inf)
    distances[[source, *found.keys()]] = [0, *found.values()]
    return distances


_LIBRARIES = {"SciPy": _scipy, "igraph": _igraph, "rustworkx": _rustworkx}


def _whole_way(library, problem, file):
    """The others' frames have distances alone, and ours predecessors too."""
    import pandas as pd

    arrays, name = (problem.tails, problem.heads, problem.weights), f"n{problem.source}"

    def ours():
        if file is None:
            graph = pt.Graph.from_arrays(*arrays, problem.num_nodes)
            return pt.shortest_paths(graph, problem.source).to_pandas()
        return pt.shortest_paths(pt.read(file), name).to_pandas()

    def theirs():
        edges, nodes, source = arrays, pd.RangeIndex(problem.num_nodes), problem.source
        if file is not None:
            frame = pd.read_csv(file)
            ends, nodes = pd.factorize(pd.concat([frame["from"], frame["to"]]))
            edges, source = (*np.split(ends, 2), frame["weight"].to_numpy()), nodes.get_loc(name)
        distances = _LIBRARIES[library](*edges, len(nodes), source)
        return pd.DataFrame({"distance": distances}, nodes)[distances < math.inf]

    def digest(frame):
        return len(frame), int(frame["distance"].sum())

    return Task(ours if library == "potentia" else theirs, digest=digest)


def _write_csv(problem, folder):
    rows = zip(
        problem.tails.tolist(), problem.heads.tolist(), problem.weights.tolist(), strict=True
    )
    file = Path(folder, "edges.csv")
    file.write_text("from,to,weight\n" + "".join(f"n{u},n{v},{w}\n" for u, v, w in rows))
    return file


def _measure_whole(case, start, settings):
    problem, agree = case.generate(settings.scale), Agreement()
    others = Group(factor=1.25, patience=settings.patience)
    with tempfile.TemporaryDirectory() as folder:
        file = _write_csv(problem, folder) if start == "csv" else None
        contenders = [
            Child(_whole_way, name, problem, file).call(name, check=agree, **role)
            for name in ("potentia", *_LIBRARIES)
            for role in [{"essential": True} if name == "potentia" else {"group": others}]
        ]
        return Record(race(contenders, settings), problem.describe())


def _measure_steps(case, settings):
    problem = case.generate(settings.scale)
    source, graph = problem.source, problem.graph()
    solve = partial(pt.shortest_paths, graph, source)
    distances, finder = solve().to_dict(), pt.PathFinder(graph)
    keys, values = list(distances), list(distances.values())
    with tempfile.TemporaryDirectory() as folder:
        read = partial(pt.read, _write_csv(problem, folder))
        tasks = {
            "solve": Task(lambda new: pt.shortest_paths(new, source).distances, problem.graph),
            "to_pandas": Task(pt.ShortestPaths.to_pandas, solve),
            "to_dict": Task(pt.ShortestPaths.to_dict, solve),
            "within": Task(lambda: finder.within(source, math.inf)),
            "two lists": Task(lambda: dict(zip(keys, values, strict=True))),
            "by name": Task(lambda new: pt.shortest_paths(new, f"n{source}").distances, read),
            "first path": Task(
                lambda new: next(pt.k_shortest_paths(new, source, keys[-1])), problem.graph
            ),
        }
        contenders = [call(name, task, essential=True) for name, task in tasks.items()]
        return Record(race(contenders, settings), problem.describe())


def _bellman_ford(edges, source):
    distances, changed = {source: 0}, True
    while changed:
        changed = False
        for tail, head, weight in edges:
            if tail in distances and distances[tail] + weight < distances.get(head, math.inf):
                distances[head], changed = distances[tail] + weight, True
    return distances


def _measure_tiny(settings):
    graph, agree = pt.generators.rand_p(10, shuffle=True), Agreement()
    edges = [(f"n{u}", f"n{v}", w) for u, v, w in map(graph.edge, range(30))]
    ways = {
        "potentia": lambda: pt.shortest_paths(pt.Graph.from_edges(edges), edges[0][0]).to_dict(),
        "loop": lambda: _bellman_ford(edges, edges[0][0]),
    }
    tasks = {
        name: Task(way, digest=lambda d: sorted(d.items()), number=_CALLS)
        for name, way in ways.items()
    }
    return Record(
        race([call(n, task, check=agree, essential=True) for n, task in tasks.items()], settings)
    )


def jobs(settings):
    for name in _WHOLE:
        yield from (
            Job(f"{name}-{start}", _measure_whole, CASES[name], start, settings)
            for start in _STARTS
        )
    yield from (Job(f"{name}-steps", _measure_steps, CASES[name], settings) for name in _STEPS)
    yield Job("tiny", _measure_tiny, settings)


def _whole_row(name, start, record):
    library, time = fastest({library: record.timings[library] for library in _LIBRARIES})
    ours = milliseconds(record.timings["potentia"])
    speedup = f"**{time / record.figure('potentia')}**"
    return [
        CASES[name].title,
        _STARTS[start],
        library or "none finished",
        time * 1000,
        ours,
        speedup,
    ]


def tables(records):
    whole = (
        _whole_row(name, start, record)
        for name in _WHOLE
        for start in _STARTS
        if (record := records.get(f"{name}-{start}"))
    )
    steps = (
        [
            CASES[name].title,
            *(record.ratio(step, "solve") for step in ("by name", "to_pandas", "first path")),
            *(record.ratio(step, "two lists") for step in ("to_dict", "within")),
        ]
        for name in _STEPS
        if (record := records.get(f"{name}-steps"))
    )
    header = ["Graph", "From", "Fastest other library", "Its ms", "potentia, ms", "Speed-up"]
    columns = ["Graph", "Solve by name", "`to_pandas`", "First of k paths", "`to_dict`", "`within`"]
    found = {
        "scripts-whole": table(header, whole, text_columns=3),
        "scripts-steps": table(columns, steps),
        "scripts-tiny": "",
    }
    if tiny := records.get("tiny"):
        found["scripts-tiny"] = (
            f"On 10 named nodes and 30 edges, `from_edges`, a solve and `to_dict` take "
            f"{tiny.figure('potentia') * 1e6} µs together: "
            f"{tiny.ratio('potentia', 'loop')} times a plain Bellman-Ford loop in Python."
        )
    return found
