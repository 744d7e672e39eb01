"""DynamicGraph, against solving from scratch in exact arithmetic."""

import _thread
import copy
import itertools
import math
import pickle
import random
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import reference

import potentia as pt

PRICES = [1, 1.00001, 1.00006, 1.24, 1.98, 153.2]
HEIGHTS = [0, 7, 3, 10, 6, 2]


def drop(u, v):
    return HEIGHTS[u] - HEIGHTS[v]


# Most put every cycle near zero.
WEIGHTS = {
    "integers": lambda r, u, v: r.randint(-4, 12),
    "huge integers": lambda r, u, v: drop(u, v) * 2**58 + r.randint(-1, 5),
    "fractions": lambda r, u, v: drop(u, v) + Fraction(r.randint(-1, 5), r.randint(1, 7)),
    "decimals": lambda r, u, v: drop(u, v) * 10**9 + Decimal(r.randint(-1, 5)) / 1000,
    "tenths": lambda r, u, v: 0.1 * (drop(u, v) + r.choice([0, 0, 0, 0, 1, 1, -1])),
    "pegged": lambda r, u, v: -math.log(PRICES[u] / PRICES[v]),
    "extremes": lambda r, u, v: r.choice([0.1 * drop(u, v)] * 9 + [-1e18, 1e300, 5e-324, math.inf]),
    "large whole": lambda r, u, v: 10**12 * drop(u, v) + r.choice([0, 0, 1, -1, 0.25, math.inf]),
}


def exact(weight):
    return Fraction(weight) if isinstance(weight, Decimal) else weight


def check_against_scratch(graph, edges, source, target):
    """`edges` maps each id to its triple. Returns the cycle."""
    triples = [(u, v, exact(w)) for u, v, w in edges.values()]
    problem = reference.Problem(len(HEIGHTS), triples, graph.directed)
    is_exact = not any(isinstance(w, float) for *_, w in triples)
    tol = 0 if is_exact else 1e-12
    assert graph.edge_ids().tolist() == list(edges)
    cycle = graph.negative_cycle()
    assert bool(cycle) == bool(reference.behind_cycles(problem, range(len(HEIGHTS)), tol))
    assert bool(cycle) == bool(pt.find_negative_cycle(graph.to_graph()))
    if cycle:
        renumbered = [list(edges).index(edge) for edge in cycle.edges]
        reference.check_cycle(problem, pt.Cycle(cycle.nodes, renumbered, cycle.weight), tol=tol)
        with pytest.raises(pt.NegativeCycleError) as caught:
            graph.distance(source, target)
        assert caught.value.cycle == cycle
        return cycle

    p = [reference.exact(graph.potential(node)) for node in range(len(HEIGHTS))]
    are_integers = all(isinstance(w, int) for *_, w in triples)
    error = 0 if are_integers else Fraction(4e-12)
    assert max(map(abs, p)) <= (1 + error) * sum(abs(w) for *_, w in problem.arcs())
    for u, v, w in problem.arcs():
        assert p[v] <= p[u] + w + error * (abs(w) + abs(p[u]) + abs(p[v]))
    if target not in reference.reachable(problem, [source]):
        assert graph.distance(source, target) == math.inf
        return None
    ids = [list(edges).index(edge) for edge in graph.path_edges(source, target)]
    weight = sum(reference.check_walk(problem, graph.path(source, target), ids))
    assert graph.distance(source, target) == (weight if are_integers else float(weight))
    raised = problem.reweighted(lambda w: reference.exact(w) + Fraction(2 * tol) * abs(Fraction(w)))
    assert weight <= reference.distances(raised, source)[target]
    return None


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("kind", WEIGHTS)
def test_random_histories(kind, directed):
    r, nodes = random.Random(kind), range(len(HEIGHTS))
    graph = pt.DynamicGraph(pt.Graph.from_edges([], nodes=nodes, directed=directed))
    edges, pushed, ids = {}, [], itertools.count()
    for _ in range(200 if directed else 30):
        action, edge = r.random(), r.choice([*edges] or [None])
        u, v = r.choices(nodes, k=2)
        if edge is None or (action < 0.45 and len(edges) < 14):
            weight = WEIGHTS[kind](r, u, v)
            edges[added := graph.add_edge(u, v, weight)] = (u, v, weight)
            assert added == next(ids)
        elif action < 0.75:
            edges[edge] = (*edges[edge][:2], WEIGHTS[kind](r, *edges[edge][:2]))
            graph.set_weight(edge, edges[edge][2])
        elif action < 0.83:
            graph.remove_edge(edge)
            del edges[edge]
        elif action < 0.9:
            graph.push()
            pushed.append(dict(edges))
        elif action < 0.97 and pushed:
            graph.pop()
            edges = pushed.pop()
        else:
            graph = pickle.loads(pickle.dumps(graph))
        if r.random() < 0.6 and (cycle := check_against_scratch(graph, edges, u, v)):
            graph.remove_edge(broken := r.choice(cycle.edges))
            del edges[broken]


def test_a_copy_keeps_labels_ids_and_source():
    first = pt.generators.time_lags(300)
    graph = pt.DynamicGraph(first)
    assert [graph.edge(e) for e in (0, 17)] == [first.edge(e) for e in (0, 17)]
    assert graph.add_edge(0, 0, 1) == first.num_edges
    graph.remove_edge(first.num_edges)
    again = graph.to_graph()
    assert (again.nodes, again.source) == (first.nodes, first.source)
    np.testing.assert_array_equal(again.to_arrays(), first.to_arrays())
    tree = pt.shortest_paths(first)
    assert {v: graph.distance(first.source, v) for v in first.nodes} == {
        v: tree.distance(v) for v in first.nodes
    }


def test_numbered_nodes_mix_with_other_labels():
    graph = pt.DynamicGraph(pt.Graph.from_arrays([0], [1], [5]))
    graph.push()
    for tail, head in ((np.int64(1), "1"), ("1", 7), (7.0, 0.5), (0.5, 0.0)):
        graph.add_edge(tail, head, 1)
    for same in (graph, copy.copy(graph)):
        assert (same.nodes, same.path(1.0, 0)) == ((0, 1, "1", 7, 0.5), [1, "1", 7, 0.5, 0])
    graph.pop()
    assert copy.copy(graph).nodes == range(2)


def test_each_of_several_cycles_stands_until_it_is_broken():
    graph = pt.DynamicGraph()
    loops = {graph.add_edge(node, node, -1) for node in "abc"}
    while loops:
        cycle = graph.negative_cycle()
        graph.add_edge("x", "y", -3)
        assert graph.negative_cycle() == cycle
        graph.set_weight(cycle.edges[0], -2)
        assert graph.negative_cycle().weight == -2
        graph.set_weight(cycle.edges[0], 0)
        loops.remove(cycle.edges[0])
    assert graph.negative_cycle() is None


def test_pop_drops_new_nodes_and_restores_removed_edges():
    graph = pt.DynamicGraph()
    kept = graph.add_edge("a", "b", 2)
    graph.push()
    graph.remove_edge(kept)
    dropped = graph.add_edge("b", "c", 0.5)
    graph.add_node("d")
    graph.pop()
    assert (graph.nodes, graph.num_edges, graph.edge(kept)) == (("a", "b"), 1, ("a", "b", 2))
    assert type(graph.distance("a", "b")) is int
    assert graph.add_edge("d", "a", 1) == dropped + 1
    with pytest.raises(pt.UnknownNodeError, match="'c'"):
        graph.potential("c")
    with pytest.raises(IndexError, match="no matching push"):
        graph.pop()


def test_integers_are_exact_again_once_a_float_has_gone():
    graph = pt.DynamicGraph()
    graph.add_edge("a", "b", 2**60)
    graph.add_edge("b", "a", -(2**60) - 1)
    blur = graph.add_edge("x", "y", 0.5)
    with pytest.warns(RuntimeWarning, match="among floats"):
        assert graph.negative_cycle() is None
    graph.remove_edge(blur)
    assert graph.negative_cycle().weight == -1


def test_fractions_without_a_common_denominator_are_rounded_with_a_warning():
    graph = pt.DynamicGraph()
    ids = [graph.add_edge(i, i + 1, Fraction(1, 2**40 + i)) for i in range(2)]
    with pytest.warns(RuntimeWarning, match="common denominator"):
        assert graph.distance(0, 2) == pytest.approx(2**-39)
    graph.set_weight(ids[1], -Fraction(1, 2**40))
    assert graph.distance(0, 2) == 0
    with pytest.warns(RuntimeWarning, match="edge 0 was rounded"):
        graph.set_weight(0, Decimal("1e-30"))


@pytest.mark.parametrize("off", [[], [(0, 2, math.inf)]])
def test_a_graph_of_decimals_stays_exact(off):
    tenths = [(0, 1, Decimal("1700000000.1")), (1, 0, Decimal("-1700000000.1"))]
    graph = pt.DynamicGraph(pt.Graph.from_edges(tenths + off))
    assert graph.distance(0, 1) == 1700000000.1
    graph.set_weight(0, Decimal("1700000000.099"))
    assert graph.negative_cycle().weight == -0.001
    graph.negative_cycle().verify(graph.to_graph())


def test_the_tolerance_comes_from_the_graph_and_goes_back_to_it():
    narrow = pt.Graph.from_arrays([0, 1, 2], [1, 2, 0], np.array([0.1, 0.2, -0.3], np.float32))
    for graph, has_cycle in (
        (pt.DynamicGraph(narrow), False),
        (pt.DynamicGraph(narrow, tol=0), True),
    ):
        for same in (graph, copy.copy(graph)):
            assert bool(same.negative_cycle()) == has_cycle
            assert bool(pt.find_negative_cycle(same.to_graph())) == has_cycle


def test_a_huge_edge_elsewhere_blurs_no_distance():
    edges = [("x", "y", -1e300), ("a", "b", 0.5), ("a", "c", 0.1), ("c", "b", 0.1)]
    assert pt.DynamicGraph(pt.Graph.from_edges(edges)).distance("a", "b") == 0.2


def test_an_integer_distance_may_pass_64_bits():
    graph = pt.DynamicGraph(pt.Graph.from_edges((v, v + 1, -(2**62)) for v in range(4)))
    assert graph.distance(0, 4) == -(2**64)
    with pytest.raises(OverflowError):
        graph.potential(4)


@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        (lambda g: g.add_edge("new", "b", math.nan), ValueError, "from 'new' to 'b' is NaN"),
        (lambda g: g.add_edge("new", "b", "5"), TypeError, "must be a real number"),
        (lambda g: g.add_edge("new", "b", 2**63), OverflowError, "64-bit"),
        (lambda g: g.add_edge("new", [], 1), TypeError, "hashable"),
        (lambda g: g.add_edge("new", None, 1), ValueError, "missing label"),
        (lambda g: g.add_node(math.nan), ValueError, "missing label"),
        (lambda g: g.set_weight(0, -math.inf), ValueError, "edge 0 is -inf"),
        (lambda g: g.set_weight(0, None), ValueError, "edge 0 is missing"),
        (lambda g: g.set_weight(1, 1), KeyError, "no edge 1: it was removed"),
        (lambda g: g.set_weight(-1, 1), ValueError, "no edge -1"),
        (lambda g: g.set_weight(0.0, 1), TypeError, "integer"),
        (lambda g: g.remove_edge(2**70), KeyError, "no edge"),
        (lambda g: g.edge(2), KeyError, "no edge 2"),
        (lambda g: g.distance("a", "new"), pt.UnknownNodeError, "'new'"),
        (lambda g: g.path("b", "a"), pt.NoPathError, "no path"),
        (lambda g: g.negative_cycle(timeout=-1), ValueError, "timeout"),
    ],
)
def test_a_refused_call_changes_nothing(change, error, words):
    graph = pt.DynamicGraph(pt.Graph.from_edges([("a", "b", 1), ("b", "a", 1)]))
    graph.remove_edge(np.int64(1))
    with pytest.raises(error, match=words):
        change(graph)
    assert (graph.nodes, graph.edge(0), graph.add_edge("a", "a", 0)) == (
        ("a", "b"),
        ("a", "b", 1),
        2,
    )


def test_a_damaged_pickle_is_refused():
    state = pt.DynamicGraph(pt.Graph.from_edges([("a", "b", 1)])).__getstate__()
    for damage in ({"nodes": ("a",)}, {"nodes": ("a", "a")}, {"changes": state["changes"][:-6]}):
        with pytest.raises(ValueError, match="damaged"):
            object.__new__(pt.DynamicGraph).__setstate__(state | damage)


def work_of(graph):
    return graph._core.describe()["work"]


@pytest.mark.parametrize("unit", [1, 1 / math.pi])
@pytest.mark.parametrize("family", ["time_lags", "power_law"])
def test_a_small_change_looks_at_few_edges(family, unit):
    first = getattr(pt.generators, family)(10_000)
    weights = first.to_arrays()[2]
    graph, r = pt.DynamicGraph(first.with_weights(weights * unit)), random.Random(0)
    before = work_of(graph)
    for edge in r.choices(range(len(weights)), k=2000):
        graph.push()
        graph.set_weight(edge, (weights[edge] - r.randint(1, 10)) * unit)
        graph.negative_cycle()
        graph.pop()
    assert (work_of(graph) - before) / 2000 < first.num_edges / 200


@pytest.fixture
def ring():
    """Its last edge is too light, which takes a search all the way round to show."""
    size = 100_000
    graph = pt.DynamicGraph(pt.Graph.from_edges((v, (v + 1) % size, 0) for v in range(size)))
    graph.set_weight(size - 1, -1)
    return graph


def test_a_timeout_leaves_the_graph_usable(ring):
    with pytest.raises(TimeoutError):
        ring.negative_cycle(timeout=0)
    assert len(ring.negative_cycle()) == ring.num_nodes


@pytest.mark.parametrize("handler", ["default", "re-entrant"])
def test_ctrl_c_leaves_the_graph_usable(ring, handler):
    def use_the_graph(*_):
        ring.num_edges  # noqa: B018
        raise KeyboardInterrupt

    last, timer = ring.num_edges - 1, threading.Timer(0.03, _thread.interrupt_main)
    handlers = {"default": signal.default_int_handler, "re-entrant": use_the_graph}
    previous = signal.signal(signal.SIGINT, handlers[handler])
    try:
        with pytest.raises((KeyboardInterrupt, RuntimeError)):  # noqa: PT012
            timer.start()
            for weight in itertools.cycle([0, -1]):
                ring.set_weight(last, weight)
                ring.negative_cycle()
    finally:
        timer.join()
        signal.signal(signal.SIGINT, previous)
    assert bool(ring.negative_cycle()) == (ring.edge(last)[2] < 0)


def test_a_label_that_uses_the_graph_is_an_error_and_no_deadlock():
    graph = pt.DynamicGraph()

    class Meddler:
        def __hash__(self):
            return graph.num_nodes

    with pytest.raises(RuntimeError, match="within one of its own calls"):
        graph.add_edge("a", Meddler(), 1)
    assert graph.nodes == ()


def test_threads_take_turns():
    graph = pt.DynamicGraph()

    def build_chain(name):
        ids = []
        for step in range(400):
            ids.append(graph.add_edge((name, step - 1) if step else "hub", (name, step), -1))
            assert graph.negative_cycle() is None
            assert graph.distance("hub", (name, step)) == -step - 1
        return ids

    with ThreadPoolExecutor(4) as pool:
        assert sorted(itertools.chain(*pool.map(build_chain, "abcd"))) == list(range(1600))
