"""Other libraries' graphs and tables, as `Graph` and as the first argument of a solve."""

import math
import subprocess
import sys
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt
from potentia import Graph

sparse = pytest.importorskip("scipy.sparse")
nx = pytest.importorskip("networkx")
pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")
pa = pytest.importorskip("pyarrow")

INF = math.inf
BIG = 2**60 + 1


def triples(graph):
    tails, heads, weights = (array.tolist() for array in graph.to_arrays())
    label = graph.nodes.__getitem__
    return list(zip(map(label, tails), map(label, heads), weights, strict=True))


def test_no_library_is_imported_until_it_is_needed():
    code = (
        "import sys, potentia as pt; pt.Graph.from_dense([[1]]);"
        "pt.Graph.from_dataframe({'u': ['a'], 'v': ['b'], 'w': [1]});"
        "print({'scipy', 'networkx', 'pandas', 'polars', 'pyarrow'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("value", "hint"),
    [
        (np.zeros((2, 2)), "numpy.ndarray; try Graph.from_dense"),
        (pd.DataFrame(), "pandas.DataFrame; try Graph.from_dataframe"),
        (pl.DataFrame(), "polars.DataFrame; try Graph.from_dataframe"),
        ("roads.gr", "str; try potentia.read"),
        ([(0, 1, 2)], "list; try Graph.from_edges"),
        (None, "NoneType$"),
    ],
    ids=type,
)
def test_solving_something_else_names_its_converter(value, hint):
    with pytest.raises(TypeError, match=hint):
        pt.shortest_paths(value, 0)


@pytest.mark.parametrize("name", ["scipy", "dense", "dataframe", "igraph", "rustworkx"])
def test_the_wrong_converter_names_the_right_one(name):
    with pytest.raises(TypeError, match=r"try Graph\.from_networkx"):
        getattr(Graph, f"from_{name}")(nx.DiGraph())


@pytest.mark.parametrize("make", [lambda a: a, nx.DiGraph], ids=["scipy", "networkx"])
def test_graphs_go_straight_to_the_solving_functions(make):
    graph = make(sparse.csr_array([[0, 4, 5], [0, 0, 0], [0, -3, 0]]))
    assert pt.shortest_paths(graph, 0).to_dict() == {0: 0, 1: 2, 2: 5}
    assert pt.potentials(graph).tolist() == [0, -3, 0]
    assert pt.find_negative_cycle(graph) is None
    assert pt.find_negative_cycle(make(sparse.csr_array([[0, 1], [-2, 0]]))).weight == -1


class TestSciPy:
    @pytest.mark.parametrize("kind", ["array", "matrix"])
    @pytest.mark.parametrize("format", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
    @pytest.mark.parametrize("dtype", ["i1", "i8", "f4"])
    def test_formats(self, kind, format, dtype):
        dense = np.array([[0, 4, 0], [0, 0, 0], [-1, 0, 2]], dtype)
        matrix = getattr(sparse, f"{format}_{kind}")(dense)
        graph, entries = Graph.from_scipy(matrix), matrix.tocoo()
        assert sorted(triples(graph)) == [(0, 1, 4), (2, 0, -1), (2, 2, 2)]
        assert triples(graph) == list(zip(entries.row, entries.col, entries.data, strict=True))

    @pytest.mark.parametrize("index", [np.int32, np.int64])
    def test_zeros_and_duplicates_are_edges(self, index):
        weights, heads = np.array([BIG, 0, BIG]), np.array([1, 0, 1], index)
        for matrix in (
            sparse.coo_array((weights, (np.zeros(3, index), heads)), shape=(3, 3)),
            sparse.csr_array((weights, heads, np.array([0, 3, 3, 3], index)), shape=(3, 3)),
        ):
            graph = Graph.from_scipy(matrix)
            assert triples(graph) == [(0, 1, BIG), (0, 0, 0), (0, 1, BIG)]
            assert (graph.num_nodes, matrix.nnz) == (3, 3)

    def test_undirected(self):
        graph = Graph.from_scipy(sparse.csr_array([[0, 3], [0, 0]]), directed=False)
        assert pt.shortest_paths(graph, 1).distance(0) == 3

    def test_errors(self):
        with pytest.raises(ValueError, match=r"square, not of shape \(2, 3\)"):
            Graph.from_scipy(sparse.csr_array((2, 3)))
        with pytest.raises(ValueError, match=r"edge 1 \(1 -> 0\).*NaN"):
            Graph.from_scipy(sparse.csc_array([[0, 1], [math.nan, 0]]).tocsr())
        with pytest.raises(TypeError, match=r"edge 0 \(0 -> 0\) must be a real number"):
            Graph.from_scipy(sparse.csr_array([[1j]]))


class TestDense:
    @pytest.mark.parametrize(
        ("matrix", "no_edge", "expected"),
        [
            ([[0, 1e-300], [INF, INF]], INF, [(0, 0, 0), (0, 1, 1e-300)]),
            ([[0, 1e-300], [INF, -0.0]], 0, [(0, 1, 1e-300)]),
            ([[math.nan, 0], [INF, math.nan]], math.nan, [(0, 1, 0)]),
            ([[None, BIG], [INF, None]], None, [(0, 1, BIG)]),
            ([[INF, BIG], [INF, INF]], INF, [(0, 1, BIG)]),
            (np.array([[255, 3], [255, 255]], np.uint8), 255, [(0, 1, 3)]),
            (np.array([[255]], np.uint8), -1, [(0, 0, 255)]),
            (np.array([[False, True], [False, False]]), 0, [(0, 1, 1)]),
            (np.ma.array([[0, BIG], [7, 8]], mask=[[0, 0], [1, 1]]), INF, [(0, 0, 0), (0, 1, BIG)]),
            (np.ma.masked_invalid([[math.nan, 2], [INF, 0]]), 0, [(0, 1, 2)]),
            (np.array([[0, 1], [2, 0]]).T, 0, [(0, 1, 2), (1, 0, 1)]),
            (sparse.csr_matrix([[0, 1], [0, 0]]).todense(), 0, [(0, 1, 1)]),
            (pd.DataFrame([[0, 1], [0, 0]]), 0, [(0, 1, 1)]),
            (pd.DataFrame([[0, 1], [0, 0]], columns=["a", "b"]), 0, [(0, 1, 1)]),
            (pd.DataFrame([[1, 0], [0, 0]], ["a", "b"], ["b", "a"]), 0, [("a", "b", 1)]),
            (np.ones((1, 1), np.float16), 1e9, [(0, 0, 1)]),
            (np.zeros((0, 0)), INF, []),
        ],
    )
    def test_which_entries_are_edges(self, matrix, no_edge, expected):
        assert triples(Graph.from_dense(matrix, no_edge=no_edge)) == expected

    @pytest.mark.parametrize(
        ("matrix", "error", "message"),
        [
            ([[0, 1, 2]], ValueError, "square"),
            ([0, 1], ValueError, "square"),
            (pd.DataFrame(np.eye(2), ["a", "b"], ["b", "b"]), ValueError, "two columns .* 'b'"),
            ([[0, 1], [2]], ValueError, "rows of one length"),
            ([[INF, math.nan], [1, 1]], ValueError, r"\(0 -> 1\).*NaN"),
            ([[INF, 1], [-INF, 1]], ValueError, r"\(1 -> 0\).*-inf"),
            ([[1, 1], [None, 1]], ValueError, r"\(1 -> 0\) is missing"),
            ([[1, 1], [pd.NA, 1]], ValueError, r"\(1 -> 0\) is missing"),
            ([[1, "2"], [1, 1]], TypeError, r"\(0 -> 1\) must be a real number"),
        ],
    )
    def test_errors(self, matrix, error, message):
        with pytest.raises(error, match=message):
            Graph.from_dense(matrix)


LABELS = st.sampled_from([[0, 1, 2, 3], [3, 1, 0, 2], ["a", (0, 1), 2.5, 1], [False, True, 2, 3]])
EDGES = st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3), st.integers(-9, 9)), max_size=10)


class TestNetworkX:
    @pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
    @settings(max_examples=30)
    @given(LABELS, EDGES)
    def test_nodes_and_edges_keep_their_order(self, kind, labels, edges):
        whole = kind()
        whole.add_nodes_from(labels)
        whole.add_weighted_edges_from((labels[u], labels[v], w) for u, v, w in edges)
        reverse = [whole.reverse(copy=False)] if whole.is_directed() else []
        for view in (whole, whole.subgraph(labels[1:]), whole.subgraph(labels[:1]), *reverse):
            graph = Graph.from_networkx(view)
            assert repr(list(graph.nodes)) == repr(list(view))
            assert triples(graph) == list(view.edges(data="weight"))
            assert graph.directed == view.is_directed()

    def test_other_weights(self):
        graph = nx.MultiGraph([("a", "b", {"km": 2, 0: 7}), ("a", "b", {"km": 3, 0: 8})])

        def weights(weight):
            return Graph.from_networkx(graph, weight).to_arrays()[2].tolist()

        assert (weights("km"), weights(0), weights(None)) == ([2, 3], [7, 8], [1, 1])
        assert weights(lambda u, v, data: data["km"] * (u + v == "ab")) == [2, 3]

    @pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
    @pytest.mark.parametrize(
        ("data", "cause"),
        [
            ({"cost": 1}, r"has no attribute 'weight' \(it has 'cost'\)"),
            ({"weight": None}, "is missing"),
            ({"weight": math.nan}, "has weight NaN"),
        ],
    )
    def test_a_missing_weight_names_the_edge(self, kind, data, cause):
        with pytest.raises(ValueError, match=rf"edge 1 \('b' -> 'c'\) {cause}"):
            pt.shortest_paths(kind([("a", "b", {"weight": 1}), ("b", "c", data)]), "a")

    def test_a_negative_undirected_edge_is_explained(self):
        with pytest.raises(pt.NegativeCycleError, match="negative and undirected"):
            pt.shortest_paths(nx.Graph([("a", "b", {"weight": -1})]), "a")


FRAMES = {
    "pandas": pd.DataFrame,
    "pandas-objects": lambda columns: pd.DataFrame(columns, dtype=object),
    "pandas-nullable": lambda columns: pd.DataFrame({k: pd.array(v) for k, v in columns.items()}),
    "pandas-categories": lambda columns: pd.DataFrame(columns, dtype="category"),
    "pandas-arrow": lambda columns: pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype),
    "polars": pl.DataFrame,
    "polars-lazy": pl.LazyFrame,
    "polars-categories": lambda columns: pl.DataFrame(columns).cast({pl.String: pl.Categorical}),
    "arrow": pa.table,
    "arrow-batch": pa.RecordBatch.from_pydict,
    "arrow-categories": lambda c: pa.table({k: pa.array(c[k]).dictionary_encode() for k in c}),
    "lists": dict,
    "arrays": lambda columns: {name: np.array(values) for name, values in columns.items()},
}


@pytest.fixture(params=FRAMES)
def frame(request):
    return FRAMES[request.param]


class TestTables:
    @pytest.mark.parametrize(
        ("tails", "heads", "nodes"),
        [
            (["z", "NA", "z"], ["007", "z", ""], ["z", "007", "NA", ""]),
            ([3, 1, 3], [2, 2, 2], [1, 2, 3]),
            ([3, -1, 3], [5, 5, 3], [-1, 3, 5]),
            ([BIG, 0, -BIG], [BIG + 1, 0, 0], [-BIG, 0, BIG, BIG + 1]),
            ([2, 1, 2], ["x", "y", "y"], [2, "x", 1, "y"]),
            ([2, 1, 2], [1.0, 0.5, 2.0], [2, 1, 0.5]),
            ([], [], []),
        ],
    )
    @pytest.mark.parametrize("weights", [[BIG, -2, 0], [0.1, -2.0, INF]])
    def test_rows_are_edges(self, frame, tails, heads, nodes, weights):
        weights = weights[: len(tails)]
        graph = Graph.from_dataframe(frame({"Cost": weights, "To": heads, "From": tails}))
        assert triples(graph) == list(zip(tails, heads, weights, strict=True))
        assert repr(list(graph.nodes)) == repr(nodes)

    @pytest.mark.parametrize(
        ("column", "values", "message"),
        [
            ("w", [1, None], r"edge 1 \('b' -> 'c'\).*missing"),
            ("w", [1.5, math.nan], r"edge 1 \('b' -> 'c'\).*missing"),
            ("u", ["a", None], "tail of edge 1 is missing"),
            ("v", [None, 7], "head of edge 0 is missing"),
            ("v", [1.5, math.nan], "head of edge 1 is missing"),
        ],
    )
    def test_a_missing_value_names_the_edge(self, frame, column, values, message):
        columns = {"u": ["a", "b"], "v": ["b", "c"], "w": [1, 2], column: values}
        with pytest.raises(ValueError, match=message):
            Graph.from_dataframe(frame(columns))

    def test_choosing_columns(self, frame):
        table = frame({"x": ["a"], "y": ["b"], "km": [2], "toll": [-3]})
        assert triples(Graph.from_dataframe(table, "y", "x", "toll")) == [("b", "a", -3)]
        graph = Graph.from_dataframe(table, tail=0, head="y", unweighted=True, directed=False)
        assert (triples(graph), graph.directed) == ([("a", "b", 1)], False)
        with pytest.raises(ValueError, match="cannot tell the weight"):
            Graph.from_dataframe(table, tail="x", head="y")
        with pytest.raises(ValueError, match=r"no column is called 'tol'.*'km', 'toll'"):
            Graph.from_dataframe(table, tail="x", head="y", weight="tol")
        with pytest.raises(TypeError, match=r"edge 0 \(2 -> -3\) must be a real number"):
            Graph.from_dataframe(table, tail="km", head="toll", weight="x")

    def test_pandas_without_a_header_and_with_an_index(self):
        table = pd.DataFrame([[5, 6, -1, 99], [6, 7, 2, 98]], index=[9, 9])
        assert triples(Graph.from_dataframe(table[::-1], weight=2)) == [(6, 7, 2), (5, 6, -1)]
        assert triples(Graph.from_dataframe(table[[3, 1, 0]], 0, 1, 3)) == [(5, 6, 99), (6, 7, 98)]

    @pytest.mark.parametrize("column", [pd.Series, pl.Series, pa.array])
    @pytest.mark.parametrize("weight", [BIG, 2.0**60])
    def test_columns_serve_as_arrays(self, column, weight):
        assert triples(Graph.from_arrays(column([0]), column([1]), column([weight]))) == [
            (0, 1, weight)
        ]

    def test_unusual_types(self):
        days = pd.to_datetime(["2020-01-01", "2020-01-02"])
        table = pd.DataFrame({"u": days, "v": [(0, 1), (1, 2)], "w": [Decimal("0.1"), 2]})
        assert triples(Graph.from_dataframe(table)) == [
            (days[0], (0, 1), 0.1),
            (days[1], (1, 2), 2),
        ]
        wide = {"u": np.array([2**64 - 1], "u8"), "v": np.array([-1]), "w": np.array([3], "u1")}
        for make in (pd.DataFrame, pl.DataFrame, pa.table):
            assert triples(Graph.from_dataframe(make(wide))) == [(2**64 - 1, -1, 3)]
        table = pl.DataFrame(wide).cast(pl.Int128)
        assert triples(Graph.from_dataframe(table)) == [(2**64 - 1, -1, 3)]

    def test_errors(self):
        with pytest.raises(ValueError, match="same length, not 1, 2, 1"):
            Graph.from_dataframe({"u": [0], "v": [1, 2], "w": [1]})
        with pytest.raises(TypeError, match="head column must hold hashable labels"):
            Graph.from_dataframe(pd.DataFrame({"u": [0], "v": [[1]], "w": [1]}))
        for column in ({0: 5}, {5}, "5", 5, np.ones((1, 1))):
            with pytest.raises(TypeError, match="a column must be a list or a flat array"):
                Graph.from_dataframe({"u": [0], "v": [1], "w": column})
        with pytest.raises(ValueError, match="no column of weights"):
            Graph.from_dataframe(pd.DataFrame({"u": [0], "v": [1]}))

    def test_bitcoin_ratings(self, data_dir):
        table = pd.read_csv(data_dir / "soc-sign-bitcoinotc.csv.gz", header=None)
        result = pt.shortest_paths(Graph.from_dataframe(table), 1, on_negative_cycle="mark")
        assert [(result.distances == value).sum() for value in (-INF, INF)] == [5849, 32]


class TestIgraph:
    @pytest.fixture
    def graph(self):
        igraph = pytest.importorskip("igraph")
        edges = [(1, 0), (0, 1), (0, 1)]
        return igraph.Graph(3, edges, directed=True, edge_attrs={"weight": [BIG, -1, 0]})

    def test_edges_keep_their_ids(self, graph):
        assert triples(Graph.from_igraph(graph)) == [(1, 0, BIG), (0, 1, -1), (0, 1, 0)]
        graph.to_undirected(False)
        converted = Graph.from_igraph(graph, weight=None)
        assert (triples(converted), converted.directed) == ([(0, 1, 1)] * 3, False)
        assert Graph.from_igraph(type(graph)(2)).num_nodes == 2

    def test_names_are_labels_if_they_tell_the_nodes_apart(self, graph):
        for names, labels in [("cba", "cba"), ("aab", range(3)), (["a", "b", None], range(3))]:
            graph.vs["name"] = list(names)
            assert list(Graph.from_igraph(graph).nodes) == list(labels)

    def test_errors(self, graph):
        with pytest.raises(ValueError, match=r"edge 0 \(1 -> 0\) has no attribute 'km'"):
            Graph.from_igraph(graph, "km")
        graph.add_edge(1, 2)
        with pytest.raises(ValueError, match=r"edge 3 \(1 -> 2\) is missing"):
            Graph.from_igraph(graph)
        with pytest.raises(TypeError, match=r"try Graph\.from_igraph"):
            pt.shortest_paths(graph, 0)


@pytest.mark.parametrize("kind", ["PyDiGraph", "PyGraph"])
def test_rustworkx(kind):
    graph = getattr(pytest.importorskip("rustworkx"), kind)()
    assert Graph.from_rustworkx(graph).num_nodes == 0
    graph.add_nodes_from("abcd")
    graph.add_edges_from([(0, 1, 5), (3, 2, BIG), (0, 2, 1), (0, 2, 2)])
    graph.remove_node(1)
    converted = Graph.from_rustworkx(graph)
    assert (converted.nodes, converted.directed) == ((0, 2, 3), kind == "PyDiGraph")
    assert triples(converted) == [(3, 2, BIG), (0, 2, 1), (0, 2, 2)]
    assert triples(Graph.from_rustworkx(graph, lambda w: -w))[0] == (3, 2, -BIG)

    graph.clear_edges()
    graph.add_edge(0, 2, {"km": 4})
    assert triples(Graph.from_rustworkx(graph, "km")) == [(0, 2, 4)]
    with pytest.raises(TypeError, match=r"edge 0 \(0 -. 2\) must be a real number"):
        Graph.from_rustworkx(graph)
    graph.add_edge(2, 3, None)
    with pytest.raises(ValueError, match=r"edge 1 \(2 -. 3\) has no item 'km'"):
        Graph.from_rustworkx(graph, "km")
    with pytest.raises(ValueError, match=r"edge 1 \(2 -. 3\) is missing"):
        Graph.from_rustworkx(graph, lambda payload: payload and payload["km"])
