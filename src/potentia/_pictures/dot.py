"""Graphviz text."""

from __future__ import annotations

from collections.abc import Hashable, Iterator

from potentia._pictures.scenes import Diagram, Edge, Stress
from potentia._show.text import clipped, printable

HIGHLIGHT = "color=red, fontcolor=red, penwidth=2"
SOURCE = "peripheries=2"
_STYLES = {
    Stress.FAINT: "color=gray50, fontcolor=gray40",
    Stress.PLAIN: "",
    Stress.STRONG: "color=blue, fontcolor=blue, penwidth=2",
    Stress.ALARM: HIGHLIGHT,
}
_LABEL_WIDTH = 200


def _id(name: Hashable) -> str:
    return '"' + printable(str(name).replace("\\", "\\\\")).replace('"', '\\"') + '"'


def _label(*lines: object) -> str:
    # Graphviz gives backslashes and HTML entities a meaning in labels.
    text = "\\n".join(printable(str(line)).replace("\\", "\\\\") for line in lines)
    return 'label="' + text.replace('"', '\\"').replace("&", "&amp;") + '"'


def _attributes(*parts: str) -> str:
    return ", ".join(filter(None, parts))


def opening(name: str, *title: str) -> str:
    return f"digraph {name} {{\n  rankdir=LR;\n" + (f"  {_label(*title)};\n" if title else "")


def node_line(label: Hashable, below: str = "", style: str = "", name: str | None = None) -> str:
    """Edges know the node by `name`, which is by default its label."""
    text = _label(label, below) if below else _label(label)
    return f"  {_id(label if name is None else name)} [{_attributes(text, style)}];\n"


def edge_line(tail: Hashable, head: Hashable, text: str, style: str = "") -> str:
    return f"  {_id(tail)} -> {_id(head)} [{_attributes(_label(text), style)}];\n"


def _edge_style(edge: Edge) -> str:
    line = "style=dotted" if edge.is_absent else "style=dashed" * edge.is_negative
    return _attributes(_STYLES[edge.stress], line, "" if edge.is_directed else "dir=none")


def diagram_lines(diagram: Diagram) -> Iterator[str]:
    yield opening("potentia", diagram.title, *diagram.key())
    places: dict[str, int] = {}
    for place, node in enumerate(diagram.nodes):
        name = text = clipped(node.label, _LABEL_WIDTH)
        while places.setdefault(name, place) != place:  # 1 and "1" are two nodes
            name = f"{name} #{place}"
        style = _attributes(_STYLES[node.stress], SOURCE * node.is_source)
        yield node_line(text, node.below, style, name)
    names = list(places)
    for edge in diagram.edges:
        yield edge_line(names[edge.tail], names[edge.head], edge.text, _edge_style(edge))
    yield "}\n"
