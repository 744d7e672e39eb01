"""Which picture each kind of thing gets."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from typing import Any, NamedTuple

from potentia._answers.cycle import Cycle
from potentia._answers.flow import Flow
from potentia._answers.mean_cycle import MeanCycle
from potentia._answers.path import Path
from potentia._answers.shortest_paths import ShortestPaths
from potentia._base.checks import checked_int
from potentia._edges import comes_from
from potentia._graph import Graph, as_graph
from potentia._pictures import schedules
from potentia._pictures.flows import flow_diagram
from potentia._pictures.graphs import graph_diagram, result_diagram
from potentia._pictures.risks import risk_spread
from potentia._pictures.runs import runs_diagram
from potentia._pictures.scenes import Chart, Diagram, Spread
from potentia._pictures.sketch import Sketch
from potentia._questions.dynamic import DynamicGraph
from potentia._questions.path_finder import PathFinder
from potentia._schedule import Conflict, Schedule, ScheduleError
from potentia._schedule.risk import Risk
from potentia._show.text import number_text


class DrawOptions(NamedTuple):
    max_nodes: int
    graph: Any = None
    rates: bool = False
    deadline: Any = None


def _refusal(thing: object) -> TypeError:
    advice = ""
    if thing is None:
        advice = "; a search that finds no cycle or conflict gives None"
    elif isinstance(thing, Risk):
        advice = "; a simulation is a chart, which draw makes but DOT cannot hold"
    elif isinstance(thing, Iterator):
        advice = "; make a list of the first few"
    return TypeError(
        "a picture shows a graph, a result, a path, a cycle, a list of paths or cycles, a flow, "
        f"a schedule or a conflict, not {type(thing).__name__}{advice}"
    )


def _carried(thing: Any) -> Any:
    """What an error or a finder stands for."""
    if isinstance(thing, ScheduleError):
        return thing.conflict
    if isinstance(thing, Exception):
        return getattr(thing, "cycle", thing)
    return thing.graph if isinstance(thing, PathFinder) else thing


def _dynamic_diagram(dynamic: DynamicGraph, sketch: Sketch) -> Diagram:
    graph, cycle = dynamic.to_graph(), dynamic.negative_cycle()
    if cycle is None:
        return graph_diagram(graph, sketch)
    edges = dynamic.edge_ids().searchsorted(cycle.edges).tolist()
    return runs_diagram([dataclasses.replace(cycle, edges=edges)], graph, sketch)


def _network(thing: Any, options: DrawOptions) -> Diagram:
    sketch = Sketch(options.max_nodes, options.rates)
    graph = None if options.graph is None else as_graph(options.graph)
    if isinstance(thing, MeanCycle):
        diagram = runs_diagram([thing.cycle], graph, sketch)
        diagram.title += f", mean {number_text(thing.mean)}"
        return diagram
    if isinstance(thing, Cycle | Path):
        return runs_diagram([thing], graph, sketch)
    if isinstance(thing, list | tuple) and all(isinstance(run, Cycle | Path) for run in thing):
        return runs_diagram(thing, graph, sketch)
    if isinstance(thing, ShortestPaths):
        return result_diagram(thing, sketch)
    if isinstance(thing, Flow):
        return flow_diagram(thing, sketch)
    if isinstance(thing, DynamicGraph):
        return _dynamic_diagram(thing, sketch)
    if (
        isinstance(thing, Graph)
        or hasattr(thing, "tocoo")
        or comes_from("networkx", thing, "Graph")
    ):
        return graph_diagram(as_graph(thing), sketch)
    raise _refusal(thing)


def _settled(thing: Any, options: DrawOptions) -> Any:
    """A schedule that cannot be kept stands for its conflict."""
    checked_int("max_nodes", options.max_nodes, 2)
    thing = _carried(thing)
    if isinstance(thing, Schedule):
        try:
            thing.latest(deadline=options.deadline)
        except ScheduleError as error:
            return error.conflict
    elif options.deadline is not None and not isinstance(thing, Risk):
        raise TypeError(f"deadline= is for a Schedule, not {type(thing).__name__}")
    return thing


def diagram_of(thing: Any, options: DrawOptions) -> Diagram:
    thing = _settled(thing, options)
    if isinstance(thing, Schedule):
        return schedules.schedule_diagram(thing, options.deadline, options.max_nodes)
    if isinstance(thing, Conflict):
        return schedules.conflict_diagram(thing, options.max_nodes)
    return _network(thing, options)


def scene_of(thing: Any, options: DrawOptions) -> Diagram | Chart | Spread:
    """As `diagram_of`, but times go on a chart."""
    if isinstance(thing, Risk):
        return risk_spread(thing, options.deadline, checked_int("max_nodes", options.max_nodes, 2))
    thing = _settled(thing, options)
    if isinstance(thing, Schedule):
        return schedules.schedule_chart(thing, options.deadline, options.max_nodes)
    if isinstance(thing, Conflict):
        return schedules.conflict_chart(thing, options.max_nodes)
    return _network(thing, options)
