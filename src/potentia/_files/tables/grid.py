"""Any text table as rows of cells with their lines, for readers of other things than edges."""

from __future__ import annotations

import copy
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.errors import GraphFormatError
from potentia._core.parse import Status, split_row
from potentia._edges.tables import Account, Table
from potentia._files.notes import Label, Notes
from potentia._files.options import ReadOptions
from potentia._files.streams.limits import MAX_COLUMNS, MAX_LINE_BYTES, Budget
from potentia._files.streams.messages import format_error, option, quote
from potentia._files.streams.text import Text
from potentia._files.tables.layout import Opening, fill_sample, gives_units, open_table, usual_width
from potentia._files.tables.names import check_code_page, whole_numbers
from potentia._files.tables.sample import (
    Row,
    marker_pattern,
    plain_rows,
    starts_labelled_matrix,
    without_trailing_comment,
)
from potentia._files.tables.text_column import TextColumn
from potentia._files.tables.weights import GAPS, NumberReader

_DEFAULTS = ReadOptions()


@dataclass
class Grid:
    name: str
    header: list[str] | None
    rows: list[list[str]]  # all of one width
    lines: list[int]
    delimiter: str = ","
    decimal: str | None = None
    header_line: int = 1

    @property
    def width(self) -> int:
        return len(self.header or (self.rows[0] if self.rows else ()))

    def error(self, row: int, cause: str) -> GraphFormatError:
        return format_error(self.name, self.lines[row], cause)

    def column(self, position: int) -> list[str]:
        return [cells[position] for cells in self.rows]

    def numbers(self, position: int, empty: float | None = None) -> NDArray[Any]:
        """Return a column as int64 or float64, with `empty` for a blank, or else refuse blanks."""
        reader = NumberReader(
            self.decimal,
            frozenset() if empty is None else GAPS,
            lambda cause, line: format_error(self.name, line, cause.replace("weight", "value", 1)),
        )
        reader.add([cell.encode() for cell in self.column(position)], self.lines)
        values = reader.finish(expect_commas=self.delimiter == ";")
        if empty is None or not np.ma.isMaskedArray(values):
            return values
        return np.where(np.ma.getmaskarray(values), empty, np.ma.getdata(values))

    def labels(self, *positions: int) -> list[list[Label]]:
        """Return columns of names, as integers if every name in all of them is one."""
        columns = [self.column(position) for position in positions]
        names = list({name for column in columns for name in column})
        numbers = whole_numbers(names)
        typed: list[Any] = names if numbers is None else numbers.tolist()
        label = dict(zip(names, typed, strict=True))
        return [[label[name] for name in column] for column in columns]

    def table(self) -> Table:
        columns = [TextColumn(self.column(column), self.decimal) for column in range(self.width)]
        return Table(self.header or range(self.width), columns)


def each_row(text: Text, delimiter: str, comment: str | None) -> Iterator[tuple[int, list[bytes]]]:
    """Yield the line and the cells of each row that is left, passing over comments."""
    marker = marker_pattern(comment)
    # By default "#tag,b,1" is a row, which only the caller can judge.
    if comment is None and delimiter != " ":
        marker = rb"(?:%b)+(?:[ \t]|[^%b\r\n]*+[\r\n])" % (marker, re.escape(delimiter.encode()))
    is_passed = re.compile(rb"[ \t]*+(?:%b)| *+[\r\n]" % marker).match
    while text.fill():
        if is_passed(text.data, text.start):
            text.skip_line()
            continue
        status, cells, stop = split_row(text.data, text.start, delimiter, MAX_COLUMNS)
        if status == Status.OK:
            line = text.line
            text.advance(stop)
            yield line, cells
        elif status == Status.TOO_MANY_FIELDS:
            raise text.error(f"there are over {MAX_COLUMNS:,} columns")
        elif status != Status.OPEN_QUOTE:
            raise text.error(f"text follows a closing quote in {quote(text.peek_line())}")
        elif len(text.data) - text.start > MAX_LINE_BYTES or not text.extend():
            raise text.error(f"a quote is never closed in {quote(text.peek_line())}")


def decoded(text: Text, cells: list[bytes], line: int) -> list[str]:
    try:
        return [cell.decode() for cell in cells]
    except UnicodeDecodeError as error:
        cause = f"the file is not UTF-8 (see {quote(error.object)}); name its {option('encoding')}"
        raise text.error(cause, line) from None


def _header_of(opening: Opening, options: ReadOptions) -> Row | None:
    """Return the fullest row above the first that has numbers and is as wide as the rest."""
    rows = plain_rows(opening.rows)
    if not rows or options.header is False:
        return None
    wide = [row for row in rows if row.filled > 1] or rows
    if options.header or starts_labelled_matrix([row.cells for row in rows]):
        return wide[0]
    width = usual_width(rows)
    first = next((row for row in wide if len(row.cells) >= width and row.has_number()), None)
    above = [row for row in wide if first is None or row.start < first.start]
    names = [row for row in above if not row.has_number()]
    if names:
        return max(names, key=lambda row: row.filled)
    comment = opening.last_comment
    is_header = comment and len(comment.cells) == width > 1 and not comment.has_value()
    return comment if is_header and opening.delimiter != " " else None


def peek_header(
    text: Text, format: str | None = None, options: ReadOptions = _DEFAULTS
) -> list[str] | None:
    """Return the header that `read_grid` would find, and leave the text where it was."""
    fill_sample(text)
    ahead = copy.copy(text)
    ahead.extend = lambda: False  # type: ignore[method-assign]
    header = _header_of(open_table(ahead, format, options, Notes()), options)
    return header.cells if header else None


def read_grid(
    text: Text,
    format: str | None = None,
    options: ReadOptions = _DEFAULTS,
    account: Account | None = None,
) -> Grid:
    """Read the rest of the text. Titles and a row of units are passed over."""
    opening = open_table(text, format, options, Notes())
    header = _header_of(opening, options)
    body = [row for row in plain_rows(opening.rows) if row.start >= (header.stop if header else 0)]
    names = header.cells if header else None
    grid = Grid(text.name, names, [], [], opening.delimiter, options.decimal)
    if header and header.stop:
        text.advance(header.start)
        grid.header_line = text.line
        text.advance(body[0].stop if body and gives_units(body[0], body[1:]) else header.stop)
    if grid.header and body and all(len(row.cells) == grid.width + 1 for row in body):
        is_matrix = starts_labelled_matrix([grid.header, *(row.cells for row in body)])
        grid.header = [""] * is_matrix + grid.header
    if account is not None:
        account.remarks.append(f"the delimiter is {opening.delimiter!r}")
    _fill(grid, text, grid.width or (usual_width(body) if body else 0), options)
    if text.first_line_not_utf8 is not None:
        check_code_page(text, [cell for cells in grid.rows for cell in cells])
    return grid


def _fill(grid: Grid, text: Text, width: int, options: ReadOptions) -> None:
    budget, size = Budget(), 0
    for line, fields in each_row(text, grid.delimiter, options.comment):
        cells = decoded(text, fields, line)
        if grid.delimiter == " ":
            cells = without_trailing_comment(cells, 1)
        if not any(cells) or cells == grid.header:
            continue
        if any(cells[width:]):
            raise text.error(
                f"expected {width} fields, found more in {quote(grid.delimiter.join(cells))}; "
                f"a value with {grid.delimiter!r} in it needs quotes",
                line,
            )
        grid.rows.append(cells[:width] + [""] * (width - len(cells)))
        grid.lines.append(line)
        # A cell's object and its text take about as much room as two edges and so many more.
        size += 2 * width + sum(map(len, fields)) // 32
        if budget.objection(0, size):
            raise text.error(f"the first {len(grid.rows):,} rows do not fit into memory", line)
