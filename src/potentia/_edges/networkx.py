"""NetworkX graphs. Every pass over the edges runs inside `map` or `chain`, at C speed."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, compress
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import name_edge, stepwise
from potentia._edges import EdgeList, comes_from, missing_attribute, wrong_type


class Adjacency(NamedTuple):
    """One entry for each ``G[u][v]``, so two for an undirected edge and one for parallel edges."""

    nodes: Sequence[Hashable]
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    data: list[Any]


def as_dicts(mappings: list[Any]) -> list[dict[Any, Any]]:
    """Copies a view's mappings, whose `len` may count items that they hide."""
    if set(map(type, mappings)) <= {dict}:
        return mappings
    return [dict(iter(mapping.items())) for mapping in mappings]


def values_of(dicts: list[dict[Any, Any]]) -> list[Any]:
    return list(chain.from_iterable(map(dict.values, stepwise(dicts))))


def read_rows(graph: Any) -> tuple[tuple[Hashable, ...], list[dict[Hashable, Any]]]:
    """Each node ``u``, and each ``G[u]``."""
    labels = tuple(map(itemgetter(0), graph.adjacency()))
    return labels, as_dicts(list(map(itemgetter(1), graph.adjacency())))


def _sizes(dicts: list[dict[Any, Any]]) -> NDArray[np.intp]:
    return np.fromiter(map(len, stepwise(dicts)), np.intp, len(dicts))


def number_rows(labels: tuple[Hashable, ...], rows: list[dict[Hashable, Any]]) -> Adjacency:
    positions = range(len(labels))
    nodes: Sequence[Hashable] = labels
    neighbours: Iterator[Any] = chain.from_iterable(stepwise(rows))
    if set(map(type, labels)) <= {int} and labels == tuple(positions):
        nodes = positions
    else:
        neighbours = map(
            dict(zip(stepwise(labels), positions, strict=True)).__getitem__, neighbours
        )
    data = values_of(rows)
    heads = np.fromiter(neighbours, np.int32, len(data))
    tails = np.repeat(np.arange(len(nodes), dtype=np.int32), _sizes(rows))
    return Adjacency(nodes, tails, heads, data)


def call_on_edges(function: Any, adjacency: Adjacency) -> list[Any]:
    nodes, tails, heads, data = adjacency
    label = nodes.__getitem__
    return list(map(function, map(label, tails.tolist()), map(label, heads.tolist()), data))


def _each_edge_once(graph: Any) -> Adjacency:
    """The edges in the order of ``graph.edges``."""
    nodes, tails, heads, data = number_rows(*read_rows(graph))
    if not graph.is_directed():
        is_first = tails <= heads
        tails, heads = tails[is_first], heads[is_first]
        data = list(compress(data, is_first.tolist()))
    if graph.is_multigraph():
        keyed = as_dicts(data)
        counts = _sizes(keyed)
        tails, heads, data = tails.repeat(counts), heads.repeat(counts), values_of(keyed)
    return Adjacency(nodes, tails, heads, data)


def _kept(data: list[Any], names: Any) -> dict[str, NDArray[Any]]:
    from potentia._edges.kept import kept_array
    from potentia._edges.tables.options import listed
    from potentia._edges.tables.weights import typed_weights

    columns = {}
    for name in listed("keep", names):
        if data and not any(name in attributes for attributes in data):
            present = ", ".join(map(repr, data[0])) or "none"
            raise ValueError(f"no edge has the attribute {name!r} to keep; the first has {present}")
        columns[str(name)] = kept_array(typed_weights([each.get(name) for each in data]))
    return columns


def networkx_edges(graph: Any, weight: Any, keep: Any = None) -> tuple[EdgeList, list[Any]]:
    """Return the edges, and the dict of each one's attributes."""
    if not comes_from("networkx", graph, "Graph"):
        raise wrong_type("a NetworkX graph", graph)
    edges = nodes, tails, heads, data = _each_edge_once(graph)
    directed = graph.is_directed()
    weights: Any
    if weight is None:
        weights = np.ones(len(data), np.int64)
    elif callable(weight):
        # None hides an edge, as it does in NetworkX. Switched off, it keeps its id.
        weights = [math.inf if value is None else value for value in call_on_edges(weight, edges)]
    else:
        try:
            weights = list(map(itemgetter(weight), stepwise(data)))
        except KeyError:
            edge = next(edge for edge, attributes in enumerate(data) if weight not in attributes)
            name = name_edge(edge, nodes[tails[edge]], nodes[heads[edge]], directed)
            raise missing_attribute("from_networkx", name, weight, list(data[edge])) from None
    kept = {} if keep is None else _kept(data, keep)
    return EdgeList(tails, heads, weights, nodes, directed, kept), data
