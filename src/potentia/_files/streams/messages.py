"""The wording shared by the errors and warnings about files."""

from __future__ import annotations

from potentia._base.errors import GraphFormatError
from potentia._edges.tables.options import option
from potentia._edges.tables.records import quote

__all__ = ["format_error", "option", "quote"]


def format_error(name: str, line: int | None, cause: str) -> GraphFormatError:
    place = name if line is None else f"{name}, line {line}"
    return GraphFormatError(f"{place}: {cause}")
