"""A table as plain rows, whether it was a frame or a file, and the finding of its columns."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from potentia._base.arrays import is_missing
from potentia._base.hints import suggestion
from potentia._edges.tables import ReadReport, Table, TableOptions, as_table
from potentia._edges.tables.unused import Subject, account_for_unused
from potentia._edges.tables.vocabulary import MISSING_TEXTS


@dataclass(frozen=True)
class PlanOptions(TableOptions):
    """The caller's options for a table of tasks or rules."""

    task: Hashable | None = None
    duration: Hashable | None = None
    predecessors: Any = None  # one column, or a list
    hours_per_day: float | None = None
    days_per_week: float | None = None


class Real(str):
    """A workbook's number as text. Its mark is a point, whatever those typed as text have."""

    __slots__ = ()


IGNORED = "(ignored)"


def _row_error(row: int | None, cause: str) -> ValueError:
    return ValueError(cause if row is None else f"row {row}: {cause}")


@dataclass
class Sheet:
    header: list[str]  # a column without a name has ""
    rows: list[Sequence[Any]]
    error: Callable[[int | None, str], ValueError] = _row_error  # None is for the whole table
    decimal: str | None = None
    is_text: bool = False
    has_every_row: bool = True  # so that a row's number can be counted
    written: Callable[[int, int], Any] | None = None  # a cell with the blanks before it
    report: ReadReport = field(default_factory=ReadReport)

    def column(self, position: int) -> list[Any]:
        return [row[position] for row in self.rows]

    def chosen(self, option: str, wanted: Hashable) -> int:
        """The column that the caller named, by its name or its position."""
        for spelling in (str, lambda name: str(name).strip().casefold()):
            spelt = [spelling(name) for name in self.header]
            if spelling(wanted) in spelt:
                return spelt.index(spelling(wanted))
        if str(wanted).isdecimal() and int(str(wanted)) < len(self.header):
            return int(str(wanted))
        hint = suggestion(str(wanted), self.header)
        raise self.error(None, f"there is no {option} column {wanted!r} {self.among()}{hint}")

    def filled(self, position: int) -> list[Any]:
        return [cell for cell in self.column(position) if not is_blank(cell)]

    def usable_header(self, options: PlanOptions) -> list[str]:
        """The header, in which those that the caller ignores have a name that means nothing."""
        ignored = {self.chosen("ignore", wanted) for wanted in options.ignore}
        names = {self.header[column] for column in ignored} - {""}
        return [
            IGNORED if c in ignored or name in names else name for c, name in enumerate(self.header)
        ]

    def account_for(
        self,
        roles: Mapping[int, str],
        subject: Subject,
        options: PlanOptions,
        doubted: Collection[int] = (),
    ) -> None:
        """Note the role of each column that has one, and account for the others."""
        table = Table(self.header, [self.filled(column) for column in range(len(self.header))])
        for column, role in roles.items():
            taken = sum(known.rstrip(" 0123456789") == role for known in self.report.columns)
            self.report.columns[f"{role} {taken + 1}" if taken else role] = table.name(column)
        unused = (
            column
            for column in range(len(self.header))
            if column not in roles and self.header[column] not in self.report.ignored
        )
        account_for_unused(table, unused, subject, options, self.report, doubted=doubted)

    def among(self) -> str:
        return f"among {', '.join(repr(name[:40]) for name in self.header[:30])}"


def is_blank(cell: Any) -> bool:
    if isinstance(cell, str):
        return cell.strip().casefold() in MISSING_TEXTS
    return cell is np.ma.masked or is_missing(cell)


def key_of(cell: Any) -> Hashable:
    """What makes 3, 3.0 and " 3" the same task."""
    if isinstance(cell, np.generic):
        cell = cell.item()
    if isinstance(cell, float):
        cell = str(int(cell) if cell.is_integer() else cell)
    if isinstance(cell, str):
        text = cell.strip()
        return text[:-2] if text.endswith(".0") and text[:-2].isdecimal() else text
    return str(cell) if isinstance(cell, int) else cell


def _name_of(cell: Any) -> Any:
    """A cell as a label, or None. Text such as "NA" is a name here."""
    if isinstance(cell, str):
        return str(cell.strip()) or None
    if is_blank(cell):
        return None
    cell = cell.item() if isinstance(cell, np.generic) else cell
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell


def is_integer(cell: Any) -> bool:
    key = key_of(cell)
    return isinstance(key, str) and re.fullmatch(r"0|[1-9]\d{0,17}", key) is not None


def labels_of(cells: Sequence[Any], is_text: bool) -> list[Any]:
    """In a file, names that are all integers become integers."""
    names = list(map(_name_of, cells))
    if is_text and all(name is None or is_integer(name) for name in names):
        return [name and int(str(key_of(name))) for name in names]
    return names


def _sheet_of_records(records: list[Any]) -> Sheet:
    if all(hasattr(record, "_asdict") for record in records):
        records = [record._asdict() for record in records]
    if records and all(isinstance(record, Mapping) for record in records):
        names = list(dict.fromkeys(name for record in records for name in record))
        return Sheet(list(map(str, names)), [[r.get(name) for name in names] for r in records])
    for row, record in enumerate(records):
        if isinstance(record, str | bytes | Mapping) or not hasattr(record, "__len__"):
            raise TypeError(f"row {row} must be (task, duration, predecessors), not {record!r:.60}")
    width = max([3, *map(len, records)])
    return Sheet([""] * width, [[*record, *[None] * (width - len(record))] for record in records])


def sheet_of(table: Any) -> Sheet:
    if isinstance(table, str | bytes) or hasattr(table, "__fspath__"):
        raise TypeError("from_tasks takes a table; Schedule.read takes a file")
    if isinstance(table, list | tuple) or hasattr(table, "__next__"):
        return _sheet_of_records(list(table))
    report = ReadReport()
    found = as_table(table, report)
    columns = [found.column(position) for position in range(len(found.names))]
    if len(lengths := sorted({len(column) for column in columns})) > 1:
        raise ValueError(f"the columns must have one length, not {lengths[0]} and {lengths[-1]}")
    cells = [column.objects() for column in columns]
    header = list(found.header or [""] * len(columns))
    if (
        any(header)
        and not found.index
        and hasattr(table, "iloc")
        and list(table.index) != [*range(len(table))]
    ):
        header.append("")  # the tasks' own numbers, perhaps
        cells.append(list(table.index))
    for level in found.index[:1]:
        header[level] = header[level] or "label"
    return Sheet(header, list(zip(*cells, strict=True)), report=report)
