"""A table with a row for each task, as project tools export it."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from potentia._schedule.amounts import Amount, Kind, bound_of, common_kind, in_kind
from potentia._schedule.plans.durations import (
    Cell,
    Scale,
    learn_decimal_mark,
    unit_called,
    unit_in_name,
)
from potentia._schedule.plans.links import Link
from potentia._schedule.plans.plan import Plan
from potentia._schedule.plans.sheets import PlanOptions, Sheet, is_blank
from potentia._schedule.plans.task_columns import limit_called
from potentia._schedule.plans.task_names import ABOUT_TASKS, LIMITS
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


class _Spans:
    """Every span in the table, in one unit. Each is read under a key of the caller's."""

    def __init__(self, tasks: TaskRows) -> None:
        self._tasks, self._sheet, columns = tasks, tasks.sheet, tasks.columns
        self._unit = unit_in_name(self._sheet.header[columns.duration])
        self.main: dict[Hashable, Cell] = {}
        self.others: dict[Hashable, Cell] = {}
        learn_decimal_mark(self._sheet, [columns.duration, *columns.estimates])

    def read(self, row: int, what: str, value: Any, column: int | None) -> Cell:
        """`column` is None for a lag that is written with its link."""
        sheet, units = self._sheet, self._tasks.columns.unit
        unit = None if column is None else unit_in_name(sheet.header[column])
        if unit is None and units is not None and not is_blank(word := sheet.rows[row][units]):
            unit = unit_called(word)
            if unit is None:
                raise sheet.error(row, f"{word!r:.40} is no unit of time")
        if isinstance(value, str) and value.endswith("%") and "lag" in what:
            value, unit = value.rstrip("% "), None
        return Cell.read(
            sheet, row, f"{what} of {self._tasks.called(row)}", value, unit, self._unit
        )

    def scale(self) -> Scale:
        main, others = (
            [cell.span for cell in cells.values()] for cells in (self.main, self.others)
        )
        return Scale(main, self._unit, self._tasks.options, is_work=True, others=others)


def _limits(tasks: TaskRows) -> Iterator[tuple[int, str, int]]:
    """The row, the kind and the column of each limit on a task's start or finish."""
    columns = tasks.columns
    for row in tasks.rows:
        cells = tasks.sheet.rows[row]
        yield from ((row, kind, c) for c, kind in columns.limits.items() if not is_blank(cells[c]))
        if columns.constraint and (kind := limit_called(cells[columns.constraint[0]]) or ""):
            if is_blank(cells[columns.constraint[1]]):
                raise tasks.sheet.error(row, f"the constraint of {tasks.called(row)} has no time")
            yield row, kind, columns.constraint[1]


def _read_spans(tasks: TaskRows) -> _Spans:
    spans, sheet, columns = _Spans(tasks), tasks.sheet, tasks.columns
    for row in (row for row in tasks.rows if row not in tasks.leaves):
        cells = sheet.rows[row]
        filled = [c for c in (columns.duration, *columns.estimates[1:2]) if not is_blank(cells[c])]
        if not filled:
            cause = f"the duration of {tasks.called(row)} is missing; a milestone takes 0"
            raise sheet.error(row, cause)
        spans.main[row] = spans.read(row, "the duration", cells[filled[0]], filled[0])
        for column in columns.estimates:
            if not is_blank(cells[column]):
                spans.others[row, column] = spans.read(row, "an estimate", cells[column], column)
    for link, row in tasks.links:
        for which, lag in enumerate((link.lag, link.greatest_lag)):
            if lag is not None:
                group = spans.main if link.columns[which] is None else spans.others
                group[link, row, which] = spans.read(row, "a lag", lag, link.columns[which])
    for row, kind, column in _limits(tasks):
        spans.others[row, column] = spans.read(row, f"the {kind}", sheet.rows[row][column], column)
    return spans


class _Planner:
    """A task's event is its start, so a rule from or to its finish takes in its duration."""

    def __init__(self, tasks: TaskRows) -> None:
        self.tasks, self.sheet, self.labels = tasks, tasks.sheet, tasks.labels
        spans = _read_spans(tasks)
        self.cells, self.scale = spans.main | spans.others, spans.scale()
        self.sheet.report.warnings += self.scale.warnings
        durations = {row: self.value(row) for row in tasks.rows if row not in tasks.leaves}
        self.lengths = {row: _amount(value) for row, value in durations.items()}
        for row, (amount, _) in self.lengths.items():
            if amount < 0:
                raise self.sheet.error(row, f"{self.cells[row].what}, which is below zero")
        by_label = {self.labels[row]: duration for row, duration in durations.items()}
        start, end = _free_name("start", self.labels), _free_name("end", self.labels)
        self.plan = Plan(start, [*by_label, end], [], end, self.scale.unit, by_label)

    def value(self, key: Hashable) -> Any:
        return self.cells[key].value(self.sheet, self.scale)

    def add(self, rule: Rule, of_earlier: int | Fraction, of_later: int) -> None:
        if of_earlier or of_later:
            self.plan.shares[len(self.plan.rules)] = of_earlier, of_later
        self.plan.rules.append(rule)

    def add_link(self, link: Link, row: int, earlier: int, later: int) -> None:
        """A lag in percent belongs to the earlier task's share, so each has a rule of its own."""
        of_earlier, of_later = int(link.type[0] == "F"), -int(link.type[1] == "F")
        (amount, kind), labels = self.lengths[later], self.labels
        terms = [self.lengths[earlier]] * of_earlier + [(-amount, kind)] * -of_later
        name = _link_name(link.type, labels[earlier], labels[later])
        bounds: list[tuple[Any, int | Fraction]] = []
        for which, lag in enumerate((link.lag, link.greatest_lag)):
            if isinstance(lag, str) and lag.endswith("%"):
                share = self.cells[link, row, which].percentage(self.sheet) / 100
                bounds.append(
                    (_total([*terms, _share_of(self.lengths[earlier], share)]), of_earlier + share)
                )
            elif lag is not None:
                bounds.append(
                    (_total([*terms, _amount(self.value((link, row, which)))]), of_earlier)
                )
            else:
                bounds.append(
                    (None if which else _total(terms), bounds[0][1] if which else of_earlier)
                )
        (least, share_of_least), (most, share_of_most) = bounds
        ends = labels[earlier], labels[later]
        if share_of_least != share_of_most:
            self.add(Rule(*ends, None, most, name), share_of_most, of_later)
            most = None
        self.add(Rule(*ends, least, most, name), share_of_least, of_later)

    def add_limit(self, row: int, kind: str, column: int) -> None:
        end, is_least, is_most, _ = LIMITS[kind]
        # A summary starts with its first task and ends with its last, whichever that is.
        if row in self.tasks.leaves and (is_most if end == "S" else is_least):
            raise self.sheet.error(
                row, f"a {kind} needs a task, and {self.tasks.called(row)} is a summary"
            )
        for task in self.tasks.leaves.get(row, [row]):
            (amount, type), label = self.lengths[task], self.labels[task]
            bound = _total([_amount(self.value((row, column))), *[(-amount, type)] * (end == "F")])
            bounds = bound if is_least else None, bound if is_most else None
            self.add(
                Rule(self.plan.start, label, *bounds, f"the {kind} of {label}"), 0, -(end == "F")
            )

    def add_estimates(self, row: int) -> None:
        """A blank estimate is the likely one, and that is the duration."""
        keys = [(row, column) for column in self.tasks.columns.estimates]
        if any(key in self.cells for key in keys[::2]):
            likely = self.value(keys[1] if keys[1] in self.cells else row)
            least, most = (self.value(key) if key in self.cells else likely for key in keys[::2])
            self.plan.estimates[self.labels[row]] = least, likely, most


def task_plan(sheet: Sheet, options: PlanOptions) -> Plan:
    tasks = TaskRows(sheet, options)
    planner = _Planner(tasks)
    plan = planner.plan
    for link, row in tasks.links:
        for earlier, later in tasks.pairs(link, row):
            planner.add_link(link, row, earlier, later)
    for limit in _limits(tasks):
        planner.add_limit(*limit)
    for row in planner.lengths:
        planner.add_estimates(row)
    for task, length in plan.durations.items():
        planner.add(Rule(task, plan.end, length, None, f"finish {task}"), 1, 0)
    sheet.report.shape = "tasks"
    sheet.account_for(
        dict(sorted(tasks.columns.roles.items())),
        ABOUT_TASKS,
        options,
        tasks.columns.doubted(bool(tasks.leaves)),
    )
    return plan
