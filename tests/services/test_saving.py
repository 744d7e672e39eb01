"""`save` and `load`: the same answers, shared memory, and no trust in a file."""

import contextlib
import errno
import gc
import io
import math
import os
import pathlib
import pickle
import random
import struct
import subprocess
import sys
from decimal import Decimal

import numpy as np
import pytest

import potentia as pt
from potentia._cli.program import main

LABELS = ["a", 7, "7", "", "é\0\ud800😀", -(2**70)]
ENDS = [(0, 1), (1, 2), (2, 3), (0, 3), (3, 4), (4, 0), (4, 4), (0, 1)]


def small(weights, **options):
    edges = [(LABELS[u], LABELS[v], w) for (u, v), w in zip(ENDS, weights, strict=True)]
    return pt.Graph.from_edges(edges, nodes=LABELS, **options)


WEIGHTS = [4, -1, 2, 9, -3, 8, 1, 6]
GRAPHS = {
    "integers": lambda: small(WEIGHTS),
    "floats": lambda: small([w / 10 for w in WEIGHTS]),
    "whole floats": lambda: small(map(float, WEIGHTS)),
    "float32": lambda: small(WEIGHTS).with_weights(np.float32(WEIGHTS) / 7),
    "decimals": lambda: small([Decimal(w) / 100 for w in WEIGHTS]),
    "switched off": lambda: small([math.inf, *WEIGHTS[1:]]),
    "huge": lambda: small([w * 2**58 for w in WEIGHTS]),
    "undirected": lambda: small(map(abs, WEIGHTS), directed=False),
    "reversed": lambda: small(WEIGHTS).reverse(),
    "empty": lambda: pt.Graph.from_edges([]),
    "numbered, with a source": lambda: pt.read(io.StringIO("p sp 3 1\nn 2\na 2 3 -5\n")),
    "terrain": lambda: pt.generators.terrain(6),
    "columns": lambda: pt.read(
        io.StringIO("from,to,cost,road,km\na,b,1,A1,2.5\nb,c,2,,3\n"), keep=["road", "km"]
    ),
}


def saved(thing):
    file = io.BytesIO()
    pt.save(thing, file)
    return file.getvalue()


def facts(graph):
    columns = {name: column.tolist() for name, column in graph.edge_data.items()}
    edges = [graph.edge(id) for id in range(graph.num_edges)]
    return repr((graph, graph.nodes, graph.source, edges, columns))


def answers(finder):
    nodes = finder.graph.nodes
    distances = {(a, b): finder.distance(a, b) for a in nodes for b in nodes}
    return distances, [finder.path(*ends) for ends, far in distances.items() if far < math.inf]


@pytest.mark.parametrize("mmap", [True, False])
@pytest.mark.parametrize("name", GRAPHS)
def test_what_is_loaded_is_what_was_saved(name, mmap, tmp_path):
    graph, path = GRAPHS[name](), tmp_path / "saved.ptg"
    pt.save(graph, path)
    loaded = pt.load(path, mmap=mmap)
    assert facts(loaded) == facts(pt.read(path)) == facts(graph)
    assert facts(pickle.loads(pickle.dumps(loaded))) == facts(graph)
    assert saved(loaded) == path.read_bytes()
    for preprocess in (False, True):
        finder, path = pt.PathFinder(graph, preprocess=preprocess), tmp_path / str(preprocess)
        pt.save(finder, path)
        loaded = pt.load(path, mmap=mmap)
        assert (loaded.preprocessed, facts(loaded.graph)) == (preprocess, facts(graph))
        assert answers(loaded) == answers(finder)


def test_loaded_labels_behave_as_the_tuple_did():
    graph = pt.load(io.BytesIO(saved(small(WEIGHTS))))
    assert graph.nodes == tuple(LABELS)
    assert (graph.nodes[-1], graph.nodes[1:3], list(reversed(graph.nodes))) == (
        LABELS[-1],
        (7, "7"),
        LABELS[::-1],
    )
    assert [graph.index(label) for label in (7.0, np.int8(7), np.str_("7"))] == [1, 1, 2]
    for unknown in ("b", 7.5, None, [], b"7", math.nan, math.inf, (7,)):
        with pytest.raises(pt.UnknownNodeError):
            graph.index(unknown)


USES = {
    "a result": lambda g: pt.shortest_paths(g, "a").to_dict(),
    "all pairs": lambda g: pt.all_pairs(g).tolist(),
    "paths": lambda g: list(pt.k_shortest_paths(g, "a", "")),
    "a mean": lambda g: pt.min_mean_cycle(g).cycle,
    "reverse": lambda g: facts(g.reverse()),
    "dynamic": lambda g: facts(pt.DynamicGraph(g).to_graph()),
    "within": lambda g: pt.PathFinder(g).within("a", 4),
    "a token": lambda g: g.__dask_tokenize__(),
}


@pytest.mark.parametrize("use", USES)
def test_a_loaded_graph_goes_wherever_a_graph_does(use):
    graph = small(WEIGHTS)
    assert USES[use](pt.load(io.BytesIO(saved(graph)))) == USES[use](graph)


def test_what_cannot_be_saved_says_why(tmp_path):
    with pytest.raises(ValueError, match=r"\(0, 1\) cannot be saved.*tuple"):
        pt.save(pt.Graph.from_edges([((0, 1), "b", 1)]), tmp_path / "x.ptg")
    with pytest.raises(TypeError, match="not str first"):
        pt.save("x.ptg", small(WEIGHTS))
    with pytest.raises(ValueError, match="binary"):
        pt.save(small(WEIGHTS), io.StringIO())
    assert list(tmp_path.iterdir()) == []


def test_every_changed_missing_or_added_byte_is_refused():
    whole = saved(pt.PathFinder(small(WEIGHTS), preprocess=True))
    for at in range(len(whole)):
        changed = whole[:at] + bytes([whole[at] ^ 1 << at % 8]) + whole[at + 1 :]
        for damaged in (changed, whole[:at], whole + bytes(at + 1)):
            with pytest.raises(pt.GraphFormatError, match=r"damaged|truncated|empty"):
                pt.load(io.BytesIO(damaged))
    with pytest.raises(ValueError, match="newer release"):
        pt.load(io.BytesIO(whole[:8] + struct.pack("I", 2) + whole[12:]))


def xxh64(data):
    """From its specification, for whole stripes."""
    p1, p2, p3, p4 = 0x9E3779B185EBCA87, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9, 0x85EBCA77C2B2AE63

    def turned(word, bits):
        word %= 2**64
        return (word << bits | word >> 64 - bits) % 2**64

    lanes = [p1 + p2, p2, 0, -p1]
    for i, (word,) in enumerate(struct.iter_unpack("Q", data)):
        lanes[i % 4] = turned(lanes[i % 4] + word * p2, 31) * p1
    total = sum(map(turned, lanes, (1, 7, 12, 18)))
    for lane in lanes:
        total = (total ^ turned(lane * p2, 31) * p1) * p1 + p4
    total = (total + len(data)) % 2**64
    total = (total ^ total >> 33) * p2 % 2**64
    total = (total ^ total >> 29) * p3 % 2**64
    return struct.pack("Q", total ^ total >> 32)


@pytest.mark.parametrize("name", ["integers", "floats", "undirected", "columns"])
def test_a_forged_file_is_refused_or_answers_for_the_graph_that_it_holds(name):
    whole, rng = saved(pt.PathFinder(GRAPHS[name]())), random.Random(0)
    assert pt.load(io.BytesIO(whole[:-8] + xxh64(whole[:-8]))).graph.num_edges
    for _ in range(600):
        forged = bytearray(whole[:-8])
        forged[rng.randrange(len(forged))] ^= 1 << rng.randrange(8)
        with contextlib.suppress(pt.GraphFormatError, OverflowError):
            finder = pt.load(io.BytesIO(forged + xxh64(forged)))
            rebuilt = pickle.loads(pickle.dumps(finder.graph))
            assert answers(finder)[0] == pytest.approx(answers(pt.PathFinder(rebuilt))[0])


@pytest.mark.skipif(os.name == "nt", reason="Windows does not replace a mapped file")
def test_the_mapping_lasts_as_long_as_anything_made_from_it(tmp_path):
    path = tmp_path / "roads.ptg"
    finder = pt.PathFinder(small(WEIGHTS), preprocess=True)
    pt.save(finder, path)
    derived = pt.load(path).with_weights([5], edges=[0])
    pt.save(pt.generators.terrain(3), path)
    gc.collect()
    assert answers(derived) == answers(finder.with_weights([5], edges=[0]))
    if sys.platform == "linux":
        maps = pathlib.Path("/proc/self/maps")
        assert str(path) in maps.read_text()
        del derived
        assert str(path) not in maps.read_text()


@pytest.mark.skipif(os.name == "nt", reason="needs a limit on file size")
@pytest.mark.parametrize("handler", ["SIG_IGN", "SIG_DFL"], ids=["disk full", "killed"])
def test_a_failed_save_leaves_the_old_file(handler, tmp_path):
    path = tmp_path / "roads.ptg"
    pt.save(small(WEIGHTS), path)
    code = f"""if True:
        import resource, signal, sys, potentia as pt
        graph, save = pt.generators.terrain(50), pt.save
        signal.signal(signal.SIGXFSZ, signal.{handler})
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))
        save(graph, sys.argv[1])"""
    run = subprocess.run(
        [sys.executable, "-c", code, path], capture_output=True, text=True, check=False
    )
    assert run.returncode < 0 if handler == "SIG_DFL" else f"Errno {errno.EFBIG}" in run.stderr
    assert path.read_bytes() == saved(small(WEIGHTS))


def test_the_commands_save_and_read(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "roads.csv").write_text("from,to,cost\na,b,4\nb,c,-1\n")
    assert main(["convert", "roads.csv", "roads.ptg.gz", "--preprocess"]) == 0
    assert pt.load("roads.ptg.gz").preprocessed
    assert main(["solve", "roads.ptg.gz", "-s", "a", "-t", "c"]) == 0
    assert main(["info", "roads.ptg.gz"]) == 0
    printed = capsys.readouterr().out
    assert "c,3,b" in printed
    assert "with an index" in printed
    assert main(["convert", "roads.csv", "roads.gr", "--preprocess"]) != 0
