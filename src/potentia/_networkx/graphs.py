"""The backend's side of NetworkX's conversion protocol.

NetworkX caches a converted graph until a method changes the original, and so misses
``G[u][v]["weight"] = x``; it may also hand a graph converted for one weight to a call with another.
So only the structure is kept, and every call reads the weights afresh.
"""

from __future__ import annotations

import math
from itertools import compress
from operator import is_
from typing import Any

import networkx as nx
import numpy as np

from potentia._base.arrays import as_numbers
from potentia._edges.networkx import Adjacency, call_on_edges, number_rows, read_rows
from potentia._graph import Graph, build, core_of

# The greatest sum of absolute weights, by kind, at which no solve can overflow.
_SAFE_TOTALS = {"i": 2.0**61, "f": 1e300}


def _read_weights(graph: Any, adjacency: Adjacency, weight: Any) -> list[Any]:
    """By NetworkX's rules: a missing attribute counts as 1, and the lightest parallel edge wins."""
    if callable(weight):
        return call_on_edges(weight, adjacency)
    if not graph.is_multigraph():
        return [data.get(weight, 1) for data in adjacency.data]
    return [min([data.get(weight, 1) for data in keyed.values()]) for keyed in adjacency.data]


def _build(adjacency: Adjacency, weights: list[Any]) -> Graph:
    nodes, tails, heads, _ = adjacency
    kinds = set(map(type, weights))
    for kind in kinds:
        if not issubclass(kind, int | float | np.integer | np.float32 | np.float16):
            raise TypeError(f"a weight is of type {kind.__name__}")
    if len(kinds) > 1 and math.inf in weights:
        # Without the infinities the rest may be integers, whose distances must stay integers.
        is_on = [weight != math.inf for weight in weights]
        tails, heads, weights = tails[is_on], heads[is_on], list(compress(weights, is_on))
    values = as_numbers(weights)
    graph = build(tails, heads, values, nodes=nodes)
    with np.errstate(over="ignore"):
        total = np.abs(values, dtype=np.float64).sum(where=values != math.inf)
    if total >= _SAFE_TOTALS["i" if core_of(graph).exact else "f"]:
        raise OverflowError("a distance might not fit 64 bits")
    return graph


class BackendGraph:
    """A NetworkX graph, and what has been read from it."""

    __networkx_backend__ = "potentia"

    def __init__(self, original: Any) -> None:
        self.original = original
        self._adjacency: Adjacency | None = None
        self._latest: tuple[list[Any], Graph] | None = None

    def weighted(self, weight: Any) -> Graph:
        """The graph as it is now; an undirected edge becomes two directed ones.

        Raises NotImplementedError, which leaves the call to NetworkX, for weights that only
        Python's own arithmetic can follow.
        """
        if nx.is_frozen(self.original):
            # A view changes with the graph beneath it, and nothing clears the view's cache.
            adjacency = number_rows(*read_rows(self.original))
            return _build_or_decline(adjacency, _read_weights(self.original, adjacency, weight))
        if self._adjacency is None:
            self._adjacency = number_rows(*read_rows(self.original))
        weights, latest = _read_weights(self.original, self._adjacency, weight), self._latest
        # By identity, since 1 and 1.0 are equal and give different results.
        if latest is None or not all(map(is_, weights, latest[0])):
            latest = self._latest = weights, _build_or_decline(self._adjacency, weights)
        return latest[1]

    def __reduce__(self) -> tuple[type[None], tuple[()]]:
        # NetworkX pickles its cache with the graph, which must load where potentia is absent.
        return type(None), ()


def _build_or_decline(adjacency: Adjacency, weights: list[Any]) -> Graph:
    try:
        return _build(adjacency, weights)
    except (TypeError, ValueError, OverflowError) as error:
        raise NotImplementedError(f"potentia cannot take these weights: {error}") from error


def convert_from_nx(graph: Any, *args: Any, **options: Any) -> BackendGraph:
    return BackendGraph(graph)


def convert_to_nx(value: Any, *, name: str | None = None) -> Any:
    return value.original if isinstance(value, BackendGraph) else value
