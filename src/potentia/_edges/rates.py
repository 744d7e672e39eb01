"""Exchange rates as weights. Rates multiply, so their logarithms add."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Mapping, Sized
from numbers import Integral, Number
from typing import Any

import numpy as np

from potentia._base.arrays import is_missing
from potentia._edges import EdgeList, comes_from
from potentia._edges.feeds import feed_columns
from potentia._edges.log_rates import round_off_of, weight_of
from potentia._edges.matrices import dense_edges, sparse_edges
from potentia._edges.tables import ReadReport, Table, TableOptions, as_table, table_edges
from potentia._edges.tables.quotes.columns import names_prices
from potentia._edges.tables.quotes.prices import (
    as_float,
    checked_rates,
    coarsest_type,
    parsed,
    question_currencies,
)
from potentia._edges.tables.quotes.symbols import may_be_pair, split_pairs
from potentia._edges.tables.vocabulary import names_the_ends
from potentia._edges.tables.weights import absent, gaps, select
from potentia._edges.triples import numbered_triples


def weigh_rates(quotes: EdgeList, fee: float, *, is_matrix: bool, given_as: Any = None) -> EdgeList:
    """Return the quotes with the weights ``-log(rate * (1 - fee))``, and their allowance."""
    kind: Any = given_as or coarsest_type(quotes.weights)
    if is_matrix:
        quotes = _without_diagonal(quotes, round_off_of(kind)[0])
    rates = checked_rates(quotes).astype(np.float64)
    with np.errstate(under="ignore"):
        return quotes._replace(weights=weight_of(rates, fee, kind, np.log))


def _without_diagonal(quotes: EdgeList, round_off: float) -> EdgeList:
    """A currency's rate to itself is no quote, whether it is written as 1 or as 0."""
    rates, is_kept = quotes.weights, np.ones(len(quotes.tails), bool)
    for edge in np.flatnonzero(quotes.tails == quotes.heads).tolist():
        rate = as_float(rates[edge])
        is_kept[edge] = not (rate == 0 or abs(rate - 1) <= round_off)
    if isinstance(rates, list):
        rates = np.fromiter(rates, object)
    return EdgeList(quotes.tails[is_kept], quotes.heads[is_kept], rates[is_kept], *quotes[3:5])


def _from_triples(triples: Iterable[Any]) -> EdgeList:
    whole = ([triple] if isinstance(triple, str) else triple for triple in triples)  # not letters
    tails, heads, rates, positions = numbered_triples(whole, None, "quote", "(from, to, rate)")
    nodes = [name.item() if isinstance(name, np.str_ | np.number) else name for name in positions]
    return EdgeList(np.array(tails, np.intp), np.array(heads, np.intp), rates, nodes, True)


def _triples_of(mapping: Mapping[Any, Any], options: TableOptions) -> Iterable[Any]:
    for key, value in mapping.items():
        if isinstance(value, Mapping):
            # Such a row often lists its own currency too.
            yield from (
                (key, to, rate) for to, rate in value.items() if to != key or rate not in (1, "1")
            )
        elif isinstance(key, tuple) and len(key) == 2:
            yield *key, value
        elif may_be_pair(key):
            yield *split_pairs([key], options)[0], value
        else:
            raise TypeError(
                f"the key of a rate must be a pair (from, to) or such as 'EUR/USD', not {key!r:.60}"
                "; base= or quote= names the other currency of all"
            )


def _present(quotes: EdgeList, no_edge: Any) -> EdgeList:
    if no_edge is None:
        return quotes
    is_kept = ~(absent(quotes.weights, no_edge) | gaps(quotes.weights))
    tails, heads = quotes.tails[is_kept], quotes.heads[is_kept]
    return quotes._replace(tails=tails, heads=heads, weights=select(quotes.weights, is_kept))


def _is_table(quotes: Any) -> bool:
    if isinstance(quotes, dict):
        value = next(iter(quotes.values()), None)
        return isinstance(value, Sized) and not isinstance(value, Mapping | str)
    return any(comes_from(library, quotes) for library in ("pandas", "polars", "pyarrow"))


def _has_unit_diagonal(rows: Any) -> bool:
    return all(isinstance(row[i], Number) and row[i] == 1 for i, row in enumerate(rows))


def _is_bare_matrix(rows: Any) -> bool:
    """Three triples are square too, but they start with names, and names are seldom floats."""
    sequences = (list, tuple, np.ndarray)
    if isinstance(rows, np.ndarray) and rows.dtype.kind in "iuf":
        return rows.ndim != 2 or rows.shape[1] != 3 or len(rows) == 3
    if not isinstance(rows, sequences) or not len(rows):
        return False
    if not all(isinstance(row, sequences) and len(row) == len(rows) for row in rows):
        return False
    ends = [cell for row in rows for cell in row[:2]]
    if not all(isinstance(cell, Number) or is_missing(cell) for cell in ends):
        return False
    if len(rows) != 3 or not all(isinstance(end, Integral) for end in ends):
        return True
    return not isinstance(rows[0], tuple) and _has_unit_diagonal(rows)


def _from_bare_matrix(rows: Any) -> EdgeList:
    if isinstance(rows, np.ndarray) and rows.dtype.kind != "O":
        return dense_edges(rows, math.nan, True)
    cells = np.array([np.fromiter(row, object) for row in rows])
    tails, heads = np.nonzero([[not is_missing(cell) for cell in row] for row in rows])
    return EdgeList(tails, heads, cells[tails, heads], range(len(rows)), True)


def _from_table(table: Table, options: TableOptions, report: ReadReport) -> EdgeList:
    """The rules for tables know a matrix by the labels of its rows; this one may have none."""
    header, width = table.header, len(table.names)
    has_roles = names_the_ends(header or ()) or names_prices(header or []) or options.columns
    is_square = width and len(table.column(0)) == width
    if is_square and not (table.index or has_roles or options.base or options.quote):
        columns = [table.column(column).weights() for column in range(width)]
        rows = [list(row) for row in zip(*columns, strict=False)]
        if _is_bare_matrix(rows) and (header is None or _has_unit_diagonal(rows)):
            report.shape = "matrix"
            return _present(_from_bare_matrix(rows), options.no_edge)._replace(nodes=table.names)
    return table_edges(table, options, report)


def _from_other(quotes: Any, options: TableOptions, report: ReadReport) -> EdgeList:
    """Quotes in a form that has no columns."""
    if isinstance(options.fee, str):
        raise TypeError(
            f"fee must be a number, or the name of a table's column, not {options.fee!r:.60}"
        )
    for name in set(options.given) - {"rates", "fee", "no_edge", "currencies"}:
        raise ValueError(f"{name}= applies only to a table or a feed, which these quotes are not")
    if hasattr(quotes, "tocoo"):
        edges, report.shape = sparse_edges(quotes, True), "matrix"
    elif _is_bare_matrix(quotes):
        edges, report.shape = _from_bare_matrix(quotes), "matrix"
    elif isinstance(quotes, Mapping):
        edges = _from_triples(_triples_of(quotes, options))
        edges = edges._replace(weights=parsed(edges.weights, options))
        question_currencies(edges, options, report)
    elif isinstance(quotes, Iterable) and not isinstance(quotes, str | bytes):
        edges = _from_triples(quotes)
    else:
        raise TypeError(
            f"expected triples, a mapping, a table or a matrix of rates, not {quotes!r:.60}; "
            "a file is read by potentia.read(file, rates=True)"
        )
    return _present(edges, options.no_edge)


def rate_edges(quotes: Any, **given: Any) -> EdgeList:
    """Return the edges of whatever `Graph.from_rates` takes, with its options."""
    options, report = TableOptions(rates=True, file_name=None, **given), ReadReport()
    columns = feed_columns(quotes, options)
    if columns is not None or _is_table(quotes):
        edges = _from_table(as_table(columns or quotes, report), options, report)
    else:
        edges = _from_other(quotes, options, report)
    weighed = weigh_rates(edges, options.flat_fee, is_matrix=report.shape == "matrix")
    for warning in report.warnings:
        warnings.warn(warning, stacklevel=3)
    return weighed
