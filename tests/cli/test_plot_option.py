"""``--plot FILE``, run in this process."""

import sys
from pathlib import Path

import pytest

from potentia._cli import main

FILES = {
    "trips.csv": "from,to,cost\nRome,Pisa,4\nRome,Bari,5\nBari,Pisa,-3\n",
    "loop.csv": "from,to,cost\na,b,1\nb,a,-2\n",
    "quotes.csv": "from,to,rate\nUSD,EUR,0.9\nEUR,USD,1.2\n",
    "house.csv": "task,days,after\nwalls,10,\nroof,6,walls\n",
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


@pytest.mark.parametrize(
    ("command", "title"),
    [
        ("solve trips.csv -s Rome", "Shortest paths from Rome"),
        ("solve trips.csv -s Rome --max-edges 1", "Shortest walks of at most 1 edge from Rome"),
        ("solve trips.csv -s Rome -t Pisa --longest", "Path from Rome to Pisa, weight 4"),
        ("solve trips.csv -s Rome -t Pisa --k 3", "1 more: weight 4"),
        ("solve trips.csv -s Rome -t Pisa --capacity 9", "Pisa\\n7"),
        ("solve loop.csv -s a", "Negative cycle of 2 edges, weight -1"),
        ("cycle trips.csv", "No cycle"),
        ("cycle trips.csv --max-mean", "No cycle"),
        ("cycle loop.csv --min-mean", "mean -1/2"),
        ("cycle quotes.csv --rates --max-edges 3", "gain 8%"),
        ("schedule house.csv", "The schedule takes 16 days"),
        ("schedule house.csv --deadline 15", "miss by 1 day"),
    ],
)
def test_the_answer_is_drawn_besides_the_usual_output(command, title, capsys):
    usual = main(command.split()), capsys.readouterr()
    assert (main([*command.split(), "--plot", "a.dot"]), capsys.readouterr()) == usual
    assert title in Path("a.dot").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("command", "name", "start"),
    [
        ("solve trips.csv -s Rome", "a.PNG", b"\x89PNG"),
        ("cycle trips.csv", "a.svg", b"<?xml"),
        ("schedule house.csv", "a.pdf", b"%PDF"),
    ],
)
def test_the_suffix_chooses_the_format(command, name, start):
    assert main([*command.split(), "--plot", name]) == 0
    assert Path(name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--plot a.txt", "must end in .svg"),
        ("--plot a.dot -o ./a.dot", "would replace the output"),
        ("--plot nowhere/a.png", "nowhere/a.png"),
        ("--plot a.png --capacity 5", "give a --target"),
        ("--plot a.png", "needs matplotlib"),
    ],
)
def test_a_picture_that_cannot_be_made_is_refused_first(flags, message, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert main(["solve", "trips.csv", "-s", "Rome", *flags.split()]) == 2
    output = capsys.readouterr()
    assert (output.out, message in output.err) == ("", True)
    assert {path.name for path in Path().iterdir()} == set(FILES)
