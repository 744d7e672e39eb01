"""The cells that name what a task waits for, such as "walls, roof", "3FS+2 days" or "A10: SS 5"."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from potentia._base.hints import suggestion
from potentia._edges.tables.vocabulary import squeeze
from potentia._files.streams.messages import quote
from potentia._schedule.plans.sheets import is_blank, key_of

_SEPARATOR = re.compile(r"([,;|\n])")
_LOOSE_SEPARATOR = re.compile(r"\s+(?:and\s+|&\s+)?|[/&]")
# Small letters count only where they cannot be the end of a name.
_TYPE = re.compile(r"(?=([FS]{2}|(?<![^\W\d])[fs]{2})[\s=>]{0,3}([-+P\d].*?)?[)\]]?$)")
# "1+2" and "1-3" may well be several tasks, so a lag without a type needs its unit.
_LAG = re.compile(r"(?=()([-+]\s?[\d.,]+\s?[a-z%].*)$)")
_TYPE_IN_WORDS = re.compile(
    r"(?:pr)?(finish|end|start|f|s)(?:to|2)?(finish|end|start|f|s)(?:fs|ss|ff|sf)?"
)
_LONGEST_LINK = 1000
# Separators that one name or lag may hold.
_MOST_INNER_SEPARATORS = 4


class Link(NamedTuple):
    row: int  # of the task that is named
    type: str = "FS"  # from its Finish or Start, to the Start or Finish of the one that waits
    lag: Any = None
    greatest_lag: Any = None
    columns: tuple[int | None, int | None] = (None, None)  # of the two lags, if they have theirs


class UnknownTaskError(Exception):
    """A link names no task, or several. Its arguments are the name and the number of those."""


def link_types(cell: Any) -> list[str] | None:
    """The types in a cell such as "SS", "Finish-to-Start" or "FS, FF"."""
    found = [_TYPE_IN_WORDS.fullmatch(squeeze(part)) for part in re.split("[,;|]", str(cell))]
    ends = ["".join(end[0] for end in match.groups()) for match in found if match]
    return [end.upper().replace("E", "F") for end in ends] if all(found) else None


class Directory:
    """Finds tasks by any of their columns of keys, and notes which of those was used most."""

    def __init__(self, keys: dict[int, Sequence[Any]]) -> None:
        self._rows: dict[Hashable, tuple[int, list[int]]] = {}
        self.uses: Counter[int] = Counter()
        for column, cells in keys.items():
            for row, cell in enumerate(cells):
                if cell is not None:
                    owner, rows = self._rows.setdefault(key_of(cell), (column, []))
                    rows += [row] * (owner == column)

    def _knows(self, name: Any) -> bool:
        return key_of(name) in self._rows

    def _split(self, text: str) -> tuple[str, str, str | None] | None:
        """The task, type and lag, if the text is one link."""
        text = text.strip()
        for name in (text, text.strip("[]()'\" ")):
            if self._knows(name):
                return name, "FS", None
        for pattern in (_TYPE, _LAG) if len(text) < _LONGEST_LINK else ():
            for match in pattern.finditer(text):
                before = text[: match.start()]
                for name in filter(self._knows, (before, before.rstrip(" :([-"))):
                    return name, match[1].upper() or "FS", match[2]
        return None

    def _parts(self, text: str) -> list[Any]:
        """Cuts a list at each separator that is not inside a name or a lag."""
        if self._knows(text):
            return [text]
        pieces = _SEPARATOR.split(text)

        def end_of_link(start: int, taken: int = 1) -> int | None:
            ends = range(start + taken, len(pieces) + 1, 2)[: _MOST_INNER_SEPARATORS + 1]
            return next((end for end in ends if self._split("".join(pieces[start:end]))), None)

        parts: list[str] = []
        at = last = 0
        while at < len(pieces):
            end = end_of_link(at)
            if end is not None:
                parts.append("".join(pieces[at:end]))
                last = at
            elif is_blank(pieces[at].strip("[]() ")):
                end = at + 1
            elif parts and (end := end_of_link(last, at - last + 1)):
                parts[-1] = "".join(pieces[last:end])
            else:
                words = _LOOSE_SEPARATOR.split(pieces[at].strip())
                parts += words if all(map(self._split, words)) else [pieces[at].strip()]
                end = at + 1
            at = end + 1
        return parts

    def explain(self, error: UnknownTaskError) -> str:
        name, count = error.args
        if count:
            return f"{_shown(name)}, but {count} tasks are called that"
        hint = "" if str(name).isdecimal() else suggestion(str(name)[:100], map(str, self._rows))
        return f"{_shown(name)}, which is no task{hint}"

    def links(self, cell: Any) -> list[Link]:
        is_list = isinstance(cell, list | set | frozenset | np.ndarray) or (
            isinstance(cell, tuple) and not (_is_hashable(cell) and self._knows(cell))
        )
        names = sorted(cell, key=str) if isinstance(cell, set | frozenset) else cell
        names = list(names) if is_list else self._parts(cell) if isinstance(cell, str) else [cell]
        found = []
        for name in names:
            split = self._split(name) if isinstance(name, str) else None
            task, kind, lag = split or (name, "FS", None)
            if _is_hashable(task) and self._knows(task):
                column, rows = self._rows[key_of(task)]
                if len(rows) > 1:
                    raise UnknownTaskError(task, len(rows))
                self.uses[column] += 1
                found.append(Link(rows[0], kind, lag))
            elif not is_blank(name):
                raise UnknownTaskError(name, 0)
        return found


def _is_hashable(value: Any) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _shown(name: Any) -> str:
    return quote(name) if isinstance(name, str) else str(key_of(name))[:60]
