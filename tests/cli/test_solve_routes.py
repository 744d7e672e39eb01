"""The questions of ``potentia solve`` beyond shortest paths: --k, --capacity and --longest."""

import json
import shlex
from pathlib import Path

import pytest

from potentia._cli import main

ROADS = (
    "from,to,cost\ntop,dip,-9\ndip,=end,8\ntop,=end,2\ntop,=end,3\nx,x,-1\nx,top,1\nx,y,1\ny,x,1\n"
)


@pytest.fixture
def solve(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("roads.csv").write_text(ROADS)

    def solve(options, status=0):
        found = main(["solve", "roads.csv", *shlex.split(options)])
        output = capsys.readouterr()
        assert found == status, output.err
        return output

    return solve


def test_k_paths(solve):
    assert solve("-s top --target==end --k 2").out.splitlines() == [
        "path,weight,node,edge",
        "1,-1,top,",
        "1,-1,dip,0",
        '1,-1,"\'=end",1',
        "2,2,top,",
        '2,2,"\'=end",2',
    ]
    solve("-s top --target==end --k 9 -o out.json")
    assert json.loads(Path("out.json").read_text()) == {
        "sources": ["top"],
        "target": "=end",
        "paths": [
            {"distance": -1, "path": ["top", "dip", "=end"], "edges": [0, 1]},
            {"distance": 2, "path": ["top", "=end"], "edges": [2]},
            {"distance": 3, "path": ["top", "=end"], "edges": [3]},
        ],
    }
    drawing = solve("-s top --target==end --k 9 --format dot").out
    assert (drawing.count(" -> "), drawing.count("penwidth")) == (4, 2)


def test_charges(solve):
    assert solve("-s top --capacity 10").out == 'node,charge\ntop,10\ndip,10\n"\'=end",8\n'
    assert json.loads(solve("-s dip --capacity 1e1 --charge 7.5 --format json").out) == {
        "sources": ["dip"],
        "nodes": [{"node": "dip", "charge": 7.5}],
    }
    assert f"dip,{2**60 + 10}\n" in solve(f"-s top --capacity inf --charge {2**60 + 1}").out


def test_a_route(solve):
    options = "-s top --target==end --capacity 10"
    assert solve(options).out == 'node,charge,edge\ntop,10,\n"\'=end",8,2\n'
    assert json.loads(solve(f"{options} --charge 1 --format json").out) == {
        "sources": ["top"],
        "target": "=end",
        "distance": -1,
        "path": ["top", "dip", "=end"],
        "edges": [0, 1],
        "charges": [1, 10, 2],
    }
    assert '[label="=end\\n8"]' in solve(f"{options} --format dot").out


def test_longest_paths(solve):
    assert solve("-s top --longest").out.splitlines()[1:5] == [
        "top,0,",
        "dip,-9,top",
        '"\'=end",3,top',
        "x,-inf,",
    ]
    assert solve("-s x --longest", 3).out.splitlines()[1:] == ["x,y,1,6", "y,x,1,7"]
    assert "top,inf," in solve("-s x --longest --on-positive-cycle mark").out


@pytest.mark.parametrize("question", ["", "--longest"])
def test_workers_do_not_change_the_answer(solve, question):
    assert solve(f"-s top {question} --workers 2").out == solve(f"-s top {question}").out
    assert "workers must be at least 1" in solve(f"-s top {question} --workers 0", 2).err


@pytest.mark.parametrize("question", ["--k 2", "--capacity 5"])
def test_no_path_and_negative_cycles(solve, question):
    output = solve(f"-s dip -t top {question}", 4)
    assert (output.out, "no path from node 'dip'" in output.err) == ("", True)
    assert solve(f"-s x -t top {question}", 3).out == "tail,head,weight,edge\nx,x,-1,4\n"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--k 2", "--k needs --target"),
        ("-t dip --k 0", "--k must be at least 1"),
        ("-t dip --k 2 --capacity 5", "not allowed with"),
        ("-t dip --k 2 --max-edges 3", "--max-edges does not go with --k"),
        ("-s dip --capacity 5", "--capacity takes one --source"),
        ("--charge 5", "--charge needs --capacity"),
        ("--capacity full", "'full' is not a number"),
        ("--capacity 5 --charge 6", "charge must be from 0 to the capacity of 5"),
        ("--capacity 5 --format dot", "give a --target"),
        ("--longest --on-negative-cycle mark", "use --on-positive-cycle"),
        ("--on-positive-cycle mark", "needs --longest"),
    ],
)
def test_options_that_do_not_fit(solve, options, message):
    assert message in solve(f"-s top {options}", 2).err


@pytest.mark.parametrize(
    ("limits", "status", "said"),
    [
        (
            ["minutes=60"],
            0,
            '"distance": 2, "path": ["a", "b", "c"], "edges": [0, 1], "used": [60]',
        ),
        (["Minutes=59.5"], 0, '"path": ["a", "c"]'),
        (["minutes=60", "tolls=1"], 0, "the path uses 20 minutes, 1 tolls"),
        (["minutes=19"], 4, "keeps within the limits"),
        (["hours=1"], 2, "hours"),
        (["60"], 2, "COLUMN=NUMBER"),
    ],
)
def test_limits_on_named_columns(tmp_path, capfd, limits, status, said):
    rows = ["from,to,cost,minutes,tolls", "a,b,1,30,1", "b,c,1,30,1", "a,c,5,20,1", "b,a,-9,1,0"]
    (tmp_path / "g.csv").write_text("\n".join(rows))
    options = [f"--limit={limit}" for limit in limits] + ["--format", "json"]
    assert main(["solve", str(tmp_path / "g.csv"), "-s", "a", "-t", "c", *options]) == status
    assert said in "".join(capfd.readouterr())
