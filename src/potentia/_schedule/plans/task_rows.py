"""Which rows are tasks, what they are called, and how they are linked."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from potentia._edges.tables.vocabulary import is_total, squeeze
from potentia._files.streams.limits import Budget
from potentia._schedule.plans.links import Directory, Link
from potentia._schedule.plans.sheets import Choices, Sheet, is_blank, is_integer, key_of, labels_of
from potentia._schedule.plans.task_columns import find_columns

_ROW_NUMBERS = -1  # in place of a column
# What a rule's objects take, in the edges by which the budget counts.
_EDGES_PER_RULE = 32


class TaskRows:
    """Tasks are known by their rows here."""

    def __init__(self, sheet: Sheet, choices: Choices) -> None:
        self.sheet, self.choices = sheet, choices
        self.columns = find_columns(sheet, choices)
        self.keys = {c: labels_of(sheet.column(c), sheet.is_text) for c in self.columns.keys}
        self.rows = [row for row in range(len(sheet.rows)) if self._is_task(row)]
        self.directory = Directory(sheet, self._references())
        self.links = list(dict.fromkeys(self._read_links()))
        self.labels = self._choose_labels()
        self.leaves = self._leaves_of_summaries()
        self._check_size()

    def _is_task(self, row: int) -> bool:
        """Not a blank row, which may still have its number, nor a closing total."""
        cells, columns = self.sheet.rows[row], self.columns
        names = [keys[row] for keys in self.keys.values() if keys[row] is not None]
        has_links = not all(is_blank(cells[c]) for c in columns.predecessors + columns.successors)
        if not has_links and is_blank(cells[columns.duration]):
            return not all(map(is_integer, names)) or (bool(names) and len(self.keys) == 1)
        if not names:
            raise self.sheet.error(row, "the task has no name")
        return has_links or not all(map(is_total, names)) or self._has_rows_below(row)

    def _has_rows_below(self, row: int) -> bool:
        return not all(is_blank(cell) for cells in self.sheet.rows[row + 1 :] for cell in cells)

    def _references(self) -> dict[int, Sequence[Any]]:
        """Smartsheet refers to rows by number, and exports no column of those."""
        is_task = set(self.rows)
        found: dict[int, Sequence[Any]] = {
            column: [key if row in is_task else None for row, key in enumerate(keys)]
            for column, keys in self.keys.items()
        }
        cells = [self.sheet.rows[r][c] for r in self.rows for c in self.columns.predecessors]
        is_numbered = all(is_blank(cell) or re.match(r"\s*\d", str(cell)) for cell in cells)
        has_numbers = any(str(key)[:1].isdecimal() for keys in found.values() for key in keys)
        if is_numbered and not has_numbers and self.sheet.has_every_row:
            found[_ROW_NUMBERS] = [
                r + 1 if r in is_task else None for r in range(len(self.sheet.rows))
            ]
        return found

    def called(self, row: int) -> str:
        names = (self.keys[c][row] for c in [*self.columns.names, *self.keys] if c in self.keys)
        return repr(next(name for name in names if name is not None))[:60]

    def _read_links(self) -> Iterator[tuple[Link, int]]:
        """Each link to a predecessor, with the row of the task that waits."""
        for row in self.rows:
            cells, name = self.sheet.rows[row], self.called(row)
            for column in self.columns.predecessors:
                for link in self.directory.links(row, cells[column], f"{name} waits for"):
                    yield link, row
            for column in self.columns.successors:
                for link in self.directory.links(row, cells[column], f"{name} comes before"):
                    yield link._replace(row=row), link.row

    def _choose_labels(self) -> list[Any]:
        """The column that the links use, unless that only numbers tasks which have names."""
        names = [column for column in self.columns.names if column in self.keys]
        used = [column for column, _ in self.directory.uses.most_common() if column in self.keys]
        order = [*used, *self.keys]
        order.sort(
            key=lambda c: c not in names and all(is_integer(self.keys[c][r]) for r in self.rows)
        )
        flaws = []
        for column in names if self.choices.task is not None else order:
            if (flaw := self._flaw_as_labels(self.keys[column])) is None:
                return self.keys[column]
            flaws.append(flaw)
        if self.choices.task is None and _ROW_NUMBERS in self.directory.uses:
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
        """A summary is a row with deeper ones under it, and only stands for them."""
        leaves: dict[int, list[int]] = {}
        for column in self.columns.outline:
            is_level = squeeze(self.sheet.header[column]) == "outlinelevel"
            outlines = [str(key_of(self.sheet.rows[row][column])) for row in self.rows]
            for row, outline in zip(self.rows, outlines, strict=True):
                if not re.fullmatch(r"\d{1,9}" if is_level else r"\d+(\.\d+)*", outline):
                    raise self.sheet.error(row, f"{self.called(row)} has no place in the outline")
            depths = [int(o) if is_level else o.count(".") - (o == "0") for o in outlines]
            above: list[tuple[int, int]] = []
            for row, depth, deeper in zip(self.rows, depths, [*depths[1:], -2], strict=True):
                above = [summary for summary in above if summary[1] < depth]
                if deeper > depth:
                    above.append((row, depth))
                else:
                    for summary, _ in above:
                        leaves.setdefault(summary, []).append(row)
        return leaves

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
        for earlier in self.leaves.get(link.row, [link.row]):
            for later in self.leaves.get(waiting, [waiting]):
                yield earlier, later
