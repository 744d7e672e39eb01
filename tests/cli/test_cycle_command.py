"""``potentia cycle`` with rates, rankings and means."""

import csv
import io
import json
import shlex
from pathlib import Path

import pytest

from potentia._cli import main

FILES = {
    "quotes.csv": "from,to,rate\nUSD,EUR,0.9\nEUR,=X,2\n=X,USD,0.6\nEUR,USD,1.125\n",
    "costs.csv": "from,to,cost\na,b,1\nb,a,-2\nb,c,-5\nc,a,1\n",
    "loops.csv": "from,to,cost,time\na,b,1,1\nb,a,4,2\nb,b,3,1\n",
    "loops.d": "p loops 2 3\na 1 2 1 1\na 2 1 4 2\na 2 2 3 0\n",
    "line.csv": "from,to,cost\na,b,1\n",
}


@pytest.fixture
def cycle(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)

    def run(line, status):
        found = main(["cycle", *shlex.split(line)])
        output = capsys.readouterr()
        assert found == status, output.err
        return output

    return run


def columns(text, *names):
    return [tuple(row[name] for name in names) for row in csv.DictReader(io.StringIO(text))]


def test_rates_print_each_trade_and_the_gain(cycle):
    output = cycle("quotes.csv --rates --fee 0.01", 3)
    assert sorted(columns(output.out, "edge", "tail", "rate", "gain")) == [
        ("0", "USD", "0.9", "4.79229%"),
        ("1", "EUR", "2.0", "4.79229%"),
        ("2", "'=X", "0.6", "4.79229%"),
    ]
    assert "gains 4.79229%" in output.err
    assert cycle("quotes.csv --rates --fee 0.1", 0).out == "tail,head,weight,edge,rate,gain\n"


def test_ranked_rates_as_json(cycle):
    output = cycle("quotes.csv --rates --max-edges 3 --through EUR --format json", 3)
    first, second = json.loads(output.out)["cycles"]
    assert (first["nodes"], first["rates"]) == (["EUR", "=X", "USD"], [2, 0.6, 0.9])
    assert [first["gain_percent"], second["gain_percent"]] == pytest.approx([8, 1.25])


@pytest.mark.parametrize(
    ("flags", "rows"),
    [
        (
            "--max-edges 3 --all",
            ["1,a,b,1,0", "1,b,c,-5,2", "1,c,a,1,3", "2,a,b,1,0", "2,b,a,-2,1"],
        ),
        ("--max-edges 3 -k 1 --through c", ["1,c,a,1,3", "1,a,b,1,0", "1,b,c,-5,2"]),
        ("--max-edges 2", ["1,a,b,1,0", "1,b,a,-2,1"]),
        ("--max-edges 1", []),
    ],
)
def test_rankings(cycle, flags, rows):
    output = cycle(f"costs.csv {flags}", 3 if rows else 0)
    assert output.out.splitlines() == ["cycle,tail,head,weight,edge", *rows]


def test_means(cycle, monkeypatch):
    output = cycle("costs.csv --max-mean", 0)
    assert columns(output.out, "edge", "mean", "exact_mean") == [
        (edge, "-0.5", "-1/2") for edge in "01"
    ]
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(FILES["loops.csv"].encode())))
    for file in ("loops.csv", "-"):
        output = cycle(f"{file} --min-mean --times time --format json", 0)
        found = json.loads(output.out)["cycle"]
        assert (found["exact_mean"], found["times"]) == ("5/3", [1, 2])
        assert output.err == "potentia: the least mean is 5/3: 'a' -> 'b' -> 'a' (weight 5)\n"
    assert json.loads(cycle("line.csv --min-mean --format json", 0).out) == {"cycle": None}


def test_each_cycle_is_a_drawing(cycle):
    text = cycle("quotes.csv --rates --max-edges 3 --format dot", 3).out
    assert text.count("digraph") == 2
    assert 'label="gain 8%"' in text


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("costs.csv -k 3", "need --max-edges"),
        ("costs.csv --max-edges 3 -k 0", "-k must be at least 1"),
        ("costs.csv --max-edges 3 --through z", "'z' is not in the graph"),
        ("costs.csv --max-edges 3 --min-mean", "not allowed with"),
        ("costs.csv --times cost", "needs --min-mean"),
        ("loops.csv --min-mean --times cost", "--weight"),
        ("costs.csv --fee 0.1", "only with rates"),
        ("costs.csv --rates", "'b' -> 'a' is -2"),
        ("loops.d --max-mean --times time", "takes no time"),
    ],
)
def test_refusals(cycle, line, message):
    assert message in cycle(line, 2).err
