"""Tells which kind of schedule a file holds, and hands it to that kind's reader."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from potentia._core.parse import Status, split_row
from potentia._edges.tables import ReadReport
from potentia._edges.tables.options import TableOptions
from potentia._files.delimited.grid import decoded, each_row
from potentia._files.delimited.layout import open_table
from potentia._files.delimited.names import check_code_page
from potentia._files.formats.workbook import looks_like_zip, sheet_as_text
from potentia._files.notes import Notes
from potentia._files.streams.limits import MAX_COLUMNS, Budget
from potentia._files.streams.messages import format_error, quote
from potentia._files.streams.source import open_source
from potentia._files.streams.text import Text, line_end
from potentia._files.suffixes import File, suffix_of
from potentia._schedule.plans.plan import Plan
from potentia._schedule.plans.rcpsp import looks_like_rcpsp, rcpsp_plan
from potentia._schedule.plans.rule_tables import names_bounds, names_rules, rule_plan
from potentia._schedule.plans.sheets import Choices, Sheet, warn
from potentia._schedule.plans.task_columns import count_task_roles, ends_with_links
from potentia._schedule.plans.tasks import task_plan

_DELIMITERS = ",;\t| "
_LINES_BEFORE_HEADER = 50
# What a schedule's objects take for one cell, in the edges by which the budget counts.
_EDGES_PER_CELL = 8


class _Header(NamedTuple):
    roles: int  # how many of a table's three columns it names
    is_for_rules: bool
    names: list[str]
    delimiter: str
    stop: int = 0


def _judge(names: list[str], delimiter: str, choices: Choices) -> _Header:
    roles = count_task_roles(names, choices)
    may_be_rules = names_rules(names) and all(choice is None for choice in choices[:3])
    if may_be_rules and (roles < 3 or names_bounds(names)):
        return _Header(3, True, names, delimiter)
    return _Header(roles, False, names, delimiter)


def _find_header(text: Text, choices: Choices, delimiters: Sequence[str]) -> _Header | None:
    """The line, and the delimiter, that give the most known names. Titles may stand above it."""
    text.head()
    best, start = None, text.start
    for _ in range(_LINES_BEFORE_HEADER):
        for delimiter in delimiters if start < len(text.data) else ():
            status, cells, stop = split_row(text.data, start, delimiter, MAX_COLUMNS)
            names = [cell.decode(errors="replace") for cell in cells] if status == Status.OK else []
            header = _judge(names, delimiter, choices)._replace(stop=stop)
            # Primavera writes its codes for the columns, and under them their names.
            is_second_line = best is not None and best.stop == start and header.roles == 3
            if header.roles > (best.roles if best else 1) or is_second_line:
                best = header
        start = line_end(text.data, start) or len(text.data)
    return best


def _read_sheet(text: Text, names: list[str], delimiter: str, options: TableOptions) -> Sheet:
    rows: list[list[str]] = []
    lines: list[int] = []
    budget, width, next_line, has_every_row = Budget(), len(names), text.line, True
    for line, fields in each_row(text, delimiter, None):
        cells = decoded(text, fields, line)
        follows_gap = line != next_line or bool(rows and not any(rows[-1]))
        if names and follows_gap and cells[:2] == names[:2] and cells != names:
            break  # GanttProject goes on with a table of resources
        has_every_row = has_every_row and line == next_line and cells != names
        next_line = text.line
        if cells != names:
            rows.append(cells)
            lines.append(line)
        width = max([width, *(column + 1 for column, cell in enumerate(cells) if cell)])
        if budget.objection(0, _EDGES_PER_CELL * width * len(rows)):
            raise text.error(f"the first {len(rows):,} rows do not fit into memory", line)
    if text.first_line_not_utf8 is not None:
        check_code_page(text, [cell for cells in rows for cell in cells])
    return Sheet(
        (names + [""] * width)[:width],
        [(cells + [""] * width)[:width] for cells in rows],
        lambda row, cause: format_error(text.name, None if row is None else lines[row], cause),
        options.decimal,
        is_text=True,
        has_every_row=has_every_row,
    )


def _refuse_spilt_cells(sheet: Sheet, named: int, delimiter: str) -> None:
    for row, cells in enumerate(sheet.rows):
        if spilt := next(filter(None, cells[named:]), None):
            cause = f"{quote(spilt)} is in no column; a value with {delimiter!r} in it needs quotes"
            raise sheet.error(row, cause)


def _sheet_without_known_names(text: Text, choices: Choices, options: TableOptions) -> Sheet:
    """Tasks in three columns, or in those that the caller chose, with a header or without."""
    delimiter = open_table(text, None, options, Notes()).delimiter
    sheet = _read_sheet(text, [], delimiter, options)
    first = next((row for row, cells in enumerate(sheet.rows) if any(cells)), None)
    if first is None:
        raise sheet.error(None, "the file holds no tasks and no rules")
    cells = sheet.rows[first]
    if not any(cell[:1].isdigit() for cell in cells):
        sheet.header, sheet.rows[first] = list(cells), [""] * len(cells)
        sheet.has_every_row = False
    elif choices.duration is None and (
        cells[0][:1].isdigit() or not any(cells[1:2]) or not cells[1][0].isdigit()
    ):
        raise sheet.error(
            first,
            "found no header; name the columns task, duration and predecessors, "
            "or from, to, at least and at most",
        )
    return sheet


def _plan_of_text(text: Text, choices: Choices, options: TableOptions) -> Plan:
    if suffix_of(text.name) == ".sch" or looks_like_rcpsp(text.head()):
        return rcpsp_plan(text)
    header = _find_header(text, choices, options.delimiter or _DELIMITERS)
    if header is None:
        return task_plan(_sheet_without_known_names(text, choices, options), choices)
    text.advance(header.stop)
    sheet = _read_sheet(text, header.names, header.delimiter, options)
    if header.is_for_rules or not ends_with_links(header.names):
        _refuse_spilt_cells(sheet, len(header.names), header.delimiter)
    return (rule_plan if header.is_for_rules else task_plan)(sheet, choices)


def read_plan(file: File, choices: Choices, options: TableOptions) -> Plan:
    report = ReadReport()
    with open_source(file, report, False) as source:
        if looks_like_zip(source.head):
            text, options = sheet_as_text(source, options)
        elif options.sheet is not None:
            raise ValueError(f"{source.name}: only a workbook has sheets")
        else:
            text = Text(source, options.encoding)
        plan = _plan_of_text(text, choices, options)
    for message in report.warnings:
        warn(message)
    return plan
