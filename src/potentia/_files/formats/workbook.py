"""Excel workbooks, through openpyxl. A sheet becomes text, and so is read as any other table."""

from __future__ import annotations

import bisect
import codecs
import csv
import io
import re
import warnings
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from itertools import islice
from typing import IO, Any, TypeAlias

from potentia._base.errors import GraphFormatError
from potentia._edges.tables import ReadReport
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.quotes.columns import names_quotes
from potentia._edges.tables.vocabulary import CELL_ERRORS, names_the_ends
from potentia._files.formats.table import places_of_names, read_table
from potentia._files.streams.extras import import_extra
from potentia._files.streams.limits import Budget, expansion_objection
from potentia._files.streams.markup import Markup
from potentia._files.streams.messages import format_error, option, quote
from potentia._files.streams.source import CHUNK_BYTES, Source
from potentia._files.streams.text import Text, count_lines
from potentia._graph import Graph

_Row: TypeAlias = Sequence[Any]
_IsHeader: TypeAlias = Callable[[list[str]], bool]

_MAX_ROWS = 1 << 20  # Excel's own limit
_FREE_CELLS = 1 << 22  # empty cells take no room in the file, but they do once it is read
_TEXT_PER_CELL = 8
_SAMPLE_ROWS = 30
_MAX_INDENT = 250  # Excel's own limit
_PROBED_ROWS = 200
_STRICT = b"purl.oclc.org/ooxml/officeDocument/relationships"
_CONTROL_CHARACTER = re.compile(r"_x(00(?!00)[01][0-9A-Fa-f])_")
_LINE_NUMBER = re.compile(r"(?:(?<=[\'\"], line )|(?<=' on line ))\d+")
_MARKED_NUMBER = re.compile(r"\W{0,3}\d++(?:[.,'\s]\d++)*?[.,]\d++\W{0,3}")


def looks_like_zip(head: bytes) -> bool:
    return head.startswith(b"PK\x03\x04")


class _Inspection(Markup):
    """Goes through a part before openpyxl does, and notes a formula that was never calculated."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.asks_to_calculate = False
        self.formula_without_value: str | None = None
        self.formula_with_zero: str | None = None
        self._cell: dict[str, str] = {}
        self._value: str | None = None  # of a cell with a formula

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            self._cell, self._value = attributes, None
        elif tag == "f":
            self._value = ""
        elif tag == "row" and float(attributes.get("r", 0)) > _MAX_ROWS:
            raise ValueError(f"the sheet has more than Excel's {_MAX_ROWS:,} rows")
        elif tag == "calcPr":
            self.asks_to_calculate = attributes.get("fullCalcOnLoad") in ("1", "true")

    def text(self, piece: str) -> None:
        if self._value == "" and self.path[-1] == "v":
            self._value = piece

    def end(self, tag: str) -> None:
        if tag == "c" and self._value == "" and self._cell.get("t") != "str":
            self.formula_without_value = self.formula_without_value or self._cell.get("r", "?")
        elif tag == "c" and self._value == "0":
            self.formula_with_zero = self.formula_with_zero or self._cell.get("r", "?")


def _inspect(stream: IO[bytes], source: Source) -> tuple[int, dict[str, str]]:
    """Refuse what is no workbook or would exhaust openpyxl.

    Returns the unpacked size and, by part, a cell whose formula has not been calculated.
    """
    import zipfile

    stored = stream.seek(0, io.SEEK_END)
    with zipfile.ZipFile(stream) as archive:
        members = archive.infolist()
        # zipfile never gives more than a member declares.
        unpacked = sum(member.file_size for member in members)
        if objection := expansion_objection("zip", stored, unpacked):
            raise source.error(f"{objection}; if you trust the file, save the sheet as CSV")
        names = archive.namelist()
        if "[Content_Types].xml" not in names or "xl/workbook.bin" in names:
            raise source.error(
                "this ZIP archive is no .xlsx workbook; unpack it, or save the sheet as CSV"
            )
        if "_rels/.rels" in names and _STRICT in archive.read("_rels/.rels"):
            raise source.error(
                "this is a Strict Open XML workbook; save it as an ordinary .xlsx, or as CSV"
            )
        parts = {}
        for member in members:
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise source.error(f"{quote(member.filename)} is packed as no workbook is")
            with archive.open(member) as file:
                opening = file.read(64).translate(None, b"\0\xef\xbb\xbf\xfe\xff").lstrip()
                file.seek(0)
                # Old drawings hold HTML's <br>, and openpyxl reads neither them nor pictures.
                if opening[:1] in (b"<", b"") and member.file_size and not _is_drawing(member):
                    part = parts[member.filename] = _Inspection(f"{source.name}, {member.filename}")
                    part.parse(iter(lambda: file.read(CHUNK_BYTES), b""))
    # XlsxWriter stores 0 for every formula, and asks Excel to calculate them on opening.
    doubts_zeros = any(part.asks_to_calculate for part in parts.values())
    return unpacked, {
        name: cell
        for name, part in parts.items()
        if (cell := part.formula_without_value or (doubts_zeros and part.formula_with_zero))
    }


def _is_drawing(member: Any) -> bool:
    return bool(member.filename.endswith((".vml", ".svg")))


@contextmanager
def _explaining_damage(source: Source) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles that it would drop
            yield
    except (GraphFormatError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets a dozen kinds out, from KeyError to zlib's
        raise source.error(
            f"the workbook or ZIP archive is truncated or damaged ({quote(str(error), 100)}); "
            "if another program opens it, save the sheet as CSV"
        ) from None


def _indented(cell: Any) -> Any:
    indent = isinstance(cell.value, str) and cell.alignment and cell.alignment.indent
    return "  " * min(int(indent), _MAX_INDENT) + cell.value if indent else cell.value


def _rows(sheet: Any, shows_indents: bool = False) -> Iterator[_Row]:
    sheet.reset_dimensions()  # some writers declare too few rows, and openpyxl would stop there
    for row in sheet.iter_rows(values_only=not shows_indents):
        yield list(map(_indented, row)) if shows_indents else row


def _choose_sheet(
    sheets: list[Any], wanted: str | int | None, source: Source, is_header: _IsHeader
) -> Any:
    if wanted is not None:
        by_name = {str(position): sheet for position, sheet in enumerate(sheets)}
        if isinstance(wanted, str):
            by_name |= {sheet.title.casefold(): sheet for sheet in sheets}
        if (key := str(wanted).casefold()) not in by_name:
            raise source.error(f"no {option('sheet', wanted)}: the sheets are {_listed(sheets)}")
        return by_name[key]

    def promise(sheet: Any) -> tuple[bool, bool, bool]:
        filled = (row for row in islice(_rows(sheet), 1000) if any(c is not None for c in row))
        rows = [[cell for cell in row if cell is not None] for row in islice(filled, _SAMPLE_ROWS)]
        has_header = any(is_header([str(cell) for cell in row]) for row in rows)
        has_table = has_header or any(len(row) > 1 for row in rows)
        return has_table, sheet.sheet_state == "visible", has_header

    if not sheets:
        raise source.error("the workbook has no sheets of cells")
    promises = list(map(promise, sheets)) if len(sheets) > 1 else [(True, True, True)]
    chosen = sheets[promises.index(max(promises))]
    others = [s for s, (has_table, *_) in zip(sheets, promises, strict=True) if has_table]
    if others := [sheet for sheet in others if sheet is not chosen]:
        source.warn(
            f"read the sheet {quote(chosen.title)} and not {_listed(others)}; "
            f"choose with {option('sheet')}"
        )
    return chosen


def _listed(sheets: list[Any]) -> str:
    return ", ".join(quote(sheet.title) for sheet in sheets[:20]) + ", ..." * (len(sheets) > 20)


def _cell_text(value: Any, avoids_marks: bool) -> str:
    if isinstance(value, str):
        return (
            _CONTROL_CHARACTER.sub(lambda m: chr(int(m[1], 16)), value) if "_x" in value else value
        )
    if not isinstance(value, float):
        is_date = hasattr(value, "year")
        return "" if value is None else str(value).removesuffix(" 00:00:00" * is_date)
    if value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    if not (avoids_marks and "." in repr(value)):
        return repr(value)
    digits, _, exponent = repr(value).partition("e")
    whole, _, fraction = digits.partition(".")
    return f"{whole}{fraction}e{int(exponent or 0) - len(fraction)}"


def _cells(sheet: Any, unpacked: int, source: Source, shows_indents: bool) -> list[_Row]:
    """Return the rows, without the empty columns on either side. An empty row has no cells."""
    rows: list[_Row] = []
    budget, first, width, num_cells, num_filled = Budget(), _MAX_ROWS, 0, 0, 0
    for row in _rows(sheet, shows_indents):
        filled = [column for column, value in enumerate(row) if value is not None]
        if filled:
            first, width = min(first, filled[0]), max(width, filled[-1] + 1)
        num_cells, num_filled = num_cells + len(row), num_filled + bool(filled)
        # A shared string is stored once, however many cells show it.
        num_cells += sum(len(value) for value in row if isinstance(value, str)) // _TEXT_PER_CELL
        if max(num_cells, num_filled * width) > _FREE_CELLS + unpacked:
            raise source.error(
                "the sheet's cells lie too far apart or repeat too much, as in a bomb"
            )
        if budget.objection(0, num_filled * width):
            raise source.error(f"the first {len(rows):,} rows fill the memory")
        rows.append(tuple(row[: filled[-1] + 1]) if filled else ())
    return [row and (*row[first:], *[None] * (width - len(row))) for row in rows]


class Worksheet:
    """The chosen sheet, to be read as comma-separated lines.

    Numbers typed as text leave the decimal mark as open as in any table. The real numbers beside
    them are then written without one, as in ``15e-1``, to neither decide it nor depend on it.
    """

    def __init__(
        self,
        source: Source,
        options: TableOptions,
        is_header: _IsHeader,
        shows_indents: bool = False,
    ) -> None:
        if not looks_like_zip(source.head):
            raise source.error("this is not an .xlsx workbook: it is no ZIP archive")
        with source.seekable() as stream:
            with _explaining_damage(source):
                unpacked, uncalculated = _inspect(stream, source)
            import_extra("defusedxml", "excel", "Workbooks")  # openpyxl uses it if it is there
            openpyxl = import_extra("openpyxl", "excel", "Workbooks")
            settings = {"read_only": True, "data_only": True, "keep_links": False}
            with (
                _explaining_damage(source),
                closing(openpyxl.load_workbook(stream, **settings)) as book,
            ):
                sheet = _choose_sheet(book.worksheets, options.sheet, source, is_header)
                self.rows = _cells(sheet, unpacked, source, shows_indents)
        source.report.remarks.append(f"the sheet {quote(sheet.title)}")
        if cell := uncalculated.get(getattr(sheet, "_worksheet_path", "")):
            source.warn(
                f"formulas such as that in {quote(cell)} have not been calculated, and were read "
                "as empty or 0; open the workbook in a spreadsheet program and save it"
            )
        self.name, self._source = f"{source.name}, sheet {quote(sheet.title)}", source
        self.rows[: options.skip_rows] = [()] * min(options.skip_rows, len(self.rows))
        texts = (value for row in self.rows for value in row if isinstance(value, str))
        self.avoids_marks = options.decimal == "," or any(map(_MARKED_NUMBER.fullmatch, texts))
        self.options = replace(
            options,
            delimiter=",",
            decimal=options.decimal if self.avoids_marks else ".",
            format=options.format if options.format == "matrix" else None,
        )
        self._first_lines: list[int] = []  # of each row, as a cell may have several

    def _text(self, rows: list[list[str]], report: ReadReport) -> Text:
        lines = io.BytesIO()
        writer = csv.writer(codecs.getwriter("utf-8")(lines, "replace"))
        self._first_lines = [1]
        for cells in rows:
            writer.writerow(cells)
            joined = ",".join(cells).encode(errors="replace")
            self._first_lines.append(
                self._first_lines[-1] + 1 + count_lines(joined, 0, len(joined))
            )
        lines.seek(0)
        text = Text(Source(lines, self.name, report), None)
        text.skip_lines(self.options.skip_rows)
        return text

    def text(self, name_columns: Collection[int] = (), name_rows: int = 0) -> Text:
        """Return the lines. Numbers in these columns and first rows keep their point, as names."""
        rows = [
            [
                _cell_text(
                    value, self.avoids_marks and number >= name_rows and column not in name_columns
                )
                for column, value in enumerate(row)
            ]
            for number, row in enumerate(self.rows)
        ]
        return self._text(rows, self._source.report)

    def places_of_names(self) -> tuple[set[int], int]:
        rows = [
            [_cell_text(v, False) for v in row]
            for row in self.rows[: self.options.skip_rows + _PROBED_ROWS]
        ]
        return places_of_names(self._text(rows, ReadReport()), self.options)

    def usual_spellings(self) -> dict[str, str]:
        """Return the real numbers with their point, by what `text` has in their place."""
        reals = {value for row in self.rows for value in row if isinstance(value, float)}
        return {_cell_text(real, self.avoids_marks): _cell_text(real, False) for real in reals}

    def _with_rows(self, message: str) -> str:
        return _LINE_NUMBER.sub(
            lambda line: str(bisect.bisect(self._first_lines, int(line[0]))), message
        )

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Make the lines in what the block says the sheet's rows."""
        source, report = self._source, self._source.report
        doubts = [warning.removeprefix(f"{source.name}: ") for warning in report.warnings]
        try:
            yield
        except GraphFormatError as error:  # another sheet or a formula may be the real cause
            raise GraphFormatError(
                ". Also: ".join([self._with_rows(str(error)), *doubts])
            ) from None
        report.warnings[:] = map(self._with_rows, report.warnings)


def read_workbook(source: Source, options: TableOptions) -> Graph:
    sheet = Worksheet(source, options, names_quotes if options.rates else names_the_ends)
    text = sheet.text(*sheet.places_of_names()) if sheet.avoids_marks else sheet.text()
    with sheet.explaining():
        graph = read_table(text, sheet.options.format or "xlsx", sheet.options, source.report)
    if errors := () if isinstance(graph.nodes, range) else CELL_ERRORS.intersection(graph.nodes):
        row, error = next(
            (n, v) for n, row in enumerate(sheet.rows, 1) for v in row if str(v).strip() in errors
        )
        raise format_error(sheet.name, row, f"a node is missing: its cell has the error {error!r}")
    return graph
