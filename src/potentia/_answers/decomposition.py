"""Splits a flow into paths and cycles."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from potentia._base.stopping import check_stop

# What round-off leaves of a float, as a share of what it was.
_DUST = 2.0**-46


def _take(rest: list[Any], whole: list[Any], index: int, amount: Any) -> None:
    rest[index] -= amount
    if isinstance(amount, float) and abs(rest[index]) <= _DUST * abs(whole[index]):
        rest[index] = 0


def decompose(
    tails: list[int], heads: list[int], amounts: list[Any], supply: list[Any]
) -> Iterator[tuple[list[int], Any]]:
    """Yield the edges and the amount of each simple path or cycle. All `amounts` are positive.

    Each empties an edge or a supply, so there are at most V + E.
    """
    rest, balance = amounts.copy(), supply.copy()
    leaving: dict[int, list[int]] = {}
    for edge in reversed(range(len(tails))):
        leaving.setdefault(tails[edge], []).append(edge)

    def next_edge(node: int) -> int | None:
        edges = leaving.get(node, [])
        while edges and not rest[edges[-1]]:
            edges.pop()
        return edges[-1] if edges else None

    def walk(start: int, to_deficit: bool) -> tuple[list[int], Any] | None:
        edges: list[int] = []
        places, node = {start: 0}, start
        while not (to_deficit and balance[node] < 0):
            if (edge := next_edge(node)) is None:  # only round-off leads here
                if not edges:
                    return None
                del places[node]
                edge = edges.pop()
                rest[edge], node = 0, tails[edge]
                continue
            edges.append(edge)
            node = heads[edge]
            if node in places:
                cycle = edges[places[node] :]
                return cycle, min(rest[edge] for edge in cycle)
            places[node] = len(edges)
        amount = min(balance[start], -balance[node], *(rest[edge] for edge in edges))
        _take(balance, supply, start, amount)
        _take(balance, supply, node, -amount)
        return edges, amount

    for to_deficit in (True, False):
        for start in sorted(leaving):
            while (not to_deficit or balance[start] > 0) and (found := walk(start, to_deficit)):
                check_stop()
                for edge in found[0]:
                    _take(rest, amounts, edge, found[1])
                yield found
