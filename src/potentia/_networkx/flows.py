"""NetworkX's minimum-cost flows."""

from __future__ import annotations

import math
from collections.abc import Hashable
from operator import mul
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from potentia._base.errors import InfeasibleError, NegativeCycleError
from potentia._graph import build
from potentia._graph.quantities import UNLIMITED
from potentia._networkx.graphs import BackendGraph, check_kinds
from potentia._questions import flows

FlowDict: TypeAlias = dict[Hashable, dict[Hashable, Any]]
# The ends, a multigraph's key, and the attributes.
_Edge: TypeAlias = tuple[Any, ...]


def _edges_of(graph: Any) -> list[_Edge]:
    if graph.is_multigraph():
        return list(graph.edges(keys=True, data=True))
    return [(u, v, data) for u, row in graph.adj.items() for v, data in row.items()]


def _capacities(edges: list[_Edge], name: Any) -> list[Any]:
    """Without a limit, one that keeps integers integers."""
    values = [edge[-1].get(name, math.inf) for edge in edges]
    return [UNLIMITED if x == math.inf else x for x in values] if _are_whole(values) else values


def _are_whole(values: list[Any]) -> bool:
    return all(isinstance(x, int | np.integer) or x == math.inf for x in values)


def _solve(
    graph: Any, edges: list[_Edge], demand: Any, capacity: Any, weight: Any, **ends: Any
) -> tuple[Any, FlowDict]:
    demands = {node: data.get(demand, 0) for node, data in graph.nodes.items()}
    demands |= {ends[end]: 0 for end in ("source", "target") if end in ends}
    costs, limits = [edge[-1].get(weight, 0) for edge in edges], _capacities(edges, capacity)
    try:
        check_kinds([*demands.values(), *costs, *limits])
    except TypeError as error:
        raise NotImplementedError(f"potentia cannot take these numbers: {error}") from error
    for node, value in demands.items():
        if abs(value) == math.inf:
            raise nx.NetworkXError(f"node {node!r} has infinite demand")
    for edge, cost in zip(edges, costs, strict=True):
        if abs(cost) == math.inf:
            raise nx.NetworkXError(f"edge {edge[:-1]!r} has infinite weight")
    for edge, limit in zip(edges, limits, strict=True):
        if limit < 0:
            raise nx.NetworkXUnfeasible(f"edge {edge[:-1]!r} has negative capacity")

    places = {node: place for place, node in enumerate(demands)}
    tails, heads = (np.array([places[edge[end]] for edge in edges], np.int64) for end in (0, 1))
    # Of flows that tie, the one that moves least, as NetworkX's tends to be: no cycle has so many
    # edges that an extra 1 on each outweighs a difference in cost.
    scale = len(places) + 1
    breaks_ties = _are_whole(costs) and int(max(map(abs, costs), default=0)) * scale**2 < 2**50
    weights = [int(cost) * scale + 1 for cost in costs] if breaks_ties else costs
    try:
        flow = flows.min_cost_flow(
            build(tails, heads, weights, nodes=tuple(places)),
            [-value for value in demands.values()],
            capacity=limits,
            **ends,
        )
    except InfeasibleError as error:
        raise nx.NetworkXUnfeasible("no flow satisfies all node demands") from error
    except flows.UnbalancedError as error:
        raise nx.NetworkXUnfeasible("total node demand is not zero") from error
    except NegativeCycleError as error:
        raise nx.NetworkXUnbounded("negative cycle with infinite capacity found") from error
    except flows.UnlimitedError as error:
        raise nx.NetworkXUnbounded("Infinite capacity path, flow unbounded above.") from error
    except (ValueError, OverflowError) as error:
        raise NotImplementedError(f"potentia cannot take these numbers: {error}") from error

    amounts: FlowDict = {node: {} for node in places}
    carried = flow.amounts.tolist()
    for edge, amount in zip(edges, carried, strict=True):
        row = amounts[edge[0]]
        (row.setdefault(edge[1], {}) if len(edge) == 4 else row)[edge[-2]] = amount
    return sum(map(mul, map(int, costs), carried)) if breaks_ties else flow.cost, amounts


def _directed(graph: Any) -> Any:
    if not graph.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for undirected type")
    return graph


def _simplex(G: BackendGraph, demand: Any, capacity: Any, weight: Any) -> tuple[Any, FlowDict]:
    graph = _directed(G.original)
    if len(graph) == 0:
        raise nx.NetworkXError("graph has no nodes")
    return _solve(graph, _edges_of(graph), demand, capacity, weight)


def network_simplex(
    G: BackendGraph, demand: Any = "demand", capacity: Any = "capacity", weight: Any = "weight"
) -> tuple[Any, FlowDict]:
    return _simplex(G, demand, capacity, weight)


def min_cost_flow(
    G: BackendGraph, demand: Any = "demand", capacity: Any = "capacity", weight: Any = "weight"
) -> FlowDict:
    return _simplex(G, demand, capacity, weight)[1]


def min_cost_flow_cost(
    G: BackendGraph, demand: Any = "demand", capacity: Any = "capacity", weight: Any = "weight"
) -> Any:
    return _simplex(G, demand, capacity, weight)[0]


def capacity_scaling(
    G: BackendGraph,
    demand: Any = "demand",
    capacity: Any = "capacity",
    weight: Any = "weight",
    heap: Any = nx.utils.BinaryHeap,
) -> tuple[Any, FlowDict]:
    graph = _directed(G.original)
    edges = _edges_of(graph)
    numbers = [value for _, value in graph.nodes(data=demand, default=0)]
    numbers += [edge[-1].get(weight, 0) for edge in edges]
    if math.inf in map(abs, numbers) or any(edge[-1].get(capacity, 0) < 0 for edge in edges):
        # What this function makes of them differs from the others, and from case to case.
        theirs: tuple[Any, FlowDict] = nx.capacity_scaling.orig_func(
            graph, demand, capacity, weight, heap
        )
        return theirs
    try:
        return _solve(graph, edges, demand, capacity, weight)
    except nx.NetworkXUnfeasible as error:
        if isinstance(error.__cause__, InfeasibleError):
            _solve(graph, edges, object(), capacity, weight)  # here "unbounded" comes first
        raise


def max_flow_min_cost(
    G: BackendGraph, s: Hashable, t: Hashable, capacity: Any = "capacity", weight: Any = "weight"
) -> FlowDict:
    graph = G.original
    if graph.is_multigraph():
        raise nx.NetworkXError("MultiGraph and MultiDiGraph not supported (yet).")
    for node in (s, t):
        if node not in graph:
            raise nx.NetworkXError(f"node {node!s} not in graph")
    if s == t:
        raise nx.NetworkXError("source and sink are the same node")
    if any(demand for node, demand in graph.nodes(data="demand") if node not in (s, t)):
        raise NotImplementedError("NetworkX ignores other nodes' demands in finding the amount")
    ends = {"source": s, "target": t, "amount": "max"}
    return _solve(graph, _edges_of(graph), "demand", capacity, weight, **ends)[1]
