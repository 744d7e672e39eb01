"""Works out a text table's delimiter, title, header and columns from its first rows.

A guess here must never cost an edge: a row is passed over only if it cannot be one. Whatever is
left in doubt goes to the parser, which refuses it by line.
"""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, replace

from potentia._core.parse import Status, is_number, split_row
from potentia._files.notes import Notes, read_preamble
from potentia._files.options import ReadOptions
from potentia._files.streams.limits import MAX_COLUMNS, MAX_LINE_BYTES
from potentia._files.streams.messages import option, quote
from potentia._files.streams.text import Text, count_lines, line_end
from potentia._files.tables.columns import (
    Columns,
    choose_columns,
    columns_called,
    is_weight_name,
    names_the_ends,
)

# By precedence: names may hold spaces, and with semicolons the weights hold commas.
_DELIMITERS = ("\t", ";", "|", ",", " ")
_SAMPLE_ROWS = 100
_SAMPLE_BYTES = 1 << 16
_SAMPLE_CELLS = 5000
_EXCEL_DELIMITER_LINE = re.compile(rb'"?sep=([\t -~])"?[,;\t]*', re.IGNORECASE)
# A number, or an attempt at one, such as "5 kg", "$5", "(5)" or "n/a".
_VALUE = re.compile(r"\W*\d.*|\W+|#?n/?a|nan|null|none|[-+]?inf(inity)?", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    delimiter: str
    columns: Columns
    width: int
    header: list[str] | None
    line: int  # of the header or the first row
    header_is_guess: bool


@dataclass(frozen=True)
class _Row:
    cells: list[str]
    start: int
    stop: int
    is_remark: bool = False  # opens with a comment marker, which is not in the cells
    is_broken: bool = False  # could not be split, so it is one cell

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))

    def has_number(self, column: int | None = None) -> bool:
        cells = self.cells if column is None else self.cells[column : column + 1]
        return any(is_number(cell.encode()) for cell in cells)


def cells_at(data: bytes, start: int, delimiter: str) -> tuple[list[str] | None, int]:
    """Return the cells of a row, None if it is malformed, and where the next row starts."""
    status, fields, stop = split_row(data, start, delimiter, MAX_COLUMNS)
    if status != Status.OK:
        return None, line_end(data, start)
    return [field.decode(errors="replace") for field in fields], stop


def _sample(data: bytes, start: int, delimiter: str, options: ReadOptions) -> list[_Row]:
    marker = re.compile(rb"[ \t]*+(?:%b)+" % _marker_pattern(options.comment))
    rows: list[_Row] = []
    cell_count = 0
    for _ in range(10 * _SAMPLE_ROWS):
        if start == len(data) or len(rows) == _SAMPLE_ROWS:
            break
        if cell_count > _SAMPLE_CELLS and len(rows) > 2:
            break
        if remark := marker.match(data, start):
            stop = line_end(data, start)
            cells, _ = cells_at(data[remark.end() : stop], 0, delimiter)
        else:
            cells, stop = cells_at(data, start, delimiter)
        if cells is None:
            whole = data[start:stop].decode(errors="replace").strip()
            rows.append(_Row([whole], start, stop, bool(remark), is_broken=True))
        elif any(cells):
            if delimiter == " ":
                cells = _without_trailing_comment(cells, 2 if options.unweighted else 3)
            rows.append(_Row(cells, start, stop, bool(remark)))
            cell_count += len(cells)
        start = stop
    return rows


def _without_trailing_comment(cells: list[str], needed: int) -> list[str]:
    marked = (column for column in range(needed, len(cells)) if cells[column].startswith("#"))
    return cells[: next(marked, None)]


def _marker_pattern(comment: str | None) -> bytes:
    return rb"[#%]|//" if comment is None else re.escape(comment.encode()) or rb"(?!)"


def _plain_rows(rows: list[_Row]) -> list[_Row]:
    return [row for row in rows if not row.is_remark] or rows


def _is_value(cell: str) -> bool:
    return _VALUE.fullmatch(cell[:100]) is not None


def _is_named_header(row: _Row, options: ReadOptions) -> bool:
    """Return whether the row has the names that the caller asked for, or the usual ones."""
    if options.header is False or row.filled < 2:
        return False
    asked = [name for name in options.columns.values() if isinstance(name, str)]
    if asked := [name for name in asked if not name.isdigit()]:
        return all(columns_called(name, row.cells) for name in asked)
    return names_the_ends(row.cells) and (
        bool(options.header)
        or not any(map(_is_value, row.cells))
        or (any(map(is_weight_name, row.cells)) and not row.has_number(2))
    )


def _fitness(rows: list[_Row], options: ReadOptions) -> tuple[bool, ...]:
    """Rank a delimiter by how much of a table it makes of the sample."""
    rows = _plain_rows(rows)
    wide = [row for row in rows if row.filled >= 2]
    edges = [row for row in wide if options.unweighted or (row.filled > 2 and row.has_number())]
    return (
        any(_is_named_header(row, options) for row in rows[:20]),
        2 * len(edges) >= len(rows) > 0,
        2 * len(wide) >= len(rows) > 0,
        bool(edges),
    )


def _choose_delimiter(text: Text, format: str | None, options: ReadOptions) -> str:
    samples = {mark: _sample(text.data, text.start, mark, options) for mark in _DELIMITERS}
    fitness = {mark: _fitness(rows, options) for mark, rows in samples.items()}
    # Names with spaces and numbers in them must not make a delimited table pass for a list.
    if any(fitness[mark][2] for mark in ";|,") and not any(
        "," in row.cells[-1] and row.has_number(len(row.cells) - 1) for row in samples[" "]
    ):
        del fitness[" "]
    best = max(fitness, key=fitness.__getitem__)
    if best == "\t" and format != "tsv":  # tabs may be mere white space, mixed or repeated
        by_tabs, by_blanks = (_plain_rows(samples[mark]) for mark in "\t ")
        is_ragged = len({len(row.cells) for row in by_tabs}) > 1
        has_gaps = any(row.filled < len(row.cells) for row in by_tabs)
        is_even = len({len(row.cells) for row in by_blanks}) == 1
        if is_even and (is_ragged or has_gaps) and " " in fitness:
            return " "
    return best


def _could_be_edge(row: _Row, width: int) -> bool:
    """Return whether a row above the table might be a mistyped edge rather than a title."""
    words = re.split(r"[\s,;|]+", " ".join(row.cells).strip(), maxsplit=width)
    numbers = [is_number(word.encode()) for word in words]
    return row.is_broken or all(numbers) or (len(words) == width > 2 and numbers[2])


def _is_unknown_header(row: _Row, below: list[_Row], options: ReadOptions) -> bool:
    if options.header is not None:
        return options.header
    if any(map(_is_value, row.cells)):
        return False
    if options.unweighted:
        return bool(below) and all(other.has_number(0) and other.has_number(1) for other in below)
    return row.filled > 2 and bool(below)


def _find_header(
    text: Text, rows: list[_Row], comment: _Row | None, options: ReadOptions
) -> tuple[_Row | None, int, int]:
    """Return the header, the width of the table and where its edges start."""
    plain = _plain_rows(rows)
    for index, row in enumerate(plain):
        if _is_named_header(row, options):
            if not any(
                above.filled == row.filled and above.has_number(2) for above in plain[:index]
            ):
                return row, len(row.cells), row.stop
            break

    wide = [row for row in plain if row.filled >= 2] or plain
    widths = Counter(len(row.cells) for row in wide)
    width = max(widths, key=lambda cells: (widths[cells], cells > 2))
    first = next(row for row in wide if len(row.cells) == width)
    # SNAP and numpy.savetxt put the header in the last comment.
    for remark in reversed([comment, *(row for row in rows[: rows.index(first)] if row.is_remark)]):
        if remark and len(remark.cells) == width and _is_named_header(remark, options):
            return remark, width, max(text.start, remark.stop)

    above, below = plain[: plain.index(first)], plain[plain.index(first) + 1 :]
    if not any(_could_be_edge(row, width) for row in above):
        if _is_unknown_header(first, below, options):
            return first, width, first.stop
        if above and all(_is_title(row) for row in above):
            text.warnings.append(
                f"{text.name}: took {quote(' '.join(above[0].cells).strip())} for a title; "
                f"{option('skip_rows')} skips it without this warning"
            )
            return None, width, above[-1].stop
        if options.header is None and _has_only_names(first, below):
            text.warnings.append(
                f"{text.name}: took {quote(' '.join(first.cells))} for an edge; if it is a title, "
                f"{option('skip_rows')} skips it, and {option('header', False)} says it is not"
            )
    return None, width, text.start


def _has_only_names(row: _Row, below: list[_Row]) -> bool:
    """Return whether a row such as "Road costs 2024" stands over edges between numbers."""
    return (
        len(below) > 1
        and not (row.has_number(0) or row.has_number(1))
        and all(other.has_number(0) and other.has_number(1) for other in below)
    )


def _is_title(row: _Row) -> bool:
    return row.filled == 1 and bool(row.cells[0])


def find_layout(
    text: Text, format: str | None, options: ReadOptions, notes: Notes
) -> Layout | None:
    """Move to the first edge and return the layout, or None if the file has no rows."""
    delimiter = options.delimiter
    if text.fill() and (declared := _EXCEL_DELIMITER_LINE.fullmatch(text.peek_line())):
        delimiter = delimiter or declared[1].decode()
        text.skip_line()
    marker = _marker_pattern(options.comment)
    # A spreadsheet quotes a comment that holds the delimiter, and pads it with empty cells.
    quoted_comment = rb'"(?:%b)+ (?:[^"\r\n]|"")*+"[,;|\t ]*+[\r\n]' % marker
    sure_comment = rb"(?:%b)+[ \r\n]|%b" % (marker, quoted_comment)
    if options.comment is not None:
        sure_comment = marker
    last_comment = read_preamble(text, b"#", rb"(?=%b)|[,;|\t ]++(?=[\r\n])" % sure_comment, notes)
    if notes.edgelist:
        delimiter, options = delimiter or " ", replace(options, header=bool(options.header))
    while len(text.data) - text.start < _SAMPLE_BYTES and text.extend():
        pass

    delimiter = delimiter or _choose_delimiter(text, format, options)
    rows = _sample(text.data, text.start, delimiter, options)
    while rows and rows[0].is_broken and len(text.data) < MAX_LINE_BYTES and text.extend():
        rows = _sample(text.data, text.start, delimiter, options)  # a long quoted cell, perhaps
    if not rows:
        if text.fill() and text.data[text.start :].strip(b'",;| \t\r\n'):
            raise text.error(f"no table starts here; {option('skip_rows')} skips lines")
        return None
    comment = next(iter(_sample(last_comment + b"\n", 0, delimiter, options)), None)
    header, width, start = _find_header(text, rows, comment and replace(comment, stop=0), options)

    body = [row for row in _plain_rows(rows) if row.start >= start]
    anchor = header if header and header.stop else body[0] if body else rows[0]
    line = text.line + count_lines(text.data, text.start, anchor.start)
    names = header.cells if header else None
    try:
        columns = choose_columns(
            names, width, options, lambda column: any(row.has_number(column) for row in body)
        )
    except ValueError as error:
        if anchor.is_broken or anchor.cells[0].count(",") >= MAX_COLUMNS:
            cause = f"a quote is misplaced, or there are over {MAX_COLUMNS:,} columns"
            raise text.error(f"{cause}, in {quote(anchor.cells[0])}", line) from None
        hint = f"; found {quote(anchor.cells[0])}, with no {option('delimiter')}" * (width < 2)
        raise text.error(f"{error}{hint}", line) from None
    is_guess = (
        names is not None
        and options.header is None
        and not any(isinstance(column, str) for column in options.columns.values())
        and (columns.weight is None or not is_weight_name(names[columns.weight]))
    )
    text.advance(start)
    return Layout(delimiter, columns, width, names, line, is_guess)
