"""``potentia schedule``, run in this process."""

import json
from pathlib import Path

import pytest

from potentia._cli import main

TASKS = "task,days,after\nwalls,10,\nroof,6.5,walls\n=wiring,3,walls\n"
RULES = "from,to,min,max,name\nmix,bake,1:00,,rise\nmix,bake,,0:45,hurry\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(text, *flags, status=0):
        Path("plan.csv").write_text(text)
        found = main(["schedule", "plan.csv", *flags])
        output = capsys.readouterr()
        assert found == status, output.err
        return output

    return run


def test_times_are_a_table_in_which_names_stay_text(run):
    output = run(TASKS)
    assert output.out.splitlines() == [
        "event,earliest,latest,slack",
        "start,0,0,0",
        "walls,0,0,0",
        "roof,10,10,0",
        '"\'=wiring",10,13.5,3.5',
        "end,16.5,16.5,0",
    ]
    assert output.err == "potentia: it takes 16.5 days: start -> walls -> roof -> end\n"


def test_json_with_a_deadline(run):
    run(TASKS, "--deadline", "20 days", "-o", "times.json")
    report = json.loads(Path("times.json").read_text())
    assert (report["length"], report["unit"], report["critical_path"][2]) == (16.5, "days", "roof")
    assert report["events"][1] == {"event": "walls", "earliest": 0, "latest": 3.5, "slack": 3.5}


def test_a_conflict_prints_its_rules_and_exits_with_3(run):
    output = run(RULES, status=3)
    assert "miss by 0:15:00" in output.err
    assert output.out.splitlines()[1:] == ["mix,bake,1:00:00,,rise", "mix,bake,,0:45:00,hurry"]
    report = json.loads(run(TASKS, "--deadline", "16", "--format", "json", status=3).out)
    assert (report["excess"], report["rules"][-1]["name"]) == (0.5, "the deadline")


def test_a_deadline_for_timedeltas_takes_a_unit(run):
    rules = RULES.replace("0:45", "2:00")
    assert "bake,1:00:00,1:30:00,0:30:00" in run(rules, "--deadline", "90 min").out
    assert "has no unit" in run(rules, "--deadline", "90", status=2).err


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        (TASKS + "paint,1,wall\n", [], "plan.csv, line 5: 'paint' waits for 'wall'"),
        (TASKS, ["--deadline", "3 moons"], "the units are"),
        ("task,duration,after\na,1,\n", ["--deadline", "3 weeks"], "names no unit"),
        (TASKS, ["--duration", "dayz"], "Did you mean 'days'"),
        (TASKS, ["--hours-per-day", "0"], "above zero"),
        (TASKS, ["-o", "plan.csv"], "plan.csv"),
        (TASKS, ["-o", "times.dot"], "does not write dot"),
    ],
)
def test_bad_input_exits_with_2(run, text, flags, words):
    assert words in run(text, *flags, status=2).err
    assert Path("plan.csv").read_text() == text


@pytest.mark.parametrize(
    ("deadline", "flags", "latest"),
    [
        ("1d", ["--hours-per-day", "8"], 8),
        ("1 wk", [], 40),
        ("330 min", [], 5.5),
        ("6:30", [], 6.5),
    ],
)
def test_a_deadline_may_have_any_unit(run, deadline, flags, latest):
    output = run("task,duration,after\nmix,2h,\nbake,3h,mix\n", "--deadline", deadline, *flags)
    assert output.out.splitlines()[-1].split(",")[:3] == ["end", "5", str(latest)]
    assert ("working time was assumed" in output.err) == ("wk" in deadline)


def test_a_greatest_lag_can_conflict(run):
    text = 'task,days,after,max lag\nmix,1,,\nheat,9,mix,\nbake,2,"mix,heat",3\n'
    assert "miss by 6 days" in run(text, status=3).err
    assert "it takes 12 days" in run(text, "--ignore", "max lag").err
