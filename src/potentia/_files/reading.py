"""`read`: tells a file's format and hands it to that format's module."""

from __future__ import annotations

import warnings
from typing import Literal

from potentia._files.formats.dimacs import looks_like_dimacs, read_dimacs
from potentia._files.formats.matrix_market import looks_like_matrix_market, read_matrix_market
from potentia._files.formats.parquet import read_parquet
from potentia._files.formats.table import read_table
from potentia._files.options import ReadOptions
from potentia._files.streams.source import open_source
from potentia._files.streams.text import Text
from potentia._files.suffixes import File, check_format, format_of
from potentia._graph import Graph

_SNIFF_BYTES = 1 << 16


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
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    comment: str | None = None,
    skip_rows: int = 0,
    encoding: str | None = None,
    progress: bool = False,
) -> Graph:
    r"""Read a graph from a file.

    The format, the compression (gzip, bzip2 or xz), the encoding and the layout of a table are
    found from the file. The options settle what it leaves open; an error says which one does.

    Parameters
    ----------
    file : path or file object
        ``"-"`` is standard input. A file object may be binary or text, and is left open.
    format : {"dimacs", "csv", "tsv", "edgelist", "mtx", "parquet"}, optional
        By default it follows from the suffix and the content.
    directed : bool, optional
        By default a graph is directed unless the file says otherwise. True makes two edges of
        each undirected one.
    tail, head, weight : str or int, optional
        A table's columns, by name or by position from 0. By default they are found by their usual
        names, and without a header they are the first three.
    reverse_weight : str or int, optional
        The column that weighs the way back, from head to tail. One such as ``reverse_cost`` is
        found by its name, unless `weight` is given.
    unweighted : bool
        Give each edge of a table the weight 1.
    no_edge : float or "negative", optional
        The weight that means no edge in a matrix or a table, such as 0, or ``nan`` for a blank.
    ignore_case : bool, optional
        Whether names that differ only in letter case are one node. By default they are two, with
        a warning.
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

    Examples
    --------
    >>> import io
    >>> graph = read(io.StringIO("From;To;Cost\nRome;Pisa;-1,5\nPisa;007;2\n"))
    >>> list(graph.nodes), graph.to_arrays()[2].tolist()
    (['Rome', 'Pisa', '007'], [-1.5, 2.0])
    """
    check_format(format)
    options = ReadOptions(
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
        format=format,
        reverse_weight=reverse_weight,
        no_edge=no_edge,
        ignore_case=ignore_case,
    )
    with open_source(file, progress) as source:
        if format is None and source.is_parquet:
            format = "parquet"
        if (format or format_of(source.name)) == "parquet":
            options.check_apply_to("parquet", source.name)
            return read_parquet(file, source, options)
        text = Text(source, encoding)
        while text.line <= skip_rows and text.fill():
            text.skip_line()
        graph = _read_text(text, format or _format_of_text(text), options)
    for warning in text.warnings:
        warnings.warn(warning, stacklevel=2)
    return graph


def _format_of_text(text: Text) -> str | None:
    by_suffix = format_of(text.name)
    while len(text.data) - text.start < _SNIFF_BYTES and text.extend():
        pass
    head = text.data[text.start : text.start + _SNIFF_BYTES]
    if looks_like_matrix_market(head):
        return "mtx"
    if by_suffix in (None, "edgelist") and looks_like_dimacs(head):
        return "dimacs"
    return by_suffix


def _read_text(text: Text, format: str | None, options: ReadOptions) -> Graph:
    options.check_apply_to(format or "csv", text.name)
    if format == "dimacs":
        return read_dimacs(text, options)
    if format == "mtx":
        return read_matrix_market(text, options)
    return read_table(text, format, options)
