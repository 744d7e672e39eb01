"""The k shortest paths, a battery's charges and its route, in each format."""

from __future__ import annotations

import itertools
import json
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

from potentia._answers.path import Path
from potentia._cli.printing.lines import csv_lines, json_list, write_lines
from potentia._graph import Graph
from potentia._pictures.dot import HIGHLIGHT, SOURCE, edge_line, node_line, opening
from potentia._show.text import short


def _ends(path: Path) -> dict[str, Any]:
    return {"sources": path.nodes[:1], "target": path.nodes[-1]}


def _fields(path: Path) -> dict[str, Any]:
    used = {} if path.used is None else {"used": path.used}
    return {"distance": path.weight, "path": path.nodes, "edges": path.edges, **used}


def _drawing(graph: Graph, paths: Iterable[Path]) -> Iterator[str]:
    """Each node and edge once; those of the first path stand out."""
    nodes: set[Hashable] = set()
    steps: set[tuple[Hashable, int]] = set()
    yield opening("routes")
    for number, path in enumerate(paths):
        for place, node in enumerate(path.nodes):
            if node not in nodes:
                nodes.add(node)
                below = "" if path.charges is None else short(path.charges[place])
                yield node_line(node, below, "" if place else SOURCE)
        for (tail, head), edge in zip(itertools.pairwise(path.nodes), path.edges, strict=True):
            if (tail, edge) not in steps:
                steps.add((tail, edge))
                yield edge_line(tail, head, short(graph.edge(edge)[2]), "" if number else HIGHLIGHT)
    yield "}\n"


def write_paths(
    graph: Graph, first: Path, others: Iterable[Path], output: str, format: str
) -> None:
    """Each path is written as it is found."""
    paths = itertools.chain([first], others)
    if format == "json":
        lines = json_list(_ends(first), "paths", map(_fields, paths))
    elif format == "dot":
        lines = _drawing(graph, paths)
    else:
        rows = (
            (number, path.weight, node, edge)
            for number, path in enumerate(paths, 1)
            for node, edge in zip(path.nodes, [None, *path.edges], strict=True)
        )
        lines = csv_lines("path,weight,node,edge", rows, output)
    write_lines(lines, output)


def write_route(graph: Graph, route: Path, output: str, format: str) -> None:
    if format == "json":
        lines = iter([json.dumps(_ends(route) | _fields(route) | {"charges": route.charges}), "\n"])
    elif format == "dot":
        lines = _drawing(graph, [route])
    else:
        rows = zip(route.nodes, route.charges or (), [None, *route.edges], strict=True)
        lines = csv_lines("node,charge,edge", rows, output)
    write_lines(lines, output)


def write_charges(
    source: Hashable, charges: Mapping[Hashable, float], output: str, format: str
) -> None:
    if format == "json":
        items = ({"node": node, "charge": charge} for node, charge in charges.items())
        write_lines(json_list({"sources": [source]}, "nodes", items), output)
    else:
        write_lines(csv_lines("node,charge", charges.items(), output), output)
