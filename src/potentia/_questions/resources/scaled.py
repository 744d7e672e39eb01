"""A resource on one graph: checked, in arrays, and as the integers that the core takes."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from potentia._base.checks import DEFAULT_TOL
from potentia._base.units import Units
from potentia._graph import Graph, describe_edge, edge_values
from potentia._graph.quantities import UNLIMITED, node_values, on_common_scale, one_number
from potentia._graph.weights import Numbers
from potentia._questions.resources.resource import Resource

# Of the greatest value that matters, when floats become integers.
_FLOAT_BITS = 59
# A path that is later than this shows that the integers were too coarse.
_LOST = 1e-9


class Scaled(NamedTuple):
    """The arrays are all int64 or all float64."""

    use: NDArray[Any]
    earliest: NDArray[Any] | None
    latest: NDArray[Any] | None
    limit: Any
    units: Units
    share: float  # by which a float may exceed a bound

    def used(self, positions: list[int], edges: list[int]) -> Any:
        """The value at the end of a path."""
        uses = self.use[edges].tolist()
        if self.earliest is None or self.latest is None:
            return self.units.number(sum(uses) if self.use.dtype.kind == "i" else math.fsum(uses))
        value, *openings = self.earliest[positions].tolist()
        size, closings = abs(value), self.latest[positions[1:]].tolist()
        for use, opening, closing in zip(uses, openings, closings, strict=True):
            value = max(value + use, opening)
            if value > closing and value - closing > (2 * self.share + _LOST) * (size + abs(value)):
                raise OverflowError("a resource's float windows differ too much in size")
        return self.units.number(value)

    def for_core(self) -> tuple[Any, Any, Any, int]:
        """Floats are rounded in the path's favour, and the tolerance is added to each bound."""
        if self.use.dtype.kind == "i":
            return self.use, self.earliest, self.latest, self.limit
        earliest = np.zeros(1) if self.earliest is None else self.earliest
        latest = np.full(1, self.limit) if self.latest is None else self.latest
        finite = earliest[np.isfinite(earliest)]
        opening, early = abs(finite).max(initial=0), -finite.min(initial=0)
        with np.errstate(over="ignore", invalid="ignore"):
            # Beyond every finite bound, uses need not be told apart.
            beyond = 4 * (opening + abs(latest[np.isfinite(latest)]).max(initial=0)) or 1.0
            use = np.where(self.use < math.inf, np.minimum(self.use, beyond), math.inf)
            size = min(opening + use[use < math.inf].sum(), opening + abs(latest.max()), 1e308)
            shift = _FLOAT_BITS - math.frexp(size)[1]
            latest = np.where(
                latest > -math.inf, latest + self.share * (abs(latest) + early), latest
            )

            def whole(values: NDArray[Any], rounding: Any) -> NDArray[np.int64]:
                scaled = rounding(np.ldexp(values, shift))
                integers = scaled.clip(-(2.0**61), 2.0**61).astype(np.int64)
                return np.where(scaled > 2.0**61, UNLIMITED, integers)

            if self.earliest is None:
                return whole(use, np.floor), None, None, whole(latest, np.ceil).item()
            return (
                whole(use, np.floor),
                whole(earliest, np.floor),
                whole(latest, np.ceil),
                UNLIMITED,
            )


def _window_side(graph: Graph, given: Any, name: str, missing: float) -> Numbers:
    if given is None or not np.iterable(given):
        one, units = one_number(missing if given is None else given, name)
        if abs(one[0]) == math.inf and one[0] != missing:
            raise ValueError(f"{name} is {one[0]} for every node")
        return Numbers(one.repeat(graph.num_nodes), units)
    return node_values(graph, given, name, missing)


def scaled(
    graph: Graph, resource: Resource, name: str, ends: tuple[int, int], tol: float
) -> Scaled:
    given = edge_values(graph, resource._use, f"{name}.use", noun="use", terms=1)
    if (is_negative := given.values < 0).any():
        edge = int(is_negative.argmax())
        use = given.units.number(given.values.item(edge))
        raise ValueError(
            f"{describe_edge(graph, edge)[0]} uses {use} of {name}; no use may be negative"
        )
    parts: list[Numbers | None] = [given, None, None, None]
    if resource._windows is not None:
        parts[1] = _window_side(graph, resource._windows[0], f"{name}'s earliest", -math.inf)
        parts[2] = _window_side(graph, resource._windows[1], f"{name}'s latest", math.inf)
    parts[3] = one_number(math.inf if resource._limit is None else resource._limit, "limit")
    (uses, earliest, latest, limit), units = on_common_scale(parts, f"the numbers of {name}")
    assert uses is not None
    assert limit is not None
    if earliest is not None and latest is not None:
        if (is_empty := earliest > latest).any():
            node = int(is_empty.argmax())
            opens, closes = (units.number(side.item(node)) for side in (earliest, latest))
            raise ValueError(
                f"the window of node {graph.nodes[node]!r} in {name} is empty: "
                f"it opens at {opens} and closes at {closes}"
            )
        source, target = ends
        np.minimum(latest, min(latest[target], limit[0]), out=latest)  # values never fall
        if earliest[source] == (-UNLIMITED if earliest.dtype.kind == "i" else -math.inf):
            earliest[source] = 0
    units = units._replace(integer=units.integer and given.units.integer)
    return Scaled(
        uses,
        earliest,
        latest,
        limit.item(),
        units,
        units.tolerance if tol is DEFAULT_TOL else float(tol),
    )
