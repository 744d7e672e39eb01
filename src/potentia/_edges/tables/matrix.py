"""Tables whose rows are tails and whose columns are heads."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from numbers import Real

import numpy as np

from potentia._edges import EdgeList
from potentia._edges.tables import vocabulary as words
from potentia._edges.tables.choice import matrix_advice
from potentia._edges.tables.columns import Column
from potentia._edges.tables.records import Account, Table, Wishes, quote
from potentia._edges.tables.rules import Rule
from potentia._edges.tables.weights import Weights, absent, approximately, gaps, joined, select


def _text(label: object) -> str:
    """Return what is the same for a row's label 7 or 7.0 and a column's "7"."""
    return str(label).strip().removesuffix(".0")


def _is_numeral(text: str) -> bool:
    return text.lstrip("-").replace(".", "", 1).isdigit()


def labels_a_matrix(corner: str, columns: Sequence[object], rows: Sequence[object]) -> bool:
    """Return whether the labels of the first `rows` are also those of the `columns`."""
    heads, tails = [_text(label) for label in columns], [_text(label) for label in rows]
    shared = set(heads) & set(tails)
    if not shared or len(set(tails)) < len(tails) or words.names_the_ends([corner, *heads]):
        return False
    if not all(map(_is_numeral, shared)):
        return len(heads) > 1 or words.is_row_number(corner)
    # Numbers may coincide, so more is asked of them.
    if words.is_row_number(corner):
        return len(shared) == len(tails) or (not corner and len(shared) > 1)
    return not _is_numeral(corner) and len(shared) == len(tails) > 2 and len(heads) > 2


def is_matrix(table: Table, wishes: Wishes) -> bool:
    """Return whether a table has labels in one column, and numbers in those named after them."""
    if wishes.columns or wishes.unweighted or table.ends or len(table.index) > 1:
        return False
    if table.header is None or len(table.names) < 2:
        return False
    labels, others = _split(table)
    columns = [table.names[column] for column in others]
    corner, rows = str(table.names[labels]), table.preview(labels).sample()
    is_pivot = table.is_pivot and not words.names_the_ends([str(name) for name in table.names])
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


def edges_by_line(lines: Iterable[Weights], wishes: Wishes) -> tuple[EdgeList, bool]:
    """Return edges from each line's number to the places of its entries, and if any is absent."""
    places, parts, has_gaps = [np.empty(0, np.int32)], list[Weights](), False
    for line in lines:
        is_edge = ~(gaps(line) | absent(line, math.inf) | absent(line, wishes.no_edge))
        has_gaps |= bool(np.delete(~is_edge, slice(len(parts), len(parts) + 1)).any())
        places.append(np.flatnonzero(is_edge).astype(np.int32))
        parts.append(select(line, is_edge))
    numbers = np.arange(len(parts), dtype=np.int32).repeat([len(part) for part in parts])
    weights = joined(parts or [[]])
    return EdgeList(
        numbers, np.concatenate(places), weights, (), wishes.directed is not False
    ), has_gaps


def question_zeros(edges: EdgeList, has_gaps: bool, wishes: Wishes, account: Account) -> None:
    account.shape = "matrix"
    if not has_gaps and ((approximately(edges.weights) == 0) & (edges.tails != edges.heads)).any():
        wishes.doubt(Rule.ZEROS_IN_MATRIX, account)


def matrix_edges(table: Table, wishes: Wishes, account: Account) -> EdgeList:
    labels, others = _split(table)
    rows = table.column(labels).objects()
    nodes, heads = matrix_nodes(rows, [table.names[column] for column in others])
    by_column, has_gaps = edges_by_line((table.column(c).weights() for c in others), wishes)
    order = np.argsort(by_column.heads, kind="stable")  # edge ids go row by row
    weights = by_column.weights
    edges = by_column._replace(
        tails=by_column.heads[order],
        heads=np.array(heads, np.int32)[by_column.tails[order]],
        weights=[weights[i] for i in order] if isinstance(weights, list) else weights[order],
        nodes=nodes,
    )
    question_zeros(edges, has_gaps, wishes, account)
    return edges


def _number(value: object) -> float:
    try:
        return float(value.replace(",", ".") if isinstance(value, str) else value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return math.nan


def may_be_bare_matrix(previews: Sequence[Column], num_rows: int) -> bool:
    """Return whether rows that can be read as edges are as likely to be a square matrix."""
    if num_rows < 3 or len(previews) - num_rows not in (0, 1):
        return False
    columns = previews[-num_rows:]  # the rows may have labels
    if not all(column.content() for column in columns[:20]):
        return False
    if num_rows > 3 or len(previews) > 3:
        return True
    # Three edges are common, so only what is odd in edges and usual in a matrix counts.
    cells = [[_number(value) for value in column.objects()] for column in columns]
    diagonal = {cells[i][i] for i in range(3)}
    is_sentinel = len(diagonal) == 1 and not 0 < min(diagonal) < 99
    is_no_id = any(isinstance(x, Real) and not (x >= 0 and x % 1 == 0) for x in cells[0] + cells[1])
    return is_sentinel or is_no_id


def question_shape(table: Table, num_rows: int, wishes: Wishes, account: Account) -> None:
    """Point out a table of edges that may be a matrix without labels."""
    if table.ends or words.names_the_ends(table.header or ()):
        return
    plain = [table.preview(c) for c in range(len(table.names)) if c not in table.index]
    if may_be_bare_matrix(plain, num_rows):
        wishes.doubt(Rule.MAYBE_MATRIX, account, size=num_rows, matrix=matrix_advice(wishes))
