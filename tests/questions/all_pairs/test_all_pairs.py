"""The distance matrix: its values, types, destinations and ways of stopping."""

import _thread
import io
import math
import sys
import threading
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given
from hypothesis import strategies as st
from strategies import extreme_integers

import potentia as pt
from potentia import generators
from potentia._base import memory
from potentia._questions.all_pairs import dense, rows
from potentia._questions.all_pairs.job import Job
from potentia._questions.all_pairs.matrix import request_for, row_blocks

TRIANGLE = pt.Graph.from_edges([("a", "b", 4), ("a", "c", 5), ("c", "b", -3)])


@pytest.fixture
def tiny_blocks(monkeypatch):
    monkeypatch.setattr(rows, "_SOLVED_WORK", 1)
    monkeypatch.setattr(rows, "_CONVERSION_STEP", 7)
    monkeypatch.setattr(dense, "_LEAST_NODES", math.inf)


def our_threads():
    return [thread for thread in threading.enumerate() if thread.name.startswith("potentia")]


def one_edge(weight):
    return pt.Graph.from_arrays([0], [1], [weight])


@pytest.mark.parametrize(
    "weights", [strategies.small_integers, strategies.eighths_or_off], ids=["integers", "eighths"]
)
@given(data=st.data())
def test_rows_match_the_reference(weights, data):
    problem = data.draw(strategies.any_problems(weights))
    sources = data.draw(st.none() | st.lists(strategies.nodes(problem), max_size=4))
    rows = range(problem.num_nodes) if sources is None else sources
    if reference.has_negative_cycle(problem, rows):
        with pytest.raises(pt.NegativeCycleError) as caught:
            pt.all_pairs(problem.graph(), sources=sources)
        reference.check_cycle(problem, caught.value.cycle, rows)
        return
    matrix = pt.all_pairs(problem.graph(), sources=sources)
    assert (matrix.shape, matrix.dtype) == ((len(rows), problem.num_nodes), np.float64)
    assert matrix.tolist() == [reference.distances(problem, source) for source in rows]


@given(strategies.acyclic_problems(extreme_integers, 6))
def test_integer_rows_are_exact_or_overflow(problem):
    try:
        matrix = pt.all_pairs(problem.graph(), dtype=np.int64)
    except OverflowError:
        assert sum(abs(weight) for _, _, weight in problem.edges) >= 2**62
        return
    for source, row in enumerate(matrix.tolist()):
        assert row == [min(value, 2**63 - 1) for value in reference.distances(problem, source)]


@given(strategies.feasible_problems())
def test_rows_with_predecessors(problem):
    request = request_for(problem.graph(), None, None, np.float64, 1e-12)
    distances, parents = Job(request, 1).collect(traced=True)
    for source in range(problem.num_nodes):
        true = reference.distances(problem, source)
        assert distances[source].tolist() == true
        for node, parent in enumerate(parents[source].tolist()):
            if node == source or true[node] == math.inf:
                assert parent == -1
            else:
                assert (parent, node, true[node] - true[parent]) in problem.edges


@pytest.mark.usefixtures("tiny_blocks")
@pytest.mark.parametrize("workers", [1, 2, 5, None, -1])
@pytest.mark.parametrize("unit", [1, math.pi])
def test_threads_and_streaming_give_the_same_rows(workers, unit):
    graph = generators.rand_p(60, shuffle=True)
    graph = graph.with_weights(graph.to_arrays()[2] * unit)
    matrix = pt.all_pairs(graph, workers=workers)
    expected = [pt.shortest_paths(graph, source).distances for source in graph.nodes]
    np.testing.assert_allclose(matrix, expected, rtol=0, atol=1e-7)
    assert np.array_equal(matrix, pt.all_pairs(graph, workers=1))
    assert np.array_equal(matrix, np.vstack(list(row_blocks(graph, workers=workers))))
    assert not our_threads()


@pytest.mark.usefixtures("tiny_blocks")
@pytest.mark.parametrize("dtype", [np.float64, np.int64, np.int32])
@pytest.mark.parametrize("count", [15, 16, 50])
def test_rows_of_an_acyclic_graph_are_the_same_with_and_without_a_heap(count, dtype):
    graph = generators.acyc_neg(50, shuffle=True)
    expected = [pt.shortest_paths(graph, v, method="bf").distances for v in range(count)]
    none = math.inf if dtype is np.float64 else np.iinfo(dtype).max
    matrix = pt.all_pairs(graph, sources=range(count), dtype=dtype)
    assert np.array_equal(np.where(matrix == none, math.inf, matrix), expected)


def test_sources_are_labels_and_may_repeat():
    assert pt.all_pairs(TRIANGLE, sources=iter("cac")).tolist() == [
        [math.inf, -3, 0],
        [0, 2, 5],
        [math.inf, -3, 0],
    ]
    assert pt.all_pairs(pt.Graph.from_edges([])).shape == (0, 0)


@pytest.mark.parametrize("dtype", ["f2", "f4", ">f8", np.longdouble, "i1", ">i4", "i8"])
def test_every_dtype(dtype):
    none = math.inf if np.dtype(dtype).kind == "f" else np.iinfo(dtype).max
    matrix = pt.all_pairs(TRIANGLE, dtype=dtype)
    assert matrix.dtype == dtype
    assert matrix.tolist() == [[0, 2, 5], [none, 0, none], [none, -3, 0]]


@pytest.mark.parametrize(
    ("weight", "dtype"), [(127, "i1"), (-128, "i1"), (2**40, "i4"), (1e39, "f4"), (-70_000, "f2")]
)
def test_a_distance_never_wraps_or_passes_for_unreachable(weight, dtype):
    with pytest.raises(OverflowError, match=f"does not fit {np.dtype(dtype)}"):
        pt.all_pairs(one_edge(weight), dtype=dtype)


@pytest.mark.parametrize(("bits", "dtype"), [(53, np.float64), (24, np.float32)])
def test_a_rounded_integer_is_warned_of(bits, dtype):
    with pytest.warns(RuntimeWarning, match="dtype=np.int64") as caught:
        pt.all_pairs(one_edge(-(2**bits) - 1), dtype=dtype)
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(RuntimeWarning):
        pt.all_pairs(one_edge(2**63 - 2), dtype=dtype)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert pt.all_pairs(one_edge(2**bits + 2), dtype=dtype)[0, 1] == 2**bits + 2


def test_out_may_be_a_memmap_or_any_view(tmp_path):
    expected = pt.all_pairs(TRIANGLE)
    out = np.lib.format.open_memmap(tmp_path / "d.npy", "w+", np.float32, (3, 3))
    assert pt.all_pairs(TRIANGLE, out=out) is out
    assert np.array_equal(np.load(tmp_path / "d.npy"), expected)
    frame = np.full((3, 6), 99.0)
    pt.all_pairs(TRIANGLE, out=frame[:, ::2].T)
    assert np.array_equal(frame[:, ::2].T, expected)
    assert (frame[:, 1::2] == 99).all()


def test_a_negative_cycle_leaves_out_untouched():
    out = np.ones((1, 1))
    with pytest.raises(pt.NegativeCycleError):
        pt.all_pairs(pt.Graph.from_edges([(0, 0, -1)]), out=out)
    assert out.tolist() == [[1]]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"out": np.empty((2, 3))}, ValueError, r"shape \(3, 3\)"),
        ({"out": "file.npy"}, TypeError, "open_memmap"),
        ({"out": np.broadcast_to(0.0, (3, 3))}, ValueError, "read-only"),
        ({"out": np.empty((3, 3)), "dtype": "f4"}, TypeError, "out has dtype float64"),
        ({"out": np.empty((3, 3), bool)}, TypeError, "float or signed integer"),
        ({"dtype": np.uint32}, TypeError, "float or signed integer"),
        ({"workers": 0}, ValueError, "at least 1"),
        ({"workers": 1.5}, TypeError, "workers must be an integer"),
        ({"sources": "a"}, TypeError, r"\['a'\]"),
        ({"sources": {"a": 1}}, TypeError, "no starting distances"),
        ({"sources": ["x"]}, pt.UnknownNodeError, "'x'"),
        ({"tol": 2}, ValueError, "tol"),
    ],
)
def test_bad_arguments(options, error, message):
    with pytest.raises(error, match=message):
        pt.all_pairs(TRIANGLE, **options)


def test_fractions_need_a_float_dtype():
    with pytest.raises(TypeError, match="whole-number weights"):
        pt.all_pairs(one_edge(0.5), dtype=int)


@pytest.mark.parametrize("tenth", [Fraction(1, 10), Decimal("0.1")])
@pytest.mark.parametrize("size", [4, 40])
@pytest.mark.parametrize("off", [[], [(0, 0, math.inf)]])
def test_exact_fractions_are_rounded_once(tenth, size, off):
    edges = [(u, v, (v - u) * tenth) for u in range(size) for v in range(size) if abs(u - v) < 3]
    graph = pt.Graph.from_edges(edges + off, nodes=range(size + 1))
    expected = [[(v - u) / 10 for v in range(size)] + [math.inf] for u in range(size)]
    assert pt.all_pairs(graph)[:-1].tolist() == expected
    assert np.vstack(list(row_blocks(graph)))[:-1].tolist() == expected
    assert np.array_equal(pt.all_pairs(graph, dtype="f4")[:-1], np.float32(expected))
    with pytest.raises(TypeError, match="whole-number weights"):
        pt.all_pairs(graph, dtype=int)
    assert pt.all_pairs(one_edge(10**17 * tenth + 1), dtype=int)[0, 1] == 10**16 + 1


@pytest.mark.parametrize("directed", [True, False])
def test_whole_floats_of_any_size_give_exact_integers(directed):
    edges = [(0, 1, 1e18), (1, 2, 1.0), (0, 2, 1e30), (2, 3, math.inf)]
    matrix = pt.all_pairs(pt.Graph.from_edges(edges, directed=directed), dtype=np.int64)
    assert matrix[0].tolist() == [0, 10**18, 10**18 + 1, 2**63 - 1]
    assert matrix[2, 0] == (2**63 - 1 if directed else 10**18 + 1)


@pytest.mark.parametrize(
    ("weights", "error", "message"),
    [
        ([1e30, 1.0], OverflowError, r"edge 1 \(0 -> 1\) weighs 1e\+30"),
        ([-1e30, 2e30], OverflowError, "edge 1"),
        ([1e18, 0.5], TypeError, "whole-number"),
        ([1e18, -2e18], pt.NegativeCycleError, "negative cycle"),
        ([1e18, -1e18 - 128], ValueError, "less than tol"),
    ],
)
def test_whole_floats_that_have_no_integer_answer(weights, error, message):
    with pytest.raises(error, match=message) as caught:
        pt.all_pairs(pt.Graph.from_arrays([0, 0, 1], [0, 1, 0], [math.inf, *weights]), dtype=int)
    if error is pt.NegativeCycleError:
        assert sorted(caught.value.cycle.edges) == [1, 2]


def test_a_matrix_too_large_is_refused_before_any_solving(monkeypatch):
    has_cycle = pt.Graph.from_arrays([0], [0], [-1], num_nodes=3_000_000)
    with pytest.raises(MemoryError, match=r"72\.0 TB.*out=.*Dask"):
        pt.all_pairs(has_cycle)
    monkeypatch.setattr(memory, "available_bytes", lambda: 6_000_000)
    graph = pt.Graph.from_arrays([], [], [], num_nodes=1000)
    with pytest.raises(MemoryError):
        pt.all_pairs(graph)
    assert pt.all_pairs(graph, dtype=np.float32).shape == (1000, 1000)
    assert pt.all_pairs(graph, out=np.empty((1000, 1000))).trace() == 0


@pytest.mark.parametrize("terminal", [False, True])
@pytest.mark.parametrize("progress", [False, True, None])
def test_progress(monkeypatch, terminal, progress):
    monkeypatch.setattr(sys, "stderr", screen := io.StringIO())
    screen.isatty = lambda: terminal
    pt.all_pairs(TRIANGLE, progress=progress)
    shown = terminal if progress is None else progress
    assert "3/3" in screen.getvalue() if shown else not screen.getvalue()


@pytest.fixture
def slow_rows(monkeypatch):
    """A graph, and sources enough for about a minute of solves."""
    monkeypatch.setattr(rows, "index_pays", lambda request: False)
    return generators.dense(1000), [0] * 200_000


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("error", [KeyboardInterrupt, TimeoutError])
def test_a_stopped_run_leaves_no_thread_and_no_row_that_looks_finished(slow_rows, workers, error):
    graph, sources = slow_rows
    out = np.zeros((4000, graph.num_nodes), np.float32)

    def interrupt_once_under_way():
        while not np.isfinite(out[0, -1]) or out[0, -1] == 0:
            threading.Event().wait(0.001)
        _thread.interrupt_main()

    watcher = threading.Thread(target=interrupt_once_under_way, daemon=True)
    if error is KeyboardInterrupt:
        watcher.start()
    timeout = 0.2 if error is TimeoutError else None
    with pytest.raises(error):
        pt.all_pairs(graph, sources=sources[: len(out)], workers=workers, out=out, timeout=timeout)
    assert not our_threads()
    finished = ~np.isnan(out[:, -1])
    assert not finished[-1]
    assert (out[finished] == pt.shortest_paths(graph, 0).distances).all()


def test_closing_the_stream_stops_its_threads(slow_rows):
    graph, sources = slow_rows
    blocks = row_blocks(graph, sources=sources, workers=2)
    assert next(blocks)[0, 0] == 0
    assert our_threads()
    blocks.close()
    assert not our_threads()


def test_the_stream_raises_before_it_is_read():
    with pytest.raises(pt.NegativeCycleError):
        row_blocks(pt.Graph.from_edges([(0, 0, -1)]))
