"""``potentia info``, and the reading of every format from standard input."""

import io
import json

import pytest

from potentia._cli import main


@pytest.fixture
def info(monkeypatch, capsys):
    def run(content, *flags, status=0):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(content.encode())))
        assert main(["info", "-", *flags]) == status
        return capsys.readouterr()

    return run


def test_the_facts_of_a_table(info):
    content = "note,From,To,Cost,energy\nx,a,b,-1.5,1\ny,b,b,inf,2\nz,b,c,4,9\n"
    output = info(content, "--format", "json")
    facts = json.loads(output.out)
    assert facts["columns"] == {"tail": "From", "head": "To", "weight": "Cost"}
    assert facts["ignored"] == ["note", "energy"]
    assert [facts[key] for key in ("nodes", "edges", "self_loops", "directed")] == [3, 3, 1, True]
    assert facts["weights"] == {
        "type": "floats",
        "min": -1.5,
        "max": 4,
        "negative": 1,
        "infinite": 1,
    }
    assert facts["first_edges"] == [["a", "b", -1.5], ["b", "b", "Infinity"], ["b", "c", 4]]
    assert "energy" in facts["warnings"][0]
    assert "energy" in output.err


@pytest.mark.parametrize(
    ("format", "direction", "content"),
    [
        ("dimacs", "directed", "p min 2 1\na 1 2 0 9 -4\n"),
        ("mtx", "directed", "%MatrixMarket matrix coordinate integer general\n2 2 1\n1 2 -4\n"),
        ("pajek", "undirected", "*Vertices 2\n*Edges\n1 2 -4\n"),
        ("metis", "undirected", "2 1 1\n2 -4\n1 -4\n"),
        ("tntp", "directed", "<NUMBER OF NODES> 2\n~ from to cost ;\n1 2 -4 ;\n"),
        ("gml", "undirected", "graph [ node [ id 1 ] edge [ source 1 target 1 value -4 ] ]"),
        ("table", "directed", "1 2 -4\n"),
    ],
)
def test_each_format_is_named_on_a_stream(info, format, direction, content):
    lines = [line.split() for line in info(content).out.splitlines()]
    assert ["format", format] in lines
    assert ["direction", direction] in lines
    assert ["weights", "integers", "from", "-4", "to", "-4;", "1", "negative"] in lines


def test_names_cannot_command_the_terminal(info):
    assert "\x1b" not in info("from,to,cost,\x1b[2J\n\x1b[31m,b,1,x\n").out


def test_a_graph_without_edges_and_a_bad_file(info):
    assert "none finite" in info("p sp 3 0\n").out
    assert "line 2" in info("p sp 3 1\na 1 9 1\n", status=2).err


def test_what_became_of_each_column(info):
    text = info("from,to,cost,km,note,toll\na,b,1,2,x,3\n", "--keep", "km").out
    for line in ("weight: cost", "kept         km", "note (a note)", "toll (unknown)"):
        assert line in text


def test_a_plan_is_described_too(info, tmp_path, capsys):
    content = "ID,Task,Days,After,Min lag,Owner\n1,a,2,,,Ann\n2,b,3,1,4,Bo\n"
    facts = json.loads(info(content, "--schedule", "--format", "json").out)
    assert (facts["columns"]["least lag"], facts["why_ignored"]) == (
        "Min lag",
        {"Owner": "a person"},
    )
    (tmp_path / "plan.csv").write_text(content)
    assert main(["info", str(tmp_path / "plan.csv")]) == 0
    assert "least lag: Min lag" in capsys.readouterr().out
