"""Answers as CSV."""

from __future__ import annotations

from collections.abc import Hashable, Iterator

from potentia._answers.cycle import Cycle
from potentia._cli.printing.answers import Answer
from potentia._files.delimited.cells import as_text, quoted
from potentia._graph import Graph
from potentia._show.text import printable


def cell(label: Hashable | None, for_terminal: bool) -> str:
    if not isinstance(label, str):
        return "" if label is None else str(label)
    return quoted(as_text(printable(label) if for_terminal else label))


def answer_text(answer: Answer, for_terminal: bool) -> Iterator[str]:
    yield "node,distance,predecessor\n"
    for block in answer.blocks():
        yield "".join(
            f"{cell(node, for_terminal)},{distance},{cell(predecessor, for_terminal)}\n"
            for node, distance, predecessor, _ in zip(*block, strict=True)
        )


def cycle_text(graph: Graph, cycle: Cycle | None, for_terminal: bool) -> Iterator[str]:
    yield "tail,head,weight,edge\n"
    if cycle is not None:
        names = [cell(node, for_terminal) for node in cycle.nodes]
        weights = graph.to_arrays()[2][cycle.edges].tolist()
        for row in zip(names, names[1:] + names[:1], weights, cycle.edges, strict=True):
            yield ",".join(map(str, row)) + "\n"
