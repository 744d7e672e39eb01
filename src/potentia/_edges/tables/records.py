"""What goes into the reading of a table, and what is learnt on the way."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

from potentia._base.caching import cached_property
from potentia._edges.tables.columns import Column, as_column


@dataclass
class ReadReport:
    """How an input was understood. Whoever started the reading issues the warnings."""

    shape: str = "edge list"
    columns: dict[str, str] = field(default_factory=dict)  # by role
    ignored: dict[str, str] = field(default_factory=dict)  # the reason, by name
    direction: str | None = None  # what decided it, unless that was the default
    remarks: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    supplies: list[tuple[int, str, str]] = field(default_factory=list)  # line, node and amount


@dataclass(frozen=True)
class Table:
    """Named columns, whatever holds them. Names that are all integers are no header."""

    names: Sequence[Hashable]
    columns: Sequence[Any]
    load: Callable[[int], Any] | None = None  # if given, `columns` hold only the first rows
    ends: tuple[Any, Any, Sequence[Hashable]] | None = None  # known tails, heads and their nodes
    directed: bool | Sequence[bool] = True  # for all edges, or for each
    index: Sequence[int] = ()  # the columns that label the rows
    is_defined: bool = False  # the file's format says what the columns are
    is_pivot: bool = False  # known to be a matrix, whatever its labels

    @cached_property
    def header(self) -> list[str] | None:
        is_numbered = bool(self.names) and all(isinstance(name, int) for name in self.names)
        return None if is_numbered else [_text(name) for name in self.names]

    def column(self, position: int) -> Column:
        return as_column(self.load(position) if self.load else self.columns[position])

    def preview(self, position: int) -> Column:
        """Return at least the first rows of a column."""
        return as_column(self.columns[position])

    def find_all(self, wanted: str | int, option: str, spell: Callable[[str], str]) -> list[int]:
        """Return the positions of the columns that the caller named in an option."""
        width = len(self.names)
        if isinstance(wanted, str):
            if found := columns_called(wanted, self.header or ()):
                return found
            if not (wanted.isascii() and wanted.isdigit()):
                known = "there is no header"
                if self.header is not None:
                    known = f"the columns are {self.titles(range(width)) or 'none'}"
                raise ValueError(
                    f"no column is called {quote(wanted)} for {spell(option)}: {known}"
                )
        if not 0 <= int(wanted) < width:
            raise ValueError(
                f"no column {wanted} for {spell(option)}: they count from 0 to {width - 1}"
            )
        return [int(wanted)]

    def find(self, wanted: str | int, option: str, spell: Callable[[str], str]) -> int:
        first, *others = self.find_all(wanted, option, spell)
        if others:
            raise ValueError(
                f"two columns are called {quote(str(wanted))}; give {option} by position"
            )
        return first

    def name(self, position: int) -> str:
        """Return what a report calls a column."""
        name = self.names[position]
        return (not isinstance(name, int) and _text(name)) or str(position)

    def title(self, position: int) -> str:
        """Return what messages call a column."""
        name = self.names[position]
        return str(position) if isinstance(name, int) or name == "" else quote(_text(name), 30)

    def titles(self, positions: Sequence[int]) -> str:
        return ", ".join(map(self.title, positions[:20])) + ", ..." * (len(positions) > 20)


def columns_called(wanted: str, names: Sequence[str]) -> list[int]:
    exact = [column for column, name in enumerate(names) if name == wanted]
    folded = wanted.strip().casefold()
    return exact or [column for column, name in enumerate(names) if name.casefold() == folded]


def _text(name: Hashable) -> str:
    """Return a name as text; pandas names a column by a tuple under several rows of headers."""
    return " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name)


def quote(text: bytes | str, limit: int = 60) -> str:
    """Show a piece of an input: short, and with control characters escaped."""
    if isinstance(text, bytes):
        text = text[: 4 * limit].decode("utf-8", "replace")
    return repr(text if len(text) <= limit else text[:limit] + "...")
