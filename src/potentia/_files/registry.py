"""The formats: a row for each, with how it is told, read and written."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeAlias, TypeVar

from potentia._base.hints import suggestion
from potentia._edges.tables.options import TableOptions
from potentia._files.contents import Contents
from potentia._files.formats import (
    dimacs,
    gml,
    graphml,
    matrix_market,
    metis,
    pajek,
    parquet,
    table,
    tntp,
    workbook,
)
from potentia._files.streams.source import Source
from potentia._files.streams.target import Target
from potentia._files.streams.text import Text
from potentia._files.suffixes import suffix_of
from potentia._graph import Graph

Input = TypeVar("Input", Source, Text)
Writer: TypeAlias = Callable[[Contents, Target], None]

_ALWAYS = ("format", "directed", "rates", "fee")
_WEIGHTS = ("weight", "unweighted", "reverse_weight", "no_edge", "keep", "ignore")
_COLUMNS = (*_WEIGHTS, "tail", "head", "ignore_case", "base", "quote", "currencies")
_TEXT = ("encoding", "decimal", "skip_rows")
_ROWS = ("header", "comment", "decimal", "skip_rows")
_TABLE = (*_COLUMNS, *_ROWS, "encoding", "delimiter")


@dataclass(frozen=True)
class Format(Generic[Input]):
    name: str
    suffixes: tuple[str, ...]
    read: Callable[[Input, TableOptions], Graph]
    options: tuple[str, ...]  # those that it heeds
    # Tests on the start of a file.
    is_marked: Callable[[bytes], bool] | None = None  # this format, whatever the suffix
    is_likely: Callable[[bytes], bool] | None = None  # this format, unless a suffix says otherwise
    earns_suffix: Callable[[bytes], bool] | None = None  # for suffixes that tables go by too
    write: Writer | None = None

    def check(self, options: TableOptions, file_name: str) -> None:
        options.check_among((*_ALWAYS, *self.options), self.name, file_name)


def _lines(lines_of: Callable[[Contents], Iterable[str]]) -> Writer:
    return lambda contents, target: target.write_text(lines_of(contents))


def _table(name: str, *suffixes: str, delimiter: str = "") -> Format[Text]:
    return Format(
        name,
        suffixes,
        lambda text, options: table.read_table(text, name, options, text.report),
        _TABLE,
        write=_lines(lambda contents: table.table_lines(contents, delimiter))
        if delimiter
        else None,
    )


def _read_saved(source: Source, options: TableOptions) -> Graph:
    from potentia._files.saving import read_saved  # other formats have no need of a finder

    return read_saved(source, options)


def _never(head: bytes) -> bool:
    return False


# These are read as bytes, as they have no lines or may be one long line.
BYTE_FORMATS: Sequence[Format[Source]] = (
    Format("ptg", (".ptg",), _read_saved, (), is_marked=lambda head: head.startswith(b"\x89PTG")),
    Format(
        "parquet",
        (".parquet", ".pq"),
        parquet.read_parquet,
        _COLUMNS,
        is_marked=parquet.looks_like_parquet,
        write=parquet.write_parquet,
    ),
    Format(
        "xlsx",
        (".xlsx", ".xlsm"),
        workbook.read_workbook,
        (*_COLUMNS, *_ROWS, "sheet"),
        is_marked=workbook.looks_like_zip,
        earns_suffix=_never,
    ),
    Format(
        "graphml",
        (".graphml", ".graphmlz"),
        graphml.read_graphml,
        (*_WEIGHTS, "encoding", "decimal"),
        is_marked=graphml.looks_like_graphml,
    ),
    Format(
        "gml",
        (".gml",),
        gml.read_gml,
        (*_WEIGHTS, "encoding", "decimal"),
        is_marked=gml.looks_like_gml,
    ),
)
LINE_FORMATS: Sequence[Format[Text]] = (
    Format(
        "dimacs",
        (".gr", ".sp", ".dimacs"),
        dimacs.read_dimacs,
        (*_TEXT, "weight", "keep"),
        is_likely=dimacs.looks_like_dimacs,
        write=_lines(dimacs.dimacs_lines),
    ),
    _table("csv", ".csv", delimiter=","),
    _table("tsv", ".tsv", ".tab", delimiter="\t"),
    _table("edgelist", ".edgelist", ".edges", ".el", ".txt", delimiter=" "),
    _table("matrix"),
    Format(
        "mtx",
        (".mtx", ".mm"),
        matrix_market.read_matrix_market,
        (*_TEXT, "no_edge"),
        is_marked=matrix_market.looks_like_matrix_market,
        write=_lines(matrix_market.matrix_market_lines),
    ),
    Format(
        "pajek",
        (".net", ".paj", ".pajek"),
        pajek.read_pajek,
        (*_TEXT, "unweighted", "no_edge"),
        is_marked=pajek.looks_like_pajek,
        earns_suffix=pajek.may_be_pajek,
    ),
    Format(
        "tntp",
        (".tntp",),
        tntp.read_tntp,
        (*_TEXT, *_WEIGHTS),
        is_marked=tntp.looks_like_tntp,
        earns_suffix=_never,
    ),
    Format(
        "metis",
        (".graph", ".metis", ".chaco"),
        metis.read_metis,
        (*_TEXT, "unweighted"),
        is_likely=metis.looks_like_metis,
        earns_suffix=metis.may_be_metis,
    ),
)
FORMATS: dict[str, Format[Any]] = {
    format.name: format for formats in (LINE_FORMATS, BYTE_FORMATS) for format in formats
}
ANY_TABLE = _table("table")  # what a file is that no format claims
WRITTEN_FORMATS = tuple(name for name, format in FORMATS.items() if format.write)


def format_named(name: str) -> Format[Any]:
    if not isinstance(name, str) or name not in FORMATS:
        hint = suggestion(str(name), FORMATS)
        raise ValueError(f"unknown format {name!r}; the formats are {', '.join(FORMATS)}{hint}")
    return FORMATS[name]


def format_of(file_name: str) -> str | None:
    suffix = suffix_of(file_name)
    return next((name for name, format in FORMATS.items() if suffix in format.suffixes), None)


def recognise(
    formats: Sequence[Format[Input]], named: str | None, file_name: str, peek: Callable[[], bytes]
) -> Format[Input] | None:
    """Return the format among these that the caller named, or else the one that the file is in."""
    by_name = {format.name: format for format in formats}
    if named == "matrix" and named not in by_name:  # a shape, which a sheet or Parquet may have
        tables = (format for format in formats if "tail" in format.options)
        return next((f for f in tables if f.is_marked and f.is_marked(peek())), None)
    if named is not None:
        return by_name.get(named)
    head, by_suffix = peek(), by_name.get(format_of(file_name) or "")
    if by_suffix and by_suffix.earns_suffix and not by_suffix.earns_suffix(head):
        by_suffix = None
    if head.startswith(b"# potentia/"):  # a table of ours, whatever its names hold
        return by_suffix
    tests = [(format, format.is_marked) for format in formats]
    if by_suffix is None or by_suffix.name == "edgelist":  # .txt says nothing
        tests += [(format, format.is_likely) for format in formats]
    return next((format for format, test in tests if test and test(head)), by_suffix)
