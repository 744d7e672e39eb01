"""The benchmarks from their command line, at a tiny size."""

import json
import re
import sys
from dataclasses import replace
from importlib import invalidate_caches

import pytest

from benchmarks import suites
from benchmarks.__main__ import main
from benchmarks.harness import ROOT, released, suite
from benchmarks.harness.problem import Problem
from benchmarks.harness.race import Contender, NotApplicableError, Settings, Timing
from benchmarks.harness.results import Record
from benchmarks.suites import paper, solves

for module in ("scipy", "networkx", "pandas", "matplotlib"):
    pytest.importorskip(module)


@pytest.fixture
def run(tmp_path, monkeypatch):
    def unavailable():
        raise NotApplicableError("a test does not build the last release")

    monkeypatch.setattr(released, "folder", unavailable)
    return lambda line: main([*line.split(), "--results", str(tmp_path)])


@pytest.fixture
def add_suite(tmp_path, monkeypatch):
    def add(source):
        (tmp_path / "added.py").write_text(source, encoding="utf-8")
        invalidate_caches()

    monkeypatch.setattr(suites, "__path__", [*suites.__path__, str(tmp_path)])
    yield add
    sys.modules.pop("benchmarks.suites.added", None)


def stored(path):
    return json.loads(path.read_text())["records"]


def test_every_region_of_the_docs_has_one_suite_and_one_place():
    pages = [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]
    text = "\n".join(page.read_text(encoding="utf-8") for page in pages)
    placed = re.findall(r"^<!-- benchmark: (\S+) -->$", text, re.MULTILINE)
    offered = [region for name in suite.names() for region in suite.load(name).tables({})]
    assert sorted(placed) == sorted([*offered, "machine"])


def test_from_the_command_line_to_the_report(run, tmp_path):
    graphs = "table1-[12] rand_len-1000000 market-cycle3 heaps build call"
    assert run(f"paper solves basics --tiny --graphs {graphs}") == 0
    assert run("solves --tiny --graphs terrain") == 0
    assert list(stored(tmp_path / "solves.json")) == [
        "rand_len-1000000",
        "market-cycle3",
        "terrain",
    ]

    assert run(f"render --figures {tmp_path}") == 0
    assert {path.stem for path in tmp_path.glob("*.svg")} == {"headline", "scaling-grid_nhard"}
    headings = re.findall(r"^## (.*)", (tmp_path / "report.md").read_text(), re.MULTILINE)
    assert {"paper-table1-scans", "solves-headline", "basics-heaps", "machine"} < set(headings)


def test_resuming_keeps_what_has_the_same_settings(run, tmp_path):
    def runs():
        return {key: record["run"] for key, record in stored(tmp_path / "growth.json").items()}

    assert run("growth --tiny --graphs dense") == 0
    first = runs()["dense"]
    assert run("growth --tiny --graphs dense market terrain --resume --lanes 2") == 0
    assert runs()["dense"] == first != runs()["market"] == runs()["terrain"]
    assert run("growth --tiny --graphs dense --resume --cap 7") == 0
    assert runs()["dense"] != first


def test_the_suite_in_the_manual_runs(run, add_suite, tmp_path):
    manual = (ROOT / "docs" / "benchmarks.md").read_text(encoding="utf-8")
    add_suite(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1])
    assert run("added --tiny --without NetworkX") == 0
    assert stored(tmp_path / "added.json")["dense"]["timings"]["potentia"]["runs"]


def test_a_disagreement_fails_the_run(run, monkeypatch, capsys):
    def doubled(problem):
        rows = sorted_by_tail(problem)
        return replace(rows, weights=2 * rows.weights)

    sorted_by_tail = Problem.sorted_by_tail
    monkeypatch.setattr(Problem, "sorted_by_tail", doubled)
    assert run("solves --tiny --graphs dense --only SciPy") == 1
    assert "solves dense: SciPy bellman_ford: answered" in capsys.readouterr().err


def test_what_is_absent_is_reported(run, monkeypatch, capsys):
    monkeypatch.delenv("POTENTIA_TEST_DATA", raising=False)
    assert run("solves --tiny --graphs andorra") == 0
    assert "skipped: POTENTIA_TEST_DATA does not name" in capsys.readouterr().err
    monkeypatch.setitem(sys.modules, "scipy.sparse", None)
    assert run("basics --tiny --graphs build-terrain") == 0
    assert run("basics --tiny --graphs build-terrain --require-peers") == 1
    assert "Missing: SciPy tocsr" in capsys.readouterr().err


def test_a_capped_method_sits_out_the_larger_sizes(monkeypatch):
    def pape_is_slow(problem, method):
        def run(turn, limit):
            if method == "pape":
                tries.append(limit)
                raise TimeoutError
            return {"seconds": 1}

        return Contender(method, run)

    monkeypatch.setattr(paper, "_on_each_seed", pape_is_slow)
    for table, count in [("table1", 1), ("table2", 5)]:
        tries = []
        jobs = [job for job in paper.jobs(Settings(scale=1 / 256, cap=4)) if table in job.tags]
        assert [job.measure().timings["pape"].bound for job in jobs] == [4] * 5
        assert len(tries) == count


def test_ratios_and_losses_are_the_right_way_up():
    seconds = {"auto": 2, "released auto": 6, "floats": 3, "pot": 1, "LEMON x": 9, "Boost y": 8}
    timings = {method: Timing("capped", bound=5) for method in solves._NAMED}
    timings |= {name: Timing(runs=[{"seconds": value}]) for name, value in seconds.items()}
    records = {"dense": Record(timings, {"nodes": 1, "edges": 1})}
    found = {title: each.get("dense") for title, each in solves.ratios(records).items()}
    assert {title: ratio.low for title, ratio in found.items() if ratio and ratio.known} == {
        "Released / auto, ordinary families": 3,
        "auto / best named method": 2,
        "Fastest other library / auto": 4,
        "Floats / integers": 1.5,
    }
    assert solves.tables(records)["solves-losses"].splitlines()[2:] == [
        "| Dense | `method='pot'` |"
    ]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solves --graphs terain", "no graph matches 'terain'"),
        ("solves --cap 0", "invalid positive_number value"),
        ("render", "there are no results in"),
        ("render solves", "a command of its own"),
    ],
)
def test_bad_usage_is_explained(run, line, message, capsys):
    with pytest.raises(SystemExit, match="2"):
        run(line)
    assert message in capsys.readouterr().err
