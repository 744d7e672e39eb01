"""`write`: chooses a format and hands the graph to that format's module."""

from __future__ import annotations

from potentia._files.contents import Contents
from potentia._files.formats.dimacs import dimacs_lines
from potentia._files.formats.matrix_market import matrix_market_lines
from potentia._files.formats.parquet import write_parquet
from potentia._files.formats.table import table_lines
from potentia._files.streams.target import is_text_stream, open_target
from potentia._files.suffixes import DELIMITERS, FORMATS, File, check_format, format_of, name_of
from potentia._graph import Graph


def write(graph: Graph, file: File, *, format: str | None = None, renumber: bool = False) -> None:
    """Write a graph to a file, so that `read` gives the same graph back.

    Labels and their order, isolated nodes, the source, directedness and exact weights are kept.
    What a format has no place for goes in comments at the top of the file.

    Parameters
    ----------
    graph : Graph
        Its labels must be integers or strings, unless `renumber` is set.
    file : path or file object
        A path is replaced only once the new file is complete, and is compressed if it ends in
        ``.gz``, ``.bz2`` or ``.xz``. ``"-"`` is standard output. A file object is left open.
    format : {"dimacs", "csv", "tsv", "edgelist", "mtx", "parquet"}, optional
        By default it follows from the suffix.
    renumber : bool
        Drop the labels and call the nodes 1 to n.

    Raises
    ------
    ValueError
        If the format is unknown or cannot hold one of the labels.

    Examples
    --------
    >>> import sys
    >>> graph = Graph.from_edges([("a", "b", -1.5), ("b", "c", 2.0)])
    >>> write(graph, sys.stdout, format="csv")
    tail,head,weight
    a,b,-1.5
    b,c,2.0
    """
    if not isinstance(graph, Graph):
        raise TypeError(f"write takes a Graph and then a file, not {type(graph).__name__} first")
    check_format(format)
    name = name_of(file, "<stdout>")
    format = format or format_of(name)
    if format is None:
        raise ValueError(
            f"{name}: the name does not tell the format; use a suffix such as .gr or .csv, or "
            f"name one of the formats {', '.join(FORMATS)}"
        )
    if format == "parquet" and is_text_stream(file):
        raise ValueError(f"{name}: Parquet needs a file opened in binary mode")
    contents = Contents(graph, renumber)
    with open_target(file) as target:
        if format == "parquet":
            write_parquet(contents, target)
        elif format == "dimacs":
            target.write_text(dimacs_lines(contents))
        elif format == "mtx":
            target.write_text(matrix_market_lines(contents))
        else:
            target.write_text(table_lines(contents, DELIMITERS[format]))
