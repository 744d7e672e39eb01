"""A table with a row for each task, as project tools export it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any

from potentia._schedule.amounts import Amount, Kind, bound_of, common_kind, in_kind
from potentia._schedule.plans.durations import Cell, Scale, learn_decimal_mark, unit_in_name
from potentia._schedule.plans.plan import Plan
from potentia._schedule.plans.sheets import (
    Choices,
    Sheet,
    is_blank,
)
from potentia._schedule.plans.task_rows import TaskRows
from potentia._schedule.rules import Rule


def _amount(value: Any) -> tuple[Amount, Kind]:
    amount, kind = bound_of(value, "a span", 0)
    return amount or 0, kind


def _share_of(length: tuple[Amount, Kind], share: Fraction) -> tuple[Amount, Kind]:
    amount, kind = length[0] * share, length[1]
    if kind > Kind.FLOAT:
        return round(amount), max(kind, Kind.TIMEDELTA)
    return (int(amount), kind) if amount.denominator == 1 else (amount, max(kind, Kind.FLOAT))


def _total(terms: list[tuple[Amount, Kind]]) -> Any:
    kind = Kind.ZERO
    for _, term_kind in terms:
        kind = common_kind(kind, term_kind)
    return in_kind(sum(amount for amount, _ in terms), kind)


def _free_name(name: str, labels: Sequence[Any]) -> str:
    while name in labels:
        name = f"project {name}"
    return name


def _link_name(link_type: str, earlier: Hashable, later: Hashable) -> str:
    if link_type == "FS":
        return f"{later} waits for {earlier}"
    verbs = {"S": "starts", "F": "finishes"}
    return f"{later} {verbs[link_type[1]]} after {earlier} {verbs[link_type[0]]}"


def _duration_cells(tasks: TaskRows, unit: str | None) -> dict[int, Cell]:
    sheet, cells = tasks.sheet, {}
    for row in (row for row in tasks.rows if row not in tasks.leaves):
        what, value = (
            f"the duration of {tasks.called(row)}",
            sheet.rows[row][tasks.columns.duration],
        )
        if is_blank(value):
            raise sheet.error(row, f"{what} is missing; a milestone takes 0")
        cells[row] = Cell.read(sheet, row, what, value, unit)
    return cells


def task_plan(sheet: Sheet, choices: Choices) -> Plan:
    """A task's event is its start, so a link from or to its finish takes in its duration."""
    tasks = TaskRows(sheet, choices)
    unit = unit_in_name(sheet.header[tasks.columns.duration])
    learn_decimal_mark(sheet, [tasks.columns.duration])
    cells = _duration_cells(tasks, unit)
    lags = {
        (link, row): Cell.read(
            sheet, row, f"a lag of {tasks.called(row)}", link.lag.rstrip("% "), None
        )
        for link, row in tasks.links
        if link.lag is not None
    }
    scale = Scale([c.span for c in (*cells.values(), *lags.values())], unit, choices, is_work=True)
    durations = {row: cell.value(sheet, scale) for row, cell in cells.items()}
    lengths = {row: _amount(value) for row, value in durations.items()}
    for row, (amount, _) in lengths.items():
        if amount < 0:
            raise sheet.error(row, f"{cells[row].what}, which is below zero")

    labels, rules = tasks.labels, []
    for link, row in tasks.links:
        for earlier, later in tasks.pairs(link, row):
            terms = [lengths[earlier]] if link.type[0] == "F" else []
            if link.type[1] == "F":
                terms.append((-lengths[later][0], lengths[later][1]))
            if link.lag is not None and link.lag.endswith("%"):
                terms.append(_share_of(lengths[earlier], lags[link, row].percentage(sheet) / 100))
            elif link.lag is not None:
                terms.append(_amount(lags[link, row].value(sheet, scale)))
            name = _link_name(link.type, labels[earlier], labels[later])
            rules.append(Rule(labels[earlier], labels[later], _total(terms), None, name))
    by_label = {labels[row]: duration for row, duration in durations.items()}
    start, end = _free_name("start", labels), _free_name("end", labels)
    rules += [Rule(task, end, length, None, f"finish {task}") for task, length in by_label.items()]
    return Plan(start, [*by_label, end], rules, end, scale.unit, by_label)
