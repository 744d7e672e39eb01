"""``potentia info``."""

from __future__ import annotations

import argparse
import json
import math
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np

from potentia._base.errors import GraphFormatError
from potentia._cli.console import Exit, say
from potentia._cli.input import add_input, protect_input, read_options, shows_progress
from potentia._cli.parser import add_command, given
from potentia._cli.printing.output import add_destination
from potentia._edges.tables import ReadReport
from potentia._edges.tables.options import TableOptions
from potentia._files.reading import Reading, read_with_report
from potentia._files.streams.target import open_target
from potentia._files.suffixes import suffix_of
from potentia._graph import Graph
from potentia._show.text import printable

if TYPE_CHECKING:
    from potentia._cli.parser import Commands

_FIRST_EDGES = 5


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "info",
        run,
        "say how a file was understood",
        "Prints the format, what became of each column, the direction, the counts,\n"
        "the range of the weights and the first edges. Takes tasks and rules too.",
        [
            "potentia info trips.csv",
            "potentia info streets.graphml --weight travel_time",
            "potentia info routes.xlsx --sheet 2024 --format json",
        ],
    )
    parser.add_argument(
        "--format", choices=("text", "json"), help="default: by OUT's suffix, else text"
    )
    parser.add_argument("--schedule", action="store_true", help="read tasks or rules, not a graph")
    add_destination(parser)
    add_input(parser)


def run(args: argparse.Namespace) -> Exit:
    protect_input(args.file, args.output)
    facts = _plan_facts(args) if args.schedule else _graph_or_plan_facts(args)
    for warning in facts["warnings"]:
        say(f"warning: {warning}")
    is_json = args.format == "json" if args.format else suffix_of(args.output) == ".json"
    lines = [json.dumps(_spell_infinity(facts))] if is_json else map(printable, _lines(facts))
    with open_target(args.output) as target:
        target.write_text(line + "\n" for line in lines)
    return Exit.ANSWERED


def _graph_or_plan_facts(args: argparse.Namespace) -> dict[str, Any]:
    try:
        reading = read_with_report(
            args.file, TableOptions(**read_options(args)), shows_progress(args)
        )
    except GraphFormatError:
        with suppress(ValueError):  # then it is no plan either, and the first error stands
            if os.path.isfile(args.file) and not args.rates:
                return _plan_facts(args)
        raise
    return _facts(reading, args.directed is not None)


def _plan_facts(args: argparse.Namespace) -> dict[str, Any]:
    from potentia._schedule.plans.files import read_plan
    from potentia._schedule.plans.sheets import PlanOptions

    options = PlanOptions(**given(args, "ignore", "delimiter", "decimal", "encoding", "sheet"))
    plan, report = read_plan(args.file, options)
    ends = (end for rule in plan.rules for end in (rule.earlier, rule.later))
    return (
        {"format": report.shape}
        | _column_facts(report, ())
        | {
            "events": len({plan.start, *plan.events, *ends}),
            "rules": len(plan.rules),
            "unit": plan.unit,
            "warnings": report.warnings,
        }
    )


def _column_facts(report: ReadReport, kept: Iterable[str]) -> dict[str, Any]:
    return {
        "shape": report.shape,
        "remarks": report.remarks,
        "columns": report.columns,
        "kept": list(kept),
        "ignored": list(report.ignored),
        "why_ignored": report.ignored,
    }


def _facts(reading: Reading, is_direction_given: bool) -> dict[str, Any]:
    graph, report = reading.graph, reading.report
    tails, heads, weights = graph.to_arrays()
    first = zip(*(array[:_FIRST_EDGES].tolist() for array in (tails, heads, weights)), strict=True)
    return {
        "format": reading.format,
        **_column_facts(report, graph.edge_data),
        "directed": graph.directed,
        "direction_from": "the option" if is_direction_given else report.direction,
        "nodes": graph.num_nodes,
        "edges": graph.num_edges,
        "self_loops": int(np.count_nonzero(tails == heads)),
        "source": graph.source,
        "weights": _weight_facts(graph),
        "first_edges": [(graph.nodes[tail], graph.nodes[head], w) for tail, head, w in first],
        "warnings": report.warnings,
    }


def _weight_facts(graph: Graph) -> dict[str, Any]:
    weights = graph.to_arrays()[2]
    finite = weights[weights < np.inf]
    return {
        "type": "integers" if weights.dtype.kind == "i" else "floats",
        "min": finite.min().item() if len(finite) else None,
        "max": finite.max().item() if len(finite) else None,
        "negative": int(np.count_nonzero(finite < 0)),
        "infinite": len(weights) - len(finite),
    }


def _spell_infinity(facts: dict[str, Any]) -> dict[str, Any]:
    if "first_edges" not in facts:
        return facts
    edges = [(*ends, "Infinity" if w == math.inf else w) for *ends, w in facts["first_edges"]]
    return facts | {"first_edges": edges}


def _lines(facts: dict[str, Any]) -> Iterator[str]:
    by_reason: dict[str, list[str]] = {}
    for name, reason in facts["why_ignored"].items():
        by_reason.setdefault(reason, []).append(name)
    entries = {
        "format": [
            facts["format"] + ", a matrix" * (facts["shape"] == "matrix" != facts["format"])
        ],
        "read as": facts["remarks"],
        "columns": [f"{role}: {name}" for role, name in facts["columns"].items()],
        "kept": [", ".join(facts["kept"])],
        "ignored": [f"{', '.join(names)} ({reason})" for reason, names in by_reason.items()],
    }
    if "weights" in facts:
        entries |= _graph_entries(facts)
    else:
        entries |= {key: [f"{facts[key]:,}"] for key in ("events", "rules")} | {
            "unit": [facts["unit"]]
        }
    for title, values in entries.items():
        for number, value in enumerate(filter(None, values)):
            yield f"{'' if number else title:<13}{value}"


def _graph_entries(facts: dict[str, Any]) -> dict[str, list[str]]:
    weights, arrow = facts["weights"], "->" if facts["directed"] else "--"
    span = f"{weights['type']} from {weights['min']} to {weights['max']}"
    return {
        "direction": [
            ("directed" if facts["directed"] else "undirected")
            + f", by {facts['direction_from']}" * bool(facts["direction_from"])
        ],
        "nodes": [f"{facts['nodes']:,}"],
        "edges": [f"{facts['edges']:,}" + _count(facts["self_loops"], "from a node to itself")],
        "source": [repr(facts["source"])] * (facts["source"] is not None),
        "weights": [
            ("none finite" if weights["min"] is None else span)
            + _count(weights["negative"], "negative")
            + _count(weights["infinite"], "switched off by inf")
        ],
        "first edges": [
            f"{tail!r} {arrow} {head!r}  {w}" for tail, head, w in facts["first_edges"]
        ],
    }


def _count(count: int, what: str) -> str:
    return f"; {count:,} {what}" * bool(count)
