"""`constrained_paths`: its arguments, what it reuses, and how it stops."""

import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest

import potentia as pt
from potentia._questions.resources import paths as module

EDGES = [("a", "b", 1), ("b", "c", 1), ("a", "c", 5)]


@pytest.fixture
def graph():
    return pt.Graph.from_edges(EDGES)


@pytest.fixture(scope="module")
def hard():
    """The lightest simple path here is a travelling salesman's."""
    tails, heads = np.divmod(np.arange(60 * 60), 60)
    return pt.Graph.from_arrays(tails, heads, np.random.default_rng(0).integers(-99, 0, 60 * 60))


def best(graph, *resources, **options):
    found = pt.constrained_paths(graph, "a", "c", resources, **options)
    return (found[0].weight, found[0].used) if found else None


def test_windows_by_label_wait_and_refuse(graph):
    assert best(graph, pt.Resource(2, windows=({"a": 1, "b": 7}, {}))) == (2, [9])
    assert best(graph, pt.Resource(2, windows=({"b": 7}, {"c": 8}))) == (5, [2])
    assert best(graph, pt.Resource(2, windows=(0, 1))) is None
    assert best(graph, pt.Resource([1, math.inf, 1])) == (5, [1.0])


def test_floats_may_exceed_a_bound_by_the_tolerance(graph):
    hours = pt.Resource([0.1, 0.2, 0.3], limit=0.3)
    assert best(graph, hours)[0] == 2
    assert best(graph, hours, tol=0)[0] == 5
    assert best(graph, pt.Resource([0.1, 0.2 + 1e-9, 0.3], limit=0.3))[0] == 5
    assert best(graph, pt.Resource([1e-9, 1e-9, 1e30], windows=(0, [0, 1e300, 1.5e-9]))) is None


def test_an_attribute_of_a_networkx_graph():
    network = nx.DiGraph([(u, v, {"weight": w, "hours": 7 - w}) for u, v, w in EDGES])
    hours = pt.Resource("hours", limit=5)
    assert best(network, hours) == (5, [2])
    network["a"]["c"]["hours"] = 6
    assert best(network, hours) is None


@pytest.mark.parametrize(
    ("make", "error", "message"),
    [
        (lambda: pt.Resource([1, -2, 1], 5), ValueError, r"edge 1 \('b' -> 'c'\) uses -2"),
        (lambda: pt.Resource([1, math.nan, 1], 5), ValueError, "edge 1"),
        (lambda: pt.Resource([1, 1], 5), ValueError, r"3 edges, not 2, in resources\[0\]"),
        (lambda: pt.Resource(1, windows=([0, 5, 0], 4)), ValueError, "node 'b' .* is empty"),
        (lambda: pt.Resource(1, windows=([0, 5], 4)), ValueError, "each of the 3 nodes"),
        (lambda: pt.Resource(1, windows=(0, [1, math.nan, 1])), ValueError, "node 'b'"),
        (lambda: pt.Resource(1, windows=({"z": 1}, 4)), pt.UnknownNodeError, "'z'"),
        (lambda: pt.Resource(1, windows=[(0, 1)] * 3), TypeError, "pair"),
        (lambda: pt.Resource(1, -1), ValueError, "not be negative"),
        (lambda: pt.Resource(1, math.nan), ValueError, "NaN"),
        (lambda: pt.Resource("km", 1), ValueError, "no column"),
        (lambda: pt.Resource(2**62, 2**63 - 2), OverflowError, "2\\*\\*62"),
        (lambda: [1, 2, 3], TypeError, "list of Resource"),
    ],
)
def test_bad_resources_are_named(graph, make, error, message):
    with pytest.raises(error, match=message):
        best(graph, make())


def test_bad_options(graph):
    for options in ({"k": 0}, {"below": math.nan}, {"tol": 2}):
        with pytest.raises(ValueError, match=next(iter(options))):
            best(graph, **options)
    with pytest.raises(OverflowError):
        best(graph.with_weights([2**62, 2**62, 0]))


def test_below_is_strict_and_exact(graph):
    assert best(graph, below=2) is None
    heavy = graph.with_weights([2**60, 1, 2**61])
    assert [best(heavy, below=2**60 + x) for x in (1, 2)] == [None, (2**60 + 1, [])]


def test_new_weights_reuse_the_preparation_and_nothing_else_does(graph, monkeypatch):
    built, real = [], module.CoreLimits
    monkeypatch.setattr(module, "CoreLimits", lambda *given: built.append(1) or real(*given))
    use = np.array([1, 1, 1])
    steps = pt.Resource(use, limit=2)
    use[:] = 9
    for weights, weight in [([1, 1, 5], 2), ([9, 1, 5.5], 5.5), ([math.inf, 1, 7], 7)]:
        assert best(graph.with_weights(weights), steps)[0] == weight
    assert len(built) == 1
    assert best(graph, steps, pt.Resource(1, limit=1))[0] == 5
    assert best(graph.reverse(), steps) is None
    assert pt.constrained_paths(graph, "a", "b", [steps])[0].weight == 1
    assert len(built) == 4


def test_threads_share_resources():
    graph, steps = pt.generators.terrain(12), [pt.Resource(1, limit=24)]

    def weight(target):
        return pt.constrained_paths(graph, 0, target, steps)[0].weight

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(weight, range(1, 144))) == list(map(weight, range(1, 144)))


def test_a_timeout_has_the_best_so_far_and_shows_progress(hard, monkeypatch, capsys):
    monkeypatch.setattr(module, "_SECONDS_BEFORE_PROGRESS", 0)
    with pytest.raises(TimeoutError, match="best path so far") as caught:
        pt.constrained_paths(hard, 0, 1, k=3, timeout=0.5, progress=True)
    error = pickle.loads(pickle.dumps(caught.value))
    assert -99 * 60 <= error.bound <= error.paths[0].weight < 0
    error.paths[2].verify(hard)
    assert "labels" in capsys.readouterr().err


def test_a_timeout_before_the_search_has_nothing():
    with pytest.raises(TimeoutError) as caught:
        pt.constrained_paths(pt.generators.rand_p(50_000), 0, 1, timeout=0)
    assert (caught.value.paths, caught.value.bound) == ([], -math.inf)


def test_labels_keep_within_the_memory(hard, monkeypatch):
    monkeypatch.setattr(module, "_room_for_labels", lambda second: 300_000)
    with pytest.raises(MemoryError, match=r"do not fit the 300\.0 kB") as caught:
        pt.constrained_paths(hard, 0, 1)
    assert caught.value.bound <= caught.value.paths[0].weight


def test_pickles_and_tables(graph):
    hours = pt.Resource([3, 3, 2], windows=({"a": 1}, 9))
    (path,) = pt.constrained_paths(graph, "a", "c", [hours])
    hours, path = pickle.loads(pickle.dumps((hours, path)))
    assert repr(hours) == "Resource(<3 values>, windows=(<1 values>, 9))"
    assert "<th>windows</th>" in hours._repr_html_()
    assert "used [7]" in path._repr_html_()
    assert best(graph, hours) == (2, path.used)
