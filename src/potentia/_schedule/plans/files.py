"""Tells which kind of schedule a file holds, and hands it to that kind's reader."""

from __future__ import annotations

import csv
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from potentia._core.parse import Status, split_row
from potentia._edges.tables import ReadReport
from potentia._files.delimited.grid import decoded, each_row_as_written
from potentia._files.delimited.layout import open_table
from potentia._files.delimited.names import check_code_page
from potentia._files.formats.foreign import foreign_format
from potentia._files.formats.workbook import Worksheet, looks_like_zip
from potentia._files.notes import Notes
from potentia._files.streams.limits import MAX_COLUMNS, Budget
from potentia._files.streams.messages import format_error, quote
from potentia._files.streams.source import open_source
from potentia._files.streams.text import Text, ascii_head, line_end
from potentia._files.suffixes import File, suffix_of
from potentia._schedule.plans.plan import Plan
from potentia._schedule.plans.psplib import (
    looks_like_patterson,
    looks_like_psplib,
    patterson_plan,
    psplib_plan,
)
from potentia._schedule.plans.rcpsp import looks_like_rcpsp, rcpsp_plan
from potentia._schedule.plans.rule_tables import names_bounds, names_rules, rule_plan
from potentia._schedule.plans.sheets import PlanOptions, Real, Sheet
from potentia._schedule.plans.task_columns import count_task_roles, ends_with_links
from potentia._schedule.plans.tasks import task_plan

_DELIMITERS = ",;\t| "
_LINES_BEFORE_HEADER = 50
# What a schedule's objects take for one cell, in the edges by which the budget counts.
_EDGES_PER_CELL = 8
_INSTANCES = (
    ("RCPSP/max", ".sch", looks_like_rcpsp, rcpsp_plan),
    ("PSPLIB", ".sm", looks_like_psplib, psplib_plan),
    ("Patterson", ".rcp", looks_like_patterson, patterson_plan),
)


class _Header(NamedTuple):
    roles: int  # how many of a table's three columns it names
    is_for_rules: bool
    names: list[str]
    delimiter: str
    stop: int = 0


def _judge(names: list[str], delimiter: str, options: PlanOptions) -> _Header:
    roles = count_task_roles(names, options)
    may_be_rules = (
        names_rules(names) and (options.task, options.duration, options.predecessors) == (None,) * 3
    )
    if may_be_rules and (roles < 3 or names_bounds(names)):
        return _Header(3, True, names, delimiter)
    return _Header(roles, False, names, delimiter)


def _find_header(text: Text, options: PlanOptions, delimiters: Sequence[str]) -> _Header | None:
    """The line, and the delimiter, that give the most known names. Titles may stand above it."""
    text.head()
    best, start = None, text.start
    for _ in range(_LINES_BEFORE_HEADER):
        for delimiter in delimiters if start < len(text.data) else ():
            status, cells, stop = split_row(text.data, start, delimiter, MAX_COLUMNS)
            names = [cell.decode(errors="replace") for cell in cells] if status == Status.OK else []
            header = _judge(names, delimiter, options)._replace(stop=stop)
            # Primavera writes its codes for the columns, and under them their names.
            is_second_line = best is not None and best.stop == start and header.roles == 3
            is_second_line &= not any(name[:1].isdigit() for name in names)
            if header.roles > (best.roles if best else 1) or is_second_line:
                best = header
        start = line_end(text.data, start) or len(text.data)
    return best


def _as_written(line: bytes, delimiter: str, column: int) -> str:
    """A cell with the blanks before it, which the parser drops."""
    with suppress(csv.Error, IndexError, StopIteration):
        return next(csv.reader([line.decode(errors="replace")], delimiter=delimiter))[column]
    return ""


def _read_sheet(
    text: Text, names: list[str], delimiter: str, options: PlanOptions, reals: Mapping[str, str]
) -> Sheet:
    written: list[bytes] = []
    rows: list[list[str]] = []
    lines: list[int] = []
    budget, width, next_line, has_every_row = Budget(), len(names), text.line, True
    for line, fields, whole in each_row_as_written(text, delimiter, None):
        cells = [
            Real(reals[cell]) if cell in reals else cell for cell in decoded(text, fields, line)
        ]
        follows_gap = line != next_line or bool(rows and not any(rows[-1]))
        if names and follows_gap and cells[:2] == names[:2] and cells != names:
            break  # GanttProject goes on with a table of resources
        has_every_row = has_every_row and line == next_line and cells != names
        next_line = text.line
        if cells != names:
            rows.append(cells)
            lines.append(line)
            written.append(whole)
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
        written=lambda row, column: _as_written(written[row], delimiter, column),
        report=text.report,
    )


def _refuse_spilt_cells(sheet: Sheet, named: int, delimiter: str) -> None:
    for row, cells in enumerate(sheet.rows):
        if spilt := next(filter(None, cells[named:]), None):
            cause = f"{quote(spilt)} is in no column; a value with {delimiter!r} in it needs quotes"
            raise sheet.error(row, cause)


def _sheet_without_known_names(text: Text, options: PlanOptions, reals: Mapping[str, str]) -> Sheet:
    """Tasks in three columns, or in those that the caller chose, with a header or without."""
    delimiter = open_table(text, None, options, Notes()).delimiter
    sheet = _read_sheet(text, [], delimiter, options, reals)
    first = next((row for row, cells in enumerate(sheet.rows) if any(cells)), None)
    if first is None:
        raise sheet.error(None, "the file holds no tasks and no rules")
    cells = sheet.rows[first]
    if not any(cell[:1].isdigit() for cell in cells):
        sheet.header, sheet.rows[first] = list(cells), [""] * len(cells)
        sheet.has_every_row = False
    elif options.duration is None and (
        cells[0][:1].isdigit() or not any(cells[1:2]) or not cells[1][0].isdigit()
    ):
        raise sheet.error(
            first,
            "found no header; name the columns task, duration and predecessors, "
            "or from, to, at least and at most",
        )
    return sheet


def _plan_of_table(text: Text, options: PlanOptions, reals: Mapping[str, str]) -> Plan:
    options = replace(options, file_name=text.name)
    header = _find_header(text, options, options.delimiter or _DELIMITERS)
    if header is None:
        return task_plan(_sheet_without_known_names(text, options, reals), options)
    text.advance(header.stop)
    sheet = _read_sheet(text, header.names, header.delimiter, options, reals)
    if header.is_for_rules or not ends_with_links(header.names):
        _refuse_spilt_cells(sheet, len(header.names), header.delimiter)
    return (rule_plan if header.is_for_rules else task_plan)(sheet, options)


def read_plan(file: File, options: PlanOptions) -> tuple[Plan, ReadReport]:
    """The caller gives the report's warnings."""
    report = ReadReport()
    with open_source(file, report, False) as source:
        if looks_like_zip(source.head):
            sheet = Worksheet(
                source, options, lambda names: _judge(names, ",", options).roles == 3, True
            )
            options = replace(options, delimiter=",", decimal=sheet.options.decimal)
            with sheet.explaining():
                return _plan_of_table(sheet.text(), options, sheet.usual_spellings()), report
        if options.sheet is not None:
            raise ValueError(f"{source.name}: only a workbook has sheets")
        foreign = foreign_format(ascii_head(source))
        if foreign and foreign[0] not in (name for name, *_ in _INSTANCES):
            raise source.error(
                f"the {foreign[0]} format is not read as a schedule; export the tasks as CSV"
            )
        text = Text(source, options.encoding)
        for name, suffix, is_marked, read in _INSTANCES:
            if suffix_of(text.name) == suffix or is_marked(text.head()):
                report.shape = name
                return read(text), report
        return _plan_of_table(text, options, {}), report
