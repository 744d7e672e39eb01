"""The benchmark of the drop-ins, at a tiny size."""

import sys
import time
from pathlib import Path

import pytest

pytest.importorskip("scipy")
nx = pytest.importorskip("networkx")


@pytest.fixture
def dropins(monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path, str(Path(__file__).parents[2])])
    monkeypatch.setattr(nx.config, "warnings_to_ignore", set())
    from benchmarks import dropins

    return dropins


def test_every_contest_runs_and_agrees(dropins, capsys):
    dropins.main(["--scale", "0.02", "--repeats", "1"])
    assert capsys.readouterr().out.count("| `") == 15


def test_a_different_answer_stops_the_run(dropins):
    contest = dropins.Contest("call", "graph", lambda: {"a": 1}, {"ours": lambda: {"a": 2}})
    with pytest.raises(SystemExit, match="answers differ"):
        dropins.measure(contest, 1, time.perf_counter)
