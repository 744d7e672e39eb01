import _thread
import gzip
import inspect
import threading

import numpy as np
import pytest
from scipy import sparse, stats
from scipy.sparse import csgraph

from potentia import generators
from potentia._base.steps import interruptibly
from potentia.generators import FAMILIES
from potentia.generators._draft import Draft

SMALL = {
    "grid_nhard": 25,
    "rand_len": 300,
    "rand_p": 300,
    "acyc_neg": 200,
    "acyc_p2n": 200,
    "terrain": 20,
    "shifted_grid": 20,
    "dense": 60,
    "market": 30,
    "residual": 8,
    "job_shop": 10,
    "time_lags": 3000,
    "power_law": 300,
    "trap_fifo": 3000,
    "trap_gor": 3000,
    "trap_heap": 3000,
}
TRAPS = ["trap_fifo", "trap_gor", "trap_heap"]
LEAST_REACHED = {**dict.fromkeys(TRAPS, 0.98), "residual": 0.99, "time_lags": 0.9, "power_law": 0.9}
every_family = pytest.mark.parametrize("name", FAMILIES)


def small(name, **options):
    return FAMILIES[name](SMALL[name], **options)


def edge_list(graph):
    return list(zip(*(array.tolist() for array in graph.to_arrays()), strict=True))


def distances(graph, sources):
    """Bellman-Ford in NumPy, so that no solver vouches for its own test graphs."""
    tails, heads, weights = graph.to_arrays()
    labels = np.full(graph.num_nodes, np.inf)
    labels[sources] = 0
    for _ in range(graph.num_nodes):
        before = labels.copy()
        np.minimum.at(labels, heads, before[tails] + weights)
        if np.array_equal(labels, before):
            return labels
    return None


def has_negative_cycle(graph):
    return distances(graph, slice(None)) is None


def test_families_lists_every_generator():
    assert set(FAMILIES) == set(generators.__all__) - {"FAMILIES"} == set(SMALL)
    assert all(getattr(generators, name) is function for name, function in FAMILIES.items())


@every_family
def test_signature_is_enough_for_a_command_line(name):
    size, *options = inspect.signature(FAMILIES[name]).parameters.values()
    assert {"seed", "shuffle"} <= {option.name for option in options}
    assert all(option.kind is option.KEYWORD_ONLY for option in options)
    for parameter in (size, *options):
        assert type(parameter.default) is parameter.annotation
        assert f"{parameter.name} : {parameter.annotation.__name__}\n" in FAMILIES[name].__doc__


@every_family
@pytest.mark.parametrize("shuffle", [False, True])
def test_the_seed_decides_the_graph(name, shuffle):
    first, again, other = (small(name, seed=seed, shuffle=shuffle) for seed in (1, 1, 2))
    assert (edge_list(first), first.source) == (edge_list(again), again.source)
    assert edge_list(first) != edge_list(other)


@every_family
@pytest.mark.parametrize("seed", range(3))
def test_no_negative_cycle_or_loop_and_the_source_reaches_the_graph(name, seed):
    graph = small(name, seed=seed)
    tails, heads, weights = graph.to_arrays()
    assert weights.dtype == (np.float64 if name == "market" else np.int64)
    assert not np.any(tails == heads)
    assert not has_negative_cycle(graph)
    assert np.isfinite(distances(graph, graph.source)).mean() >= LEAST_REACHED.get(name, 1)


@every_family
def test_shuffling_keeps_the_problem(name):
    plain, shuffled = (small(name, shuffle=shuffle) for shuffle in (False, True))
    before, after = (distances(graph, graph.source) for graph in (plain, shuffled))
    assert not np.array_equal(before, after)
    assert np.array_equal(np.sort(before), np.sort(after))


@every_family
def test_ctrl_c_does_not_wait_for_a_step_and_no_step_follows(name, monkeypatch):
    def long_step(*_):
        steps.append(name)
        _thread.interrupt_main()
        step_over.acquire(timeout=60)

    def then_say_so(work):
        try:
            return work()
        finally:
            work_over.release()

    in_the_foreground = edge_list(small(name))
    monkeypatch.setattr("potentia.generators._stopping._SMALL", 0)
    assert edge_list(small(name)) == in_the_foreground

    steps, finished = [], []
    step_over, work_over = threading.Semaphore(0), threading.Semaphore(0)
    monkeypatch.setattr(
        "potentia.generators._stopping.interruptibly",
        lambda work: interruptibly(lambda: then_say_so(work)),
    )
    monkeypatch.setattr(Draft, "add", long_step)
    monkeypatch.setattr(Draft, "finish", lambda *_: finished.append(name))
    with pytest.raises(KeyboardInterrupt):
        small(name)
    step_over.release()
    assert work_over.acquire(timeout=60)
    assert (steps, finished) == ([name], [])


def test_shuffling_hides_the_order_in_ids_and_in_edges():
    graph = generators.acyc_neg(1000, shuffle=True)
    tails, _, weights = graph.to_arrays()
    depth = distances(graph, graph.source)
    assert abs(stats.spearmanr(depth, np.arange(1000)).statistic) < 0.1
    assert abs(stats.spearmanr(depth[tails], np.arange(len(tails))).statistic) < 0.05
    assert np.flatnonzero(weights == -1).mean() / len(weights) == pytest.approx(0.5, abs=0.05)


@pytest.mark.parametrize(
    ("layers", "size"),
    [
        (256, (8193, 63808)),
        (512, (16385, 129344)),
        (1024, (32769, 260416)),
        (2048, (65537, 522560)),
        (4096, (131073, 1046848)),
    ],
)
def test_grid_nhard_has_the_sizes_of_the_papers_table_1(layers, size):
    graph = generators.grid_nhard(layers)
    assert (graph.num_nodes, graph.num_edges) == size


def test_grid_nhard_layers_are_its_strong_components():
    graph = generators.grid_nhard(30)
    tails, heads, weights = graph.to_arrays()
    matrix = sparse.coo_array((np.ones(len(tails)), (tails, heads)), shape=(961, 961))
    assert csgraph.connected_components(matrix, connection="strong")[0] == 31
    jumps = (heads - tails)[(weights < 0) & (tails != graph.source)]
    assert set(jumps.tolist()) == {32, 6 * 32, 11 * 32, 16 * 32, 21 * 32}


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("grid_nhard", {"layers": 256}),
        ("acyc_neg", {"num_nodes": 4096}),
        ("rand_len", {"num_nodes": 8192, "max_weight": 10_000}),
        ("rand_p", {"num_nodes": 8192, "max_potential": 100_000}),
    ],
)
def test_statistics_match_the_output_of_splib(data_dir, name, options):
    with gzip.open(data_dir / f"{name}.sp.gz", "rt") as file:
        arcs = np.array([line.split()[1:] for line in file if line[0] == "a"], dtype=np.int64)
    tails, heads, weights = FAMILIES[name](**options).to_arrays()
    assert len(weights) == len(arcs)
    for ours, theirs in [
        (weights, arcs[:, 2]),
        (tails, arcs[:, 0] - 1),
        (heads - tails, arcs[:, 1] - arcs[:, 0]),
    ]:
        assert stats.ks_2samp(ours, theirs, method="asymp").statistic < 0.015


def test_rand_p_is_rand_len_shifted():
    plain = generators.rand_len(300, max_weight=10_000)
    assert edge_list(generators.rand_p(300, max_potential=0)) == edge_list(plain)
    shifted = generators.rand_p(300, max_potential=500)
    potential = distances(plain, 0) - distances(shifted, 0)
    tails, heads, weights = plain.to_arrays()
    assert 450 < np.ptp(potential) <= 500
    assert np.array_equal(shifted.to_arrays()[2], weights + potential[tails] - potential[heads])


@pytest.mark.parametrize("percent", [0, 30, 100])
def test_acyc_p2n_weights_fill_their_range(percent):
    tails, heads, weights = generators.acyc_p2n(negative_percent=percent).to_arrays()
    assert len(weights) == 262_144
    assert np.all(tails < heads)
    assert (weights.min(), weights.max()) == (-100 * percent, 10_000 - 100 * percent)


@pytest.mark.parametrize("seed", range(3))
def test_about_30_percent_of_terrain_is_negative(seed):
    weights = generators.terrain(300, seed=seed).to_arrays()[2]
    assert (weights < 0).mean() == pytest.approx(0.3, abs=0.02)


def test_shifted_grid_round_trips_cost_two_plain_weights():
    weight = {(u, v): w for u, v, w in edge_list(small("shifted_grid"))}
    assert {abs(u - v) for u, v in weight} == {1, 20}
    assert all(2 <= w + weight[v, u] <= 1998 for (u, v), w in weight.items())
    assert min(weight.values()) < -90_000


@pytest.mark.parametrize("name", ["rand_p", "terrain", "market"])
@pytest.mark.parametrize("length", [1, 3, 25])
@pytest.mark.parametrize("shuffle", [False, True])
def test_a_planted_cycle_is_the_only_difference(name, length, shuffle):
    plain = small(name, shuffle=shuffle)
    planted = small(name, planted_cycle=length, shuffle=shuffle)
    edges = edge_list(planted)
    assert (edges[:-length], planted.source) == (edge_list(plain), plain.source)

    successor = {u: v for u, v, _ in edges[-length:]}
    walk = [edges[-1][0]]
    for _ in range(length):
        walk.append(successor[walk[-1]])
    assert walk[0] == walk[-1]
    assert len(set(walk)) == length
    expected = -np.log(1.0001) if name == "market" else -1
    assert sum(w for _, _, w in edges[-length:]) == pytest.approx(expected)
    assert has_negative_cycle(planted)


@pytest.mark.parametrize("name", ["rand_p", "terrain", "market"])
@pytest.mark.parametrize("shuffle", [False, True])
def test_scattering_moves_the_planted_edges_and_no_others(name, shuffle):
    last = edge_list(small(name, planted_cycle=30, shuffle=shuffle))
    edges = edge_list(small(name, planted_cycle=30, scatter_cycle=True, shuffle=shuffle))
    places = [edges.index(edge) for edge in last[-30:]]
    assert [edge for place, edge in enumerate(edges) if place not in places] == last[:-30]
    assert stats.kstest(np.divide(places, len(edges)), "uniform").pvalue > 0.001
    assert edge_list(small(name, scatter_cycle=True)) == edge_list(small(name))


def test_residual_carries_five_tracks_from_source_to_sink():
    graph = generators.residual(20)
    tails, heads, weights = graph.to_arrays()
    source, sink = graph.source, graph.source + 1
    rank = np.r_[np.arange(source), -1, source]
    carrying = rank[tails] > rank[heads]
    sent = np.bincount(heads[carrying], minlength=sink + 1)
    sent -= np.bincount(tails[carrying], minlength=sink + 1)
    assert sent.tolist() == [0] * source + [5, -5]
    assert weights[heads == source].tolist() == [-1000] * 5


def test_job_shop_chains_each_job_and_each_machine():
    graph = generators.job_shop(30, machines=7)
    tails, heads, weights = graph.to_arrays()
    assert sorted(heads[tails == graph.source]) == list(range(0, 210, 7))
    same_job = tails // 7 == heads // 7
    assert np.array_equal(np.sign(weights[same_job]), (tails - heads)[same_job])
    on_machine = ~same_job & (tails != graph.source)
    ends = tails[on_machine], heads[on_machine]
    _, machine = csgraph.connected_components(sparse.coo_array((np.ones(203), ends), (210, 210)))
    assert np.array_equal(np.sort(machine.reshape(30, 7)), np.tile(np.arange(7), (30, 1)))


def test_time_lags_bound_30_percent_of_the_gaps_from_above():
    tails, heads, weights = generators.time_lags(5001).to_arrays()
    assert np.bincount(tails[tails < heads]).tolist() == [3] * 5000
    assert (tails > heads).sum() == 4500
    assert np.abs(heads - tails).max() == 200
    assert weights[tails > heads].min() >= 0
    assert weights[tails < heads].max() <= 300


def test_half_of_power_laws_ends_lie_in_an_eighth_of_the_nodes():
    tails, heads, _ = generators.power_law(8000).to_arrays()
    assert [(tails < 1000).mean(), (heads < 1000).mean()] == pytest.approx([0.5, 0.5], abs=0.01)


@pytest.mark.parametrize(
    ("name", "num_edges", "minus_one", "others"),
    [
        (
            "trap_fifo",
            72,
            "01 12 23 34 45 56 07 37 67 78 79 7a",
            set(),
        ),
        (
            "trap_gor",
            48,
            "03 34 35 36",
            {(0, 1, -9), (1, 2, 1), (1, 3, 2), (2, 3, 0)},
        ),
        (
            "trap_heap",
            90,
            "01 12 02 23 34 24 45 56 46 17 37 57 78 79 7a",
            set(),
        ),
    ],
)
def test_trap_cores_for_k_3(name, num_edges, minus_one, others):
    edges = edge_list(FAMILIES[name](num_edges, shuffle=False))
    core = {(int(u, 16), int(v, 16), -1) for u, v in minus_one.split()} | others
    assert {edge for edge in edges if edge[2] != 18} == core
    assert len(edges) == 6 * len(core) == num_edges


@pytest.mark.parametrize("name", TRAPS)
@pytest.mark.parametrize("shifted", [False, True])
def test_traps_have_no_negative_cycle_at_any_size(name, shifted):
    for num_edges in [*range(60, 400, 17), 3000]:
        graph = FAMILIES[name](num_edges, shifted=shifted, seed=num_edges)
        assert num_edges - 30 < graph.num_edges <= num_edges
        assert not has_negative_cycle(graph)
    assert (len(np.unique(graph.to_arrays()[2])) > 1000) == shifted


@pytest.mark.parametrize(
    ("name", "size", "num_edges"),
    [
        ("grid_nhard", 1, 128),
        ("rand_len", 2, 8),
        ("rand_p", 2, 8),
        ("acyc_neg", 2, 32),
        ("acyc_p2n", 2, 32),
        ("terrain", 2, 8),
        ("shifted_grid", 2, 8),
        ("dense", 4, 4),
        ("market", 2, 2),
        ("residual", 1, 300),
        ("job_shop", 1, 99),
        ("time_lags", 2, 4),
        ("power_law", 2, 16),
        ("trap_fifo", 42, 42),
        ("trap_gor", 30, 30),
        ("trap_heap", 60, 60),
    ],
)
def test_smallest_size(name, size, num_edges):
    assert FAMILIES[name](np.int16(size), shuffle=True).num_edges == num_edges
    with pytest.raises(ValueError, match=f"must be at least {size}, not {size - 1}"):
        FAMILIES[name](size - 1)


@every_family
def test_an_impossible_size_is_refused_before_allocating(name):
    with pytest.raises(ValueError, match="a graph holds at most"):
        FAMILIES[name](10**12)


@pytest.mark.parametrize(
    ("name", "options", "error", "message"),
    [
        ("rand_len", {"seed": -1}, ValueError, "seed must be at least 0"),
        ("rand_len", {"seed": None}, TypeError, "seed must be an integer"),
        ("rand_len", {"max_weight": 1e6}, TypeError, "max_weight must be an integer"),
        ("rand_len", {"min_weight": 5, "max_weight": 4}, ValueError, "max_weight .* at least 5"),
        ("rand_p", {"max_potential": 2**63}, ValueError, "max_potential must be at most"),
        ("rand_p", {"degree": 0}, ValueError, "degree must be at least 1"),
        ("rand_p", {"planted_cycle": 301}, ValueError, "planted_cycle must be at most 300"),
        ("terrain", {"planted_cycle": True}, TypeError, "planted_cycle must be an integer"),
        ("acyc_p2n", {"negative_percent": 101}, ValueError, "negative_percent .* at most 100"),
        ("market", {"spread": float("nan")}, ValueError, "spread must be at least 0 and below"),
        ("market", {"spread": "wide"}, TypeError, "spread must be a number"),
    ],
)
def test_bad_parameters_are_named(name, options, error, message):
    with pytest.raises(error, match=message):
        small(name, **options)
