"""The lazy matrix, on threads and on a cluster of worker processes that the tests start."""

import math
import os
import pickle
import signal
import subprocess
import sys
import time
from fractions import Fraction

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt
from potentia import generators

distributed = pytest.importorskip("distributed")
pytest.importorskip("dask.array")

GRAPH = generators.terrain(20, shuffle=True)


@settings(max_examples=40)
@given(data=st.data(), chunk_size=st.none() | st.integers(1, 5))
def test_rows_match_the_reference(data, chunk_size):
    problem = data.draw(strategies.any_problems() | strategies.any_problems(strategies.eighths))
    sources = data.draw(st.lists(strategies.nodes(problem), max_size=6))
    if reference.has_negative_cycle(problem, sources):
        with pytest.raises(pt.NegativeCycleError):
            pt.dask.all_pairs(problem.graph(), sources=sources)
        return
    lazy = pt.dask.all_pairs(problem.graph(), sources=sources, chunk_size=chunk_size)
    assert lazy.shape == (len(sources), problem.num_nodes)
    expected = [reference.distances(problem, source) for source in sources]
    assert lazy.compute(scheduler="sync").tolist() == expected


def test_labels_do_not_travel():
    unpicklable = lambda: None  # noqa: E731
    graph = pt.Graph.from_edges([(unpicklable, "b", -2)])
    lazy = pt.dask.all_pairs(graph, sources=["b", unpicklable], dtype=np.int32)
    matrix = pickle.loads(pickle.dumps(lazy)).compute()
    assert (matrix.tolist(), matrix.dtype, lazy.dtype) == ([[2**31 - 1, 0], [0, -2]], "i4", "i4")


def test_different_questions_do_not_share_tasks():
    heavier = GRAPH.with_weights(GRAPH.to_arrays()[2] + 1)
    difference = pt.dask.all_pairs(heavier, sources=[0]) - pt.dask.all_pairs(GRAPH, sources=[0])
    assert difference.min().compute() == 0 < difference.max().compute()
    assert pt.dask.all_pairs(GRAPH).name == pt.dask.all_pairs(GRAPH).name


def test_a_matrix_beyond_memory_is_lazy():
    graph = pt.Graph.from_arrays([0], [1], [-0.5], num_nodes=300_000)
    lazy = pt.dask.all_pairs(graph)
    assert lazy.nbytes == 720e9
    assert math.prod(lazy.chunksize) * 8 <= 64 << 20
    assert lazy[0, :3].compute().tolist() == [0, -0.5, math.inf]


def test_fractions_and_large_whole_floats():
    tenths = pt.Graph.from_edges([(0, 1, Fraction(1, 10)), (1, 2, Fraction(2, 10))])
    assert pt.dask.all_pairs(tenths).compute()[0].tolist() == [0, 0.1, 0.3]
    large = pt.Graph.from_edges([(0, 1, 1e18), (1, 2, -1.0)])
    assert pt.dask.all_pairs(large, dtype=int).compute()[0, 2] == 10**18 - 1


def test_with_query_planning():
    code = """
import dask
dask.config.set({"array.query-planning": True})
import potentia as pt
graph, loads, load = pt.generators.terrain(6), [], pt.Graph.__setstate__
pt.Graph.__setstate__ = lambda graph, state: loads.append(load(graph, state))
lazy, expected = pt.dask.all_pairs(graph, chunk_size=10), pt.all_pairs(graph)
assert (lazy.compute() == expected).all() and len(loads) == 1
assert (lazy.max(axis=1).compute() == expected.max(axis=1)).all()
assert (lazy[12:25, 3:7].compute() == expected[12:25, 3:7]).all()
assert pt.dask.all_pairs(graph, sources=[]).compute().shape == (0, 36)
"""
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


def test_tokens_follow_the_content_and_pickle_nothing(monkeypatch):
    from dask.base import tokenize

    def edge(*ends_and_weight, **options):
        return pt.Graph.from_edges([ends_and_weight], **options)

    weights = [1, 1.0, 2, Fraction(1, 2), 0.5, np.float32(0.5)]
    graphs = [edge("a", "b", weight) for weight in weights]
    graphs += [edge("a", "c", 1), edge("a", "b", 1, directed=False), graphs[0].reverse()]
    things = [*graphs, *map(pt.PathFinder, graphs), pt.PathFinder(graphs[4], tol=0.1)]
    copies = pickle.loads(pickle.dumps(things))
    for kind in pt.Graph, pt.PathFinder:
        monkeypatch.setattr(kind, "__getstate__", lambda self: pytest.fail("pickled"))
    tokens = list(map(tokenize, things))
    assert len(set(tokens)) == len(things)
    assert list(map(tokenize, copies)) == tokens
    assert tokenize(graphs[0].with_weights([2])) == tokens[2]
    first, second = (edge(lambda: None, "b", 1) for _ in range(2))
    assert tokenize(first) == tokenize(first) != tokenize(second)


def test_sizes_are_known():
    from dask.sizeof import sizeof

    assert 12 * GRAPH.num_edges < sizeof(GRAPH) < 32 * GRAPH.num_edges
    assert sizeof(pt.PathFinder(GRAPH)) > sizeof(GRAPH) + 8 * GRAPH.num_nodes
    named = pt.Graph.from_edges([], nodes=[f"{i:0100}" for i in range(1000)])
    assert 100_000 < sizeof(named) < 300_000


def test_bad_chunk_sizes():
    with pytest.raises(ValueError, match="at least 1, not 0"):
        pt.dask.all_pairs(GRAPH, chunk_size=0)
    with pytest.raises(TypeError, match="must be an integer"):
        pt.dask.all_pairs(GRAPH, chunk_size="auto")


def test_without_dask_the_error_says_what_to_install():
    code = "import sys; sys.modules['dask'] = None; import potentia.dask"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "ImportError: potentia.dask needs Dask" in run.stderr


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 2}
    with (
        distributed.LocalCluster(n_workers=2, processes=True, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


def test_the_graph_travels_once_per_worker_and_blocks_are_reduced_in_place(client):
    def count_graphs():
        load, pt.Graph.loads = pt.Graph.__setstate__, []
        pt.Graph.__setstate__ = lambda graph, state: pt.Graph.loads.append(load(graph, state))

    client.run(count_graphs)
    lazy = pt.dask.all_pairs(GRAPH, chunk_size=10)
    assert np.array_equal(lazy.max(axis=1).compute(), pt.all_pairs(GRAPH).max(axis=1))
    assert max(client.run(lambda: len(pt.Graph.loads)).values()) == 1
    assert len(pickle.dumps(lazy)) < 2 * len(pickle.dumps(GRAPH))


def test_workers_store_their_own_blocks(client, tmp_path):
    import dask.array

    dask.array.to_npy_stack(str(tmp_path), pt.dask.all_pairs(GRAPH, chunk_size=100))
    stored = [np.load(tmp_path / f"{chunk}.npy") for chunk in range(4)]
    assert np.array_equal(np.vstack(stored), pt.all_pairs(GRAPH))


def test_a_negative_cycle_raised_on_a_worker_arrives_whole(client):
    graph = pt.Graph.from_edges([("a", "b", 1), ("b", "a", -2)])
    with pytest.raises(pt.NegativeCycleError) as caught:
        client.submit(pt.shortest_paths, graph, "a").result(60)
    assert caught.value.cycle == pt.Cycle(["a", "b"], [0, 1], -1)


def test_a_worker_killed_mid_run_costs_nothing_but_time(client, tmp_path):
    """The first chunk's worker holds the graph and is killed with most chunks still to do."""
    victim, released = tmp_path / "victim", tmp_path / "released"

    def hold_up(block, block_id=None):
        if block_id == (0, 0) and not victim.exists():
            (tmp_path / "pid").write_text(str(os.getpid()))
            (tmp_path / "pid").rename(victim)
        while victim.exists() and not released.exists():
            time.sleep(0.01)
        return block

    lazy = pt.dask.all_pairs(GRAPH, chunk_size=10)
    workers = set(client.run(os.getpid).values())
    future = client.compute(lazy.map_blocks(hold_up, meta=lazy._meta))
    try:
        deadline = time.monotonic() + 60
        while not victim.exists() and time.monotonic() < deadline:
            time.sleep(0.01)
        pid = int(victim.read_text())
        assert pid in workers
        assert not future.done()
        os.kill(pid, getattr(signal, "SIGKILL", signal.SIGTERM))
    finally:
        released.touch()
    assert np.array_equal(future.result(120), pt.all_pairs(GRAPH))
    assert pid not in client.run(os.getpid, on_error="ignore").values()
