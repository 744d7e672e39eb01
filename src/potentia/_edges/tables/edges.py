"""From a table's columns to its edges."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from potentia._base.arrays import is_missing, name_edge
from potentia._edges import EdgeList
from potentia._edges.tables.choice import choose_columns
from potentia._edges.tables.columns import Codes, Column
from potentia._edges.tables.directions import by_ways, ways_of, with_reverse
from potentia._edges.tables.matrix import is_matrix, matrix_edges, question_shape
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
    choice = choose_columns(table, wishes, account)._asdict()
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
        rows = merge_look_alikes(rows, wishes, account)
    if wishes.no_edge == wishes.no_edge and not wishes.rates:
        _refuse_gaps(rows, wishes, account)
    return rows_as_edges(
        rows,
        wishes,
        account,
        declared=table.directed,
        directions=columns["direction"].codes() if "direction" in columns else None,
        reverse=columns["reverse_weight"].weights() if "reverse_weight" in columns else None,
    )


def _ends_in_total(columns: dict[str, Column]) -> bool:
    ends = [columns["tail"], columns["head"]]
    last = [column.rows(slice(len(column) - 1, None)).objects()[0] for column in ends]
    tail, head = (None if is_missing(end) else end for end in last)
    if "weight" not in columns or not is_total_row(tail, head, columns["weight"].weights):
        return False
    return all({tail, head}.isdisjoint(column.rows(slice(-1)).codes()[1]) for column in ends)


def _refuse_gaps(rows: EdgeList, wishes: Wishes, account: Account) -> None:
    if (is_gap := gaps(rows.weights)).any():
        edge = int(is_gap.argmax())
        ends = rows.nodes[rows.tails[edge]], rows.nodes[rows.heads[edge]]
        raise ValueError(
            wishes.say(
                "{edge} has weight NaN (a missing value); fill the gaps in column {column}, or "
                "leave such rows out with `no_edge=nan`",
                edge=name_edge(edge, *ends, directed=True),
                column=quote(account.columns["weight"]),
            )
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
