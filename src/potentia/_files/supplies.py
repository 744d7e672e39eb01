"""The supplies of a flow problem: a DIMACS file's, or a table with a row for each node."""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from potentia._edges.tables import ReadReport, TableOptions
from potentia._files.delimited.grid import decoded, each_row_as_written
from potentia._files.delimited.layout import open_table
from potentia._files.notes import Notes
from potentia._files.streams.messages import format_error, quote
from potentia._files.streams.source import open_source
from potentia._files.streams.text import Text
from potentia._files.suffixes import File

_NUMBER = re.compile(r"[+-]?(\d{1,40}\.?\d{0,40}|\.\d{1,40})(e[+-]?\d{1,2})?", re.I | re.ASCII)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_SIGNS = {"supply": 1, "supplies": 1, "demand": -1, "demands": -1}
_NODE_COLUMNS = ("node", "name", "id", "label", "vertex")


class Supply(NamedTuple):
    line: int
    node: str
    amount: Decimal


def amount_of(text: str, file: str, line: int, decimal: str | None = None) -> Decimal:
    """Exact, so that tenths which sum to zero on paper do so here."""
    plain = text.strip().replace("\N{MINUS SIGN}", "-")
    if decimal == "," or (decimal is None and not _THOUSANDS.fullmatch(plain)):
        plain = plain.translate({ord(","): ".", **({ord("."): ","} if decimal else {})})
    if not _NUMBER.fullmatch(plain):
        hint = "; --decimal ',' reads a decimal comma" * bool(_THOUSANDS.fullmatch(plain))
        raise format_error(file, line, f"the supply {quote(text)} is not a number{hint}")
    return Decimal(plain)


def _layout(text: Text, line: int, cells: list[str]) -> tuple[int, dict[int, int]] | None:
    """The nodes' column and the sign of each column of amounts, if this row is a header."""
    names = [cell.strip().casefold() for cell in cells]
    signs = {column: _SIGNS[name] for column, name in enumerate(names) if name in _SIGNS}
    others = [column for column in range(len(names)) if column not in signs]
    named = [column for column in others if names[column] in _NODE_COLUMNS]
    if signs and (named or len(others) == 1):
        return (named or others)[0], signs
    if len(cells) == 2 and any(character.isdigit() for character in cells[1]):
        return None
    raise text.error("expected a header with the columns node and supply, or demand", line)


def read_supplies(file: File, options: TableOptions) -> Iterator[Supply]:
    """A demand is a negative supply, and a blank is zero."""
    with open_source(file, ReadReport(), False) as source:
        text = Text(source, options.encoding)
        first = text.peek_line() if text.fill() else b""
        # Two columns give too few clues against commas in names and in decimals.
        delimiter = next((mark for mark in "\t;" if mark.encode() in first), None)
        delimiter = delimiter or open_table(text, None, TableOptions(), Notes()).delimiter
        node, signs, width = 0, {1: 1}, 0
        for line, fields, _ in each_row_as_written(text, delimiter, None):
            cells = decoded(text, fields, line)
            if not any(cells) or (len(cells) != width and cells[0].startswith("#")):
                continue
            if not width:
                width = len(cells)
                if header := _layout(text, line, cells):
                    node, signs = header
                    continue
            if len(cells) <= max(node, *signs) or any(cells[width:]):
                raise text.error(f"expected {width} values, found {len(cells)}", line)
            amounts = [
                sign * amount_of(cells[column], text.name, line, options.decimal)
                for column, sign in signs.items()
                if cells[column].strip()
            ]
            yield Supply(line, cells[node].strip(), sum(amounts, Decimal()))
