"""``potentia solve``."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from potentia._base.errors import NegativeCycleError, NoPathError
from potentia._cli.console import Exit, say
from potentia._cli.input import add_input, find_node, load, protect_input
from potentia._cli.parser import add_command, add_tol_and_timeout, given
from potentia._cli.printing.answers import Answer
from potentia._cli.printing.output import add_output, format_for, write_answer, write_cycle
from potentia._core import HEAPS, METHODS
from potentia._questions.shortest_paths import shortest_paths

if TYPE_CHECKING:
    from potentia._cli.parser import Commands


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "solve",
        run,
        "find the shortest paths from a source",
        "Prints node,distance,predecessor for every node, or for the path to a target.\n"
        "If the source reaches a negative cycle, prints that instead and exits with 3.",
        [
            "potentia solve roads.gr.gz --source 1",
            "potentia solve trips.csv --source Rome --target Pisa --weight energy",
            "potentia solve trips.csv --source Rome --format dot | dot -Tsvg > tree.svg",
            "potentia solve ratings.csv --source 1 --on-negative-cycle mark -o out.json",
        ],
    )
    add = parser.add_argument
    add(
        "-s",
        "--source",
        action="append",
        metavar="NODE",
        help="where paths start; repeat it for the nearest of several (default: the file's source)",
    )
    add("-t", "--target", metavar="NODE", help="print only the path to this node")
    add(
        "-m", "--method", choices=METHODS, metavar="M", help=f"{', '.join(METHODS)} (default: auto)"
    )
    add("--heap", choices=HEAPS, help="for the methods that use one")
    add(
        "--on-negative-cycle",
        choices=("raise", "mark"),
        help="mark gives -inf to the nodes behind a cycle, and true distances to the others",
    )
    add("--max-edges", type=int, metavar="K", help="find the shortest walks of at most K edges")
    add_tol_and_timeout(parser)
    add_output(parser)
    add_input(parser)


def run(args: argparse.Namespace) -> Exit:
    format, has_tree = format_for(args), args.max_edges is None
    if not has_tree and args.target is None and format == "dot":
        raise ValueError("walks under --max-edges form no tree to draw; give a --target")
    protect_input(args.file, args.output)
    graph = load(args)
    if args.source is None and graph.source is None:
        example = f", such as --source {graph.nodes[0]!r}" if graph.num_nodes else ""
        raise ValueError(f"the file names no source; choose one with --source{example}")
    sources = [find_node(graph, name) for name in args.source] if args.source else [graph.source]
    target = None if args.target is None else find_node(graph, args.target)
    options = given(args, "method", "heap", "on_negative_cycle", "max_edges", "tol", "timeout")
    options |= {"source": sources[0]} if len(sources) == 1 else {"sources": sources}
    try:
        result = shortest_paths(graph, **options)
    except NegativeCycleError as error:
        say(error)
        write_cycle(graph, error.cycle, args.output, format)
        return Exit.NEGATIVE_CYCLE
    if target is not None:
        try:
            result.path_edges(target)
        except NoPathError as error:
            say(error)
            return Exit.NO_PATH
    write_answer(Answer(graph, result, sources, target, has_tree), args.output, format)
    return Exit.ANSWERED
