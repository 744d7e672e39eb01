"""Answers as Graphviz drawings."""

from __future__ import annotations

import math
from collections.abc import Iterator

from potentia._answers.cycle import Cycle
from potentia._answers.shortest_paths import parts_of
from potentia._cli.printing.answers import Answer
from potentia._graph import Graph
from potentia._pictures.dot import HIGHLIGHT, SOURCE, edge_line, node_line, opening
from potentia._show.text import short

# In a larger graph the other edges would hide the cycle, so it is drawn alone.
_MAX_EDGES_AROUND_CYCLE = 200


def answer_text(answer: Answer, for_terminal: bool) -> Iterator[str]:
    weights = answer.graph.to_arrays()[2]
    sources = set(answer.sources)
    unreached = -math.inf if parts_of(answer.result).distances.is_longest else math.inf
    yield opening("shortest_paths")
    for block in answer.blocks():
        lines = []
        for node, distance, predecessor, edge in zip(*block, strict=True):
            if distance == -unreached:
                lines.append(node_line(node, str(distance), HIGHLIGHT))
            elif distance != unreached:
                lines.append(node_line(node, short(distance), SOURCE * (node in sources)))
            if edge >= 0:
                lines.append(edge_line(predecessor, node, short(weights.item(edge))))
        yield "".join(lines)
    yield "}\n"


def cycle_text(graph: Graph, cycle: Cycle | None, for_terminal: bool) -> Iterator[str]:
    if cycle is None:
        return drawing(graph, None, "no negative cycle")
    sign = "positive" if cycle.weight > 0 else "negative"
    return drawing(graph, cycle, f"{sign} cycle of weight {short(cycle.weight)}")


def drawing(graph: Graph, cycle: Cycle | None, title: str) -> Iterator[str]:
    tails, heads, weights = graph.to_arrays()
    nodes, edges = (cycle.nodes, cycle.edges) if cycle else ([], [])
    yield opening("negative_cycle", title)
    yield from (node_line(node, style=HIGHLIGHT) for node in nodes)
    for tail, head, edge in zip(nodes, nodes[1:] + nodes[:1], edges, strict=True):
        yield edge_line(tail, head, short(weights.item(edge)), HIGHLIGHT)
    if max(graph.num_edges, graph.num_nodes) <= _MAX_EDGES_AROUND_CYCLE:
        yield from (node_line(node) for node in graph.nodes if node not in nodes)
        style = "color=gray50" + ("" if graph.directed else ", dir=none")
        for edge in sorted(set(range(graph.num_edges)) - set(edges)):
            yield edge_line(
                graph.nodes[tails[edge]], graph.nodes[heads[edge]], short(weights.item(edge)), style
            )
    yield "}\n"
