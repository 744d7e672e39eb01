"""``potentia schedule``."""

from __future__ import annotations

import argparse
import json
import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from potentia._cli.console import Exit, say
from potentia._cli.input import delimiter_named, protect_input
from potentia._cli.parser import add_command, given
from potentia._cli.printing.csv import cell
from potentia._cli.printing.output import add_destination, format_for, goes_to_terminal
from potentia._cli.printing.plot import add_plot, check_plot, write_plot
from potentia._files.streams.target import open_target

if TYPE_CHECKING:
    from potentia._cli.parser import Commands
    from potentia._schedule import Conflict, Schedule
    from potentia._schedule.risk import Risk

_FORMATS = ("csv", "json")
_READING = ("task", "duration", "predecessors", "ignore", "hours_per_day", "days_per_week")
_TEXT = ("delimiter", "decimal", "encoding", "sheet")
_EVENT_FIELDS = ("event", "earliest", "latest", "slack")
_TASK_FIELDS = ("task", "criticality", "sensitivity")
_PERCENTILES = (10, 50, 80, 90, 95)
_RULE_FIELDS = ("earlier", "later", "at_least", "at_most", "name")


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "schedule",
        run,
        "find when tasks or events can happen, or the rules that conflict",
        "Reads a table of tasks, a table of rules or a project instance, and prints\n"
        "event,earliest,latest,slack. If rules conflict, prints those and exits with 3.",
        [
            "potentia schedule house.csv --plot gantt.svg",
            "potentia schedule house.xlsx --deadline 30 --format json",
            "potentia schedule house.csv --simulate --deadline 30 --plot risk.png",
            "potentia schedule psp1.sch -o times.csv",
        ],
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="the tasks or rules; - is standard input")
    add("--deadline", metavar="TIME", help="no event comes later, as in 30 or '6 weeks'")
    add(
        "--simulate",
        nargs="?",
        type=int,
        const=10_000,
        metavar="N",
        help="draw N samples (10,000) from the optimistic, likely and pessimistic columns",
    )
    add("--seed", type=int, metavar="N", help="for --simulate (default: 0)")
    add("--timeout", type=float, metavar="SECONDS", help="stop solving after this")
    add("--format", choices=_FORMATS, help="default: by OUT's suffix, else csv")
    add_destination(parser)
    add_plot(parser)
    add = parser.add_argument_group("reading (found from the file unless given)").add_argument
    add("--task", metavar="COLUMN", help="what tasks are called: a name, or a position from 0")
    add("--duration", metavar="COLUMN", help="how long they take")
    add("--predecessors", metavar="COLUMN", help="what they wait for")
    add("--ignore", action="append", metavar="COLUMN", help="a column not to use; may repeat")
    add("--hours-per-day", type=float, metavar="N", help="for mixed units (tasks: 8, rules: 24)")
    add("--days-per-week", type=float, metavar="N", help="for mixed units (tasks: 5, rules: 7)")
    add("--delimiter", type=delimiter_named, metavar="C", help="a character, 'tab' or 'space'")
    add("--decimal", choices=(".", ","), metavar="MARK", help="'.' or ','")
    add("--encoding", metavar="NAME", help="such as cp1252 or shift_jis")
    add("--sheet", metavar="NAME", help="a workbook's sheet: a name, or a position from 0")


def _plain(value: Any) -> Any:
    """What JSON can hold. A timedelta becomes its usual text."""
    if value is None or isinstance(value, int | str):
        return value
    if not hasattr(value, "__float__"):
        return str(value)
    return int(value) if math.isfinite(value) and value == int(value) else float(value)


def _text(
    report: dict[str, Any], fields: tuple[str, ...], rows: list[list[Any]], args: argparse.Namespace
) -> Iterator[str]:
    """JSON gives the report, whose last key gets the rows; CSV gives only the rows."""
    rows = [list(map(_plain, row)) for row in rows]
    if format_for(args, _FORMATS) == "json":
        records = [dict(zip(fields, row, strict=True)) for row in rows]
        yield json.dumps(report | {next(reversed(report)): records}) + "\n"
        return
    for row in (fields, *rows):
        yield ",".join(cell(value, goes_to_terminal(args.output)) for value in row) + "\n"


def _deadline(schedule: Schedule, args: argparse.Namespace) -> Any:
    from potentia._schedule.plans.durations import span_like
    from potentia._schedule.plans.sheets import PlanOptions

    if args.deadline is None:
        return None
    length = max(schedule.earliest(**given(args, "timeout")).values())
    options = PlanOptions(**given(args, "hours_per_day", "days_per_week", "decimal"))
    deadline, warnings = span_like(
        length,
        schedule.unit,
        args.deadline,
        "--deadline",
        options,
        is_work=bool(schedule.durations),
    )
    for warning in warnings:
        say(f"warning: {warning}")
    return deadline


def _times(schedule: Schedule, deadline: Any, args: argparse.Namespace) -> Iterator[str]:
    from potentia._schedule.rules import with_unit

    timeout = given(args, "timeout")
    earliest, path = schedule.earliest(**timeout), schedule.critical_path(**timeout)
    length = earliest[path[-1]]
    latest = schedule.latest(deadline=deadline, **timeout)
    slack = schedule.slack(deadline=deadline, **timeout)
    shown = [str(event) for event in path]
    if len(shown) > 20:
        shown[18:-1] = [f"... ({len(shown) - 19} more)"]
    say(f"it takes {with_unit(_plain(length), schedule.unit)}: {' -> '.join(shown)}")
    report = {"length": _plain(length), "unit": schedule.unit, "critical_path": path, "events": []}
    rows = [[event, earliest[event], latest[event], slack[event]] for event in earliest]
    return _text(report, _EVENT_FIELDS, rows, args)


def _chances(risk: Risk, deadline: Any, args: argparse.Namespace) -> Iterator[str]:
    has_end = risk.conflicts < len(risk.finish)
    report: dict[str, Any] = {
        "samples": len(risk.finish),
        "conflicts": risk.conflicts,
        "unit": risk.unit,
        "percentiles": {p: _plain(risk.percentile(p)) for p in _PERCENTILES if has_end},
    }
    summary = repr(risk).removeprefix("<Risk: ").removesuffix(">")
    if deadline is not None:
        report["chance"] = risk.chance(deadline)
        summary += f"; {report['chance']:.1%} meet the deadline"
    say(summary)
    rows = [[task, share, risk.sensitivity[task]] for task, share in risk.criticality.items()]
    return _text(report | {"tasks": []}, _TASK_FIELDS, rows, args)


def _rules(conflict: Conflict, unit: str | None, args: argparse.Namespace) -> Iterator[str]:
    say(conflict)
    report = {"conflict": str(conflict), "excess": _plain(conflict.excess), "unit": unit}
    rows = [[getattr(rule, field) for field in _RULE_FIELDS] for rule in conflict.rules]
    return _text(report | {"rules": []}, _RULE_FIELDS, rows, args)


def run(args: argparse.Namespace) -> Exit:
    from potentia._schedule import Schedule, ScheduleError

    if args.seed is not None and args.simulate is None:
        raise ValueError("--seed is for --simulate")
    format_for(args, _FORMATS)
    protect_input(args.file, args.output)
    check_plot(args)
    schedule, deadline = Schedule.read(args.file, **given(args, *_READING, *_TEXT)), None
    answer: Schedule | Risk = schedule
    try:
        deadline, status = _deadline(schedule, args), Exit.ANSWERED
        if args.simulate is None:
            text = _times(schedule, deadline, args)
        else:
            answer = schedule.simulate(None, args.simulate, **given(args, "seed", "timeout"))
            text = _chances(answer, deadline, args)
    except ScheduleError as error:
        text, status = _rules(error.conflict, schedule.unit, args), Exit.NEGATIVE_CYCLE
    with open_target(args.output) as target:
        target.write_text(text)
    write_plot(args, answer, deadline=deadline)
    return status
