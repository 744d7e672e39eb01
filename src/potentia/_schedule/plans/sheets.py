"""A table as plain rows, whether it was a frame or a file, and the finding of its columns."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from potentia._base.arrays import is_missing
from potentia._base.hints import suggestion
from potentia._edges.tables import ReadReport, as_table
from potentia._edges.tables.vocabulary import MISSING_TEXTS, squeeze


class Choices(NamedTuple):
    """The caller's options for a table of tasks."""

    task: Hashable | None = None
    duration: Hashable | None = None
    predecessors: Hashable | None = None
    hours_per_day: float | None = None
    days_per_week: float | None = None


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

    def among(self) -> str:
        return f"among {', '.join(repr(name[:40]) for name in self.header[:30])}"


def columns_named(header: Sequence[str], patterns: Iterable[str]) -> list[int]:
    """The columns whose squeezed names match, those of an earlier pattern first."""
    names = [squeeze(name) for name in header]
    found = (c for p in patterns for c, name in enumerate(names) if re.fullmatch(p, name))
    return list(dict.fromkeys(found))


def is_blank(cell: Any) -> bool:
    if isinstance(cell, str):
        return cell.strip().casefold() in MISSING_TEXTS
    return cell is np.ma.masked or is_missing(cell)


def key_of(cell: Any) -> Hashable:
    """What makes 3, 3.0 and " 3" the same task."""
    if isinstance(cell, np.generic):
        cell = cell.item()
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    if isinstance(cell, str):
        text = cell.strip()
        return text[:-2] if text.endswith(".0") and text[:-2].isdecimal() else text
    return str(cell) if isinstance(cell, int) else cell


def _name_of(cell: Any) -> Any:
    """A cell as a label, or None. Text such as "NA" is a name here."""
    if isinstance(cell, str):
        return cell.strip() or None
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


def warn(message: str) -> None:
    """Warns in the name of the nearest caller outside the package."""
    import inspect

    frame, level = inspect.currentframe(), 1
    while frame and frame.f_back and frame.f_globals.get("__name__", "").startswith("potentia."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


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
    for message in report.warnings:
        warn(message)
    columns = [found.column(position) for position in range(len(found.names))]
    if len(lengths := sorted({len(column) for column in columns})) > 1:
        raise ValueError(f"the columns must have one length, not {lengths[0]} and {lengths[-1]}")
    rows = list(zip(*(column.objects() for column in columns), strict=True))
    header = found.header or [""] * len(columns)
    for level in found.index[:1]:
        header[level] = header[level] or "label"
    return Sheet(header, list(rows))
