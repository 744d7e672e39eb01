"""Turns the labels that a question starts from into positions."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import as_mask, is_series, selected_by
from potentia._base.errors import UnknownNodeError
from potentia._graph import Graph


def source_position(graph: Graph, source: Hashable | None) -> int:
    if source is None:
        source = graph.source
        if source is None:
            raise ValueError("a source is needed: this graph does not name one")
    return graph.index(source)


def are_nodes(graph: Graph, labels: Iterable[Hashable]) -> bool:
    try:
        for label in labels:
            graph.index(label)
    except UnknownNodeError:
        return False
    return True


def _has_boolean_labels(graph: Graph) -> bool:
    found = (graph.index(label) for label in (False, True) if are_nodes(graph, [label]))
    return any(isinstance(graph.nodes[position], bool | np.bool_) for position in found)


def label_positions(graph: Graph, labels: Any, name: str = "sources") -> NDArray[np.int32]:
    """`labels` may also be a boolean mask: by position, or as a Series by label."""
    if isinstance(labels, (str, bytes)) or not isinstance(labels, Iterable):
        raise TypeError(f"{name} must be a collection of nodes, such as [{labels!r}]")
    labels = list(labels) if isinstance(labels, Iterator) else labels
    if (mask := as_mask(labels)) is not None and not _has_boolean_labels(graph):
        series: Any = labels
        if not (is_series(series) and are_nodes(graph, series.index)):
            return selected_by(mask, graph.num_nodes, "nodes").astype(np.int32)
        labels = series.index[mask]
    nodes = graph.nodes
    is_plain = type(labels) is np.ndarray and labels.ndim == 1 and labels.dtype.kind == "i"
    if is_plain and type(nodes) is range and nodes.step == 1 and len(labels) > 16:
        lowest, highest = int(labels.min()), int(labels.max())
        if lowest in nodes and highest in nodes and abs(nodes.start) < 2**62:
            return np.asarray(labels.astype(np.int64) - nodes.start, np.int32)
    return np.fromiter(map(graph.index, labels), np.int32)


def row_positions(
    graph: Graph, labels: Iterable[Hashable] | None, name: str = "sources"
) -> NDArray[np.int32]:
    """The source of each row of a distance matrix, or the target of each column."""
    if labels is None:
        return np.arange(graph.num_nodes, dtype=np.int32)
    if isinstance(labels, Mapping):
        raise TypeError(f"{name} must list nodes; a table has no starting distances")
    return label_positions(graph, labels, name)
