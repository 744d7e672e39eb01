"""Answers as Graphviz drawings."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator

from potentia._answers.cycle import Cycle
from potentia._answers.shortest_paths import parts_of
from potentia._cli.console import printable
from potentia._cli.printing.answers import Answer
from potentia._graph import Graph

# In a larger graph the other edges would hide the cycle, so it is drawn alone.
_MAX_EDGES_AROUND_CYCLE = 200
HIGHLIGHT = "color=red, fontcolor=red, penwidth=2"


def _id(label: Hashable) -> str:
    return '"' + printable(str(label).replace("\\", "\\\\")).replace('"', '\\"') + '"'


def node_line(label: Hashable, below: str = "", style: str = "") -> str:
    # Graphviz gives backslashes and HTML entities a meaning in labels.
    text = printable(str(label)).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    second_line = f"\\n{below}" if below else ""
    return f'  {_id(label)} [label="{text}{second_line}"{style and ", "}{style}];\n'


def edge_line(tail: Hashable, head: Hashable, weight: int | float, style: str = "") -> str:
    return f'  {_id(tail)} -> {_id(head)} [label="{short(weight)}"{style and ", "}{style}];\n'


def short(number: int | float) -> str:
    return str(number) if isinstance(number, int) else f"{number:.6g}"


def answer_text(answer: Answer, for_terminal: bool) -> Iterator[str]:
    weights = answer.graph.to_arrays()[2]
    sources = set(answer.sources)
    unreached = -math.inf if parts_of(answer.result).distances.is_longest else math.inf
    yield "digraph shortest_paths {\n  rankdir=LR;\n"
    for block in answer.blocks():
        lines = []
        for node, distance, predecessor, edge in zip(*block, strict=True):
            if distance == -unreached:
                lines.append(node_line(node, str(distance), HIGHLIGHT))
            elif distance != unreached:
                lines.append(node_line(node, short(distance), "peripheries=2" * (node in sources)))
            if edge >= 0:
                lines.append(edge_line(predecessor, node, weights.item(edge)))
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
    yield f'digraph negative_cycle {{\n  rankdir=LR;\n  label="{title}";\n'
    yield from (node_line(node, style=HIGHLIGHT) for node in nodes)
    for tail, head, edge in zip(nodes, nodes[1:] + nodes[:1], edges, strict=True):
        yield edge_line(tail, head, weights.item(edge), HIGHLIGHT)
    if max(graph.num_edges, graph.num_nodes) <= _MAX_EDGES_AROUND_CYCLE:
        yield from (node_line(node) for node in graph.nodes if node not in nodes)
        style = "color=gray50" + ("" if graph.directed else ", dir=none")
        for edge in sorted(set(range(graph.num_edges)) - set(edges)):
            yield edge_line(
                graph.nodes[tails[edge]], graph.nodes[heads[edge]], weights.item(edge), style
            )
    yield "}\n"
