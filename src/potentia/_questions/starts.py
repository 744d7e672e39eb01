"""Several sources, which may have starting distances."""

from __future__ import annotations

import math
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import as_mask, is_series
from potentia._base.errors import warn_caller
from potentia._graph import Graph
from potentia._graph.by_node import labelled, split_finite
from potentia._graph.scale import on_one_scale
from potentia._graph.weights import Numbers
from potentia._questions.sources import are_nodes, label_positions


def _lists_nodes(graph: Graph, series: Any) -> bool:
    """Whether a Series holds the sources, or else their starting distances."""
    index = series.index
    is_column = series.name is not None and index.name is None
    is_unindexed = index.name is None and getattr(index, "start", None) == 0 and index.step == 1
    if (
        (is_column and is_unindexed)
        or series.empty
        or as_mask(series) is not None
        or not are_nodes(graph, index)
        or not all(isinstance(value, Number) for value in series)
    ):
        return True
    if not are_nodes(graph, series):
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
