"""Random problems against a linear program and NetworkX, and every proof in exact arithmetic."""

import math
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

import potentia as pt

COSTS = {
    "integers": lambda r: r.randint(-4, 9),
    "ties": lambda r: r.randint(-1, 1),
    "floats": lambda r: r.uniform(-4, 9),
    "tenths": lambda r: r.randint(-3, 9) / 10,
    "fractions": lambda r: Fraction(r.randint(-9, 20), r.randint(1, 7)),
    "switched off": lambda r: r.choice([math.inf, r.randint(-4, 9), r.randint(0, 9)]),
}
UNITS = {"integers": 1, "tenths": 0.1, "thirds": Fraction(1, 3)}


def problem(r, cost, unit=1):
    n = r.randint(2, 9)
    edges = [(r.randrange(n), r.randrange(n), cost(r)) for _ in range(r.randint(1, 5 * n))]
    has_lower = r.random() < 0.4
    lower = [r.choice([0, 0, 0, 1, -2]) * has_lower * (w < math.inf) for _, _, w in edges]
    unlimited = r.choice([0, 0.1, 0.6])
    capacity = [math.inf if r.random() < unlimited else (x + r.randint(0, 6)) * unit for x in lower]
    capacity = [c if w < math.inf else abs(c) for c, (_, _, w) in zip(capacity, edges, strict=True)]
    supply = [r.choice([0, 0, r.randint(-3, 3)]) for _ in range(n - 1)]
    options = {
        "supply": [x * unit for x in (*supply, -sum(supply))],
        "lower": [x * unit for x in lower],
        "capacity": capacity,
    }
    if r.random() < 0.5:
        options |= {"source": 0, "target": 1, "amount": r.choice([None, "max", 2 * unit])}
    return edges, options


def graph_of(edges, options):
    return pt.Graph.from_edges(edges, nodes=range(len(options["supply"])))


def linear_program(edges, options):
    """The outcome, and the least cost. The last variable is the amount."""
    matrix = np.zeros((len(options["supply"]), len(edges) + 1))
    for e, (u, v, _) in enumerate([*edges, (1, 0, 0)]):
        matrix[u, e] += 1
        matrix[v, e] -= 1
    limits = zip(edges, options["lower"], options["capacity"], strict=True)
    bounds = [(float(x), float(y) if w < math.inf else 0) for (_, _, w), x, y in limits]
    costs = [float(w) if w < math.inf else 0 for _, _, w in edges]

    def solve(costs, least, most):
        supply = np.array(options["supply"], float)
        return linprog(costs, A_eq=matrix, b_eq=supply, bounds=[*bounds, (least, most)])

    amount = options.get("amount", 0)
    span = (0, None) if amount in (None, "max") else (float(amount),) * 2
    if solve(np.zeros(len(edges) + 1), *span).status == 2:
        return "infeasible", None
    if amount == "max":
        if solve([*costs, 0], 0, 1e4).status != 0:
            return "unbounded", None
        if (greatest := solve([0] * len(edges) + [-1], *span)).status != 0:
            return "no limit", None
        span = (-greatest.fun,) * 2
    best = solve([*costs, 0], *span)
    return ("optimal", best.fun) if best.status == 0 else ("unbounded", None)


def check_infeasible(error, edges, options):
    inside, amount = set(error.nodes), options.get("amount", 0)
    excess = sum(options["supply"][v] for v in inside)
    if amount in (None, "max"):
        assert 0 in inside or 1 not in inside
    else:
        excess += amount * ((0 in inside) - (1 in inside))
    for (u, v, w), x, y in zip(edges, options["lower"], options["capacity"], strict=True):
        if (u in inside) != (v in inside) and w < math.inf:
            excess += x if v in inside else -y
    assert error.excess == pytest.approx(float(excess))
    assert error.excess > 1e-6


def check_paths(flow, graph):
    total = np.zeros(graph.num_edges)
    for piece, amount in flow.paths():
        piece.verify(graph)
        assert amount > 0
        assert len(set(piece.nodes)) == len(piece.nodes)
        total[piece.edges] += amount
    assert total == pytest.approx(flow.amounts, abs=1e-9)


def outcome_of(edges, options, initial=None):
    graph = graph_of(edges, options)
    try:
        flow = pt.min_cost_flow(graph, **options, initial=initial)
    except pt.InfeasibleError as error:
        check_infeasible(error, edges, options)
        return "infeasible", None
    except pt.NegativeCycleError as error:
        cycle = error.cycle
    except ValueError as error:
        return "no limit" if "no limit" in str(error) else error, None
    else:
        flow.verify()
        if flow.amounts.min() >= 0:
            check_paths(flow, graph)
        return "optimal", flow
    cycle.verify(graph)
    assert cycle.weight < -1e-9
    assert all(options["capacity"][e] == math.inf for e in cycle.edges)
    assert isinstance(cycle, pt.Cycle) or (cycle.nodes[0], cycle.nodes[-1]) == (0, 1)
    return "unbounded", None


@pytest.mark.parametrize("unit", UNITS)
@pytest.mark.parametrize("kind", COSTS)
def test_cold_and_warm_agree_with_a_linear_program(kind, unit):
    r, seen = random.Random(kind + unit), set()
    for _ in range(40):
        edges, options = problem(r, COSTS[kind], UNITS[unit])
        flow = None
        for _ in range(2):
            expected, cost = linear_program(edges, options)
            outcome, flow = outcome_of(edges, options, flow)
            assert outcome == expected, (edges, options)
            seen.add(outcome)
            if flow is None:
                break
            assert flow.cost == pytest.approx(cost, abs=1e-7)
            assert flow.amounts.dtype.kind == "i" or unit != "integers"
            first, second = r.randrange(len(edges)), r.randrange(len(edges))
            edges[first] = (*edges[first][:2], edges[first][2] + r.randint(-3, 3))
            options["capacity"][second] = abs(options["lower"][second]) + UNITS[unit]
    assert seen >= {"optimal", "infeasible"}


def exact_cost(edges, supply, capacity):
    """NetworkX on Python's own integers, which hold floats exactly once they are scaled."""
    scale = math.lcm(*(Fraction(w).denominator for _, _, w in edges))
    graph = nx.MultiDiGraph()
    graph.add_nodes_from((v, {"demand": -b}) for v, b in enumerate(supply))
    for (u, v, w), limit in zip(edges, capacity, strict=True):
        graph.add_edge(u, v, weight=int(Fraction(w) * scale), capacity=limit)
    return Fraction(nx.network_simplex(graph, backend="networkx")[0], scale)


@pytest.mark.parametrize(
    "cost",
    [
        lambda r: r.choice([0, 1, 1, -1]) * 2**58 + r.randint(-9, 9),
        lambda r: r.choice([1e30, r.uniform(-1, 3), r.uniform(-1, 3)]),
        lambda r: r.uniform(-1, 3) * 10.0 ** r.choice([-90, -20, 0, 20, 90]),
        lambda r: r.randint(-3, 9) * 5e-324,
    ],
    ids=["huge integers", "big M", "wide floats", "subnormal"],
)
def test_no_digit_of_a_cost_is_lost(cost):
    r = random.Random(1)
    for _ in range(60):
        n = r.randint(2, 8)
        edges = [(v, (v + 1) % n, cost(r)) for v in range(n)]
        edges += [(*r.sample(range(n), 2), cost(r)) for _ in range(3 * n)]
        capacity, supply = [r.randint(2, 5) for _ in edges], [2, -2] + [0] * (n - 2)
        flow = pt.min_cost_flow(
            graph_of(edges, {"supply": supply}), supply, capacity=capacity, tol=0
        )
        flow.verify()
        found = sum(
            Fraction(w) * x for (_, _, w), x in zip(edges, flow.amounts.tolist(), strict=True)
        )
        assert found == exact_cost(edges, supply, capacity)
        assert isinstance(flow.cost, float) or flow.cost == found


@pytest.mark.parametrize("scale", [1, 0.1], ids=["integers", "floats"])
@pytest.mark.parametrize("limited", [True, False])
def test_large_problems_by_each_method(scale, limited):
    rng, n = np.random.default_rng(0), 2500
    tails = np.append(np.arange(n), rng.integers(n, size=4 * n))
    heads = np.append(np.roll(np.arange(n), 1), rng.integers(n, size=4 * n))
    costs = rng.integers(-20 * limited, 1000, 5 * n) * scale
    capacity = np.append(np.full(n, 9999), rng.integers(1, 30, 4 * n)) * scale if limited else None
    supply = np.diff(rng.integers(20, size=n), prepend=0) * scale
    supply[0] -= supply.sum()
    graph = pt.Graph.from_arrays(tails, heads, costs)
    cold = pt.min_cost_flow(graph, supply, capacity=capacity)
    costs[np.flatnonzero(cold.amounts)[::1000]] += 50 * scale
    warm = pt.min_cost_flow(graph.with_weights(costs), supply, capacity=capacity, initial=cold)
    again = pt.min_cost_flow(graph.with_weights(costs), supply, capacity=capacity)
    for flow in (cold, warm):
        flow.verify()
    assert (cold.method, warm.method) == ("cost scaling", "successive shortest paths")
    assert warm.cost == pytest.approx(again.cost, rel=1e-11)
    check_paths(cold, graph)


@pytest.mark.parametrize("scale", [1, 0.1], ids=["integers", "floats"])
@pytest.mark.parametrize("amount", [None, 7, "max", 2000])
def test_tracking(scale, amount):
    rng, n = np.random.default_rng(0), 1500
    entries, linked = np.arange(2, 2 * n + 2, 2), np.repeat(np.arange(n - 40), 4)
    followers = entries[linked + rng.integers(1, 40, len(linked))]
    groups = [
        (0, entries, 500),
        (entries, entries + 1, rng.integers(-300, 0, n)),
        (entries + 1, 1, 500),
        (entries[linked] + 1, followers, rng.integers(200, size=len(linked))),
    ]
    tails, heads, costs = np.hstack([np.broadcast_arrays(*group) for group in groups])
    graph = pt.Graph.from_arrays(tails, heads, costs * scale)
    if amount == 2000:
        with pytest.raises(pt.InfeasibleError, match="500 more"):
            pt.min_cost_flow(graph, source=0, target=1, amount=amount, capacity=1)
        return
    flow = pt.min_cost_flow(graph, source=0, target=1, amount=amount, capacity=1)
    flow.verify()
    assert (flow.cost < 0) == (amount != "max")
