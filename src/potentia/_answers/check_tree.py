"""Checks a result against the edge list, in NumPy, sharing no code with the solvers.

Distances are shortest if the tree's paths attain them and no edge improves on them.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from potentia._base.errors import VerificationError
from potentia._graph import core_of

if TYPE_CHECKING:
    from potentia._answers.shortest_paths import ShortestPaths
    from potentia._graph import Graph

_Mask = NDArray[np.bool_]

# Ctrl-C gets a look between NumPy steps, and their temporaries stay small.
_ARCS_AT_ONCE = 1 << 18


class Arcs(NamedTuple):
    """Edges by id, and then their reverses if the graph is undirected."""

    tails: NDArray[Any]
    heads: NDArray[Any]
    weights: NDArray[Any]
    num_edges: int

    @classmethod
    def of(cls, graph: Graph) -> Arcs:
        tails, heads, weights = graph.to_arrays()
        if graph.directed:
            return cls(tails, heads, weights, len(weights))
        both_ways = np.concatenate([tails, heads]), np.concatenate([heads, tails])
        return cls(*both_ways, np.tile(weights, 2), len(weights))

    def joining(self, edges: NDArray[Any], tails: NDArray[Any], heads: NDArray[Any]) -> _Mask:
        """Whether each of `edges` is on, and leads from its tail to its head."""
        exists = (edges >= 0) & (edges < self.num_edges)
        joins = np.zeros(len(edges), bool)
        for offset in range(0, len(self.tails), self.num_edges or 1):
            arcs = np.where(exists, edges, 0).astype(np.int64) + offset
            is_on = self.weights[arcs] != math.inf
            joins |= is_on & (self.tails[arcs] == tails) & (self.heads[arcs] == heads)
        return exists & joins


def require(holds: _Mask, items: NDArray[Any] | None, failure: str) -> None:
    """`failure` has a place for the first item, by default index, at which `holds` is false."""
    if not holds.all():
        first = int(holds.argmin())
        raise VerificationError(failure.format(first if items is None else items[first]))


def depths_and_lengths(
    parents: NDArray[Any], steps: NDArray[Any]
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Each node's depth and sum of `steps` from its root, by pointer doubling."""
    above, depths, lengths = parents.copy(), (parents >= 0).astype(np.int64), steps.copy()
    climbing = np.flatnonzero(above >= 0)
    for _ in range(len(parents).bit_length() + 1):
        ancestors = above[climbing]
        depths[climbing] += depths[ancestors]
        lengths[climbing] += lengths[ancestors]
        above[climbing] = above[ancestors]
        climbing = climbing[above[climbing] >= 0]
    require(above < 0, None, "the predecessors of position {} form a cycle")
    return depths, lengths


def _reachable(arcs: Arcs, usable: _Mask, seeds: list[int], num_nodes: int) -> _Mask:
    tails = arcs.tails[usable]
    heads = arcs.heads[usable][np.argsort(tails, kind="stable")].tolist()
    first = [0, *np.cumsum(np.bincount(tails, minlength=num_nodes)).tolist()]
    seen = [False] * num_nodes
    stack = list(seeds)
    while stack:
        node = stack.pop()
        if not seen[node]:
            seen[node] = True
            stack += heads[first[node] : first[node + 1]]
    return np.array(seen, bool)


def _check_minus_infinity(
    result: ShortestPaths, arcs: Arcs, sources: NDArray[Any], marked: _Mask, tol: float
) -> None:
    on_cycles: list[int] = []
    for nodes, edges in result._marked_cycles:
        weights = [Fraction(weight) for weight in arcs.weights[edges].tolist()]
        if not (
            arcs.joining(np.array(edges), np.array(nodes), np.roll(nodes, -1)).all()
            and sum(weights) < -Fraction(tol) * sum(map(abs, weights))
        ):
            raise VerificationError(f"edges {edges} are not a negative cycle")
        on_cycles.append(nodes[0])
    is_on, size = arcs.weights != math.inf, len(marked)
    behind = _reachable(arcs, is_on, on_cycles, size)
    require(behind == marked, None, "position {} is -inf but not behind a cycle, or the reverse")
    reached = _reachable(arcs, is_on, sources.tolist(), size)
    require(reached | ~marked, None, "position {} is -inf but unreachable")


def published_values(result: ShortestPaths) -> tuple[NDArray[Any], NDArray[np.float64]]:
    """The distances in their exact type and as floats, which the public arrays must equal."""
    values, floats, made = result._labels, result._float_distances(), vars(result)
    if "distances" in made:
        require(made["distances"] == floats, None, "distances was changed at position {}")
    if "int_distances" in made:
        integers = made["int_distances"]
        same = np.where(np.ma.getmaskarray(integers), np.isinf(floats), integers.data == values)
        require(same, None, "int_distances was changed at position {}")
    return values, floats


def starts_of(result: ShortestPaths) -> tuple[NDArray[Any], NDArray[Any]]:
    """The sources' positions and starting distances."""
    sources = np.atleast_1d(result._sources)
    return sources, np.zeros(len(sources)) if result._starts is None else result._starts


def _excess(tails: NDArray[Any], weights: NDArray[Any], heads: NDArray[Any]) -> NDArray[Any]:
    """heads - (tails + weights); for integers only its sign, found without wrapping."""
    if heads.dtype.kind == "f":
        excess: NDArray[Any] = heads - (tails + weights)
        return excess
    weights = weights.astype(np.int64)
    sums = tails + weights
    wrapped = (sums < tails) != (weights < 0)
    signs: NDArray[Any] = (heads > sums).astype(np.int8) - (heads < sums)
    signs[wrapped] = -np.sign(weights[wrapped])
    return signs


def verify_tree(result: ShortestPaths) -> None:
    # Extreme floats may become infinite or zero, and then still compare as they should.
    with np.errstate(over="ignore", under="ignore"):
        _check_tree(result)


def _check_tree(result: ShortestPaths) -> None:
    arcs = Arcs.of(result._graph)
    values, floats = published_values(result)
    is_exact, finite = values.dtype.kind == "i", np.isfinite(floats)
    tol = 0.0 if core_of(result._graph).exact else result._tol
    parents, edges = result.predecessors, result.predecessor_edges
    sources, starts = starts_of(result)
    starts = starts.astype(values.dtype)

    require(~np.isnan(floats), None, "the distance of position {} is NaN")
    require((parents >= -1) & (parents < len(parents)), None, "position {} has no such parent")
    require((parents < 0) == (edges == -1), None, "position {} has half a predecessor")
    children = np.flatnonzero(parents >= 0)
    fathers = parents[children]
    require(finite[children] & finite[fathers], children, "position {} should have no parent")
    joined = arcs.joining(edges[children], fathers, children)
    require(joined, children, "the predecessor edge of position {} does not lead there")
    tree_weights = arcs.weights[edges[children]]
    slips = _excess(values[fathers], tree_weights, values[children])
    require(slips == 0, children, "the distance of position {} is not that of its path")

    steps = np.abs(np.where(finite, floats, 0))
    steps[children] = np.abs(tree_weights.astype(np.float64))
    depths, lengths = depths_and_lengths(parents, steps)
    # Tolerating a cycle may cost each float path a share `tol` of its absolute length.
    leeway = (tol + (depths + 2) * 2.0**-50) * lengths + (depths + 2) * 2.0**-1072

    starts_there = np.zeros(len(parents), bool)
    starts_there[sources[values[sources] == starts]] = True
    require(starts_there | ~finite | (parents >= 0), None, "position {}'s path has no source")
    start_holds = values[sources] <= (starts if is_exact else starts + leeway[sources])
    require(start_holds, sources, "source {} is farther than its starting distance")

    for start in range(0, len(arcs.tails), _ARCS_AT_ONCE):
        part = slice(start, start + _ARCS_AT_ONCE)
        live = start + np.flatnonzero((arcs.weights[part] != math.inf) & finite[arcs.tails[part]])
        ids = live % arcs.num_edges
        require(floats[arcs.heads[live]] != math.inf, ids, "edge {} leads to an unreached node")
        comparable = finite[arcs.heads[live]]
        live, ids = live[comparable], ids[comparable]
        tails, heads, weights = arcs.tails[live], arcs.heads[live], arcs.weights[live]
        allowed = (
            0 if is_exact else leeway[tails] + leeway[heads] + (tol + 2.0**-50) * np.abs(weights)
        )
        require(
            _excess(values[tails], weights, values[heads]) <= allowed, ids, "edge {} is a shortcut"
        )

    marked = floats == -math.inf
    if marked.any() or result._marked_cycles:
        _check_minus_infinity(result, arcs, sources, marked, tol)
