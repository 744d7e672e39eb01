"""The options of `read`, checked once."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, fields
from numbers import Integral

from potentia._edges.rates import checked_fee
from potentia._edges.tables.records import ROLES, NoEdge
from potentia._edges.tables.weights import check_no_edge
from potentia._files.streams.messages import option


def _is_mark(text: object) -> bool:
    return isinstance(text, str) and len(text) == 1 and text.isascii() and text not in '"\r\n\0'


@dataclass(frozen=True)
class ReadOptions:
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
    fee: float = 0

    def __post_init__(self) -> None:
        check_no_edge(self.no_edge)
        for role, column in self.columns.items():
            if isinstance(column, bool) or not isinstance(column, str | Integral):
                raise TypeError(f"{role} must be a column's name or position, not {column!r}")
        for name in ("directed", "header", "ignore_case"):
            if not isinstance(getattr(self, name), bool | None):
                raise TypeError(f"{name} must be True, False or None, not {getattr(self, name)!r}")
        if self.unweighted and self.weight is not None:
            raise ValueError(f"{option('weight')} contradicts {option('unweighted', True)}")
        if self.unweighted and self.rates:
            raise ValueError(f"{option('rates', True)} contradicts {option('unweighted', True)}")
        if checked_fee(self.fee) and not self.rates:
            raise ValueError(f"{option('fee')} applies only with {option('rates', True)}")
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

    def check_among(self, allowed: Collection[str], format: str, name: str) -> None:
        """Refuse an option that was given and that the format would not heed."""
        for field in fields(self):
            if field.name not in allowed and getattr(self, field.name) != field.default:
                cause = f"{option(field.name)} does not apply to the {format} format"
                raise ValueError(f"{name}: {cause}")
