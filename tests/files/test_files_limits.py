"""Hostile and broken files get a refusal, within the limits that docs/formats.md states."""

import bz2
import gzip
import io
import lzma
import subprocess
import sys

import numpy as np
import pytest
from file_helpers import read

import potentia as pt
from potentia._files.streams import limits

MEMORY_CAP = 2 * 10**9
CAPPED = f"""
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, ({MEMORY_CAP}, {MEMORY_CAP}))
from potentia._cli import main
for path in sys.argv[1:]:
    print(main(["solve", path, "--source", "1"]))
"""
MTX = b"%%MatrixMarket matrix "
MEGABYTE = 1 << 20
LAUGHS = b'<!ENTITY e0 "ha">' + b"".join(
    b'<!ENTITY e%d "%b">' % (level + 1, b"&e%d;" % level * 10) for level in range(9)
)


def weak_gzip(data):
    return gzip.compress(data, compresslevel=1)


def bomb(compress, start, filler):
    """Compressed files may be joined end to end, so this costs little to make."""
    return compress(start) + compress(filler * (MEGABYTE // len(filler))) * 3000


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")
def test_hostile_files_exit_with_2_under_a_memory_cap(tmp_path):
    whole = b"p sp 9999 9998\n" + b"".join(b"a %d %d 1\n" % (i, i + 1) for i in range(1, 9999))
    files = {
        "nodes.gr": (b"p sp 2000000000 1\na 1 2 1\n", "2,000,000,000 nodes and 1 edge need"),
        "more-nodes.gr": (b"p sp 3000000000 0\n", "exceed the limit of 2,147,483,647"),
        "edges.gr": (b"p sp 2 2000000000\na 1 2 1\n", "of memory"),
        "nodes.mtx": (MTX + b"coordinate real general\n2000000000 2000000000 0\n", "of memory"),
        "dense.mtx": (MTX + b"array real general\n40000 40000\n1\n", "of memory"),
        "nodes.csv": (b"# potentia/1 range 0 2000000000\n1,2,3\n", "of memory"),
        "cut.gr": (whole[:50_000], "truncated"),
        "cut.gr.gz": (gzip.compress(whole)[:-20], "truncated"),
        "cut.gr.bz2": (bz2.compress(whole)[:-20], "truncated"),
        "cut.gr.xz": (lzma.compress(whole, preset=0)[:-20], "truncated"),
        "line.gr.gz": (bomb(gzip.compress, b"p sp 2 1\na 1 2 ", b"1"), "limit of 16 MiB"),
        "zeros.csv.gz": (bomb(gzip.compress, b"", b"\0"), "NUL"),
        "blank.gr.gz": (bomb(gzip.compress, b"p sp 2 1\n", b"\n"), "compression bomb"),
        "comments.gr.xz": (bomb(lzma.compress, b"", b"c" * 63 + b"\n"), "compression bomb"),
        "rows.csv.gz": (bomb(weak_gzip, b"", b"1,2,1.500000\n"), "compression bomb"),
        "quote.csv.bz2": (bomb(bz2.compress, b'1,2,3\n1,2,3\n"', b"\n" * 64), "never closed"),
        "notes.csv.gz": (bomb(gzip.compress, b"", b"# potentia/1 nodes 1\n"), "repeated"),
        "laughs.graphml": (b"<!DOCTYPE graphml [" + LAUGHS + b"]><graphml>&e9;", "entities"),
        "deep.graphml": (b"<graphml>" + b"<graph>" * MEGABYTE, "nested deeper"),
        "tag.graphml": (b'<graphml a="' + b"x" * 17 * MEGABYTE, "limit of 16 MiB"),
        "blank.graphml.gz": (bomb(gzip.compress, b"<graphml>", b" "), "compression bomb"),
        "deep.gml": (b"graph [ " + b"a [ " * MEGABYTE, "nested deeper"),
        "quote.gml.gz": (bomb(gzip.compress, b'graph [ a "', b"x"), "compression bomb"),
        "pairs.gml.xz": (bomb(lzma.compress, b"graph [", b" a 1"), "compression bomb"),
        "nodes.net": (b"*Vertices 2000000000\n*Arcs\n1 2 3\n", "of memory"),
        "nodes.graph": (b"2000000000 1\n2\n1\n", "of memory"),
        "nodes.tntp": (b"<NUMBER OF NODES> 2000000000\n1 2 3 ;\n", "of memory"),
        "blanks.csv": (b" " * MEGABYTE + b"x\n", "line 1"),
        "columns.csv": (b"1," * MEGABYTE + b"\n", "20,000 columns"),
    }
    for name, (content, _) in files.items():
        (tmp_path / name).write_bytes(content)
    run = subprocess.run(
        [sys.executable, "-c", CAPPED, *files], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.stdout.split() == ["2"] * len(files), run.stderr
    for (name, (_, cause)), message in zip(files.items(), run.stderr.splitlines(), strict=True):
        assert message.startswith(f"potentia: error: {name}")
        assert cause in message


class Endless(io.RawIOBase):
    def __init__(self, filler):
        self.filler, self.count = filler, 0

    def read(self, size):
        self.count += size
        return self.filler * (size // len(self.filler) + 1)


def test_an_endless_line_is_refused_at_the_limit():
    with pytest.raises(pt.GraphFormatError, match="line 1: the line is longer than the limit"):
        pt.read(stream := Endless(b"1234"))
    assert stream.count < 2 * limits.MAX_LINE_BYTES


def test_endless_rows_are_refused_before_memory_runs_out(monkeypatch):
    monkeypatch.setattr(limits, "available_bytes", lambda: 20 * MEGABYTE)
    with pytest.raises(pt.GraphFormatError, match=r"edges need about .* only 21\.0 MB"):
        pt.read(Endless(b"1,2,3\n"))


def test_memory_is_judged_by_the_nodes_not_by_their_numbers(monkeypatch):
    monkeypatch.setattr(limits, "available_bytes", lambda: 20 * MEGABYTE)
    assert read("1,9999999,3\n" * 200_000).num_nodes == 2
    with pytest.raises(pt.GraphFormatError, match="400,000 nodes and 200,000 edges need"):
        read("".join(f"{2 * i},{2 * i + 1},3\n" for i in range(200_000)))


def test_files_within_the_limits_are_read():
    assert read("c " + "x" * 15 * MEGABYTE + "\np sp 1 0\n", format="dimacs").num_nodes == 1
    assert read(gzip.compress(b"1,2,3\n" * 10**6)).num_edges == 10**6
    assert read("1,2,3" + ",0" * 19_000).num_edges == 1


@pytest.mark.parametrize("format", ["dimacs", "mtx", "csv"])
def test_a_file_of_ours_that_lost_whole_lines_is_refused(format):
    pt.write(pt.generators.terrain(2), file := io.BytesIO(), format=format)
    lines = file.getvalue().splitlines(keepends=True)
    for kept in range(len(lines)):
        with pytest.raises(pt.GraphFormatError):
            read(b"".join(lines[:kept]), format=format)


def test_parquet_bombs_and_stumps_are_refused():
    pa, pq = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
    ones = np.ones(5_000_000, np.int32)
    pq.write_table(pa.table({"u": ones, "v": ones, "w": ones}), file := io.BytesIO())
    with pytest.raises(pt.GraphFormatError, match="compression bomb"):
        read(file.getvalue())
    with pytest.raises(pt.GraphFormatError, match="truncated or damaged"):
        read(file.getvalue()[:-10])
