"""Diagrams of paths and cycles, alone or in their graph."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

from potentia._answers.cycle import Cycle
from potentia._answers.path import Path
from potentia._graph import Graph
from potentia._pictures.graphs import NAME_WIDTH, graph_diagram
from potentia._pictures.scenes import Diagram, Node, Stress
from potentia._pictures.sketch import Sketch, left_out
from potentia._show.text import clipped, counted, number_text

Run: TypeAlias = Cycle | Path

_MAX_LISTED = 5


def _worth(run: Run, as_rates: bool) -> str:
    if as_rates and isinstance(run, Cycle):
        return f"gain {100 * run.gain:.3g}%"
    return f"weight {number_text(run.weight)}"


def _title(run: Run, as_rates: bool) -> str:
    if isinstance(run, Path):
        ends = [clipped(node, NAME_WIDTH) for node in (*run.nodes[:1], *run.nodes[-1:])]
        return f"Path from {' to '.join(ends)}, {_worth(run, as_rates)}"
    kind = "Cycle" if as_rates or run.weight >= 0 else "Negative cycle"
    return f"{kind} of {counted(len(run), 'edge')}, {_worth(run, as_rates)}"


def _stops(run: Run) -> list[object]:
    return [*run.nodes, *run.nodes[: isinstance(run, Cycle)]]


def _check_within(run: Run, graph: Graph) -> None:
    """Only the ends must agree, so that a path can be shown under other weights."""
    stops = _stops(run)
    for edge, *ends in zip(run.edges, stops, stops[1:], strict=False):
        found = list(graph.edge(edge)[:2]) if 0 <= edge < graph.num_edges else []
        if found != ends and (graph.directed or found != ends[::-1]):
            raise ValueError(
                f"graph= is not the graph of this {type(run).__name__.lower()}: "
                f"it has no edge {edge} from {ends[0]!r} to {ends[1]!r}"
            )


def _add_run(sketch: Sketch, run: Run, graph: Graph | None, stress: Stress) -> None:
    """One that is too long loses its middle."""
    stops, count = _stops(run), len(run.nodes)
    kept = list(range(count))
    if not sketch.has_room(run.nodes, run.edges):
        del kept[(sketch.max_nodes + 1) // 2 : count - sketch.max_nodes // 2]
    charges = run.charges if isinstance(run, Path) else None
    for place in kept:
        below = "" if charges is None else number_text(charges[place])
        sketch.add_node(Node(stops[place], below, stress, isinstance(run, Path) and place == 0))
    weights: Sequence[Any] = run.weights or [None] * len(run.edges)
    for place, following in zip(kept, kept[1:] + list(range(count, len(stops))), strict=False):
        if following > place + 1:
            sketch.add_gap(stops[place], stops[following], following - place, stress)
            continue
        edge = run.edges[place]
        weight = weights[place] if graph is None else graph.edge(edge)[2]
        sketch.add_edge(edge, stops[place], stops[following], weight, stress)


def _notes(shown: Sequence[Run], as_rates: bool) -> list[str]:
    first, notes = shown[0], []
    if isinstance(first, Path) and first.charges is not None:
        notes.append("Under each name: the charge.")
    # A cycle does not know what its weights stand for, but those of rates add up to little.
    if isinstance(first, Cycle) and not as_rates and -1 < first.weight < 0:
        notes.append(f"As exchange rates: {_worth(first, True)}.")
    if others := [_worth(run, as_rates) for run in shown[1:]]:
        listed = others[:_MAX_LISTED] + ["…"] * (len(others) > _MAX_LISTED)
        notes.append(f"In thinner lines, {len(others):,} more: {', '.join(listed)}.")
    return notes


def runs_diagram(runs: Sequence[Run], graph: Graph | None, sketch: Sketch) -> Diagram:
    """The first stands out, and the others follow while they fit."""
    if not runs:
        diagram = sketch.diagram("", []) if graph is None else graph_diagram(graph, sketch)
        diagram.title = "No cycle or path to show"
        return diagram
    first, shown = runs[0], list[Run]()
    for run in runs[: sketch.max_edges]:
        if shown and not sketch.has_room(run.nodes, run.edges):
            break
        if graph is not None:
            _check_within(run, graph)
        stress = Stress.ALARM if isinstance(run, Cycle) else Stress.STRONG
        _add_run(sketch, run, graph, Stress.PLAIN if shown else stress)
        shown.append(run)

    notes = _notes(shown, sketch.as_rates)
    notes += left_out((len(shown), len(runs), type(first).__name__.lower()))
    if graph is None:
        notes += sketch.omissions(len(set(first.nodes)), len(set(first.edges)))
    else:
        if sketch.fits(graph):
            sketch.add_graph(graph, Stress.FAINT)
        notes += sketch.omissions(graph.num_nodes, graph.num_edges)
    return sketch.diagram(_title(first, sketch.as_rates), notes)
