"""Distances are shortest if the tree's paths attain them and no edge improves on them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._answers.checkers.arrays import (
    Claim,
    Edges,
    depths_and_sums,
    indices_in_parts,
    require,
)
from potentia._answers.checkers.cycles import Cycles, check_marks, check_no_hidden_cycle
from potentia._base.steps import slices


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


def _check_forest(
    edges: Edges, claim: Claim, parents: NDArray[Any], parent_edges: NDArray[Any]
) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """Gives each node's depth, and by how much its distance may be too high."""
    values, finite = claim.values, np.isfinite(claim.floats)
    require(~np.isnan(claim.floats), None, "the distance of position {} is NaN")
    require((parents >= -1) & (parents < len(parents)), None, "position {} has no such parent")
    require((parents < 0) == (parent_edges == -1), None, "position {} has half a predecessor")
    lengths = np.zeros(len(parents))
    for children in indices_in_parts(parents >= 0):
        fathers, ids = parents[children], parent_edges[children]
        require(finite[children] & finite[fathers], children, "position {} should have no parent")
        joined = edges.joining(ids, fathers, children)
        require(joined, children, "the predecessor edge of position {} does not lead there")
        slips = _excess(values[fathers], edges.weights[ids], values[children])
        require(slips == 0, children, "the distance of position {} is not that of its path")
        lengths[children] = np.abs(edges.weights[ids], dtype=np.float64)
    if values.dtype.kind == "i":
        return depths_and_sums(parents), np.zeros(len(parents))

    for roots in indices_in_parts(finite & (parents < 0)):
        lengths[roots] = np.abs(values[roots])
    depths = depths_and_sums(parents, lengths)
    for part in slices(len(parents)):
        # Tolerating a cycle may cost each float path a share `tol` of its absolute length.
        roundings = depths[part] + 2
        lengths[part] = (claim.tol + roundings * 2.0**-50) * lengths[part] + roundings * 2.0**-1072
    return depths, lengths


def _check_sources(claim: Claim, parents: NDArray[Any], leeway: NDArray[np.float64]) -> None:
    has_origin = ~np.isfinite(claim.floats) | (parents >= 0)
    for part in slices(len(claim.sources)):
        sources = claim.sources[part]
        has_origin[sources[claim.values[sources] == claim.starts[part]]] = True
    require(has_origin, None, "position {}'s path has no source")
    for part in slices(len(claim.sources)):
        sources, starts = claim.sources[part], claim.starts[part]
        bounds = starts if starts.dtype.kind == "i" else starts + leeway[sources]
        holds = claim.values[sources] <= bounds
        require(holds, sources, "source {} is farther than its starting distance")


def _check_edges(edges: Edges, claim: Claim, leeway: NDArray[np.float64]) -> None:
    values, finite = claim.values, np.isfinite(claim.floats)
    for arcs in edges.in_parts():
        arcs = arcs.where(finite[arcs.tails])
        ends = claim.floats[arcs.heads]
        require(ends != math.inf, arcs.ids, "edge {} leads to an unreached node")
        ids, tails, heads, weights = arcs.where(ends != -math.inf)
        excess = _excess(values[tails], weights, values[heads])
        if values.dtype.kind == "f" and (excess > 0).any():
            excess -= leeway[tails] + leeway[heads] + (claim.tol + 2.0**-50) * np.abs(weights)
        require(~(excess > 0), ids, "edge {} is a shortcut")


def check_tree(
    edges: Edges, claim: Claim, parents: NDArray[Any], parent_edges: NDArray[Any], cycles: Cycles
) -> None:
    # Extreme floats may become infinite or zero, and then still compare as they should.
    with np.errstate(over="ignore", under="ignore", invalid="ignore"):
        depths, leeway = _check_forest(edges, claim, parents, parent_edges)
        _check_sources(claim, parents, leeway)
        _check_edges(edges, claim, leeway)
        if claim.values.dtype.kind == "f":
            check_no_hidden_cycle(edges, claim.values, depths, claim.tol)
    marked = claim.floats == -math.inf
    if cycles or marked.any():
        check_marks(edges, claim.sources, marked, cycles, claim.tol)
