"""Paths as users see them."""

from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Sequence
from typing import Any, Generic

from potentia._answers.checkers.edges import check_charges
from potentia._answers.edge_runs import (
    check_listed,
    first_few,
    has_users_numbers,
    run_table,
    short_list,
    total_of,
    verified_weights,
)
from potentia._base.errors import NoPathError
from potentia._base.label_type import Node
from potentia._base.naming import public
from potentia._base.pickling import Sealed
from potentia._graph import Graph, as_graph, units_of


@public
@dataclasses.dataclass(frozen=True, repr=False)
class Path(Sealed, Generic[Node]):
    """A path through a graph. It is hashable.

    Attributes
    ----------
    nodes : list
        Its labels, from the source to the target.
    edges : list of int
        Its edge ids; ``edges[i]`` leads from ``nodes[i]`` to ``nodes[i + 1]``.
    weight : int or float
        The sum of their weights, exact for integers.
    charges : list or None
        For a route with a battery, the charge at each node.
    weights : list or None
        The weight of each edge; None if the path was constructed without them.
    used : list or None
        From `constrained_paths`, each resource's total; with windows, its value at the end.
    """

    nodes: list[Node]
    edges: list[int]
    weight: int | float
    charges: list[Any] | None = None
    weights: list[Any] | None = dataclasses.field(default=None, compare=False)
    used: list[Any] | None = dataclasses.field(default=None, compare=False)

    def verify(self, graph: Any) -> None:
        """Raise `VerificationError` unless the edges join up in `graph` and weigh what is said.

        Any `charges` must follow from the weights. O(length), once the graph has indexed its edges.

        Examples
        --------
        >>> graph = Graph.from_edges([("a", "b", 1), ("b", "c", -2)])
        >>> Path(["a", "b", "c"], [0, 1], -1).verify(graph)
        >>> Path(["a", "c"], [1], -2).verify(graph)
        Traceback (most recent call last):
        potentia.VerificationError: edge 1 does not lead from nodes[0] to the next
        """
        graph = as_graph(graph)
        weights = verified_weights(graph, self.nodes, self.edges, self.weight)
        check_listed(self.weights, weights, graph)
        if self.charges is not None:
            check_charges(self.charges, weights, units_of(graph))

    def __hash__(self) -> int:
        return hash((*self.nodes[:1], *self.edges))

    def __repr__(self) -> str:
        charges = "" if self.charges is None else f", charges={short_list(self.charges)}"
        used = f", used={short_list(self.used)}" if self.used else ""
        return (
            f"{type(self).__qualname__}(nodes={short_list(self.nodes)}, "
            f"edges={short_list(self.edges)}, weight={self.weight!r}{charges}{used})"
        )

    def _repr_html_(self) -> str:
        charges = self.charges and itertools.islice(self.charges, 1, None)
        heads = itertools.islice(self.nodes, 1, None)
        used = f", used {short_list(self.used)}" if self.used else ""
        return run_table(f"Path: weight {self.weight}{used}", heads, self, charge=charges)

    def __str__(self) -> str:
        shown = [*first_few(self.nodes[:-1]), *map(repr, self.nodes[-1:])]
        return f"{' -> '.join(shown)} (weight {self.weight})"


def path_from(
    graph: Graph,
    positions: Sequence[int],
    edges: list[int],
    weights: Sequence[Any],
    charges: Sequence[Any] | None = None,
    used: list[Any] | None = None,
) -> Path:
    """`weights` and `charges` are the core's, as Python numbers."""
    labels, number = graph.nodes, units_of(graph).number
    return Path(
        [labels[position] for position in positions],
        edges,
        number(total_of(weights)),
        None if charges is None else [number(charge) for charge in charges],
        [*(weights if has_users_numbers(graph) else map(number, weights))],
        used,
    )


def no_path(source: object, target: object, message: str | None = None) -> NoPathError:
    error = NoPathError(message or f"there is no path from node {source!r} to node {target!r}")
    error.source, error.target = source, target
    return error
