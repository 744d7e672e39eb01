"""What several formats share: declared sizes, and nodes numbered from 1."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from potentia._base.steps import slices
from potentia._core.parse import ArcParser, Status
from potentia._edges.tables.numbers import check_weights, weight_fault
from potentia._files.delimited.rows import ROWS_PER_STEP, format_rows
from potentia._files.edges import EdgeBlocks, Edges
from potentia._files.notes import Label, Notes
from potentia._files.streams.limits import Budget
from potentia._files.streams.messages import quote
from potentia._files.streams.text import Text


def read_counts(text: Text, words: Sequence[bytes], count: int, form: str) -> list[int]:
    """Return the words of the current line as `count` whole numbers."""
    if len(words) != count or not all(word.isdigit() and len(word) < 100 for word in words):
        raise text.error(f"expected '{form}', found {quote(text.peek_line())}")
    return [int(word) for word in words]


def declare(text: Text, notes: Notes, num_nodes: int, num_edges: int) -> Sequence[Label]:
    """Check the sizes that the current line declares, and return the nodes' labels."""
    if objection := Budget().objection(num_nodes, num_edges):
        raise text.error(f"the declared {objection}")
    if notes.nodes is None:
        return range(1, num_nodes + 1)
    if len(notes.nodes) != num_nodes:
        raise text.error(
            f"{num_nodes:,} nodes are declared, but the notes above name {len(notes.nodes):,}"
        )
    return notes.nodes


def read_arcs(
    text: Text,
    parser: ArcParser,
    *,
    num_nodes: int,
    num_edges: int,
    form: str,
    decimal: str | None,
    is_real: bool = False,
    other_line: Callable[[], None] | None = None,
    kept: Mapping[str, ArcParser] | None = None,
) -> EdgeBlocks:
    """Read the rest of the file, which must hold exactly `num_edges` lines of the given form.

    `is_real` says that the file declares floats, so that rounding a long integer loses nothing.
    `kept` has a parser for each further field that is wanted.
    """
    blocks = EdgeBlocks()
    while text.fill():
        status = parser.parse(text.data, text.start, text.line, num_edges - blocks.count)
        ends = parser.ends()
        blocks.append(ends[0::2], ends[1::2], parser.weights())
        for name, other in (kept or {}).items():
            failure = other.parse(text.data, text.start, text.line, len(ends) // 2)
            blocks.data.setdefault(name, []).append(values := other.weights())
            if 2 * len(values) < len(ends):
                cause = weight_fault(failure, other.culprit, decimal).replace("weight", name, 1)
                raise text.error(cause, other.line)
        text.advance(parser.stop, parser.line)
        if status == Status.OTHER_LINE and other_line:
            other_line()
        elif status == Status.FULL and blocks.count == num_edges:
            raise text.error(f"there are more edges than the {num_edges:,} declared")
        elif status not in (Status.OK, Status.FULL):
            if status == Status.BAD_NODE:
                cause = f"the node {quote(parser.culprit)} is not a number from 1 to {num_nodes}"
            elif status in (Status.TOO_FEW_FIELDS, Status.TOO_MANY_FIELDS, Status.EMPTY_WEIGHT):
                cause = f"expected '{form}', found {quote(text.peek_line())}"
            else:
                cause = weight_fault(status, parser.culprit, decimal)
            raise text.error(cause + text.truncation_hint())
    if blocks.count < num_edges:
        raise text.error(
            f"the file ends after {blocks.count:,} of the {num_edges:,} edges declared: "
            "it is truncated, or the count is wrong",
            text.line - 1,
        )
    check_weights(text.error, parser, is_float=blocks.is_float and not is_real, decimal=decimal)
    for name, other in (kept or {}).items():
        parts = blocks.data.setdefault(name, [np.empty(0, np.int64)])
        check_weights(text.error, other, is_float=parts[-1].dtype.kind == "f", decimal=decimal)
    blocks.is_float |= is_real
    return blocks


def arc_lines(edges: Edges, prefix: str) -> Iterator[str]:
    for part in slices(len(edges), ROWS_PER_STEP):
        block = edges[part]
        yield format_rows([block.tails + 1, block.heads + 1, block.weights], " ", prefix)
