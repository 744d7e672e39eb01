"""The first rows of a text table, and the delimiter that makes the best table of them."""

from __future__ import annotations

import re
from dataclasses import dataclass

from potentia._core.parse import Status, is_number, split_row
from potentia._edges.tables.columns import SAMPLE_ROWS
from potentia._edges.tables.matrix import labels_a_matrix
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.quotes.columns import names_quotes
from potentia._edges.tables.records import columns_called
from potentia._edges.tables.vocabulary import MISSING_TEXTS, names_the_ends, weight_rank
from potentia._files.delimited.brackets import as_fields
from potentia._files.streams.limits import MAX_COLUMNS
from potentia._files.streams.text import line_end

# By precedence: names may hold spaces, and with semicolons the weights hold commas.
_DELIMITERS = ("\t", ";", "|", ",", " ")
_SAMPLE_CELLS = 5000
# A number, or an attempt at one, such as "5 kg", "$5", "(5)" or "n/a".
_VALUE = re.compile(r"\W*\d.*|\W+|#?n/?a|nan|null|none|[-+]?inf(inity)?", re.IGNORECASE)


@dataclass(frozen=True)
class Row:
    cells: list[str]
    start: int
    stop: int
    is_remark: bool = False  # opens with a comment marker, which is not in the cells
    is_broken: bool = False  # could not be split, so it is one cell

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))

    @property
    def text(self) -> str:
        return " ".join(self.cells).strip()

    def has_number(self, column: int | None = None) -> bool:
        cells = self.cells if column is None else self.cells[column : column + 1]
        return any(is_number(cell.encode()) for cell in cells)

    def has_value(self) -> bool:
        return any(_VALUE.fullmatch(cell[:100]) for cell in self.cells)


def cells_at(data: bytes, start: int, delimiter: str) -> tuple[list[str] | None, int]:
    """Return the cells of a row, None if it is malformed, and where the next row starts."""
    status, fields, stop = split_row(data, start, delimiter, MAX_COLUMNS)
    if status != Status.OK:
        return None, line_end(data, start)
    return [field.decode(errors="replace") for field in fields], stop


def marker_pattern(comment: str | None) -> bytes:
    return rb"[#%]|//" if comment is None else re.escape(comment.encode()) or rb"(?!)"


def sample_rows(data: bytes, start: int, delimiter: str, options: TableOptions) -> list[Row]:
    marker = re.compile(rb"[ \t]*+(?:%b)+" % marker_pattern(options.comment))
    rows: list[Row] = []
    cell_count = 0
    for _ in range(10 * SAMPLE_ROWS):
        if start == len(data) or len(rows) == SAMPLE_ROWS:
            break
        if cell_count > _SAMPLE_CELLS and len(rows) > 4:
            break
        if remark := marker.match(data, start):
            stop = line_end(data, start)
            cells, _ = cells_at(data[remark.end() : stop], 0, delimiter)
        else:
            cells, stop = cells_at(data, start, delimiter)
        if cells is None:
            whole = data[start:stop].decode(errors="replace").strip()
            rows.append(Row([whole], start, stop, bool(remark), is_broken=True))
        elif any(cells):
            if delimiter == " ":
                cells = without_trailing_comment(cells, 2 if options.unweighted else 3)
            rows.append(Row(cells, start, stop, bool(remark)))
            cell_count += len(cells)
        start = stop
    return rows


def without_trailing_comment(cells: list[str], needed: int) -> list[str]:
    marked = (column for column in range(needed, len(cells)) if cells[column].startswith("#"))
    return cells[: next(marked, None)]


def plain_rows(rows: list[Row]) -> list[Row]:
    return [row for row in rows if not row.is_remark] or rows


def is_named_header(row: Row, options: TableOptions) -> bool:
    """Return whether the row has the names that the caller asked for, or the usual ones."""
    if options.header is False or row.filled < 2:
        return False
    asked = [name for name in options.columns.values() if isinstance(name, str)]
    if asked := [name for name in asked if not name.isdigit()]:
        return all(columns_called(name, row.cells) for name in asked)
    if options.rates and not row.has_value() and names_quotes(row.cells):
        return True
    return names_the_ends(row.cells) and (
        bool(options.header)
        or not row.has_value()
        or (any(map(weight_rank, row.cells)) and not row.has_number(2))
    )


def is_entry(cell: str) -> bool:
    """Return whether a cell could stand in the body of a matrix."""
    return cell.casefold() in MISSING_TEXTS or cell in "xX" or is_number(cell.encode())


def starts_labelled_matrix(rows: list[list[str]]) -> bool:
    """Return whether the first rows, titles aside, have labels above and beside numbers."""
    first = next((i for i, cells in enumerate(rows) if any(cells[1:])), len(rows))
    if len(rows) - first < 2:
        return False
    top, body = rows[first], rows[first + 1 :]
    labels = [cells[0] for cells in body]
    if len(top) == len(body[0]) - 1:  # as R writes it, or with blanks between the cells
        if labels != top[: len(labels)] or (len(top) < 3 and is_entry(top[0])):
            return False
        top = ["", *top]
    heads = list(filter(None, top[1:]))
    return (
        len(top) == len(body[0])
        and all(is_entry(cell) for cells in body for cell in cells[1:])
        and labels_a_matrix(top[0], heads, labels)
    )


def is_bare_rate_matrix(rows: list[list[str]]) -> bool:
    """Return whether rows are a square with ones on its diagonal, and cannot be three quotes."""
    return (
        len(rows) > 1
        and all(len(cells) == len(rows) and all(map(is_entry, cells)) for cells in rows)
        and all(re.fullmatch(r"1(?:[.,]0*)?", cells[i]) for i, cells in enumerate(rows))
        and (len(rows) != 3 or not all(end.isdigit() for cells in rows for end in cells[:2]))
    )


def _fitness(rows: list[Row], options: TableOptions) -> tuple[bool, ...]:
    """Rank a delimiter by how much of a table it makes of the sample."""
    rows = plain_rows(rows)
    wide = [row for row in rows if row.filled >= 2]
    edges = [row for row in wide if options.unweighted or (row.filled > 2 and row.has_number())]
    return (
        any(is_named_header(row, options) for row in rows[:20])
        or starts_labelled_matrix([row.cells for row in rows]),
        2 * len(edges) >= len(rows) > 0,
        2 * len(wide) >= len(rows) > 0,
        bool(edges),
        any(len(row.cells) > 1 for row in rows),
    )


def choose_delimiter(data: bytes, format: str | None, options: TableOptions) -> str:
    samples = {
        mark: sample_rows(as_fields(data, mark), 0, mark, options)
        if mark == " " or mark.encode() in data
        else []
        for mark in _DELIMITERS
    }
    fitness = {mark: _fitness(rows, options) for mark, rows in samples.items()}
    # Names with spaces and numbers in them must not make a delimited table pass for a list.
    if any(fitness[mark][2] for mark in ";|,") and not any(
        "," in row.cells[-1] and row.has_number(len(row.cells) - 1) for row in samples[" "]
    ):
        del fitness[" "]
    by_tabs, by_blanks = (plain_rows(samples[mark]) for mark in "\t ")
    is_ragged = len({len(row.cells) for row in by_tabs}) > 1
    is_matrix = starts_labelled_matrix([row.cells for row in by_tabs])
    if is_matrix or (format == "matrix" and not is_ragged and fitness["\t"][-1]):
        return "\t"  # its empty cells count
    best = max(fitness, key=fitness.__getitem__)
    if best == "\t" and format != "tsv":  # tabs may be mere white space, mixed or repeated
        has_gaps = any(row.filled < len(row.cells) for row in by_tabs)
        is_even = len({len(row.cells) for row in by_blanks}) == 1
        if is_even and (is_ragged or has_gaps) and " " in fitness:
            return " "
    return best
