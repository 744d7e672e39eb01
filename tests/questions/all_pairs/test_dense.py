"""All pairs of dense graphs, which go by Floyd and Warshall's algorithm."""

import _thread
import io
import math
import sys
import threading
from contextlib import contextmanager

import numpy as np
import pytest

import potentia as pt
from potentia import generators
from potentia._base import memory
from potentia._questions.all_pairs import dense
from potentia._questions.all_pairs.matrix import row_blocks


@pytest.fixture
def outcomes(monkeypatch):
    """Whether each call of the dense kernel gave a matrix."""
    seen, kernel = [], dense.floyd_warshall

    def counted(*arguments):
        outcome = kernel(*arguments)
        seen.append(isinstance(outcome, bool))
        return outcome

    monkeypatch.setattr(dense, "floyd_warshall", counted)
    return seen


def shifted(size=70, heaviest=100, height=1000, seed=0):
    """A matrix of integers, many negative, without a negative cycle."""
    random = np.random.default_rng(seed)
    heights = random.integers(0, height, size)
    return random.integers(0, heaviest, (size, size)) + heights[:, None] - heights


def textbook(weights):
    distances = weights.copy()
    np.fill_diagonal(distances, 0)
    for k in range(len(distances)):
        distances = np.minimum(distances, distances[:, k, None] + distances[k])
    return distances


@pytest.mark.parametrize(
    ("heaviest", "height", "is_filled"),
    [(100, 1000, True), (2**28, 2**40, True), (2**45, 2**50, True), (2**60, 2**58, False)],
)
def test_integers_are_exact_at_every_size(outcomes, heaviest, height, is_filled):
    weights = shifted(heaviest=heaviest, height=height)
    matrix = pt.all_pairs(pt.Graph.from_dense(weights), dtype=np.int64)
    assert np.array_equal(matrix, textbook(weights))
    assert outcomes == [is_filled]


@pytest.mark.parametrize("workers", [1, 2, 1000])
def test_floats_are_the_textbooks_to_the_last_bit(outcomes, workers):
    weights = (shifted(261) + 1) / 7
    weights[:, 5] = weights[100:, :100] = math.inf
    matrix = pt.all_pairs(pt.Graph.from_dense(weights), workers=workers)
    assert np.array_equal(matrix, textbook(weights))
    assert outcomes == [True]


def test_a_huge_edge_costs_the_other_distances_no_digit(outcomes):
    weights = (shifted() + 1) / 7e9
    expected = textbook(weights[1:, 1:])
    weights[0], weights[:, 0] = -1e18, math.inf
    assert np.array_equal(pt.all_pairs(pt.Graph.from_dense(weights))[1:, 1:], expected)
    assert outcomes == [True]


def test_nor_does_a_huge_cycle_that_weighs_nothing(outcomes):
    weights = (shifted(height=1) + 1) / 7
    expected = textbook(weights[:-1, :-1])
    weights[-1], weights[:, -1] = math.inf, math.inf
    weights[0, -1], weights[-1, 0] = 1e14, -1e14
    matrix = pt.all_pairs(pt.Graph.from_dense(weights))
    np.testing.assert_allclose(matrix[:-1, :-1], expected, rtol=1e-14)
    assert outcomes == [True]


@pytest.mark.parametrize(("loss", "tol"), [(0, 1e-12), (4e-13, 1e-12), (1e-7, 1e-6)])
def test_tolerated_cycles_do_not_blow_up(outcomes, loss, tol):
    heights = np.random.default_rng(0).random(100)
    weights = heights - heights[:, None]
    matrix = pt.all_pairs(pt.Graph.from_dense(weights - loss * abs(weights)), tol=tol)
    np.testing.assert_allclose(matrix, weights, rtol=0, atol=1e-13 + 100 * loss)
    assert not matrix.diagonal().any()
    assert outcomes == [loss < 1e-12]


def test_only_a_cycle_in_reach_is_raised():
    weights = shifted().astype(float)
    weights[2:, :2], weights[0, 1], weights[1, 0] = math.inf, 1, -2
    graph = pt.Graph.from_dense(weights)
    with pytest.raises(pt.NegativeCycleError) as caught:
        pt.all_pairs(graph)
    caught.value.cycle.verify(graph)
    matrix = pt.all_pairs(graph, sources=range(2, 70))
    assert np.array_equal(matrix[:, 2:], textbook(weights[2:, 2:]))


@pytest.mark.parametrize("unit", [1, 0.25])
@pytest.mark.parametrize("sources", [None, range(69, -1, -1), [*range(40), 3]])
def test_every_destination(outcomes, unit, sources):
    weights = shifted() * unit
    graph = pt.Graph.from_dense(weights)
    expected = textbook(weights)[slice(None) if sources is None else list(sources)]
    out = np.zeros(expected.shape[::-1], np.float32).T
    assert pt.all_pairs(graph, sources=sources, out=out) is out
    narrow = pt.all_pairs(graph, sources=sources, dtype="i2" if unit == 1 else "f4")
    streamed = np.vstack(list(row_blocks(graph, sources=sources)))
    for matrix in out, narrow, streamed, pt.all_pairs(graph, sources=sources):
        assert np.array_equal(matrix, expected)
    assert outcomes == [True] * 4


@pytest.mark.parametrize("options", [{}, {"out": np.empty((70, 70))}, {"dtype": "f4"}])
def test_a_rounded_integer_is_warned_of(outcomes, options):
    graph = pt.Graph.from_dense(shifted(height=2**60))
    with pytest.warns(RuntimeWarning, match="dtype=np.int64") as caught:
        pt.all_pairs(graph, **options)
    assert [warning.filename for warning in caught] == [__file__]
    assert outcomes == [True]


def test_a_distance_that_does_not_fit_is_an_error():
    with pytest.raises(OverflowError, match="int8"):
        pt.all_pairs(pt.Graph.from_dense(shifted()), dtype=np.int8)
    with pytest.raises(OverflowError):
        pt.all_pairs(pt.Graph.from_dense(np.where(np.tri(70), math.inf, -1e308)))


def test_sparse_graphs_few_sources_and_little_memory_go_by_searches(outcomes, monkeypatch):
    graph = generators.dense(800)
    pt.all_pairs(generators.terrain(25))
    pt.all_pairs(graph, sources=range(5))
    monkeypatch.setattr(memory, "available_bytes", lambda: 1_000_000)
    blocks = row_blocks(graph, workers=1)
    assert np.array_equal(next(blocks)[0], pt.shortest_paths(graph, 0).distances)
    assert outcomes == []


@pytest.fixture(scope="module")
def slow():
    """A graph that keeps the kernel busy for seconds."""
    graph = generators.rand_len(5000)
    return graph.with_weights(graph.to_arrays()[2] / 7)


@contextmanager
def interrupted_soon():
    timer = threading.Timer(0.1, _thread.interrupt_main)
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        yield
    timer.join()


@pytest.mark.parametrize("workers", [1, 2])
def test_it_can_be_stopped(monkeypatch, outcomes, slow, workers):
    monkeypatch.setattr(dense, "is_quicker", lambda graph, num_sources: True)
    out = np.zeros((3, slow.num_nodes))
    with pytest.raises(TimeoutError):
        pt.all_pairs(slow, sources=range(3), workers=workers, out=out, timeout=0.2)
    assert np.isnan(out[:, -1]).all()
    with interrupted_soon():
        pt.all_pairs(slow, workers=workers)
    assert outcomes == []


def test_progress_is_reported_under_way(monkeypatch, slow):
    monkeypatch.setattr(sys, "stderr", screen := io.StringIO())
    pt.all_pairs(pt.Graph.from_dense(shifted()), progress=True)
    assert "70/70" in screen.getvalue()

    @contextmanager
    def failing_bar(shown, **style):
        yield lambda count: 1 / (not 0 < count < slow.num_nodes)

    monkeypatch.setattr(dense, "progress_bar", failing_bar)
    monkeypatch.setattr(dense, "is_quicker", lambda graph, num_sources: True)
    with pytest.raises(ZeroDivisionError):
        pt.all_pairs(slow, progress=True)
