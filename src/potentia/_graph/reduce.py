"""Checks potentials against a graph, and reduces its weights by them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia import _core
from potentia._base.errors import VerificationError
from potentia._graph.by_node import by_node
from potentia._graph.scale import AnyGraph, on_one_scale
from potentia._graph.stored import StoredGraph, check_size


def _core_potentials(
    graph: AnyGraph, potentials: Any, failure: type[Exception]
) -> tuple[AnyGraph, NDArray[Any]]:
    finite, others = by_node(graph, potentials, "potentials")
    if not (is_valid := others >= 0).all():
        position = int(is_valid.argmin())
        raise failure(
            f"the potential of node {graph.nodes[position]!r} is {others[position]}; it must be "
            "finite, or +inf for a node that was not reached"
        )
    graph, values = on_one_scale(graph, finite)
    if others.any():
        if others.all():
            raise failure("no node has a finite potential")
        unreached = _core.INT_UNREACHED if values.dtype.kind == "i" else math.inf
        values = np.where(others > 0, unreached, values)
    return graph, values


def _violation(graph: StoredGraph, values: NDArray[Any], edge: int) -> str:
    def shown(position: int) -> str:
        value = values.item(position)
        is_reached = value != (_core.INT_UNREACHED if isinstance(value, int) else math.inf)
        return (
            f"{graph.nodes[position]!r} has {graph._units.number(value) if is_reached else 'none'}"
        )

    name, weight = graph._describe_edge(edge)
    tail, head, _ = graph._core.edge(edge)
    return f"the potentials violate {name}, of weight {weight}: {shown(tail)} and {shown(head)}"


def _both_ways(graph: AnyGraph) -> AnyGraph:
    """Each direction of an undirected edge has its own reduced weight."""
    check_size(2 * graph.num_edges, "edges")
    tails, heads, weights = graph._core.edges()
    ends = np.concatenate([tails, heads]), np.concatenate([heads, tails])
    core = _core.build_graph(graph.num_nodes, *ends, np.tile(weights, 2), True)
    directed = graph._with_core(core, graph._units)
    directed._directed = True
    directed._keep({name: np.tile(column, 2) for name, column in graph._data.items()})
    directed._attributes = graph._attributes and [*graph._attributes] * 2
    return directed


def reduced(graph: AnyGraph, potentials: Any, tol: float) -> AnyGraph:
    tolerance = graph._tolerance(tol)
    graph, values = _core_potentials(graph, potentials, ValueError)
    directed = graph if graph.directed else _both_ways(graph)
    try:
        core = directed._core.reduced(values, tolerance, False)
    except _core.EdgeError as error:
        raise ValueError(_violation(graph, values, error.args[0] % graph.num_edges)) from None
    except OverflowError as error:
        if not isinstance(edge := error.args[0], int):
            raise
        name = graph._describe_edge(edge % graph.num_edges)[0]
        raise OverflowError(f"the reduced weight of {name} is too large to hold exactly") from None
    assert core is not None
    return directed._with_core(core, graph._units)


def verify_potentials(graph: StoredGraph, potentials: Any, tol: float) -> None:
    tolerance = graph._tolerance(tol)
    graph, values = _core_potentials(graph, potentials, VerificationError)
    try:
        graph._core.reduced(values, tolerance, True)
    except _core.EdgeError as error:
        raise VerificationError(_violation(graph, values, error.args[0])) from None
