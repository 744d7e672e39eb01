"""Accounts for the columns that got no role, in tables of edges, quotes, tasks and rules alike.

Each is empty, is known to be harmless, or is named in the table's one warning.
"""

from __future__ import annotations

import datetime
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from numbers import Real
from typing import NamedTuple

from potentia._edges.tables import vocabulary as words
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.records import ReadReport, Table
from potentia._edges.tables.rules import Rule

A_DATE, UNKNOWN = "a date", "unknown"

_SERIAL = re.compile(r"(\D{0,10})(\d{1,18})(?:\.0)?")
# Seconds or milliseconds since 1970, for the years 1990 to 2040.
_INSTANTS = ((6.3e8, 2.2e9), (6.3e11, 2.2e12))
_DATE = re.compile(
    r"(?:[a-z]{2,9}\.?,? )?(?:\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:\d\d){1,2}"
    r"|\d\d?[-/ ][a-z]{3,9}[-/ ]\d{2,4}|[a-z]{3,9}\.? \d\d?,? '?\d{2,4})(?:[ t,].*)?",
    re.IGNORECASE,
)
# Of a wider table, the other columns are unknown without a look at their values.
_MOST_SAMPLED = 200
_MOST_NAMED = 12

# The words that end the name of a column that only describes its row, whatever the table.
DESCRIPTIVE = {
    "an id": "id ids uid uuid guid gid fid no nr number num index idx key code ref reference hash",
    "a name": "name names label labels title",
    "a note": "note notes comment comments remark remarks description desc details memo info text "
    "summary tag tags keyword keywords category categories group class url uri href hyperlink "
    "website attachment attachments bemerkung kommentar notiz",
    "a person": "owner owners author creator assignee assignees assigned assignedto responsible "
    "reporter manager contact operator team department by email phone who",
    "a look": "color colour colors colours style font icon fill shape opacity graphics",
    A_DATE: "date datetime timestamp ts year month created updated modified createdat updatedat "
    "modifiedat lastupdate timezone",
}


class Subject(NamedTuple):
    """What is known of the further columns in one kind of table. Names are squeezed."""

    harmless: Mapping[str, str]  # for each reason, whole names and the words that end one
    if_constant: str = ""  # those that are harmless only if all rows agree
    suspect: str = "(?!)"  # a pattern that overrides both: the column may change the answer
    doubts_numbers: bool = False  # so may any other column of numbers


def counts_rows(values: Sequence[object]) -> bool:
    """Return whether the values go up by one, as 1, 2, 3 and "e7", "e8" do."""
    matches = [_SERIAL.fullmatch(str(value)[:40]) for value in values]
    starts = {match and (match[1], int(match[2]) - row) for row, match in enumerate(matches)}
    return len(values) > 1 and len(starts) == 1 and None not in starts


def are_instants(values: Iterable[object]) -> bool:
    try:
        numbers = [float(value) for value in values if isinstance(value, str | Real)]
    except (ValueError, OverflowError):
        return False
    return bool(numbers) and any(lo < min(numbers) and max(numbers) < hi for lo, hi in _INSTANTS)


def is_date(value: object) -> bool:
    if isinstance(value, str):
        return _DATE.fullmatch(value.strip()[:60]) is not None
    return isinstance(value, datetime.date) or type(value).__name__ == "datetime64"


def _endings(name: str) -> set[str]:
    """Return the whole name and its last word. "Cost per year" is no year."""
    parts = [word for word in words.words_of(name) if not word.isdigit()] or [""]
    endings = {words.squeeze(name), *([] if "per" in parts else parts[-1:])}
    return endings | {ending.rstrip("0123456789") for ending in endings}


def reason_by_name(name: str, subject: Subject) -> str | None:
    """Return why a column of this name is harmless, if that is known."""
    if re.search(subject.suspect, words.squeeze(name)):
        return None
    endings = _endings(name)
    tables = (*subject.harmless.items(), *DESCRIPTIVE.items())
    return next((why for why, known in tables if not endings.isdisjoint(known.split())), None)


def _reason(table: Table, column: int, subject: Subject, may_fill_later: bool) -> str | None:
    name = table.header[column] if table.header else ""
    is_qualifier = not _endings(name).isdisjoint(subject.if_constant.split())
    if column in table.index:
        return "the index"
    if name and not is_qualifier and (reason := reason_by_name(name, subject)):
        return reason
    if column >= _MOST_SAMPLED:
        return None
    if not (sample := table.preview(column).sample()):
        return None if may_fill_later else "empty"
    if is_qualifier:
        return "the same in all rows" if len(set(map(str, sample))) == 1 else None
    if re.search(subject.suspect, words.squeeze(name)):
        return None
    if all(map(is_date, sample)) or are_instants(sample):
        return A_DATE
    is_first = column == 0 or (str(sample[0]) == "0" and len(sample) > 2)
    if words.is_row_number(name) and (column == 0 or name or (is_first and counts_rows(sample))):
        return "an id" if table.header or counts_rows(sample) else None
    return None


def _named(table: Table, columns: Sequence[int]) -> str:
    more = len(columns) - _MOST_NAMED
    shown = table.titles(columns[:_MOST_NAMED]) + f" and {more:,} more" * (more > 0)
    return f"column{'s' * (len(columns) > 1)} {shown}"


def account_for_unused(
    table: Table,
    unused: Iterable[int],
    subject: Subject,
    options: TableOptions,
    report: ReadReport,
    *,
    late_numbers: Collection[int] = (),
    is_whole: bool = True,
    doubted: Collection[int] = (),
) -> None:
    """Note in the report why each column has no role, and warn of those that are unknown.

    Unless `is_whole`, the table shows only the first rows, and `late_numbers` are the columns that
    have numbers further down. The `doubted` ones are suspect by their cells, whatever their names.
    """
    header = table.header
    ignored = {
        column
        for wanted in options.ignore
        for column in table.find_all(wanted, "ignore", options.spell)
    }
    suspects: list[int] = []
    others: list[int] = []
    for column in unused:
        name = header[column] if header else ""
        may_fill_later = column in late_numbers or (bool(name) and not is_whole)
        reason = (
            "ignored as asked"
            if column in ignored
            else _reason(table, column, subject, may_fill_later)
        )
        reason = None if column in doubted and column not in ignored else reason
        report.ignored.setdefault(table.name(column), reason or UNKNOWN)
        if reason is None:
            has_numbers = subject.doubts_numbers and (
                column >= _MOST_SAMPLED
                or table.preview(column).content()
                or (column in late_numbers and not table.preview(column).sample())
            )
            is_suspect = (
                has_numbers or column in doubted or re.search(subject.suspect, words.squeeze(name))
            )
            (suspects if is_suspect else others).append(column)

    rule = Rule.UNUSED_NUMBERS if subject.doubts_numbers else Rule.UNUSED_LIMITS
    suspects = [] if options.settle(rule) else suspects
    others = [] if options.settle(Rule.UNUSED_COLUMNS) else others
    if not (columns := suspects + others):
        return
    names = [header[c] if header and header[c] else c for c in columns]
    ignore = options.spell("ignore", *([names] if len(repr(names)) < 60 else []))
    if suspects and subject.doubts_numbers:
        weight = report.columns.get("weight", "")
        report.warnings.append(
            options.warning(
                rule,
                weight=weight if header is None else repr(weight[:30]),
                columns=_named(table, suspects),
                others=f", and did not use {_named(table, others)}" * bool(others),
                back=options.say(", `reverse_weight=` that for the way back")
                * ("reverse weight" in report.columns),
                ignore=ignore,
            )
        )
    else:
        rule = rule if suspects else Rule.UNUSED_COLUMNS
        verb = "was" if len(columns) == 1 else "were"
        report.warnings.append(
            options.warning(rule, columns=f"{_named(table, columns)} {verb}", ignore=ignore)
        )
