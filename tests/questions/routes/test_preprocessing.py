"""A preprocessed finder gives the answers of a plain one, and takes its index into pickles."""

import _thread
import itertools
import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt
from potentia import generators
from potentia._core.index import build_index
from potentia._questions.routes import index


def check_pairs(finder, pairs, error=0):
    """Distances are those of a solve, and are the sums along simple paths."""
    problem = reference.Problem.of(finder.graph)
    for source, targets in pairs:
        tree = pt.shortest_paths(finder.graph, source)
        for target in targets:
            distance, expected = finder.distance(source, target), tree.distance(target)
            assert type(distance) is type(expected)
            assert distance == expected or abs(distance - expected) <= error
            if distance == math.inf:
                with pytest.raises(pt.NoPathError):
                    finder.path(source, target)
                continue
            path, edges = finder.path(source, target), finder.path_edges(source, target)
            assert (path[0], path[-1], len(set(path))) == (source, target, len(path))
            reference.check_walk(problem, list(map(finder.graph.index, path)), edges)
            steps = (problem.edges[edge][2] for edge in edges)
            assert distance == list(itertools.accumulate(steps, initial=0))[-1]


def all_pairs_of(graph):
    return [(source, graph.nodes) for source in graph.nodes]


def some_pairs_of(graph, count=6):
    drawn = np.random.default_rng(0).integers(graph.num_nodes, size=(count, count + 1)).tolist()
    return [(graph.nodes[row[0]], [graph.nodes[v] for v in row[1:]]) for row in drawn]


def reloaded(finder):
    return pickle.loads(pickle.dumps(finder))


def with_state(state):
    finder = object.__new__(pt.PathFinder)
    finder.__setstate__(state)
    return finder


@pytest.mark.parametrize(
    "weights",
    [strategies.small_integers, strategies.small_integers.map(float), strategies.eighths_or_off],
    ids=["integers", "whole floats", "eighths"],
)
@settings(max_examples=50)
@given(data=st.data())
def test_every_query_on_small_graphs(weights, data):
    undirected = strategies.non_negative_problems(weights, directed=False)
    graph = data.draw(strategies.feasible_problems(weights) | undirected).graph()
    check_pairs(reloaded(pt.PathFinder(graph, preprocess=True)), all_pairs_of(graph))


@given(
    strategies.acyclic_problems(strategies.extreme_integers, 6)
    | strategies.feasible_problems(st.integers(-(2**57), 2**57), 6)
    | strategies.feasible_problems(st.sampled_from([1, 2**52, 2**53 - 1, 2**53 + 1]), 6)
)
def test_integers_are_exact_or_overflow_and_always_load(problem):
    may_overflow = sum(abs(weight) for _, _, weight in problem.edges) >= 2**62
    try:
        built = pt.PathFinder(problem.graph(), preprocess=True)
    except OverflowError:
        assert may_overflow
        return
    finder = reloaded(built)
    for source in range(problem.num_nodes):
        for target, expected in enumerate(reference.distances(problem, source)):
            try:
                assert finder.distance(source, target) == expected
            except OverflowError:
                assert may_overflow


@pytest.mark.parametrize(
    "weights", [strategies.tenths, strategies.any_magnitude], ids=["tenths", "mixed"]
)
@given(data=st.data(), tol=st.sampled_from([1e-12, 0, 1e-3]))
def test_floats_are_right_up_to_round_off_and_always_load(weights, data, tol):
    graphs = strategies.feasible_problems(weights, 6) | strategies.acyclic_problems(weights, 6)
    problem, source = data.draw(strategies.with_source(graphs))
    try:
        built = pt.PathFinder(problem.graph(), preprocess=True, tol=tol)
    except pt.NegativeCycleError as error:
        reference.check_cycle(problem, error.cycle)
        return
    finder, tree = reloaded(built), pt.shortest_paths(built.graph, source, tol=tol)
    for target, expected in tree.to_dict().items():
        edges = finder.path_edges(source, target) + tree.path_edges(target)
        scale = sum(abs(problem.edges[edge][2]) for edge in edges)
        assert abs(finder.distance(source, target) - expected) <= 8 * (tol + 2**-49) * scale


def reweighted(graph, change):
    return graph.with_weights(change(graph.to_arrays()[2]))


def star(size):
    return pt.Graph.from_arrays([0] * size, range(1, size + 1), range(size), directed=False)


@pytest.mark.parametrize(
    "make",
    [
        lambda: generators.terrain(40, shuffle=True),
        lambda: reweighted(generators.terrain(25), lambda weights: weights * 0),
        lambda: reweighted(generators.terrain(25), lambda weights: weights * math.pi),
        lambda: generators.rand_p(2000, shuffle=True),
        lambda: generators.acyc_neg(500, shuffle=True),
        lambda: generators.market(30, spread=0),
        lambda: star(3000),
    ],
    ids=["terrain", "zeros", "floats", "no hierarchy", "acyclic", "all tied", "star"],
)
def test_larger_graphs(make):
    graph = make()
    finder = pt.PathFinder(graph, preprocess=True)
    check_pairs(finder, some_pairs_of(graph), 1e-9)
    budget = 172 * graph.num_nodes + 112 * graph.num_edges * (1 if graph.directed else 2)
    assert 0 < finder.__sizeof__() - pt.PathFinder(graph).__sizeof__() <= budget


@pytest.mark.parametrize(("name", "unit"), [("andorra", 1), ("andorra", 0.001), ("bremen", 1)])
def test_real_roads_are_answered_without_a_long_search(data_dir, name, unit):
    graph = reweighted(pt.read(data_dir / f"{name}.gr.gz"), lambda weights: weights * unit)
    finder, pairs = pt.PathFinder(graph, preprocess=True), some_pairs_of(graph, 4)
    check_pairs(finder, pairs, 1e-8)
    for source, targets in pairs:  # the clock is read only after many steps
        assert [finder.distance(source, target, timeout=0) for target in targets]


def test_huge_potentials_do_not_drown_small_distances():
    tails, heads, weights = generators.terrain(6).to_arrays()
    graph = pt.Graph.from_arrays([*tails, 36], [*heads, 0], [*weights / 8, -1e30])
    check_pairs(pt.PathFinder(graph, preprocess=True), all_pairs_of(graph)[:36:5])


def test_only_an_index_needs_the_newer_pickle():
    graph = generators.terrain(12)
    plain, finder = pt.PathFinder(graph), pt.PathFinder(graph, preprocess=True)
    assert [each.__getstate__()["version"] for each in (plain, finder)] == [1, 3]
    assert [reloaded(each).preprocessed for each in (plain, finder)] == [False, True]
    assert repr(finder) == repr(plain)[:-1] + ", preprocessed>"
    assert np.array_equal(reloaded(finder).__getstate__()["index"], finder.__getstate__()["index"])
    assert reloaded(pt.PathFinder(pt.Graph.from_edges([]), preprocess=True)).preprocessed


def test_an_index_loads_in_either_byte_order():
    state = pt.PathFinder(graph := generators.terrain(6), preprocess=True).__getstate__()
    swapped = state["index"].astype(state["index"].dtype.newbyteorder())
    check_pairs(with_state(state | {"index": swapped}), some_pairs_of(graph))


def test_a_damaged_index_is_an_error():
    graph = generators.terrain(4)
    state = pt.PathFinder(graph, preprocess=True).__getstate__()
    words = state["index"]
    changes = [{"index": words ^ (np.arange(len(words)) == at)} for at in range(len(words))]
    changes += [{"index": words[:-1]}, {"index": None}, {"index": words.astype(float)}]
    changes += [{"graph": reweighted(graph, lambda weights: weights + 1)}]
    for wrong in (words[:0], words[::-1].copy(), np.full_like(words, 2**32 - 1)):
        changes.append({"index": wrong, "checksum": index._checksum(graph, wrong)})
    for change in changes:
        with pytest.raises(ValueError, match="pickled PathFinder is damaged"):
            with_state(state | change)
    with pytest.raises(ValueError, match="format version 9"):
        with_state(state | {"version": 9})


@pytest.mark.parametrize("preprocess", [False, True])
def test_only_the_labels_of_the_graph_are_nodes(preprocess, tmp_path):
    (file := tmp_path / "counted_from_1.gr").write_text("p sp 3 2\na 1 2 5\na 2 3 -1\n")
    finder = pt.PathFinder(pt.read(file), preprocess=preprocess)
    assert (finder.distance(1, 3), finder.path(np.int32(1), 3.0)) == (4, [1, 2, 3])
    for stranger in (0, 4, -1, 2**32 + 1, 2**64 + 1, "1", 1.5):
        with pytest.raises(pt.UnknownNodeError):
            finder.distance(1, stranger)


def test_threads_share_an_index():
    graph = generators.terrain(15, shuffle=True)
    finder = pt.PathFinder(graph, preprocess=True)

    def row(source):
        return [finder.distance(source, target) for target in graph.nodes]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(row, range(20))) == pt.all_pairs(graph, sources=range(20)).tolist()


@pytest.mark.parametrize("progress", [True, None, False])
def test_progress_is_shown_when_asked_for(capsys, progress):
    pt.PathFinder(generators.terrain(10), preprocess=True, progress=progress)
    shown = capsys.readouterr().err
    assert "100/100" in shown if progress else shown == ""


def test_preprocessing_reports_progress_and_can_be_stopped():
    finder, reports = pt.PathFinder(generators.terrain(300)), []

    def press_ctrl_c(num_done):
        reports.append(num_done)
        if num_done:
            _thread.interrupt_main()

    with pytest.raises(KeyboardInterrupt):
        build_index(finder._core, press_ctrl_c)
    assert 0 < reports[-1] < 90_000
    with pytest.raises(TimeoutError):
        pt.PathFinder(reweighted(finder.graph, abs), preprocess=True, timeout=0.01)
