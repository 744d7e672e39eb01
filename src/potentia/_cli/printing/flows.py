"""A flow, or the proof that there is none, in each format."""

from __future__ import annotations

import json

import numpy as np

from potentia._answers.flow import Flow
from potentia._base.errors import InfeasibleError
from potentia._cli.printing.lines import csv_lines, json_list, write_lines
from potentia._graph import Graph, edges_of, units_of
from potentia._pictures.drawing import to_dot

_COLUMNS = ("tail", "head", "amount", "cost", "edge")


def write_flow(graph: Graph, flow: Flow, output: str, format: str) -> None:
    """Only the edges in use."""
    used, label = np.flatnonzero(flow.amounts), graph.nodes.__getitem__
    tails, heads, costs = edges_of(graph, used)
    rows = zip(
        map(label, tails.tolist()),
        map(label, heads.tolist()),
        flow.amounts[used].tolist(),
        units_of(graph).numbers(costs).tolist(),
        used.tolist(),
        strict=True,
    )
    if format == "json":
        potentials = [*zip(graph.nodes, flow.potentials.tolist(), strict=True)]
        summary = {"cost": flow.cost, "amount": flow.amount, "potentials": potentials}
        lines = json_list(summary, "edges", (dict(zip(_COLUMNS, row, strict=True)) for row in rows))
    elif format == "dot":
        lines = iter([to_dot(flow)])
    else:
        lines = csv_lines(",".join(_COLUMNS), rows, output)
    write_lines(lines, output)


def write_infeasible(error: InfeasibleError, output: str, format: str) -> None:
    if format == "json":
        proof = {"nodes": error.nodes, "excess": error.excess}
        write_lines(iter([json.dumps({"infeasible": proof}), "\n"]), output)
    elif format == "csv":
        write_lines(csv_lines("node", zip(error.nodes, strict=True), output), output)
