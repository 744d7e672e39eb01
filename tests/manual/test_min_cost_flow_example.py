"""Successive shortest paths find a flow as cheap as NetworkX's network simplex does."""

import random
import runpy
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest

import potentia as pt

EXAMPLE = runpy.run_path(str(Path(__file__).parents[2] / "examples/min_cost_flow.py"))
min_cost_flow = EXAMPLE["min_cost_flow"]


def least_cost(links, source, sink, amount):
    network = nx.MultiDiGraph()
    network.add_nodes_from([(source, {"demand": -amount}), (sink, {"demand": amount})])
    for tail, head, capacity, cost in links:
        network.add_edge(tail, head, capacity=capacity, weight=cost)
    try:
        return nx.min_cost_flow_cost(network)
    except nx.NetworkXUnfeasible:
        return None


def check(links, source, sink, amount):
    """Whether there is a flow."""
    if (least := least_cost(links, source, sink, amount)) is None:
        with pytest.raises(pt.NoPathError):
            min_cost_flow(links, source, sink, amount)
        return False
    net, total = Counter({source: amount, sink: -amount}), 0
    flows = min_cost_flow(links, source, sink, amount)
    for (tail, head, capacity, cost), flow in zip(links, flows, strict=True):
        assert 0 <= flow <= capacity
        net[tail] -= flow
        net[head] += flow
        total += flow * cost
    assert (total, set(net.values())) == (least, {0})
    return True


def test_the_farm_can_sell_six_crates():
    assert [check(EXAMPLE["LINKS"], "farm", "sold", n) for n in range(9)] == [True] * 7 + [
        False
    ] * 2


def test_random_networks_with_negative_costs():
    verdicts = Counter()
    for seed in range(200):
        r = random.Random(seed)
        size = r.randint(2, 9)
        # Costs that differ from positive ones by heights form no negative cycle.
        heights = [r.randint(0, 20) for _ in range(size)]
        ends = [(0, 1), *(r.sample(range(size), 2) for _ in range(4 * size))]
        links = [
            (a, b, r.randint(0, 5), r.randint(0, 9) + heights[a] - heights[b]) for a, b in ends
        ]
        verdicts[check(links, 0, 1, r.randint(1, 12))] += 1
    assert min(verdicts[True], verdicts[False]) > 20


def test_a_cycle_of_negative_cost_is_refused():
    with pytest.raises(pt.NegativeCycleError):
        min_cost_flow([("a", "b", 1, 1), ("b", "a", 1, -2)], "a", "b", 1)
