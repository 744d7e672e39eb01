"""Integer distances from float weights that are whole, but beyond 2**53."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.errors import NegativeCycleError
from potentia._graph import Graph, build, core_of, describe_edge, units_of
from potentia._questions.routes.index import find_potentials
from potentia._questions.shortest_paths import shortest_paths


def graph_for(
    graph: Graph,
    dtype: np.dtype[Any],
    sources: NDArray[np.int32],
    tol: float,
) -> Graph:
    """A graph with the same distances from `sources`, which for an integer `dtype` is exact."""
    is_scaled = units_of(graph).denominator != 1
    if dtype.kind == "f" or (core_of(graph).exact and not is_scaled):
        return graph
    tails, heads, weights = graph.to_arrays()
    if is_scaled or (weights != np.floor(weights)).any():
        raise TypeError(f"dtype {dtype} needs whole-number weights, and this graph has fractions")
    find_potentials(graph, sources, None, tol)  # the verdict is that of the floats
    fits = np.abs(weights) < 2.0**63
    kept = tails[fits], heads[fits], weights[fits].astype(np.int64)
    exact = build(*kept, nodes=range(graph.num_nodes), directed=graph.directed)
    try:
        find_potentials(exact, sources, None, tol)
    except NegativeCycleError:
        raise ValueError(
            "a cycle is negative by less than tol, so no distance is exact; use a float dtype"
        ) from None
    # An edge that is too heavy for int64 does no harm if there is a way round it.
    left_out = np.flatnonzero(~fits & (weights < math.inf))
    for tail in np.unique(tails[left_out]).tolist():
        edges = left_out[tails[left_out] == tail]
        detours = shortest_paths(exact, tail, on_negative_cycle="mark")
        for edge in edges.tolist():
            if detours.distance(int(heads[edge])) > weights[edge].item():
                name, weight = describe_edge(graph, edge)
                raise OverflowError(f"{name} weighs {weight}, beyond {dtype}; use a float dtype")
    return exact
