"""Each row of a batch equals a solve of that scenario."""

import math
import pickle
import tracemalloc

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt
from potentia import generators
from potentia._core.batch import CoreBatch
from potentia._graph import core_of
from potentia._questions import batch as module

TRIANGLE = pt.Graph.from_edges([("a", "b", 0), ("b", "c", 0), ("c", "a", 0)])


def solved(graph, weights, source, solve=pt.shortest_paths, **options):
    return np.array([solve(graph.with_weights(w), source, **options).distances for w in weights])


def scenarios(graph, count, seed=0):
    """Heavier than the graph's own, so that no cycle is negative."""
    shape = count, graph.num_edges
    return graph.to_arrays()[2] + np.random.default_rng(seed).integers(30, size=shape)


@settings(max_examples=60)
@given(problem=strategies.feasible_problems(), data=st.data())
def test_small_graphs_against_the_reference(problem, data):
    graph, source = problem.graph(), data.draw(st.integers(0, problem.num_nodes - 1))
    weights = scenarios(graph, 19).astype(np.int64)
    found = pt.batch_shortest_paths(graph, weights, source).distances
    for row, distances in zip(weights, found, strict=True):
        changed = reference.Problem.of(graph.with_weights(row))
        assert distances.tolist() == reference.distances(changed, source)


@settings(max_examples=100)
@given(
    problem=strategies.problems(),
    choices=st.lists(
        st.sampled_from([0, 0.1, 0.7, -0.8, 6.8, -6.8, 1e20, 0.5, -0.75, 3, math.inf, 1e-9]),
        min_size=1,
    ),
)
def test_floats_with_their_verdicts(problem, choices):
    graph = problem.graph()
    weights = np.random.default_rng(0).choice(np.array(choices, float), (24, graph.num_edges))
    found = pt.batch_shortest_paths(graph, weights, 0, on_negative_cycle="mark").distances
    assert np.array_equal(found, solved(graph, weights, 0, on_negative_cycle="mark"))
    found = pt.batch_longest_paths(graph, weights, 0, on_positive_cycle="mark").distances
    expected = solved(graph, weights, 0, pt.longest_paths, on_positive_cycle="mark")
    assert np.array_equal(found, expected)


def test_a_cycle_that_large_distances_hide_is_found():
    graph = pt.Graph.from_edges([("s", "a", 0), ("a", "b", 0), ("b", "a", 0)])
    weights = np.tile([1e14, 1e-4, 1e-4], (20, 1))
    weights[13, 2] = -1.5e-4
    with pytest.raises(pt.NegativeCycleError, match="scenario 13") as error:
        pt.batch_shortest_paths(graph, weights, "s")
    copy = pickle.loads(pickle.dumps(error.value))
    assert (copy.scenario, copy.cycle.edges) == (13, [1, 2])


FAMILIES = {
    "acyclic": lambda: generators.acyc_neg(200, shuffle=True),
    "terrain": lambda: generators.terrain(14, shuffle=True),
    "time lags": lambda: generators.time_lags(400, shuffle=True),
    "undirected": lambda: pt.Graph.from_arrays(
        *np.abs(generators.terrain(9).to_arrays()), directed=False
    ),
}
LAYOUTS = {
    "int64": lambda weights: weights,
    "int32 by column": lambda weights: np.asfortranarray(weights, np.int32),
    "int16": lambda weights: weights.astype(np.int16),
    "float64": lambda weights: weights / 7,
    "float64 by column": lambda weights: np.asfortranarray(weights / 7),
    "float32": lambda weights: (weights / 7).astype(np.float32),
    "swapped": lambda weights: (weights / 7).astype(np.dtype(float).newbyteorder()),
    "backwards": lambda weights: (weights / 7).repeat(2, axis=1)[::-1, ::2],
    "broadcast": lambda weights: np.broadcast_to(weights[0], weights.shape),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("family", FAMILIES)
def test_every_type_and_order_of_memory(monkeypatch, family, layout):
    monkeypatch.setattr(module, "_BLOCK_ITEMS", 1)
    graph = FAMILIES[family]()
    weights, source = LAYOUTS[layout](scenarios(graph, 75)), graph.source or 0
    expected = solved(graph, weights, source)
    batch = pt.batch_shortest_paths(graph, weights, source)
    assert np.array_equal(batch.distances, expected)
    target = int(np.nan_to_num(np.abs(expected[0]), posinf=0).argmax())
    shared = pt.batch_shortest_paths(graph, weights, source, [target, source], workers=3)
    assert np.array_equal(shared.distances, expected[:, [target, source]])
    used = batch.edges_used(target)
    assert np.array_equal(used, shared.edges_used(target))
    np.testing.assert_allclose((used * weights.astype(float)).sum(axis=1), expected[:, target])


@pytest.mark.parametrize("family", FAMILIES)
def test_ordinary_scenarios_need_no_solve(family):
    graph = FAMILIES[family]()
    weights, distances = (scenarios(graph, 40) + 1) / 7, np.empty((40, graph.num_nodes))
    core = CoreBatch(core_of(graph), weights, graph.source or 0, None, False, False, False, 1e-12)
    assert core.solve(weights, distances, None) == (-1, False, 0)


def test_a_mapped_array_takes_no_memory_of_its_size(tmp_path):
    graph = FAMILIES["acyclic"]()
    np.save(tmp_path / "weights.npy", scenarios(graph, 600).astype(np.float32))
    weights = np.load(tmp_path / "weights.npy", mmap_mode="r")
    pt.batch_longest_paths(graph, weights[:1])
    tracemalloc.start()
    batch = pt.batch_longest_paths(graph, weights, targets=[3])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < weights.nbytes / 20
    assert batch.distances[-1] == solved(graph, weights[-1:], graph.source, pt.longest_paths)[0, 3]


def test_integers_are_exact():
    weights = np.tile([2**55 + 1, -1, 5], (20, 1))
    exact = pt.batch_shortest_paths(TRIANGLE, weights, "a", dtype=np.int64)
    assert exact.distances.tolist() == [[0, 2**55 + 1, 2**55]] * 20
    with pytest.warns(RuntimeWarning, match="int64"):
        pt.batch_shortest_paths(TRIANGLE, weights, "a")
    weights[17] = 2**62
    with pytest.raises(OverflowError, match="scenario 17"):
        pt.batch_shortest_paths(TRIANGLE, weights, "a", dtype=np.int64)


@pytest.mark.parametrize("count", [3, 40])
@pytest.mark.parametrize("bad", [math.nan, -math.inf])
@pytest.mark.parametrize("batch", [pt.batch_shortest_paths, pt.batch_longest_paths])
def test_a_bad_weight_is_named_even_out_of_reach(batch, bad, count):
    graph, weights = pt.Graph.from_edges([("a", "b", 0), ("c", "a", 0)]), np.zeros((count, 2))
    weights[count - 1, 1] = bad
    with pytest.raises(ValueError, match=f"scenario {count - 1}.*edge 1"):
        batch(graph, weights, "a")


@pytest.mark.parametrize(
    ("weights", "error", "message"),
    [
        ([1, 2, 3], ValueError, r"\(scenarios, 3\).*not \(3,\)"),
        (np.ones((3, 5)), ValueError, "transposed"),
        ([[1, 2, 3], [1, 2]], ValueError, "scenario 1 has 2"),
        ([["1", "2", "3"]], TypeError, "integers or floats"),
        (np.full((1, 3), 2**63, np.uint64), OverflowError, "scenario 0"),
        (np.ma.masked_equal([[1, 2, 3]], 2), ValueError, "masked"),
    ],
)
def test_bad_weights(weights, error, message):
    with pytest.raises(error, match=message):
        pt.batch_shortest_paths(TRIANGLE, weights, "a")


def test_the_answer_travels_and_knows_changed_weights():
    weights = np.array([[1, 2, 3], [4, math.inf, 6]])
    batch = pt.batch_shortest_paths(TRIANGLE, weights, "a", ["c"])
    copy = pickle.loads(pickle.dumps(batch))
    assert copy.edges_used("c").tolist() == [[True, True, False], [False] * 3]
    assert (copy.targets, "<td>inf</td>" in copy._repr_html_()) == (["c"], True)
    assert pt.batch_shortest_paths(TRIANGLE, weights[:0], "a").distances.shape == (0, 3)
    weights += 1
    with pytest.raises(ValueError, match="changed"):
        batch.edges_used("c")


def test_a_timeout():
    graph = FAMILIES["terrain"]()
    weights = np.broadcast_to(graph.to_arrays()[2], (10**7, graph.num_edges))
    with pytest.raises(TimeoutError):
        pt.batch_shortest_paths(graph, weights, targets=[], timeout=0.02)
