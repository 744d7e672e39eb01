"""`draw` and `to_dot`."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.hints import needed_module
from potentia._pictures.dispatch import DrawOptions, diagram_of, scene_of
from potentia._pictures.dot import diagram_lines
from potentia._pictures.scenes import Chart, Diagram, Spread

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# As many as can be read; as can be drawn in a second or two; as Graphviz lays out in that time.
MAX_NODES, MAX_NODES_ON_MAP, MAX_NODES_IN_DOT = 40, 50_000, 200
_LEAST_NODES = 4


def check_libraries() -> None:
    for library in ("matplotlib", "networkx", "scipy"):
        needed_module(library, "drawing, which is potentia's extra 'plot',")


def _point(pos: Any, label: Hashable) -> NDArray[np.float64]:
    try:
        given = pos[label]
    except (LookupError, TypeError):
        raise ValueError(f"pos has no place for node {label!r}") from None
    try:
        point = np.array(given, np.float64)
    except (TypeError, ValueError):
        point = np.empty(0)
    if point.shape != (2,) or not np.isfinite(point).all():
        raise ValueError(f"pos must give node {label!r} two finite numbers, not {given!r:.60}")
    return point


def _plot(
    scene: Diagram | Chart | Spread, pos: Any, ax: Axes | None, new_figure: Callable[..., Any]
) -> Axes:
    from potentia._pictures.plots.gantt import plot_chart
    from potentia._pictures.plots.network import plot_diagram
    from potentia._pictures.plots.risk import plot_spread

    if not isinstance(scene, Diagram):
        if pos is not None:
            raise TypeError("pos= is for nodes; a schedule's events are placed by their times")
        if isinstance(scene, Spread):
            return plot_spread(scene, ax, new_figure)
        return plot_chart(scene, ax, new_figure)
    points = None
    if pos is not None:
        points = np.array([_point(pos, node.label) for node in scene.nodes]).reshape(-1, 2)
    return plot_diagram(scene, points, ax, new_figure)


def _shown_figure(**options: Any) -> Any:
    from matplotlib import pyplot

    return pyplot.figure(**options)


def draw(
    thing: Any,
    pos: Mapping[Any, Any] | NDArray[Any] | None = None,
    ax: Axes | None = None,
    *,
    graph: Any = None,
    rates: bool = False,
    deadline: Any = None,
    max_nodes: int | None = None,
) -> Axes:
    """Draw a graph or an answer with Matplotlib, and return the axes.

    Negative edges are dashed. Of something large it draws the part that matters, and says what it
    left out. Choosing that part is O(V + E log E); laying out n nodes is about O(n³).

    Parameters
    ----------
    thing : graph, result, path, cycle, flow, schedule, conflict or risk
        Also a list of paths or cycles, and an error that carries a cycle or a conflict.
    pos : mapping, optional
        Each node's ``(x, y)`` by label; for the nodes 0 to n - 1 an array will do.
    ax : matplotlib.axes.Axes, optional
        By default those of a new figure, of a size that suits the picture.
    graph : Graph, SciPy sparse array or NetworkX graph, optional
        The graph of a path or a cycle, to be drawn around it.
    rates : bool
        The weights come from `Graph.from_rates`: show rates after fees, and a cycle's gain.
    deadline : number or timedelta, optional
        For a schedule, as in `Schedule.slack`; for a simulation, as in `Risk.chance`.
    max_nodes : int, optional
        The most nodes or events to draw, with three times as many edges. By default 40, or 50,000
        with `pos`, or as many as can be read in `ax`.

    Raises
    ------
    ImportError
        Naming a library of the extra ``plot`` that is missing.

    Examples
    --------
    >>> import potentia as pt
    >>> graph = pt.Graph.from_edges([("a", "b", 1), ("b", "a", -2), ("b", "c", 4)])
    >>> ax = draw(pt.find_negative_cycle(graph), graph=graph)
    >>> ax.get_title()
    'Negative cycle of 2 edges, weight -1'
    >>> ax.figure.savefig("cycle.svg")
    """
    check_libraries()
    from potentia._pictures.plots.network import is_legible

    most = (MAX_NODES if pos is None else MAX_NODES_ON_MAP) if max_nodes is None else max_nodes
    scene = scene_of(thing, DrawOptions(most, graph, rates, deadline))
    while max_nodes is None and pos is None and ax is not None and isinstance(scene, Diagram):
        most = 4 * min(most, len(scene.nodes)) // 5
        if most < _LEAST_NODES or is_legible(scene, ax):
            break
        scene = scene_of(thing, DrawOptions(most, graph, rates, deadline))
    return _plot(scene, pos, ax, _shown_figure)


def image_of(thing: Any, **options: Any) -> Any:
    """The figure of `draw`, without pyplot, which would look for a display."""
    from matplotlib.figure import Figure

    return _plot(scene_of(thing, DrawOptions(MAX_NODES, **options)), None, None, Figure).figure


def to_dot(
    thing: Any,
    *,
    graph: Any = None,
    rates: bool = False,
    deadline: Any = None,
    max_nodes: int = MAX_NODES_IN_DOT,
) -> str:
    """Graphviz text for all that `draw` takes, with the same options. O(V + E log E).

    It needs no other library. A schedule is drawn as its events, with an edge for each rule.

    Examples
    --------
    >>> import potentia as pt
    >>> print(to_dot(pt.Graph.from_edges([("a", "b", 4)])))
    digraph potentia {
      rankdir=LR;
      label="2 nodes, 1 edge";
      "a" [label="a"];
      "b" [label="b"];
      "a" -> "b" [label="4"];
    }
    """
    return "".join(diagram_lines(diagram_of(thing, DrawOptions(max_nodes, graph, rates, deadline))))
