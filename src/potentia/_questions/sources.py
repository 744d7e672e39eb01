"""Turns the labels that a question starts from into positions."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import as_mask, selected_by
from potentia._base.errors import UnknownNodeError, warn_caller
from potentia._graph import Graph, is_series, labelled, on_one_scale
from potentia._graph.weights import Numbers, split_finite


def source_position(graph: Graph, source: Hashable | None) -> int:
    if source is None:
        source = graph.source
        if source is None:
            raise ValueError("a source is needed: this graph does not name one")
    return graph.index(source)


def _are_nodes(graph: Graph, labels: Iterable[Hashable]) -> bool:
    try:
        for label in labels:
            graph.index(label)
    except UnknownNodeError:
        return False
    return True


def _has_boolean_labels(graph: Graph) -> bool:
    found = (graph.index(label) for label in (False, True) if _are_nodes(graph, [label]))
    return any(isinstance(graph.nodes[position], bool | np.bool_) for position in found)


def label_positions(graph: Graph, labels: Any) -> NDArray[np.int32]:
    """`labels` may also be a boolean mask: by position, or as a Series by label."""
    if isinstance(labels, (str, bytes)) or not isinstance(labels, Iterable):
        raise TypeError(f"sources must be a collection of nodes, such as [{labels!r}]")
    labels = list(labels) if isinstance(labels, Iterator) else labels
    if (mask := as_mask(labels)) is not None and not _has_boolean_labels(graph):
        series: Any = labels
        if not (is_series(series) and _are_nodes(graph, series.index)):
            return selected_by(mask, graph.num_nodes, "nodes").astype(np.int32)
        labels = series.index[mask]
    return np.fromiter(map(graph.index, labels), np.int32)


def row_positions(graph: Graph, sources: Iterable[Hashable] | None) -> NDArray[np.int32]:
    """The source of each row of a distance matrix."""
    if sources is None:
        return np.arange(graph.num_nodes, dtype=np.int32)
    if isinstance(sources, Mapping):
        raise TypeError("sources must list a node for each row; rows have no starting distances")
    return label_positions(graph, sources)


def _lists_nodes(graph: Graph, series: Any) -> bool:
    """Whether a Series holds the sources, or else their starting distances."""
    index = series.index
    is_column = series.name is not None and index.name is None
    is_unindexed = index.name is None and getattr(index, "start", None) == 0 and index.step == 1
    if (
        (is_column and is_unindexed)
        or series.empty
        or as_mask(series) is not None
        or not _are_nodes(graph, index)
        or not all(isinstance(value, Number) for value in series)
    ):
        return True
    if not _are_nodes(graph, series):
        return False
    doubt = (
        "sources is a Series whose index and whose values are both nodes; pass its to_dict() if "
        "it holds starting distances, or its tolist() if it holds the sources"
    )
    if is_unindexed and series.dtype.kind != "f":
        warn_caller(f"{doubt}, as is assumed", UserWarning)
    elif not is_column:
        raise ValueError(doubt)
    return True


def _refuse_distances(graph: Graph, sources: Any) -> None:
    """An earlier result's array would pass for labels wherever its values are nodes."""
    if (
        isinstance(sources, np.ndarray)
        and (sources.dtype.kind == "f" or (sources.dtype.kind == "i" and hasattr(sources, "mask")))
        and sources.shape == (graph.num_nodes,)
        and set(sources.tolist()) != set(graph.nodes)
    ):
        raise TypeError(
            "sources has a number for each node, but an array must list the sources; for starting "
            "distances pass a dict, or the earlier result itself"
        )


def several_sources(
    graph: Graph, sources: Any, is_longest: bool = False
) -> tuple[Graph, NDArray[np.int32], NDArray[Any] | None]:
    """An equal graph, positions, and any starting distances in that graph's units.

    A start that is as bad as can be is no source. For longest paths the starts are negated.
    """
    pairs = None
    if not (is_series(sources) and _lists_nodes(graph, sources)):
        pairs = labelled(sources)
    if pairs is None:
        _refuse_distances(graph, sources)
        positions = label_positions(graph, sources)
    else:
        positions = np.fromiter(map(graph.index, pairs[0]), np.int32)
    if len(positions) == 0:
        raise ValueError("sources is empty: at least one source is needed")
    if pairs is None:
        return graph, positions, None

    def describe(index: int) -> str:
        return f"the starting distance of node {graph.nodes[positions[index]]!r}"

    (values, units), others = split_finite(pairs[1], "starting distances", describe)
    if others.any():
        worst, is_finite = -math.inf if is_longest else math.inf, others == 0
        if not (is_valid := is_finite | (others == worst)).all():
            index = int(is_valid.argmin())
            raise ValueError(f"{describe(index)} must be finite or {worst:+}, not {others[index]}")
        positions, values = positions[is_finite], values[is_finite]
    graph, starts = on_one_scale(graph, Numbers(values, units), as_typed=True)
    # The least integer stays what it is, and overflows as it should.
    return graph, positions, 0 - starts if is_longest else starts
