"""The SciPy drop-ins: SciPy's own tests, agreement with it, and each deliberate difference."""

import inspect
import pickle
from functools import partial

import numpy as np
import pytest
import upstream
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import potentia as pt

sparse = pytest.importorskip("scipy.sparse")
theirs = pytest.importorskip("scipy.sparse.csgraph")
ours = pt.csgraph

INF, NONE = np.inf, -9999
every_function = pytest.mark.parametrize("name", upstream.CSGRAPH_FUNCTIONS)


def test_scipy_own_tests_pass_and_reach_us(tmp_path):
    report = upstream.run(["scipy.sparse.csgraph.tests.test_shortest_path"], tmp_path)
    assert set(report["outcomes"]) == {"passed"}
    assert set(report["served"]["test_shortest_path"]) == {*upstream.CSGRAPH_FUNCTIONS, "yen"}


@pytest.mark.parametrize("name", upstream.SERVED_BY_CSGRAPH)
def test_signatures(name):
    # SciPy's compiled functions spell their signatures in their docstrings.
    spelt = getattr(theirs, name).__doc__.split("(", 1)[1].split(")", 1)[0]
    expected = inspect.signature(eval(f"lambda {' '.join(spelt.split())}: 0", {"np": np}))
    actual = inspect.signature(getattr(ours, name))
    assert [(p.name, p.kind, p.default) for p in actual.parameters.values()] == [
        (p.name, p.kind, p.default) for p in expected.parameters.values()
    ]


def test_the_rest_of_the_module_is_scipy():
    assert ours.connected_components is theirs.connected_components
    assert ours.NegativeCycleError is theirs.NegativeCycleError
    assert set(dir(ours)) >= set(theirs.__all__)
    with pytest.raises(AttributeError, match=r"potentia\.csgraph"):
        _ = ours.no_such_function


def test_a_star_import_gives_every_name():
    names = {}
    exec("from potentia.csgraph import *", names)
    assert set(names) == {*theirs.__all__, "__builtins__"}
    for name in theirs.__all__:
        assert (names[name] is getattr(theirs, name)) == (name not in upstream.SERVED_BY_CSGRAPH)


FORMS = [
    sparse.csr_array,
    sparse.csc_matrix,
    sparse.coo_array,
    sparse.lil_array,
    lambda a: a.toarray(),
    lambda a: np.ma.masked_equal(a.toarray(), 0) if (a.toarray() == 0).any() else a,
]


@st.composite
def matrices(draw, negative=True):
    """Matrices with duplicates and stored zeros. Quarters add up exactly, and tenths do not."""
    size = draw(st.integers(1, 7))
    node, lowest = st.integers(0, size - 1), draw(st.sampled_from([0, 0, -2])) * negative
    edges = draw(st.lists(st.tuples(node, node, st.integers(lowest, 4)), max_size=16))
    tails, heads, weights = np.array(edges, int).reshape(-1, 3).T
    shift = np.array([draw(st.integers(0, 9)) * negative for _ in range(size)])
    weights = (weights + shift[tails] - shift[heads]) * draw(st.sampled_from([1, 0.25]))
    return draw(st.sampled_from(FORMS))(sparse.coo_array((weights, (tails, heads)), (size, size)))


def indices_for(matrix):
    node = st.integers(-matrix.shape[0], matrix.shape[0] - 1)
    column = st.lists(st.lists(node, min_size=1, max_size=1), min_size=1, max_size=3)
    return st.one_of(st.none(), node, st.lists(node, max_size=9), column)


def outcome(function, *args, **options):
    try:
        return function(*args, **options)
    except theirs.NegativeCycleError:
        return None


def check_trees(matrix, distances, predecessors, directed=True, unweighted=False):
    """Following the predecessors from any reached node adds up to its distance."""
    entries = (matrix.tocsr() if sparse.issparse(matrix) else sparse.csr_array(matrix)).tocoo()
    if np.ma.isMaskedArray(matrix):
        entries = theirs.csgraph_from_masked(matrix).tocoo()
    weight = np.full(entries.shape, INF)
    weight[entries.row, entries.col] = 1 if unweighted else entries.data
    weight = weight if directed else np.minimum(weight, weight.T)
    size = len(weight)
    for row, parents in zip(
        distances.reshape(-1, size), predecessors.reshape(-1, size), strict=True
    ):
        for target in np.flatnonzero(row < INF):
            total, node = 0, target
            for _ in range(size):
                if parents[node] != NONE:
                    total, node = total + weight[parents[node], node], parents[node]
            assert (parents[node], total) == (NONE, row[target])


@pytest.mark.filterwarnings("ignore:Graph has negative weights")
@pytest.mark.parametrize("method", ["bellman_ford", "johnson", "dijkstra", "BF", "J", "D", "auto"])
@settings(max_examples=80)
@given(data=st.data(), directed=st.sampled_from([True, True, False]))
def test_agrees_with_scipy(method, data, directed):
    matrix = data.draw(matrices(negative=method not in ("dijkstra", "D")))
    options = {"directed": directed, "indices": data.draw(indices_for(matrix))}
    options["unweighted"] = data.draw(st.sampled_from([False, False, False, True]))
    if method == "dijkstra":
        options["limit"] = data.draw(st.sampled_from([INF, 0, 1, 2.5]))
    if method == "auto" and options["indices"] is None:
        options["indices"] = range(matrix.shape[0])  # or SciPy might overlook negative self-loops
    mine, original = (
        getattr(module, method, partial(module.shortest_path, method=method))
        for module in (ours, theirs)
    )
    expected = outcome(original, matrix.copy(), return_predecessors=True, **options)
    actual = outcome(mine, matrix, return_predecessors=True, **options)
    alone = outcome(mine, matrix, **options)
    assert (actual is None) == (alone is None) == (expected is None)
    if expected is not None:
        assert_array_equal(alone, expected[0], strict=True)
        assert_array_equal(actual[0], expected[0], strict=True)
        assert_array_equal(actual[1] == NONE, expected[1] == NONE, strict=True)
        assert actual[1].dtype == np.int32
        assert all(array.flags.writeable for array in (alone, *actual))
        check_trees(matrix, *actual, directed, options["unweighted"])


@given(data=st.data(), directed=st.booleans(), limit=st.sampled_from([INF, 0, 2]))
def test_min_only_agrees_with_scipy(data, directed, limit):
    matrix = data.draw(matrices(negative=False))
    options = {"indices": data.draw(indices_for(matrix)), "limit": limit, "min_only": True}
    distances, parents, sources = ours.dijkstra(matrix, directed, **options, return_predecessors=1)
    expected = theirs.dijkstra(matrix, directed, **options, return_predecessors=True)
    assert_array_equal(distances, expected[0], strict=True)
    assert_array_equal(ours.dijkstra(matrix, directed, **options), distances)
    assert_array_equal(parents == NONE, expected[1] == NONE)
    assert_array_equal(sources == NONE, expected[2] == NONE)
    assert parents.dtype == sources.dtype == np.int32
    check_trees(matrix, distances, parents, directed)
    reached = np.flatnonzero(distances < INF)
    between = theirs.dijkstra(matrix, directed)
    assert_array_equal(between[sources[reached], reached], distances[reached])


@pytest.mark.parametrize("name", ["shortest_path", "bellman_ford", "johnson"])
@pytest.mark.parametrize("indices", [None, 5])
def test_agrees_with_scipy_on_a_larger_graph_of_floats(name, indices):
    tails, heads, weights = pt.generators.terrain(12, shuffle=True).to_arrays()
    matrix = sparse.csr_array((weights / 7, (tails, heads)))
    assert (matrix.data < 0).any()
    distances, parents = getattr(ours, name)(matrix, indices=indices, return_predecessors=True)
    assert_allclose(distances, theirs.johnson(matrix, indices=indices), atol=1e-10)
    if indices is None:
        assert_allclose(theirs.construct_dist_matrix(matrix, parents), distances, atol=1e-10)


@every_function
@pytest.mark.parametrize(
    "matrix",
    [
        np.array([[0, 1e-9, np.nan], [INF, 0, -INF], [2e-8, 0, 0]]),
        np.ma.array([[0, 0.0], [np.nan, 1]], mask=[[1, 0], [0, 1]]),
        sparse.csr_array([[0, np.nan], [INF, 0]]),
        sparse.csr_array(([1.0, 2.0], [1, 1], [0, 2, 2]), shape=(2, 2)),
        sparse.dia_array(np.array([[False, True], [False, False]])),
        [[0, 1], [0, 0]],
        np.zeros((0, 0)),
    ],
    ids=["dense", "masked", "stored", "duplicates", "booleans", "lists", "empty"],
)
@pytest.mark.parametrize("unweighted", [False, True])
def test_input_means_what_it_means_to_scipy(name, matrix, unweighted):
    before = repr(matrix.data if sparse.issparse(matrix) else matrix)
    actual = getattr(ours, name)(matrix, unweighted=unweighted)
    assert repr(matrix.data if sparse.issparse(matrix) else matrix) == before
    assert_array_equal(actual, theirs.bellman_ford(matrix, unweighted=unweighted), strict=True)


@every_function
@pytest.mark.parametrize(
    ("matrix", "indices"),
    [
        (np.ones(3), None),
        (np.ones((2, 3)), None),
        (sparse.csr_array((2, 3)), None),
        (np.ones((2, 2)), 2),
        (np.ones((2, 2)), [0, -3]),
        (np.ones((2, 2)), "a"),
    ],
)
def test_bad_input_is_a_value_error_in_both(name, matrix, indices):
    for module in (ours, theirs):
        with pytest.raises(ValueError, match=r"two dim|square|shape|out of range|invalid literal"):
            getattr(module, name)(matrix, indices=indices)


def test_bad_options():
    with pytest.raises(ValueError, match="unrecognized method 'X'"):
        ours.shortest_path(np.ones((2, 2)), "X")
    for limit in (-1, np.nan):
        with pytest.raises(ValueError, match="limit must be >= 0"):
            ours.dijkstra(np.ones((2, 2)), limit=limit)
    with pytest.raises(ValueError, match="out of range"):
        ours.dijkstra(np.ones((2, 2)), indices=np.array([2**32]))


@pytest.mark.parametrize("indices", [0, [0] * 9])
def test_a_cycle_out_of_reach(indices):
    matrix = np.array([[0, 0, 0], [0, 0, -1], [0, -1, 0]])
    for function in (ours.bellman_ford, ours.dijkstra, partial(ours.shortest_path, method="BF")):
        assert (function(matrix, indices=indices) == [0, INF, INF]).all()
    for function in (ours.johnson, ours.shortest_path):
        with pytest.raises(theirs.NegativeCycleError):
            function(matrix, indices=indices)


class TestDifferences:
    @every_function
    def test_the_error_carries_the_cycle(self, name):
        with pytest.raises(theirs.NegativeCycleError) as caught:
            getattr(ours, name)(np.array([[0, 1], [-2, 0]]))
        for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
            assert isinstance(error, pt.NegativeCycleError)
            assert (sorted(error.cycle.nodes), error.cycle.weight) == ([0, 1], -1)
            assert "negative cycle" in str(error)

    @pytest.mark.filterwarnings("error")
    @pytest.mark.parametrize("indices", [0, [0] * 9])
    def test_dijkstra_is_right_on_negative_weights(self, indices):
        matrix = np.array([[0, 1, 5, 0], [0, 0, 0, 1], [0, -5, 0, 0], [0, 0, 0, 0]])
        assert (ours.dijkstra(matrix, indices=indices) == [0, 0, 5, 1]).all()
        distances, parents = ours.dijkstra(matrix, True, indices, True, limit=0)
        assert (distances == [0, 0, INF, INF]).all()
        assert (parents == [NONE, 2, 0, 1]).all()
        nearest = ours.dijkstra(matrix, True, indices, True, limit=0, min_only=True)
        assert_array_equal(nearest, [[0, 0, INF, INF], [NONE, 2, 0, 1], [0, 0, NONE, NONE]])

    @pytest.mark.parametrize("method", ["auto", "FW"])
    def test_every_method_reads_the_matrix_alike(self, method):
        with pytest.raises(theirs.NegativeCycleError):
            ours.shortest_path(np.array([[-1, 1], [1, 0]]), method)
        masked_zero = np.ma.array(np.zeros((2, 2)), mask=[[1, 0], [1, 1]])
        assert ours.shortest_path(masked_zero, method).tolist() == [[0, 0], [INF, 0]]
        assert not ours.shortest_path(np.ma.zeros((2, 2)), method).any()

    def test_a_result_beyond_memory_is_refused(self):
        with pytest.raises(MemoryError, match="indices="):
            ours.johnson(sparse.csr_array((2 * 10**6, 2 * 10**6)))

    def test_the_input_is_never_overwritten(self):
        matrix = np.array([[0, 1.0], [0, 0]])
        ours.shortest_path(matrix, "FW", overwrite=True)
        assert matrix.tolist() == [[0, 1], [0, 0]]

    @every_function
    def test_round_off_makes_no_cycle(self, name):
        matrix = sparse.csr_array(([0.3, -0.1, -0.2], ([0, 1, 2], [1, 2, 0])))
        distances, parents = getattr(ours, name)(matrix, return_predecessors=True)
        assert not distances.diagonal().any()
        assert parents.tolist() == [[NONE, 0, 1], [2, NONE, 1], [2, 0, NONE]]

    @every_function
    def test_infinite_answers_are_errors(self, name):
        with pytest.raises(ValueError, match=r"\(0 -> 1\) has weight -inf"):
            getattr(ours, name)(sparse.csr_array([[0, -INF], [0, 0]]))
        with pytest.raises(OverflowError):
            getattr(ours, name)(np.diag([1e308, 1e308], 1))
