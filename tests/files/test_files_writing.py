"""Writing: reading back gives the same graph, and a failure loses nothing."""

import csv
import importlib.util
import io
import math
import os
import sys

import numpy as np
import pytest
from file_helpers import edges_of, fingerprint, read
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt
from potentia._files.formats import dimacs

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*there are parallel edges")

needs_pyarrow = pytest.mark.skipif(not importlib.util.find_spec("pyarrow"), reason="no pyarrow")
FORMATS = ["dimacs", "csv", "tsv", "edgelist", "mtx", pytest.param("parquet", marks=needs_pyarrow)]
AWKWARD = [
    *("", " ", "NA", "007", "7", "-0", "1.0", "1e+02", "=1+1", "'=1", "'", "#", "% a", "# a", "//"),
    *("tail", "head", "from", "to", "p sp 1 1", "a;b", 'a"', "a\r\nb", "\ufeffa", "a\xa0", "\x1a"),
    *("é", "e\u0301", "sep=;", "%%MatrixMarket", "x\np sp 1 1\n", "PAR1", "\n# potentia/1 floats"),
]
TEXT = st.sampled_from(AWKWARD) | st.text(st.characters(codec="utf-8", min_codepoint=1), max_size=4)
INT64 = st.integers(-(2**63), 2**63 - 1)
GRAPH = pt.Graph.from_edges([("a", "b", -1.5), ("b", "c", 2.0)])


@st.composite
def graphs(draw):
    labels = draw(st.sampled_from([st.integers(0, 3), INT64, TEXT, TEXT, TEXT | st.integers()]))
    nodes = draw(st.lists(labels, unique_by=str, max_size=5))
    is_float = draw(st.booleans())
    weight = st.floats(min_value=-sys.float_info.max) if is_float else INT64
    end = st.integers(0, max(0, len(nodes) - 1))
    edges = draw(st.lists(st.tuples(end, end, weight), max_size=8 if nodes else 0))
    tails, heads, weights = zip(*edges, strict=True) if edges else ([], [], [])
    return pt.Graph._build(
        np.int32(tails),
        np.int32(heads),
        np.array(weights, float if is_float else np.int64),
        nodes=nodes,
        directed=draw(st.booleans()),
        source=draw(st.sampled_from([None, None, *nodes[:1]])),
    )


def written(graph, format, **options):
    file = io.BytesIO()
    pt.write(graph, file, format=format, **options)
    return file.getvalue()


@pytest.mark.parametrize("format", FORMATS)
@settings(max_examples=120)
@given(graph=graphs())
def test_reading_back_gives_the_same_graph(format, graph):
    expected, found = fingerprint(graph), fingerprint(read(written(graph, format)))
    if format == "mtx" and not graph.directed:  # it stores each edge below the diagonal
        for edges in (expected[1], found[1]):
            edges[:] = [({tail, head}, weight) for tail, head, weight in edges]
    assert found == expected


@pytest.mark.parametrize("format", ["csv", "tsv", "edgelist"])
def test_every_awkward_name_survives_in_either_column(format):
    for name in AWKWARD:
        for other in ("2", "head", "x y", "é"):
            for ends in ((name, other), (other, name)):
                graph = pt.Graph.from_edges([(*ends, 1)])
                assert fingerprint(read(written(graph, format))) == fingerprint(graph)


@pytest.mark.parametrize("compression", ["", ".gz", ".bz2", ".xz"])
@pytest.mark.parametrize("suffix", [".gr", ".csv", pytest.param(".parquet", marks=needs_pyarrow)])
def test_a_graph_of_several_blocks_survives_compression(suffix, compression, tmp_path):
    graph = pt.generators.rand_p(2500 if compression else 20_000, shuffle=True)
    pt.write(graph, path := tmp_path / f"graph{suffix}{compression}")
    signature = {"": b"", ".gz": b"\x1f\x8b", ".bz2": b"BZh", ".xz": b"\xfd7zXZ"}[compression]
    assert path.read_bytes().startswith(signature)
    assert fingerprint(pt.read(path)) == fingerprint(graph)
    assert list(tmp_path.iterdir()) == [path]


def test_a_plain_graph_gives_a_plain_file():
    assert written(GRAPH, "csv") == b"tail,head,weight\na,b,-1.5\nb,c,2.0\n"
    assert written(GRAPH, "edgelist") == b"a b -1.5\nb c 2.0\n"
    assert written(GRAPH, "dimacs", renumber=True) == b"p sp 3 2\na 1 2 -1.5\na 2 3 2.0\n"


def test_notes_of_version_1_stay_readable():
    graph = read(
        "# potentia/1 undirected\n# potentia/1 escaped\n# potentia/1 edges 1\n"
        "# potentia/1 source '%3Da\n# potentia/1 nodes 5 '%3Da\n# potentia/1 nodes 'lone\n"
        "tail,head,weight\n'=a,5,inf\n"
    )
    assert (graph.nodes, graph.source, graph.directed) == ((5, "=a", "lone"), "=a", False)
    assert edges_of(graph) == [("=a", 5, math.inf)]


@pytest.mark.parametrize("nodes", [[1, 2, 3], [0, 1, 2, 3, 4], [3, 1, 2], [-1, 1, 3], ["x", 3, 1]])
def test_small_numbers_keep_their_order_and_their_isolated_nodes(nodes):
    graph = pt.Graph.from_edges([(3, 1, 5)], nodes=nodes)
    assert fingerprint(read(written(graph, "csv"))) == fingerprint(graph)


@pytest.mark.parametrize(
    ("notes", "cause"),
    [
        ("potentia/2 edges 1", "a later release"),
        ("potentia/1 colour red", "damaged"),
        ("potentia/1 nodes 1 2 1", "repeated"),
        ("potentia/1 floats\n# potentia/1 floats", "repeated"),
        ("potentia/1 edges 2", "truncated"),
        ("potentia/1 nodes 1 3", "'2' is not among"),
        ("potentia/1 source 3", "not a node"),
    ],
)
def test_notes_that_do_not_fit_the_file_are_refused(notes, cause):
    with pytest.raises(pt.GraphFormatError, match=cause):
        read(f"# {notes}\n1,2,3\n")


def test_no_cell_is_a_formula():
    names = ["=1+1", "+x", "-x", "@x", "\t=x", " =x", "a,=b"]
    graph = pt.Graph.from_edges([(name, name, 1) for name in names], nodes=["=lone", *names])
    cells = [
        cell for row in csv.reader(io.StringIO(written(graph, "csv").decode())) for cell in row
    ]
    assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]


@pytest.mark.parametrize("labels", [[(0, 1), 2], [1.5, 2], [1, "1"], ["a\0", "b"]])
def test_a_label_that_cannot_be_written_keeps_the_old_file(labels, tmp_path):
    graph = pt.Graph.from_edges([(*labels, 1)])
    (path := tmp_path / "graph.csv").write_text("old")
    with pytest.raises(ValueError, match=r"cannot be written.*--renumber"):
        pt.write(graph, path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])
    pt.write(graph, path, renumber=True)
    assert edges_of(pt.read(path)) == [(1, 2, 1)]


def test_an_interrupted_write_keeps_the_old_file(tmp_path, monkeypatch):
    def interrupted(*_):
        yield "a 1 2 3\n"
        raise KeyboardInterrupt

    monkeypatch.setattr(dimacs, "arc_lines", interrupted)
    (path := tmp_path / "graph.gr").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        pt.write(GRAPH, path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and modes")
def test_replacing_keeps_links_and_permissions(tmp_path):
    (real := tmp_path / "real.csv").touch(0o600)
    (link := tmp_path / "link.csv").symlink_to(real)
    pt.write(GRAPH, link)
    assert link.is_symlink()
    assert (real.stat().st_mode & 0o777, real.read_bytes()) == (0o600, written(GRAPH, "csv"))


def test_bad_destinations_are_explained(tmp_path):
    with pytest.raises(ValueError, match="does not tell the format"):
        pt.write(GRAPH, tmp_path / "graph.xyz")
    with pytest.raises(FileNotFoundError, match=r"absent.+g\.csv'"):
        pt.write(GRAPH, tmp_path / "absent" / "g.csv")
    with pytest.raises(ValueError, match="binary mode"):
        pt.write(GRAPH, io.StringIO(), format="parquet")
    with pytest.raises(TypeError, match="a Graph and then a file"):
        pt.write("graph.csv", GRAPH)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("directed", "hub_share"), [(True, 0), (False, 0), (True, 0.2)])
def test_a_large_shuffled_graph_keeps_every_edge(directed, hub_share):
    """Over a million edges in random order, which the core sorts in its own way."""
    rng, num_nodes, num_edges = np.random.default_rng(0), 200_001, 2**20 + 9
    tails, heads = rng.integers(0, num_nodes, (2, num_edges))
    tails[rng.random(num_edges) < hub_share] = 7
    weights = np.arange(num_edges)
    graph = pt.Graph.from_arrays(tails, heads, weights, num_nodes, directed)
    found = read(written(graph, "csv"))
    assert all(map(np.array_equal, found.to_arrays(), (tails, heads, weights)))
    pt.shortest_paths(found, 7).verify()
    switched = np.where(weights % 5 == 0, np.inf, weights)
    assert np.array_equal(found.with_weights(switched).to_arrays()[2], switched)
