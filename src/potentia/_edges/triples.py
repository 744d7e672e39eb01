"""Numbers the nodes of ``(tail, head, weight)`` triples as they first appear."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from potentia._base.arrays import is_missing, stepwise
from potentia._base.errors import UnknownNodeError
from potentia._base.stopping import check_stop

_EDGES_BETWEEN_CHECKS = 1 << 14


def numbered_triples(
    edges: Iterable[Any],
    listed: dict[Hashable, int] | None = None,
    item: str = "edge",
    shape: str = "a (tail, head, weight) triple",
) -> tuple[list[int], list[int], list[Any], dict[Hashable, int]]:
    """Tails, heads, weights, and the position of each label. Errors call a triple `item`."""
    positions = {} if listed is None else listed
    num_listed = len(positions)
    tails: list[int] = []
    heads: list[int] = []
    weights: list[Any] = []
    for edge in edges:
        try:
            tail, head, weight = edge
            tails.append(positions.setdefault(tail, len(positions)))
            heads.append(positions.setdefault(head, len(positions)))
        except (TypeError, ValueError) as error:
            raise type(error)(
                f"{item} {len(weights)} must be {shape} with hashable labels, not {edge!r:.200}"
            ) from None
        weights.append(weight)
        if not len(weights) % _EDGES_BETWEEN_CHECKS:
            check_stop()

    for position, label in enumerate(stepwise(positions)):
        missing = is_missing(label)
        if missing or (listed is not None and position >= num_listed):
            ends = enumerate(zip(tails, heads, strict=True))
            where = next((f"{item} {i}" for i, pair in ends if position in pair), "nodes")
            if missing:
                raise ValueError(f"{where} has a missing label: {label!r}")
            raise UnknownNodeError(f"{where} has the end {label!r}, which is not in nodes")
    return tails, heads, weights, positions
