"""Parquet's encodings, checksums and folders."""

import io
import uuid
from decimal import Decimal

import numpy as np
import pytest
from file_helpers import edges_of, read

import potentia as pt
from potentia._files.streams import limits

pa = pytest.importorskip("pyarrow")
pq = pytest.importorskip("pyarrow.parquet")

pytestmark = pytest.mark.filterwarnings("error")

EDGES = [(f"node {i % 700}", f"node {i * 7 % 900}", i - 9) for i in range(3000)]
TABLE = pa.table(list(map(list, zip(*EDGES, strict=True))), ["from", "to", "cost"])


def stored(table, **settings):
    pq.write_table(pa.table(table), file := io.BytesIO(), **settings)
    return file.getvalue()


@pytest.mark.parametrize("text", ["PLAIN", "DELTA_LENGTH_BYTE_ARRAY", "DELTA_BYTE_ARRAY"])
@pytest.mark.parametrize("numbers", ["PLAIN", "DELTA_BINARY_PACKED", "BYTE_STREAM_SPLIT"])
@pytest.mark.parametrize("version", ["1.0", "2.0"])
def test_every_encoding(text, numbers, version):
    content = stored(
        TABLE,
        use_dictionary=["to"],
        column_encoding={"from": text, "cost": numbers},
        data_page_version=version,
        row_group_size=1100,
        compression="zstd",
    )
    assert edges_of(read(content)) == EDGES


@pytest.mark.parametrize("kind", ["large_string", "string_view", "binary"])
def test_every_type_of_text(kind):
    table = TABLE.set_column(0, "from", TABLE["from"].cast(getattr(pa, kind)()))
    assert edges_of(read(stored(table))) == EDGES


def test_a_regular_graph_may_shrink_as_far_as_a_bomb_if_it_fits(monkeypatch):
    ids = np.arange(2_200_000)
    table = {"from": ids, "to": ids + 1, "cost": np.ones_like(ids)}
    content = stored(table, use_dictionary=False, column_encoding="DELTA_BINARY_PACKED")
    assert 16 * len(ids) > 250 * len(content)
    assert read(content).num_edges == len(ids)
    monkeypatch.setattr(limits, "available_bytes", lambda: 10**8)
    with pytest.raises(pt.GraphFormatError, match="declared 2,200,000 edges need"):
        read(content)


def test_prefixes_that_unfold_without_bound_are_refused():
    names = pa.chunked_array([["x" * 100_000] * 10] * 100)
    table = {"from": names, "to": ["y"] * 1000, "cost": range(1000)}
    content = stored(
        table,
        use_dictionary=False,
        column_encoding={"from": "DELTA_BYTE_ARRAY"},
        write_statistics=False,
    )
    with pytest.raises(pt.GraphFormatError, match="bomb"):
        read(content)


def test_ids_and_weights_stay_exact():
    ids = pa.array([2**64 - 1, 7], pa.uint64())
    cost = pa.array([Decimal(2**53 + 1), Decimal(-2)], pa.decimal128(38, 0))
    content = stored({"from": ids, "to": [7, -1], "cost": cost})
    assert edges_of(read(content)) == [(2**64 - 1, 7, 2**53 + 1), (7, -1, -2)]


def test_an_integer_end_meets_a_text_end_as_text():
    content = stored({"from": [1, 2], "to": ["2", "x"], "cost": [4, 5]})
    assert edges_of(read(content)) == [("1", "2", 4), ("2", "x", 5)]


def test_gaps_are_left_out_on_request_and_unused_columns_may_be_anything():
    content = stored({"u": [1, 2], "v": [2, 3], "w": [None, 5], "tags": [[1], [2, 3]]})
    assert edges_of(read(content, no_edge=np.nan)) == [(2, 3, 5)]
    with pytest.raises(pt.GraphFormatError, match="'tags' holds 'list"):
        read(content, weight="tags")


def test_an_empty_table_is_an_empty_graph():
    assert read(stored(TABLE[:0])).num_nodes == 0


def test_a_changed_value_fails_the_checksum_that_we_write():
    weight = 0x0102030405060708
    pt.write(pt.Graph.from_edges([(0, 1, weight)]), file := io.BytesIO(), format="parquet")
    content = file.getvalue().replace(weight.to_bytes(8, "little"), bytes(8), 1)
    with pytest.raises(pt.GraphFormatError, match=r"damaged.*(CRC|checksum)"):
        read(content)


def test_parts_are_read_in_the_order_of_their_numbers(tmp_path):
    for number in range(12):
        part = TABLE[250 * number : 250 * (number + 1)]
        pq.write_table(
            part.select([2, 1, 0] if number % 2 else [0, 1, 2]), tmp_path / f"{number}_0"
        )
    pq.write_table(pa.table({"other": pa.nulls(0)}), tmp_path / "0.parquet")
    for record in ("_SUCCESS", ".0_0.crc", "_common_metadata"):
        (tmp_path / record).write_bytes(b"PAR1\0")
    assert edges_of(pt.read(tmp_path)) == EDGES


@pytest.mark.parametrize("column", ["from", "cost"])
def test_a_column_may_be_in_the_names_of_the_folders(column, tmp_path):
    table = pa.table({"from": ["a/b", "c d", "a/b"], "to": ["c d", "e", "e"], "cost": [4, -2, 4]})
    pq.write_to_dataset(table, tmp_path, partition_cols=[column])
    assert sorted(edges_of(pt.read(tmp_path))) == [
        ("a/b", "c d", 4),
        ("a/b", "e", 4),
        ("c d", "e", -2),
    ]


def test_parts_may_differ_in_the_type_of_their_numbers(tmp_path):
    pq.write_table(pa.table({"u": np.int8([1]), "v": [2], "w": [4]}), tmp_path / "a.parquet")
    pq.write_table(pa.table({"u": [300], "v": [1], "w": [0.5]}), tmp_path / "b.parquet")
    assert edges_of(pt.read(tmp_path)) == [(1, 2, 4), (300, 1, 0.5)]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("b.parquet", stored(TABLE)[:-9], r"b\.parquet: .*truncated or damaged"),
        ("b.parquet", b"", r"b\.parquet: .*truncated or damaged"),
        (
            "b.parquet",
            stored(TABLE.drop_columns("cost")),
            "row 3001: the value of 'cost' is missing",
        ),
        ("b.parquet", stored({"from": [1], "to": ["a"], "cost": [1]}), "disagree on 'from'"),
        ("_delta_log", b"", "Delta table"),
    ],
    ids=["cut", "empty", "column", "type", "delta"],
)
def test_a_bad_part_spoils_the_folder(name, content, cause, tmp_path):
    pq.write_table(TABLE, tmp_path / "a.parquet")
    (tmp_path / name).write_bytes(content)
    with pytest.raises(pt.GraphFormatError, match=cause):
        pt.read(tmp_path)


def test_other_files_in_a_folder_are_pointed_out(tmp_path):
    (tmp_path / "more.csv").write_text("a,b,1\n")
    with pytest.raises(IsADirectoryError):
        pt.read(tmp_path)
    pq.write_table(TABLE, tmp_path / "a.parquet")
    with pytest.warns(UserWarning, match=r"more\.csv"):
        pt.read(tmp_path)


def test_a_matrix_on_request():
    bare = stored({"x": [0, -2], "y": [4, 0]})
    assert edges_of(read(bare, format="matrix", no_edge=0)) == [(0, 1, 4), (1, 0, -2)]
    labelled = stored({"depot": ["a"], "x": [3], "y": [4]})
    assert edges_of(read(labelled, format="matrix")) == [("a", "x", 3), ("a", "y", 4)]


@pytest.mark.skipif(not hasattr(pa, "uuid"), reason="pyarrow has no UUIDs")
def test_uuids_are_names():
    ids = pa.array([uuid.UUID(int=7).bytes], pa.uuid())
    assert list(read(stored({"u": ids, "v": ids, "w": [1]})).nodes) == [str(uuid.UUID(int=7))]


@pytest.mark.parametrize("scale", [2, 18])
@pytest.mark.parametrize("size", [1, 10**12, 10**15])
def test_decimals_are_exact(scale, size):
    cost = [Decimal(size) + Decimal("0.3"), Decimal("-0.1"), Decimal("-0.19"), Decimal("-0.01")]
    ends = {"u": [0, 1, 2, 3, 4], "v": [1, 2, 3, 4, 0]}
    graph = read(stored(ends | {"w": pa.array([*cost, Decimal(-size)], pa.decimal128(38, scale))}))
    assert graph.to_arrays()[2].tolist() == [*map(float, cost), -size]
    assert pt.find_negative_cycle(graph, tol=0) is None
    assert pt.shortest_paths(graph, 0).distance(4) == size
