"""From a table's columns to its edges."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import is_missing, name_edge
from potentia._edges import EdgeList
from potentia._edges.tables.choice import (
    Choice,
    account_for_columns,
    choose_columns,
    kept_columns,
    matrix_advice,
)
from potentia._edges.tables.columns import Column
from potentia._edges.tables.directions import by_ways, ways_of, with_reverse
from potentia._edges.tables.matrix import is_matrix, matrix_edges, may_be_matrix, question_shape
from potentia._edges.tables.nodes import merge_look_alikes, number_nodes, question_names
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.quotes.columns import is_wide, one_rate_to_a_row
from potentia._edges.tables.quotes.prices import as_quotes
from potentia._edges.tables.records import ReadReport, Table, quote
from potentia._edges.tables.totals import is_total_row, question_last_row
from potentia._edges.tables.unused import UNKNOWN
from potentia._edges.tables.vocabulary import Way
from potentia._edges.tables.weights import absent, gaps


def table_edges(table: Table, options: TableOptions, report: ReadReport) -> EdgeList:
    """Return a table's edges, or raise ValueError or TypeError with the cause."""
    if is_matrix(table, options):
        return merge_look_alikes(matrix_edges(table, options, report), options, report)
    if options.rates and is_wide(table, options):
        # The report describes the caller's table, not the one that is made of it.
        inner = ReadReport(warnings=report.warnings)
        table, options = one_rate_to_a_row(table, options, report)
        is_told = UNKNOWN in report.ignored.values()
        return table_edges(table, replace(options, weight=2) if is_told else options, inner)
    chosen = _choose(table, options, report)
    account_for_columns(table, chosen, options, report)
    choice = chosen._asdict()
    columns = {role: table.column(place) for role, place in choice.items() if place is not None}
    kept = {name: _kept(table, name, place) for name, place in kept_columns(table, options).items()}
    lengths = [*map(len, columns.values()), *map(len, kept.values())]
    if len(set(lengths)) > 1:
        shown = ", ".join(map(str, lengths))
        raise ValueError(f"the columns must have the same length, not {shown}")
    if table.ends is None:
        question_shape(table, lengths[0], options, report)
        if lengths[0] > 1 and _ends_in_total(columns):
            report.remarks.append("the last row is a total")
            columns = {role: column.rows(slice(-1)) for role, column in columns.items()}
        nodes, tails, heads = number_nodes(columns["tail"], columns["head"])
    else:
        tails, heads, nodes = *map(np.asarray, table.ends[:2]), table.ends[2]
    weights = columns["weight"].weights() if "weight" in columns else np.ones(len(tails), np.int64)
    data = {name: values[: len(tails)] for name, values in kept.items()}
    rows = EdgeList(tails, heads, weights, nodes, True, data)
    if table.ends is None:
        question_last_row(rows, options, report)
        if any(columns[end].rows(slice(1)).numbers() is None for end in ("tail", "head")):
            rows = merge_look_alikes(rows, options, report)
            question_names(rows, options, report)
    if not options.rates:
        _check_weights(rows, options, report)
    return rows_as_edges(rows, columns, options, report, declared=table.directed)


def _kept(table: Table, name: str, position: int) -> NDArray[Any]:
    try:
        return table.column(position).kept()
    except ValueError as error:
        raise ValueError(f"in the kept column {quote(name)}, {error}") from None


def _choose(table: Table, options: TableOptions, report: ReadReport) -> Choice:
    try:
        return choose_columns(table, options, report)
    except ValueError as error:
        if table.names and not table.load and may_be_matrix(table, len(table.preview(0))):
            raise ValueError(
                f"{error}. If this is a matrix, {matrix_advice(options)} reads it"
            ) from None
        raise


def _ends_in_total(columns: dict[str, Column]) -> bool:
    ends = [columns["tail"], columns["head"]]
    last = [column.rows(slice(len(column) - 1, None)).objects()[0] for column in ends]
    tail, head = (None if is_missing(end) else end for end in last)
    if "weight" not in columns or not is_total_row(tail, head, columns["weight"].weights):
        return False
    return all({tail, head}.isdisjoint(column.rows(slice(-1)).codes()[1]) for column in ends)


def _check_weights(rows: EdgeList, options: TableOptions, report: ReadReport) -> None:
    """Refuse gaps and text here, where the column's name is known."""

    def edge(row: int) -> str:
        ends = rows.nodes[rows.tails[row]], rows.nodes[rows.heads[row]]
        return name_edge(row, *ends, directed=options.directed is not False)

    weights, column = rows.weights, quote(report.columns.get("weight", ""))
    if options.no_edge == options.no_edge and (is_gap := gaps(weights)).any():
        raise ValueError(
            f"{edge(int(is_gap.argmax()))} has weight NaN (a missing value); fill the gaps in "
            f"column {column}, or leave such rows out with {options.spell('no_edge', math.nan)}"
        )
    if isinstance(weights, list) and str in set(map(type, weights)):
        row = next(row for row, weight in enumerate(weights) if isinstance(weight, str))
        raise TypeError(
            f"the weight of {edge(row)} must be a real number, not the text "
            f"{quote(weights[row])} in column {column}"
        )


def rows_as_edges(
    rows: EdgeList,
    columns: Mapping[str, Column],
    options: TableOptions,
    report: ReadReport,
    *,
    declared: bool | Sequence[bool] = True,
) -> EdgeList:
    """Apply `no_edge` and the further columns, by role; `declared` is the file's direction."""
    directions = columns["direction"].codes() if "direction" in columns else None
    if options.rates:
        rows, reverse = as_quotes(rows, columns, options, report)
        has_gaps = reverse is not None or gaps(rows.weights).any()
        options = replace(options, no_edge=math.nan if has_gaps else None)
    else:
        reverse = columns["reverse_weight"].weights() if "reverse_weight" in columns else None
    if reverse is not None:
        rows = rows._replace(directed=options.directed is not False)
        return with_reverse(rows, reverse, options, report)
    if isinstance(declared, bool):
        rows = rows._replace(directed=declared if options.directed is None else options.directed)
        is_doubled = rows.directed and not declared
        if directions is None and options.no_edge is None and not is_doubled:
            return rows
    ways = np.empty(len(rows.tails), np.int8)
    ways[:] = np.where(declared, Way.FORWARD, Way.BOTH)
    if directions is not None and not ways.any():
        ways = ways_of(rows, directions, options, report)
    return by_ways(rows, ways, ~absent(rows.weights, options.no_edge), options.directed)
