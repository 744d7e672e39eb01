"""What cycles and paths share: both are runs of edges, which are added up, shown and checked."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from potentia._answers.checkers.edges import check_total, joined_weights
from potentia._base.errors import UnknownNodeError, VerificationError
from potentia._graph import Graph, core_of, edges_of, units_of

ITEMS_SHOWN = 8


def total_of(weights: Sequence[Any]) -> int | float:
    """Exact for integers, and correctly rounded for floats."""
    if not weights or isinstance(weights[0], int):
        return sum(weights)
    try:
        return math.fsum(weights)
    except OverflowError:
        return math.fsum(weight * 2.0**-32 for weight in weights) * 2.0**32


def has_users_numbers(graph: Graph) -> bool:
    """Whether the core's weights need no converting, which takes a call for each."""
    units = units_of(graph)
    return units.integer or (not core_of(graph).exact and units.denominator == 1)


def check_listed(listed: Sequence[Any] | None, found: Sequence[Any], graph: Graph) -> None:
    """`found` holds the core's weights."""
    if listed is not None and list(listed) != list(map(units_of(graph).number, found)):
        raise VerificationError("weights does not hold the weights of the edges")


def first_few(items: Sequence[Any]) -> list[str]:
    shown = [repr(item) for item in items[:ITEMS_SHOWN]]
    if len(items) > ITEMS_SHOWN:
        shown.append(f"... ({len(items) - ITEMS_SHOWN} more)")
    return shown


def short_list(items: Sequence[Any]) -> str:
    return f"[{', '.join(first_few(items))}]"


def run_table(
    caption: str, heads: Iterable[Hashable], run: Any, **more: Iterable[object] | None
) -> str:
    """A notebook's table, with a row for each edge of a path or a cycle."""
    from potentia._show.tables import html_table

    columns = {"edge": run.edges, "tail": run.nodes, "head": heads, "weight": run.weights, **more}
    known = {name: column for name, column in columns.items() if column is not None}
    return html_table(caption, known, len(run.edges))


def verified_weights(
    graph: Graph, stops: Sequence[Hashable], edges: Sequence[int], weight: Any
) -> list[Any]:
    """The core's weights of `edges`, which must lead along `stops` and add up to `weight`."""
    if len(stops) != len(edges) + 1:
        raise VerificationError("the numbers of nodes and of edges do not match")
    try:
        positions = [graph.index(label) for label in stops]
    except UnknownNodeError as error:
        raise VerificationError(str(error)) from None
    for edge in edges:
        if not 0 <= edge < graph.num_edges:
            raise VerificationError(f"the graph has no edge {edge!r}")
    weights = joined_weights(edges_of(graph, edges), graph.directed, positions, edges)
    check_total(weight, weights, units_of(graph))
    return weights
