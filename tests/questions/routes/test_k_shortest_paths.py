"""k_shortest_paths gives what trying every simple path gives, in order and lazily."""

import itertools
import math
import pickle
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt
from potentia import generators


def every_simple_path(problem, source, target):
    """The exact weight of each, by its edge ids."""
    steps = [(u, v, w, edge) for edge, (u, v, w) in enumerate(problem.edges) if w != math.inf]
    if not problem.directed:
        steps += [(v, u, w, edge) for u, v, w, edge in steps]
    found, stack = {}, [((source,), (), 0)]
    while stack:
        nodes, edges, weight = stack.pop()
        if nodes[-1] == target:
            found[edges] = weight
            continue
        stack += [
            ((*nodes, v), (*edges, edge), weight + reference.exact(w))
            for u, v, w, edge in steps
            if u == nodes[-1] and v not in nodes
        ]
    return found


def with_ends(graphs):
    return graphs.flatmap(lambda p: st.tuples(st.just(p), strategies.nodes(p), strategies.nodes(p)))


def check_all_paths(problem, source, target):
    paths = list(pt.k_shortest_paths(problem.graph(), source, target))
    expected = every_simple_path(problem, source, target)
    assert sorted(tuple(path.edges) for path in paths) == sorted(expected)
    for path in paths:
        reference.check_walk(problem, path.nodes, path.edges)
        assert (path.nodes[0], path.nodes[-1]) == (source, target)
        assert path.weight == type(path.weight)(expected[tuple(path.edges)])
    assert all(a.weight <= b.weight for a, b in itertools.pairwise(paths))


def grid(side, weights=1):
    ids = np.arange(side * side).reshape(side, side)
    low = np.concatenate([ids[:-1].ravel(), ids[:, :-1].ravel()])
    high = np.concatenate([ids[1:].ravel(), ids[:, 1:].ravel()])
    return pt.Graph.from_arrays(
        np.r_[low, high], np.r_[high, low], np.resize(weights, 2 * len(low))
    )


@pytest.mark.parametrize(
    "weights",
    [strategies.small_integers, strategies.small_integers.map(float), strategies.eighths_or_off],
    ids=["integers", "whole floats", "eighths"],
)
@given(data=st.data())
def test_every_path_comes_once_and_in_order_unless_a_cycle_is_on_the_way(weights, data):
    problem, source, target = data.draw(with_ends(strategies.any_problems(weights, 7)))
    if reference.distances(problem, source)[target] != -math.inf:
        check_all_paths(problem, source, target)
        return
    with pytest.raises(pt.NegativeCycleError) as caught:
        pt.k_shortest_paths(problem.graph(), source, target)
    reference.check_cycle(problem, caught.value.cycle, source)
    assert target in reference.reachable(problem, caught.value.cycle.nodes)


@pytest.mark.parametrize("seed", range(12))
def test_graphs_with_thousands_of_paths(seed):
    random = np.random.default_rng(seed)
    tails, heads = random.integers(0, 13, (2, 50))
    shift = random.integers(0, 50, 13)
    weights = random.integers(0, [2, 100][seed % 2], 50) + shift[tails] - shift[heads]
    graph = pt.Graph.from_arrays(tails, heads, weights / 10 if seed % 3 == 0 else weights, 13)
    problem = reference.Problem.of(graph)
    expected = every_simple_path(problem, 0, 1)
    paths = list(pt.k_shortest_paths(graph, 0, 1))
    assert sorted(tuple(path.edges) for path in paths) == sorted(expected)
    weights = [float(weight) for weight in sorted(expected.values())]
    assert [path.weight for path in paths] == pytest.approx(weights, abs=1e-13)


@pytest.mark.parametrize(
    "graphs",
    [
        strategies.feasible_problems(strategies.tenths, 6),
        strategies.acyclic_problems(strategies.tenths, 7),
        strategies.non_negative_problems(strategies.tenths, 6, directed=False),
    ],
    ids=["shifted", "acyclic", "undirected"],
)
@settings(max_examples=50)
@given(data=st.data())
def test_round_off_does_not_disturb_the_order(graphs, data):
    check_all_paths(*data.draw(with_ends(graphs)))


@pytest.mark.parametrize("huge", [1e20, -1e20])
def test_a_huge_weight_does_not_drown_the_other_paths(huge):
    edges = [(0, 3, huge), (0, 1, 5.5), (0, 2, 1), (2, 1, 1), (1, 0, 1), (1, 3, 1), (0, 3, 4.5)]
    check_all_paths(reference.Problem(4, edges), 0, 3)


@given(
    with_ends(
        strategies.acyclic_problems(strategies.extreme_integers, 6)
        | strategies.non_negative_problems(strategies.extreme_integers.filter(lambda w: w >= 0), 5)
        | strategies.feasible_problems(st.integers(-(2**56), 2**56), 5)
    )
)
def test_integers_are_exact_or_overflow(case):
    problem, source, target = case
    expected, found = sorted(every_simple_path(*case).values()), []
    try:
        found.extend(path.weight for path in pt.k_shortest_paths(problem.graph(), source, target))
    except OverflowError:
        assert sum(abs(weight) for _, _, weight in problem.edges) >= 2**62
        expected = expected[: len(found)]
    assert found == expected


@pytest.mark.parametrize("barrier", [2**63 - 1, 1.7e308])
def test_only_the_path_that_overflows_raises(barrier):
    edges = [(0, 1, 1), (1, 2, 1), (0, 2, 3), (0, 1, barrier), (1, 2, barrier // 2)]
    paths = pt.k_shortest_paths(pt.Graph.from_edges(edges), 0, 2)
    assert [path.edges for path in itertools.islice(paths, 3)] == [[0, 1], [2], [0, 4]]
    with pytest.raises(OverflowError):
        list(paths)


def test_a_five_by_five_grid():
    paths = list(pt.k_shortest_paths(grid(5), 0, 24))
    assert len(paths) == len(set(paths)) == 8512
    assert [path.weight for path in paths[69:71]] == [8, 10]


def test_rome(data_dir):
    tails, heads, weights = pt.read(data_dir / "rome99.gr").to_arrays()
    lightest_last = sorted(zip(weights, tails, heads, strict=True), reverse=True)
    simple = {(tail, head): weight for weight, tail, head in lightest_last}
    graph = pt.Graph.from_arrays(*zip(*simple, strict=True), list(simple.values()))
    found = [path.weight for path in pt.k_shortest_paths(graph, 0, 3352, 100)]
    assert (found[0], found[-1], sum(found)) == (30_305, 30_761, 3_066_932)


@pytest.mark.parametrize("weight", [0, 1, 0.1])
def test_exponentially_many_ties_do_not_hold_up_the_first(weight):
    paths = list(pt.k_shortest_paths(grid(30, weight), 0, 899, 20, timeout=60))
    assert len(set(paths)) == 20
    assert {path.weight for path in paths} == {math.fsum([weight] * 58)}


def test_a_long_road_with_dead_ends_has_one_path():
    road = np.arange(100_000)
    graph = pt.Graph.from_arrays(
        np.r_[road[:-1], road], np.r_[road[1:], road + len(road)], [1] * 199_999, directed=False
    )
    (path,) = pt.k_shortest_paths(graph, 0, 99_999, timeout=60)
    assert path.nodes == road.tolist()


def test_labels_and_trivial_cases():
    graph = pt.Graph.from_edges([("a", "b", 1.5), ("b", "a", 2), ("c", "a", -1)])
    assert list(pt.k_shortest_paths(graph, "c", "b")) == [pt.Path(["c", "a", "b"], [2, 0], 0.5)]
    assert list(pt.k_shortest_paths(graph, "a", "a")) == [pt.Path(["a"], [], 0)]
    assert list(pt.k_shortest_paths(graph, "a", "c")) == []
    assert list(pt.k_shortest_paths(graph, "a", "b", 0)) == []


def test_bad_arguments_are_raised_by_the_call():
    graph = grid(2)
    with pytest.raises(pt.UnknownNodeError, match="9"):
        pt.k_shortest_paths(graph, 0, 9)
    with pytest.raises(ValueError, match="k must be at least 0"):
        pt.k_shortest_paths(graph, 0, 1, -1)
    with pytest.raises(TypeError, match="k must be an integer"):
        pt.k_shortest_paths(graph, 0, 1, 2.5)
    with pytest.raises(ValueError, match="tol"):
        pt.k_shortest_paths(graph, 0, 1, tol=1)


def test_the_timeout_is_for_all_paths_together(monkeypatch):
    with pytest.raises(TimeoutError):
        list(pt.k_shortest_paths(grid(12), 0, 143, timeout=0.01))
    paths = pt.k_shortest_paths(grid(12), 0, 143, 2000, timeout=60)
    later = time.monotonic() + 3600
    monkeypatch.setattr(time, "monotonic", lambda: later)
    assert len(list(paths)) == 2000


def test_a_pickled_iterator_goes_on_where_it_was():
    paths = pt.k_shortest_paths(generators.terrain(4, shuffle=True), 0, 9, 30)
    assert len(list(itertools.islice(paths, 11))) == 11
    twice_loaded = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(paths))))
    assert repr(twice_loaded) == "<simple paths from 0 to 9, 11 given>"
    rest = list(paths)
    assert len(rest) == 19
    assert list(twice_loaded) == rest


@pytest.mark.parametrize(
    ("family", "size", "expected"),  # sums of nodes, as 0.2.0 gives them
    [
        (
            generators.shifted_grid,
            50,
            [135941, 134275, 134324, 134422, 134618, 135010, 135794, 137313, 136921, 136872],
        ),
        (
            generators.power_law,
            20000,
            [20458, 20210, 20210, 21644, 20223, 20210, 20232, 20214, 20223, 20214],
        ),
    ],
)
def test_an_iterator_pickled_by_0_2_0_keeps_its_order_of_ties(family, size, expected):
    graph = family(size)
    paths = pt.k_shortest_paths(
        graph.with_weights([1] * graph.num_edges), 0, graph.num_nodes - 7, 10
    )
    state = {k: v for k, v in paths.__getstate__().items() if k not in ("shortcuts", "crc")}
    paths.__setstate__(state)
    sums = [sum(path.nodes) for path in pickle.loads(pickle.dumps(paths))]
    assert sums == expected


def test_threads_that_share_an_iterator_get_each_path_once():
    paths = pt.k_shortest_paths(grid(4), 0, 15)
    with ThreadPoolExecutor(4) as pool:
        found = [path for share in pool.map(list, [paths] * 4) for path in share]
    assert len(found) == len(set(found)) == 184


@pytest.mark.parametrize("scale", [1, 0.1])
def test_paths_on_a_large_graph_are_those_of_the_part_that_matters(scale):
    small = generators.terrain(6)
    tails, heads, weights = small.to_arrays()
    expected = [path.weight * scale for path in pt.k_shortest_paths(small, 0, 35, 40)]
    # Nothing else; a negative cycle behind the target; and one that the source cannot reach.
    for more in [], [(35, 99, 1), (99, 99, -1)], [(99, 35, 1), (99, 99, -1)]:
        edges = np.array([*zip(tails, heads, weights, strict=True), *more]).T
        graph = pt.Graph.from_arrays(edges[0], edges[1], edges[2] * scale, num_nodes=2000)
        paths = list(pt.k_shortest_paths(graph, 0, 35, 40))
        assert [path.weight for path in paths] == pytest.approx(expected)
        assert len({tuple(path.edges) for path in paths}) == 40
        assert list(pt.k_shortest_paths(graph, 0, 1999)) == []
        assert [path.nodes for path in pt.k_shortest_paths(graph, 3, 3)] == [[3]]
    looped = pt.Graph.from_arrays([*tails, 7], [*heads, 7], np.append(weights, -1) * scale, 2000)
    with pytest.raises(pt.NegativeCycleError):
        pt.k_shortest_paths(looped, 0, 35)
