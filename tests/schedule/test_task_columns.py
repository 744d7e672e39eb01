"""Every column of a plan is used, is harmless, or is named in one warning."""

import io
import pickle
from datetime import timedelta

import pandas as pd
import pytest

import potentia as pt

pytestmark = pytest.mark.filterwarnings("error")

TASKS = "Task,Duration,Predecessors"


def read(text, **options):
    return pt.Schedule.read(io.StringIO(text.replace("|", "\n")), **options)


def frame(text):
    return pd.read_csv(io.StringIO(text.replace("|", "\n")), dtype={"WBS": str, "WBS ID": str})


QUIET = {
    "own ids": ("UID,Task Name,Duration,Predecessors|3,attic,7,2|1,base,5,|2,cellar,3,", 10),
    "ids of unknown name": ("Pos,Task,Duration,Predecessors|30,c,7,20|10,a,5,|20,b,3,", 10),
    "codes of unknown name": ("Kz,Task,Duration,Predecessors|X,c,7,Y|Y,a,5,", 12),
    "rows' numbers as ids": ("Pos,Task,Duration,Predecessors|1,a,5,|2,b,3,1", 8),
    "id before unique id": (
        "Unique ID,ID,Name,Duration,Predecessors|2,1,a,5,|1,2,b,3,|3,3,c,1,1",
        6,
    ),
    "by unique id": (
        "ID,Unique ID,Name,Days,Unique ID Predecessors|1,2,a,5,|2,1,b,3,|3,3,c,1,1",
        5,
    ),
    "by WBS": ("WBS ID,Task Name,Duration,Predecessor|1.1,dig,5,|1.2,pour,3,1.1", 8),
    "by WBS beside ids": ("ID,WBS,Name,Days,After|1,1.1,a,9,|2,1.2,b,1,1.1|3,2,c,2,|4,3,d,9,2", 11),
    "summary by WBS": (
        "ID,WBS,Name,Days,After|1,1,P,4,|2,2,B,8,1|3,2.1,a,5,|4,2.2,b,3,3|5,3,c,2,2",
        14,
    ),
    "sorted WBS": ("WBS,Name,Days,After|2.1,a,5,|2.0,B,5,P|1.0,P,4,", 9),
    "indented": ("ID,Name,Days,After|1,P,4,|2,B,8,1|3,   a,5,|4,   b,3,3|5,c,2,2", 14),
    "quoted indents": ('Name,Days,After|P,4,|B,,P|"  a",5,|"  C",,a|"    b",3,', 12),
    "by parent": ("ID,Name,Days,After,Parent|1,P,4,,|2,B,,1,|3,a,5,,2", 9),
    "by level": ("Name,Level,Days,After|P,0,4,|B,0,5,P|a,1,5,", 9),
    "blanks after commas": ("ID, Name, Days, After|1, a, 4,|2, b, 5, 1", 9),
    "inactive": (f"{TASKS},Active|a,5,,Yes|pool,20,a,No|b,2,a,Yes", 7),
    "cancelled": (f"{TASKS},Status|a,5,,Done|pool,,a,Cancelled|b,2,a,Open", 7),
    "inactive summary": (f"{TASKS},Inactive,Outline Level|a,5,,0,1|S,9,,1,1|b,9,a,0,2", 5),
    "two predecessors": ("Task,Duration,Predecessor,Predecessor 2|A,3,,|B,9,,|C,2,A,B", 11),
    "details for each": (
        "Task,Days,Pred 1,Type 1,Lag 1,Pred 2,Type 2,Lag 2|A,3,,,,,,|B,9,,,,,,|C,2,A,FS,1,B,SS,8",
        10,
    ),
    "a row for each link": (f"{TASKS},Type,Lag|A,3,,,|B,9,,,|C,2,A,FS,9|C,2,B,SS,1", 14),
    "successors too": (f"{TASKS},Successors|A,3,,B|B,9,ASS,C|C,2,,", 11),
    "type": (f"{TASKS},Type|A,3,,|B,9,A,Start-to-Start", 9),
    "type of task": (f"{TASKS},Type|A,3,,Task|B,0,A,Milestone", 3),
    "lists of details": (f'{TASKS},Link type,Lag|A,3,,,|B,9,,,|C,2,"A, B","FS, SS","9, 1"', 14),
    "least lag": (f"{TASKS},Min lag|A,3,,0|B,4,A,2", 9),
    "lag in its own unit": ("Task,Hours,After,Lag (minutes)|A,3,,|B,4,A,30", 7.5),
    "lag in percent": (f"{TASKS},Lag|A,4,,|B,4,A,50%", 10),
    "column of units": (f"{TASKS},Unit|A,3,,hours|B,30,A,min|C,1,B,h", 4.5),
    "release": (f"{TASKS},Start no earlier than|A,3,,|B,4,A,10", 14),
    "earliest finish": (f"{TASKS},Finish no earlier than|A,3,,|B,4,A,10", 10),
    "constraint": (
        f"{TASKS},Constraint Type,Constraint Date|A,3,,As Soon As Possible,NA"
        "|B,4,A,Must Start On,10",
        14,
    ),
    "three estimates": ("Task,Optimistic,Most likely,Pessimistic,After|A,1,3,9,|B,2,4,6,A", 7),
    "harmless": (
        f"{TASKS},Start,Finish,Resource Names,% Complete,Notes,Cost,Owner,Due date,Spare"
        "|A,3,,Mon 3/2/26,Wed 3/4/26,Ann,50%,wet,120,Bo,2026-03-05,",
        3,
    ),
}


@pytest.mark.parametrize("name", QUIET)
def test_a_plan_is_understood_without_a_word(name, tmp_path):
    text, length = QUIET[name]
    assert max(read(text).earliest().values()) == length
    if name != "blanks after commas":
        assert max(pt.Schedule.from_tasks(frame(text)).earliest().values()) == length
        frame(text).to_excel(tmp_path / "plan.xlsx", index=False)
        assert max(pt.Schedule.read(tmp_path / "plan.xlsx").earliest().values()) == length


@pytest.mark.parametrize(
    ("text", "length", "words", "options"),
    [
        (
            f"{TASKS},Puffer,Kran|A,3,,2,x",
            3,
            "'Puffer', 'Kran' were not",
            {"ignore": ["Puffer", 4]},
        ),
        (f"{TASKS},Puffer|A,3,,2", 3, r"ignore=\['Puffer'\]", {"task": "Task"}),
        (f"{TASKS},Deadline|A,3,,2026-03-05", 3, "'Deadline' was not", {"ignore": 3}),
        (f"{TASKS},Earliest start|A,3,,4", 3, "'Earliest start'", {"ignore": "Earliest start"}),
        (f",{TASKS}|0,dig,5,|1,order,3,|2,pour,7,1", 10, "not to count rows", {"task": 0}),
        (f"{TASKS},Active|a,5,,1|b,9,a,0|c,2,b,1", 7, "'b' is inactive", {"predecessors": 2}),
        (f"{TASKS},Lead,Mode|a,5,,,|b,1,a,2,SS", 6, "'Lead', 'Mode' were", {"ignore": [3, 4]}),
        ("WBS,Name,Days,After|2,a,5,|1,b,1,|3,c,1,1", 5, "column 'WBS'", {"task": "Name"}),
        (f"{TASKS},Lag|a,5,,4", 5, "lag of 'a'", {"predecessors": 2}),
        (f"{TASKS},Max lag|a,3,,|b,4,a,2", 7, "'Max lag' delays no task", {"predecessors": 2}),
        (f"{TASKS}|a,3,|b,4,#N/A", 4, "#N/A", {"predecessors": 2}),
        ("WBS,Name,Days,After|1,a,2,|1.1,b,3,a", 5, "'a' may be a summary", {"task": "Name"}),
        ("from,to,type,min|A,B,FS,2|B,C,SS,1", 3, "'type' was not used", {"ignore": "type"}),
        ("from,to,min,duration|A,B,2,5", 2, "'duration' was not used", {"ignore": "duration"}),
    ],
)
def test_what_is_in_doubt_is_named_once_with_its_option(text, length, words, options):
    with pytest.warns(UserWarning, match=words) as caught:
        assert max(read(text).earliest().values()) == length
    assert len(caught) == 1
    assert f"{next(iter(options))}=" in str(caught[0].message) or "task" in options
    assert max(read(text, **options).earliest().values()) == length


def test_a_greatest_lag_holds_the_earlier_task_back_or_conflicts():
    text = f"{TASKS},Max lag|mix,1,,|heat,9,,|bake,2,mix,3|bake,2,heat,"
    assert read(text).earliest() == {"start": 0, "mix": 5, "heat": 0, "bake": 9, "end": 11}
    assert read(text.replace("heat,9,,", "heat,9,mix,")).conflict().excess == 6
    assert read(text, ignore="Max lag").earliest()["mix"] == 0


def test_a_deadline_bounds_the_finish():
    text = f"{TASKS},Deadline|a,3 days,,|b,4 days,a,{{}}|c,20 days,,"
    assert read(text.format("2 weeks"), days_per_week=5).latest()["b"] == 6
    assert read(text.format(6)).conflict().excess == 1


def test_limits_may_be_timedeltas():
    hour = timedelta(hours=1)
    rows = [{"task": "a", "duration": hour, "after": None, "release": 2 * hour}]
    assert pt.Schedule.from_tasks(rows).earliest()["end"] == 3 * hour


def test_a_frames_own_index_can_be_what_links_refer_to():
    tasks = frame(f"{TASKS}|c,7,20|a,5,|b,3,").set_axis([30, 10, 20])
    assert pt.Schedule.from_tasks(tasks).earliest()["end"] == 10


def test_a_workbooks_indents_and_numbers(tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    book = openpyxl.Workbook()
    rows = [[1.1, "P", "1,5", None], [1.2, "B", 9, 1.1], [1.3, "a", 2.25, None]]
    for row in [["Nr", "Name", "Days", "After"], *rows]:
        book.active.append(row)
    book.active["B4"].alignment = openpyxl.styles.Alignment(indent=1)
    book.save(tmp_path / "plan.xlsx")
    assert pt.Schedule.read(tmp_path / "plan.xlsx").durations == {"1.1": 1.5, "1.3": 2.25}


def test_estimates_and_shares_stay_with_the_schedule():
    plan = read("Task,Days,Best case,Worst case,After|A,3,1,9,|B,4,,,AFF+50%")
    plan = pickle.loads(pickle.dumps(plan))
    assert plan._tasks.estimates == {"A": (1, 3, 9)}
    assert plan._tasks.shares == {0: (1.5, -1), 1: (1, 0), 2: (1, 0)}


def test_rules_may_be_switched_off_and_have_units():
    text = "from,to,min,unit,active,note|a,b,2,h,yes,x|b,c,30,min,yes,|a,c,9,h,no,"
    assert read(text).gap("a", "c")[0] == 2.5


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{TASKS},Lag|a,1,,0|b,1,a,1|c,1,b,soon", "line 4: a lag of 'c' is 'soon'"),
        (f"{TASKS},Type|a,1,,FS|b,1,a,FS|c,1,b,XY", "line 4: 'XY' in column 'Type'"),
        (f"{TASKS},Lag|a,1,,|b,1,aFS+2,3", "line 3: .* has its own lag"),
        (f'{TASKS},Lag|a,1,,|b,1,,|c,1,"a;b",1;2;3', "3 values for 2 links"),
        (f"{TASKS},Max lag,Outline Level|S,,,,1|a,1,,,2|b,1,S,2,1", "'S' is a summary"),
    ],
)
def test_a_bad_detail_names_its_line(text, words):
    with pytest.raises(pt.GraphFormatError, match=words):
        read(text)


STARS = "*" * 72
PSPLIB = (
    f"{STARS}|jobs (incl. supersource/sink ):  4|{STARS}|PRECEDENCE RELATIONS:|jobnr. #modes|"
    f"1 1 2 2 3|2 1 1 4|3 1 1 4|4 1 0|{STARS}|REQUESTS/DURATIONS:|jobnr. mode duration R 1|---|"
    f"1 1 0 0|2 1 5 1|3 1 3 1|4 1 0 0|{STARS}|"
)
PATTERSON = "4 1||2||0 0 2 2|3|5 1 1 4|3 1 1 4|0 0 0|"


@pytest.mark.parametrize("text", [PSPLIB, PATTERSON])
def test_project_instances(text):
    plan = read(text)
    assert (plan.earliest(), plan.slack()[3]) == ({1: 0, 2: 0, 3: 0, 4: 5}, 2)
    assert plan.durations == {2: 5, 3: 3}


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.sm", PSPLIB.replace("2 1 1 4", "2 3 1 4"), "single-mode"),
        ("a.sm", PSPLIB.replace("4 1 0 0|", ""), "before job 4 of 4"),
        ("a.sm", PSPLIB.replace("3 1 1 4", "3 1 1 9"), "successor 9"),
        ("a.rcp", PATTERSON[:-6], "within job 4"),
        ("a.rcp", PATTERSON + "7", "numbers follow"),
        ("a.xer", "ERMHDR\t8.0|", "Primavera XER"),
    ],
)
def test_a_damaged_or_foreign_instance(name, text, words, tmp_path):
    (tmp_path / name).write_text(text.replace("|", "\n"))
    with pytest.raises(pt.GraphFormatError, match=words):
        pt.Schedule.read(tmp_path / name)
