"""Simulation against closed forms and against rebuilt schedules, and the planner's other calls."""

import datetime
import io
import json
import math
import pickle

import numpy as np
import pytest

import potentia as pt
from potentia._cli import main

stats = pytest.importorskip("scipy.stats")
pytest.importorskip("pandas")

DAY = datetime.timedelta(days=1)
ESTIMATES = "task,optimistic,likely,pessimistic,predecessors\nA,2,4,12,\nB,3,3,3,A\nC,1,5,6,\n"
LINKS = ["", "A", "ASS+2", "BFF+1, CSF+3", "DFS+50%", "C", "EFF-1, FSS"]
LEAST, GREATEST = (["", "", "", "", "", lag, ""] for lag in "16")


def linked(durations):
    table = {"task": list("ABCDEFG"), "duration": list(durations), "predecessors": LINKS}
    plan = pt.Schedule.from_tasks(table | {"lag": LEAST, "max lag": GREATEST})
    plan.add("E", "F", at_least=-4)
    plan.add("A", "C", at_most=9)
    return plan


def test_each_sample_is_the_schedule_with_those_durations():
    drawn = np.random.default_rng(0).integers(1, 12, (7, 150))
    risk = linked([5] * 7).simulate(dict(zip("ABCDEFG", drawn, strict=True)))
    plans = [linked(column.tolist()) for column in drawn.T]
    held = [plan for plan in plans if plan.conflict() is None]
    ends = [max(plan.earliest().values()) if plan in held else math.nan for plan in plans]
    assert np.array_equal(risk.finish, ends, equal_nan=True)
    assert 0 < risk.conflicts == len(plans) - len(held) < 140
    for task, row in zip("ABCDEFG", drawn, strict=True):
        assert risk.criticality[task] == np.mean([plan.slack()[task] == 0 for plan in held])
        expected = stats.spearmanr(row, ends, nan_policy="omit").statistic
        assert risk.sensitivity[task] == pytest.approx(expected)
    assert risk.chance(math.inf) == len(held) / len(plans)
    assert risk.percentile(80) == np.nanpercentile(ends, 80)


def test_closed_forms():
    side_by_side = pt.Schedule.from_tasks([(name, 1, "") for name in "abc"])
    risk = side_by_side.simulate(dict.fromkeys("abc", stats.uniform(0, 1)), 40_000)
    assert risk.chance(0.8) == pytest.approx(0.8**3, abs=0.01)
    assert list(risk.criticality.values()) == pytest.approx([1 / 3] * 3, abs=0.01)
    chain = pt.Schedule.from_tasks([("a", 1, ""), ("b", 1, "a"), ("c", 2, "b")])
    risk = chain.simulate({"a": stats.norm(30, 3), "b": stats.norm(40, 4)}, 40_000)
    assert risk.percentile(80) == pytest.approx(stats.norm(72, 5).ppf(0.8), abs=0.1)
    assert risk.criticality == {"a": 1, "b": 1, "c": 1}
    expected = {"a": 6 / math.pi * math.asin(0.3), "b": 6 / math.pi * math.asin(0.4), "c": 0}
    assert risk.sensitivity == pytest.approx(expected, abs=0.015)
    pert = chain.simulate({"a": (2, 4, 12)}, 40_000).finish - 3
    assert stats.kstest(pert, stats.beta(1.8, 4.2, 2, 10).cdf).pvalue > 0.001


def test_the_seed_alone_decides():
    rows = [(i, 5, [i - 3] * (i >= 3)) for i in range(300)]
    plan, laws = pt.Schedule.from_tasks(rows), dict.fromkeys(range(300), (1, 5, 20))
    first, shared = plan.simulate(laws, 2000, 7), plan.simulate(laws, 2000, 7, workers=3)
    assert np.array_equal(first.finish, shared.finish)
    assert first.criticality == shared.criticality
    assert not np.array_equal(first.finish, plan.simulate(laws, 2000, 8).finish)
    assert pickle.loads(pickle.dumps(first)).sensitivity == first.sensitivity


def test_timedeltas():
    plan = pt.Schedule.from_tasks([("a", DAY, ""), ("b", 2 * DAY, "a")])
    risk = plan.simulate({"a": np.array([1, 3], "m8[D]")})
    assert (risk.finish.tolist(), risk.percentile(50)) == ([3 * DAY, 5 * DAY], 4 * DAY)
    assert (risk.chance(3 * DAY), plan.simulate({"a": (DAY,) * 3}, 2).percentile(0)) == (
        0.5,
        3 * DAY,
    )
    with pytest.raises(TypeError, match="not both"):
        plan.simulate({"a": [1, 2]})
    plan.set_duration("a", DAY / 2)
    assert plan.earliest()["end"] == 2.5 * DAY
    assert pt.longest_paths(plan.to_graph()).distance("end") == 216_000


@pytest.mark.parametrize(
    ("durations", "error", "message"),
    [
        (None, ValueError, "nothing is uncertain"),
        ({"H": [1]}, pt.UnknownNodeError, "'H' is not a task"),
        ({"A": (3, 2, 9)}, ValueError, "least, likely and most"),
        ({"A": [1, math.nan]}, ValueError, "'A'.*sample 1"),
        ({"A": [1, -1]}, ValueError, "at least 0"),
        ({"A": [1, 2], "B": [1]}, ValueError, "one length"),
        ({"A": 4}, TypeError, "array of samples"),
    ],
)
def test_bad_durations(durations, error, message):
    with pytest.raises(error, match=message):
        linked([5] * 7).simulate(durations)


def test_draws_below_zero_are_told():
    with pytest.warns(UserWarning, match="'a' were below 0"):
        risk = pt.Schedule.from_tasks([("a", 1, "")]).simulate({"a": stats.norm(0, 1)})
    assert risk.chance(0) == pytest.approx(0.5, abs=0.02)


def test_a_new_duration_gives_the_schedule_of_that_table():
    random, durations = np.random.default_rng(0), [5] * 7
    plan = linked(durations)
    first = plan.to_pandas()
    plan.push()
    for _ in range(40):
        place, duration = random.integers(7), int(random.integers(1, 9)) / random.choice([1, 2])
        plan.set_duration("ABCDEFG"[place], durations.__setitem__(place, duration) or duration)
        plan, expected = pickle.loads(pickle.dumps(plan)), linked(durations)
        assert (plan.durations, plan.conflict() is None) == (
            expected.durations,
            not expected.conflict(),
        )
        assert plan.conflict() or plan.earliest() == expected.earliest()
    plan.pop()
    assert plan.to_pandas().equals(first)
    for bad in -1, math.inf, None:
        with pytest.raises(ValueError, match="duration"):
            plan.set_duration("A", bad)
    with pytest.raises(ValueError, match="from_tasks"):
        pt.Schedule().set_duration("A", 1)


def test_the_table_of_times_and_the_path_to_a_task():
    rows = [
        ("a", 3, ""),
        ("b", 2, "a"),
        ("c", 1, "a"),
        ("d", 1, "c"),
        ("e", 6, "a"),
        ("f", 1, "b,d,e"),
    ]
    plan = pt.Schedule.from_tasks(rows)
    table = plan.to_pandas()
    assert table.loc["c"].to_dict() == {
        "duration": 1,
        "early_start": 3,
        "early_finish": 4,
        "late_start": 7,
        "late_finish": 8,
        "total_slack": 4,
        "free_slack": 0,
    }
    assert table["free_slack"].tolist() == [0, 4, 0, 4, 0, 0]
    assert plan.to_pandas(deadline=12)["total_slack"].tolist() == [2, 6, 6, 6, 2, 2]
    assert plan.critical_path(to="d") == ["start", "a", "c", "d"]
    assert pt.longest_paths(plan.to_graph()).to_dict() == plan.earliest()
    with pytest.raises(pt.UnknownNodeError):
        plan.critical_path(to="g")


def test_the_command_and_its_picture(tmp_path, capsys):
    pytest.importorskip("matplotlib")
    (file := tmp_path / "plan.csv").write_text(ESTIMATES)
    options = ["--deadline", "8", "--format", "json", "--plot", str(tmp_path / "risk.svg")]
    assert main(["schedule", str(file), "--simulate", *options]) == 0
    report, risk = (
        json.loads(capsys.readouterr().out),
        pt.Schedule.read(io.StringIO(ESTIMATES)).simulate(),
    )
    assert (
        report["chance"] == risk.chance(8) == pytest.approx(stats.beta(1.8, 4.2).cdf(0.3), abs=0.02)
    )
    assert report["percentiles"]["80"] == risk.percentile(80)
    assert [task["criticality"] for task in report["tasks"]] == list(risk.criticality.values())
    assert "in time" in (tmp_path / "risk.svg").read_text()
    assert "<td>A</td>" in risk._repr_html_()
