"""Random small problems against a list of every simple path, and SPPRCLIB's known optima."""

import math
import random
from fractions import Fraction

import pytest

import potentia as pt

WEIGHTS = {
    "integers": lambda r, u, v: r.randint(-9, 9),
    "no negative cycle": lambda r, u, v: r.randint(0, 3) + 7 * (u % 3 - v % 3),
    "zero cycles of tenths": lambda r, u, v: r.choice([0, 0, 0.7]) + (u - v) / 10,
    "floats": lambda r, u, v: r.choice([r.uniform(-5, 5)] * 5 + [1e30, math.inf]),
    "whole floats": lambda r, u, v: r.choice([r.randint(-5, 9)] * 5 + [math.inf]),
    "fractions": lambda r, u, v: Fraction(r.randint(-9, 9), r.randint(1, 4)),
    "huge": lambda r, u, v: r.choice([-1, 0, 1]) * 2**58 + r.randint(-3, 3),
}


def random_resource(r, n, m):
    """The use, the limit and the windows."""
    unit = r.choice([1, 1, 0.25, Fraction(1, 3), 2**55])
    use = [r.choice([0, r.randint(0, 5)]) * unit for _ in range(m)]
    limit = r.choice([None, r.randint(0, 14) * unit, r.randint(0, 14) * unit])
    if r.random() < 0.5:
        return use, limit, None
    earliest = [r.randint(-4, 6) * unit for _ in range(n)]
    return use, limit, (earliest, [x + r.randint(0, 16) * unit for x in earliest])


def every_path(edges, directed, source, target, resources):
    """By nodes and edges: the weight, and what is used."""
    arcs = [(u, v, w, e) for e, (u, v, w) in enumerate(edges) if w < math.inf]
    arcs += [] if directed else [(v, u, w, e) for u, v, w, e in arcs]
    found = {}

    def visit(nodes, ids, weight, values):
        for value, (_, limit, windows) in zip(values, resources, strict=True):
            if (limit is not None and value > limit) or (windows and value > windows[1][nodes[-1]]):
                return
        if ids and nodes[-1] == target:
            found[tuple(nodes), tuple(ids)] = weight, values
            return
        for u, v, w, e in arcs:
            if u == nodes[-1] and (v == target or v not in nodes):
                later = [
                    max(value + use[e], windows[0][v] if windows else 0)
                    for value, (use, _, windows) in zip(values, resources, strict=True)
                ]
                visit([*nodes, v], [*ids, e], weight + Fraction(w), later)

    visit([source], [], 0, [windows[0][source] if windows else 0 for *_, windows in resources])
    return found


@pytest.mark.parametrize("kind", WEIGHTS)
def test_random_problems(kind):
    r, num_feasible = random.Random(kind), 0
    for _ in range(150):
        n, directed = r.randint(2, 8), r.random() < 0.8
        ends = [
            (r.randrange(n), r.randrange(n)) for _ in range(r.randint(1, (2 + 2 * directed) * n))
        ]
        given = [random_resource(r, n, len(ends)) for _ in range(r.choice([0, 1, 1, 2, 2, 4]))]
        resources, target = [pt.Resource(*each) for each in given], r.randrange(2)
        graph = pt.Graph.from_edges(
            [(*pair, 0) for pair in ends], nodes=range(n), directed=directed
        )
        for exact in (True, True, False):
            edges = [(u, v, WEIGHTS[kind](r, u, v)) for u, v in ends]
            graph = graph.with_weights([w for *_, w in edges])
            known = every_path(edges, directed, 0, target, given)
            k, below = r.choice([1, 3, 99]), r.choice([math.inf, math.inf, 0.05, -3.05])
            paths = pt.constrained_paths(graph, 0, target, resources, k=k, below=below, exact=exact)

            weights = [path.weight for path in paths]
            assert weights == sorted(weights)
            assert len({(*path.nodes, *path.edges) for path in paths}) == len(paths) <= k
            for path in paths:
                path.verify(graph)
                assert path.weight < below
                used = known[tuple(path.nodes), tuple(path.edges)][1]
                assert path.used == [x if isinstance(x, int) else float(x) for x in used]
            best = min((weight for weight, _ in known.values() if weight < below), default=None)
            if exact and best is not None:
                num_feasible += 1
                close = pytest.approx(float(best), rel=1e-12, abs=1e-12)
                assert weights[0] == (best if isinstance(weights[0], int) else close), (
                    edges,
                    given,
                )
    assert num_feasible > 60


@pytest.mark.parametrize("num_resources", [1, 2])
def test_grids_need_multipliers_and_agree_with_a_layered_graph(num_resources):
    graph, r = pt.generators.terrain(14), random.Random(num_resources)
    tails, heads, weights = (column.tolist() for column in graph.to_arrays())
    use = [r.randint(1, 9) for _ in tails]
    for limit in (95, 105, 120):
        layered = [
            ((u, x), (v, x + d), w)
            for u, v, w, d in zip(tails, heads, weights, use, strict=True)
            for x in range(limit - d + 1)
        ]
        layered += [((195, x), "end", 0) for x in range(limit + 1)]
        best = pt.shortest_paths(pt.Graph.from_edges(layered), (0, 0)).distance("end")
        resources = [pt.Resource(use, limit), pt.Resource(1, limit)][:num_resources]
        assert pt.constrained_paths(graph, 0, 195, resources)[0].weight == best
        assert pt.constrained_paths(graph, 0, 195, resources, exact=False)[0].used[0] <= limit


def test_a_chain_of_negative_cycles_needs_more_than_one_word_of_nodes():
    edges = [(v, v + 1, 1) for v in range(200)] + [(v + 1, v, -5) for v in range(200)]
    (path,) = pt.constrained_paths(pt.Graph.from_edges(edges), 0, 200)
    assert path.weight == 200


@pytest.mark.parametrize(
    ("name", "optimum"),
    [("A-n54-k7-149", -12492), ("B-n45-k6-54", -74278), ("P-n70-k10-12", -70317)],
)
def test_spprclib(data_dir, monkeypatch, request, name, optimum):
    monkeypatch.syspath_prepend(request.config.rootpath)
    from benchmarks.suites._pricing import spprclib

    case = spprclib(name)
    (path,) = pt.constrained_paths(case.graph(), case.source, case.target, case.resources())
    assert path.weight == optimum
