"""``potentia convert``, and the writing of graphs that ``generate`` shares with it."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from potentia._cli.console import Exit
from potentia._cli.input import add_input, load, protect_input, shows_progress
from potentia._cli.parser import Parser, add_command
from potentia._cli.printing.output import goes_to_terminal
from potentia._files import write
from potentia._files.registry import WRITTEN_FORMATS, format_of
from potentia._files.saving import save
from potentia._graph import Graph
from potentia._questions.path_finder import PathFinder
from potentia._show.text import printable

if TYPE_CHECKING:
    from potentia._cli.parser import Commands

_FORMATS = (*WRITTEN_FORMATS, "ptg")


def add_graph_format(parser: Parser, default: str) -> None:
    parser.add_argument(
        "--format",
        choices=_FORMATS,
        metavar="F",
        help=", ".join(_FORMATS) + f" (default: by OUT's suffix; {default} on standard output)",
    )


def graph_format(output: str, format: str | None, default: str) -> str:
    """Settle the format before any long work is done."""
    format = format or (default if output == "-" else format_of(output))
    if format is None or format not in _FORMATS:
        choices = "|".join(_FORMATS)
        raise ValueError(f"{output}: the suffix names no format to write; give --format {choices}")
    if format == "parquet" and goes_to_terminal(output):
        raise ValueError("Parquet is not for a terminal; name an output file")
    if format == "ptg" and goes_to_terminal(output):
        raise ValueError("a saved graph is not for a terminal; name an output file")
    return format


def write_graph(graph: Graph, output: str, format: str, *, renumber: bool = False) -> None:
    if format == "ptg":
        save(graph, output)
    else:
        write(graph, output, format=format, renumber=renumber)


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
            "potentia convert roads.csv roads.ptg --preprocess",
        ],
    )
    add_input(parser)
    parser.add_argument("out", nargs="?", metavar="OUT", help="a file (default: standard output)")
    parser.add_argument("-o", "--output", metavar="OUT", help="the same")
    add_graph_format(parser, "csv")
    parser.add_argument("--renumber", action="store_true", help="drop labels; call nodes 1 to n")
    parser.add_argument(
        "--preprocess", action="store_true", help="for ptg: save a finder with an index"
    )


def run(args: argparse.Namespace) -> Exit:
    if args.out is not None and args.output is not None:
        raise ValueError("the output is named twice")
    output = args.out or args.output or "-"
    format = graph_format(output, args.format, "csv")
    if args.preprocess and format != "ptg":
        raise ValueError("--preprocess needs the ptg format, as no other holds an index")
    if args.renumber and format == "ptg":
        raise ValueError("--renumber does not go with ptg, which holds every label that is read")
    protect_input(args.file, output)
    graph = load(args)
    if goes_to_terminal(output) and not args.renumber and not isinstance(graph.nodes, range):
        for name in map(str, graph.nodes):
            if printable(name) != name:
                raise ValueError(f"a terminal cannot show the node {name!r}; name an output file")
    if args.preprocess:
        save(PathFinder(graph, preprocess=True, progress=shows_progress(args)), output)
    else:
        write_graph(graph, output, format, renumber=args.renumber)
    return Exit.ANSWERED
