"""Negative cycles as users see them."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from potentia._base.errors import NegativeCycleError
from potentia._base.naming import public
from potentia._graph import Graph, units_of

if TYPE_CHECKING:
    from potentia._core import CoreResult

_NODES_SHOWN = 8


@public
@dataclasses.dataclass(frozen=True)
class Cycle:
    """A negative cycle.

    Attributes
    ----------
    nodes : list
        Its labels in order; the first is not repeated.
    edges : list of int
        Its edge ids; ``edges[i]`` leaves ``nodes[i]``.
    weight : int or float
        The sum of their weights: exact for integers, correctly rounded for floats.
    """

    nodes: list[Hashable]
    edges: list[int]
    weight: int | float

    def __str__(self) -> str:
        shown = [repr(node) for node in self.nodes[:_NODES_SHOWN]]
        if len(self.nodes) > _NODES_SHOWN:
            shown.append(f"... ({len(self.nodes) - _NODES_SHOWN} more)")
        return f"{' -> '.join([*shown, shown[0]])} (weight {self.weight})"


def _float_total(weights: list[Any]) -> float:
    try:
        return math.fsum(weights)
    except OverflowError:
        return math.fsum(weight * 2.0**-32 for weight in weights) * 2.0**32


def cycle_of(graph: Graph, solved: CoreResult) -> Cycle:
    """The cycle that ended a solve, in labels."""
    positions, edges, weights = solved.cycles()[0]
    total = sum(weights) if solved.exact else _float_total(weights)
    labels = graph.nodes
    return Cycle([labels[position] for position in positions], edges, units_of(graph).number(total))


def negative_cycle_error(graph: Graph, solved: CoreResult) -> NegativeCycleError:
    cycle = cycle_of(graph, solved)
    message = f"the graph has a negative cycle: {cycle}"
    if not graph.directed and len(set(cycle.edges)) == 1:
        message += (
            f"; edge {cycle.edges[0]} is negative and undirected, so going back and forth "
            "along it is a negative cycle"
        )
    return NegativeCycleError(message, cycle)
