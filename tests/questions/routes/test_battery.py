"""What a finder reaches on a battery, or within a limit, against Bellman-Ford in exact numbers."""

import math
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt
from potentia import generators


def most_charges(problem, source, capacity, charge):
    capacity, best, arcs = (
        reference.exact(capacity),
        {source: reference.exact(charge)},
        problem.arcs(),
    )
    for _ in range(problem.num_nodes):
        for u, v, w in arcs:
            if u in best and best.get(v, -1) < min(capacity, best[u] - w) >= 0:
                best[v] = min(capacity, best[u] - w)
    return best


def check_battery(problem, source, capacity, charge):
    finder = pt.PathFinder(problem.graph())
    expected = most_charges(problem, source, capacity, charge)
    found = finder.charges(source, capacity=capacity, charge=charge)
    assert list(found.items()) == sorted(expected.items())
    for target in range(problem.num_nodes):
        if target not in expected:
            with pytest.raises(pt.NoPathError):
                finder.route(source, target, capacity=capacity, charge=charge)
            continue
        route = finder.route(source, target, capacity=capacity, charge=charge)
        weights = reference.check_walk(problem, route.nodes, route.edges)
        assert (route.nodes[0], route.nodes[-1], route.weight) == (source, target, sum(weights))
        assert route.charges == [expected[node] for node in route.nodes]
        route.verify(finder.graph)


def check_within(problem, source, limit):
    expected = enumerate(reference.distances(problem, source))
    found = pt.PathFinder(problem.graph()).within(source, limit)
    assert list(found.items()) == [(v, d) for v, d in expected if d <= limit and d != math.inf]


def graphs(weights):
    return strategies.with_source(
        strategies.feasible_problems(weights)
        | strategies.acyclic_problems(weights)
        | strategies.non_negative_problems(weights, directed=False)
    )


exact_weights = pytest.mark.parametrize(
    "weights",
    [strategies.small_integers, strategies.small_integers.map(float), strategies.eighths_or_off],
    ids=["integers", "whole floats", "eighths"],
)
amounts = st.integers(0, 30) | st.integers(0, 120).map(lambda count: count / 4)


@exact_weights
@settings(max_examples=60)
@given(data=st.data(), charge=amounts, room=amounts | st.sampled_from([0, math.inf]))
def test_charges_and_routes_match_the_reference(weights, data, charge, room):
    check_battery(*data.draw(graphs(weights)), charge + room, charge)


@exact_weights
@settings(max_examples=60)
@given(data=st.data(), limit=amounts.map(lambda x: x - 8) | st.sampled_from([math.inf, -math.inf]))
def test_within_matches_the_reference(weights, data, limit):
    check_within(*data.draw(graphs(weights)), limit)


@given(
    strategies.with_source(strategies.acyclic_problems(strategies.extreme_integers, 6)),
    strategies.extreme_integers.map(lambda number: max(number, -1 - number)),
    st.sampled_from([0, 2**62, 2**64]),
)
def test_integers_are_exact_or_overflow(case, charge, room):
    total = sum(abs(weight) for _, _, weight in case[0].edges)
    for check, arguments, start in [
        (check_battery, (charge + room, charge), charge),
        (check_within, (charge + room,), 0),
        (check_within, (-charge,), 0),
    ]:
        try:
            check(*case, *arguments)
        except OverflowError:
            assert total + start >= 2**62


def test_andorra(data_dir):
    finder = pt.PathFinder(pt.read(data_dir / "andorra.gr.gz"))
    full, low = (finder.charges(1, capacity=5_000_000, charge=c) for c in (None, 2_000_000))
    assert (len(full), sum(full.values())) == (7_222, 19_396_471_192)
    assert (len(low), sum(low.values())) == (3_148, 3_045_516_609)
    for target in list(low)[::500]:
        assert finder.route(1, target, capacity=5e6, charge=2e6).charges[-1] == low[target]
    everywhere = finder.within(1, math.inf)
    assert (len(everywhere), sum(everywhere.values())) == (16_520, 85_437_552_337)
    for limit in (-1, 0, 50_000, 3_000_000):
        near = [item for item in everywhere.items() if item[1] <= limit]
        assert list(finder.within(1, limit).items()) == near


def test_the_best_route_is_not_the_shortest_path():
    edges = [("top", "dip", -9), ("dip", "end", 8), ("top", "end", 2), ("top", "far", 11)]
    finder = pt.PathFinder(pt.Graph.from_edges([*edges, ("far", "beyond", -20)]))
    assert finder.route("top", "end", capacity=10) == pt.Path(["top", "end"], [2], 2, [10, 8])
    assert finder.route("top", "end", capacity=10, charge=2).nodes == finder.path("top", "end")
    assert finder.within("top", -5) == {"dip": -9, "beyond": -9}
    with pytest.raises(pt.NoPathError, match=r"'top' to node 'beyond' .* starts with 10 of 10"):
        finder.route("top", "beyond", capacity=10)


def test_huge_potentials_do_not_drown_small_charges():
    random = np.random.default_rng(0)
    for _ in range(20):
        tails, heads = random.integers(0, 12, (2, 40)).tolist()
        height, cost = random.integers(0, 80, 12), random.integers(0, 40, 40)
        weights = ((cost + height[heads] - height[tails]) / 8).tolist()
        problem = reference.Problem(13, [*zip(tails, heads, weights, strict=True), (12, 0, -1e30)])
        check_battery(problem, 0, 12, 9.5)
        check_within(problem, 0, 3)


def test_a_cycle_that_is_zero_up_to_round_off_charges_nothing():
    graph = generators.market(30, spread=0)
    finder = pt.PathFinder(graph)
    charges, distances = finder.charges(0, capacity=200, charge=100), finder.within(0, math.inf)
    assert charges[0] == 100
    assert charges == pytest.approx({node: 100 - d for node, d in distances.items()}, abs=1e-11)
    assert distances == pytest.approx(pt.shortest_paths(graph, 0).to_dict(), abs=1e-11)
    finder.route(0, 7, capacity=200, charge=100).verify(graph)


@pytest.mark.parametrize(
    ("weight", "capacity", "kind"), [(2, 5, int), (2, 5.0, int), (2, 5.5, float), (2.0, 5, float)]
)
def test_numbers_have_the_type_of_the_weights_if_they_can(weight, capacity, kind):
    finder = pt.PathFinder(pt.Graph.from_edges([("a", "b", weight)]))
    assert type(finder.charges("a", capacity=capacity)["b"]) is kind
    assert type(finder.route("a", "b", capacity=capacity).charges[1]) is kind
    assert type(finder.within("a", capacity)["b"]) is type(weight)


@pytest.mark.parametrize("amount", [0.3, Decimal("0.3"), Fraction(3, 10)])
def test_decimal_weights_use_up_a_battery_exactly(amount):
    finder = pt.PathFinder(pt.Graph.from_edges([(0, 1, Decimal("0.1")), (1, 2, Decimal("0.2"))]))
    assert finder.charges(0, capacity=amount) == {0: 0.3, 1: 0.2, 2: 0}
    assert finder.route(0, 2, capacity=amount) == pt.Path([0, 1, 2], [0, 1], 0.3, [0.3, 0.2, 0])
    assert finder.within(0, amount) == {0: 0, 1: 0.1, 2: 0.3}
    assert (finder.distance(0, 2), finder.distance(2, 0)) == (0.3, math.inf)


def test_a_battery_may_be_finer_than_decimal_weights():
    finder = pt.PathFinder(pt.Graph.from_edges([(0, 1, Decimal("0.1")), (1, 2, Decimal("-0.3"))]))
    battery = {"capacity": Fraction(1, 3), "charge": Decimal("0.23")}
    assert finder.charges(0, **battery) == {0: 0.23, 1: 0.13, 2: 1 / 3}
    assert finder.route(0, 2, **battery).charges == [0.23, 0.13, 1 / 3]


@pytest.mark.parametrize(
    ("capacity", "charge", "error", "message"),
    [
        (5, 6, ValueError, "charge must be from 0 to the capacity of 5, not 6"),
        (5, -1, ValueError, "charge must be from 0"),
        (-1, None, ValueError, "capacity must be at least 0"),
        (math.nan, None, ValueError, "capacity .* NaN"),
        (5, math.nan, ValueError, "charge .* NaN"),
        (math.inf, None, ValueError, "needs a finite charge"),
        ("5", None, TypeError, "capacity"),
        (2**63, None, OverflowError, "charge does not fit"),
    ],
)
def test_bad_batteries(capacity, charge, error, message):
    finder = pt.PathFinder(pt.Graph.from_edges([("a", "b", 1)]))
    with pytest.raises(error, match=message):
        finder.charges("a", capacity=capacity, charge=charge)
    with pytest.raises(error, match=message):
        finder.route("a", "b", capacity=capacity, charge=charge)


def test_bad_nodes_and_limits():
    finder = pt.PathFinder(pt.Graph.from_edges([("a", "b", 1)]))
    with pytest.raises(pt.UnknownNodeError, match="'x'"):
        finder.route("a", "x", capacity=1)
    with pytest.raises(ValueError, match=r"limit .* NaN"):
        finder.within("a", math.nan)


def test_a_timeout_leaves_the_finder_usable():
    size = 100_000
    finder = pt.PathFinder(pt.Graph.from_arrays(np.arange(size), np.arange(size) + 1, [1] * size))
    for query, bound in ((finder.within, "limit"), (finder.charges, "capacity")):
        assert len(query(5, **{bound: 2})) == 3
        with pytest.raises(TimeoutError):
            query(0, **{bound: size}, timeout=0)
    assert finder.route(5, 7, capacity=3).charges == [3, 2, 1]


def test_threads_share_a_finder():
    finder = pt.PathFinder(generators.terrain(20, shuffle=True))

    def ask(source):
        return finder.charges(source, capacity=300), finder.within(source, 200)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(ask, range(100))) == list(map(ask, range(100)))
