"""From a table's columns to its edges."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from potentia._base.arrays import is_missing, name_edge
from potentia._edges import EdgeList
from potentia._edges.tables.choice import Choice, choose_columns, matrix_advice
from potentia._edges.tables.columns import Codes, Column
from potentia._edges.tables.directions import by_ways, ways_of, with_reverse
from potentia._edges.tables.matrix import is_matrix, matrix_edges, may_be_matrix, question_shape
from potentia._edges.tables.nodes import merge_look_alikes, number_nodes
from potentia._edges.tables.quotes import as_quotes
from potentia._edges.tables.records import Account, Table, Wishes, quote
from potentia._edges.tables.totals import is_total_row, question_last_row
from potentia._edges.tables.vocabulary import Way
from potentia._edges.tables.weights import Weights, absent, gaps


def table_edges(table: Table, wishes: Wishes, account: Account) -> EdgeList:
    """Return a table's edges, or raise ValueError or TypeError with the cause."""
    if is_matrix(table, wishes):
        return merge_look_alikes(matrix_edges(table, wishes, account), wishes, account)
    choice = _choose(table, wishes, account)._asdict()
    columns = {role: table.column(place) for role, place in choice.items() if place is not None}
    lengths = [len(column) for column in columns.values()]
    if len(set(lengths)) > 1:
        shown = ", ".join(map(str, lengths))
        raise ValueError(f"the columns must have the same length, not {shown}")
    if table.ends is None:
        question_shape(table, lengths[0], wishes, account)
        if lengths[0] > 1 and _ends_in_total(columns):
            account.remarks.append("the last row is a total")
            columns = {role: column.rows(slice(-1)) for role, column in columns.items()}
        nodes, tails, heads = number_nodes(columns["tail"], columns["head"])
    else:
        tails, heads, nodes = *map(np.asarray, table.ends[:2]), table.ends[2]
    weights = columns["weight"].weights() if "weight" in columns else np.ones(len(tails), np.int64)
    rows = EdgeList(tails, heads, weights, nodes, True)
    if table.ends is None:
        question_last_row(rows, wishes, account)
        if any(columns[end].rows(slice(1)).numbers() is None for end in ("tail", "head")):
            rows = merge_look_alikes(rows, wishes, account)
    if not wishes.rates:
        _check_weights(rows, wishes, account)
    return rows_as_edges(
        rows,
        wishes,
        account,
        declared=table.directed,
        directions=columns["direction"].codes() if "direction" in columns else None,
        reverse=columns["reverse_weight"].weights() if "reverse_weight" in columns else None,
    )


def _choose(table: Table, wishes: Wishes, account: Account) -> Choice:
    try:
        return choose_columns(table, wishes, account)
    except ValueError as error:
        if table.names and not table.load and may_be_matrix(table, len(table.preview(0))):
            raise ValueError(
                f"{error}. If this is a matrix, {matrix_advice(wishes)} reads it"
            ) from None
        raise


def _ends_in_total(columns: dict[str, Column]) -> bool:
    ends = [columns["tail"], columns["head"]]
    last = [column.rows(slice(len(column) - 1, None)).objects()[0] for column in ends]
    tail, head = (None if is_missing(end) else end for end in last)
    if "weight" not in columns or not is_total_row(tail, head, columns["weight"].weights):
        return False
    return all({tail, head}.isdisjoint(column.rows(slice(-1)).codes()[1]) for column in ends)


def _check_weights(rows: EdgeList, wishes: Wishes, account: Account) -> None:
    """Refuse gaps and text here, where the column's name is known."""

    def edge(row: int) -> str:
        ends = rows.nodes[rows.tails[row]], rows.nodes[rows.heads[row]]
        return name_edge(row, *ends, directed=wishes.directed is not False)

    weights, column = rows.weights, quote(account.columns.get("weight", ""))
    if wishes.no_edge == wishes.no_edge and (is_gap := gaps(weights)).any():
        raise ValueError(
            f"{edge(int(is_gap.argmax()))} has weight NaN (a missing value); fill the gaps in "
            f"column {column}, or leave such rows out with {wishes.spell('no_edge', math.nan)}"
        )
    if isinstance(weights, list) and str in set(map(type, weights)):
        row = next(row for row, weight in enumerate(weights) if isinstance(weight, str))
        raise TypeError(
            f"the weight of {edge(row)} must be a real number, not the text "
            f"{quote(weights[row])} in column {column}"
        )


def rows_as_edges(
    rows: EdgeList,
    wishes: Wishes,
    account: Account,
    *,
    declared: bool | Sequence[bool] = True,
    directions: Codes | None = None,
    reverse: Weights | None = None,
) -> EdgeList:
    """Apply `no_edge` and whatever is known of the direction; `declared` is the file's word."""
    if wishes.rates:
        rows, reverse = as_quotes(rows, reverse, wishes, account)
    if reverse is not None:
        rows = rows._replace(directed=wishes.directed is not False)
        return with_reverse(rows, reverse, wishes, account)
    if isinstance(declared, bool):
        rows = rows._replace(directed=declared if wishes.directed is None else wishes.directed)
        is_doubled = rows.directed and not declared
        if directions is None and wishes.no_edge is None and not is_doubled:
            return rows
    ways = np.empty(len(rows.tails), np.int8)
    ways[:] = np.where(declared, Way.FORWARD, Way.BOTH)
    if directions is not None and not ways.any():
        ways = ways_of(rows, directions, wishes, account)
    return by_ways(rows, ways, ~absent(rows.weights, wishes.no_edge), wishes.directed)
