"""min_mean_cycle and max_mean_cycle against plain enumeration and published figures."""

import math
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from all_cycles import WEIGHTS, all_cycles, random_problem

import potentia as pt
from potentia import generators

TIMES = {
    "none": None,
    "small": lambda rng: rng.randint(0, 5),
    "huge": lambda rng: rng.choice([1, 2**63 - 1, rng.randint(0, 2**63 - 1)]),
    "floats": lambda rng: rng.choice([0.0, *[rng.uniform(0.1, 9)] * 9]),
}
GRAPH = pt.Graph.from_edges([("a", "b", 1), ("b", "a", 4), ("b", "b", 3), ("b", "c", -9)])


def total(values, edges):
    return sum(Fraction(values[edge]) for edge in edges)


def check_exact_proof(problem, times, best, sign):
    p = best.potentials
    for (u, v, weight), time in zip(problem.edges, times, strict=True):
        for tail, head in [(u, v), (v, u)][: 1 if problem.directed else 2]:
            assert sign * (weight - best.mean * time + p[tail] - p[head]) >= 0


def check(problem, times, sign):
    find = pt.min_mean_cycle if sign > 0 else pt.max_mean_cycle
    weights, each = [edge[2] for edge in problem.edges], times or [1] * len(problem.edges)
    cycles = [edges for _, edges in all_cycles(problem)]
    if any(total(each, edges) == 0 for edges in cycles):
        with pytest.raises(ValueError, match="takes no time") as caught:
            find(problem.graph(), times)
        caught.value.cycle.verify(problem.graph())
        assert total(each, caught.value.cycle.edges) == 0
        return
    best = find(problem.graph(), times)
    if not cycles:
        assert best is None
        return
    best.verify()
    found = total(weights, best.cycle.edges) / total(each, best.cycle.edges)
    assert tuple(best.cycle.edges) in cycles
    if all(isinstance(number, int) for number in weights + each):
        assert type(best.mean) is Fraction
        assert best.mean == found
        check_exact_proof(problem, each, best, sign)
        best.verify()
        return
    assert best.mean == pytest.approx(float(found), rel=1e-14, abs=1e-323)
    for edges in cycles:
        size = sum(abs(Fraction(weights[edge])) for edge in edges) / total(each, edges)
        allowed = (size + abs(found)) * Fraction(2e-12) + Fraction(1e-321)
        assert sign * (total(weights, edges) / total(each, edges) - found) >= -allowed


@pytest.mark.parametrize("time_kind", TIMES)
@pytest.mark.parametrize("kind", [kind for kind in WEIGHTS if kind != "huge floats"])
def test_the_mean_is_that_of_plain_enumeration(kind, time_kind):
    rng, time = random.Random(kind + time_kind), TIMES[time_kind]
    for _ in range(25):
        problem = random_problem(rng, kind)
        check(problem, time and [time(rng) for _ in problem.edges], rng.choice([1, -1]))


def test_integers_are_summed_exactly_beside_float_times():
    graph = pt.Graph.from_edges([(0, 1, 2**62 + 1), (1, 0, -(2**62))])
    assert pt.min_mean_cycle(graph, [0.25, 0.25]).mean == 2


def test_floats_at_their_limit_give_the_mean_or_overflow():
    rng, answered = random.Random(0), 0
    for _ in range(100):
        try:
            check(random_problem(rng, "huge floats"), None, rng.choice([1, -1]))
            answered += 1
        except OverflowError:
            pass
    assert answered > 50


@pytest.mark.parametrize(
    ("name", "find", "with_times", "mean"),
    [
        ("s38417.d.gz", pt.min_mean_cycle, True, Fraction(8135, 193)),
        ("s38417.d.gz", pt.max_mean_cycle, True, Fraction(788, 3)),
        ("s38417.d.gz", pt.min_mean_cycle, False, Fraction(6649, 9)),
        ("s38417.d.gz", pt.max_mean_cycle, False, Fraction(20840, 9)),
        ("bad1.d", pt.min_mean_cycle, True, Fraction(8267, 90)),
        ("bad1.d", pt.min_mean_cycle, False, Fraction(16534, 11)),
    ],
)
def test_dasdans_benchmarks(data_dir, name, find, with_times, mean):
    graph, times = pt.read(data_dir / name), pt.read(data_dir / name, weight="time").to_arrays()[2]
    best = find(graph, times if with_times else None)
    assert best.mean == mean
    best.verify()


@pytest.mark.parametrize("find", [pt.min_mean_cycle, pt.max_mean_cycle])
@pytest.mark.parametrize("scale", [1, 2**40 + 1, 0.1])
def test_larger_graphs_prove_their_means(find, scale):
    for graph in (generators.terrain(30), generators.rand_len(1000, shuffle=True)):
        times = np.random.default_rng(0).integers(1, 30, graph.num_edges) * scale
        find(graph.with_weights(graph.to_arrays()[2] * scale), times).verify()


@pytest.mark.parametrize("scale", [1, 2**45, 0.3])
@pytest.mark.parametrize("direction", [1, -1])
def test_many_cycles_in_a_bad_order_are_not_taken_one_by_one(scale, direction):
    # Each node's lightest edge leads to a dead end, so the first guess sees none of the loops.
    nodes = np.arange(50_000)
    weights = np.r_[nodes[::direction] + 1, 0 * nodes] * scale
    graph = pt.Graph.from_arrays(np.r_[nodes, nodes], np.r_[nodes, 0 * nodes + len(nodes)], weights)
    assert pt.min_mean_cycle(graph, timeout=30).mean == scale


def test_fractions_and_decimals_give_exact_means():
    graph = pt.Graph.from_edges([("a", "b", Decimal("0.1")), ("b", "a", Fraction(1, 3))])
    best = pt.max_mean_cycle(graph, [Fraction(1, 7), Decimal("2.5")])
    assert best.mean == Fraction(13, 30) / Fraction(37, 14)
    best.verify()
    a, b = best.potentials
    assert Fraction(1, 10) - best.mean / 7 + a - b == 0
    best.verify()
    rough = pt.max_mean_cycle(graph, [0.5, 0.25])
    assert rough.mean == pytest.approx(13 / 30 / 0.75)
    rough.verify()


@pytest.mark.parametrize("times", [None, [0.5, 1, 1, 1]])
@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda best: setattr(best, "mean", best.mean + Fraction(1, 10**9)), "not that of"),
        (lambda best: best.potentials.__setitem__(2, 100), "edge 3"),
        (lambda best: best.cycle.edges.reverse(), "does not lead|weights"),
    ],
)
def test_a_changed_answer_fails_its_check(times, spoil, message):
    best = pt.min_mean_cycle(GRAPH.with_weights([1, 2, 3, -9]), times)
    spoil(best)
    with pytest.raises(pt.VerificationError, match=message):
        best.verify()


def test_answers_and_errors_can_be_pickled():
    best = pickle.loads(pickle.dumps(pt.min_mean_cycle(GRAPH, [2, 1, 1, 1])))
    assert (best.mean, best.cycle.nodes) == (Fraction(5, 3), ["a", "b"])
    best.verify()
    with pytest.raises(ValueError, match="no time") as caught:
        pt.min_mean_cycle(GRAPH, [1, 1, 0, 0])
    assert pickle.loads(pickle.dumps(caught.value)).cycle.edges == [2]


def test_a_long_search_times_out():
    with pytest.raises(TimeoutError):
        pt.min_mean_cycle(generators.terrain(200), timeout=0)


@pytest.mark.parametrize(
    ("times", "error", "message"),
    [
        ([1, 1], ValueError, "each of the 4 edges, not 2"),
        ([1, -1, 1, 1], ValueError, r"edge 1 \('b' -> 'a'\) is -1"),
        ([1, 1, math.nan, 1], ValueError, "edge 2 .* is nan"),
        ([1, 1, 1, math.inf], ValueError, "edge 3 .* is inf"),
        ([1, None, 1, 1], ValueError, "edge 1 .* is missing"),
        (GRAPH, TypeError, "to_arrays"),
    ],
)
def test_bad_times(times, error, message):
    with pytest.raises(error, match=message):
        pt.min_mean_cycle(GRAPH, times)
