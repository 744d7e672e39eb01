"""NetworkX's longest path of an acyclic graph, and its simple paths in order of weight."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator
from itertools import groupby, islice, pairwise
from operator import attrgetter
from typing import Any

import networkx as nx
import numpy as np

from potentia._graph import Graph, build, units_of
from potentia._networkx.graphs import BackendGraph, Weighted, attribute_values, build_or_decline
from potentia._networkx.weighted import Path, cycles_as_unbounded
from potentia._questions.routes import k_shortest_paths
from potentia._questions.shortest_paths import shortest_paths

# Of tied paths NetworkX tends to give those of fewer edges first. There can be exponentially many,
# so they are sorted this many at a time.
_TIES_SORTED = 16


def _heaviest_arrivals(graph: Graph) -> list[Any]:
    """For each node, the greatest weight of a path that ends there, which may have no edge."""
    negated = graph.with_weights(np.negative(graph.to_arrays()[2]))
    try:
        result = shortest_paths(negated, sources=graph.nodes, method="dag")
    except ValueError as error:
        raise nx.NetworkXUnfeasible("Graph contains a cycle") from error
    distances = result.int_distances.data if units_of(graph).integer else result.distances
    arrivals: list[Any] = np.negative(distances).tolist()
    return arrivals


def dag_longest_path(
    G: BackendGraph,
    weight: Any = "weight",
    default_weight: Any = 1,
    topo_order: Iterable[Hashable] | None = None,
) -> Path:
    original, adjacency = G.original, G.adjacency()
    weights = attribute_values(original, adjacency.data, weight, default_weight, max)
    order = None if topo_order is None else list(topo_order)
    is_partial = order is not None and len(order) != len(original)
    if not original or is_partial or math.inf in weights or -math.inf in weights:
        theirs: Path = nx.dag_longest_path.orig_func(original, weight, default_weight, order)
        return theirs
    try:
        graph = build_or_decline(adjacency, weights).graph
    except NotImplementedError:
        if order is None:
            raise
        # NetworkX would be handed the caller's iterator, which is used up by now.
        return list(nx.dag_longest_path.orig_func(original, weight, default_weight, order))
    arrivals = _heaviest_arrivals(graph)
    # Ties fall as they do in NetworkX: to the first end in order, and the first predecessor.
    heaviest = max(arrivals)
    ends: Iterable[Hashable] = [graph.nodes[arrivals.index(heaviest)]]
    if arrivals.count(heaviest) > 1:
        ends = order or nx.topological_sort(original)
    path = [next(node for node in ends if arrivals[graph.index(node)] == heaviest)]
    while before := list(iter(original.pred[path[-1]].items())):
        tails, data = zip(*before, strict=True)
        steps = attribute_values(original, list(data), weight, default_weight, max)
        offers = [
            arrivals[graph.index(tail)] + step for tail, step in zip(tails, steps, strict=True)
        ]
        if max(offers) < 0:
            break
        path.append(tails[offers.index(max(offers))])
    return path[::-1]


def dag_longest_path_length(
    G: BackendGraph, weight: Any = "weight", default_weight: Any = 1
) -> Any:
    data = [G.original[u][v] for u, v in pairwise(dag_longest_path(G, weight, default_weight))]
    length = 0
    for step in attribute_values(G.original, data, weight, default_weight, max):
        length += step  # not sum(), which from Python 3.12 on rounds floats in another way
    return length


def _simple_paths(edges: Weighted, source: Hashable, target: Hashable) -> Iterator[Path]:
    graph, infinite_edges = edges
    with cycles_as_unbounded():
        for _, tied in groupby(k_shortest_paths(graph, source, target), attrgetter("weight")):
            while batch := [path.nodes for path in islice(tied, _TIES_SORTED)]:
                yield from sorted(batch, key=len)
    if infinite_edges:  # paths that take one come last, and tie
        more = np.array([list(map(graph.index, ends)) for ends in infinite_edges], np.int32)
        tails, heads = np.hstack([graph.to_arrays()[:2], more.T])
        whole = build(tails, heads, np.ones(len(tails), np.int64), nodes=graph.nodes)
        paths = k_shortest_paths(whole, source, target)
        yield from (path.nodes for path in paths if max(path.edges, default=-1) >= graph.num_edges)


def shortest_simple_paths(
    G: BackendGraph, source: Hashable, target: Hashable, weight: Any = None
) -> Iterator[Path]:
    edges = G.read(weight)  # not in the generator: NetworkX must be listening if this declines

    def paths() -> Iterator[Path]:
        for role, node in ("source", source), ("target", target):
            if node not in G.original:
                raise nx.NodeNotFound(f"{role} node {node} not in graph")
        found = _simple_paths(edges, source, target)
        if (first := next(found, None)) is None:
            raise nx.NetworkXNoPath(f"No path between {source} and {target}.")
        yield first
        yield from found

    return paths()
