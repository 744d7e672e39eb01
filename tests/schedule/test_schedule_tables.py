"""Tables of tasks and of rules, and RCPSP/max files."""

import gzip
import io
from datetime import timedelta
from fractions import Fraction

import pandas as pd
import pytest

import potentia as pt

COLUMNS = {
    "task": ["walls", "roof", "wiring", "plaster"],
    "duration": [10, 6, 3, 5],
    "predecessors": [None, "walls", "walls", "roof, wiring"],
}
ROWS = list(zip(*COLUMNS.values(), strict=True))
EARLIEST = {"start": 0, "walls": 0, "roof": 10, "wiring": 10, "plaster": 16, "end": 21}
HEADER = "task,duration,predecessors\n"
SCH = "2 1 0 0\n0 1 2 1 2 [0] [0]\n1 1 2 2 3 [4] [3]\n2 1 2 1 3 [-6] [2]\n3 1 0\n0 1 0 0\n"


def read(text, **options):
    return pt.Schedule.read(io.StringIO(text), **options)


FRAMES = {
    "dict": lambda: COLUMNS,
    "rows": lambda: ROWS,
    "records": lambda: [dict(zip(COLUMNS, row, strict=True)) for row in ROWS],
    "lists": lambda: COLUMNS | {"predecessors": [[], ["walls"], ("walls",), {"roof", "wiring"}]},
    "unknown names": lambda: dict(zip("xyz", COLUMNS.values(), strict=True)),
    "pandas": lambda: pd.DataFrame(COLUMNS).iloc[:, ::-1],
    "pandas index": lambda: pd.DataFrame(COLUMNS).set_index("task"),
    "polars": lambda: pytest.importorskip("polars").DataFrame(COLUMNS),
    "arrow": lambda: pytest.importorskip("pyarrow").table(COLUMNS),
    "numbered": lambda: pd.DataFrame(
        {"ID": [1, 2, 3, 4], "Name": COLUMNS["task"], "Days": COLUMNS["duration"]}
        | {"Predecessors": [None, 1.0, 1.0, "2,3"]}
    ),
}


@pytest.mark.parametrize("form", FRAMES)
def test_tables_in_memory(form):
    house = pt.Schedule.from_tasks(FRAMES[form]())
    assert house.earliest() == EARLIEST
    assert house.critical_path() == ["start", "walls", "roof", "plaster", "end"]
    assert house.slack() == dict.fromkeys(EARLIEST, 0) | {"wiring": 3}
    assert house.durations == dict(zip(COLUMNS["task"], COLUMNS["duration"], strict=True))


EXPORTS = {
    "plain": HEADER + 'walls,10,\nroof,6,walls\nwiring,3,walls\nplaster,5,"roof, wiring"\n',
    "no quotes": HEADER + "walls,10,-\nroof,6,walls\nwiring,3,walls\nplaster,5,roof,wiring\n",
    "no header": "walls,10\nroof,6,walls\nwiring,3,walls\nplaster,5,roof wiring\n",
    "title and total": "House plan;;\n\nActivity;Duration (days);Depends on\nwalls;10;none\n"
    "roof;6,0;walls\nwiring;3;walls\nplaster;5;roof and wiring\nTotal;24;\n;;\n",
    "successors": "Task\tDays\tSuccessors\nwalls\t10\troof;wiring\nroof\t6\tplaster\n"
    "wiring\t3\tplaster\nplaster\t5\t\n",
    "MS Project": "ID,Task_Name,Duration,Start_Date,Predecessors,Outline_Level\n"
    "0,House,21 days,Mon 3/2/26,,0\n1,walls,10 days,Mon 3/2/26,,1\n2,Cover,6 days?,,1,1\n"
    "3,roof,6 days?,,,2\n4,wiring,3 days,,3SS,2\n5,,,,,\n6,plaster,5 days,,2,1\n",
    "Smartsheet": "Task Name,Duration,Start,Predecessors\nwalls,10d,03/02/26,\n,,,\n"
    'roof,6d,,1\nwiring,3d,,1SS +10d\nplaster,5d,,"3, 4"\n',
    "GanttProject": "ID,Name,Begin date,End date,Duration,Predecessors,Outline number\n"
    "0,walls,,,10,,1\n1,roof,,,6,0,2\n2,wiring,,,3,1-SS,3\n3,plaster,,,5,1;2-FS=P-1D,4\n\n\n"
    "ID,Name,e-mail,Phone\n0,Builder,,\n",
    "Primavera": "task_code,task_name,target_drtn_hr_cnt,pred_list,pred_details\n"
    "Activity ID,Activity Name,Original Duration(d),Predecessors,Predecessor Details\n"
    "walls,Build,10,,\nroof,Build,6,walls,walls: FS\nwiring,Lay,3,walls,walls: FF 3\n"
    'plaster,Lay,5,"roof, wiring","roof: SS 6, wiring: FS -1"\n',
    "Jira": "Summary,Issue key,Issue id,Original Estimate,Inward issue link (Blocks),"
    "Inward issue link (Blocks),Inward issue link (Relates),Outward issue link (Blocks)\n"
    "W,walls,101,10,,,plaster,wiring\nR,roof,102,6,walls,,,\nE,wiring,103,3,,,,\n"
    "P,plaster,104,5,wiring,roof,,\n",
}


@pytest.mark.parametrize("tool", EXPORTS)
def test_exports(tool):
    assert read(EXPORTS[tool]).earliest() == EARLIEST


def test_compressed_and_encoded_files(tmp_path):
    (tmp_path / "a.csv.gz").write_bytes(gzip.compress(EXPORTS["plain"].encode("utf-16")))
    assert pt.Schedule.read(tmp_path / "a.csv.gz").earliest() == EARLIEST


def test_a_workbook(tmp_path):
    pytest.importorskip("openpyxl")
    pd.DataFrame(COLUMNS).to_excel(tmp_path / "a.xlsx", startrow=2, index=False)
    assert pt.Schedule.read(tmp_path / "a.xlsx").earliest() == EARLIEST


@pytest.mark.parametrize(
    ("link", "start"),
    [
        ("CLASS", 10),
        ("CLASSFS+2 days", 12),
        ("CLASS fs - 2d", 8),
        ("CLASS (SS+1)", 1),
        ("CLASSFF", 6),
        ("CLASSSF+5 days", 1),
        ("CLASS+3d", 13),
        ("CLASSFS+25%", 12.5),
        ("CLASSFS+1,5 days, cut, dry", 11.5),
        ("['cut, dry', 'CLASS']", 10),
        ("cut, dry", 1),
    ],
)
def test_types_and_lags_of_links(link, start):
    rows = [("CLASS", "10 days", ""), ("cut, dry", "1 day", ""), ("next", "4 days", link)]
    schedule = pt.Schedule.from_tasks(rows)
    assert (schedule.earliest()["next"], schedule.unit) == (start, "days")


@pytest.mark.parametrize(
    ("durations", "options", "length", "unit"),
    [
        (["0.1", "0,2"], {}, 0.3, None),
        (["1,200.5", "1 000"], {}, 2200.5, None),
        (["1,200", "1.000"], {"decimal": ","}, 1001.2, None),
        (["10,5", "1.200"], {}, 1210.5, None),
        (["\uff10.125", "1,200"], {}, 1200.125, None),
        (["1h 30m", "2 hrs", "PT1H"], {}, 4.5, "hours"),
        (["1 h", "2 h", "20 min"], {}, 200, "minutes"),
        (["1 day", "2 days", "4h"], {"hours_per_day": 8}, 3.5, "days"),
        (["1 day", "2 days", "1 wk"], {"days_per_week": 7}, 10, "days"),
        (["1:30", "1 days 00:00:01", "5 min", "0"], {}, timedelta(1, 5701), None),
    ],
)
def test_durations_as_people_write_them(durations, options, length, unit):
    rows = [f't{i},"{text}",{f"t{i - 1}" if i else ""}\n' for i, text in enumerate(durations)]
    schedule = read(HEADER + "".join(rows), **options)
    assert (schedule.earliest()["end"], schedule.unit) == (length, unit)


def test_working_time_is_assumed_with_a_warning():
    with pytest.warns(UserWarning, match="days_per_week=5") as caught:
        assert read(HEADER + "a,2 days,\nb,3 days,a\nc,1 wk,b\n").earliest()["end"] == 10
    assert caught[0].filename == __file__


@pytest.mark.parametrize("unit", [Fraction(1, 3), timedelta(hours=1), pd.Timedelta(1, "ns")])
def test_durations_keep_their_type(unit):
    earliest = pt.Schedule.from_tasks([(t, n * unit, after) for t, n, after in ROWS]).earliest()
    assert earliest == {event: time * unit for event, time in EARLIEST.items()}
    assert type(earliest["end"]) is type(unit)


def test_a_task_may_be_called_start_or_end():
    schedule = pt.Schedule.from_tasks([("start", 2, ""), ("end", 0, "start")])
    assert schedule.critical_path() == ["project start", "start", "end", "project end"]


def test_columns_can_be_chosen():
    text = "Nr;Vorgang;Dauer;Kosten;Vorg\n1;Dach;6;9;\n2;Putz;5;7;1\n"
    chosen = {"duration": "Dauer", "predecessors": 4}
    assert read(text, task="vorgang", **chosen).earliest()["Putz"] == 6
    assert read(text, **chosen).earliest()[2] == 6


def test_tasks_that_wait_for_each_other_conflict():
    rows = [("egg", "1 day", "hen"), ("hen", "9 days", "egg"), ("nest", "1 day", "")]
    conflict = pt.Schedule.from_tasks(rows).conflict()
    assert {rule.name for rule in conflict.rules} == {"egg waits for hen", "hen waits for egg"}
    assert "wait for each other in a circle of 10 days" in str(conflict)


@pytest.mark.parametrize(
    "text",
    [
        "from,to,at_least,at_most,name\nmix,bake,60,90,rise\nbake,serve,35,,\n",
        "Rule;Before;After;Min gap (min);Max gap (min)\nrise;mix;bake;60;90\n;bake;serve;35;inf\n",
        "later,earlier,max,min,note\nbake,mix,1.5 h,60 min,rise\n,,,,\nserve,bake,-,35 min,\n",
    ],
)
def test_tables_of_rules(text):
    rules = [(r.earlier, r.later, r.at_least, r.at_most, r.name) for r in read(text).rules]
    assert rules == [("mix", "bake", 60, 90, "rise"), ("bake", "serve", 35, None, None)]


def test_events_that_look_alike_get_a_warning():
    with pytest.warns(UserWarning, match="'Bake' and 'bake' are two events"):
        assert len(read("from,to,lag\nmix,bake,(5)\nBake,serve,5-\n").events) == 5


def test_an_rcpsp_file():
    schedule = read(SCH)
    assert schedule.earliest() == {0: 0, 1: 0, 2: 4, 3: 6}
    assert (schedule.gap(1, 2), schedule.critical_path()) == ((4, 6), [0, 1, 2, 3])


@pytest.mark.parametrize(
    ("name", "events", "rules", "length"),
    [("ubo10_psp1.sch", 12, 23, 18), ("ubo1000_psp1.sch.gz", 1002, 16778, 1246)],
)
def test_schwindts_instances(data_dir, name, events, rules, length):
    schedule = pt.Schedule.read(data_dir / name)
    assert (schedule.events, len(schedule.rules)) == (list(range(events)), rules)
    assert schedule.earliest()[events - 1] == length
    schedule.add(0, events - 1, at_most=length)
    assert schedule.conflict() is None
    deadline = schedule.add(0, events - 1, at_most=length - 1)
    assert (schedule.conflict().excess, schedule.conflict().rules[-1]) == (1, deadline)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEADER + "walls,1,\nroof,2,wals\n", "line 3: 'roof' waits for 'wals', .* mean 'walls'"),
        (HEADER + "1,1,\n2,1,\n3,2,1-2\n", "line 4: 3 waits for '1-2', which is no task"),
        (HEADER + "a,1,\nb,1,\na,2,\n", "line 4: the task 'a' is listed twice"),
        (HEADER + "a,1,\n,2,a\n", "line 3: the task has no name"),
        (HEADER + "a,,\n", "line 2: the duration of 'a' is missing"),
        (HEADER + "a,-1,\n", "line 2: .* below zero"),
        (HEADER + "a,soon,\n", "line 2: the duration of 'a' is 'soon'"),
        (HEADER + "a,2 edays,\n", "not 'edays'"),
        (HEADER + 'a,"1,200",\n', "decimal mark or not"),
        (HEADER + "a,1e30,\n", "line 2: .* too large"),
        (HEADER + "a,1 h,\nb,5 min,\nc,3,\n", "line 4: .* has no unit"),
        ("task,predecessors,duration\na,,1\nb,,1\nc,a,b,1\n", "line 4: '1' is in no column"),
        ("task,duration,owner\na,1,Ann\n", "'a' waits for 'Ann', which is no task"),
        ("task,duration,owner,cost\na,1,Ann,4\n", "no predecessors column among 'task'"),
        ("ID,Name,Days,After,Outline Level\n1,S,1,,1\n2,a,1,,2\n3,b,1,1SS,1\n", "is a summary"),
        ("1,2,5\n2,3,5\n", "line 1: found no header"),
        ("\n", "no tasks and no rules"),
        ("from,to,min,max\na,b,,\n", "line 2: the rule has no gap"),
        ("from,to,min,max\na,,1,2\n", "line 2: a rule needs two events"),
        ("from,to,min\na,b,1 month\nb,c,1 day\n", "line 2: .* no fixed length"),
        (SCH[: SCH.index("3 1 0")], "ends before event 3"),
        (SCH.replace("[4] [3]", "[4]"), "line 3: event 1 declares 2 successors"),
        (SCH.replace("1 1 2 2 3", "1 1 2 2 9"), "line 3: the successor 9 is no event"),
        (SCH.replace("1 1 2 2 3", "1 2 2 2 3"), "line 3: .* single-mode"),
        (SCH.replace("[4]", "[x]"), "line 3: expected an integer"),
    ],
)
def test_a_bad_file_is_named_by_line_and_cause(text, words):
    with pytest.raises(pt.GraphFormatError, match=words):
        read(text)


@pytest.mark.parametrize(
    ("table", "error", "words"),
    [
        ([*ROWS, ("paint", 1, "plaster, floor")], ValueError, "row 4: 'paint' waits for 'floor'"),
        ([*ROWS, ("paint", timedelta(1), "")], ValueError, "row 0: .* has no unit"),
        (COLUMNS | {"duration": [1]}, ValueError, "one length"),
        (["walls"], TypeError, "row 0"),
        ("house.csv", TypeError, "Schedule.read"),
    ],
)
def test_a_bad_table_is_named_by_row_and_cause(table, error, words):
    with pytest.raises(error, match=words):
        pt.Schedule.from_tasks(table)


def test_tasks_in_an_index_without_a_name():
    frame = pd.DataFrame(COLUMNS).set_index("task").rename_axis(None)
    assert pt.Schedule.from_tasks(frame).earliest() == EARLIEST
