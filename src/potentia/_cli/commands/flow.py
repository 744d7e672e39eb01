"""``potentia flow``."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

from potentia._answers.cycle import Cycle
from potentia._base.errors import InfeasibleError, NegativeCycleError, UnknownNodeError
from potentia._cli.console import Exit, say
from potentia._cli.input import (
    add_input,
    find_node,
    kept_name,
    protect_input,
    read_options,
    shows_progress,
)
from potentia._cli.parser import add_command, add_tol_and_timeout, given
from potentia._cli.printing.flows import write_flow, write_infeasible
from potentia._cli.printing.output import add_output, format_for, write_cycle
from potentia._cli.printing.plot import add_plot, check_plot, write_plot
from potentia._cli.printing.routes import write_paths
from potentia._edges.tables.options import TableOptions
from potentia._files.reading import Reading, read_with_report
from potentia._files.streams.messages import format_error
from potentia._files.supplies import Supply, amount_of, read_supplies
from potentia._questions.flows import min_cost_flow

if TYPE_CHECKING:
    from potentia._cli.parser import Commands

# The columns that count unless the options name others.
_BOUNDS = {
    "capacity": ("capacity", "cap", "upper", "upper bound", "upper_bound"),
    "lower": ("lower", "low", "lower bound", "lower_bound"),
}


def number_or_name(text: str) -> int | float | str:
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return text


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "flow",
        run,
        "find the flow of least cost",
        "Prints tail,head,amount,cost,edge for each edge in use. If there is no flow, prints\n"
        "nodes from which more must leave than can, and exits with 4. If the cost has no\n"
        "lower bound, prints a negative cycle and exits with 3.",
        [
            "potentia flow netgen.min.gz",
            "potentia flow lanes.csv --supplies depots.csv --capacity trucks",
            "potentia flow lanes.csv --source Rome --target Pisa --amount max --plot flow.png",
        ],
    )
    add = parser.add_argument
    add("--supplies", metavar="TABLE", help="a table of node and supply, or node and demand")
    for name, noun in (("capacity", "most"), ("lower", "least")):
        add(
            f"--{name}",
            type=number_or_name,
            metavar="COLUMN",
            help=f"the {noun} on each edge, or a number for all (default: the column {name!r})",
        )
    add("-s", "--source", metavar="NODE", help="where --amount enters")
    add("-t", "--target", metavar="NODE", help="where it leaves")
    add("--amount", type=number_or_name, metavar="X", help="or 'max' (default: the cheapest)")
    add_tol_and_timeout(parser)
    add_output(parser)
    add_plot(parser)
    add_input(parser)


def _read(args: argparse.Namespace) -> tuple[Reading, dict[str, Any]]:
    """The graph and its bounds. Columns that turn out to be bounds take a second reading."""
    bounds, options = given(args, *_BOUNDS), TableOptions(**read_options(args))
    is_stream = args.file == "-" or (os.path.exists(args.file) and Path(args.file).is_fifo())
    data = b""
    if is_stream:
        data = sys.stdin.buffer.read() if args.file == "-" else Path(args.file).read_bytes()

    def read() -> Reading:
        keep = (*options.keep, *(name for name in bounds.values() if isinstance(name, str)))
        file = io.BytesIO(data) if is_stream else args.file
        return read_with_report(file, replace(options, keep=keep), shows_progress(args))

    reading, count = read(), len(bounds)
    ignored = {str(name).casefold() for name in options.ignore}
    for column in [*reading.report.ignored, *reading.graph.edge_data]:
        for role, names in _BOUNDS.items():
            if column.strip().casefold() in set(names) - ignored:
                bounds.setdefault(role, column)
    if len(bounds) > count:
        reading = read()
    costs = reading.report.columns.get("weight", "")
    for role, names in _BOUNDS.items():
        if args.weight is None and costs.casefold() in (*names, str(bounds.get(role)).casefold()):
            raise ValueError(f"{args.file}: {costs!r} holds a bound; name the costs with --weight")
        if isinstance(bounds.get(role), str):
            bounds[role] = kept_name(reading.graph, bounds[role])
    return reading, bounds


def _supplies(args: argparse.Namespace, reading: Reading) -> dict[Hashable, Any]:
    graph, _, report = reading
    if args.supplies is None:
        file = args.file
        rows = [
            Supply(line, node, amount_of(text, file, line)) for line, node, text in report.supplies
        ]
    elif report.supplies:
        raise ValueError(f"{args.file} has supplies of its own, so --supplies does not apply")
    else:
        file = args.supplies
        rows = list(read_supplies(file, TableOptions(encoding=args.encoding, decimal=args.decimal)))
        if not rows:
            raise format_error(file, None, "the table holds no supplies")
    supplies: dict[Hashable, Decimal | int] = {}
    for line, name, amount in rows:
        try:
            node = find_node(graph, name)
        except UnknownNodeError as error:
            if not amount:
                continue
            raise format_error(file, line, str(error)) from None
        if node in supplies:
            raise format_error(file, line, f"a second supply for the node {node!r}")
        supplies[node] = int(amount) if amount == int(amount) else amount
    return supplies


def run(args: argparse.Namespace) -> Exit:
    format = format_for(args)
    for file in filter(None, (args.file, args.supplies)):
        protect_input(file, args.output)
    if args.file == args.supplies == "-":
        raise ValueError("the edges and the supplies cannot both come from standard input")
    check_plot(args)
    reading, options = _read(args)
    graph = reading.graph
    for warning in reading.report.warnings:
        say(f"warning: {warning}")
    options |= {
        end: find_node(graph, name) for end, name in given(args, "source", "target").items()
    }
    options |= given(args, "amount", "tol", "timeout")
    try:
        flow = min_cost_flow(graph, _supplies(args, reading), **options)
    except InfeasibleError as error:
        say(error)
        write_infeasible(error, args.output, format)
        return Exit.NO_PATH
    except NegativeCycleError as error:
        say(error)
        if isinstance(error.cycle, Cycle):
            write_cycle(graph, error.cycle, args.output, format)
        else:
            write_paths(graph, error.cycle, [], args.output, format)
        write_plot(args, error, graph=graph)
        return Exit.NEGATIVE_CYCLE
    say(f"the least cost is {flow.cost}, for an amount of {flow.amount}")
    write_flow(graph, flow, args.output, format)
    write_plot(args, flow)
    return Exit.ANSWERED
