"""Tables, pairs, nearest targets and new weights, with an index and without."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt
from potentia import generators
from potentia._cli import main
from potentia._questions.all_pairs import dense, rows

either = pytest.mark.parametrize("preprocess", [False, True])


def solved(graph, sources, targets=slice(None), **options):
    return np.array([pt.shortest_paths(graph, s, **options).distances[targets] for s in sources])


def reweighted(graph, change):
    return graph.with_weights(change(graph.to_arrays()[2]))


def drawn(graph, count, seed=0):
    return np.random.default_rng(seed).integers(graph.num_nodes, size=count)


@pytest.fixture
def indexes(monkeypatch):
    """Those that were built for one call."""
    built, build = [], rows.index_for_rows
    monkeypatch.setattr(rows, "index_for_rows", lambda *given: built.append(1) or build(*given))
    return built


@either
@settings(max_examples=40)
@given(problem=strategies.feasible_problems(), data=st.data())
def test_small_graphs_against_the_reference(preprocess, problem, data):
    nodes = st.lists(st.integers(0, problem.num_nodes - 1), max_size=40)
    sources, targets, k = data.draw(nodes), data.draw(nodes), data.draw(st.integers(1, 4))
    finder = pt.PathFinder(problem.graph(), preprocess=preprocess)
    true = [reference.distances(problem, source) for source in range(problem.num_nodes)]
    expected = [[true[s][t] for t in targets] for s in sources]
    table = finder.table(sources, targets)
    assert (table.shape, table.tolist()) == ((len(sources), len(targets)), expected)
    count = min(len(sources), len(targets))
    pairs = finder.distances(sources[:count], targets[:count])
    assert pairs.tolist() == [expected[i][i] for i in range(count)]
    distances, places = finder.nearest(sources, targets, k)
    for row, found, at in zip(expected, distances.tolist(), places.tolist(), strict=True):
        best = sorted((d, place) for place, d in enumerate(row) if d < math.inf)
        assert list(zip(found, at, strict=True)) == (best + [(math.inf, -1)] * k)[:k]


FAMILIES = {
    "terrain": lambda: generators.terrain(30, shuffle=True),
    "job shop": lambda: generators.job_shop(30, machines=20, shuffle=True),
    "residual": lambda: generators.residual(4, shuffle=True),
    "power law": lambda: generators.power_law(800, shuffle=True),
    "zeros": lambda: reweighted(generators.shifted_grid(25), lambda weights: abs(weights) % 2),
}


@pytest.mark.parametrize("unit", [1, 10**7, 0.1], ids=["int32", "int64", "floats"])
@pytest.mark.parametrize("family", FAMILIES)
def test_many_rows_are_swept_whatever_the_threads(indexes, family, unit):
    graph = reweighted(FAMILIES[family](), lambda weights: weights * unit)
    sources = drawn(graph, 300)
    table = pt.all_pairs(graph, sources=sources, workers=1)
    assert indexes == [1]
    np.testing.assert_allclose(table[:40], solved(graph, sources[:40]), rtol=0, atol=1e-9)
    assert not table[np.arange(300), sources].any()
    assert np.array_equal(table, pt.all_pairs(graph, sources=sources, workers=3))


def test_a_few_rows_or_rows_that_reach_little_build_no_index(indexes):
    pt.all_pairs(generators.terrain(30), sources=range(10))
    pt.all_pairs(pt.Graph.from_arrays([0], [1], [-1], num_nodes=900))
    assert not indexes


@either
@pytest.mark.parametrize(
    "weights", [strategies.tenths, strategies.any_magnitude], ids=["tenths", "mixed"]
)
@settings(max_examples=60)
@given(data=st.data(), tol=st.sampled_from([1e-12, 0, 1e-3]))
def test_floats_are_right_to_their_own_paths_weights(preprocess, weights, data, tol):
    problem = data.draw(strategies.feasible_problems(weights, 7))
    try:
        finder = pt.PathFinder(problem.graph(), preprocess=preprocess, tol=tol)
    except pt.NegativeCycleError:
        return
    for source, row in enumerate(finder.table()):
        tree = pt.shortest_paths(finder.graph, source, tol=tol)
        finder.shortest_paths(source).verify()
        for target, expected in enumerate(tree.distances):
            if expected == math.inf:
                assert row[target] == math.inf
                continue
            edges = finder.path_edges(source, target) + tree.path_edges(target)
            scale = sum(abs(problem.edges[edge][2]) for edge in edges)
            assert abs(row[target] - expected) <= 8 * max(tol, 1e-12) * scale


def test_round_off_does_not_grow_where_all_paths_tie():
    tails, heads, _ = generators.shifted_grid(40).to_arrays()
    height = np.random.default_rng(0).integers(10**5, size=1600)
    graph = pt.Graph.from_arrays(tails, heads, (height[heads] - height[tails]) / 100)
    finder = pt.PathFinder(graph, preprocess=True)
    expected = (height - height[:64, None]) / 100
    np.testing.assert_allclose(finder.table(range(64)), expected, rtol=0, atol=1e-7)
    finder.shortest_paths(7).verify()


@either
def test_other_kinds_of_number_and_of_output(preprocess):
    big = 2**55 + 1
    finder = pt.PathFinder(
        pt.Graph.from_edges([("a", "b", big), ("b", "c", -2)]), preprocess=preprocess
    )
    assert finder.table(["a"] * 20, ["c"], dtype=np.int64).tolist() == [[big - 2]] * 20
    assert finder.distances(["a", "c"], ["b", "a"], dtype=np.int64).tolist() == [big, 2**63 - 1]
    assert finder.nearest(["a"], ["b", "c"], dtype=np.int64)[0].tolist() == [[big - 2]]
    for ask in finder.table, finder.distances, finder.nearest:
        with pytest.warns(RuntimeWarning, match="int64"):
            ask(["a"], ["b"])
    thirds = pt.Graph.from_edges([(0, 1, Fraction(1, 3)), (1, 2, Fraction(2, 3))])
    finder, out = pt.PathFinder(thirds, preprocess=preprocess), np.zeros((2, 1), np.float32)
    assert finder.table([0, 2], [2], out=out) is out
    assert out.tolist() == [[1], [0]]
    assert finder.distances([0], [1]).tolist() == [1 / 3]
    assert [part.tolist() for part in finder.nearest([1], [0, 2], 2)] == [
        [[2 / 3, math.inf]],
        [[1, -1]],
    ]


@either
def test_many_sources_to_few_targets_and_many_pairs(preprocess):
    graph = generators.terrain(20, shuffle=True)
    finder, whole = pt.PathFinder(graph, preprocess=preprocess), solved(graph, graph.nodes)
    assert np.array_equal(finder.table(None, [5, 9]), whole[:, [5, 9]])
    for sources in drawn(graph, 900), drawn(graph, 900) % 3:
        targets = drawn(graph, 900, 1)
        assert np.array_equal(finder.distances(sources, targets), whole[sources, targets])


@either
@pytest.mark.parametrize("family", ["terrain", "zeros"])
def test_sums_along_paths(preprocess, family):
    graph = FAMILIES[family]()
    finder, ends = (
        pt.PathFinder(graph, preprocess=preprocess),
        (drawn(graph, 9), drawn(graph, 30, 1)),
    )
    km = np.random.default_rng(0).integers(100, size=graph.num_edges)
    assert np.array_equal(finder.table(*ends, along=graph.to_arrays()[2]), finder.table(*ends))
    trees = map(finder.shortest_paths, ends[0])
    paths = [[tree.path_edges(target) for target in ends[1]] for tree in trees]
    assert finder.table(*ends, along=1).tolist() == [list(map(len, row)) for row in paths]
    sums = np.array([[km[path].sum() for path in row] for row in paths])
    assert np.array_equal(finder.table(*ends, along=km, dtype=np.int32), sums)
    assert np.array_equal(finder.table(*ends, along=km / 4), sums / 4)


def test_sums_by_name_and_their_errors(tmp_path):
    (file := tmp_path / "roads.csv").write_text("from,to,weight,km\na,b,4,1.5\nb,c,-1,2\na,c,9,1\n")
    finder = pt.PathFinder(pt.read(file, keep=["km"]))
    assert finder.table(["a", "c"], ["c", "a"], along="km").tolist() == [[3.5, 0], [0, math.inf]]
    assert finder.with_weights([1], [2]).table(["a"], ["c"], along="km").tolist() == [[1]]
    with pytest.raises(ValueError, match="each of the 3 edges"):
        finder.table(along=[1, 2])
    with pytest.raises(TypeError, match="whole numbers"):
        finder.table(along="km", dtype=np.int64)
    with pytest.raises(OverflowError):
        finder.table(along=[2**62] * 3, dtype=np.int64)


def test_bad_arguments():
    finder = pt.PathFinder(generators.terrain(3))
    with pytest.raises(ValueError, match="one target for each of the 2 sources, not 1"):
        finder.distances([0, 1], [2])
    with pytest.raises(ValueError, match="k must"):
        finder.nearest([0], [1], 0)
    with pytest.raises(pt.UnknownNodeError):
        finder.table([0], np.arange(20))
    with pytest.raises(TypeError, match="targets must be a collection"):
        finder.table([0], 1)


@either
@settings(max_examples=60)
@given(problem=strategies.feasible_problems(), data=st.data())
def test_new_weights_answer_as_a_new_finder_would(preprocess, problem, data):
    finder = first = pt.PathFinder(problem.graph(), preprocess=preprocess)
    before = first.table()
    weights = st.integers(-3, 20) | st.sampled_from([math.inf, 0.5, -0.25])
    for _ in range(3 * bool(problem.edges)):
        changes = data.draw(st.dictionaries(st.integers(0, len(problem.edges) - 1), weights))
        graph = finder.graph.with_weights(list(changes.values()), edges=list(changes))
        if pt.find_negative_cycle(graph) is not None:
            with pytest.raises(pt.NegativeCycleError) as error:
                finder.with_weights(list(changes.values()), list(changes))
            error.value.cycle.verify(graph)
            continue
        finder = finder.with_weights(list(changes.values()), list(changes))
        expected = solved(graph, graph.nodes)
        assert finder.preprocessed == preprocess
        for each in finder, pickle.loads(pickle.dumps(finder)):
            assert np.array_equal(each.table(), expected)
            assert [each.distance(0, target) for target in graph.nodes] == expected[0].tolist()
    assert np.array_equal(first.table(), before)


@pytest.mark.parametrize(("name", "unit"), [("andorra", 1), ("andorra", 0.001), ("bremen", 1)])
def test_traffic_on_real_roads(data_dir, name, unit):
    graph = reweighted(pt.read(data_dir / f"{name}.gr.gz"), lambda weights: weights * unit)
    weights, random = graph.to_arrays()[2], np.random.default_rng(0)
    finder = pt.PathFinder(graph, preprocess=True)
    for count in 10, graph.num_edges:
        edges = random.choice(graph.num_edges, count, replace=False)
        finder = finder.with_weights(weights[edges] + abs(weights[edges]), edges)
        finder = finder.with_weights(math.inf, edges[:3])
        sources = drawn(graph, 20) + 1
        expected = solved(finder.graph, sources)
        np.testing.assert_allclose(finder.table(sources), expected, rtol=0, atol=1e-8)
        tree = finder.shortest_paths(1)
        tree.verify()
        assert tree.stats.method == "index"


@given(strategies.problems(), st.sampled_from([np.float64, np.float32, np.int64]))
def test_pairs_behind_a_negative_cycle_are_marked(problem, dtype):
    graph, targets = problem.graph(), range(problem.num_nodes)[::-1]
    expected = solved(graph, graph.nodes, targets, on_negative_cycle="mark")
    found = pt.all_pairs(graph, targets=targets, on_negative_cycle="mark", dtype=dtype)
    if dtype is np.int64:
        found = np.select([found == 2**63 - 1, found == -(2**63)], [math.inf, -math.inf], found)
    assert np.array_equal(found, expected)


def test_marks_beside_swept_rows(indexes, monkeypatch):
    monkeypatch.setattr(dense, "_LEAST_NODES", math.inf)
    tails, heads, weights = generators.terrain(15).to_arrays()
    graph = pt.Graph.from_arrays(
        [*tails, 225, 226, 226], [*heads, 226, 226, 3], [*weights, 1, -1, 1]
    )
    expected = solved(graph, graph.nodes, on_negative_cycle="mark")
    assert np.array_equal(pt.all_pairs(graph, on_negative_cycle="mark"), expected)
    assert indexes == [1]
    dask = pytest.importorskip("potentia.dask")
    lazy = dask.all_pairs(graph, targets=[3, 226], on_negative_cycle="mark")
    assert np.array_equal(lazy.compute(scheduler="threads"), expected[:, [3, 226]])


def test_the_command_takes_targets_and_marks(tmp_path, capsys):
    (file := tmp_path / "loop.csv").write_text("from,to,weight\na,b,1\nb,b,-1\nc,a,2\nc,d,3\n")
    assert main(["all-pairs", str(file), "-t", "d", "-t", "b", "--on-negative-cycle", "mark"]) == 0
    assert capsys.readouterr().out.split() == [
        "source,d,b",
        "a,inf,-inf",
        "b,inf,-inf",
        "c,3,-inf",
        "d,0,inf",
    ]


def test_a_sweep_obeys_its_timeout():
    finder = pt.PathFinder(generators.rand_p(3000), preprocess=True)
    with pytest.raises(TimeoutError):
        finder.table([0] * 10**6, [1], workers=1, timeout=0.02)
    assert finder.table([0], [0]).tolist() == [[0]]
