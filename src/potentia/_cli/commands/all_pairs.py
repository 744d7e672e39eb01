"""``potentia all-pairs``: the distance matrix, written a block of rows at a time."""

from __future__ import annotations

import argparse
import io
import os
import shutil
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.errors import NegativeCycleError
from potentia._base.memory import format_bytes
from potentia._base.steps import slices
from potentia._cli.console import Exit, say
from potentia._cli.input import add_input, find_node, load, protect_input, shows_progress
from potentia._cli.parser import add_command, add_tol_and_timeout, given
from potentia._cli.printing.csv import cell
from potentia._cli.printing.output import add_destination, format_for, goes_to_terminal, write_cycle
from potentia._files.delimited.rows import ROWS_PER_STEP, format_rows
from potentia._files.streams.target import Target, open_target
from potentia._files.suffixes import compression_of
from potentia._graph import units_of
from potentia._questions.all_pairs.matrix import row_blocks

if TYPE_CHECKING:
    from potentia._cli.parser import Commands

_FORMATS = ("csv", "npy")
_UNREACHABLE, _MARKED = (f",{end}" for end in (2**63 - 1, -(2**63)))


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "all-pairs",
        run,
        "find the distance between every two nodes",
        "Writes a matrix with a row for each source and a column for each node, as it is\n"
        "computed, so it need not fit in memory. OUT appears only once it is complete.\n"
        "If there is a negative cycle, prints that instead and exits with 3.",
        [
            "potentia all-pairs trips.csv",
            "potentia all-pairs roads.gr.gz -o distances.npy --dtype float32",
            "potentia all-pairs trips.csv --source Rome --source Pisa -o two-rows.csv",
        ],
    )
    add = parser.add_argument
    add(
        "-s",
        "--source",
        action="append",
        metavar="NODE",
        help="compute only this node's row; may be repeated (default: every node)",
    )
    add(
        "-t",
        "--target",
        action="append",
        metavar="NODE",
        help="compute only this node's column; may be repeated (default: every node)",
    )
    add(
        "--on-negative-cycle",
        choices=("raise", "mark"),
        help="mark gives -inf to each pair with a negative cycle on the way",
    )
    add("--workers", type=int, metavar="N", help="threads (default: one for each core)")
    add(
        "--dtype",
        choices=("float64", "float32", "int64"),
        help="default: float64, but exact integers in CSV if the weights are integers",
    )
    add_tol_and_timeout(parser)
    add("--format", choices=_FORMATS, help="default: by OUT's suffix, else csv")
    add_destination(parser)
    add_input(parser)


def run(args: argparse.Namespace) -> Exit:
    is_npy = format_for(args, _FORMATS) == "npy"
    for_terminal = goes_to_terminal(args.output)
    if is_npy and for_terminal:
        raise ValueError("the npy format is not for a terminal; name an output file")
    protect_input(args.file, args.output)
    graph = load(args)
    sources = args.source and [find_node(graph, name) for name in args.source]
    targets = args.target and [find_node(graph, name) for name in args.target]
    rows, columns = sources or graph.nodes, targets or graph.nodes
    is_exact = units_of(graph).integer and not is_npy
    dtype = np.dtype(args.dtype or ("int64" if is_exact else "float64"))
    # Each number in CSV takes at least a digit and a comma.
    _check_disk(args.output, len(rows) * len(columns) * (dtype.itemsize if is_npy else 2))
    try:
        blocks = row_blocks(
            graph,
            sources=sources,
            targets=targets,
            dtype=dtype,
            progress=shows_progress(args) and not for_terminal,
            **given(args, "on_negative_cycle", "workers", "tol", "timeout"),
        )
    except TypeError as error:  # the dtype does not suit the weights
        raise ValueError(error) from None
    except NegativeCycleError as error:
        say(error)
        if not (is_npy and args.output == "-"):
            write_cycle(graph, error.cycle, "-", "csv")
        return Exit.NEGATIVE_CYCLE
    with closing(blocks), open_target(args.output) as target:
        if is_npy:
            _write_npy(target, blocks, (len(rows), len(columns)), dtype)
        else:
            target.write_text(_csv_text(blocks, rows, columns, for_terminal))
    return Exit.ANSWERED


def _check_disk(output: str, needed: int) -> None:
    is_special = os.path.exists(output) and not os.path.isfile(output)
    folder = os.path.dirname(os.path.realpath(output))
    if output == "-" or is_special or compression_of(output) or not os.path.isdir(folder):
        return
    usage = shutil.disk_usage(folder)
    if usage.total and needed > usage.free:  # some network file systems report no size
        raise ValueError(
            f"{output}: the matrix needs at least {format_bytes(needed)}, and the disk has "
            f"{format_bytes(usage.free)} free; choose rows with --source"
        )


def _write_npy(
    target: Target, blocks: Iterable[NDArray[Any]], shape: tuple[int, int], dtype: np.dtype[Any]
) -> None:
    header = io.BytesIO()
    description = {"descr": dtype.str, "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(header, description)
    target.write(header.getvalue())
    for block in blocks:
        target.write(block.reshape(-1).view(np.uint8).data)


def _csv_text(
    blocks: Iterable[NDArray[Any]],
    sources: Sequence[Hashable],
    nodes: Sequence[Hashable],
    for_terminal: bool,
) -> Iterator[str]:
    yield "source"
    for part in slices(len(nodes), ROWS_PER_STEP):
        yield "".join("," + cell(node, for_terminal) for node in nodes[part])
    yield "\n"
    rows = (row for block in blocks for row in block)
    for source, row in zip(sources, rows, strict=True):
        yield cell(source, for_terminal)
        for part in slices(len(row), ROWS_PER_STEP):
            yield _cells(row[part])
        yield "\n"


def _cells(distances: NDArray[Any]) -> str:
    """Return the numbers, each after a comma."""
    if distances.dtype == np.float32:  # as Python floats they would show digits they do not have
        distances = distances.astype(str)
    text = format_rows([distances], ",", prefix=",").replace("\n", "")
    is_integer = distances.dtype.kind == "i"
    return text.replace(_UNREACHABLE, ",inf").replace(_MARKED, ",-inf") if is_integer else text
