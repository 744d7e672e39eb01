"""pandas, Polars and Arrow tables, and dicts of columns, as a `Table`."""

from __future__ import annotations

import json
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from potentia._edges import comes_from, wrong_type
from potentia._edges.tables.records import ReadReport, Table

# Where `Graph.to_pandas` leaves word, among a frame's attrs, that the edges are undirected.
DIRECTED_KEY = "potentia.directed"


def as_table(source: Any, report: ReadReport | None = None) -> Table:
    if comes_from("polars", source, "LazyFrame"):
        source = source.collect()
    if comes_from("pyarrow", source) and hasattr(source, "read_all"):
        source = source.read_all()
    if comes_from("pandas", source, "Series") and source.index.nlevels > 1:
        source = source.to_frame("weight" if source.name is None else source.name)
    if comes_from("polars", source, "DataFrame"):
        return Table(source.columns, source.get_columns())
    if comes_from("pyarrow", source) and hasattr(source, "column_names"):
        return Table(source.column_names, source.columns, index=_saved_index(source.schema))
    if comes_from("pandas", source, "DataFrame"):
        table = _with_index(_under_one_header(source))
        return replace(table, directed=source.attrs.get(DIRECTED_KEY) is not False)
    if isinstance(source, dict):
        return Table(list(source), _lined_up(source, report or ReadReport()))
    raise wrong_type("a pandas, Polars or Arrow table, or a dict of columns", source)


def _saved_index(schema: Any) -> list[int]:
    try:
        saved = list(json.loads(schema.metadata[b"pandas"])["index_columns"])
    except (LookupError, TypeError, ValueError, RecursionError):
        return []
    return [column for column, name in enumerate(schema.names) if name in saved]


def _under_one_header(frame: Any) -> Any:
    """A pivot without ``values=`` has the name of its one measure above all the heads."""
    header = frame.columns
    is_pivot = header.nlevels == 2 and header.names[0] is None and header.names[1] is not None
    return frame.droplevel(0, axis=1) if is_pivot and len(header.unique(0)) == 1 else frame


def _labels_rows(frame: Any) -> bool:
    """Return whether the index says more than the order of the rows."""
    index, names = frame.index, frame.columns.tolist()
    if index.nlevels > 1 or frame.columns.name is not None:
        return True
    if all(isinstance(name, int) for name in names):  # no header, unless it is a matrix's
        is_square = len(index) == len(names) and set(names) == set(index)
        return is_square and names != list(range(len(names)))
    return index.name is not None or index.dtype.kind not in "iu" or _is_spelt_by(names, index)


def _is_spelt_by(names: list[Hashable], index: Any) -> bool:
    return len(index) == len(names) and set(names) == set(map(str, index))


def _with_index(frame: Any) -> Table:
    """The levels of the index follow the columns, which so keep their positions."""
    names: list[Hashable] = frame.columns.tolist()
    columns = [values for _, values in frame.items()]
    index, width = frame.index, len(names)
    if not _labels_rows(frame):
        return Table(names, columns)
    for level, name in enumerate(index.names):
        if name not in names[:width]:
            names.append("" if name is None else name)
            columns.append(index.get_level_values(level))
    is_pivot = index.nlevels == 1 and None not in (index.name, frame.columns.name)
    # Pivoting also makes a row of each numbered edge, with a column for each of its attributes.
    is_pivot &= not (index.dtype.kind in "iu" and width == 3 and isinstance(names[0], str))
    return Table(names, columns, index=range(width, len(names)), is_pivot=is_pivot)


def _lined_up(columns: dict[Hashable, Any], report: ReadReport) -> list[Any]:
    """Put Series that have the same labels into the first one's order, as pandas would."""
    series = {name: v for name, v in columns.items() if comes_from("pandas", v, "Series")}
    lined_up = dict(columns)
    first = next(iter(series), None)
    for name, values in series.items():
        wanted, index = series[first].index, values.index
        if len(index) != len(wanted) or index.equals(wanted):
            continue
        if index.is_unique and wanted.is_unique and index.isin(wanted).all():
            lined_up[name] = values.reindex(wanted)
        else:
            report.warnings.append(
                f"the Series {first!r} and {name!r} have different labels in their index, so "
                "their rows were paired by position; their to_numpy() does so without this warning"
            )
    return list(lined_up.values())
