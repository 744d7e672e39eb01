"""pandas, Polars and Arrow tables, and dicts of columns. The rules are those that files follow."""

from __future__ import annotations

import warnings
from collections.abc import Hashable
from numbers import Integral
from typing import Any

from potentia._edges import EdgeList
from potentia._edges.tables import Account, Table, Wishes, as_table, table_edges
from potentia._edges.tables.records import NoEdge
from potentia._edges.tables.weights import check_no_edge


def _column(table: Table, role: str, wanted: Hashable) -> str | int | None:
    """A frame's columns may be called anything, and a name goes before a position."""
    if wanted is None or isinstance(wanted, str):
        return wanted
    if wanted in table.names:
        return list(table.names).index(wanted)
    if isinstance(wanted, bool) or not isinstance(wanted, Integral):
        raise TypeError(f"{role} must be a column's name or position, not {wanted!r}")
    return int(wanted)


def frame_edges(
    frame: Any,
    *,
    unweighted: bool = False,
    directed: bool | None = None,
    no_edge: NoEdge = None,
    ignore_case: bool | None = None,
    **columns: Hashable,
) -> EdgeList:
    """`columns` are the caller's choices of tail, head, weight and reverse_weight."""
    account = Account()
    table = as_table(frame, account)
    check_no_edge(no_edge)
    if unweighted and columns.get("weight") is not None:
        raise ValueError("weight= contradicts unweighted=True")
    chosen: dict[str, Any] = {role: _column(table, role, name) for role, name in columns.items()}
    wishes = Wishes(
        unweighted=bool(unweighted),
        directed=None if directed is None else bool(directed),
        no_edge=no_edge,
        ignore_case=None if ignore_case is None else bool(ignore_case),
        **chosen,
    )
    edges = table_edges(table, wishes, account)
    for warning in account.warnings:
        warnings.warn(warning, stacklevel=3)
    return edges
