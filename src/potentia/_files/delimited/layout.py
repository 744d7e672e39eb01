"""Works out a text table's delimiter, title, counts and header from its first rows.

A guess here must never cost an edge: a row is passed over only if it cannot be one. Whatever is
left in doubt goes to the parser, which refuses it by line.
"""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field, replace

from potentia._core.parse import is_number
from potentia._edges.tables import ReadReport, Table, TableOptions
from potentia._edges.tables.rules import Rule
from potentia._edges.tables.text_column import TextColumn
from potentia._edges.tables.unused import counts_rows
from potentia._edges.tables.vocabulary import MISSING_TEXTS, is_unit
from potentia._files.delimited.brackets import as_fields
from potentia._files.delimited.sample import (
    Row,
    choose_delimiter,
    is_entry,
    is_named_header,
    marker_pattern,
    plain_rows,
    sample_rows,
)
from potentia._files.notes import Notes, read_preamble
from potentia._files.streams.limits import MAX_LINE_BYTES
from potentia._files.streams.messages import option, quote
from potentia._files.streams.text import Text, count_lines

_SAMPLE_BYTES = 1 << 16
_SAMPLE_LINES = 5
_MAX_COUNTS = 4
_EXCEL_DELIMITER_LINE = re.compile(rb'"?sep=([\t -~])"?[,;\t]*', re.IGNORECASE)


@dataclass(frozen=True)
class Opening:
    """How a table begins. The rows' offsets are into the `Text`, which stands before them."""

    delimiter: str
    rows: list[Row]
    last_comment: Row | None
    has_tuples: bool
    first_line: int
    head: bytes  # the text from that line on, comments included


@dataclass
class Layout:
    width: int
    body: list[Row]
    header: list[str] | None = None
    line: int = 0  # of the header or the first row
    counts: list[int] = field(default_factory=list)  # on lines of their own
    counts_line: int = 0
    above: list[str] = field(default_factory=list)  # comments and titles

    def preview(self) -> Table:
        names = self.header or range(self.width)
        cells = [[*row.cells, *[""] * (self.width - len(row.cells))] for row in self.body]
        columns = [TextColumn([row[column] for row in cells]) for column in range(self.width)]
        return Table(names, columns, index=[0] * (names[0] == ""))

    def matrix_hint(self) -> str:
        """Return what to add to an error if the first rows could be those of a matrix."""
        is_square = self.width - len(self.body) in (0, 1) or self.width > 20
        entries = (cell for row in self.body for cell in row.cells[1:])
        if len(self.body) > 1 and is_square and all(map(is_entry, entries)):
            return f". If this is a matrix, {option('format', 'matrix')} reads it"
        return ""


def _fill_sample(text: Text) -> bytes:
    def is_enough() -> bool:
        size = len(text.data) - text.start
        lines = count_lines(text.data, text.start, len(text.data)) if size >= _SAMPLE_BYTES else 0
        return size >= MAX_LINE_BYTES >> 2 or lines >= _SAMPLE_LINES

    while not is_enough() and text.extend():
        pass
    return text.data[text.start :]


def open_table(text: Text, format: str | None, options: TableOptions, notes: Notes) -> Opening:
    """Pass the comments and notes at the top, and sample the rows below."""
    delimiter = options.delimiter
    if text.fill() and (declared := _EXCEL_DELIMITER_LINE.fullmatch(text.peek_line())):
        delimiter = delimiter or declared[1].decode()
        text.skip_line()
    first_line, head = text.line, _fill_sample(text)[:_SAMPLE_BYTES]
    marker = marker_pattern(options.comment)
    # A spreadsheet quotes a comment that holds the delimiter, and pads it with empty cells.
    quoted_comment = rb'"(?:%b)+ (?>[^"\r\n]|"")*+"[,;|\t ]*+[\r\n]' % marker
    sure_comment = rb"(?:%b)+[ \r\n]|%b" % (marker, quoted_comment)
    if options.comment is not None:
        sure_comment = marker
    empty_row = rb"(?!)" if format == "matrix" else rb"[,;|\t ]++(?=[\r\n])"
    comment = read_preamble(text, b"#", rb"(?=%b)|%b" % (sure_comment, empty_row), notes)
    delimiter = delimiter or (" " if notes.edgelist else None)

    data = _fill_sample(text)
    delimiter = delimiter or choose_delimiter(data, format, options)
    fields = data if notes.are_present else as_fields(data, delimiter)
    has_tuples = fields != data
    if has_tuples:
        text.data, text.start = fields, 0
    rows = sample_rows(text.data, text.start, delimiter, options)
    while rows and rows[0].is_broken and len(text.data) < MAX_LINE_BYTES and text.extend():
        rows = sample_rows(text.data, text.start, delimiter, options)  # a long quoted cell, perhaps
    if not rows and text.fill() and text.data[text.start :].strip(b'",;| \t\r\n'):
        raise text.error(f"no table starts here; {option('skip_rows')} skips lines")
    comments = sample_rows(comment + b"\n", 0, delimiter, options)
    last_comment = replace(comments[0], stop=0) if comments else None
    return Opening(delimiter, rows, last_comment, has_tuples, first_line, head)


def _usual_width(rows: list[Row]) -> int:
    widths = Counter(len(row.cells) for row in [row for row in rows if row.filled >= 2] or rows)
    return max(widths, key=lambda cells: (widths[cells], cells > 2))


def _could_be_edge(row: Row, width: int) -> bool:
    """Return whether a row above the table might be a mistyped edge rather than a title."""
    words = re.split(r"[\s,;|]+", row.text, maxsplit=width)
    numbers = [is_number(word.encode()) for word in words]
    return row.is_broken or all(numbers) or (len(words) == width > 2 and numbers[2])


def _numbers_the_columns(row: Row, below: list[Row]) -> bool:
    """Return whether a row is pandas' ``0,1,2`` for columns without names, and unlike an edge."""
    has_index = row.cells[0] == ""
    names = row.cells[has_index:]
    if len(names) < 3 or not below or names != [str(column) for column in range(len(names))]:
        return False
    if has_index:
        return len(names) == 3 and len(below) != 3  # a square is a matrix
    return not any(other.has_number(0) or other.has_number(1) for other in below)


def _is_unknown_header(row: Row, below: list[Row], options: TableOptions) -> bool:
    if options.header is not None:
        return options.header
    if row.has_value():
        return _numbers_the_columns(row, below)
    if options.unweighted:
        return bool(below) and all(other.has_number(0) and other.has_number(1) for other in below)
    return row.filled > 2 and bool(below)


def _named_header(rows: list[Row], options: TableOptions) -> Row | None:
    for index, row in enumerate(rows):
        if is_named_header(row, options):
            is_below_edges = any(r.filled == row.filled and r.has_number(2) for r in rows[:index])
            return None if is_below_edges else row
    return None


def _count_rows(rows: list[Row], options: TableOptions) -> list[Row]:
    """Return the first rows if they hold whole numbers, too few to be an edge."""
    for count, row in enumerate(rows[:-1][:_MAX_COUNTS]):
        words, below = row.text.split(), rows[count + 1 :]
        needed = max(min(other.filled for other in below[-2:]), 2 if options.unweighted else 3)
        is_short = len(words) < min(needed, _MAX_COUNTS) and all(row.cells[: row.filled])
        if not (is_short and all(word.isascii() and word.isdigit() for word in words)):
            return rows[:count]
        if max(map(len, words)) > 18 or max(other.filled for other in below) <= len(words):
            return rows[:count]
    return rows[:-1][:_MAX_COUNTS]


def _has_only_names(row: Row, below: list[Row]) -> bool:
    """Return whether a row such as "Road costs 2024" stands over edges between numbers."""
    return (
        len(below) > 1
        and not (row.has_number(0) or row.has_number(1))
        and all(other.has_number(0) and other.has_number(1) for other in below)
    )


def _gives_units(row: Row, below: list[Row]) -> bool:
    """Return whether a row under the header is one such as ``,,km`` or ``[-],[-],[EUR]``."""
    if row.has_number() or row.is_broken:
        return False
    numeric = [c for c in range(len(row.cells)) if below and below[0].has_number(c)]
    measures = numeric[2:] or numeric  # numbered ends may have any names above them
    units = [row.cells[c] for c in measures if row.cells[c].casefold() not in MISSING_TEXTS]
    others = [cell for column, cell in enumerate(row.cells) if column not in numeric]
    words = [cell for cell in row.cells if any(map(str.isalnum, cell))]
    return all(is_unit(cell) or others.count(cell) > 1 for cell in others) and any(
        is_unit(cell) or (len(words) == 1 and not any(map(str.isdigit, cell))) for cell in units
    )


class _HeaderSearch:
    """Finds the header, the counts and the start of the edges among the sampled rows."""

    def __init__(self, opening: Opening, options: TableOptions, report: ReadReport):
        self.opening, self.options, self.report = opening, options, report
        self.rows = plain_rows(opening.rows)
        self.counts: list[Row] = []
        self.start = 0
        self.header = _named_header(self.rows, options) or self._unnamed_header()
        if self.header:
            self.start = max(self.start, self.header.stop)

    def _unnamed_header(self) -> Row | None:
        options, rows = self.options, self.rows
        if counts := _count_rows(rows, options):
            self.counts, self.start, rows = counts, counts[-1].stop, rows[len(counts) :]
        width = _usual_width(rows)
        wide = [row for row in rows if row.filled >= 2] or rows
        first = next(row for row in wide if len(row.cells) == width)
        # SNAP and numpy.savetxt put the header in the last comment.
        remarks = [row for row in self.opening.rows if row.is_remark and row.start < first.start]
        for remark in reversed([self.opening.last_comment, *remarks]):
            if remark and len(remark.cells) == width and is_named_header(remark, options):
                return remark

        above, below = rows[: rows.index(first)], rows[rows.index(first) + 1 :]
        if any(_could_be_edge(row, width) for row in above):
            return None
        if _is_unknown_header(first, below, options):
            return first
        if above and all(row.filled == 1 and row.cells[0] for row in above):
            self.report.warnings.append(self.options.warning(Rule.TITLE, row=quote(above[0].text)))
            self.start = above[-1].stop
        elif _has_only_names(first, below):
            self.options.doubt(Rule.MAYBE_TITLE, self.report, row=quote(first.text))
        return None


def find_layout(text: Text, opening: Opening, options: TableOptions, report: ReadReport) -> Layout:
    """Move to the first edge, and return the layout."""
    found = _HeaderSearch(opening, options, report)
    header, start = found.header, max(text.start, found.start)
    body = [row for row in found.rows if row.start >= start]
    if header and body and not options.unweighted and _gives_units(body[0], body[1:]):
        report.remarks.append(f"the row {quote(body[0].text)} gives units")
        start = body.pop(0).stop

    def line_of(row: Row) -> int:
        return text.line + count_lines(text.data, text.start, row.start)

    anchor = header if header and header.stop else body[0] if body else opening.rows[0]
    layout = Layout(len(header.cells) if header else _usual_width(body), body, line=line_of(anchor))
    if header:
        layout.header = header.cells
        is_short = all(len(row.cells) == row.filled == layout.width + 1 for row in body)
        if is_short and counts_rows([row.cells[0] for row in body]):  # R's names of rows
            layout.header, layout.width = ["", *header.cells], layout.width + 1
    if found.counts:
        layout.counts = [int(word) for row in found.counts for word in row.text.split()]
        layout.counts_line = line_of(found.counts[0])
    above = opening.head.splitlines()[: layout.line - opening.first_line]
    layout.above = [line.decode(errors="replace") for line in above]
    text.advance(start)
    return layout
