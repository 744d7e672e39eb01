"""The harness's own logic. Nothing here depends on how fast anything is."""

import json
import math
import re
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

if sys.platform == "win32":
    pytest.skip("the benchmarks need POSIX processes", allow_module_level=True)

ROOT = Path(__file__).parents[2]
sys.path.append(str(ROOT))

from benchmarks import cases, drivers, libraries, report, workers  # noqa: E402
from benchmarks.__main__ import main  # noqa: E402
from benchmarks.bounds import Range, digits, fastest, geometric_mean  # noqa: E402
from benchmarks.contenders import ours, sweep  # noqa: E402
from benchmarks.problem import Problem, WrongAnswerError  # noqa: E402
from benchmarks.race import Contender, Group, Settings, Timing, race  # noqa: E402
from benchmarks.results import Record, Results  # noqa: E402
from benchmarks.suites import auto, paper  # noqa: E402
from benchmarks.tables import Target  # noqa: E402
from potentia.generators import FAMILIES  # noqa: E402

ONCE = Settings(repeats=1)


def took(*seconds, **more):
    return Timing(runs=[{"seconds": s, **more} for s in seconds])


def capped(bound):
    return Timing("capped", bound=bound)


def awkward_problem(dtype=np.int64, back=9):
    """Parallel edges, a zero weight, a detour that pays, and a node that cannot be reached."""
    tails, heads = np.array([0, 0, 0, 2, 1, 4, 3]), np.array([1, 2, 2, 1, 3, 0, 0])
    weights = np.array([2, 7, 5, -4, 0, -9, back], dtype=dtype)
    return Problem(tails, heads, weights, 5, 0, has_cycle=back < -1)


AWKWARD_DISTANCES = np.array([0, 1, 5, 1, np.inf])


@pytest.fixture
def pretend(monkeypatch):
    """Make contenders that take a given time on a clock of the test's own."""
    now = [0.0]
    monkeypatch.setattr("benchmarks.race.time", type("Clock", (), {"perf_counter": lambda: now[0]}))

    def contender(name, seconds, **options):
        def run(turn, limit):
            contender.log.append(name)
            now[0] += min(seconds, limit)
            if seconds > limit:
                raise TimeoutError
            return {"seconds": seconds}

        return Contender(name, run, **options)

    contender.log = []
    return contender


def test_contenders_take_turns_and_a_capped_one_is_not_repeated(pretend):
    timings = race([pretend("a", 1), pretend("b", 11), pretend("c", 2)], Settings(repeats=3))
    assert "".join(pretend.log) == "abcacac"
    assert timings == {"a": took(1, 1, 1), "b": capped(10), "c": took(2, 2, 2)}


def test_the_allowance_limits_repetitions(pretend):
    contenders = [
        pretend("quick", 0.25),
        pretend("slow", 1),
        pretend("leader", 1.5, group=Group(factor=2, patience=10)),
        pretend("essential", 9, essential=True),
    ]
    timings = race(contenders, Settings(cap=2, allowance=2))
    assert [len(timing.runs) for timing in timings.values()] == [5, 2, 4, 5]


def test_a_very_short_run_follows_a_rehearsal(pretend):
    timings = race([pretend("a", 0.019), pretend("b", 0.021)], Settings(repeats=2))
    assert "".join(pretend.log) == "aabaab"
    assert timings["a"] == took(0.019, 0.019)


def test_a_group_stops_those_who_cannot_win(pretend):
    group = Group(factor=3, patience=1, finalists=2)
    times = {"a": 2, "b": 7, "c": 0.25, "d": 0.875, "e": 1.5}
    timings = race([pretend(*pair, group=group) for pair in times.items()], Settings(repeats=2))
    assert list(timings.values()) == [
        took(2),
        capped(6),
        took(0.25, 0.25),
        took(0.875, 0.875),
        capped(1),
    ]


@pytest.mark.parametrize("dtype", [np.int64, np.float64])
@pytest.mark.parametrize(
    "wrong",
    [None, [0, 1, 5, 2, np.inf], [0, 5, 1, 1, np.inf], [0, 1, 5, 1, 0], [0, 1, 5, np.inf, 1]],
)
def test_a_different_answer_is_noticed(dtype, wrong):
    problem = awkward_problem(dtype)
    problem.check(problem.checksum(AWKWARD_DISTANCES))
    with pytest.raises(WrongAnswerError):
        problem.check(problem.checksum(wrong and np.array(wrong)))


def test_checksums_forgive_round_off_but_no_integer_difference():
    floats, integers = awkward_problem(np.float64), awkward_problem()
    large = AWKWARD_DISTANCES * -(2.0**50)
    large[4] = np.inf
    assert floats.checksum(large).matches(floats.checksum(large + 1))
    assert not integers.checksum(large).matches(integers.checksum(large + 1))


def test_a_missed_cycle_is_noticed():
    timings = race([ours(replace(awkward_problem(), has_cycle=True))], ONCE)
    assert timings["auto"] == Timing("wrong", note="missed the negative cycle")


def test_an_unmet_precondition_is_no_fault_but_another_error_is():
    contenders = [ours(awkward_problem(), method) for method in ("dijkstra", "dag", "no such")]
    statuses = [timing.status for timing in race(contenders, ONCE).values()]
    assert statuses == ["inapplicable", "inapplicable", "failed"]


@pytest.mark.parametrize("dtype", [np.int64, np.float64])
def test_the_sweep_checks_the_labels(dtype):
    try:
        drivers.load("sweep")
    except ImportError as error:
        pytest.skip(str(error))
    problem = awkward_problem(dtype)
    problem.certified = AWKWARD_DISTANCES
    assert race([sweep(problem)], ONCE)["sweep"].status == "ok"
    problem.certified = np.array([0, 2, 5, 2, np.inf])
    assert race([sweep(problem)], ONCE)["sweep"].note == "1 edges can still lower a label"


@pytest.fixture(params=libraries.LIBRARIES)
def library(request):
    if why := libraries.availability()[1].get(request.param):
        pytest.skip(why)
    return request.param


def race_library(library, problem, settings=ONCE):
    return list(workers.race_with_peers([], [library], problem, settings, print).values())


@pytest.mark.parametrize("dtype", [np.int64, np.float64])
@pytest.mark.parametrize("back", [9, -2])
def test_each_library_gives_the_known_answer(library, dtype, back):
    problem = awkward_problem(dtype, back)
    problem.reference = problem.checksum(AWKWARD_DISTANCES)
    timings = race_library(library, problem, Settings(repeats=2))
    assert {(timing.status, timing.note, len(timing.runs)) for timing in timings} == {("ok", "", 2)}


def test_a_library_that_disagrees_is_marked_wrong(library):
    problem = awkward_problem()
    problem.reference = problem.checksum(AWKWARD_DISTANCES + 1)
    assert {timing.status for timing in race_library(library, problem)} == {"wrong"}


def test_each_library_can_be_stopped(library):
    problem = cases.GRID_NHARD.generate(1 / 16)
    assert all(t == capped(1e-4) for t in race_library(library, problem, Settings(cap=1e-4)))


def test_bounds_carry_through_ratios_and_means():
    ratio = Range.of(capped(10)) / Range.of(took(1, 2, 9))
    assert ratio == Range(5, math.inf)
    assert str(ratio) == ">5.00"
    assert str(Range.exactly(1) / ratio) == "<0.200"
    assert str(geometric_mean([ratio, Range.exactly(20)])) == ">10.0"
    assert str(geometric_mean([ratio, Range()])) == "-"
    assert fastest({"a": capped(3), "b": took(2), "c": Timing("missing")}) == ("b", Range(2, 2))
    assert fastest({"a": capped(3), "b": capped(4)}) == ("", Range(3))


def test_digits():
    values = [0, 0.012345, 0.9996, 12.34, 999.6, 121938.01]
    assert [digits(v) for v in values] == ["0", "0.0123", "1.00", "12.3", "1,000", "122,000"]


@pytest.mark.parametrize(
    ("figure", "limit", "verdict"),
    [
        (Range(2, 2), {"at_least": 2}, "met"),
        (Range(1.9, 1.9), {"at_least": 2}, "missed"),
        (Range(3), {"at_least": 2}, "met"),
        (Range(1), {"at_least": 2}, "undecided"),
        (Range(3), {"at_most": 2}, "missed"),
        (Range(0, 1), {"at_most": 2}, "met"),
        (Range(), {"at_most": 2}, "undecided"),
    ],
)
def test_a_target_is_met_only_if_its_worst_graph_surely_is(figure, limit, verdict):
    row = Target("t", {"fine": Range(2, 2), "other": figure}, **limit).row()
    assert row[2] == verdict
    assert row[4] == ("" if verdict == "met" else f"other: {figure}")


def test_autos_targets_are_the_right_ratios(tmp_path):
    results = report.load(tmp_path)
    results["auto"].records = {
        "rand_len-1000000": Record(
            {
                "auto": took(2, warm=1, edges_scanned=90),
                "auto, floats": took(3),
                "auto, a tenth": took(0.1, edges_scanned=10),
                "gor1": took(8, warm=8),
                "gor": capped(24),
                "pot": took(1, warm=0.8),
                "SciPy dijkstra": took(7),
            },
            {},
        ),
    }
    results["peers"].records = {
        name: Record(
            {"auto": took(1), "LEMON x": lemon, "Boost": Timing("missing"), "NetworkX y": took(1)},
            {"negative": name != "rand_p-0"},
        )
        for name, lemon in [("terrain", took(4)), ("dense", capped(9)), ("rand_p-0", took(1))]
    }
    rows = [target.row() for target in auto.targets(results)]
    assert "not run: Boost" in rows[0][0]
    assert [f"{row[3]} {row[2]}" for row in rows] == [
        "4.00 met",
        ">6.00 undecided",
        ">6.00 undecided",
        "4.00 met",
        "4.00 met",
        "3.50 met",
        "2.00 missed",
        "1.25 missed",
        "- not measured",
        "9.00 met",
        "- not measured",
        "1.50 missed",
    ]


def test_a_capped_method_sits_out_the_larger_sizes(pretend, monkeypatch):
    def slow_pape(problem, method, **options):
        return pretend(method, 99 if method == "pape" else 1, **options)

    monkeypatch.setattr(paper, "ours", slow_pape)
    for table, tries in [("table1", 1), ("table2", 5)]:
        pretend.log.clear()
        jobs = [job for job in paper.jobs(replace(ONCE, scale=1 / 256)) if table in job.tags]
        assert [job.measure(print).timings["pape"].bound for job in jobs] == [10] * 5
        assert pretend.log.count("pape") == tries


def test_the_cases_cover_every_family_and_a_tenth_is_a_tenth():
    main_cases = [case for case in cases.CASES.values() if case.main]
    assert sorted(case.family for case in main_cases) == sorted(FAMILIES)
    for case in main_cases:
        large, small = (len(case.generate(scale).weights) for scale in (0.1, 0.01))
        assert 9.5 < large / small < 12, case.name


def test_regions_are_rewritten_in_place(tmp_path):
    page = tmp_path / "page.md"
    text = "A\n<!-- benchmark: x -->\n{}<!-- /benchmark -->\nB\n<!-- benchmark: y -->\nkept\n"
    text += "<!-- /benchmark -->\n"
    page.write_text(text.format("old\n"))
    assert report.fill_regions(page, {"x": r"new \1", "y": ""})
    assert page.read_text() == text.format("\nnew \\1\n\n")
    assert not report.fill_regions(page, {"x": r"new \1", "y": ""})
    with pytest.raises(ValueError, match="no region is called y"):
        report.fill_regions(page, {"x": "new"})


@pytest.fixture
def run(tmp_path):
    if libraries.availability()[1]:
        pytest.skip(f"missing: {libraries.availability()[1]}")
    return lambda line: main([*line.split(), "--results", str(tmp_path)])


def test_every_suite_from_the_command_line_to_the_report(run, tmp_path):
    pytest.importorskip("matplotlib")
    graphs = "table1-[12] rand_len-1000000 market-cycle3 heaps build scans call memory-terrain"
    assert run(f"all --tiny --graphs {graphs}") == 0
    assert run("peers --tiny --graphs terrain") == 0
    stored = json.loads((tmp_path / "peers.json").read_text())
    assert list(stored["records"]) == ["rand_len-1000000", "market-cycle3", "terrain"]
    assert all(run["processor"] and run["versions"]["LEMON"] for run in stored["runs"].values())

    assert run(f"render --figures {tmp_path}") == 0
    assert {path.stem for path in tmp_path.glob("*.svg")} == {"headline", "scaling-grid_nhard"}
    headings = re.findall(r"^## (.*)", (tmp_path / "report.md").read_text(), re.M)
    assert {"paper-table1-scans", "peers-headline", "auto-targets", "basics-heaps"} < set(headings)


def test_a_disagreement_fails_the_run(run, monkeypatch, capsys):
    def doubled(problem):
        rows = sorted_by_tail(problem)
        return replace(rows, weights=2 * rows.weights)

    sorted_by_tail = Problem.sorted_by_tail
    monkeypatch.setattr(Problem, "sorted_by_tail", doubled)
    assert run("peers --tiny --graphs dense") == 1
    assert "peers dense: igraph bellman_ford: answered" in capsys.readouterr().err


def test_a_missing_library_is_reported(run, monkeypatch, capsys, tmp_path):
    for module in ("workers", "results"):
        monkeypatch.setattr(
            f"benchmarks.{module}.availability", lambda: ({}, {"LEMON": "no lemon"})
        )
    assert run("peers --tiny --graphs dense --require-peers") == 1
    assert run("peers --tiny --graphs dense --without Boost") == 0
    assert "LEMON is missing: no lemon" in capsys.readouterr().err
    assert Results(tmp_path, "peers").records["dense"].timings["LEMON"].status == "missing"
    regions = report.regions(report.load(tmp_path))
    assert "| missing | not run |" in regions["peers-shuffled"]
    assert "LEMON is missing: no lemon" in regions["peers-run"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("peers --graphs terain", "no graph matches 'terain'"),
        ("peers --cap 0", "invalid positive_number value"),
        ("render", "there are no results in"),
        ("render peers", "a command of its own"),
    ],
)
def test_bad_usage_is_explained(line, message, tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        main([*line.split(), "--results", str(tmp_path)])
    assert message in capsys.readouterr().err
