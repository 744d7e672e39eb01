"""DIMACS, Matrix Market and Parquet, and the places that a file can come from."""

import bz2
import decimal
import gzip
import io
import lzma

import numpy as np
import pytest
from file_helpers import edges_of, read

import potentia as pt

pytestmark = pytest.mark.filterwarnings("error")

DIMACS = "c Straße\nt title\np sp 4 3\nn 2\na 1 2 4\nc between\na 2 3 -5\na 2 3 1200\n"
ARCS = [(1, 2, 4), (2, 3, -5), (2, 3, 1200)]
SAVED = {
    "clean": DIMACS,
    **{name: DIMACS.encode(name) for name in ("utf-8-sig", "utf-16", "cp1252")},
    "crlf": DIMACS.replace("\n", "\r\n"),
    "cr": DIMACS.replace("\n", "\r"),
    "no final line end": DIMACS.rstrip(),
    "blank lines and padding": DIMACS.replace("\n", " \n\n\t").replace(" ", " \t"),
    "capitals": DIMACS.upper(),
    "unicode minus": DIMACS.replace("-", "\u2212"),
    "title": "My roads, 2024\na small graph\n\n" + DIMACS,
    "source last": DIMACS.replace("n 2\n", "") + "n 2\n",
    "gzip": gzip.compress(DIMACS.encode()),
    "gzip in two members": gzip.compress(DIMACS[:9].encode()) + gzip.compress(DIMACS[9:].encode()),
    "bzip2": bz2.compress(DIMACS.encode()),
    "xz of utf-16": lzma.compress(DIMACS.encode("utf-16")),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_dimacs_is_recognised_however_it_was_saved(content):
    graph = read(content)
    assert (edges_of(graph), graph.nodes, graph.source) == (ARCS, range(1, 5), 2)
    assert graph.to_arrays()[2].dtype == np.int64


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("", 1, "ends without a 'p sp"),
        ("c only\na 1 2 3\n", 2, "expected 'p sp NODES EDGES'"),
        ("n 1\np sp 2 0\n", 1, "expected 'p sp NODES EDGES'"),
        ("p max 2 1\na 1 2 3\n", 1, "expected 'p sp NODES EDGES'"),
        ("p sp 2\n", 1, "expected 'p sp NODES EDGES'"),
        ("p sp -2 1\n", 1, "expected 'p sp NODES EDGES'"),
        ("p sp 2 0\np sp 2 0\n", 2, "a second 'p' line"),
        ("p sp 2 0\nn 1\nn 2\n", 3, "a second 'n' line"),
        ("p sp 2 0\nn 3\n", 2, "source 3 is not a number from 1 to 2"),
        ("p sp 2 1\na 0 1 1\n", 2, "node '0' is not a number from 1 to 2"),
        ("p sp 2 1\na 1 3 1\n", 2, "node '3'"),
        (f"p sp 2 1\na 1 {2**64 + 1} 1\n", 2, "node '1844"),
        ("p sp 2 1\na 1 2\n", 2, "expected 'a TAIL HEAD WEIGHT'"),
        ("p sp 2 1\na 1 2 3 4\n", 2, "expected 'a TAIL HEAD WEIGHT'"),
        ("p sp 2 1\ne 1 2 3\n", 2, "expected 'a TAIL HEAD WEIGHT'"),
        ("p sp 2 1\na 1 2 x\n", 2, "'x' is not a number"),
        ("p sp 2 1\na 1 2 1,234\n", 2, "ambiguous"),
        ("p sp 2 1\na 1 2 3\na 1 2 3\n", 3, "more edges than the 1 declared"),
        ("p sp 2 2\na 1 2 3\n", 2, "after 1 of the 2 edges"),
        ("p sp 2 2\na 1 2 3\na 1", 3, "may be truncated"),
    ],
)
def test_bad_dimacs_gets_file_line_and_cause(content, line, cause, tmp_path):
    (path := tmp_path / "bad.gr").write_text(content)
    with pytest.raises(pt.GraphFormatError, match=rf"bad.gr, line {line}: .*{cause}"):
        pt.read(path)


@pytest.mark.parametrize("content", ["c x\na 1 2 3\na 2 3 4\n", "p max 2 1\na 1 2 3\n"])
def test_broken_dimacs_without_a_name_is_not_taken_for_an_edge_list(content):
    with pytest.raises(pt.GraphFormatError, match="expected 'p sp"):
        read(content)


def test_the_caller_overrides_the_direction():
    assert pt.shortest_paths(read("p sp 2 1\na 1 2 3\n", directed=False), 2).distance(1) == 3
    symmetric = "%%MatrixMarket matrix coordinate integer symmetric\n2 2 1\n2 1 3\n"
    assert not read(symmetric).directed
    assert edges_of(read(symmetric, directed=True)) == [(2, 1, 3), (1, 2, 3)]


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("is_sparse", [True, False])
@pytest.mark.parametrize("dtype", [np.int64, np.float64])
def test_matrix_market_agrees_with_scipy(symmetry, is_sparse, dtype):
    scipy = pytest.importorskip("scipy")
    matrix = np.random.default_rng(0).normal(0, 2, (5, 5)).astype(dtype)
    matrix = matrix + {"general": 0, "symmetric": 1, "skew-symmetric": -1}[symmetry] * matrix.T
    file = io.BytesIO()
    scipy.io.mmwrite(
        file, scipy.sparse.coo_array(matrix) if is_sparse else matrix, symmetry=symmetry
    )
    tails, heads, weights = read(file.getvalue(), directed=True).to_arrays()
    found = np.zeros_like(matrix)
    found[tails, heads] = weights
    assert weights.dtype == dtype
    np.testing.assert_allclose(found, matrix, rtol=1e-15)


def test_scipy_reads_our_matrix_market(tmp_path):
    scipy = pytest.importorskip("scipy")
    pt.write(pt.Graph.from_edges([("a", "b", -1.5)], directed=False), tmp_path / "g.mtx")
    matrix = scipy.io.mmread(tmp_path / "g.mtx", spmatrix=False)
    assert matrix.toarray().tolist() == [[0, -1.5], [-1.5, 0]]


def test_a_pattern_has_unit_weights():
    content = "%%MatrixMarket matrix coordinate pattern general\n% note\n2 2 1\n1 2\n"
    assert edges_of(read(content)) == [(1, 2, 1)]


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("coordinate complex general\n1 1 0\n", "line 1: a 'complex' matrix is no graph"),
        ("coordinate real general\n2 3 0\n", "line 2: .*square"),
        ("coordinate real general\n2 2 2\n1 2 3\n", "line 3: .*truncated"),
        ("coordinate real general\n2 2 1\n1 3 3\n", "line 3: the node '3'"),
        ("coordinate real skew-symmetric\n2 2 1\n2 1 inf\n", "cannot hold inf"),
    ],
)
def test_bad_matrix_market_is_explained(rest, cause):
    with pytest.raises(pt.GraphFormatError, match=cause):
        read("%%MatrixMarket matrix " + rest)


def parquet(**columns):
    pa, pq = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
    file = io.BytesIO()
    pq.write_table(pa.table(columns), file, row_group_size=2)
    return file.getvalue()


def test_parquet_from_other_programs():
    content = parquet(
        note=["x"] * 3, Cost=np.float32([1.5, -2, 3]), To=["7", "NA", "7"], From=["007", "7", "b"]
    )
    assert edges_of(read(content)) == [("007", "7", 1.5), ("7", "NA", -2), ("b", "7", 3)]
    content = parquet(a=np.uint8([9]), b=[4.0], c=[decimal.Decimal("0.1")], d=[2**60 + 1])
    assert edges_of(read(content, tail="a", head="b", weight="c")) == [(9, 4, 0.1)]
    assert edges_of(read(gzip.compress(content), tail=1, head=0, weight=3)) == [(4, 9, 2**60 + 1)]


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        ({"weight": [1, 2, None]}, "row 3: the value of 'weight' is missing"),
        ({"tail": ["a", None, "b"]}, "row 2: the value of 'tail' is missing"),
        ({"weight": [1, np.nan, 2]}, "row 2: the weight is NaN"),
        ({"weight": ["1", "2", "3"]}, "holds 'string', not numbers"),
        ({"weight": np.uint64([1, 2, 2**63])}, "integers of 64 bits"),
        ({"head": [1, 2, 2.5]}, "integers of 64 bits"),
    ],
)
def test_bad_parquet_is_explained(changed, cause):
    with pytest.raises(pt.GraphFormatError, match=cause):
        read(parquet(**{"tail": [1, 2, 3], "head": [2, 3, 1], "weight": [1, 1, 1]} | changed))


def test_paths_file_objects_and_standard_input(tmp_path, monkeypatch):
    class Trickle(io.BytesIO):
        def read(self, size):
            return super().read(1)

    (path := tmp_path / "ROADS.GR").write_text(DIMACS, encoding="utf-8")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(Trickle(SAVED["gzip"])))
    with path.open("rb") as binary, path.open(encoding="utf-8") as text:
        for file in (path, str(path), binary, text, io.StringIO("\ufeff" + DIMACS), "-"):
            assert edges_of(pt.read(file)) == ARCS
        assert not binary.closed
    with pytest.raises(FileNotFoundError):
        pt.read(tmp_path / "absent.gr")
    with pytest.raises(TypeError, match="path or a file object"):
        pt.read(3)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"PK\x03\x04" + bytes(40), "save the sheet as CSV"),
        (b"\x28\xb5\x2f\xfd" + bytes(40), "Zstandard"),
        (gzip.compress(SAVED["gzip"]), "compressed twice"),
        (SAVED["gzip"][:-8] + bytes(8), "gzip data is damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "NUL"),
    ],
    ids=["zip", "zstd", "twice", "checksum", "picture"],
)
def test_other_kinds_of_file_are_named(content, cause):
    with pytest.raises(pt.GraphFormatError, match=cause):
        read(content)
