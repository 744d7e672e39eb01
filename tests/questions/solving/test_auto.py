"""`auto`'s thresholds and hand-overs. Its answers on small graphs are in test_methods.py."""

import math

import numpy as np
import pytest
from promises import tuned

import potentia as pt
from potentia import generators

STAGES = {"components", "buckets", "ranked", "guided", "wavefront", "sweeps"}
STAGES |= {"gor1", "pot", "gor", "tarjan"}


def stages(result):
    name, _, ran = result.stats.method.partition(":")
    assert name == "auto"
    return ran.split("+")


def with_edges(graph, tails, heads, weights):
    arrays = map(np.concatenate, zip(graph.to_arrays(), (tails, heads, weights), strict=True))
    return pt.Graph.from_arrays(*arrays, num_nodes=graph.num_nodes), graph.source


def as_is(graph):
    return graph, graph.source


def with_deadlines(graph):
    """An acyclic graph closed into one component by a few heavy edges."""
    ends = np.random.default_rng(0).integers(0, graph.num_nodes, (2, graph.num_nodes // 20))
    return with_edges(graph, *ends, np.full(ends.shape[1], 10**10))


def chain_of_components(size, count):
    """Shifted random components, each joined to the next."""
    rng = np.random.default_rng(0)
    nodes = np.arange(size * count)
    base = nodes - nodes % size
    tails = np.concatenate([nodes, nodes, nodes[:-size]])
    heads = np.concatenate(
        [base + (nodes + 1) % size, base + rng.integers(0, size, len(nodes)), nodes[size:]]
    )
    shift = rng.integers(0, 10**5, len(nodes))
    weights = rng.integers(0, 100, len(tails)) + shift[tails] - shift[heads]
    return pt.Graph.from_arrays(tails, heads, weights), 0


def stars(degrees):
    """Hubs on one cycle, each with its own number of edges to a common set of leaves."""
    rng = np.random.default_rng(0)
    hubs = np.arange(len(degrees))
    leaves = len(hubs) + np.concatenate([rng.permutation(degree - 1) for degree in degrees])
    tails = np.concatenate([hubs, np.repeat(hubs, np.array(degrees) - 1)])
    heads = np.concatenate([np.roll(hubs, -1), leaves])
    return pt.Graph.from_arrays(tails, heads, rng.integers(1, 1000, len(tails))), 0


# Graphs that take different routes through the stages.
ROUTES = {
    "tiny": lambda: as_is(generators.rand_p(10)),
    "grid": lambda: as_is(generators.terrain(60)),
    "acyclic": lambda: as_is(generators.acyc_neg(2000, shuffle=True)),
    "sorted acyclic": lambda: as_is(generators.acyc_neg(2000)),
    "layers": lambda: as_is(generators.grid_nhard(64)),
    "non-negative": lambda: as_is(generators.rand_len(5000)),
    "slightly negative": lambda: as_is(generators.rand_p(5000, max_potential=1000, shuffle=True)),
    "shifted": lambda: as_is(generators.rand_p(5000, shuffle=True)),
    "ids in order": lambda: as_is(generators.rand_p(5000, max_potential=1000)),
    "dense": lambda: as_is(generators.dense(200)),
    "mostly negative": lambda: with_deadlines(generators.acyc_neg(3000)),
    "schedule": lambda: as_is(generators.job_shop(400, machines=10, shuffle=True)),
    "a hub": lambda: as_is(generators.residual(100, shuffle=True)),
    "a hub, in order": lambda: as_is(generators.residual(400)),
    "trap": lambda: as_is(generators.trap_gor(60_000, shifted=True)),
}
routes = pytest.mark.parametrize("route", ROUTES)
# The budget stands in for every threshold: 1 ends each turn at once, and the others let stages run
# for longer and longer, up to the real thresholds at 0.
TUNINGS = [
    {"budget": budget, "whole_graph": whole_graph}
    for budget in (1, 7, 60, 900, 0)
    for whole_graph in (False, True)
]


@routes
def test_cold_and_warm_solves_are_identical(route):
    graph, source = ROUTES[route]()
    cold = pt.shortest_paths(graph, source)
    pt.PathFinder(graph)  # finds every component, where auto may have stopped at a giant
    warm = pt.shortest_paths(graph, source)
    assert cold.stats == warm.stats
    assert np.array_equal(cold.predecessor_edges, warm.predecessor_edges)


@routes
def test_every_hand_over_keeps_exact_distances(route):
    graph, source = ROUTES[route]()
    expected = pt.shortest_paths(graph, source, method="gor1").distances
    for tuning in TUNINGS:
        with tuned(**tuning):
            result = pt.shortest_paths(graph, source)
        assert np.array_equal(result.distances, expected), tuning
        result.verify()


def test_small_budgets_reach_every_stage():
    reached = set()
    for route in ("layers", "slightly negative", "shifted", "mostly negative", "a hub"):
        with tuned(budget=7):
            reached |= set(stages(pt.shortest_paths(*ROUTES[route]())))
    assert reached == STAGES


def closing_tree_paths(graph, source, count, gain):
    """Adds edges that close tree paths into cycles of weight `-gain`; returns the old distances."""
    tree = pt.shortest_paths(graph, source, method="gor1")
    reached = np.flatnonzero(tree.predecessors >= 0)
    tails = np.random.default_rng(1).choice(reached, count)
    heads = np.array([path[len(path) // 2 - 1] for path in map(tree.path, tails.tolist())])
    weights = (tree.distances[heads] - tree.distances[tails]).astype(np.int64) - gain
    return with_edges(graph, tails, heads, weights)[0], tree.distances


def in_floats(graph):
    return graph.with_weights(graph.to_arrays()[2] / math.pi)


@routes
def test_every_hand_over_forgives_cycles_that_are_zero_up_to_round_off(route):
    graph, source = ROUTES[route]()
    graph, distances = closing_tree_paths(graph, source, count=50, gain=0)
    graph = in_floats(graph)
    for tuning in TUNINGS:
        with tuned(**tuning):
            result = pt.shortest_paths(graph, source)
        result.verify()
        assert result.distance(source) == 0
        np.testing.assert_allclose(result.distances * math.pi, distances, rtol=1e-9, atol=1e-4)


@routes
@pytest.mark.parametrize("floats", [False, True])
def test_every_hand_over_finds_a_negative_cycle(route, floats):
    graph, source = ROUTES[route]()
    graph, _ = closing_tree_paths(graph, source, count=1, gain=1)
    graph = in_floats(graph) if floats else graph
    tails, heads, weights = graph.to_arrays()
    marked = pt.shortest_paths(graph, source, method="tarjan", on_negative_cycle="mark").distances
    for tuning in TUNINGS:
        with tuned(**tuning):
            with pytest.raises(pt.NegativeCycleError) as raised:
                pt.shortest_paths(graph, source)
            result = pt.shortest_paths(graph, source, on_negative_cycle="mark")
        edges = raised.value.cycle.edges
        assert np.array_equal(heads[edges], np.roll(tails[edges], -1))
        assert math.fsum(weights[edges]) == pytest.approx(-1 / math.pi if floats else -1, rel=1e-4)
        np.testing.assert_allclose(result.distances, marked, rtol=1e-9)


@pytest.mark.parametrize("size", [2048, 2049])
def test_components_of_either_size(size):
    pt.shortest_paths(*chain_of_components(size, count=130)).verify()


@pytest.mark.parametrize("degree", [7, 8, 9, 16, 17, 24, 25, 31, 32, 33, 256, 257, 2000])
@pytest.mark.parametrize("num_hubs", [63, 64, 65])
def test_rows_and_batches_of_every_length(degree, num_hubs):
    graph, _ = stars([degree] * num_hubs)
    starts = dict.fromkeys(range(num_hubs), 0) | {1: 300}
    expected = pt.shortest_paths(graph, sources=starts, method="dijkstra").distances
    for tuning in TUNINGS:
        with tuned(**tuning):
            assert np.array_equal(pt.shortest_paths(graph, sources=starts).distances, expected)


def test_buckets_hand_over_when_their_pool_is_full():
    # Each node lowers all later ones, so it enters the buckets once for each earlier node.
    tails, heads = np.triu_indices(700, 1)
    graph = pt.Graph.from_arrays(tails, heads, np.where(heads == tails + 1, 1, 10**6 - 2 * tails))
    with tuned(whole_graph=True):
        result = pt.shortest_paths(graph, 0)
    assert result.distances.tolist() == list(range(700))


def test_a_wavefront_that_only_mends_hands_over():
    # Each step along a path gains a little for a long tail, which the wavefront would rescan.
    steps = 3000
    path, tail = np.arange(steps), steps + np.arange(steps)
    tails = np.concatenate([path[:-1], path, tail[:-1]])
    heads = np.concatenate([path[1:], np.full(steps, steps), tail[1:]])
    weights = np.concatenate([np.full(steps - 1, -1), np.full(2 * steps - 1, 1)])
    with tuned(whole_graph=True):
        result = pt.shortest_paths(pt.Graph.from_arrays(tails, heads, weights), 0)
    result.verify()
    assert result.stats.scans < 10 * 2 * steps


def test_a_wide_front_that_grows_slowly_needs_few_rescans():
    ids = np.arange(24**4).reshape((24,) * 4)
    tails = np.tile(ids.ravel(), 8)
    heads = np.concatenate([np.roll(ids, by, axis).ravel() for axis in range(4) for by in (1, -1)])
    rng = np.random.default_rng(0)
    shift = rng.integers(0, 10**5, ids.size)
    weights = rng.integers(500, 1000, len(tails)) + shift[tails] - shift[heads]
    result = pt.shortest_paths(pt.Graph.from_arrays(tails, heads, weights), 0)
    result.verify()
    assert result.stats.scans < 3 * ids.size


def test_a_long_thin_acyclic_graph_beyond_the_cache():
    graph = generators.acyc_neg(2**15 + 1, shuffle=True)
    assert graph.num_edges > 2**19
    result = pt.shortest_paths(graph)
    result.verify()
    assert result.stats.scans < 1.1 * graph.num_nodes


@pytest.mark.parametrize("reverse", [False, True])
def test_sweeps_follow_ids_that_follow_the_paths(reverse):
    graph = generators.rand_p(20_000)
    tails, heads, weights = graph.to_arrays()
    source = graph.source
    if reverse:
        tails, heads, source = (graph.num_nodes - 1 - ids for ids in (tails, heads, source))
    result = pt.shortest_paths(pt.Graph.from_arrays(tails, heads, weights), source)
    result.verify()
    assert result.stats.scans < 5 * graph.num_nodes  # shuffled, about 12


def test_batches_on_more_distances_than_the_cache_holds():
    graph = generators.terrain(513, shuffle=True)
    assert graph.num_nodes > 2**18
    pt.shortest_paths(graph).verify()


def test_a_source_that_reaches_little_costs_little():
    graph = generators.acyc_neg(20_000, shuffle=False)
    result = pt.shortest_paths(graph, graph.num_nodes - 5)
    assert result.stats.scans < 30


@pytest.mark.parametrize("shifted", [False, True])
@pytest.mark.parametrize("trap", [generators.trap_fifo, generators.trap_gor, generators.trap_heap])
def test_no_trap_is_quadratic(trap, shifted):
    for seed in range(3):
        graph = trap(100_000, shifted=shifted, seed=seed)
        result = pt.shortest_paths(graph)
        result.verify()
        assert result.stats.edges_scanned < 25 * graph.num_edges


@pytest.mark.parametrize("trap", [generators.trap_fifo, generators.trap_heap])
def test_chains_of_negative_edges_cost_few_scans(trap):
    graph = trap(20_000, shuffle=True)
    assert pt.shortest_paths(graph).stats.scans < 3 * graph.num_nodes


def test_a_time_line_behind_a_hub_costs_no_more_than_two_queues():
    graph = generators.residual(400)
    scans = [pt.shortest_paths(graph, method=name).stats.scans for name in ("auto", "two_q")]
    assert scans[0] < 1.1 * scans[1]


def test_grid_nhard_takes_at_most_two_scans_per_node():
    graph = generators.grid_nhard(256, shuffle=True)
    assert pt.shortest_paths(graph).stats.scans <= 2 * graph.num_nodes
