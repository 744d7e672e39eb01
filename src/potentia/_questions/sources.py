"""Turns the labels that a question starts from into positions."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import as_numbers
from potentia._graph import Graph


def source_position(graph: Graph, source: Hashable | None) -> int:
    if source is None:
        source = graph.source
        if source is None:
            raise ValueError("a source is needed: this graph does not name one")
    return graph.index(source)


def label_positions(graph: Graph, labels: Iterable[Hashable]) -> NDArray[np.int32]:
    if isinstance(labels, (str, bytes)) or not isinstance(labels, Iterable):
        raise TypeError(f"sources must be a collection of nodes, such as [{labels!r}]")
    return np.fromiter(map(graph.index, labels), np.int32)


def row_positions(graph: Graph, sources: Iterable[Hashable] | None) -> NDArray[np.int32]:
    """The source of each row of a distance matrix."""
    if sources is None:
        return np.arange(graph.num_nodes, dtype=np.int32)
    if isinstance(sources, Mapping):
        raise TypeError("sources must list a node for each row; rows have no starting distances")
    return label_positions(graph, sources)


def several_sources(
    graph: Graph, sources: Iterable[Hashable] | Mapping[Any, float]
) -> tuple[NDArray[np.int32], NDArray[Any] | None]:
    """Positions, and starting distances if there are any. A start of +inf is no source."""
    labels = list(sources) if isinstance(sources, Mapping) else sources
    positions = label_positions(graph, labels)
    if len(positions) == 0:
        raise ValueError("sources is empty: at least one source is needed")
    if not isinstance(sources, Mapping):
        return positions, None

    def describe(index: int) -> str:
        return f"the starting distance of node {graph.nodes[positions[index]]!r}"

    starts = as_numbers(list(sources.values()), "starting distances", describe)
    usable = starts > -math.inf
    if not usable.all():
        index = int(usable.argmin())
        raise ValueError(f"{describe(index)} must be finite or +inf, not {starts[index]}")
    finite = starts < math.inf
    return positions[finite], starts[finite]
