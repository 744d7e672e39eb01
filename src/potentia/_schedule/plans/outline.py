"""Which tasks are summaries: by outline level, by WBS, by parent or by indentation.

Each way gives the parent of the rows that have one.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from potentia._edges.tables.vocabulary import squeeze
from potentia._schedule.plans.links import Directory, UnknownTaskError
from potentia._schedule.plans.sheets import Sheet, is_blank, key_of
from potentia._schedule.plans.task_columns import TaskColumns, named

Parents = dict[int, int]

_CODE = re.compile(r"\w+(?:[.-]\w+)*")
_TAB = 4


def _by_depth(rows: Sequence[int], depths: Sequence[int]) -> Parents:
    parents: Parents = {}
    above: list[tuple[int, int]] = []
    for row, depth in zip(rows, depths, strict=True):
        while above and above[-1][1] >= depth:
            above.pop()
        if above:
            parents[row] = above[-1][0]
        above.append((row, depth))
    return parents


def _is_outline(depths: Sequence[int], step: int) -> bool:
    """Whether the depths start at the top and go down one step at a time."""
    top = min(depths, default=0)
    return (
        max(depths, default=0) > top == depths[0]
        and all((depth - top) % step == 0 for depth in depths)
        and all(below - above <= step for above, below in pairwise(depths))
    )


def _by_code(rows: Sequence[int], codes: Sequence[str]) -> Parents:
    """1 and 1.0 are above 1.2, and 0 is above all, in whatever order the rows stand."""
    paths = [tuple(re.split("[.-]", re.sub(r"(?:\.0)+$", "", code))) for code in codes]
    row_of = {() if path == ("0",) else path: row for path, row in zip(paths, rows, strict=True)}
    if len(row_of) < len(rows) or not all(map(_CODE.fullmatch, codes)):
        return {}
    parents = {}
    for path, row in row_of.items():
        above = (row_of.get(path[:length]) for length in reversed(range(len(path))))
        if (parent := next((found for found in above if found is not None), None)) is not None:
            parents[row] = parent
    return parents


def _by_reference(sheet: Sheet, rows: Sequence[int], column: int, directory: Directory) -> Parents:
    try:
        found = {row: directory.links(sheet.rows[row][column]) for row in rows}
    except UnknownTaskError:
        return {}
    return {row: links[0].row for row, links in found.items() if len(links) == 1}


def _by_indentation(sheet: Sheet, rows: Sequence[int], column: int) -> tuple[Parents, int]:
    """Also the blanks of one step."""
    cells = [
        sheet.written(row, column) if sheet.written else sheet.rows[row][column] for row in rows
    ]
    texts = [cell.expandtabs(_TAB) if isinstance(cell, str) else "" for cell in cells]
    depths = [len(text) - len(text.lstrip()) for text in texts]
    step = min((depth - min(depths) for depth in set(depths) - {min(depths, default=0)}), default=1)
    is_aligned_right = len({len(text.rstrip()) for text in texts}) == 1
    return _by_depth(rows, depths) if _is_outline(
        depths, step
    ) and not is_aligned_right else {}, step


def stated_outline(sheet: Sheet, rows: Sequence[int], columns: TaskColumns) -> Parents | None:
    """That of a column which can mean nothing else. Raises LookupError with a row that it lacks."""
    for column, name in enumerate(columns.header):
        if (kind := squeeze(name)) in ("outlinelevel", "outlinenumber"):
            columns.roles[column] = "outline"
            places = [str(key_of(sheet.rows[row][column])) for row in rows]
            for row, place in zip(rows, places, strict=True):
                if not re.fullmatch(
                    r"\d{1,9}" if kind == "outlinelevel" else r"\d+(\.\d+)*", place
                ):
                    raise LookupError(row)
            if kind == "outlinelevel":
                return _by_depth(rows, list(map(int, places)))
            return _by_code(rows, places) or _by_depth(
                rows, [place.count(".") - (place == "0") for place in places]
            )
    return None


def implied_outlines(
    sheet: Sheet, rows: Sequence[int], columns: TaskColumns, directory: Directory
) -> Iterator[tuple[int, Parents, bool]]:
    """The columns that may show an outline, each with that and with whether it is beyond doubt."""
    header = columns.header
    for column in named(header, "outline level"):
        levels = [str(key_of(sheet.rows[row][column])) for row in rows]
        if all(re.fullmatch(r"\d{1,9}", level) for level in levels):
            depths = list(map(int, levels))
            if len(set(depths)) == 1 or _is_outline(depths, 1):
                yield column, _by_depth(rows, depths), True
    for column in dict.fromkeys([*named(header, "WBS"), *columns.ids]):
        cells = [sheet.rows[row][column] for row in rows]
        codes = [str(key_of(cell)) for cell in cells]
        if any("." in code for code in codes) and not any(map(is_blank, cells)):
            yield column, _by_code(rows, codes), True
    for column in named(header, "parent"):
        if column not in columns.roles:
            yield column, _by_reference(sheet, rows, column, directory), True
    for column in columns.names or columns.ids[:1]:
        parents, step = _by_indentation(sheet, rows, column)
        yield column, parents, step > 1


def ancestors(parents: Parents, row: int) -> list[int]:
    """From the parent upwards. A circle of parents ends where it comes back."""
    found: dict[int, None] = {}
    while (row := parents.get(row, -1)) >= 0 and row not in found:
        found[row] = None
    return list(found)
