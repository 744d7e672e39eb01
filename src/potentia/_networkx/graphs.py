"""The backend's side of NetworkX's conversion protocol.

NetworkX caches a converted graph until a method has finished changing the original. So it misses
``G[u][v]["weight"] = x``, an edit that failed half way, and any change beneath a view; it may also
hand a graph converted for one weight to a call with another. Every call therefore reads the graph
afresh. Views, multigraphs and weight functions, which are slow to read, are spared the numbering
and the building if it finds the same objects as before.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from itertools import chain, compress
from operator import is_
from typing import Any, NamedTuple

import numpy as np

from potentia._base.units import WHOLE_FLOATS
from potentia._edges.networkx import Adjacency, call_on_edges, number_rows, read_rows, values_of
from potentia._graph import Graph, build, core_of, from_adjacency

# The greatest sum of absolute weights, by kind, at which no solve can overflow.
_SAFE_TOTALS = {"i": 2.0**61, "f": 1e300}
# Infinite, and told by its identity from the infinite edges that some functions do follow.
_HIDDEN = float("inf")


def attribute_values(
    graph: Any, data: list[Any], name: Any, default: Any = 1, best: Callable[..., Any] = min
) -> list[Any]:
    """An attribute of each ``G[u][v]``; in a multigraph, of the `best` of the parallel edges."""
    if not graph.is_multigraph():
        return [attributes.get(name, default) for attributes in data]
    return [best([edge.get(name, default) for edge in keyed.values()]) for keyed in data]


def read_weights(graph: Any, adjacency: Adjacency, weight: Any) -> list[Any]:
    """By NetworkX's rules: a missing attribute counts as 1, and a function's None hides an edge."""
    if callable(weight):
        return [_HIDDEN if value is None else value for value in call_on_edges(weight, adjacency)]
    return attribute_values(graph, adjacency.data, weight)


class Weighted(NamedTuple):
    """The finite edges as a graph, and the ends of the infinite ones by label."""

    graph: Graph
    infinite_edges: list[tuple[Hashable, Hashable]]


def check_kinds(numbers: list[Any]) -> set[type]:
    """TypeError for numbers that NetworkX would add in an arithmetic of their own."""
    kinds = set(map(type, numbers))
    for kind in kinds:
        if not issubclass(kind, int | float | np.integer | np.bool_ | np.float32 | np.float16):
            raise TypeError(f"a weight is of type {kind.__name__}")
    return kinds


def _build(adjacency: Adjacency, weights: list[Any]) -> Weighted:
    nodes, tails, heads, _ = adjacency
    kinds, infinite = check_kinds(weights), []
    if kinds - {int} and math.inf in weights:
        # Without the infinities the rest may be integers, whose distances must stay integers.
        is_on = np.array([weight != math.inf for weight in weights])
        off = [edge for edge in np.flatnonzero(~is_on).tolist() if weights[edge] is not _HIDDEN]
        infinite = [(nodes[tails[edge]], nodes[heads[edge]]) for edge in off]
        tails, heads, weights = tails[is_on], heads[is_on], list(compress(weights, is_on.tolist()))
    graph = build(tails, heads, weights, nodes=nodes)
    values = graph.to_arrays()[2]
    with np.errstate(over="ignore"):
        total = np.abs(values, dtype=np.float64).sum()
    if total >= _SAFE_TOTALS["i" if core_of(graph).exact else "f"]:
        raise OverflowError("a distance might not fit 64 bits")
    if values.dtype.kind == "f" and total >= 2**53:
        integers = (int(weight) for weight in weights if isinstance(weight, int | np.integer))
        if sum(map(abs, integers)) >= 2**53:
            raise OverflowError("among floats, a sum of integers might lose a digit")
    return Weighted(graph, infinite)


def build_or_decline(adjacency: Adjacency, weights: list[Any]) -> Weighted:
    """NotImplementedError leaves to NetworkX what only Python's own arithmetic can follow."""
    try:
        return _build(adjacency, weights)
    except (TypeError, ValueError, OverflowError) as error:
        raise NotImplementedError(f"potentia cannot take these weights: {error}") from error


def _are_identical(items: Sequence[Any], others: Sequence[Any]) -> bool:
    # Not by equality, since 1 and 1.0 are equal and give different results.
    return len(items) == len(others) and all(map(is_, items, others))


class _Structure(NamedTuple):
    labels: tuple[Hashable, ...]
    sizes: list[int]
    neighbours: list[Hashable]
    adjacency: Adjacency


class BackendGraph:
    """A NetworkX graph, and what was last made of it. Threads may share one."""

    __networkx_backend__ = "potentia"

    def __init__(self, original: Any) -> None:
        self.original = original
        self._structure: _Structure | None = None
        self._latest: tuple[Any, list[Any], Weighted] | None = None

    def adjacency(self) -> Adjacency:
        """The edges as they are now; an undirected edge becomes two directed ones."""
        labels, rows = read_rows(self.original)
        sizes, neighbours = list(map(len, rows)), list(chain.from_iterable(rows))
        old = self._structure
        is_same = old is not None and _are_identical(labels, old.labels) and sizes == old.sizes
        if old is not None and is_same and neighbours == old.neighbours:
            return old.adjacency._replace(data=values_of(rows))
        adjacency = number_rows(labels, rows)
        self._structure = _Structure(labels, sizes, neighbours, adjacency._replace(data=[]))
        return adjacency

    def _read_plain(self, weight: Any) -> Graph | None:
        """Plain dicts and numbers are read afresh sooner than they could be compared."""
        rows = self.original._adj
        if type(rows) is not dict or callable(weight) or self.original.is_multigraph():
            return None
        graph = from_adjacency(rows, weight)
        if graph is None or (core := core_of(graph)).has_off_edges:
            return None
        return graph if core.magnitude_sum < WHOLE_FLOATS else None

    def read(self, weight: Any) -> Weighted:
        if (graph := self._read_plain(weight)) is not None:
            return Weighted(graph, [])
        adjacency, latest = self.adjacency(), self._latest
        weights = read_weights(self.original, adjacency, weight)
        if (
            latest is None
            or latest[0] is not adjacency.heads
            or not _are_identical(weights, latest[1])
        ):
            latest = self._latest = adjacency.heads, weights, build_or_decline(adjacency, weights)
        return latest[2]

    def weighted(self, weight: Any) -> Graph:
        return self.read(weight).graph

    def reversed(self) -> BackendGraph:
        original = self.original
        return BackendGraph(original.reverse(copy=False)) if original.is_directed() else self

    def __reduce__(self) -> tuple[type[None], tuple[()]]:
        # NetworkX pickles its cache with the graph, which must load where potentia is absent.
        return type(None), ()


def convert_from_nx(graph: Any, *args: Any, **options: Any) -> BackendGraph:
    return BackendGraph(graph)


def convert_to_nx(value: Any, *, name: str | None = None) -> Any:
    return value.original if isinstance(value, BackendGraph) else value
