"""``potentia generate``: a subcommand for each family, with a flag for each parameter."""

from __future__ import annotations

import argparse
import inspect
import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from potentia._cli.commands.convert import add_graph_format, graph_format, write_graph
from potentia._cli.console import Exit
from potentia._cli.parser import Parser, add_command, given
from potentia._cli.printing.output import add_destination
from potentia._graph import Graph
from potentia.generators import FAMILIES

if TYPE_CHECKING:
    from potentia._cli.parser import Commands


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "generate",
        run,
        "make a graph of a benchmark family",
        "The same arguments give the same graph, and the file names its source.\n"
        "'potentia generate FAMILY --help' lists a family's options.",
        [
            "potentia generate grid_nhard 256 -o grid.gr",
            "potentia generate rand_p 100000 --seed 7 --shuffle -o rand.csv.gz",
            "potentia generate terrain 50 --planted-cycle 3 | potentia cycle -",
        ],
    )
    families = parser.add_subparsers(title="families", metavar="FAMILY", required=True)
    for name, generator in FAMILIES.items():
        description = (inspect.getdoc(generator) or name).partition("\n\nParameters\n")[0]
        spellings = [name.replace("_", "-")] if "_" in name else []
        family = families.add_parser(
            name,
            aliases=spellings,
            help=description.splitlines()[0].replace("%", "%%"),
            description=description,
        )
        _add_parameters(family, generator)
        add_graph_format(family, "dimacs")
        add_destination(family)
        family.set_defaults(generator=generator)


def _add_parameters(parser: Parser, generator: Callable[..., Graph]) -> None:
    documentation = inspect.getdoc(generator) or ""
    for index, (name, parameter) in enumerate(inspect.signature(generator).parameters.items()):
        entry = re.search(rf"^{name} : .*\n((?: +.*\n)+)", documentation, re.MULTILINE)
        meaning = " ".join(entry[1].split()).replace("%", "%%") if entry else ""
        text = f"{meaning} (default: {parameter.default})"
        flag, kind = "--" + name.replace("_", "-"), type(parameter.default)
        if kind is bool:
            parser.add_argument(flag, action=argparse.BooleanOptionalAction, help=text)
        elif index == 0:
            size = parser.add_mutually_exclusive_group()
            size.add_argument("size", nargs="?", type=kind, metavar="SIZE", help=text)
            size.add_argument(flag, type=kind, metavar="N", help="the same as SIZE")
        else:
            parser.add_argument(flag, type=kind, metavar="N" if kind is int else "X", help=text)


def run(args: argparse.Namespace) -> Exit:
    format = graph_format(args.output, args.format, "dimacs")
    size = [] if args.size is None else [args.size]
    graph = args.generator(*size, **given(args, *inspect.signature(args.generator).parameters))
    # These formats count from 1, and a generator's node numbers mean nothing worth a note.
    write_graph(graph, args.output, format, renumber=format in ("dimacs", "mtx"))
    return Exit.ANSWERED
