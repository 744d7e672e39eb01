"""The output of the solving commands: its flags, and writing it in the chosen format."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Collection

from potentia._answers.cycle import Cycle
from potentia._cli.console import is_terminal
from potentia._cli.parser import Parser
from potentia._cli.printing import csv, dot, json
from potentia._cli.printing.answers import Answer
from potentia._files.registry import FORMATS
from potentia._files.streams.target import open_target
from potentia._files.suffixes import suffix_of
from potentia._graph import Graph

_RENDERERS = {"csv": csv, "json": json, "dot": dot}
# A suffix that promises another format is refused; any unknown one gets CSV.
_BY_SUFFIX = {
    **{
        suffix: name
        for name, format in FORMATS.items()
        if name not in ("csv", "edgelist")
        for suffix in format.suffixes
    },
    **{
        f".{format}": format
        for format in ("json", "dot", "npy", "npz", "xlsx", "svg", "png", "pdf", "zip")
    },
    ".gv": "dot",
}


def add_destination(parser: Parser) -> None:
    parser.add_argument(
        "-o", "--output", default="-", metavar="OUT", help="a file (default: standard output)"
    )


def add_output(parser: Parser) -> None:
    parser.add_argument("--format", choices=_RENDERERS, help="default: by OUT's suffix, else csv")
    add_destination(parser)


def goes_to_terminal(output: str) -> bool:
    return output == "-" and is_terminal(sys.stdout)


def format_for(args: argparse.Namespace, formats: Collection[str] = tuple(_RENDERERS)) -> str:
    """Settle the format before any long work is done."""
    format: str = args.format or _BY_SUFFIX.get(suffix_of(args.output), "csv")
    if format not in formats:
        raise ValueError(
            f"{args.output}: this command does not write {format}; use another suffix, "
            f"or give --format {'|'.join(formats)}"
        )
    return format


def write_answer(answer: Answer, output: str, format: str) -> None:
    renderer = _RENDERERS[format]
    with open_target(output) as target:
        target.write_text(renderer.answer_text(answer, goes_to_terminal(output)))


def write_cycle(graph: Graph, cycle: Cycle | None, output: str, format: str) -> None:
    renderer = _RENDERERS[format]
    with open_target(output) as target:
        target.write_text(renderer.cycle_text(graph, cycle, goes_to_terminal(output)))
