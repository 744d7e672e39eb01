"""A diagram as boxes and arrows, or as a map of bare lines if it is too large for those."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import FancyArrowPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from potentia._pictures.plots import curves, style
from potentia._pictures.plots.layout import arranged
from potentia._pictures.plots.style import AS_TEXT, LOOKS, NODE_SIZE, SMALL_SIZE, NewFigure, Points
from potentia._pictures.scenes import Diagram, Edge, Node, Stress

_MAX_BOXES = 150
_MAX_BOXES_ON_MAP = 40
_MAX_ARROWS = 450
_MAX_EDGE_TEXTS = 60
_MAX_NAMES_ON_MAP = 10
_LABEL_WIDTH = 16
_PADDING = 0.4  # around a node's text, in ems
_SMALLEST, _LARGEST = np.array([340, 70]), np.array([1300, 1300])
_MAP_SIZE = np.array([520.0, 340.0])
_LEAST_ZOOM, _MOST_STRETCH = 0.55, 1.5
# Given positions that are flatter or steeper than this are not in one unit, and fill the axes.
_MOST_SLENDER = 8


def _node_text(node: Node) -> str:
    return style.wrapped(node.label, _LABEL_WIDTH) + (node.below and f"\n{node.below}")


def _box_of(node: Node) -> Points:
    return style.text_size(_node_text(node), NODE_SIZE) + 2 * _PADDING * NODE_SIZE


def _line_style(edge: Edge) -> Any:
    return (0, (1, 2)) if edge.is_absent else (0, (3.5, 2)) if edge.is_negative else "solid"


def _edge_texts(diagram: Diagram) -> tuple[dict[int, Points], list[str]]:
    """The sizes of the texts for which there is room, the most stressed first, and a note."""
    edges = diagram.edges
    places = [place for place, edge in enumerate(edges) if edge.text]
    places.sort(key=lambda place: -edges[place].stress)
    notes = []
    if len(places) > _MAX_EDGE_TEXTS:
        least = edges[places[_MAX_EDGE_TEXTS]].stress
        places = [place for place in places if edges[place].stress > least]
        notes = [f"{'The other' if places else 'The'} weights are left out."]
    return {place: style.text_size(edges[place].text, SMALL_SIZE) for place in places}, notes


def _keeps_shape(span: Points) -> bool:
    return bool(span.min() == 0 or span.max() <= _MOST_SLENDER * span.min())


def _frame(ax: Axes, points: Points, margin: Points, are_given: bool = True) -> None:
    """Make room for the points, and for `margin` around them."""
    if ax.has_data():  # the caller's own map
        ax.update_datalim(points)
        ax.autoscale_view()
        ax.apply_aspect()
        return
    ax.set_axis_off()
    if not len(points):
        return
    size, span = style.size_of(ax), np.ptp(points, axis=0)
    per_point = span / np.maximum(size - 2 * margin, size / 3)
    if not are_given:
        per_point[:] = max(*per_point, 1 / _MOST_STRETCH)
    elif _keeps_shape(span):
        per_point[:] = per_point.max() or 1
    middle, reach = points.min(axis=0) + span / 2, per_point * size / 2
    ax.set_xlim(middle[0] - reach[0], middle[0] + reach[0])
    ax.set_ylim(middle[1] - reach[1], middle[1] + reach[1])


def _add_node(ax: Axes, node: Node, point: Points, zoom: float) -> None:
    look = LOOKS[node.stress]
    box = {
        "boxstyle": f"{'square' if node.is_source else 'round'},pad={_PADDING}",
        "facecolor": look.ink if node.is_source else look.fill,
        "edgecolor": look.ink if node.is_source else look.colour,
        "linewidth": min(look.width, 1.5) * zoom,
    }
    colour = "white" if node.is_source else look.ink
    _add_text(ax, _node_text(node), point, NODE_SIZE * zoom, colour, box).set_zorder(4)


def _add_text(
    ax: Axes, text: str, point: Points, size: float, colour: str, box: dict[str, Any]
) -> Any:
    x, y = point
    return ax.text(
        x, y, text, size=size, color=colour, bbox=box, ha="center", va="center", **AS_TEXT
    )


def _add_edge(ax: Axes, edge: Edge, curve: Points, zoom: float) -> None:
    look, code = LOOKS[edge.stress], Path.CURVE3 if len(curve) == 3 else Path.CURVE4
    path = Path(curve, [Path.MOVETO] + [code] * (len(curve) - 1))
    shared: dict[str, Any] = {
        "path": path,
        "color": look.colour,
        "mutation_scale": (9 + 3 * look.width) * zoom,
        "zorder": 1 + edge.stress / 10,
        "clip_on": False,
    }
    line = FancyArrowPatch(
        # The line stops short of the tip, and has no head of its own, which would be dashed too.
        arrowstyle="-|>,head_length=0.001,head_width=0.0001" if edge.is_directed else "-",
        linewidth=look.width * zoom,
        linestyle=_line_style(edge),
        capstyle="butt",
        **shared,
    )
    ax.add_artist(line)
    if edge.is_directed:
        head = "-|>,head_length=0.6,head_width=0.25"
        ax.add_artist(FancyArrowPatch(arrowstyle=head, linewidth=0, **shared))


def _add_arrows(
    ax: Axes, diagram: Diagram, points: Points, boxes: Points, texts: dict[int, Points], zoom: float
) -> None:
    to_points = ax.transData + Affine2D().scale(style.POINTS_PER_INCH / ax.figure.dpi / zoom)
    to_data: Callable[[Points], Points] = to_points.inverted().transform
    centres = to_points.transform(points)
    ways = curves.routed(diagram.edges, centres, boxes)
    for edge, curve in zip(diagram.edges, ways, strict=True):
        _add_edge(ax, edge, to_data(curve), zoom)
    backing = {"boxstyle": "round,pad=0.22", "facecolor": "white", "linewidth": 0}
    for place, spot in curves.text_places(ways, texts, centres, boxes).items():
        edge = diagram.edges[place]
        _add_text(ax, edge.text, to_data(spot), SMALL_SIZE * zoom, LOOKS[edge.stress].ink, backing)
    for node, point in zip(diagram.nodes, points, strict=True):
        _add_node(ax, node, point, zoom)


def _add_lines(ax: Axes, diagram: Diagram, points: Points) -> None:
    def kind(edge: Edge) -> tuple[Stress, bool, bool]:
        return edge.stress, edge.is_negative, edge.is_absent

    for _, group in itertools.groupby(sorted(diagram.edges, key=kind), kind):
        edges = list(group)
        look = LOOKS[edges[0].stress]
        width = look.width * (1 if len(edges) < _MAX_ARROWS else 0.5)
        segments = list(points[[edge[:2] for edge in edges]])
        lines = LineCollection(segments, colors=look.colour, linewidths=width)
        lines.set_linestyle(_line_style(edges[0]))
        ax.add_collection(lines, autolim=False)
    sources = [place for place, node in enumerate(diagram.nodes) if node.is_source]
    for place in sources[:_MAX_NAMES_ON_MAP]:
        _add_node(ax, diagram.nodes[place], points[place], 0.8)


def _plot_map(diagram: Diagram, points: Points, ax: Axes | None, new_figure: NewFigure) -> Axes:
    notes = [*diagram.key(), "Names, weights and arrows are left out."]
    ax = ax or style.new_axes(new_figure, 1.3 * _MAP_SIZE, diagram.title, notes)
    _frame(ax, points, np.array([20, 15]))
    _add_lines(ax, diagram, points)
    style.add_words(ax, diagram.title, notes, 18 * ax.axison)
    return ax


def _margin(diagram: Diagram, boxes: Points, label: Points) -> Points:
    """Room for what reaches beyond the nodes' centres."""
    pairs = [frozenset(edge[:2]) for edge in diagram.edges]
    widest = max((pairs.count(pair) for pair in pairs if len(pair) == 2), default=0)
    has_loops = any(len(pair) == 1 for pair in pairs)
    margin: Points = boxes.max(axis=0, initial=0) / 2 + 12 + has_loops * (curves.LOOP_REACH + label)
    return np.maximum(margin, [0, min(12 * widest, 100)])


def _span_for_given(span: Points, num_nodes: int) -> Points:
    """The room in points for the caller's positions: more for more nodes, and of their shape."""
    room: Points = _MAP_SIZE * min(0.55 + num_nodes / 30, 1.5)
    return span / float((span / room).max()) if span.any() and _keeps_shape(span) else room


def _laid_out(diagram: Diagram, points: Points | None) -> tuple[Points, Points, Points, Points]:
    """The nodes' places and boxes, the margin, and the room that it all takes at full size."""
    boxes = np.array([_box_of(node) for node in diagram.nodes]).reshape(-1, 2)
    label = np.max([np.zeros(2), *_edge_texts(diagram)[0].values()], axis=0)
    margin, are_given = _margin(diagram, boxes, label), points is not None
    points = arranged(diagram, boxes, label) if points is None else points
    span = np.ptp(points, axis=0) if len(points) else np.zeros(2)
    return (
        points,
        boxes,
        margin,
        2 * margin + (_span_for_given(span, len(points)) if are_given else span),
    )


def is_legible(diagram: Diagram, ax: Axes) -> bool:
    return bool(min(style.size_of(ax) / _laid_out(diagram, None)[3]) >= _LEAST_ZOOM)


def plot_diagram(
    diagram: Diagram, points: Points | None, ax: Axes | None, new_figure: NewFigure
) -> Axes:
    """`points` are the caller's own, one for each node."""
    most_boxes = _MAX_BOXES if points is None else _MAX_BOXES_ON_MAP
    if len(diagram.nodes) > most_boxes or len(diagram.edges) > _MAX_ARROWS:
        if points is None:
            points = arranged(diagram, np.zeros((len(diagram.nodes), 2)), np.zeros(2))
        return _plot_map(diagram, points, ax, new_figure)

    texts, notes = _edge_texts(diagram)
    notes, are_given = diagram.key() + notes, points is not None
    points, boxes, margin, wanted = _laid_out(diagram, points)
    if ax is None:
        stretch = np.clip(_SMALLEST[0] / wanted.max(), 1, _MOST_STRETCH)
        size = np.maximum(wanted * min(stretch, *(_LARGEST / wanted)), _SMALLEST)
        ax = style.new_axes(new_figure, size, diagram.title, notes)
    # Our own layout has no room to spare, so its text shrinks rather than overlap.
    zoom = float(np.clip(min(style.size_of(ax) / wanted), _LEAST_ZOOM if are_given else 0.15, 1))
    _frame(ax, points, margin * zoom, are_given)
    _add_arrows(ax, diagram, points, boxes, texts, zoom)
    style.add_words(ax, diagram.title, notes, 18 * ax.axison)
    return ax
