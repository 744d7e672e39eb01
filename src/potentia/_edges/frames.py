"""pandas, Polars and Arrow tables, and dicts of columns. The rules are those that files follow."""

from __future__ import annotations

import warnings
from collections.abc import Hashable
from numbers import Integral
from typing import Any

from potentia._edges import EdgeList
from potentia._edges.tables import ReadReport, Table, TableOptions, as_table, table_edges
from potentia._edges.tables.options import NoEdge, listed


def _column(table: Table, role: str, wanted: Hashable) -> Any:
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
    keep: Any = None,
    ignore: Any = None,
    **columns: Hashable,
) -> EdgeList:
    """`columns` are the caller's choices of tail, head, weight and reverse_weight."""
    report = ReadReport()
    table = as_table(frame, report)
    chosen: dict[str, Any] = {role: _column(table, role, name) for role, name in columns.items()}
    options = TableOptions(
        unweighted=bool(unweighted),
        directed=None if directed is None else bool(directed),
        no_edge=no_edge,
        ignore_case=None if ignore_case is None else bool(ignore_case),
        keep=tuple(_column(table, "keep", name) for name in listed("keep", keep)),
        ignore=tuple(_column(table, "ignore", name) for name in listed("ignore", ignore)),
        file_name=None,
        **chosen,
    )
    edges = table_edges(table, options, report)
    for warning in report.warnings:
        warnings.warn(warning, stacklevel=3)
    return edges
