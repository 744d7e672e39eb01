"""Which columns hold the tasks, their durations, their links and their limits.

A name only proposes a role. The column gets it if its cells bear the name out.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from potentia._edges.tables.columns import SAMPLE_ROWS
from potentia._edges.tables.options import listed
from potentia._edges.tables.unused import is_date
from potentia._edges.tables.vocabulary import columns_named, squeeze, truth_of
from potentia._files.streams.messages import option
from potentia._schedule.plans.durations import looks_like_span, unit_called
from potentia._schedule.plans.links import link_types
from potentia._schedule.plans.sheets import IGNORED, PlanOptions, Sheet
from potentia._schedule.plans.task_names import (
    DROPPED,
    ESTIMATE_LETTERS,
    LIMITS,
    NAMES,
    NO_CONSTRAINT,
)

ESTIMATES = ("optimistic", "likely", "pessimistic")
_JIRA_LINK = re.compile(r"(in|out)ward issue link \(blocks\)(?:\.\d+)?", re.IGNORECASE)


class LinkColumn(NamedTuple):
    """A column that names other tasks, and those that say more about its links."""

    tasks: int
    is_successors: bool = False
    type: int | None = None
    least: int | None = None
    greatest: int | None = None


def named(header: Sequence[str], *roles: str) -> list[int]:
    return columns_named(header, [pattern for role in roles for pattern in NAMES[role]])


def _link_columns(header: Sequence[str], role: str) -> list[int]:
    """Those that may each hold other links, and the nameless ones that an unquoted list fills."""
    patterns = NAMES[role]
    best = next((pattern for pattern in patterns if columns_named(header, [pattern])), None)
    if best is None:
        side = "in" if role == "predecessors" else "out"
        links = (_JIRA_LINK.fullmatch(name.strip()) for name in header)
        return [column for column, link in enumerate(links) if link and link[1].lower() == side]
    # Details, and lists by another key, repeat the plain list.
    found = columns_named(
        header, patterns[1:3] if role == "predecessors" and best in patterns[1:3] else [best]
    )
    found = found[:1] if best == patterns[-1] else sorted(found)
    return found + list(range(found[-1] + 1, len(header))) * (not any(header[found[-1] + 1 :]))


def ends_with_links(header: Sequence[str]) -> bool:
    """Then a list of predecessors may run on without quotes."""
    return len(header) - 1 in _link_columns(header, "predecessors")


def count_task_roles(header: Sequence[str], options: PlanOptions) -> int:
    """For how many of task, duration and predecessors the header has a column."""
    squeezed = set(map(squeeze, header))
    links = _link_columns(header, "predecessors") or _link_columns(header, "successors")
    known = (
        named(header, "id", "WBS", "name"),
        named(header, "duration") or _estimates(header),
        links,
    )
    asked = (
        options.task,
        options.duration,
        *(listed("predecessors", options.predecessors) or [None])[:1],
    )
    found = [
        squeeze(wanted) in squeezed if isinstance(wanted, str) and not wanted.isdecimal() else usual
        for wanted, usual in zip(asked, known, strict=True)
    ]
    return sum(map(bool, found))


def _estimates(header: Sequence[str]) -> dict[str, int]:
    """The likely one may be missing: it is then the duration."""
    names = [squeeze(name) for name in header]
    for letters in ESTIMATE_LETTERS:
        if set(letters) <= set(names):
            return dict(zip(ESTIMATES, map(names.index, letters), strict=True))
    found = {role: columns[0] for role in ESTIMATES if (columns := named(header, role))}
    return found if found.keys() >= {"optimistic", "pessimistic"} else {}


def is_dropped(role: str, cell: Any) -> bool:
    """Whether a cell in the column with this role says that its row does not count."""
    if role == "status":
        return re.fullmatch(DROPPED, squeeze(str(cell))) is not None
    is_named = {"active": True, "inactive": False}.get(squeeze(str(cell)))
    return is_named is False or (is_named is None and truth_of(cell) is (role == "inactive"))


def find_switches(sheet: Sheet, header: Sequence[str]) -> dict[int, str]:
    """The roles of the columns that switch rows off."""
    found = {}
    for role in ("active", "inactive"):
        for column in named(header, role):
            cells = sheet.filled(column)
            if all(
                truth_of(cell) is not None or squeeze(str(cell)).endswith("active")
                for cell in cells
            ):
                found[column] = role
    for column in named(header, "status"):
        if any(is_dropped("status", cell) for cell in sheet.filled(column)):
            found[column] = "status"
    return found


def limit_called(text: Any) -> str | None:
    return next((role for role in LIMITS if named([str(text)], role)), None)


class TaskColumns:
    """`roles` has the role of each column that is used, and grows as the rows are read."""

    def __init__(self, sheet: Sheet, options: PlanOptions) -> None:
        self._sheet, self._options = sheet, options
        self.header = header = sheet.usable_header(options)
        self.roles: dict[int, str] = {}
        self.idle: set[int] = set()  # the columns with a lag where there is no link
        self.minor_ids = columns_named(header, NAMES["id"][-1:])  # seldom what tasks go by
        self.ids = named(header, "id") + [c for c, name in enumerate(header) if name.strip() == "#"]
        estimates = {
            role: c for role, c in _estimates(header).items() if self._mostly(c, looks_like_span)
        }
        found, successors = self._find_main(estimates.get("likely"))
        self.names, self.duration = found["names"], found["duration"][0]
        self.roles[self.duration] = "duration"
        self.roles |= dict.fromkeys(found["predecessors"], "predecessors")
        self.roles |= dict.fromkeys(successors, "successors")
        self.ids = [
            c
            for c in dict.fromkeys([*self.ids, *found["task"]])
            if c not in self.roles and c not in self.names
        ]
        self.names = [column for column in self.names if column not in self.roles]
        self.roles |= dict.fromkeys(self.ids, "id") | dict.fromkeys(self.names, "name")
        self.roles = find_switches(sheet, header) | self.roles

        estimates.setdefault("likely", self.duration)
        self.estimates = [estimates[role] for role in ESTIMATES] if len(estimates) == 3 else []
        self.roles = dict(zip(self.estimates, ESTIMATES, strict=False)) | self.roles
        self.unit = next(iter(self._take("unit", unit_called)), None)
        self.links = [LinkColumn(column) for column in found["predecessors"]]
        self.links += [LinkColumn(column, True) for column in successors]
        self._find_link_details()
        self.limits = {c: role for role in LIMITS for c in self._take(role, looks_like_span)}
        self.constraint = self._find_constraint()
        self._pass_over_copies()

    def _find_main(self, likely: int | None) -> tuple[dict[str, list[int]], list[int]]:
        sheet, options, header = self._sheet, self._options, self.header
        names = named(header, "name")[:1] or named(header, "description")[:1]
        found = {
            "task": self.ids + names or named(header, "WBS")[:1],
            "duration": named(header, "duration")[:1] or ([] if likely is None else [likely]),
            "predecessors": _link_columns(header, "predecessors"),
        }
        for role in found:
            if (wanted := getattr(options, role)) is not None:
                several = wanted if isinstance(wanted, list) else [wanted]
                found[role] = [sheet.chosen(role, each) for each in several]
        # An export of Jira may have a link either way.
        successors = _link_columns(header, "successors")
        if options.predecessors is not None:
            successors = [c for c in successors if _JIRA_LINK.fullmatch(header[c].strip())]
        taken = {*successors, *(column for columns in found.values() for column in columns)}
        usable = [
            c
            for c, name in enumerate(header)
            if name != IGNORED and (name or not any(header) or len(header) == 3)
        ]
        free = [column for column in usable if column not in taken]
        for role, columns in found.items():
            if columns or (role == "predecessors" and successors):
                continue
            if not (free and (len(usable) == 3 or not any(header))):
                cause = f"found no {role} column {sheet.among()}; name it with {option(role)}"
                raise sheet.error(None, cause)
            columns += free if role == "predecessors" else [free.pop(0)]
        found["names"] = names if options.task is None else found["task"]
        self.ids += names if options.task is not None else []
        # The nameless column of a frame's index holds no links.
        found["predecessors"] = [
            c
            for c in found["predecessors"]
            if header[c] or sheet.is_text or not any(header) or len(header) == 3
        ]
        return found, [
            column
            for column in successors
            if column not in found["predecessors"] and (header[column] or sheet.is_text)
        ]

    def _mostly(self, column: int, fits: Callable[[Any], object]) -> bool:
        """The few cells that do not fit are then errors, which name their row."""
        cells = self._sheet.filled(column)
        return 2 * sum(bool(fits(cell)) for cell in cells) >= len(cells) > 0

    def _take(self, role: str, fits: Callable[[Any], object]) -> list[int]:
        columns = [
            c for c in named(self.header, role) if c not in self.roles and self._mostly(c, fits)
        ]
        self.roles |= dict.fromkeys(columns, role)
        return columns

    def _find_link_details(self) -> None:
        """A lone column goes with all links; one of several with its number's, or the nearest."""
        has_predecessors = not self.links[0].is_successors
        owners = [i for i, link in enumerate(self.links) if link.is_successors != has_predecessors]

        def number(column: int) -> str:
            return "".join(re.findall(r"\d", self.header[column])) or "1"

        details = {"link type": "type", "least lag": "least", "greatest lag": "greatest"}
        for role, field in details.items():
            columns = self._take(role, link_types if field == "type" else looks_like_span)
            is_lone = len(named(self.header, role)) == 1
            for column in columns:
                same = [i for i in owners if number(self.links[i].tasks) == number(column)]
                before = [i for i in owners if self.links[i].tasks < column][-1:]
                if is_lone and not re.search(r"\d", self.header[column]) and before == owners[-1:]:
                    same = owners
                elif len(same) != 1:
                    same = before or owners[:1]
                if any(getattr(self.links[i], field) is not None for i in same):
                    del self.roles[column]
                    continue
                for index in same:
                    self.links[index] = self.links[index]._replace(**{field: column})  # type: ignore[arg-type]

    def _find_constraint(self) -> tuple[int, int] | None:
        """The columns of a limit's kind and of its time, as Microsoft Project has them."""

        def is_none(cell: Any) -> bool:
            return re.fullmatch(NO_CONSTRAINT, squeeze(str(cell))) is not None

        for kind in named(self.header, "constraint")[:1]:
            cells = [cell for cell in self._sheet.filled(kind) if not is_none(cell)]
            if not cells:
                self.roles[kind] = "constraint"
            elif all(map(limit_called, cells)):
                for time in self._take("constraint time", looks_like_span)[:1]:
                    self.roles[kind] = "constraint"
                    return kind, time
        return None

    def doubted(self, has_summaries: bool) -> list[int]:
        """The columns whose names may be harmless, but whose cells look like rules."""
        header = self.header
        spans = ["lead"] + ["start|begin"] * (not columns_named(header, ["finish|end"]))
        found = [c for c in columns_named(header, spans) if self._mostly(c, looks_like_span)]
        for column, name in enumerate(header):
            cells = {squeeze(str(cell)) for cell in self._sheet.filled(column)[:SAMPLE_ROWS]}
            is_flag = squeeze(name) in ("summary", "issummary") and any(map(truth_of, cells))
            marks_summaries = not has_summaries and (is_flag or "summary" in cells)
            if marks_summaries or {"fs"} < cells | {"fs"} <= {"fs", "ss", "ff", "sf"}:
                found.append(column)
        return found

    def _pass_over_copies(self) -> None:
        """Tools export the same links in several forms. A due date is only a planned finish."""
        header, ignored = self.header, self._sheet.report.ignored
        for role in ("predecessors", "successors"):
            for column in columns_named(header, NAMES[role][:2] + NAMES[role][-1:]):
                if column not in self.roles:
                    ignored[header[column]] = "the links once more"
        for column in columns_named(header, ["due(?:date|by)?"]):
            if column not in self.roles and self._mostly(column, is_date):
                ignored[header[column]] = "a date"
