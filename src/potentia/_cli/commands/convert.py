"""``potentia convert``, and the writing of graphs that ``generate`` shares with it."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from potentia._cli.console import Exit
from potentia._cli.input import add_input, load, protect_input
from potentia._cli.parser import Parser, add_command
from potentia._cli.printing.output import goes_to_terminal
from potentia._files import write
from potentia._files.registry import WRITTEN_FORMATS, format_of
from potentia._show.text import printable

if TYPE_CHECKING:
    from potentia._cli.parser import Commands


def add_graph_format(parser: Parser, default: str) -> None:
    parser.add_argument(
        "--format",
        choices=WRITTEN_FORMATS,
        metavar="F",
        help=", ".join(WRITTEN_FORMATS)
        + f" (default: by OUT's suffix; {default} on standard output)",
    )


def graph_format(output: str, format: str | None, default: str) -> str:
    """Settle the format before any long work is done."""
    format = format or (default if output == "-" else format_of(output))
    if format is None or format not in WRITTEN_FORMATS:
        choices = "|".join(WRITTEN_FORMATS)
        raise ValueError(f"{output}: the suffix names no format to write; give --format {choices}")
    if format == "parquet" and goes_to_terminal(output):
        raise ValueError("Parquet is not for a terminal; name an output file")
    return format


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "convert",
        run,
        "write a graph in another format",
        "Keeps labels, isolated nodes, the source and exact weights.\n"
        "A suffix of .gz, .bz2 or .xz compresses the output.",
        [
            "potentia convert roads.gr.gz roads.parquet",
            "potentia convert export.csv clean.csv --tail Origin --head Dest --weight Fare",
            "potentia convert trips.csv trips.gr --renumber",
        ],
    )
    add_input(parser)
    parser.add_argument("out", nargs="?", metavar="OUT", help="a file (default: standard output)")
    parser.add_argument("-o", "--output", metavar="OUT", help="the same")
    add_graph_format(parser, "csv")
    parser.add_argument("--renumber", action="store_true", help="drop labels; call nodes 1 to n")


def run(args: argparse.Namespace) -> Exit:
    if args.out is not None and args.output is not None:
        raise ValueError("the output is named twice")
    output = args.out or args.output or "-"
    format = graph_format(output, args.format, "csv")
    protect_input(args.file, output)
    graph = load(args)
    if goes_to_terminal(output) and not args.renumber and not isinstance(graph.nodes, range):
        for name in map(str, graph.nodes):
            if printable(name) != name:
                raise ValueError(f"a terminal cannot show the node {name!r}; name an output file")
    write(graph, output, format=format, renumber=args.renumber)
    return Exit.ANSWERED
