"""Where the nodes go, in points. NetworkX arranges them, and they are spread until they fit."""

from __future__ import annotations

import math
from typing import Any

import networkx as nx
import numpy as np

from potentia._pictures.plots.style import Points
from potentia._pictures.scenes import Diagram

_MAX_ACROSS, _MAX_DOWN = 9, 20
_MAX_IN_ROW = 6
_MAX_IN_RING = 12
_DENSE = 0.7  # with this share of all pairs joined, a node in the middle would be in the way
_ROOM_FOR_CHORDS = np.array([25, 45])
_GAP = 14
_NUDGES = 60


def _stacked(positions: dict[int, Any]) -> Points:
    return np.array([positions[node] for node in range(len(positions))], np.float64)


def _circle(order: list[int]) -> Points:
    """Clockwise, from the left."""
    points = _stacked(nx.circular_layout(order))
    points[:, 0] *= -1.25
    return points


def _folded_ring(order: list[int]) -> Points:
    """An even number of rows, to and fro, with the first column left free for the way back."""
    num_rows = 2 * math.ceil(math.sqrt(len(order)) / 2.5)
    width = math.ceil(len(order) / num_rows)
    points = np.zeros((len(order), 2))
    for row, nodes in enumerate(np.array_split(order, num_rows)):
        columns = np.linspace(0 < row < num_rows - 1, width, len(nodes))
        points[nodes, 0], points[nodes, 1] = columns[:: -1 if row % 2 else 1], -0.65 * row
    return points


def _ring(graph: Any) -> Points | None:
    if any(graph.in_degree(node) != 1 or graph.out_degree(node) != 1 for node in graph):
        return None
    order = list(nx.dfs_preorder_nodes(graph, 0))
    if len(order) < len(graph):
        return None
    return _circle(order) if len(order) <= _MAX_IN_RING else _folded_ring(order)


def _rows(order: list[int]) -> Points:
    """A chain runs to and fro."""
    width = max(_MAX_IN_ROW, math.isqrt(len(order)) + 1)
    rows, columns = np.divmod(np.argsort(order), width)
    return np.array([np.where(rows % 2, width - 1 - columns, columns), -rows], np.float64).T


def _layers(graph: Any) -> Points | None:
    """From left to right, or downwards if they are many. A node lies near those before it."""
    if not nx.is_directed_acyclic_graph(graph):
        return None
    layers = list(nx.topological_generations(graph))
    if len(layers) == len(graph) and graph.number_of_edges() == len(graph) - 1:
        return _rows([node for (node,) in layers])
    shape = len(layers), max(map(len, layers))
    if len(layers) == 1 or min(shape) > _MAX_ACROSS or max(shape) > _MAX_DOWN:
        return None
    points = np.zeros((len(graph), 2))
    for depth, layer in enumerate(layers):
        options = {node: points[list(graph.pred[node]), 1].mean() if depth else 0 for node in layer}
        layer.sort(key=options.__getitem__, reverse=True)
        points[layer, 0] = depth
        points[layer, 1] = (len(layer) - 1) / 2 - np.arange(len(layer))
    return points if len(layers) <= _MAX_ACROSS else -points[:, ::-1]


def _springs(graph: Any) -> Points:
    """Kamada and Kawai's layout, turned to be wider than high, with the first node on the left."""
    hops = dict(nx.all_pairs_shortest_path_length(graph.to_undirected()))
    apart = 1 + max(max(row.values()) for row in hops.values()) / 2  # for separate components
    lengths = {a: {b: hops[a].get(b, apart) for b in graph} for a in graph}
    start = nx.spring_layout(graph.to_undirected(), seed=0)
    points = _stacked(nx.kamada_kawai_layout(graph, dist=lengths, pos=start))
    points -= points.mean(axis=0)
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T
    return np.array(np.where(points[0] > 0, -points, points), np.float64)


def _nudged_apart(points: Points, boxes: Points) -> Points:
    room = (boxes[:, None] + boxes) / 2 + 2 * _GAP
    # Nodes that have the same neighbours may lie on one spot, and need a way to part.
    points = points + np.random.default_rng(0).normal(0, 0.01, points.shape)
    for _ in range(_NUDGES):
        offsets = points[:, None] - points
        crowding = np.abs(offsets / room).max(axis=2, keepdims=True)
        lengths = np.linalg.norm(offsets, axis=2, keepdims=True) + 1e-9
        points += (offsets / lengths * room * np.maximum(1 - crowding, 0)).sum(axis=1) / 3
    return points


def _spread(points: Points, step: Points) -> Points:
    """Scaled until any two are a step apart, across or down."""
    steps = np.abs((points[:, None] - points) / step).max(axis=2)
    return points / float(steps[steps > 0].min())


def arranged(diagram: Diagram, boxes: Points, label: Points) -> Points:
    """`boxes` holds each node's width and height, and `label` those of the largest edge's text."""
    if len(diagram.nodes) < 2:
        return np.zeros((len(diagram.nodes), 2))
    graph = nx.DiGraph()
    graph.add_nodes_from(range(len(diagram.nodes)))
    graph.add_edges_from(edge[:2] for edge in diagram.edges if edge.tail != edge.head)
    step: Points = boxes.max(axis=0) + label + [52, 30]
    if (points := _layers(graph)) is not None:
        return points * step
    if (points := _ring(graph)) is not None:
        return _spread(points, step)
    if len(graph) > 4 and nx.density(graph.to_undirected()) > _DENSE:
        return _spread(_circle(list(graph)), step + _ROOM_FOR_CHORDS)
    points = _springs(graph)
    lengths = [math.dist(points[a], points[b]) for a, b in graph.edges] or [0.5]
    density = max(1, len(diagram.edges) / len(graph) / 1.5)
    wanted = (boxes.mean(axis=0).mean() + label[0] + 45) * math.sqrt(density)
    # Around a hub, the room for the nodes sets the scale, not that for the edges.
    scale = max(wanted / np.median(lengths), wanted * math.sqrt(len(graph)) / np.ptp(points) / 1.3)
    return _nudged_apart(points * [1.15, 0.85] * scale, boxes)
