"""Seeded damage to a file of each format gives a graph or a GraphFormatError, and nothing else."""

import bz2
import gzip
import io
import lzma
import os
import random
import re

import pytest
from file_helpers import edges_of, fingerprint, read

import potentia as pt

ROUNDS = int(os.environ.get("POTENTIA_DAMAGE_ROUNDS", "250"))
SAMPLES = {
    "graphml": """<?xml version="1.0" encoding="UTF-8"?><graphml>
        <key id="w" for="edge" attr.name="weight" attr.type="double"><default>1</default></key>
        <graph edgedefault="directed"><node id="n0"><data key="label">a</data></node>
        <node id="n1"><graph><node id="n2"/></graph></node>
        <edge source="n0" target="n1" directed="false"><data key="w">-2.5</data></edge>
        <edge source="n1" target="n2"><data key="g"><y:EdgeLabel>3</y:EdgeLabel></data></edge>
        </graph></graphml>""",
    "gml": """Creator "x" # note\ngraph [ directed 1 node [ id 0 label "a&#233;" g [ x 1 ] ]
        node [ id 1 ] edge [ source 0 target 1 weight -2.5 directed 0 ]
        edge [ source 1 target 1 weight 4 cost "5" ] ]""",
    "pajek": """*Network n\n*Vertices 3\n1 "a b" 0.5\n2 c\n*Arcs :1 "r"\n1 2 -4.5 c Red
        *Edges\n2: 2 3\n*Arcslist\n1 2 3\n*Matrix\n0 1 0\n2 0 0\n0 0 0
        *Vector v\n*Vertices 3\n1\n""",
    "metis": "% note\n4 2 011 2\n1 1 2 4\n1 1 1 4 3 -2.5\n1 1 2 -2.5\n1 1\n",
    "tntp": """<NUMBER OF NODES> 3\n<FIRST THRU NODE> 1\n<NUMBER OF LINKS> 2\n<END OF METADATA>
        ~\tinit_node\tterm_node\tlength\tb\t;\n1 2 6 0.15 ;\n2 3 -2.5 0.15 ;\n""",
    "dimacs": "c note\np min 3 2\nn 1 1\nn 3 -1\na 1 2 0 1 4\na 2 3 0 1 -2.5\n",
    "mtx": "%MatrixMarket matrix coordinate real skew-symmetric\n3 3 2\n2 1 1D+02\n1.0 3 -7\n",
}
WORDS = [
    *(b"", b"0", b"-1", b"2", b"1e999", b"nan", b"inf", b"-inf", b"1,5", b"9" * 19, b"9" * 5000),
    *(b'"', b"[", b"]", b"<", b">", b"*", b";", b"%", b"#", b"~", b"\n", b"\r", b"\xff", b"\0"),
    *("é²٣".encode(), b"&#0;", b"&#xD800;", b"node", b"edge", b"graph", b"data", b"default"),
]


def mutated(content, rng):
    pieces = re.findall(rb"[\w.+-]+|\s+|.", content)
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(pieces) + 1)
        other = rng.randrange(len(pieces) + 1)
        copy = pieces[other : other + rng.choice([1, 1, 3, 12])]
        pieces[start : start + rng.choice([0, 1, 1, 1, 4, 999])] = rng.choice(
            [[rng.choice(WORDS)], copy]
        )
    return b"".join(pieces)


def flipped(content, rng):
    damaged = bytearray(content)
    damaged[rng.randrange(len(damaged))] ^= 1 << rng.randrange(8)
    return bytes(damaged)


def outcome(content, **options):
    try:
        return fingerprint(read(content, **options))
    except pt.GraphFormatError:
        return None


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("format", SAMPLES)
def test_damaged_text(format):
    rng, content = random.Random(format), SAMPLES[format].encode()
    assert outcome(content) == fingerprint(read(content, format=format))
    outcomes = [
        outcome(mutated(content, rng), format=rng.choice([format, None])) for _ in range(ROUNDS)
    ]
    assert 0 < outcomes.count(None) < ROUNDS


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("format", ["parquet", "xlsx"])
def test_damaged_binary_files(format):
    rng, file = random.Random(format), io.BytesIO()
    edges = [("a", "b", 4), ("b", "c", -2.5)]
    if format == "parquet":
        pytest.importorskip("pyarrow")
        pt.write(pt.Graph.from_edges(edges), file, format=format)
    else:
        book = pytest.importorskip("openpyxl").Workbook()
        for row in [("from", "to", "cost"), *edges]:
            book.active.append(row)
        book.save(file)
    outcomes = [outcome(flipped(file.getvalue(), rng), format=format) for _ in range(ROUNDS // 2)]
    assert None in outcomes
    if format == "xlsx":  # Parquet's footer has no checksum
        assert all(found in (None, outcome(file.getvalue())) for found in outcomes)


STREAMS = [b"from,to,cost\na,b,4\n", b"", b"b,c,-2\n"]
CODECS = {"gzip": gzip, "bzip2": bz2, "xz": lzma}


@pytest.mark.parametrize("codec", CODECS.values(), ids=CODECS)
def test_damage_to_any_stream_is_an_error_or_changes_nothing(codec):
    streams = list(map(codec.compress, STREAMS))
    content = b"".join(streams)
    whole = outcome(content)
    assert edges_of(read(content)) == [("a", "b", 4), ("b", "c", -2)]
    for place in range(10, len(content)):
        changed = content[:place] + bytes([content[place] ^ 0x55]) + content[place + 1 :]
        assert outcome(changed) in (None, whole)
        if place not in (len(streams[0]), len(streams[0]) + len(streams[1])):
            assert outcome(content[:place]) is None
    assert outcome(content + b"more") is None


@pytest.mark.parametrize("zeros", [4, 200_000])
def test_xz_streams_may_be_padded_by_multiples_of_four(zeros):
    streams = list(map(lzma.compress, STREAMS))
    assert read(bytes(zeros).join([*streams, b""])).num_edges == 2
    with pytest.raises(pt.GraphFormatError, match="padding"):
        read(bytes(zeros + 1).join(streams))


def test_zeros_after_a_bzip2_stream_are_questioned():
    with pytest.warns(UserWarning, match="zero bytes follow"):
        assert read(bytes(3).join(map(bz2.compress, STREAMS))).num_edges == 2
