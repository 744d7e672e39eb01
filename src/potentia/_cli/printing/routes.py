"""The k shortest paths, a battery's charges and its route, in each format."""

from __future__ import annotations

import itertools
import json
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

from potentia._answers.path import Path
from potentia._cli.printing.csv import cell
from potentia._cli.printing.output import goes_to_terminal
from potentia._files.streams.target import open_target
from potentia._graph import Graph
from potentia._pictures.dot import HIGHLIGHT, SOURCE, edge_line, node_line, opening
from potentia._show.text import short

_LINES_PER_BLOCK = 1 << 12


def _write(lines: Iterator[str], output: str) -> None:
    with open_target(output) as target:
        target.write_text(iter(lambda: "".join(itertools.islice(lines, _LINES_PER_BLOCK)), ""))


def _csv(header: str, rows: Iterable[Iterable[Any]], output: str) -> Iterator[str]:
    for_terminal = goes_to_terminal(output)
    yield header + "\n"
    for row in rows:
        yield ",".join(cell(value, for_terminal) for value in row) + "\n"


def _json_list(summary: dict[str, Any], name: str, items: Iterable[object]) -> Iterator[str]:
    """The summary with one more field, a list with an item on each line."""
    yield f'{json.dumps(summary)[:-1]}, "{name}": ['
    for number, item in enumerate(items):
        yield f"{',' if number else ''}\n  {json.dumps(item)}"
    yield "\n]}\n"


def _ends(path: Path) -> dict[str, Any]:
    return {"sources": path.nodes[:1], "target": path.nodes[-1]}


def _fields(path: Path) -> dict[str, Any]:
    return {"distance": path.weight, "path": path.nodes, "edges": path.edges}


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
        lines = _json_list(_ends(first), "paths", map(_fields, paths))
    elif format == "dot":
        lines = _drawing(graph, paths)
    else:
        rows = (
            (number, path.weight, node, edge)
            for number, path in enumerate(paths, 1)
            for node, edge in zip(path.nodes, [None, *path.edges], strict=True)
        )
        lines = _csv("path,weight,node,edge", rows, output)
    _write(lines, output)


def write_route(graph: Graph, route: Path, output: str, format: str) -> None:
    if format == "json":
        lines = iter([json.dumps(_ends(route) | _fields(route) | {"charges": route.charges}), "\n"])
    elif format == "dot":
        lines = _drawing(graph, [route])
    else:
        rows = zip(route.nodes, route.charges or (), [None, *route.edges], strict=True)
        lines = _csv("node,charge,edge", rows, output)
    _write(lines, output)


def write_charges(
    source: Hashable, charges: Mapping[Hashable, float], output: str, format: str
) -> None:
    if format == "json":
        items = ({"node": node, "charge": charge} for node, charge in charges.items())
        _write(_json_list({"sources": [source]}, "nodes", items), output)
    else:
        _write(_csv("node,charge", charges.items(), output), output)
