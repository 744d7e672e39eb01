"""NetworkX graphs. Every pass over the edges runs inside `map` or `chain`, at C speed."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, compress
from operator import itemgetter, methodcaller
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


def _values(mappings: list[Any]) -> list[Any]:
    all_plain = set(map(type, mappings)) <= {dict}
    values_of = dict.values if all_plain else methodcaller("values")
    return list(chain.from_iterable(map(values_of, stepwise(mappings))))


def _sizes(mappings: list[Any]) -> NDArray[np.intp]:
    return np.fromiter(map(len, stepwise(mappings)), np.intp, len(mappings))


def read_adjacency(graph: Any) -> Adjacency:
    labels = tuple(map(itemgetter(0), graph.adjacency()))
    rows = list(map(itemgetter(1), graph.adjacency()))
    positions = range(len(labels))
    nodes: Sequence[Hashable] = labels
    neighbours: Iterator[Any] = chain.from_iterable(stepwise(rows))
    if set(map(type, labels)) <= {int} and labels == tuple(positions):
        nodes = positions
    else:
        neighbours = map(
            dict(zip(stepwise(labels), positions, strict=True)).__getitem__, neighbours
        )
    data = _values(rows)
    heads = np.fromiter(neighbours, np.int32, len(data))
    tails = np.repeat(np.arange(len(nodes), dtype=np.int32), _sizes(rows))
    return Adjacency(nodes, tails, heads, data)


def call_on_edges(function: Any, adjacency: Adjacency) -> list[Any]:
    nodes, tails, heads, data = adjacency
    label = nodes.__getitem__
    return list(map(function, map(label, tails.tolist()), map(label, heads.tolist()), data))


def _each_edge_once(graph: Any) -> Adjacency:
    """The edges in the order of ``graph.edges``."""
    nodes, tails, heads, data = read_adjacency(graph)
    if not graph.is_directed():
        is_first = tails <= heads
        tails, heads = tails[is_first], heads[is_first]
        data = list(compress(data, is_first.tolist()))
    if graph.is_multigraph():
        counts = _sizes(data)
        tails, heads, data = tails.repeat(counts), heads.repeat(counts), _values(data)
    return Adjacency(nodes, tails, heads, data)


def networkx_edges(graph: Any, weight: Any) -> EdgeList:
    if not comes_from("networkx", graph, "Graph"):
        raise wrong_type("a NetworkX graph", graph)
    edges = nodes, tails, heads, data = _each_edge_once(graph)
    directed = graph.is_directed()
    weights: Any
    if weight is None:
        weights = np.ones(len(data), np.int64)
    elif callable(weight):
        weights = call_on_edges(weight, edges)
    else:
        try:
            weights = list(map(itemgetter(weight), stepwise(data)))
        except KeyError:
            edge = next(edge for edge, attributes in enumerate(data) if weight not in attributes)
            name = name_edge(edge, nodes[tails[edge]], nodes[heads[edge]], directed)
            raise missing_attribute("from_networkx", name, weight, list(data[edge])) from None
    return EdgeList(tails, heads, weights, nodes, directed)
