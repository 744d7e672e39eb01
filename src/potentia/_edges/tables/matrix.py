"""Tables whose rows are tails and whose columns are heads."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from potentia._edges import EdgeList
from potentia._edges.tables import vocabulary as words
from potentia._edges.tables.choice import matrix_advice
from potentia._edges.tables.columns import Column
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.records import ReadReport, Table, quote
from potentia._edges.tables.rules import Rule
from potentia._edges.tables.weights import Weights, absent, approximately, gaps, joined, select


def _text(label: object) -> str:
    """Return what is the same for a row's label 7 or 7.0 and a column's "7"."""
    return str(label).strip().removesuffix(".0")


def labels_a_matrix(corner: str, columns: Sequence[object], rows: Sequence[object]) -> bool:
    """Return whether the labels of the first `rows` are of a kind with those of the `columns`."""
    heads, tails = [_text(label) for label in columns], [_text(label) for label in rows]
    shared = set(heads) & set(tails)
    if not shared or len(set(tails)) < len(tails) or (len(tails) == 1 < len(heads) and corner):
        return False
    # Nodes may be called "source" and "sink" too.
    if words.names_the_ends([corner, *heads]) and not len(shared) == len(tails) > 1:
        return False
    are_names = [math.isnan(_number(head)) for head in heads]
    if any(are_names):
        is_named = math.isnan(_number(min(shared))) and (all(are_names) or set(heads) == shared)
        return is_named and (len(heads) > 1 or words.is_row_number(corner))
    # Numbers may be equal by chance, so more is asked of them.
    if not all(head.isdecimal() for head in heads) or not math.isnan(_number(corner)):
        return False
    if words.names_both_axes(corner):
        return True
    is_square = len(shared) == len(tails) and (len(tails) == len(heads) or len(heads) > 20)
    return is_square and (words.is_row_number(corner) or len(heads) > 2)


def is_matrix(table: Table, options: TableOptions) -> bool:
    """Return whether a table has labels in one column, and numbers in those named after them."""
    if (
        options.columns
        or options.keep
        or options.ignore
        or options.unweighted
        or table.ends
        or len(table.index) > 1
    ):
        return False
    if (table.header is None and not table.index) or len(table.names) < 2:
        return False
    labels, others = _split(table)
    columns = [table.names[column] for column in others]
    corner, rows = str(table.names[labels]), table.preview(labels).sample()
    names = [str(name) for name in columns]
    has_roles = words.names_the_ends([corner, *names]) or any(
        len(name) > 1 and words.weight_rank(name) for name in names
    )
    is_pivot = table.is_pivot and not has_roles
    return (is_pivot or labels_a_matrix(corner, columns, rows)) and all(
        table.preview(c).content() or not table.preview(c).sample() for c in others[:20]
    )


def _split(table: Table) -> tuple[int, list[int]]:
    labels = table.index[0] if table.index else 0
    return labels, [column for column in range(len(table.names)) if column != labels]


def matrix_nodes(
    rows: Sequence[Hashable], columns: Sequence[Hashable]
) -> tuple[list[Hashable], list[int]]:
    """Return the rows' labels and then the columns' other ones, and each column's position."""
    for axis, labels in (("rows", rows), ("columns", columns)):
        if len(set(labels)) < len(labels):
            last = {label: place for place, label in enumerate(labels)}
            twice = next(label for place, label in enumerate(labels) if last[label] != place)
            raise ValueError(f"two {axis} of the matrix have the label {quote(str(twice))}")
    positions = {label: position for position, label in enumerate(rows)}
    by_text = {_text(label): label for label in rows}
    if all(type(label) is int for label in rows) and all(_text(c).isdecimal() for c in columns):
        by_text |= {_text(label): int(_text(label)) for label in columns}
    same = [label if label in positions else by_text.get(_text(label), label) for label in columns]
    heads = [positions.setdefault(label, len(positions)) for label in same]
    return list(positions), heads


def entries(
    weights: Weights,
    num_rows: int,
    nodes: Sequence[Hashable],
    heads: Sequence[int],
    options: TableOptions,
) -> tuple[EdgeList, bool]:
    """Return the edges among `weights`, which go row by row, and if any pair of nodes has none."""
    is_edge = ~(gaps(weights) | absent(weights, math.inf) | absent(weights, options.no_edge))
    grid = is_edge.reshape(num_rows, len(heads))
    tails = np.arange(num_rows, dtype=np.int32).repeat(np.count_nonzero(grid, axis=1))
    places = np.broadcast_to(np.array(heads, np.int32), grid.shape)[grid]
    edges = EdgeList(tails, places, select(weights, is_edge), nodes, options.directed is not False)
    num_pairs = grid.size - sum(head < num_rows for head in heads)
    return edges, int(np.count_nonzero(tails != places)) < num_pairs


def question_matrix(
    edges: EdgeList, has_gaps: bool, options: TableOptions, report: ReadReport
) -> None:
    report.shape = "matrix"
    if totals := [label for label in edges.nodes[2:] if words.is_total(label) or label == "All"]:
        options.doubt(Rule.TOTALS_IN_MATRIX, report, label=quote(str(totals[0])))
    if not has_gaps and ((approximately(edges.weights) == 0) & (edges.tails != edges.heads)).any():
        options.doubt(Rule.ZEROS_IN_MATRIX, report)


def matrix_edges(table: Table, options: TableOptions, report: ReadReport) -> EdgeList:
    labels, others = _split(table)
    rows = table.column(labels).objects()
    nodes, heads = matrix_nodes(rows, [table.names[column] for column in others])
    parts = [table.column(column).weights() for column in others]
    if {len(part) for part in parts} != {len(rows)}:
        raise ValueError("the columns must have the same length")
    by_column = joined(parts)
    if isinstance(by_column, list):
        weights: Weights = [w for row in range(len(rows)) for w in by_column[row :: len(rows)]]
    else:
        weights = by_column.reshape(len(others), len(rows)).T.ravel()
    edges, has_gaps = entries(weights, len(rows), nodes, heads, options)
    question_matrix(edges, has_gaps, options, report)
    return edges


def _number(value: Any) -> float:
    if isinstance(value, str):
        value = value.replace(",", ".").replace("\u221e", "inf")
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def may_be_bare_matrix(previews: Sequence[Column], num_rows: int) -> bool:
    """Return whether rows that can be read as edges are as likely to be a square matrix."""
    if num_rows < 3 or len(previews) - num_rows not in (0, 1):
        return False
    columns, samples = previews[-num_rows:], [column.sample() for column in previews[:21]]
    if len(previews) > num_rows:  # then the first must label the rows
        labels = samples.pop(0)
        if previews[0].content() or len(set(map(str, labels))) < len(labels):
            return False
    if not all(samples) or any(math.isnan(_number(v)) for sample in samples for v in sample):
        return False
    if len(previews) > 3:
        return True
    # Three edges are common, so only what is odd in edges and usual in a matrix counts.
    cells = [[_number(value) for value in column.objects()] for column in columns]
    if any(len(column) != 3 for column in cells):
        return False
    diagonal = {cells[i][i] for i in range(3)}
    is_sentinel = len(diagonal) == 1 and not 0 < min(diagonal) < 99
    is_no_id = any(not (x >= 0 and x % 1 == 0) for x in cells[0] + cells[1])
    return is_sentinel or is_no_id


def may_be_matrix(table: Table, num_rows: int) -> bool:
    names = table.header or ()
    if table.ends or words.names_the_ends(names):
        return False
    plain = [column for column in range(len(table.names)) if column not in table.index]
    if names and not all(words.may_measure(names[column]) for column in plain):
        return False
    return may_be_bare_matrix([table.preview(column) for column in plain], num_rows)


def question_shape(table: Table, num_rows: int, options: TableOptions, report: ReadReport) -> None:
    """Point out a table of edges that may be a matrix without labels."""
    if may_be_matrix(table, num_rows):
        options.doubt(Rule.MAYBE_MATRIX, report, size=num_rows, matrix=matrix_advice(options))
