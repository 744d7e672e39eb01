"""Answers as JSON. Text is escaped to ASCII, so it is safe at a terminal too."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator

from potentia._answers.cycle import Cycle
from potentia._cli.printing.answers import Answer
from potentia._graph import Graph


def json_number(value: int | float) -> int | float | str:
    """JSON has no infinity; Python's float() and JavaScript's Number() both read these strings."""
    return {math.inf: "Infinity", -math.inf: "-Infinity"}.get(value, value)


def _value(value: object) -> str:
    """As `json.dumps`, which is slow for the numbers that make up most of an answer."""
    if type(value) is int or (type(value) is float and math.isfinite(value)):
        return str(value)
    return json.dumps(json_number(value) if isinstance(value, float) else value)


def answer_text(answer: Answer, for_terminal: bool) -> Iterator[str]:
    summary: dict[str, object] = {"sources": answer.sources}
    if answer.target is not None:
        summary["target"] = answer.target
        summary["distance"] = json_number(answer.result.distance(answer.target))
        summary["path"] = answer.result.path(answer.target)
        summary["edges"] = answer.result.path_edges(answer.target)
        yield json.dumps(summary) + "\n"
        return
    yield json.dumps(summary)[:-1] + ', "nodes": ['
    for number, block in enumerate(answer.blocks()):
        yield ("," if number else "") + ",".join(
            f'\n  {{"node": {_value(node)}, "distance": {_value(distance)}, '
            f'"predecessor": {_value(before)}}}'
            for node, distance, before, _ in zip(*block, strict=True)
        )
    yield "\n]}\n"


def cycle_text(graph: Graph, cycle: Cycle | None, for_terminal: bool) -> Iterator[str]:
    found = cycle and {
        "nodes": cycle.nodes,
        "edges": cycle.edges,
        "weight": json_number(cycle.weight),
    }
    yield json.dumps({"cycle": found}) + "\n"
