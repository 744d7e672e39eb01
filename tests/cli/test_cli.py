"""The commands and their outputs, run in this process."""

import csv
import io
import json
import math
import re
import shlex
import shutil
import subprocess
import sys
import unicodedata
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pytest
from file_helpers import edges_of, fingerprint

import potentia as pt
from potentia._cli import main

TRIPS = "from,to,cost\nRome,Pisa,4\nRome,Bari,5\nBari,Pisa,-3\nElba,Rome,1\n"
RATES = "from,to,cost\ns,a,1\na,b,1.5\nb,a,-2\nz,s,1\n"
HOSTILE_NAMES = [
    "=1+1",
    "+x",
    "-x",
    "@x",
    "\t=x",
    'a",=b',
    "a\\",
    "<b>&amp;\\n",
    "\x1b[31m",
    "é\nx",
]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("trips.csv").write_text(TRIPS)
    Path("rates.csv").write_text(RATES)

    def run(line, status=0):
        found = main(shlex.split(line))
        output = capsys.readouterr()
        assert found == status, output.err
        return output

    return run


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))[1:]


def strict_json(text):
    return json.loads(text, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))


def drawing(dot):
    """Return each node's lines of text and each edge's colour, as Graphviz draws them."""
    if not shutil.which("dot"):
        pytest.skip("Graphviz is not installed")
    svg = subprocess.run(["dot", "-Tsvg"], input=dot.encode(), capture_output=True, check=True)
    groups = list(ElementTree.fromstring(svg.stdout).iterfind(".//{*}g"))
    nodes = [[t.text for t in g.iterfind("{*}text")] for g in groups if g.get("class") == "node"]
    edges = {
        g.find("{*}title").text: g.find("{*}path").get("stroke")
        for g in groups
        if g.get("class") == "edge"
    }
    return sorted(nodes), edges


@pytest.mark.parametrize(
    ("name", "options", "nodes", "total"),
    [
        ("rome99.gr", "--source 1", 3353, 116_006_476),
        ("grid_nhard.sp.gz", "", 8193, -10_202_712_340),
        ("acyc_neg.sp.gz", "", 4096, -3_406_486_023),
        ("rand_p.sp.gz", "", 8192, -109_979_708),
        ("rand_len.sp.gz", "", 8192, 2_432_714),
    ],
)
def test_known_answers(run, data_dir, name, options, nodes, total):
    rows = rows_of(run(f"solve {shlex.quote(str(data_dir / name))} {options}").out)
    assert (len(rows), sum(int(distance) for _, distance, _ in rows)) == (nodes, total)


def test_the_bitcoin_ratings_need_no_options(run, data_dir):
    file = shlex.quote(str(data_dir / "soc-sign-bitcoinotc.csv.gz"))
    cycle = rows_of(run(f"solve {file} --source 1", 3).out)
    assert sum(int(weight) for _, _, weight, _ in cycle) < 0
    marked = run(f"solve {file} --source 1 --on-negative-cycle mark")
    distances = [distance for _, distance, _ in rows_of(marked.out)]
    assert (len(distances), distances.count("-inf"), distances.count("inf")) == (5881, 5849, 32)
    assert not marked.err


def test_solve_prints_every_node_or_a_path(run):
    assert run("solve trips.csv --source Rome") == (
        "node,distance,predecessor\nRome,0,\nPisa,2,Bari\nBari,5,Rome\nElba,inf,\n",
        "",
    )
    path = rows_of(run("solve trips.csv -s Rome -t Pisa -m pot --heap pairing").out)
    assert path == [["Rome", "0", ""], ["Bari", "5", "Rome"], ["Pisa", "2", "Bari"]]
    assert rows_of(run("solve trips.csv -s Elba -s Bari").out)[1] == ["Pisa", "-3", "Bari"]
    assert "no path to node 'Elba'" in run("solve trips.csv -s Rome -t Elba", 4).err


def test_a_limit_on_edges_gives_walks(run):
    assert rows_of(run("solve trips.csv -s Rome --max-edges 1").out)[1] == ["Pisa", "4", ""]
    walk = rows_of(run("solve rates.csv -s s -t a --max-edges 3").out)
    assert [(node, float(distance)) for node, distance, _ in walk] == [
        *(("s", 0), ("a", 1), ("b", 2.5), ("a", 0.5))
    ]


def test_a_path_longer_than_a_block_is_whole(run):
    pt.write(pt.Graph.from_arrays(range(5000), range(1, 5001), [-1] * 5000), "path.csv")
    expected = [[str(i), str(-i), str(i - 1) if i else ""] for i in range(5001)]
    assert rows_of(run("solve path.csv -s 0 -t 5000").out) == expected
    assert rows_of(run("solve path.csv -s 0").out) == expected
    assert len(strict_json(run("solve path.csv -s 0 --format json").out)["nodes"]) == 5001


def test_large_integers_are_printed_exactly(run):
    Path("big.csv").write_text(f"1,2,{2**60 + 1}\n")
    assert rows_of(run("solve big.csv -s 1").out)[1][1] == str(2**60 + 1)
    assert run("all-pairs big.csv") == (f"source,1,2\n1,0,{2**60 + 1}\n2,inf,0\n", "")
    assert "warning" in run("all-pairs big.csv -o big.npy").err


def test_json_is_valid_with_infinite_distances(run):
    run("solve rates.csv -s s --on-negative-cycle mark -o out.json")
    answer = strict_json(Path("out.json").read_text())
    distances = {row["node"]: float(row["distance"]) for row in answer["nodes"]}
    assert distances == {"s": 0, "a": -math.inf, "b": -math.inf, "z": math.inf}
    assert strict_json(run("solve trips.csv -s Rome -t Pisa --format json").out) == {
        "sources": ["Rome"],
        "target": "Pisa",
        "distance": 2,
        "path": ["Rome", "Bari", "Pisa"],
        "edges": [1, 2],
    }


@pytest.mark.parametrize(
    "command", ["cycle rates.csv", "solve rates.csv -s s", "all-pairs rates.csv"]
)
def test_a_negative_cycle_is_printed(run, command):
    output = run(command, 3)
    assert sorted(rows_of(output.out)) == [["a", "b", "1.5", "1"], ["b", "a", "-2.0", "2"]]
    assert "negative cycle" in output.err


def test_cycle(run):
    assert run("cycle trips.csv") == ("tail,head,weight,edge\n", "potentia: no negative cycle\n")
    assert strict_json(run("cycle trips.csv --format json").out) == {"cycle": None}
    cycle = strict_json(run("cycle rates.csv --format json", 3).out)["cycle"]
    assert (sorted(cycle["nodes"]), sorted(cycle["edges"]), cycle["weight"]) == (
        ["a", "b"],
        [1, 2],
        -0.5,
    )
    Path("apart.csv").write_text(RATES + "s,end,1\n")
    assert "reached from 'end'" in run("cycle apart.csv --source end").err
    assert {row[3] for row in rows_of(run("cycle trips.csv --undirected", 3).out)} == {"2"}


def test_dot_draws_the_tree_or_highlights_the_cycle(run):
    nodes, edges = drawing(run("solve trips.csv -s Rome --format dot").out)
    assert nodes == [["Bari", "5"], ["Pisa", "2"], ["Rome", "0"]]
    assert set(edges) == {"Rome->Bari", "Bari->Pisa"}
    _, edges = drawing(run("cycle rates.csv --format dot", 3).out)
    assert {edge for edge, colour in edges.items() if colour == "red"} == {"a->b", "b->a"}
    assert len(edges) == 4


@pytest.fixture
def hostile(run):
    pt.write(pt.Graph.from_edges([("s", name, 1) for name in HOSTILE_NAMES]), "names.csv")
    loops = zip(HOSTILE_NAMES, HOSTILE_NAMES[1:] + HOSTILE_NAMES[:1], strict=True)
    pt.write(pt.Graph.from_edges([(*ends, -1) for ends in loops]), "ring.csv")
    return run


@pytest.mark.parametrize(
    ("command", "status"),
    [("solve names.csv -s s", 0), ("all-pairs names.csv", 0), ("cycle ring.csv", 3)],
)
def test_names_stay_text_in_csv_and_at_a_terminal(hostile, command, status, monkeypatch):
    output = hostile(command, status)
    cells = {cell for row in csv.reader(io.StringIO(output.out)) for cell in row}
    assert {cell.removeprefix("'") for cell in cells} >= set(HOSTILE_NAMES)
    assert not [cell for cell in cells - {"-1"} if cell.startswith(tuple("=+-@\t"))]
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert "\x1b" not in "".join(hostile(command, status))


def test_names_stay_text_in_json_and_dot(hostile):
    answer = strict_json(hostile("solve names.csv -s s --format json").out)
    assert [row["node"] for row in answer["nodes"]] == ["s", *HOSTILE_NAMES]
    nodes, edges = drawing(hostile("solve names.csv -s s --format dot").out)
    assert len(edges) == len(HOSTILE_NAMES)
    assert {text for text, _ in nodes} >= {name for name in HOSTILE_NAMES if name.isprintable()}


def test_nodes_are_found_as_they_are_typed(run):
    decomposed = unicodedata.normalize("NFD", "é")
    Path("g.csv").write_text(f"007,7,1\n7,{decomposed},2\n", encoding="utf-8")
    assert rows_of(run("solve g.csv -s 007 -t é").out)[-1] == [decomposed, "3", "7"]
    Path("g.csv").write_text("-1.0,2.0,5\n")
    assert rows_of(run("solve g.csv -s -1 -t 2.0").out)[-1] == ["2", "5", "-1"]


def test_all_pairs_as_csv(run):
    assert run("all-pairs trips.csv").out == (
        "source,Rome,Pisa,Bari,Elba\nRome,0,2,5,inf\nPisa,inf,0,inf,inf\n"
        "Bari,inf,-3,0,inf\nElba,1,3,6,0\n"
    )
    Path("g.csv").write_text("a,b,0.1\nc,b,1\n")
    assert run("all-pairs g.csv -s a --dtype float32").out == "source,a,b,c\na,0.0,0.1,inf\n"


@pytest.mark.parametrize("dtype", ["float64", "float32", "int64"])
def test_all_pairs_agrees_with_single_solves(run, dtype):
    pt.write(graph := pt.generators.rand_p(150), "g.gr")
    expected = [pt.shortest_paths(graph, node, method="bf").distances for node in graph.nodes]
    run(f"all-pairs g.gr -o d.npy --dtype {dtype} --workers 2")
    run(f"all-pairs g.gr -o d.csv.gz --dtype {dtype}")
    assert np.load("d.npy").dtype == dtype
    np.testing.assert_array_equal(np.load("d.npy"), expected)
    np.testing.assert_array_equal(
        np.loadtxt("d.csv.gz", delimiter=",", skiprows=1)[:, 1:], expected
    )
    run("all-pairs g.gr -s 9 -s 2 -o d.npy")
    np.testing.assert_array_equal(np.load("d.npy"), [expected[9], expected[2]])


def test_all_pairs_of_nothing(run):
    Path("empty.gr").write_text("p sp 0 0\n")
    run("all-pairs empty.gr -o d.npy")
    assert np.load("d.npy").shape == (0, 0)


def test_all_pairs_writes_no_file_unless_it_has_the_matrix(run, monkeypatch):
    run("all-pairs rates.csv -o d.npy", 3)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(total=999, free=100))
    assert "needs at least 128 bytes" in run("all-pairs trips.csv -o d.npy", 2).err
    assert sorted(path.name for path in Path().iterdir()) == ["rates.csv", "trips.csv"]


@pytest.mark.parametrize("family", pt.generators.FAMILIES)
def test_generate_writes_what_the_generator_makes(run, family):
    run(
        f"generate {family} 200 --seed 3 --shuffle -o g.gr"
        if "trap" in family
        else f"generate {family} 12 --seed 3 --shuffle -o g.gr"
    )
    made = pt.generators.FAMILIES[family](200 if "trap" in family else 12, seed=3, shuffle=True)
    found = pt.read("g.gr")
    assert edges_of(found) == [
        (tail + 1, head + 1, weight) for tail, head, weight in edges_of(made)
    ]
    assert (found.num_nodes, found.source) == (made.num_nodes, made.source + 1)


def test_generate_takes_each_parameter_and_feeds_a_pipe(run, monkeypatch):
    assert run("generate grid-nhard --layers 256").out.startswith("p sp 8193 63808\n")
    monkeypatch.setattr("sys.stdin", io.StringIO(run("generate terrain 9 --planted-cycle 3").out))
    assert len(rows_of(run("cycle -", 3).out)) == 3


def test_convert_keeps_the_graph_along_a_chain(run):
    Path("in.txt").write_text("Fares\nx;Dest;Origin\n1,5;NA;007\n-2;=b;NA\n")
    run("convert in.txt a.gr.gz --tail origin --head dest --weight x")
    run("convert a.gr.gz -o b.mtx")
    run("convert b.mtx c.tsv.xz")
    expected = pt.Graph.from_edges([("007", "NA", 1.5), ("NA", "=b", -2.0)])
    assert fingerprint(pt.read("c.tsv.xz")) == fingerprint(expected)
    assert run("convert c.tsv.xz --renumber --format edgelist").out == "1 2 1.5\n2 3 -2.0\n"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "usage: potentia"),
        ("slove trips.csv", "Did you mean 'solve'"),
        ("solve", "required: FILE"),
        ("solve absent.gr", "absent.gr: No such file"),
        ("solve trips.csv", "names no source.*--source 'Rome'"),
        ("solve trips.csv --sorce Rome", "Did you mean '--source'"),
        ("solve trips.csv -s Roma", "node 'Roma' is not in the graph. Did you mean 'Rome'"),
        ("solve trips.csv -s Rome -t pisa", "Did you mean 'Pisa'"),
        ("solve trips.csv -s Rome -m tarjn", "Did you mean 'tarjan'"),
        ("solve trips.csv -s Rome -m dijkstra", "'Bari' -> 'Pisa'"),
        ("solve trips.csv -s Rome --tol -1", "tol"),
        ("solve trips.csv -s Rome --max-edges -1", "max_edges"),
        ("solve trips.csv -s Rome --max-edges 1 --format dot", "give a --target"),
        ("solve trips.csv -s Rome --weight price", "trips.csv, line 1: no column is called"),
        ("solve trips.csv -s Rome -o trips.csv", "would replace the input"),
        ("solve trips.csv -s Rome -o absent/out.csv", "absent/out.csv: No such file"),
        ("all-pairs trips.csv --workers 0", "workers"),
        ("all-pairs rates.csv --dtype int64", "whole-number weights"),
        ("generate terain", "Did you mean 'terrain'"),
        ("generate rand_p -5", "num_nodes"),
        ("generate rand_p 5 -o out.xyz", "names no format"),
        ("solve trips.csv -s Rome -o out.parquet", "does not write parquet"),
        ("all-pairs trips.csv -o out.json", r"does not write json.*csv\|npy"),
        ("convert trips.csv trips.csv", "would replace the input"),
        ("cycle trips.csv --skip-rows 9", "empty after skip_rows=9"),
        ("convert trips.csv a.gr -o b.gr", "named twice"),
    ],
)
def test_bad_usage_is_explained(run, line, message):
    output = run(line, 2)
    assert re.search(message, output.err)
    assert not output.out
    assert Path("trips.csv").read_text() == TRIPS


@pytest.mark.parametrize(("stream", "file"), [("stdin", "-"), ("stdout", "trips.csv")])
def test_a_closed_standard_stream_is_explained(run, stream, file, monkeypatch):
    monkeypatch.setattr(sys, stream, None)
    assert f"<{stream}>: it is closed" in run(f"convert {file}", 2).err


def test_a_timeout_has_its_own_status(run):
    run("generate grid_nhard 256 -o g.gr")
    assert not run("solve g.gr -m pape --timeout 0.001", 5).out


@pytest.mark.parametrize(
    "command", ["", "solve", "cycle", "all-pairs", "info", "generate", "convert"]
)
def test_help_has_examples_that_parse(run, command):
    from potentia._cli.program import _parser

    examples = re.findall(r"(?:^  |\| )potentia ([^|\n]*)", run(f"{command} --help").out, re.M)
    assert len(examples) >= 3
    assert all(callable(_parser().parse_args(shlex.split(line)).run) for line in examples)


def test_the_manual_shows_what_the_commands_print(run):
    page = (Path(__file__).parents[2] / "docs" / "cli.md").read_text(encoding="utf-8")
    sessions = re.findall(r"^\$ (\w+) (.*)\n((?:[^$`].*\n)*)", page, re.MULTILINE)
    assert len(sessions) > 8
    for program, line, shown in sessions:
        if program == "cat":
            Path(line).write_text(shown)
        else:
            assert run(line, 3 if line.startswith("cycle") else 0).out == shown


def test_the_manual_names_every_flag(run):
    page = (Path(__file__).parents[2] / "docs" / "cli.md").read_text(encoding="utf-8")
    for command in re.findall(r"^    ([a-z-]+)  ", run("--help").out, re.MULTILINE):
        options = re.findall(r"^  -.*?(?=  |$)", run(f"{command} --help").out, re.MULTILINE)
        flags = set(re.findall(r"--[a-z-]+", " ".join(options)))
        assert {"--help"} <= flags <= set(re.findall(r"--[a-z-]+", page)), command
        assert f"\n## {command}\n" in page
