"""``potentia cycle``."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from potentia._cli.console import Exit, say
from potentia._cli.input import (
    add_input,
    find_node,
    kept_name,
    load,
    load_with,
    protect_input,
    read_options,
)
from potentia._cli.parser import add_command, add_tol_and_timeout, given
from potentia._cli.printing.cycles import Report, percent, trip, write_report
from potentia._cli.printing.output import add_output, format_for, write_cycle
from potentia._cli.printing.plot import add_plot, check_plot, write_plot
from potentia._edges.tables.options import TableOptions
from potentia._graph import Graph
from potentia._questions.cycles import max_mean_cycle, min_mean_cycle, negative_cycles
from potentia._questions.potentials import find_negative_cycle

if TYPE_CHECKING:
    from potentia._answers.cycle import Cycle
    from potentia._answers.mean_cycle import MeanCycle
    from potentia._cli.parser import Commands


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "cycle",
        run,
        "find a negative cycle, or show that there is none",
        "Prints tail,head,weight,edge for each edge of the cycle and exits with 3.\n"
        "Exits with 0 if there is none. With --rates it adds each trade's rate and the\n"
        "gain in percent. It can also rank cycles, or find the one of best mean.",
        [
            "potentia cycle rates.csv --rates --fee 0.001",
            "potentia cycle rates.csv --rates --max-edges 4 -k 5 --through EUR",
            "potentia cycle circuit.d --max-mean --times time",
            "potentia cycle costs.csv --source Rome --format json --plot cycle.png",
            "potentia cycle costs.csv --format dot | dot -Tsvg > cycle.svg",
        ],
    )
    question = parser.add_mutually_exclusive_group().add_argument
    question(
        "-s", "--source", metavar="NODE", help="search only what this node reaches (default: all)"
    )
    question(
        "--max-edges",
        type=int,
        metavar="N",
        help="list the lightest negative cycles of at most N edges; exponential in N",
    )
    question("--min-mean", action="store_true", help="find the cycle of least weight per edge")
    question("--max-mean", action="store_true", help="or of greatest")
    count = parser.add_mutually_exclusive_group().add_argument
    count("-k", "--k", type=int, metavar="K", help="with --max-edges: how many (default: 10)")
    count("--all", action="store_true", help="with --max-edges: all of them")
    parser.add_argument("--through", metavar="NODE", help="with --max-edges: only through this")
    parser.add_argument("--times", metavar="COLUMN", help="for a mean per unit of this column")
    add_tol_and_timeout(parser)
    add_output(parser)
    add_plot(parser)
    add_input(parser)


def run(args: argparse.Namespace) -> Exit:
    format = format_for(args)
    is_mean = args.min_mean or args.max_mean
    if args.max_edges is None and (args.all or given(args, "k", "through")):
        raise ValueError("-k, --all and --through need --max-edges N, the most edges in a cycle")
    if args.times is not None and not is_mean:
        raise ValueError("--times needs --min-mean or --max-mean")
    protect_input(args.file, args.output)
    check_plot(args)
    if is_mean:
        report, best = _best_mean(args)
        write_report(report, args.output, format)
        write_plot(args, best or [], graph=report.graph)
        return Exit.ANSWERED
    graph, is_ranked = load(args), args.max_edges is not None
    cycles = _lightest(graph, args) if is_ranked else _any(graph, args)
    if is_ranked or args.rates:
        write_report(Report(graph, cycles, is_ranked, _fee(args)), args.output, format)
    else:
        write_cycle(graph, cycles[0] if cycles else None, args.output, format)
    write_plot(args, cycles, graph=graph)
    return Exit.NEGATIVE_CYCLE if cycles else Exit.ANSWERED


def _fee(args: argparse.Namespace) -> float | None:
    return TableOptions(**read_options(args)).flat_fee if args.rates else None


def _described(cycle: Cycle, args: argparse.Namespace) -> str:
    return f"{trip(cycle)} gains {percent(cycle.gain)}" if args.rates else str(cycle)


def _kind(args: argparse.Namespace) -> str:
    return "profitable cycle" if args.rates else "negative cycle"


def _any(graph: Graph, args: argparse.Namespace) -> list[Cycle]:
    source = None if args.source is None else find_node(graph, args.source)
    cycle = find_negative_cycle(graph, source, **given(args, "tol", "timeout"))
    if cycle is None:
        say(f"no {_kind(args)}" + ("" if source is None else f" can be reached from {source!r}"))
        return []
    say(f"the graph has a {_kind(args)}: {_described(cycle, args)}")
    return [cycle]


def _lightest(graph: Graph, args: argparse.Namespace) -> list[Cycle]:
    if args.k is not None and args.k < 1:
        raise ValueError(f"-k must be at least 1, not {args.k}")
    through = None if args.through is None else find_node(graph, args.through)
    options = given(args, "max_edges", "k", "tol", "timeout")
    if args.all:
        options["k"] = None
    cycles = negative_cycles(graph, through=through, **options)
    if cycles:
        listed = f"{len(cycles):,} {_kind(args)}{'s' * (len(cycles) > 1)}"
        say(f"{listed} listed; the best: {_described(cycles[0], args)}")
    else:
        where = "" if through is None else f" through {through!r}"
        say(f"no {_kind(args)}{where} has at most {args.max_edges} edges")
    return cycles


def _with_times(args: argparse.Namespace) -> tuple[Graph, NDArray[Any]]:
    graph = load_with(args, [args.times], "the times")
    return graph, graph.edge_data[kept_name(graph, args.times)]


def _best_mean(args: argparse.Namespace) -> tuple[Report, MeanCycle | None]:
    graph, times = (load(args), None) if args.times is None else _with_times(args)
    find, which = (max_mean_cycle, "greatest") if args.max_mean else (min_mean_cycle, "least")
    best = find(graph, times, **given(args, "tol", "timeout"))
    if best is None:
        say("the graph has no cycle")
        return Report(graph, [], fee=_fee(args), is_mean=True, times=times), None
    say(f"the {which} mean is {best.mean}: {_described(best.cycle, args)}")
    report = Report(graph, [best.cycle], fee=_fee(args), is_mean=True, mean=best.mean, times=times)
    return report, best
