"""Seeded matrices of every form and size, so that each way of answering meets SciPy's answer."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import potentia as pt
from potentia._scipy import shortcuts

sparse = pytest.importorskip("scipy.sparse")
theirs = pytest.importorskip("scipy.sparse.csgraph")
ours = pt.csgraph

pytestmark = pytest.mark.filterwarnings("ignore:Graph has negative weights")

INF, NONE = np.inf, -9999


def with_parallel_edges(entries):
    order = entries.row.argsort(kind="stable")
    first = np.searchsorted(entries.row[order], np.arange(entries.shape[0] + 1))
    return sparse.csr_array((entries.data[order], entries.col[order], first), entries.shape)


def with_wide_strided_arrays(entries):
    matrix = entries.tocsr()
    matrix.indices, matrix.indptr = matrix.indices.astype("i8"), matrix.indptr.astype("i8")
    matrix.data = matrix.data.repeat(2)[::2]
    return matrix


FORMS = [
    with_parallel_edges,
    with_wide_strided_arrays,
    sparse.lil_array,
    sparse.csc_matrix,
    lambda entries: entries.toarray(),
    lambda entries: np.ma.array(entries.toarray(), mask=entries.toarray() % 3 == 1),
]


def random_matrix(random, size, degree, negative):
    """With zero, infinite and parallel edges, and loops. Sums of quarters are exact."""
    tails, heads = random.integers(0, size, (2, size * degree))
    heights = random.integers(0, 9, size) * negative
    weights = random.integers(0, 6, len(tails)) + heights[tails] - heights[heads]
    weights = weights.astype(random.choice(["f8", "f8", "f4", "i2"]))
    if weights.dtype.kind == "f":
        weights[random.random(len(weights)) < 0.1] = INF
        weights /= random.choice([1, 4])
    form = FORMS[random.integers(len(FORMS) - 2 * (size > 20))]
    with np.errstate(invalid="ignore"):
        return form(sparse.coo_array((weights, (tails, heads)), (size, size)))


def outcome(function, matrix, *args, **options):
    try:
        return function(matrix.copy(), *args, return_predecessors=True, **options)
    except theirs.NegativeCycleError:
        return None


def lightest_edges(matrix, directed, unweighted, as_table=False):
    if np.ma.isMaskedArray(matrix):
        matrix = theirs.csgraph_from_masked(matrix)
    matrix = matrix.tocsr() if sparse.issparse(matrix) else theirs.csgraph_from_dense(matrix)
    entries = (matrix if as_table else matrix.astype(float, copy=False)).tocoo()
    weights = np.full(entries.shape, INF)
    np.minimum.at(weights, (entries.row, entries.col), 1 if unweighted else entries.data)
    return weights if directed else np.minimum(weights, weights.T)


def check_predecessors(weights, distances, predecessors):
    """Each edge of a tree is tight, and none lies on a loop."""
    rows, nodes = np.nonzero(predecessors != NONE)
    parents = predecessors[rows, nodes]
    assert_array_equal(distances[rows, parents] + weights[parents, nodes], distances[rows, nodes])
    ancestors = np.where(predecessors == NONE, np.arange(len(weights)), predecessors)
    for _ in range(len(weights).bit_length()):
        ancestors = np.take_along_axis(ancestors, ancestors, 1)
    assert (np.take_along_axis(predecessors, ancestors, 1) == NONE).all()


@pytest.mark.parametrize("name", ["floyd_warshall", "johnson", "dijkstra"])
@pytest.mark.parametrize(("size", "degree"), [(5, 2), (12, 9), (70, 2), (270, 2), (270, 40)])
def test_trees(monkeypatch, name, size, degree):
    monkeypatch.setattr(shortcuts, "_BLOCK_WORK", 20_000)
    random = np.random.default_rng([size, degree])
    for _ in range(4 if size > 50 else 30):
        negative = name != "dijkstra" and random.random() < 0.6
        matrix = random_matrix(random, size, degree, negative)
        reading = {"directed": negative or random.random() < 0.6}
        reading["unweighted"] = random.random() < 0.2
        options = {}
        if name != "floyd_warshall":
            options["indices"] = random.integers(0, size, random.choice([1, 2, 5, size]))
        if name == "dijkstra":
            options["limit"] = random.choice([0, 2, INF])
        expected, actual = (
            outcome(getattr(module, name), matrix, **reading, **options)
            for module in (theirs, ours)
        )
        assert (actual is None) == (expected is None)
        if expected is not None:
            assert_array_equal(actual[0], expected[0], strict=True)
            assert_array_equal(actual[1] == NONE, expected[1] == NONE, strict=True)
            assert_array_equal(getattr(ours, name)(matrix.copy(), **reading, **options), actual[0])
            weights = lightest_edges(matrix, **reading, as_table=name == "floyd_warshall")
            check_predecessors(weights, *actual)


@pytest.mark.parametrize("size", [20, 131, 270])
def test_floyd_warshall_on_a_complete_graph_of_floats_is_scipys_to_the_last_bit(size):
    random = np.random.default_rng(size)
    heights = random.random(size)
    matrix = random.random((size, size)) + heights[:, None] - heights
    np.fill_diagonal(matrix, -1)  # which SciPy's function ignores
    assert_array_equal(outcome(ours.floyd_warshall, matrix), outcome(theirs.floyd_warshall, matrix))


@pytest.mark.parametrize("size", [6, 40, 270])
def test_cycles_of_round_off_leave_no_loop(size):
    heights = np.random.default_rng(size).random(size)
    matrix = heights - heights[:, None]
    distances, predecessors = ours.floyd_warshall(matrix, return_predecessors=True)
    np.testing.assert_allclose(distances, matrix, rtol=0, atol=1e-12)
    zeros = np.zeros_like(matrix)
    check_predecessors(zeros, zeros, predecessors)


@pytest.mark.parametrize("name", ["floyd_warshall", "johnson", "bellman_ford"])
@pytest.mark.parametrize("size", [3, 300])
def test_the_round_off_of_float32_makes_no_cycle(name, size):
    weights = np.array([0.1, 0.2, -0.3], np.float32)
    matrix = sparse.csr_array((weights, ([0, 1, 2], [1, 2, 0])), (size, size))
    assert not getattr(ours, name)(matrix).diagonal().any()
    assert outcome(getattr(ours, name), matrix.astype(float)) is None


def simple_paths(weights, path, sink):
    if path[-1] == sink:
        yield path
        return
    for node in np.flatnonzero(weights[path[-1]] < INF).tolist():
        if node not in path:
            yield from simple_paths(weights, [*path, node], sink)


@pytest.mark.parametrize("count", [1, 3, 500])
def test_yen_gives_the_lightest_simple_paths(count):
    random = np.random.default_rng(count)
    for _ in range(80):
        matrix = random_matrix(random, 6, 3, random.random() < 0.4)
        reading = {"directed": random.random() < 0.6, "unweighted": random.random() < 0.2}
        actual = outcome(ours.yen, matrix, 0, 5, count, **reading)
        assert (actual is None) == (outcome(theirs.johnson, matrix, **reading) is None)
        if actual is None:
            continue
        weights, weighed = lightest_edges(matrix, **reading), {}
        for path in simple_paths(weights, [0], 5):
            row = np.full(6, NONE)
            row[path[1:]] = path[:-1]
            weighed[tuple(row)] = weights[path[:-1], path[1:]].sum()
        assert actual[0].tolist() == sorted(weighed.values())[:count]
        assert [weighed.pop(tuple(row)) for row in actual[1]] == actual[0].tolist()


@pytest.mark.parametrize("arguments", [(0, 7, 20), (3, 3, 2), (0, 7, 1), (0, 30, 2), (0, 30, 1)])
def test_yen_agrees_with_scipy(arguments):
    random = np.random.default_rng(0)
    matrix = random.random((31, 31)) * (random.random((31, 31)) < 0.2)
    matrix[:, 30] = 0
    expected, actual = (outcome(module.yen, matrix, *arguments) for module in (theirs, ours))
    np.testing.assert_allclose(actual[0], expected[0], strict=True)
    assert_array_equal(actual[1], expected[1], strict=True)


@pytest.mark.parametrize("lowest", [1.0, -1.0])
def test_a_damaged_matrix_is_an_error(lowest):
    matrix = sparse.csr_array([[0, lowest], [0, 0]])
    matrix.indices[0] = 9
    with pytest.raises(ValueError, match="out of range"):
        ours.dijkstra(matrix, indices=0)
