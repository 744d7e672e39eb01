"""What goes into the reading of a table, and what is learnt on the way."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Literal, TypeAlias

from potentia._edges.tables.columns import Column, as_column
from potentia._edges.tables.rules import Rule

NoEdge: TypeAlias = float | Literal["negative"] | None

ROLES = ("tail", "head", "weight", "reverse_weight")
_OPTION = re.compile(r"`(\w+)=([^`]*)`")
_LITERALS = {"": ..., "True": True, "False": False, "-1": -1, "0": 0, "1": 1, "2": 2, "3": 3}
_LITERALS |= {"inf": math.inf, "nan": math.nan}


@dataclass
class Account:
    """How an input was understood. Whoever started the reading issues the warnings."""

    shape: str = "edge list"
    columns: dict[str, str] = field(default_factory=dict)  # by role
    ignored: list[str] = field(default_factory=list)
    direction: str | None = None  # what decided it, unless that was the default
    remarks: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def _keyword(name: str, value: object = ...) -> str:
    return f"{name}=" if value is ... else f"{name}={value!r}"


@dataclass(frozen=True)
class Wishes:
    """The caller's options, and how to speak to that caller."""

    tail: str | int | None = None
    head: str | int | None = None
    weight: str | int | None = None
    reverse_weight: str | int | None = None
    unweighted: bool = False
    directed: bool | None = None
    no_edge: NoEdge = None
    ignore_case: bool | None = None
    rates: bool = False  # the weights are exchange rates
    also_named: frozenset[str] = frozenset()  # options that only files have
    file_name: str | None = None
    spell: Callable[..., str] = _keyword

    @property
    def columns(self) -> dict[str, str | int]:
        """The columns that the caller chose, by role."""
        return {role: getattr(self, role) for role in ROLES if getattr(self, role) is not None}

    def settle(self, rule: Rule) -> bool:
        """Return whether the caller named an option that leaves the rule nothing to ask."""
        named = {f.name for f in fields(self) if getattr(self, f.name) is not f.default}
        return not (named | self.also_named).isdisjoint(rule.settled_by)

    def say(self, template: str, **facts: object) -> str:
        """Fill in a message, whose options stand between backquotes."""
        spelt = _OPTION.sub(lambda m: self.spell(m[1], _LITERALS.get(m[2], m[2])), template)
        return spelt.format(**facts)

    def refusal(self, rule: Rule, **facts: object) -> ValueError:
        return ValueError(self.say(rule.message, **facts))

    def warning(self, rule: Rule, **facts: object) -> str:
        return (f"{self.file_name}: " if self.file_name else "") + self.say(rule.message, **facts)

    def doubt(self, rule: Rule, account: Account, **facts: object) -> None:
        """Add the rule's warning, unless an option has settled it."""
        if not self.settle(rule):
            account.warnings.append(self.warning(rule, **facts))


@dataclass(frozen=True)
class Table:
    """Named columns, whatever holds them. Names that are all integers are no header."""

    names: Sequence[Hashable]
    columns: Sequence[Any]
    load: Callable[[int], Any] | None = None  # if given, `columns` hold only the first rows
    ends: tuple[Any, Any, Sequence[Hashable]] | None = None  # known tails, heads and their nodes
    directed: bool | Sequence[bool] = True  # for all edges, or for each
    index: Sequence[int] = ()  # the columns that label the rows
    is_pivot: bool = False  # known to be a matrix, whatever its labels

    @property
    def header(self) -> list[str] | None:
        is_numbered = bool(self.names) and all(isinstance(name, int) for name in self.names)
        return None if is_numbered else [_text(name) for name in self.names]

    def column(self, position: int) -> Column:
        return as_column(self.load(position) if self.load else self.columns[position])

    def preview(self, position: int) -> Column:
        """Return at least the first rows of a column."""
        return as_column(self.columns[position])

    def title(self, position: int) -> str:
        """Return what messages call a column."""
        name = self.names[position]
        return str(position) if isinstance(name, int) or name == "" else quote(_text(name), 30)

    def titles(self, positions: Sequence[int]) -> str:
        return ", ".join(map(self.title, positions[:20])) + ", ..." * (len(positions) > 20)


def _text(name: Hashable) -> str:
    """Return a name as text; pandas names a column by a tuple under several rows of headers."""
    return " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name)


def quote(text: bytes | str, limit: int = 60) -> str:
    """Show a piece of an input: short, and with control characters escaped."""
    if isinstance(text, bytes):
        text = text[: 4 * limit].decode("utf-8", "replace")
    return repr(text if len(text) <= limit else text[:limit] + "...")
