"""The harness's own logic. Nothing here depends on how fast anything is."""

import math
import os
import sys
import time
from dataclasses import replace

import numpy as np
import pytest

import potentia as pt
from benchmarks.harness import cases, clock, drivers, libraries, released, report
from benchmarks.harness.bounds import Range, digits, fastest, geometric_mean
from benchmarks.harness.calls import Agreement, Task, call
from benchmarks.harness.child import Child
from benchmarks.harness.contenders import ours, sweep
from benchmarks.harness.problem import Problem
from benchmarks.harness.race import Contender, Group, Settings, Timing, WrongAnswerError, race
from potentia.generators import FAMILIES

PATIENT = Settings(cap=10, allowance=50)
ONCE = replace(PATIENT, repeats=1)


def took(*seconds, **more):
    return Timing(runs=[{"seconds": s, **more} for s in seconds])


def capped(bound):
    return Timing("capped", bound=bound, note=f"no answer within {bound:g} s")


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
    monkeypatch.setattr(
        "benchmarks.harness.race.time", type("Clock", (), {"perf_counter": lambda: now[0]})
    )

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
    timings = race(
        [pretend("a", 1), pretend("b", 11), pretend("c", 2)], replace(PATIENT, repeats=3)
    )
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


def test_quick_contenders_get_extra_turns(pretend):
    contenders = [pretend("slow", 1), pretend("quick", 1 / 4), pretend("quickest", 1 / 32)]
    timings = race(contenders, PATIENT, extra_seconds=2)
    assert [len(timing.runs) for timing in timings.values()] == [5, 8, 30]


def test_a_very_short_run_follows_a_rehearsal(pretend):
    timings = race([pretend("a", 0.019), pretend("b", 0.021)], replace(PATIENT, repeats=2))
    assert "".join(pretend.log) == "aabaab"
    assert timings["a"] == took(0.019, 0.019)


def test_a_group_stops_those_who_cannot_win(pretend):
    group = Group(factor=3, patience=1, finalists=2)
    times = {"a": 2, "b": 7, "c": 0.25, "d": 0.875, "e": 1.5}
    timings = race(
        [pretend(*pair, group=group) for pair in times.items()], replace(PATIENT, repeats=2)
    )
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
    timings = race([ours("auto", replace(awkward_problem(), has_cycle=True))], ONCE)
    assert timings["auto"] == Timing("wrong", note="missed the negative cycle")


def test_an_unmet_precondition_is_no_fault_but_another_error_is():
    contenders = [
        ours(method, awkward_problem(), method) for method in ("dijkstra", "dag", "no such")
    ]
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
    return request.param


def race_library(library, problem, settings=ONCE):
    timings = list(race(list(libraries.peers(problem, [library])), settings).values())
    if timings[0].status == "missing":
        pytest.skip(timings[0].note)
    return timings


@pytest.mark.parametrize("dtype", [np.int64, np.float64])
@pytest.mark.parametrize("back", [9, -2])
def test_each_library_gives_the_known_answer(library, dtype, back):
    problem = awkward_problem(dtype, back)
    problem.reference = problem.checksum(AWKWARD_DISTANCES)
    timings = race_library(library, problem, replace(PATIENT, repeats=2))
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


def test_contenders_can_be_chosen_by_name_first_word_or_pattern(pretend):
    contenders = [pretend(name, 1) for name in ("auto", "released auto", "gor", "gor1", "pot")]
    timings = race(contenders, replace(ONCE, only=("released", "gor*"), without=("gor1",)))
    assert pretend.log == ["released auto", "gor"]
    assert timings["auto"].status == "skipped"


def test_an_essential_contender_that_never_answers_is_a_fault(pretend):
    assert race([pretend("a", 1000, essential=True)], ONCE)["a"].status == "failed"


@pytest.mark.parametrize(
    ("first", "same", "other"),
    [
        ({"a": 1}, {"a": 1}, {"a": 2}),
        (0.3, 0.1 + 0.2, 0.31),
        (np.array([1, np.inf]), np.array([1 + 1e-15, np.inf]), np.array([1.0])),
        (np.array([2**60]), [2**60], np.array([2**60 + 1])),
    ],
)
def test_answers_must_agree(first, same, other):
    agree = Agreement()
    answers = enumerate([first, same, other])
    timings = race([call(str(i), lambda a=a: a, check=agree) for i, a in answers], ONCE)
    assert [timing.status for timing in timings.values()] == ["ok", "ok", "wrong"]


def test_only_a_tasks_function_is_on_the_clock(monkeypatch):
    now = [0]

    def taking(seconds):
        return lambda *_: now.__setitem__(0, now[0] + seconds)

    monkeypatch.setattr(clock, "now", lambda: now[0])
    task = Task(taking(2), setup=taking(5), digest=taking(7), number=3)
    assert task.run(limit=1) == ({"seconds": 2, "setup": 5}, None)


def test_an_interruptible_task_stops_at_the_cap():
    task = Task(lambda: time.sleep(60), interruptible=True)
    assert race([call("a", task)], Settings(cap=0.01)) == {"a": capped(0.01)}


def test_the_longest_wait_is_that_of_a_call_that_ignores_signals():
    wait, seconds = clock.longest_wait(lambda: sum(range(10**7)))
    assert wait > seconds / 2
    assert clock.longest_wait(lambda: time.sleep(60), watch=0.01)[1] < 30


def troubles():
    return {
        "missing": lambda: __import__("no_such_library"),
        "crash": lambda: os._exit(7),
        "fine": lambda: None,
    }


def test_a_childs_trouble_costs_only_that_contender():
    child = Child(troubles)
    timings = race([child.call(name, name) for name in troubles()], ONCE)
    assert [timing.status for timing in timings.values()] == ["missing", "failed", "ok"]
    assert "status 7" in timings["crash"].note


def origins():
    return lambda: {m.__file__ for name, m in sys.modules.items() if name.startswith("potentia")}


def test_a_child_can_run_another_version(tmp_path, monkeypatch):
    (tmp_path / "potentia").mkdir()
    (tmp_path / "potentia" / "__init__.py").write_text("from potentia import generators")
    (tmp_path / "potentia" / "generators.py").write_text("FAMILIES = {}")
    monkeypatch.setattr(released, "folder", lambda: str(tmp_path))
    seen = []
    race([Child(origins, released=r).call(str(r), check=seen.append) for r in (True, False)], ONCE)
    assert seen[0] == {str(path) for path in tmp_path.glob("potentia/*.py")}
    assert pt.__file__ in seen[-1]


def test_the_cases_cover_every_family_and_a_tenth_is_a_tenth():
    main_cases = [case for case in cases.CASES.values() if case.main and type(case) is cases.Case]
    assert {case.family for case in main_cases} >= set(FAMILIES)
    for case in main_cases:
        large, small = (len(case.generate(scale).weights) for scale in (0.2, 0.02))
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
