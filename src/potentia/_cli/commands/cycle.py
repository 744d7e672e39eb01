"""``potentia cycle``."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from potentia._cli.console import Exit, say
from potentia._cli.input import add_input, find_node, load, protect_input
from potentia._cli.parser import add_command, add_tol_and_timeout, given
from potentia._cli.printing.output import add_output, format_for, write_cycle
from potentia._questions.potentials import find_negative_cycle

if TYPE_CHECKING:
    from potentia._cli.parser import Commands


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "cycle",
        run,
        "find a negative cycle, or show that there is none",
        "Prints tail,head,weight,edge for each edge of the cycle and exits with 3.\n"
        "Exits with 0 if there is none.",
        [
            "potentia cycle rates.csv",
            "potentia cycle rates.csv --source EUR --format json",
            "potentia cycle rates.csv --format dot | dot -Tsvg > cycle.svg",
        ],
    )
    parser.add_argument(
        "-s", "--source", metavar="NODE", help="search only what this node reaches (default: all)"
    )
    add_tol_and_timeout(parser)
    add_output(parser)
    add_input(parser)


def run(args: argparse.Namespace) -> Exit:
    format = format_for(args)
    protect_input(args.file, args.output)
    graph = load(args)
    source = None if args.source is None else find_node(graph, args.source)
    cycle = find_negative_cycle(graph, source, **given(args, "tol", "timeout"))
    if cycle is None:
        say("no negative cycle" + ("" if source is None else f" can be reached from {source!r}"))
    else:
        say(f"the graph has a negative cycle: {cycle}")
    write_cycle(graph, cycle, args.output, format)
    return Exit.ANSWERED if cycle is None else Exit.NEGATIVE_CYCLE
