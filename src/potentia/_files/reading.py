"""`read`: tells a file's format and hands it to that format's module."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from typing import Literal, NamedTuple

from potentia._base.errors import GraphFormatError
from potentia._edges.tables import ReadReport
from potentia._edges.tables.options import TableOptions, listed
from potentia._files.formats.foreign import foreign_format, suggested_format
from potentia._files.formats.parquet import read_parquet_folder
from potentia._files.rates import weighed_graph
from potentia._files.registry import (
    ANY_TABLE,
    BYTE_FORMATS,
    FORMATS,
    LINE_FORMATS,
    format_named,
    recognise,
)
from potentia._files.streams.source import Source, open_source
from potentia._files.streams.text import Text, ascii_head
from potentia._files.suffixes import File, suffix_of
from potentia._graph import Graph


class Reading(NamedTuple):
    graph: Graph
    format: str
    report: ReadReport


def read(
    file: File,
    *,
    format: str | None = None,
    directed: bool | None = None,
    tail: str | int | None = None,
    head: str | int | None = None,
    weight: str | int | None = None,
    reverse_weight: str | int | None = None,
    unweighted: bool = False,
    no_edge: float | Literal["negative"] | None = None,
    ignore_case: bool | None = None,
    keep: str | Iterable[str | int] | None = None,
    ignore: str | Iterable[str | int] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    comment: str | None = None,
    skip_rows: int = 0,
    encoding: str | None = None,
    sheet: str | int | None = None,
    rates: bool = False,
    fee: float | str = 0,
    base: str | None = None,
    quote: str | None = None,
    currencies: Iterable[str] | None = None,
    progress: bool = False,
) -> Graph:
    r"""Read a graph from a file.

    The format, the compression (gzip, bzip2 or xz), the encoding and the layout of a table are
    found from the file. The options settle what it leaves open; an error says which one does.

    Parameters
    ----------
    file : path or file object
        ``"-"`` is standard input. A file object may be binary or text, and is left open.
        A folder is read as the parts of one Parquet table.
    format : str, optional
        ``"csv"``, ``"tsv"``, ``"edgelist"``, ``"matrix"``, ``"xlsx"``, ``"parquet"``,
        ``"dimacs"``, ``"mtx"``, ``"graphml"``, ``"gml"``, ``"pajek"``, ``"metis"``, ``"tntp"``
        or ``"ptg"``. By default it follows from the suffix and the content.
    directed : bool, optional
        By default a graph is directed unless the file says otherwise. True makes two edges of
        each undirected one.
    tail, head, weight : str or int, optional
        A table's columns, by name or by position from 0. By default they are found by their usual
        names, and without a header they are the first three. `weight` also names an attribute of
        the edges, or a field of DIMACS arcs such as ``"time"``.
    reverse_weight : str or int, optional
        The column that weighs the way back, from head to tail. One such as ``reverse_cost`` is
        found by its name, unless `weight` is given.
    unweighted : bool
        Give each edge the weight 1.
    no_edge : float or "negative", optional
        The weight that means no edge in a matrix or a table, such as 0, or ``nan`` for a blank.
    ignore_case : bool, optional
        Whether names that differ only in letter case are one node. By default they are two, with
        a warning.
    keep : list of str or int, optional
        Further columns, attributes or DIMACS fields to keep in `Graph.edge_data`.
    ignore : list of str or int, optional
        Columns that are not to be used, nor warned of.
    header : bool, optional
        Whether a table starts with a row of names.
    delimiter : str, optional
        The character between a table's fields; ``" "`` is any run of spaces and tabs.
    decimal : {".", ","}, optional
        The decimal mark. The other mark may then group thousands.
    comment : str, optional
        The character that opens a comment line in a table, or ``""`` for none. By default ``#``,
        ``%`` and ``//`` do.
    skip_rows : int
        Lines to ignore at the top.
    encoding : str, optional
        The encoding of a text file that has no byte-order mark. By default it is UTF-8, or
        Windows-1252 with a warning.
    sheet : str or int, optional
        A workbook's sheet, by name or by position from 0.
    rates : bool
        Take the numbers for exchange rates, or bids and asks, as `Graph.from_rates` does.
    fee, base, quote, currencies
        With `rates`, as in `Graph.from_rates`.
    progress : bool
        Show a progress bar on standard error if reading takes over a second.

    Returns
    -------
    Graph
        DIMACS and Matrix Market nodes are 1 to n. A table's nodes are sorted integers if every
        name is an integer, and otherwise strings in the order they first appear. The weights are
        exact integers if every one is written as an integer.

    Raises
    ------
    GraphFormatError
        If the file is malformed, ambiguous or over a limit. It names the file, line and cause.
    ImportError
        If the format needs an extra that is not installed.

    Notes
    -----
    Time and memory are linear in the size of the file, but for the sorting of integer labels.

    Examples
    --------
    >>> import io
    >>> graph = read(io.StringIO("From;To;Cost\nRome;Pisa;-1,5\nPisa;007;2\n"))
    >>> list(graph.nodes), graph.to_arrays()[2].tolist()
    (['Rome', 'Pisa', '007'], [-1.5, 2.0])
    """
    options = TableOptions(
        format=format,
        directed=directed,
        tail=tail,
        head=head,
        weight=weight,
        unweighted=unweighted,
        header=header,
        delimiter=delimiter,
        decimal=decimal,
        comment=comment,
        skip_rows=skip_rows,
        encoding=encoding,
        reverse_weight=reverse_weight,
        no_edge=no_edge,
        ignore_case=ignore_case,
        keep=listed("keep", keep),
        sheet=sheet,
        rates=bool(rates),
        fee=fee,
        base=base,
        quote=quote,
        currencies=listed("currencies", currencies),
        ignore=listed("ignore", ignore),
    )
    graph, _, report = read_with_report(file, options, progress)
    for warning in report.warnings:
        warnings.warn(warning, stacklevel=2)
    return graph


def read_with_report(file: File, options: TableOptions, progress: bool = False) -> Reading:
    """Read a file and say how it was understood. The caller gives the report's warnings."""
    if options.format is not None:
        format_named(options.format)
    report = ReadReport()
    is_folder = isinstance(file, str | os.PathLike) and file != "-" and os.path.isdir(file)
    if is_folder and options.format in (None, "parquet", "matrix"):
        assert isinstance(file, str | os.PathLike)
        folder = os.fsdecode(file)
        FORMATS["parquet"].check(options, folder)
        name, graph, format = folder, read_parquet_folder(folder, options, report), "parquet"
    else:
        with open_source(file, report, progress) as source:
            name, (graph, format) = source.name, _read_source(source, options)
    if isinstance(options.fee, str) and "fee" not in report.columns:
        raise TypeError(f"fee must be a number or a table's column, not {options.fee!r:.60}")
    if options.rates:
        graph = weighed_graph(name, graph, options.flat_fee, report)
    return Reading(graph, format, report)


def _read_source(source: Source, options: TableOptions) -> tuple[Graph, str]:
    if options.format is not None:
        return _read_format(source, options)
    if foreign := foreign_format(ascii_head(source)):
        raise source.error("the {} format is not read as a graph; {}".format(*foreign))
    try:
        return _read_format(source, options)
    except GraphFormatError as error:
        if not (foreign := suggested_format(suffix_of(source.name))):
            raise
        hint = "By its suffix it is in the {} format, which is not read as a graph; {}"
        raise GraphFormatError(f"{error}. {hint.format(*foreign)}") from None


def _read_format(source: Source, options: TableOptions) -> tuple[Graph, str]:
    named = options.format
    if format := recognise(BYTE_FORMATS, named, source.name, lambda: ascii_head(source)):
        format.check(options, source.name)
        return format.read(source, options), format.name
    text = Text(source, options.encoding)
    text.skip_lines(options.skip_rows)
    lines = recognise(LINE_FORMATS, named, source.name, text.head) or ANY_TABLE
    lines.check(options, source.name)
    return lines.read(text, options), lines.name
