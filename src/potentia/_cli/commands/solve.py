"""``potentia solve``."""

from __future__ import annotations

import argparse
import itertools
from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING

from potentia._answers.path import Path, no_path
from potentia._base.checks import DEFAULT_TOL, checked_int
from potentia._base.errors import NegativeCycleError, NoPathError, PositiveCycleError
from potentia._cli.console import Exit, say
from potentia._cli.input import add_input, find_node, kept_name, load, load_with, protect_input
from potentia._cli.parser import add_command, add_tol_and_timeout, given
from potentia._cli.printing.answers import Answer
from potentia._cli.printing.output import add_output, format_for, write_answer, write_cycle
from potentia._cli.printing.plot import add_plot, check_plot, write_plot
from potentia._cli.printing.routes import write_charges, write_paths, write_route
from potentia._core import HEAPS, METHODS, time_limit
from potentia._graph import Graph
from potentia._questions.longest_paths import longest_paths
from potentia._questions.path_finder import PathFinder
from potentia._questions.routes import k_shortest_paths
from potentia._questions.shortest_paths import shortest_paths
from potentia._questions.sources import label_positions

if TYPE_CHECKING:
    from potentia._cli.parser import Commands

# The options of a plain solve, which --k and --capacity have no use for.
_SOLVING = ("method", "heap", "max_edges", "workers", "on_negative_cycle", "on_positive_cycle")


def _number(text: str) -> int | float:
    """An int if it is written as one, so that no digit is lost."""
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number")


def _limit(text: str) -> tuple[str, int | float]:
    column, _, most = text.rpartition("=")
    if not column:
        raise argparse.ArgumentTypeError(f"{text!r} is not COLUMN=NUMBER, such as minutes=60")
    return column, _number(most)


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
            "potentia solve trips.csv --source Rome --target Pisa --k 5 --plot routes.png",
            "potentia solve trips.csv --source Rome --target Pisa --limit minutes=60",
            "potentia solve energy.csv --source Rome --capacity 50000 --charge 20000",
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
    add("--workers", type=int, metavar="N", help="threads for the solve (default: 1)")
    question = parser.add_mutually_exclusive_group().add_argument
    question("--longest", action="store_true", help="find the longest paths instead")
    question("--k", type=int, metavar="K", help="print the K shortest simple paths to the target")
    question(
        "--capacity",
        type=_number,
        metavar="C",
        help="print the most charge with which a battery of this size reaches each node, "
        "or its route to the target",
    )
    add(
        "--limit",
        type=_limit,
        action="append",
        metavar="COLUMN=X",
        help="the simple path to the target must sum to at most X in this column; may repeat",
    )
    add("--charge", type=_number, metavar="B", help="the charge at the source (default: full)")
    add(
        "--on-positive-cycle",
        choices=("raise", "mark"),
        help="with --longest; mark gives inf to the nodes behind a cycle",
    )
    add_tol_and_timeout(parser)
    add_output(parser)
    add_plot(parser)
    add_input(parser)


def _refuse(args: argparse.Namespace, reason: str, *names: str) -> None:
    for name in given(args, *names):
        raise ValueError(f"--{name.replace('_', '-')} {reason}")


def _check_options(args: argparse.Namespace, format: str) -> None:
    """Before any long work is done."""
    for name in given(args, "k", "capacity", "limit"):
        _refuse(args, f"does not go with --{name}", *_SOLVING)
        if len(args.source or ()) > 1:
            raise ValueError(f"--{name} takes one --source, not {len(args.source)}")
    if args.longest or args.capacity is not None:
        _refuse(args, "does not go with --longest or --capacity", "limit")
    if args.capacity is None:
        _refuse(args, "needs --capacity", "charge")
    if args.longest:
        _refuse(args, "does not go with --longest; use --on-positive-cycle", "on_negative_cycle")
    else:
        _refuse(args, "needs --longest", "on_positive_cycle")
    if args.k is not None:
        checked_int("--k", args.k, 1)
    if args.target is None:
        _refuse(args, "needs --target", "k", "limit")
        if format == "dot" or args.plot is not None:
            _refuse(args, "gives no tree to draw; give a --target", "capacity")
        if format == "dot" and args.max_edges is not None:
            raise ValueError("walks under --max-edges form no tree to draw; give a --target")


def _solve(
    args: argparse.Namespace,
    graph: Graph,
    sources: list[Hashable],
    target: Hashable | None,
    format: str,
) -> None:
    options = given(args, *_SOLVING, "tol", "timeout")
    options |= {"source": sources[0]} if len(sources) == 1 else {"sources": sources}
    result = longest_paths(graph, **options) if args.longest else shortest_paths(graph, **options)
    if target is not None:
        result.path_edges(target)  # raises before any output if there is no path
    answer = Answer(graph, result, sources, target, args.max_edges is None)
    write_answer(answer, args.output, format)
    if target is None:
        write_plot(args, result)
    elif args.plot is not None:
        path = Path(result.path(target), result.path_edges(target), result.distance(target))
        write_plot(args, path, graph=graph)


def _list_paths(
    args: argparse.Namespace, graph: Graph, source: Hashable, target: Hashable, format: str
) -> None:
    options = given(args, "tol", "timeout")
    paths: Iterator[Path] = k_shortest_paths(graph, source, target, args.k, **options)
    first = next(paths, None)
    if first is None:
        raise no_path(source, target)
    # Without a picture, no path is kept once it is written.
    paths, kept = (paths, iter(())) if args.plot is None else itertools.tee(paths)
    write_paths(graph, first, paths, args.output, format)
    write_plot(args, [first, *kept], graph=graph)


def _keep_within(
    args: argparse.Namespace, graph: Graph, source: Hashable, target: Hashable, format: str
) -> None:
    from potentia._questions.resources import Resource, constrained_paths

    def write(paths: list[Path]) -> None:
        totals = zip(args.limit, paths[0].used or (), strict=True)
        say(f"the path uses {', '.join(f'{used} {column}' for (column, _), used in totals)}")
        write_paths(graph, paths[0], paths[1:], args.output, format)
        write_plot(args, paths, graph=graph)

    resources = [Resource(kept_name(graph, column), most) for column, most in args.limit]
    options = given(args, "k", "tol", "timeout", "progress")
    try:
        paths = constrained_paths(graph, source, target, resources, **options)
    except (TimeoutError, MemoryError) as error:
        if vars(error)["paths"]:
            write(vars(error)["paths"])
        raise
    if not paths:
        message = f"no path from node {source!r} to node {target!r} keeps within the limits"
        raise no_path(source, target, message)
    write(paths)


def _drive(
    args: argparse.Namespace, graph: Graph, source: Hashable, target: Hashable | None, format: str
) -> None:
    tol = DEFAULT_TOL if args.tol is None else args.tol
    options = given(args, "capacity", "charge")
    with time_limit(args.timeout):
        finder = PathFinder._for_sources(graph, label_positions(graph, [source]), tol)
        if target is None:
            charges = finder.charges(source, **options)
        else:
            route = finder.route(source, target, **options)
    if target is None:
        write_charges(source, charges, args.output, format)
    else:
        write_route(graph, route, args.output, format)
        write_plot(args, route, graph=graph)


def run(args: argparse.Namespace) -> Exit:
    format = format_for(args)
    _check_options(args, format)
    protect_input(args.file, args.output)
    check_plot(args)
    limited = [column for column, _ in args.limit or ()]
    graph = load_with(args, limited, "what is limited") if limited else load(args)
    if args.source is None and graph.source is None:
        example = f", such as --source {graph.nodes[0]!r}" if graph.num_nodes else ""
        raise ValueError(f"the file names no source; choose one with --source{example}")
    sources = [find_node(graph, name) for name in args.source] if args.source else [graph.source]
    target = None if args.target is None else find_node(graph, args.target)
    try:
        if args.limit is not None:
            _keep_within(args, graph, sources[0], target, format)
        elif args.k is not None:
            _list_paths(args, graph, sources[0], target, format)
        elif args.capacity is not None:
            _drive(args, graph, sources[0], target, format)
        else:
            _solve(args, graph, sources, target, format)
    except (NegativeCycleError, PositiveCycleError) as error:
        say(error)
        write_cycle(graph, error.cycle, args.output, format)
        write_plot(args, error, graph=graph)
        return Exit.NEGATIVE_CYCLE
    except NoPathError as error:
        say(error)
        return Exit.NO_PATH
    return Exit.ANSWERED
