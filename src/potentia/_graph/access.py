"""All that the folders above may know of a `Graph` beyond its public face."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from potentia import _core
from potentia._base.units import Units
from potentia._core.plain_edges import graph_of_adjacency
from potentia._graph.graph import Graph

# Every call goes through these three, so they add no Python frame of their own.
core_of: Callable[[Graph], _core.CoreGraph] = attrgetter("_core")
# Every weight or distance that leaves the core goes through its units.
units_of: Callable[[Graph], Units] = attrgetter("_units")
# Checks a `tol=` argument, and gives the tolerance that the core should use on the graph.
tolerance_for = Graph._tolerance


def as_graph(graph: object) -> Graph:
    """What the solving functions make of their first argument."""
    if isinstance(graph, Graph):
        return graph
    from potentia._edges import comes_from, wrong_type

    if hasattr(graph, "tocoo"):
        return Graph.from_scipy(graph)
    if comes_from("networkx", graph, "Graph"):
        from potentia._edges.networkx import networkx_edges

        edges, attributes = networkx_edges(graph, "weight")
        converted = Graph._from_edge_list(edges)
        converted._attributes = attributes
        return converted
    raise wrong_type("a potentia.Graph, a SciPy sparse array or a NetworkX graph", graph)


def build(
    tails: Any,
    heads: Any,
    weights: Any,
    *,
    nodes: Sequence[Hashable],
    directed: bool = True,
    source: Hashable | None = None,
    units: Units | None = None,
    data: Mapping[str, NDArray[Any]] | None = None,
) -> Graph:
    """The ends are positions in `nodes`, a range or distinct labels; `source` is a label.

    With `units`, the weights are the core's numbers already.
    """
    return Graph._build(
        tails, heads, weights, nodes=nodes, directed=directed, source=source, units=units, data=data
    )


def from_adjacency(rows: dict[Hashable, Any], weight: Hashable) -> Graph | None:
    """NetworkX's dict of dicts as a directed graph, if the weights are plain ints and floats."""
    found = graph_of_adjacency(rows, weight)
    return found and Graph._of_plain_numbers(*found, True)


def index_labels(graph: Graph) -> None:
    """Spends now the O(V) that `graph.index` would spend later."""
    if isinstance(graph.nodes, tuple):
        graph._indexed()


def edges_of(graph: Graph, ids: ArrayLike) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """The tails, heads and weights of some edges, as the core holds them. O(1) for each."""
    return graph._core.edges(np.ascontiguousarray(ids, np.int64))


def describe_edge(graph: Graph, edge: int) -> tuple[str, float]:
    """An edge's name and weight, for an error message."""
    return graph._describe_edge(edge)


def without_labels(graph: Graph) -> Graph:
    """The same edges, shared, on nodes named by position."""
    plain = graph._with_core(graph._core, graph._units)
    plain._nodes, plain._positions, plain._source = range(graph.num_nodes), None, None
    plain._keep({})
    plain._attributes = None
    return plain
