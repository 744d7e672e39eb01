"""What a price feed asks of a DynamicGraph, against a plain model that is solved from scratch."""

import math
import pickle
import random
import time
from fractions import Fraction

import numpy as np
import pytest

import potentia as pt


def best_of(edges, nodes, **options):
    graph = pt.Graph.from_edges(list(edges.values()), nodes=nodes)
    return [cycle.weight for cycle in pt.negative_cycles(graph, **options)]


@pytest.mark.parametrize("seed", range(12))
def test_every_answer_is_that_of_the_graph_as_it_stands(seed):
    rng = random.Random(seed)
    unit = (1, 0.37, Fraction(1, 4))[seed % 3]
    market = pt.DynamicGraph(pt.Graph.from_edges([], nodes=range(seed % 2 * 6)))
    nodes, edges, pushed = list(market.to_graph().nodes), {}, []
    for _ in range(600):
        action, weight = rng.random(), unit * rng.randrange(-300, 900)
        if action < 0.35:
            ends = [rng.randrange(6), rng.randrange(40)][:: rng.choice((1, -1))]
            edges[market.add_edge(*ends, weight)] = (*ends, weight)
            nodes += [end for end in dict.fromkeys(ends) if end not in nodes]
        elif action < 0.5 and edges:
            ids = rng.choices(list(edges), k=3)
            market.set_weights(ids, [weight, -weight, weight])
            for id, new in zip(ids, [weight, -weight, weight], strict=True):
                edges[id] = (*edges[id][:2], new)
        elif action < 0.62 and nodes:
            gone = nodes.pop(rng.randrange(len(nodes) // 4, len(nodes)))
            market.remove_node(gone)
            edges = {id: edge for id, edge in edges.items() if gone not in edge[:2]}
        elif action < 0.63:
            market.push()
            pushed.append((nodes.copy(), edges.copy()))
        elif action < 0.66 and pushed:
            market.pop()
            nodes, edges = pushed.pop()
        elif action < 0.67:
            market = pickle.loads(pickle.dumps(market))
        elif nodes:
            options = {"max_edges": 4, "k": 2, "through": rng.choice([None, nodes[0]])}
            found = market.negative_cycles(**options)
            expected = best_of(edges, nodes, **options)
            assert [cycle.weight for cycle in found] == pytest.approx(expected)
            assert all([edges[id][0] for id in cycle.edges] == cycle.nodes for cycle in found)
            assert list(market.to_graph().nodes) == nodes
            assert (market.num_nodes, market.num_edges) == (len(nodes), len(edges))
            assert market.negative_cycle() is not None or not found


@pytest.mark.parametrize(
    ("ids", "weights", "error"),
    [
        ([0, 7], [5, 5], LookupError),
        ([0, 1], [5, math.nan], ValueError),
        ([0, 1], np.array([5, -math.inf]), ValueError),
        ([0, 1], [5, "6"], TypeError),
        ([0, 1], [5], ValueError),
        ([True, False], [5, 6], TypeError),
    ],
)
def test_a_refused_batch_changes_nothing(ids, weights, error):
    graph = pt.DynamicGraph(pt.Graph.from_edges([("a", "b", 1), ("b", "a", 2)]))
    with pytest.raises(error):
        graph.set_weights(ids, weights)
    assert (graph.edge(0)[2], graph.edge(1)[2]) == (1, 2)


@pytest.mark.parametrize("kind", [float, np.float32])
def test_consistent_rates_show_no_profit(kind):
    prices = np.random.default_rng(0).lognormal(0, 1e-4, 12)
    pairs = [(a, b) for a in range(12) for b in range(12) if a != b]
    market = pt.DynamicGraph(pt.Graph.from_rates(dict.fromkeys(pairs, 1.0)))
    for id, (a, b) in enumerate(pairs):
        market.set_rate(id, kind(prices[a] / prices[b]))
    assert market.negative_cycle() is None
    assert market.negative_cycles(max_edges=3) == []


@pytest.mark.parametrize("pushed", [False, True])
def test_tokens_that_come_and_go_leave_no_memory_behind(pushed):
    market = pt.DynamicGraph(pt.Graph.from_edges([("WETH", "USDC", 0.5)]))
    if pushed:
        market.push()
    sizes = []
    for i in range(6000):
        market.add_edge("WETH", f"token {i}", 1.5)
        market.add_edge(f"token {i}", "WETH", -1.25)
        if i >= 50:
            market.remove_node(f"token {i - 50}")
        sizes.append(market.nbytes if market.negative_cycle() is None else math.inf)
    assert max(sizes[3000:]) < 1.1 * max(sizes[:1000])


def seconds_per_cycle(num_tokens, removed):
    rng = np.random.default_rng(0)
    prices = rng.normal(0, 2, num_tokens)
    hubs, tokens = np.divmod(np.arange(3 * num_tokens), num_tokens)
    tails, heads = np.r_[hubs, tokens], np.r_[tokens, hubs]
    weights = prices[tails] - prices[heads] + rng.normal(0.001, 0.002, len(tails))
    market = pt.DynamicGraph(pt.Graph.from_arrays(tails, heads, weights))
    began, count = time.thread_time(), 0
    while cycle := market.negative_cycle():
        market.remove_edge(cycle.edges[removed])
        count += 1
    seconds = time.thread_time() - began
    assert pt.find_negative_cycle(market.to_graph()) is None
    return seconds / count


@pytest.mark.parametrize("removed", [0, -1])
def test_a_cycle_through_hubs_costs_no_more_in_a_larger_market(removed):
    assert seconds_per_cycle(12_000, removed) < 5 * seconds_per_cycle(600, removed)
