"""The diagram of a flow."""

from __future__ import annotations

import numpy as np

from potentia._answers.flow import Flow
from potentia._graph import core_of
from potentia._pictures.scenes import Diagram, Node, Stress
from potentia._pictures.sketch import Sketch
from potentia._show.text import number_text


def flow_diagram(flow: Flow, sketch: Sketch) -> Diagram:
    """The edges that carry the most while they fit, and the others if all do."""
    graph, number = flow._graph, flow._units.number
    _, capacities, is_unlimited = flow._problem.bounds(core_of(graph).edges()[2])
    supplies = flow._supplies()
    used = np.flatnonzero(flow.amounts)
    largest = used[np.argsort(-abs(flow.amounts[used]), kind="stable")]
    for edge in largest[: sketch.max_edges].tolist():
        tail, head, cost = graph.edge(edge)
        if not sketch.has_room([tail, head], [edge]):
            continue
        for label in (tail, head):
            supply = number(supplies[graph.index(label)])
            below = f"{'+' * (supply > 0)}{number_text(supply)}" if supply else ""
            sketch.add_node(Node(label, below, Stress.STRONG, supply > 0))
        limit = "" if is_unlimited[edge] else f"/{number_text(number(capacities.item(edge)))}"
        carried = f"{number_text(flow.amounts.item(edge))}{limit} at "
        sketch.add_edge(edge, tail, head, cost, Stress.STRONG, before=carried)
    if sketch.fits(graph):
        sketch.add_graph(graph, Stress.FAINT)
    notes = ["Edges in use: amount/capacity at cost. Under a name: its supply."] * bool(len(used))
    notes += sketch.omissions(graph.num_nodes, graph.num_edges)
    return sketch.diagram(f"Flow of cost {number_text(flow.cost)}", notes)
