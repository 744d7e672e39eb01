"""The input file of a command: its flags, loading it, and finding its nodes by name."""

from __future__ import annotations

import argparse
import itertools
import os
import sys
import unicodedata
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from potentia._base.errors import UnknownNodeError
from potentia._base.hints import suggestion
from potentia._cli.console import is_terminal, say
from potentia._cli.parser import Parser
from potentia._edges.tables.numbers import whole_numbers
from potentia._edges.tables.options import OPTIONS, TableOptions
from potentia._edges.tables.records import columns_called
from potentia._files import read
from potentia._files.reading import read_with_report
from potentia._files.registry import FORMATS
from potentia._graph import Graph

_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}
_MAX_NAMES_COMPARED = 20_000


def delimiter_named(text: str) -> str:
    return _DELIMITER_NAMES.get(text, text)


def weight_or_negative(text: str) -> float | str:
    with suppress(ValueError):
        return int(text)
    return text if text == "negative" else float(text)


def share_or_column(text: str) -> float | str:
    with suppress(ValueError):
        return float(text)
    return text


def comma_list(text: str) -> list[str]:
    return [item.strip() for item in text.split(",")]


def add_input(parser: Parser) -> None:
    parser.add_argument("file", metavar="FILE", help="the graph; - is standard input")
    group = parser.add_argument_group("reading (found from the file unless given)")
    add, switch = group.add_argument, argparse.BooleanOptionalAction
    add("--input-format", choices=FORMATS, metavar="F", help=", ".join(FORMATS))
    add("--directed", action="store_const", const=True, help="each edge goes one way")
    add("--undirected", dest="directed", action="store_const", const=False, help="or both ways")
    add("--tail", metavar="COLUMN", help="where edges start: a name, or a position from 0")
    add("--head", metavar="COLUMN", help="where edges end")
    add("--weight", metavar="COLUMN", help="what edges weigh")
    add("--unweighted", action="store_true", help="give each edge the weight 1")
    add("--reverse-weight", metavar="COLUMN", help="what the way back weighs")
    add("--no-edge", type=weight_or_negative, metavar="W", help="a weight, 'nan' or 'negative'")
    add("--keep", action="append", metavar="COLUMN", help="a further column to keep; may repeat")
    add("--ignore", action="append", metavar="COLUMN", help="a column not to use; may repeat")
    add("--rates", action="store_true", help="the numbers are exchange rates, or bids and asks")
    add(
        "--fee",
        type=share_or_column,
        default=0,
        metavar="SHARE",
        help="0.003 is 0.3%%; or a column",
    )
    add("--base", metavar="CODE", help="one of this currency buys each rate")
    add("--quote", metavar="CODE", help="each currency costs its rate of this one")
    add("--currencies", type=comma_list, metavar="A,B", help="to split symbols such as BTCUSDT by")
    add("--ignore-case", action=switch, help="whether 'Rome' and 'ROME' are one node")
    add("--header", action=switch, help="whether the first row names the columns")
    add(
        "--delimiter",
        type=delimiter_named,
        metavar="C",
        help="a character, 'tab' or 'space'",
    )
    add("--decimal", choices=(".", ","), metavar="MARK", help="'.' or ','")
    add("--comment", metavar="C", help="what opens a comment line; '' for nothing")
    add("--skip-rows", type=int, default=0, metavar="N", help="lines to ignore at the top")
    add("--encoding", metavar="NAME", help="such as cp1252 or shift_jis")
    add("--sheet", metavar="NAME", help="a workbook's sheet: a name, or a position from 0")
    add("--progress", action=switch, help="show progress on long work (default: at a terminal)")


def shows_progress(args: argparse.Namespace) -> bool:
    return is_terminal(sys.stderr) if args.progress is None else bool(args.progress)


def read_options(args: argparse.Namespace) -> dict[str, Any]:
    names = set(OPTIONS) - {"format"}
    return {name: getattr(args, name) for name in names} | {"format": args.input_format}


def load(args: argparse.Namespace) -> Graph:
    return read(args.file, progress=shows_progress(args), **read_options(args))


def kept_name(graph: Graph, wanted: str) -> str:
    """The name of a kept column, which was asked for in any case or by its position."""
    names = list(graph.edge_data)
    return names[(columns_called(wanted, names) or [-1])[0]]


def load_with(args: argparse.Namespace, columns: Sequence[str], noun: str) -> Graph:
    """Also keep these columns, none of which may be taken for the weights unasked."""
    options = TableOptions(**read_options(args))
    options = replace(options, keep=(*options.keep, *dict.fromkeys(columns)))
    graph, _, report = read_with_report(args.file, options, shows_progress(args))
    for warning in report.warnings:
        say(f"warning: {warning}")
    for column in (kept_name(graph, wanted) for wanted in columns):
        if args.weight is None and report.columns.get("weight", "").lower() == column.lower():
            raise ValueError(
                f"{args.file}: {column!r} holds {noun}; name the weights with --weight"
            )
    return graph


def protect_input(file: str, output: str) -> None:
    """Refuse to write over the input. Even a conversion would lose its other columns."""
    with suppress(OSError):
        if os.path.isfile(output) and os.path.samefile(file, output):
            raise ValueError(f"{output}: the output would replace the input")


def find_node(graph: Graph, typed: str) -> Hashable:
    """Return the label that prints as `typed`."""
    # A keyboard and a file may store the same accent differently.
    spellings = [typed, unicodedata.normalize("NFD", typed), unicodedata.normalize("NFC", typed)]
    number = whole_numbers([typed])
    for label in [*spellings, *([] if number is None else number.tolist())]:
        try:
            graph.index(label)
        except UnknownNodeError as error:
            message = str(error)
        else:
            return label
    if not isinstance(graph.nodes, range):
        # Close matches are slow to find, so in a large graph only names that start alike compete.
        is_small, first = graph.num_nodes <= _MAX_NAMES_COMPARED, typed[:2].casefold()
        alike = (name for name in map(str, graph.nodes) if is_small or name[:2].casefold() == first)
        message += suggestion(typed, itertools.islice(alike, _MAX_NAMES_COMPARED))
    raise UnknownNodeError(message)
