"""`save` and `load`."""

from __future__ import annotations

import mmap as mapping
import os
import stat
from collections.abc import Hashable
from contextlib import suppress
from typing import Any

import numpy as np

from potentia._base.errors import GraphFormatError
from potentia._core import time_limit
from potentia._core.saved import load_contents, save_contents
from potentia._edges.tables import ReadReport
from potentia._edges.tables.options import TableOptions
from potentia._files.streams.source import Source, open_source
from potentia._files.streams.target import is_text_stream, open_target
from potentia._files.suffixes import File, name_of
from potentia._graph import Graph, core_of
from potentia._graph.notes import noted_graph, notes_of
from potentia._questions.path_finder import PathFinder

MAGIC = b"\x89PTG\r\n\x1a\n"
_LARGEST_LABEL = 10**600


def _plain(label: Hashable) -> int | str:
    if type(label) is str or type(label) is np.str_:
        return label
    if type(label) is int or isinstance(label, np.integer):
        if abs(whole := int(label)) < _LARGEST_LABEL:
            return whole
        raise ValueError("a node cannot be saved: it is an integer of over 600 digits")
    raise ValueError(
        f"the node {label!r:.60} cannot be saved: files hold integers and strings, "
        f"not {type(label).__name__}; a pickle holds any label"
    )


def save(thing: Graph | PathFinder, file: File, *, timeout: float | None = None) -> None:
    """Write a graph or a finder to a file that `load` can map into memory.

    It keeps the labels, exact weights, the source, `Graph.edge_data`, and a finder's potentials and
    index. O(size of the file), and the sorting of the labels.

    Parameters
    ----------
    thing : Graph or PathFinder
        Its labels must be integers or strings.
    file : path or binary file object
        By custom its name ends in ``.ptg``. A path is replaced at once when the new file is
        complete, so processes that have the old one mapped go on with that.
    timeout : float, optional
        Seconds, then `TimeoutError`.

    Examples
    --------
    >>> import io
    >>> file = io.BytesIO()
    >>> save(PathFinder(Graph.from_edges([("a", "b", 4), ("b", "c", -1)])), file)
    >>> load(io.BytesIO(file.getvalue())).distance("a", "c")
    3
    """
    if not isinstance(thing, Graph | PathFinder):
        kind = type(thing).__name__
        raise TypeError(f"save takes a Graph or a PathFinder and then a file, not {kind} first")
    if is_text_stream(file):
        raise ValueError(f"{name_of(file, '')}: save needs a file opened in binary mode")
    graph, finder, index = (thing, None, None) if isinstance(thing, Graph) else thing._parts()
    labels = None if isinstance(graph.nodes, range) else map(_plain, graph.nodes)
    with time_limit(timeout), open_target(file) as target:
        save_contents(core_of(graph), finder, index, labels, notes_of(graph), target.write)


def _mapped(path: str) -> mapping.mmap | None:
    """None for what cannot be mapped: a pipe, or a file that is empty or compressed."""
    if not stat.S_ISREG(os.stat(path).st_mode):
        return None
    with open(path, "rb") as file, suppress(OSError):  # some file systems map nothing
        if file.read(len(MAGIC)) == MAGIC:
            return mapping.mmap(file.fileno(), 0, access=mapping.ACCESS_READ)
    return None


def load(file: File, *, mmap: bool = True, timeout: float | None = None) -> Any:
    """Read the `Graph` or `PathFinder` that `save` wrote, checking every byte. No code is run.

    Parameters
    ----------
    file : path or binary file object
    mmap : bool
        Map the file instead of copying it, so that all processes that load it share its memory.
        It may then be replaced or deleted, but not written into. File objects and compressed
        files are always copied.
    timeout : float, optional
        Seconds, then `TimeoutError`.

    Returns
    -------
    Graph or PathFinder
        Whichever was saved. Its labels stay in the file, and are found in O(log V).

    Raises
    ------
    GraphFormatError
        A `ValueError`, if the file is damaged, truncated, of another kind or from a newer release.

    Examples
    --------
    >>> import io
    >>> file = io.BytesIO()
    >>> save(Graph.from_edges([("a", "b", 4)]), file)
    >>> load(io.BytesIO(file.getvalue())).edge(0)
    ('a', 'b', 4)
    """
    with time_limit(timeout):
        if mmap and isinstance(file, str | os.PathLike) and file != "-":
            path = os.fsdecode(file)
            if (mapped := _mapped(path)) is not None:
                return _contents(mapped, path)
        if is_text_stream(file):
            raise ValueError(f"{name_of(file, '')}: load needs a file opened in binary mode")
        with open_source(file, ReadReport(), False) as source:
            return load_source(source)


def load_source(source: Source) -> Graph | PathFinder:
    data = bytearray()
    for chunk in source:
        data += chunk
        if not MAGIC.startswith(data[: len(MAGIC)]):
            break
    return _contents(data, source.name)


def _contents(data: Any, name: str) -> Graph | PathFinder:
    try:
        core, finder, index, labels, tol, notes = load_contents(data)
    except ValueError as error:
        raise GraphFormatError(f"{name}: {error}") from None
    try:
        graph = noted_graph(core, labels, notes)
        if core_of(graph) is not core:
            raise ValueError("the weights have no denominator")
    except (
        ValueError,
        TypeError,
        LookupError,
        AttributeError,
        ArithmeticError,
        RecursionError,
    ) as error:
        raise GraphFormatError(f"{name}: the file is damaged: in its notes, {error}") from None
    return graph if finder is None else PathFinder._from_parts(graph, finder, index, tol)


def read_saved(source: Source, options: TableOptions) -> Graph:
    """For `read`, which wants only the graph."""
    loaded = load_source(source)
    if isinstance(loaded, PathFinder):
        index = "with" if loaded.preprocessed else "without"
        source.report.remarks.append(f"a saved finder, {index} an index")
    graph = loaded if isinstance(loaded, Graph) else loaded.graph
    if options.directed not in (None, graph.directed):
        raise source.error(f"a saved graph stays {'directed' if graph.directed else 'undirected'}")
    return graph
