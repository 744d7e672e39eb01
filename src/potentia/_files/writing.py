"""`write`: chooses a format and hands the graph to that format's module."""

from __future__ import annotations

import warnings

from potentia._files.contents import Contents
from potentia._files.registry import FORMATS, WRITTEN_FORMATS, format_named, format_of
from potentia._files.streams.target import is_text_stream, open_target
from potentia._files.suffixes import File, name_of
from potentia._graph import Graph


def write(graph: Graph, file: File, *, format: str | None = None, renumber: bool = False) -> None:
    """Write a graph to a file, so that `read` gives the same graph back.

    Labels and their order, isolated nodes, the source, directedness and exact weights are kept,
    and in a table `Graph.edge_data` too.
    What a format has no place for goes in comments at the top of the file. O(V + E).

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

    Warns
    -----
    UserWarning
        If parallel edges go into a Matrix Market file, whose other readers sum them, or if the
        format has no place for `Graph.edge_data`.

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
    name = name_of(file, "<stdout>")
    format = format_of(name) if format is None else format_named(format).name
    if format == "ptg":
        raise ValueError(f"{name}: this is the format of potentia.save; call that")
    writer = None if format is None else FORMATS[format].write
    if writer is None:
        cause = f"{format} is only read" if format else "the name does not tell the format"
        raise ValueError(
            f"{name}: {cause}; use a suffix such as .gr or .csv, or name one of the formats "
            f"{', '.join(WRITTEN_FORMATS)}"
        )
    if format == "parquet" and is_text_stream(file):
        raise ValueError(f"{name}: Parquet needs a file opened in binary mode")
    contents = Contents(graph, renumber)
    if graph.edge_data and "tail" not in FORMATS[str(format)].options:
        lost = ", ".join(map(repr, graph.edge_data))
        contents.warnings.append(
            f"{format} has no place for the columns {lost}; CSV and Parquet do"
        )
    with open_target(file) as target:
        writer(contents, target)
    for warning in contents.warnings:
        warnings.warn(f"{name}: {warning}", stacklevel=2)
