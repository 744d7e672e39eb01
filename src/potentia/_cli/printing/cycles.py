"""Cycles with more to say than their edges: a rank, a profit or a mean."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from numpy.typing import NDArray

from potentia._answers.cycle import Cycle
from potentia._answers.edge_runs import first_few
from potentia._cli.printing.csv import cell
from potentia._cli.printing.dot import drawing
from potentia._cli.printing.json import json_number
from potentia._cli.printing.output import goes_to_terminal
from potentia._files.streams.target import open_target
from potentia._graph import Graph
from potentia._show.text import short


def percent(gain: float) -> str:
    return f"{100 * gain:.6g}%"


def trip(cycle: Cycle) -> str:
    shown = first_few(cycle.nodes)
    return " -> ".join([*shown, shown[0]])


@dataclass(frozen=True)
class Report:
    graph: Graph
    cycles: Sequence[Cycle]  # at most one, unless they are ranked
    is_ranked: bool = False
    fee: float | None = None  # set for a graph of rates
    is_mean: bool = False
    mean: Fraction | float = math.nan
    times: NDArray[Any] | None = None

    def by_edge(self, cycle: Cycle) -> dict[str, list[Any]]:
        """What is known of each edge besides its weight."""
        columns = {}
        if self.fee is not None:
            # The last digits would show the allowance for round-off.
            rates = (math.exp(-weight) / (1 - self.fee) for weight in cycle.weights or ())
            columns["rate"] = [float(f"{rate:.12g}") for rate in rates]
        if self.times is not None:
            columns["time"] = self.times[cycle.edges].tolist()
        return columns

    def title(self, cycle: Cycle) -> str:
        if self.is_mean:
            return f"cycle of mean {self.mean}"
        if self.fee is not None:
            return f"gain {percent(cycle.gain)}"
        return f"negative cycle of weight {short(cycle.weight)}"

    @property
    def exact_mean(self) -> str | None:
        return str(self.mean) if isinstance(self.mean, Fraction) else None


def _csv(report: Report, for_terminal: bool) -> Iterator[str]:
    has_rates = report.fee is not None
    names = ["cycle"] * report.is_ranked + ["tail", "head", "weight", "edge"]
    names += ["rate"] * has_rates + ["time"] * (report.times is not None)
    names += ["gain"] * has_rates + ["mean", "exact_mean"] * report.is_mean
    yield ",".join(names) + "\n"
    for rank, cycle in enumerate(report.cycles, 1):
        nodes = [cell(node, for_terminal) for node in cycle.nodes]
        columns = nodes, nodes[1:] + nodes[:1], cycle.weights or (), cycle.edges
        before = [rank] * report.is_ranked
        after: list[object] = [percent(cycle.gain)] if has_rates else []
        if report.is_mean:
            after += [float(report.mean), report.exact_mean or ""]
        for row in zip(*columns, *report.by_edge(cycle).values(), strict=True):
            yield ",".join(map(str, [*before, *row, *after])) + "\n"


def _json_of(report: Report, cycle: Cycle) -> str:
    found: dict[str, object] = {
        "nodes": cycle.nodes,
        "edges": cycle.edges,
        "weight": json_number(cycle.weight),
    }
    found |= {f"{name}s": values for name, values in report.by_edge(cycle).items()}
    if report.fee is not None:
        found["gain_percent"] = json_number(100 * cycle.gain)
    if report.is_mean:
        found |= {"mean": float(report.mean), "exact_mean": report.exact_mean}
    return json.dumps(found)


def _json(report: Report, for_terminal: bool) -> Iterator[str]:
    texts = (_json_of(report, cycle) for cycle in report.cycles)
    if not report.is_ranked:
        yield f'{{"cycle": {next(texts, "null")}}}\n'
        return
    yield '{"cycles": ['
    yield from (f"{',' * bool(rank)}\n  {text}" for rank, text in enumerate(texts))
    yield "\n]}\n"


def _dot(report: Report, for_terminal: bool) -> Iterator[str]:
    for cycle in report.cycles:
        yield from drawing(report.graph, cycle, report.title(cycle))
    if not report.cycles:
        yield from drawing(report.graph, None, "no such cycle")


def write_report(report: Report, output: str, format: str) -> None:
    render = {"csv": _csv, "json": _json, "dot": _dot}[format]
    with open_target(output) as target:
        target.write_text(render(report, goes_to_terminal(output)))
