"""The way of each edge and the place of its text, in points. A curve is its Bézier points."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from potentia._pictures.plots.style import Points
from potentia._pictures.scenes import Edge

LOOP_REACH = 24
_SAMPLES = np.linspace(0, 1, 161)
_LANE = 22  # between the middles of parallel edges
_DETOURS = (0, 1, -1, 2, -2, 3, -3)  # in lanes
_TEXT_PLACES = np.array([0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82])


def along(curve: Points, shares: Points) -> Points:
    degree, t = len(curve) - 1, shares[:, None]
    terms = [
        math.comb(degree, k) * t**k * (1 - t) ** (degree - k) * point
        for k, point in enumerate(curve)
    ]
    return np.array(terms).sum(axis=0)  # type: ignore[no-any-return]


def _part(curve: Points, start: float, end: float) -> Points:
    """De Casteljau's steps, some at each end, give the points of the curve between the two."""
    degree, found = len(curve) - 1, []
    for count in range(degree + 1):
        points = curve
        for t in [start] * (degree - count) + [end] * count:
            points = (1 - t) * points[:-1] + t * points[1:]
        found.append(points[0])
    return np.array(found)


def _inside(points: Points, centres: Points, boxes: Points) -> NDArray[np.bool_]:
    """A row for each point, and a column for each box."""
    return np.array((np.abs(points[:, None] - centres) < boxes / 2).all(axis=2))


def _trimmed(curve: Points, end_boxes: Points) -> Points:
    is_free = ~_inside(along(curve, _SAMPLES), curve[[0, -1]], end_boxes + 3).any(axis=1)
    return _part(curve, *_SAMPLES[is_free][[0, -1]]) if is_free.sum() > 1 else curve


def _arc(start: Points, end: Points, bulge: float) -> Points:
    dx, dy = (end - start) / (math.dist(start, end) or 1)
    return np.array([start, (start + end) / 2 + 2 * bulge * np.array([-dy, dx]), end])


def _bundle(a: int, b: int, count: int, centres: Points, boxes: Points) -> list[Points]:
    """Arcs from a to b side by side, which swerve together round any node in the way."""
    others = np.delete(centres, [a, b], axis=0), np.delete(boxes, [a, b], axis=0) + 8
    lane = min(_LANE, 1.2 * math.dist(centres[a], centres[b]) / count)
    tried = []
    for detour in _DETOURS:
        bulges = (np.arange(count) - (count - 1) / 2) * lane + detour * _LANE
        arcs = [_arc(centres[a], centres[b], bulge) for bulge in bulges]
        hits = sum(_inside(along(arc, _SAMPLES[::4]), *others).any(axis=0).sum() for arc in arcs)
        if not hits:
            return arcs
        tried.append((hits, arcs))
    return min(tried, key=lambda attempt: attempt[0])[1]


def _loops(centre: Points, box: Points, neighbours: Points, count: int) -> list[Points]:
    """Spread over the widest angle that the node's other edges leave free."""
    dx, dy = (neighbours - centre).T
    taken = np.sort(np.arctan2(dy, dx)) if len(dx) else np.array([-math.pi / 2])
    gaps = np.diff(taken, append=taken[0] + 2 * math.pi)
    share = gaps.max() / (count + 1)
    loops = []
    for angle in taken[gaps.argmax()] + share * np.arange(1, count + 1):
        out = np.array([math.cos(angle), math.sin(angle)])
        reach = (1 / np.abs(2 * out / box).max() + LOOP_REACH) / 0.75
        side = np.array([-out[1], out[0]]) * min(30, reach * share * 0.9)
        loops.append(centre + np.array([[0, 0], reach * out + side, reach * out - side, [0, 0]]))
    return loops


def routed(edges: Sequence[Edge], centres: Points, boxes: Points) -> list[Points]:
    """A curve for each edge, from the rim of its tail to that of its head."""
    by_ends = defaultdict(list)
    for place, edge in enumerate(edges):
        by_ends[min(edge[:2]), max(edge[:2])].append(place)
    curves = {}
    for (a, b), places in by_ends.items():
        if a == b:
            near = [sum(ends) - a for ends in by_ends if ends.count(a) == 1]
            found = _loops(centres[a], boxes[a], centres[near], len(places))
        else:
            found = _bundle(a, b, len(places), centres, boxes)
        for place, curve in zip(places, found, strict=True):
            curves[place] = _trimmed(curve, boxes[[a, b]])[:: 1 if edges[place].tail == a else -1]
    return [curves[place] for place in range(len(edges))]


def text_places(
    curves: Sequence[Points], sizes: dict[int, Points], centres: Points, boxes: Points
) -> dict[int, Points]:
    """For some edges in turn, the spot where a text of that size hides the least."""
    tracks = [along(curve, _SAMPLES[::4]) for curve in curves]
    places = {}
    for edge, size in sizes.items():
        spots = along(curves[edge], _TEXT_PLACES)
        if len(curves[edge]) == 4:  # a loop is too small to bear its text, which goes beyond it
            out = spots[0] - curves[edge][[0, -1]].mean(axis=0)
            spots = spots[:1] + out / np.abs(2 * out / (size + 4)).max()
        others = np.vstack([np.empty((0, 2)), *itertools.chain(tracks[:edge], tracks[edge + 1 :])])
        hidden = 20 * _inside(spots, centres, boxes + size + 2).sum(axis=1)
        for clearance in (2, 14):
            hidden += np.minimum(_inside(spots, others, size + clearance).sum(axis=1), 8)
        places[edge] = spots[hidden.argmin()]
        centres, boxes = np.vstack([centres, places[edge]]), np.vstack([boxes, size])
    return places
