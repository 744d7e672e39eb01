"""Which rows are tasks, what they are called, and how they are linked."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np

from potentia._edges.tables.rules import Rule
from potentia._edges.tables.unused import reason_by_name
from potentia._edges.tables.vocabulary import CELL_ERRORS, is_total, squeeze
from potentia._files.streams.limits import Budget
from potentia._schedule.plans.links import Directory, Link, UnknownTaskError, link_types
from potentia._schedule.plans.outline import Parents, ancestors, implied_outlines, stated_outline
from potentia._schedule.plans.sheets import (
    IGNORED,
    PlanOptions,
    Sheet,
    is_blank,
    is_integer,
    labels_of,
)
from potentia._schedule.plans.task_columns import LinkColumn, TaskColumns, is_dropped, named
from potentia._schedule.plans.task_names import ABOUT_TASKS

Links = list[tuple[Link, int]]  # each link to a predecessor, with the row of the task that waits

_ROW_NUMBERS = -1  # in place of a column
# What a rule's objects take, in the edges by which the budget counts.
_EDGES_PER_RULE = 32
_MOST_CANDIDATES = 20


class TaskRows:
    """Tasks are known by their rows here."""

    def __init__(self, sheet: Sheet, options: PlanOptions) -> None:
        self.sheet, self.options = sheet, options
        self.columns = columns = TaskColumns(sheet, options)
        self.keys = {
            c: labels_of(sheet.column(c), sheet.is_text) for c in columns.ids + columns.names
        }
        self._counts_rows = self._may_count_rows()
        self._first_rows = self._find_tasks()
        self.rows = [row for row, first in self._first_rows.items() if row == first]
        self.directory, self.links = self._follow_references()
        self._parents = self._find_outline()
        self._drop_inactive()
        self.labels = self._choose_labels()
        self.leaves = self._leaves_of_summaries()
        self._check_size()
        self._question_greatest_lags()

    def _doubt(self, rule: Rule, column: int, **facts: object) -> None:
        name = self.sheet.header[column]
        self.options.doubt(
            rule, self.sheet.report, column=repr(name[:30]) if name else column, **facts
        )

    def called(self, row: int) -> str:
        names = (self.keys[c][row] for c in [*self.columns.names, *self.keys])
        return repr(next(name for name in names if name is not None))[:60]

    # Which rows are tasks

    def _has_links(self, row: int) -> bool:
        return not all(is_blank(self.sheet.rows[row][link.tasks]) for link in self.columns.links)

    def _is_task(self, row: int) -> bool:
        """Not a blank row, which may still have its number, nor a closing total."""
        names = [keys[row] for keys in self.keys.values() if keys[row] is not None]
        has_links = self._has_links(row)
        if not has_links and is_blank(self.sheet.rows[row][self.columns.duration]):
            return not all(map(is_integer, names)) or (bool(names) and len(self.keys) == 1)
        if not names:
            raise self.sheet.error(row, "the task has no name")
        return has_links or not all(map(is_total, names)) or self._has_rows_below(row)

    def _has_rows_below(self, row: int) -> bool:
        return not all(is_blank(cell) for cells in self.sheet.rows[row + 1 :] for cell in cells)

    def _find_tasks(self) -> dict[int, int]:
        """Each row's task, by its first row: a table may have a row for each link of a task."""
        firsts: dict[Hashable, int] = {}
        found = {}
        for row in filter(self._is_task, range(len(self.sheet.rows))):
            first = firsts.setdefault(tuple(keys[row] for keys in self.keys.values()), row)
            duration, stated = (self.sheet.rows[r][self.columns.duration] for r in (row, first))
            is_same = is_blank(duration) or str(duration) == str(stated)
            # Where links count rows, tasks of one name are still different tasks.
            goes_on = (
                is_same
                and self._has_links(row)
                and self._has_links(first)
                and not self._counts_rows
            )
            found[row] = first if first != row and goes_on else row
        return found

    # What the links refer to

    def _may_count_rows(self) -> bool:
        """Smartsheet refers to rows by number, and exports no column of those."""
        cells = (cell for link in self.columns.links for cell in self.sheet.filled(link.tasks))
        keys = (key for keys in self.keys.values() for key in keys)
        has_numbers = any(re.fullmatch(r"\d[\d.]*", str(key)) for key in keys)
        return not has_numbers and all(re.match(r"\s*\d", str(cell)) for cell in cells)

    def _directory(self, columns: Sequence[int]) -> Directory:
        is_task, size = set(self.rows), len(self.sheet.rows)
        cells = {
            c: range(1, size + 1)
            if c == _ROW_NUMBERS
            else self.sheet.column(c)
            if c not in self.keys
            else self.keys[c]
            for c in columns
        }
        return Directory(
            {
                c: [
                    key if row in is_task and not (c not in self.keys and is_blank(key)) else None
                    for row, key in enumerate(keys)
                ]
                for c, keys in cells.items()
            }
        )

    def _candidates(self) -> tuple[list[int], list[int]]:
        """The columns that links may refer to: by their names, and then by their distinct cells."""
        columns, header = self.columns, self.columns.header
        known = list(dict.fromkeys([*columns.ids, *named(header, "WBS")]))
        hint = re.search("unique|uid|wbs", squeeze(header[columns.links[0].tasks]))
        if hint:  # as in "Unique ID Predecessors"
            known.sort(
                key=lambda c: (
                    hint[0].replace("uid", "unique")
                    not in squeeze(header[c]).replace("uid", "unique")
                )
            )

        def may_be_keys(column: int) -> bool:
            if column in columns.roles or column in known or header[column] == IGNORED:
                return False
            cells = [self.sheet.rows[row][column] for row in self.rows]
            is_distinct = len({str(cell) for cell in cells if not is_blank(cell)}) == len(cells)
            return is_distinct and reason_by_name(header[column], ABOUT_TASKS) in (
                None,
                "an id",
                "a name",
            )

        return known, list(filter(may_be_keys, range(len(header))))[:_MOST_CANDIDATES]

    def _try(self, *keys: int) -> tuple[Directory, Links] | None:
        """The links by these keys or by name, if each is to another task."""
        directory = self._directory([*keys, *self.columns.names])
        try:
            links = self._read_links(directory, explains=False)
        except UnknownTaskError:
            return None
        return None if any(link.row == row for link, row in links) else (directory, links)

    def _follow_references(self) -> tuple[Directory, Links]:
        """Finds the one column that every link refers to, or else looks each up in all."""
        known, unknown = self._candidates()
        by_rows = [_ROW_NUMBERS] * (self._counts_rows and self.sheet.has_every_row)
        counted = self._try(*by_rows) if by_rows and any(map(self._has_links, self.rows)) else None
        for keys in [[column] for column in known] or [[]]:
            if found := self._try(*keys):
                if counted and counted[1] != found[1] and keys:
                    self._doubt(Rule.UNKNOWN_IDS, keys[0])
                return self._using(*found)
        for column in unknown:
            if found := self._try(column):
                if (counted and counted[1] != found[1]) or (
                    known
                    and not self._counts_rows
                    and all(is_integer(self.sheet.rows[r][column]) for r in self.rows)
                ):
                    self._doubt(Rule.UNKNOWN_IDS, column)
                return self._using(*found)
        directory = self._directory([*known, *self.columns.names, *by_rows])
        return self._using(*(counted or (directory, self._read_links(directory, explains=True))))

    def _using(self, directory: Directory, links: Links) -> tuple[Directory, Links]:
        for column in directory.uses:
            if column == _ROW_NUMBERS:
                self.sheet.report.remarks.append("links count the rows from 1")
            elif column not in self.keys:
                self.keys[column] = labels_of(self.sheet.column(column), self.sheet.is_text)
                self.columns.roles[column] = "id"
        for source in self.columns.links:
            if error := CELL_ERRORS.intersection(map(str, self.sheet.column(source.tasks))):
                self._doubt(Rule.ERROR_AS_LINK, source.tasks, name=repr(min(error)))
        return directory, links

    def _read_links(self, directory: Directory, *, explains: bool) -> Links:
        before: Links = []
        after: Links = []
        for row, task in self._first_rows.items():
            named_here = []
            for source in self.columns.links:
                try:
                    named_here += [
                        (source, link)
                        for link in directory.links(self.sheet.rows[row][source.tasks])
                    ]
                except UnknownTaskError as error:
                    if not explains:
                        raise
                    verb = "comes before" if source.is_successors else "waits for"
                    raise self.sheet.error(
                        row, f"{self.called(row)} {verb} {directory.explain(error)}"
                    ) from None
            for source, link in self._with_details(row, named_here):
                if source.is_successors:
                    after.append((link._replace(row=task), link.row))
                else:
                    before.append((link, task))
        # A list of successors that repeats the predecessors may lack their types.
        pairs = {(link.row, row) for link, row in before}
        links = before + [(link, row) for link, row in after if (link.row, row) not in pairs]
        return list(dict.fromkeys(links))

    def _with_details(
        self, row: int, links: list[tuple[LinkColumn, Link]]
    ) -> list[tuple[LinkColumn, Link]]:
        """Adds what the row says in its columns of types and lags."""
        for field in ("type", "least", "greatest"):
            columns: set[Any] = {getattr(source, field) for source in self.columns.links}
            for column in columns - {None}:
                cell = self.sheet.rows[row][column]
                places = [
                    i for i, (source, _) in enumerate(links) if getattr(source, field) == column
                ]
                if is_blank(cell):
                    continue
                values = self._details(row, column, cell, field, len(places))
                for place, value in zip(places, values, strict=True):
                    links[place] = (
                        links[place][0],
                        self._detailed(row, links[place][1], column, field, value),
                    )
        return links

    def _details(self, row: int, column: int, cell: Any, field: str, count: int) -> Sequence[Any]:
        """One value for all of the row's links, or a list with one for each."""
        title = repr(self.sheet.header[column][:30])
        values = list(cell) if isinstance(cell, list | tuple | np.ndarray) else [cell]
        if field == "type":
            values = link_types(",".join(map(str, values))) or []
            if not values:
                raise self.sheet.error(
                    row, f"{cell!r:.40} in column {title} is not FS, SS, FF or SF"
                )
        elif isinstance(cell, str) and count > 1:
            has_list = re.search("[;|]", cell) or self.sheet.decimal == ","
            values = (
                [part.strip() or None for part in re.split("[;|]" if has_list else ",", cell)]
                if re.search("[,;|]", cell)
                else values
            )
        if not count and not re.fullmatch(r"0\D*0*\D*|FS", str(values[0])) and field != "type":
            if column not in self.columns.idle:
                self.columns.idle.add(column)
                self._doubt(Rule.LAG_WITHOUT_LINK, column, task=self.called(row))
        elif count and len(values) not in (1, count):
            raise self.sheet.error(
                row, f"column {title} has {len(values)} values for {count} links"
            )
        return (values * count)[:count]

    def _detailed(self, row: int, link: Link, column: int, field: str, value: Any) -> Link:
        if is_blank(value):
            return link
        if field == "greatest":
            is_open = re.fullmatch(r"\+?(?:inf|infinity|\u221e)", str(value).strip().lower())
            return (
                link
                if is_open
                else link._replace(greatest_lag=value, columns=(link.columns[0], column))
            )
        if field == "type" and link.type in ("FS", value):
            return link._replace(type=value)
        if field == "least" and link.lag is None:
            return link._replace(lag=value, columns=(column, link.columns[1]))
        if re.fullmatch(r"FS|0(?:\.0)? ?[a-z]*", str(value)) or str(link.lag).lstrip("+ ") == str(
            value
        ):
            return link
        title = repr(self.sheet.header[column][:30])
        raise self.sheet.error(
            row,
            f"a link of {self.called(row)} has its own {'type' if field == 'type' else 'lag'}, "
            f"and another in column {title}",
        )

    # Summaries, and tasks that do not count

    def _find_outline(self) -> Parents:
        try:
            if (stated := stated_outline(self.sheet, self.rows, self.columns)) is not None:
                return stated
        except LookupError as error:
            row = error.args[0]
            raise self.sheet.error(row, f"{self.called(row)} has no place in the outline") from None
        uses = self.directory.uses.copy()
        outlines = list(implied_outlines(self.sheet, self.rows, self.columns, self.directory))
        self.directory.uses = uses
        for column, parents, is_sure in outlines:
            if not parents:
                if column in named(self.columns.header, "outline level"):
                    self.columns.roles[column] = "outline"
                continue
            # No task waits for its own summary, nor a summary for its own task.
            pairs = [(link.row, row) for link, row in self.links] + [(row, row) for row in parents]
            if is_sure and not any(
                a in ancestors(parents, b) or b in ancestors(parents, a) for a, b in pairs
            ):
                self.columns.roles.setdefault(column, "outline")
                self.sheet.report.remarks.append(f"summaries by {self.sheet.header[column]!r}")
                return parents
            self.columns.roles.setdefault(column, "outline")
            self._doubt(Rule.MAYBE_SUMMARY, column, task=self.called(min(parents.values())))
            break
        return {}

    def _drop_inactive(self) -> None:
        """What waited for a task that does not count waits for that one's predecessors."""
        switches = {
            c: role
            for c, role in self.columns.roles.items()
            if role in ("active", "inactive", "status")
        }
        marked = {
            row: c
            for c, role in switches.items()
            for row in self.rows
            if is_dropped(role, self.sheet.rows[row][c])
        }
        if not marked:
            return
        causes = {
            row: marked[above]
            for row in self.rows
            for above in [row, *ancestors(self._parents, row)]
            if above in marked
        }
        summaries = set(self._parents.values())
        needed = {
            above
            for row in self.rows
            if row not in causes and row not in summaries
            for above in ancestors(self._parents, row)
        }
        causes |= dict.fromkeys(summaries - needed - causes.keys(), next(iter(switches)))
        waits: dict[int, list[int]] = {}
        for link, row in self.links:
            waits.setdefault(row, []).append(link.row)
        links = [
            (link, row) for link, row in self.links if row not in causes and link.row not in causes
        ]
        bridged = []
        for link, row in self.links:
            reached = [link.row] if link.row in causes and row not in causes else []
            for dropped in reached:
                for earlier in waits.get(dropped, []):
                    if earlier not in causes:
                        links.append((Link(earlier), row))
                        bridged.append(link.row)
                    elif earlier not in reached:
                        reached.append(earlier)
        for row in bridged[:1]:
            self._doubt(Rule.BRIDGED_LINKS, causes[row], task=self.called(row))
        self.links = list(dict.fromkeys(links))
        self.rows = [row for row in self.rows if row not in causes]
        self.sheet.report.remarks.append(f"inactive tasks left out: {len(causes):,}")

    def _choose_labels(self) -> list[Any]:
        """The column that the links use, unless that only numbers tasks which have names."""
        names, numbering = self.columns.names, named(self.columns.header, "WBS")
        used = [column for column, _ in self.directory.uses.most_common() if column in self.keys]
        order = [*used, *self.keys]
        order.sort(
            key=lambda c: (
                c not in names
                and (
                    c in numbering
                    or all(is_integer(self.keys[c][r]) for r in self.rows)
                    or (c not in used and c in self.columns.minor_ids)
                )
            )
        )
        flaws = []
        for column in names if self.options.task is not None else order:
            if (flaw := self._flaw_as_labels(self.keys[column])) is None:
                return self.keys[column]
            flaws.append(flaw)
        if self.options.task is None and _ROW_NUMBERS in self.directory.uses:
            return list(range(1, len(self.sheet.rows) + 1))
        raise flaws[0]

    def _flaw_as_labels(self, labels: list[Any]) -> ValueError | None:
        seen: set[Hashable] = set()
        for row in self.rows:
            if labels[row] is None:
                return self.sheet.error(row, "the task has no name")
            if labels[row] in seen:
                return self.sheet.error(row, f"the task {labels[row]!r} is listed twice")
            seen.add(labels[row])
        return None

    def _leaves_of_summaries(self) -> dict[int, list[int]]:
        """A summary only stands for the tasks under it."""
        summaries = set(self._parents.values())
        leaves: dict[int, list[int]] = {}
        for row in self.rows:
            for summary in () if row in summaries else ancestors(self._parents, row):
                leaves.setdefault(summary, []).append(row)
        return leaves

    def _question_greatest_lags(self) -> None:
        """A task with one link starts as early as that allows, whatever its greatest lag."""
        columns, counts = self.columns, Counter(row for _, row in self.links)
        bounded = [
            (link.columns[1], row) for link, row in self.links if link.columns[1] is not None
        ]
        has_other_cause = (
            columns.limits or columns.constraint or "least lag" in columns.roles.values()
        )
        if bounded and not has_other_cause and all(counts[row] == 1 for _, row in bounded):
            self._doubt(Rule.IDLE_GREATEST_LAG, bounded[0][0])

    def _check_size(self) -> None:
        """A link between two summaries becomes a rule for each pair of their tasks."""
        sizes = {summary: len(leaves) for summary, leaves in self.leaves.items()}
        count = sum(sizes.get(link.row, 1) * sizes.get(row, 1) for link, row in self.links)
        if Budget().objection(0, _EDGES_PER_RULE * count):
            raise self.sheet.error(None, f"its links make {count:,} rules, too many for the memory")

    def pairs(self, link: Link, waiting: int) -> Iterator[tuple[int, int]]:
        """The tasks that a link joins, once summaries give way to what is under them."""
        for row, side, allowed in ((link.row, link.type[0], "F"), (waiting, link.type[1], "S")):
            if row in self.leaves and side != allowed:
                cause = (
                    f"a link of type {link.type} needs a task, and {self.called(row)} is a summary"
                )
                raise self.sheet.error(waiting, cause)
        for row in (link.row, waiting) if link.greatest_lag is not None else ():
            if row in self.leaves:
                cause = f"a greatest lag needs a task, and {self.called(row)} is a summary"
                raise self.sheet.error(waiting, cause)
        for earlier in self.leaves.get(link.row, [link.row]):
            for later in self.leaves.get(waiting, [waiting]):
                yield earlier, later
