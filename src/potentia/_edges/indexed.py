"""igraph and rustworkx, whose graphs number their nodes already."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import name_edge, stepwise
from potentia._edges import EdgeList, comes_from, missing_attribute, wrong_type


def _ends(pairs: Iterable[tuple[int, int]]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    flat = np.fromiter(chain.from_iterable(stepwise(pairs)), np.int64)
    return flat[0::2], flat[1::2]


def _igraph_labels(graph: Any) -> Sequence[Hashable]:
    if "name" in graph.vs.attributes():
        names: list[Hashable] = graph.vs["name"]
        if len(set(names) - {None}) == len(names):
            return names
    return range(graph.vcount())


def igraph_edges(graph: Any, weight: str | None) -> EdgeList:
    if not comes_from("igraph", graph, "Graph"):
        raise wrong_type("an igraph.Graph", graph)
    nodes, directed = _igraph_labels(graph), graph.is_directed()
    tails, heads = _ends(graph.get_edgelist())
    weights: Any
    if weight is None or not len(tails):
        weights = np.ones(len(tails), np.int64)
    elif not isinstance(weight, str):
        raise TypeError(f"weight must name an edge attribute or be None, not {weight!r:.60}")
    elif weight in graph.es.attributes():
        weights = graph.es[weight]
    else:
        name = name_edge(0, nodes[tails[0]], nodes[heads[0]], directed)
        raise missing_attribute("from_igraph", name, weight, graph.es.attributes())
    return EdgeList(tails, heads, weights, nodes, directed)


def rustworkx_edges(graph: Any, weight: Any) -> EdgeList:
    directed = comes_from("rustworkx", graph, "PyDiGraph")
    if not (directed or comes_from("rustworkx", graph, "PyGraph")):
        raise wrong_type("a rustworkx.PyDiGraph or PyGraph", graph)
    tails, heads = _ends(graph.edge_list())
    weights = graph.edges()
    if callable(weight):
        weights = list(map(weight, weights))
    elif weight is not None:
        for edge, payload in enumerate(weights):
            try:
                weights[edge] = payload[weight]
            except (LookupError, TypeError):
                name = name_edge(edge, int(tails[edge]), int(heads[edge]), directed)
                raise ValueError(f"{name} has no item {weight!r} in {payload!r:.60}") from None

    indices = np.sort(np.fromiter(graph.node_indices(), np.int64))
    nodes: Sequence[int] = range(len(indices))
    if len(indices) and indices[-1] >= len(indices):  # removed nodes leave gaps
        nodes = indices.tolist()
        tails, heads = indices.searchsorted(tails), indices.searchsorted(heads)
    return EdgeList(tails, heads, weights, nodes, directed)
