"""NetworkX's `floyd_warshall` functions. A negative cycle is an error, as it is from its 3.7 on."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Hashable
from itertools import compress
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from potentia import _core
from potentia._base.checks import DEFAULT_TOL
from potentia._graph import Graph, units_of
from potentia._networkx.graphs import BackendGraph
from potentia._networkx.weighted import Distances, cycles_as_unbounded
from potentia._questions.all_pairs.job import Job
from potentia._questions.all_pairs.matrix import request_for

_Table = dict[Hashable, Distances]
_Predecessors = dict[Hashable, dict[Hashable, Hashable]]


def _solve(graph: Graph, dtype: type, traced: bool) -> tuple[NDArray[Any], Any]:
    with cycles_as_unbounded():
        return Job(request_for(graph, None, None, dtype, DEFAULT_TOL), None).collect(traced)


def _table(graph: Graph, traced: bool) -> tuple[_Table, Any]:
    is_integer = units_of(graph).integer
    matrix, predecessors = _solve(graph, np.int64 if is_integer else np.float64, traced)
    table: _Table = {}
    for node, row in zip(graph.nodes, matrix, strict=True):
        values = row.tolist()
        if is_integer and row.max() == _core.INT_UNREACHED:
            values = [math.inf if value == _core.INT_UNREACHED else value for value in values]
        table[node] = defaultdict(lambda: math.inf, zip(graph.nodes, values, strict=True))
        table[node][node] = 0
    return table, predecessors


def floyd_warshall(G: BackendGraph, weight: Any = "weight") -> _Table:
    return _table(G.weighted(weight), False)[0]


def floyd_warshall_predecessor_and_distance(
    G: BackendGraph, weight: Any = "weight"
) -> tuple[_Predecessors, _Table]:
    graph, infinite_edges = G.read(weight)
    table, matrix = _table(graph, True)
    nodes, predecessors = graph.nodes, {}
    for node, row in zip(nodes, matrix, strict=True):
        has_one = row >= 0
        if has_one.any():
            parents = map(nodes.__getitem__, row[has_one].tolist())
            predecessors[node] = dict(zip(compress(nodes, has_one.tolist()), parents, strict=True))
    # NetworkX starts from every edge, and keeps those that no path improves on.
    tails, heads, _ = graph.to_arrays()
    loops = [(nodes[position],) * 2 for position in tails[tails == heads].tolist()]
    for tail, head in *loops, *infinite_edges:
        predecessors.setdefault(tail, {}).setdefault(head, tail)
    return predecessors, table


def floyd_warshall_tree(G: BackendGraph, weight: Any = "weight") -> tuple[_Predecessors, _Table]:
    return floyd_warshall_predecessor_and_distance(G, weight)


def floyd_warshall_numpy(
    G: BackendGraph, nodelist: Collection[Hashable] | None = None, weight: Any = "weight"
) -> NDArray[np.float64]:
    original = G.original
    if nodelist is not None and not (
        len(nodelist) == len(original) and set(nodelist) == set(original)
    ):
        raise nx.NetworkXError("nodelist must contain every node in G with no repeats")
    graph = G.weighted(weight)
    matrix = _solve(graph, np.float64, False)[0]
    if nodelist is None:
        return matrix
    order = np.fromiter(map(graph.index, nodelist), np.intp)
    return matrix[np.ix_(order, order)]
