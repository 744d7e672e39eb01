"""Answers as Graphviz drawings."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator

from potentia._answers.cycle import Cycle
from potentia._cli.console import printable
from potentia._cli.printing.answers import Answer
from potentia._graph import Graph

# In a larger graph the other edges would hide the cycle, so it is drawn alone.
_MAX_EDGES_AROUND_CYCLE = 200
_HIGHLIGHT = "color=red, fontcolor=red, penwidth=2"


def _id(label: Hashable) -> str:
    return '"' + printable(str(label).replace("\\", "\\\\")).replace('"', '\\"') + '"'


def _node(label: Hashable, below: str = "", style: str = "") -> str:
    # Graphviz gives backslashes and HTML entities a meaning in labels.
    text = printable(str(label)).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    second_line = f"\\n{below}" if below else ""
    return f'  {_id(label)} [label="{text}{second_line}"{style and ", "}{style}];\n'


def _edge(tail: Hashable, head: Hashable, weight: int | float, style: str = "") -> str:
    return f'  {_id(tail)} -> {_id(head)} [label="{_short(weight)}"{style and ", "}{style}];\n'


def _short(number: int | float) -> str:
    return str(number) if isinstance(number, int) else f"{number:.6g}"


def answer_text(answer: Answer, for_terminal: bool) -> Iterator[str]:
    weights = answer.graph.to_arrays()[2]
    sources = set(answer.sources)
    yield "digraph shortest_paths {\n  rankdir=LR;\n"
    for block in answer.blocks():
        lines = []
        for node, distance, predecessor, edge in zip(*block, strict=True):
            if distance == -math.inf:
                lines.append(_node(node, "-inf", _HIGHLIGHT))
            elif distance != math.inf:
                lines.append(_node(node, _short(distance), "peripheries=2" * (node in sources)))
            if edge >= 0:
                lines.append(_edge(predecessor, node, weights.item(edge)))
        yield "".join(lines)
    yield "}\n"


def cycle_text(graph: Graph, cycle: Cycle | None, for_terminal: bool) -> Iterator[str]:
    tails, heads, weights = graph.to_arrays()
    nodes, edges = (cycle.nodes, cycle.edges) if cycle else ([], [])
    title = f"negative cycle of weight {_short(cycle.weight)}" if cycle else "no negative cycle"
    yield f'digraph negative_cycle {{\n  rankdir=LR;\n  label="{title}";\n'
    yield from (_node(node, style=_HIGHLIGHT) for node in nodes)
    for tail, head, edge in zip(nodes, nodes[1:] + nodes[:1], edges, strict=True):
        yield _edge(tail, head, weights.item(edge), _HIGHLIGHT)
    if max(graph.num_edges, graph.num_nodes) <= _MAX_EDGES_AROUND_CYCLE:
        yield from (_node(node) for node in graph.nodes if node not in nodes)
        style = "color=gray50" + ("" if graph.directed else ", dir=none")
        for edge in sorted(set(range(graph.num_edges)) - set(edges)):
            yield _edge(
                graph.nodes[tails[edge]], graph.nodes[heads[edge]], weights.item(edge), style
            )
    yield "}\n"
