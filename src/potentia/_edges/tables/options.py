"""The caller's options for reading a table or a file, checked once, and how messages spell them."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, fields
from numbers import Integral
from typing import Any, Literal, TypeAlias

from potentia._edges.log_rates import checked_fee
from potentia._edges.tables.records import ReadReport
from potentia._edges.tables.rules import Rule
from potentia._edges.tables.weights import check_no_edge

NoEdge: TypeAlias = float | Literal["negative"] | None

ROLES = ("tail", "head", "weight", "reverse_weight")
RATE_OPTIONS = ("fee", "base", "quote", "currencies")
_NOT_GIVEN = ("is_annotated", "file_name")
_OPTION = re.compile(r"`(\w+)=([^`]*)`")
_LITERALS = {"": ..., "True": True, "False": False, "-1": -1, "0": 0, "1": 1, "2": 2, "3": 3}
_LITERALS |= {"inf": math.inf, "nan": math.nan}


def option(name: str, value: object = ...) -> str:
    """Name an option as both Python and the command line spell it."""
    flag = "--" + name.replace("_", "-")
    if value is ...:
        return f"{name}= ({flag})"
    if isinstance(value, bool):
        return f"{name}={value} ({flag if value else '--no-' + flag[2:]})"
    if isinstance(value, list):
        return f"{name}={value!r} ({flag}, once for each)"
    return f"{name}={value!r} ({flag} {value!r})"


def listed(option: str, names: Any) -> tuple[Any, ...]:
    """Return an option that takes one name or several, as a tuple."""
    if names is None or isinstance(names, str | int):
        return () if names is None else (names,)
    if not isinstance(names, Iterable) or isinstance(names, bytes):
        raise TypeError(f"{option} must be a name or a list of names, not {names!r:.60}")
    return tuple(names)


def _is_mark(text: object) -> bool:
    return isinstance(text, str) and len(text) == 1 and text.isascii() and text not in '"\r\n\0'


@dataclass(frozen=True)
class TableOptions:
    format: str | None = None  # as the caller named it
    directed: bool | None = None
    tail: str | int | None = None
    head: str | int | None = None
    weight: str | int | None = None
    unweighted: bool = False
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    comment: str | None = None
    skip_rows: int = 0
    encoding: str | None = None
    reverse_weight: str | int | None = None
    no_edge: NoEdge = None
    ignore_case: bool | None = None
    sheet: str | int | None = None
    rates: bool = False
    fee: float | str = 0  # a share, or the name of a column
    base: str | None = None
    quote: str | None = None
    currencies: tuple[str, ...] = ()
    ignore: tuple[str | int, ...] = ()
    keep: tuple[str | int, ...] = ()
    is_annotated: bool = False  # the file's notes say what each column is for
    file_name: str | None = ""  # once it is open; None for a table in memory

    def __post_init__(self) -> None:
        check_no_edge(self.no_edge)
        for name in ("keep", "ignore", "currencies"):
            object.__setattr__(self, name, listed(name, getattr(self, name)))
        named = [(role, name) for role in ("keep", "ignore") for name in getattr(self, role)]
        for role, column in (*self.columns.items(), *named):
            if isinstance(column, bool) or not isinstance(column, str | Integral):
                raise TypeError(f"{role} must be a column's name or position, not {column!r}")
        for name in ("directed", "header", "ignore_case"):
            if not isinstance(getattr(self, name), bool | None):
                raise TypeError(f"{name} must be True, False or None, not {getattr(self, name)!r}")
        if self.unweighted and self.weight is not None:
            raise ValueError(self.say("`weight=` contradicts `unweighted=True`"))
        if self.unweighted and self.rates:
            raise ValueError(f"{option('rates', True)} contradicts {option('unweighted', True)}")
        if not isinstance(self.fee, str):
            checked_fee(self.fee)
        for name in RATE_OPTIONS if not self.rates else ():
            if name in self.given:
                raise ValueError(f"{option(name)} applies only with {option('rates', True)}")
        if self.base is not None and self.quote is not None:
            raise ValueError(self.say("`base=` contradicts `quote=`: the table names the other"))
        for code in (*self.currencies, self.base or "", self.quote or ""):
            if not isinstance(code, str):
                raise TypeError(f"a currency must be named by a string, not {code!r:.60}")
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', not {self.decimal!r}")
        if self.delimiter is not None and not _is_mark(self.delimiter):
            raise ValueError(f"delimiter must be one ASCII character, not {self.delimiter!r}")
        if self.comment and not (_is_mark(self.comment) and self.comment.strip()):
            raise ValueError(f"comment must be one ASCII character or '', not {self.comment!r}")
        if not isinstance(self.skip_rows, Integral) or self.skip_rows < 0:
            raise ValueError(f"skip_rows must be a number of lines, not {self.skip_rows!r}")
        if isinstance(self.sheet, bool) or not isinstance(self.sheet, str | Integral | None):
            raise TypeError(f"sheet must be a sheet's name or position, not {self.sheet!r}")
        if self.encoding is not None:
            try:
                "a".encode(self.encoding)
            except LookupError:
                raise ValueError(f"unknown text encoding {self.encoding!r}") from None

    @property
    def columns(self) -> dict[str, str | int]:
        """The columns that the caller chose, by role."""
        return {role: getattr(self, role) for role in ROLES if getattr(self, role) is not None}

    @property
    def given(self) -> list[str]:
        """The names of the options that the caller gave."""
        options = (field for field in fields(self) if field.name not in _NOT_GIVEN)
        return [field.name for field in options if getattr(self, field.name) != field.default]

    @property
    def flat_fee(self) -> float:
        """The fee of every trade, beside those that a column gives."""
        return 0 if isinstance(self.fee, str) else float(self.fee)

    def check_among(self, allowed: Collection[str], format: str, name: str) -> None:
        """Refuse an option that was given and that the format would not heed."""
        for given in self.given:
            if given not in allowed:
                raise ValueError(f"{name}: {option(given)} does not apply to the {format} format")

    def settle(self, rule: Rule) -> bool:
        """Return whether the caller named an option that leaves the rule nothing to ask."""
        # These formats say how cells are parted, not what they mean.
        given = set(self.given) - ({"format"} if self.format in ("csv", "tsv") else set())
        given -= {"keep", "ignore"}  # they settle only the columns that they name
        return not given.isdisjoint(rule.settled_by)

    def spell(self, name: str, value: object = ...) -> str:
        if self.file_name is not None:
            return option(name, value)
        return f"{name}=" if value is ... else f"{name}={value!r}"

    def say(self, template: str, **facts: object) -> str:
        """Fill in a message, whose options stand between backquotes."""
        spelt = _OPTION.sub(lambda m: self.spell(m[1], _LITERALS.get(m[2], m[2])), template)
        return spelt.format(**facts)

    def refusal(self, rule: Rule, **facts: object) -> ValueError:
        return ValueError(self.say(rule.message, **facts))

    def warning(self, rule: Rule, **facts: object) -> str:
        return (f"{self.file_name}: " if self.file_name else "") + self.say(rule.message, **facts)

    def doubt(self, rule: Rule, report: ReadReport, **facts: object) -> None:
        """Add the rule's warning, unless an option has settled it."""
        if not self.settle(rule):
            report.warnings.append(self.warning(rule, **facts))


OPTIONS = tuple(field.name for field in fields(TableOptions) if field.name not in _NOT_GIVEN)
