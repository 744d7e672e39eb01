"""Cycles as users see them."""

from __future__ import annotations

import dataclasses
import itertools
import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Generic

from potentia._answers.edge_runs import (
    check_listed,
    first_few,
    has_users_numbers,
    run_table,
    short_list,
    total_of,
    verified_weights,
)
from potentia._base.errors import NegativeCycleError
from potentia._base.label_type import Node
from potentia._base.naming import public
from potentia._base.pickling import Sealed
from potentia._graph import Graph, as_graph, units_of

if TYPE_CHECKING:
    from potentia._core import CoreResult

_Parts = tuple[Sequence[int], list[int], Sequence[Any]]


@public
@dataclasses.dataclass(frozen=True, init=False, repr=False)
class Cycle(Sealed, Generic[Node]):
    """A cycle of a graph. It is hashable, and ``len(cycle)`` is its number of edges.

    Attributes
    ----------
    nodes : list
        Its labels in order; the first is not repeated.
    edges : list of int
        Its edge ids; ``edges[i]`` leaves ``nodes[i]``.
    weight : int or float
        The sum of their weights: exact for integers, correctly rounded for floats.
    weights : list or None
        The weight of each edge; None if the cycle was constructed without them.
    """

    nodes: list[Node]
    edges: list[int]
    weight: int | float
    weights: list[Any] | None = dataclasses.field(default=None, compare=False)

    def __init__(
        self,
        nodes: list[Any],
        edges: list[int],
        weight: int | float,
        weights: list[Any] | None = None,
    ) -> None:
        state = self.__dict__  # several times quicker than a frozen dataclass's own way
        state["nodes"], state["edges"], state["weight"] = nodes, edges, weight
        state["weights"] = weights

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        vars(self).setdefault("weights", vars(self).pop("_weights", None))  # as 0.2.0 wrote it

    @property
    def gain(self) -> float:
        """``exp(-weight) - 1``: on a graph of rates, the profit of going round once."""
        try:
            return math.expm1(-self.weight)
        except OverflowError:
            return math.inf

    def verify(self, graph: Any) -> None:
        """Raise `VerificationError` unless the edges join up in `graph` and weigh what is said.

        The cycle may be of either sign. O(length), once the graph has indexed its edges.

        Examples
        --------
        >>> graph = Graph.from_edges([("a", "b", 1), ("b", "a", -2)])
        >>> Cycle(["a", "b"], [0, 1], -1).verify(graph)
        >>> Cycle(["a", "b"], [0, 1], -5).verify(graph)
        Traceback (most recent call last):
        potentia.VerificationError: the edges weigh -1, not -5
        """
        graph = as_graph(graph)
        found = verified_weights(graph, [*self.nodes, *self.nodes[:1]], self.edges, self.weight)
        check_listed(self.weights, found, graph)

    def __len__(self) -> int:
        return len(self.edges)

    def __bool__(self) -> bool:
        return True

    def __hash__(self) -> int:
        return hash(tuple(self.edges))

    def __repr__(self) -> str:
        nodes, edges = short_list(self.nodes), short_list(self.edges)
        return f"{type(self).__qualname__}(nodes={nodes}, edges={edges}, weight={self.weight!r})"

    def _repr_html_(self, caption: str = "Cycle") -> str:
        heads = itertools.islice(itertools.cycle(self.nodes), 1, None)
        return run_table(f"{caption}: weight {self.weight}", heads, self)

    def __str__(self) -> str:
        shown = first_few(self.nodes)
        return f"{' -> '.join([*shown, *shown[:1]])} (weight {self.weight})"


def cycle_from(
    graph: Graph, positions: Sequence[int], edges: list[int], weights: Sequence[Any]
) -> Cycle:
    """``edges[i]`` leaves ``positions[i]``; `weights` are the core's, as Python numbers."""
    return cycles_from(graph, [(positions, edges, weights)])[0]


def cycles_from(graph: Graph, found: Iterable[_Parts]) -> list[Cycle]:
    """`cycle_from` for many, which may be millions."""
    label, units = graph.nodes.__getitem__, units_of(graph)
    if has_users_numbers(graph):
        return [
            Cycle([*map(label, positions)], edges, total_of(weights), [*weights])
            for positions, edges, weights in found
        ]
    number = units.number
    return [
        Cycle([*map(label, positions)], edges, number(total_of(weights)), [*map(number, weights)])
        for positions, edges, weights in found
    ]


def cycle_of(graph: Graph, solved: CoreResult) -> Cycle:
    """The cycle that ended a solve, in labels."""
    return cycle_from(graph, *solved.cycles()[0])


def negative_cycle_error(graph: Graph, solved: CoreResult) -> NegativeCycleError:
    return error_for(cycle_of(graph, solved), graph.directed)


def error_for(cycle: Cycle, directed: bool = True) -> NegativeCycleError:
    message = f"the graph has a negative cycle: {cycle}"
    if not directed and len(set(cycle.edges)) == 1:
        message += (
            f"; edge {cycle.edges[0]} is negative and undirected, so going back and forth "
            "along it is a negative cycle"
        )
    return NegativeCycleError(message, cycle)
