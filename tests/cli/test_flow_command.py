"""`potentia flow`."""

import io
import json
import sys

import pytest

from potentia._cli import main

LANES = "from,to,capacity,cost\nmill,road,3,1\nroad,quay,3,1\nmill,quay,3,5\n"
DIMACS = "c small\np min 3 3\nn 1 4\nn 3 -4\na 1 2 0 3 1\na 2 3 0 3 1\na 1 3 2 3 5\n"
FLOW = "tail,head,amount,cost,edge\nmill,road,3,1,0\nroad,quay,3,1,1\nmill,quay,1,5,2\n"


@pytest.fixture
def flow(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, edges=LANES, supplies=None):
        (tmp_path / "edges").write_text(edges)
        if supplies is not None:
            (tmp_path / "s.csv").write_text(supplies, encoding="utf-8")
            arguments += ("--supplies", "s.csv")
        return main(
            ["flow", *(() if "-" in arguments else ["edges"]), *arguments]
        ), *capfd.readouterr()

    return run


@pytest.mark.parametrize(
    "supplies",
    [
        "node,supply\nmill,4\nquay,-4\n",
        "mill 4\nquay -4\n",
        "node\tsupply\nmill\t4\nquay\t-4\nNo, where\t0\n",
        "\ufeffDemand;Town\r\n\u22124,0;mill\r\n4;quay\r\n;road\r\n",
        "id,note,supply,demand\nmill,big,5,1\nquay,,,4\nisland,,0,\n",
    ],
)
def test_a_table_of_supplies(flow, supplies):
    status, output, message = flow(supplies=supplies)
    assert (status, output) == (0, FLOW)
    assert message == "potentia: the least cost is 11, for an amount of 4\n"


def test_dimacs_with_lower_bounds_from_a_pipe(flow, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(DIMACS.encode())))
    answer = json.loads(flow("-", "--format", "json")[1])
    assert (answer["cost"], [edge["amount"] for edge in answer["edges"]]) == (14, [2, 2, 2])


def test_netgen(data_dir, capfd):
    assert main(["flow", str(data_dir / "netgen_8_13a.min.gz")]) == 0
    assert "the least cost is 1184953451," in capfd.readouterr().err


def test_the_greatest_amount_and_its_picture(flow, tmp_path):
    edges = LANES.replace("capacity", "trucks")
    ends = "-s", "mill", "-t", "quay", "--amount", "max", "--plot", "f.dot"
    assert "21, for an amount of 6" in flow(*ends, "--capacity", "trucks", edges=edges)[2]
    assert "3/3 at 5" in (tmp_path / "f.dot").read_text(encoding="utf-8")
    assert "14, for an amount of 4" in flow(*ends, "--capacity", "2", edges=edges)[2]


def test_proofs_are_printed(flow):
    assert flow(supplies="mill,7\nquay,-7\n")[:2] == (4, "node\nmill\n")
    status, output, _ = flow(edges="from,to,cost\na,b,-2\nb,a,1\n")
    assert (status, sorted(output.splitlines()[1:])) == (3, ["a,b,-2,0", "b,a,1,1"])


@pytest.mark.parametrize(
    ("edges", "supplies", "message"),
    [
        (LANES, "node,supply\nmill,4\nquay,-3\n", "sum to zero"),
        (LANES, "node,supply\nmill,4\nquai,-4\n", "line 3"),
        (LANES, "node,supply\nmill,4\nmill,-4\n", "second supply"),
        (LANES, "node,supply\nmill,four\nquay,-4\n", "not a number"),
        (LANES, 'node,supply\nmill,"1,000"\nquay,-1\n', "--decimal"),
        (LANES, "node,stock\nmill,4\nquay,-4\n", "expected a header"),
        ("from,to,capacity\na,b,1\n", None, "--weight"),
        (LANES, "node,supply\n", "no supplies"),
        (DIMACS, "1,4\n3,-4\n", "supplies of its own"),
        (DIMACS.replace("n 3 -4", "n 9 -4"), None, "line 4"),
    ],
)
def test_bad_input_is_named(flow, edges, supplies, message):
    status, output, said = flow(edges=edges, supplies=supplies)
    assert (status, output) == (2, "")
    assert message in said
