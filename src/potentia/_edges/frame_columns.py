"""One view of a table's column, whichever library holds it."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Set, Sized
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._edges import comes_from, wrong_type

Codes = tuple[NDArray[Any], list[Any]]


class Column:
    """A list or a NumPy array. The subclasses do the same through their library's fast paths."""

    def __init__(self, values: Any) -> None:
        self._values = values

    def __len__(self) -> int:
        values = self._values
        # These have a length too, but their items are not a column's values.
        is_other = isinstance(values, str | bytes | Mapping | Set)
        if is_other or not isinstance(values, Sized) or getattr(values, "ndim", 1) != 1:
            raise TypeError(f"a column must be a list or a flat array, not {values!r:.60}")
        return len(values)

    def numbers(self) -> NDArray[Any] | None:
        """The values, if their type is one of NumPy's numbers and none is null."""
        values = self._values
        return values if type(values) is np.ndarray and values.dtype.kind in "iuf" else None

    def objects(self) -> list[Any]:
        return self._values.tolist() if np.ma.isMaskedArray(self._values) else list(self._values)

    def codes(self) -> Codes:
        """For each row an index into a list of values, and that list."""
        values = self._values
        has_plain_items = isinstance(values, np.ndarray) and values.dtype.kind not in "mM"
        distinct: dict[Hashable, int] = {}
        labels = values.tolist() if has_plain_items else self.objects()
        codes = [distinct.setdefault(label, len(distinct)) for label in labels]
        return np.array(codes, np.intp), list(distinct)


class _PandasColumn(Column):
    def numbers(self) -> NDArray[Any] | None:
        series = self._values
        if series.dtype.kind not in "iuf" or series.hasnans:
            return None
        array = np.asarray(series)
        return array if array.dtype.kind in "iuf" else None

    def codes(self) -> Codes:
        codes, distinct = self._values.factorize()
        # Nulls have the code -1, and so pick the last item.
        return codes, distinct.tolist() + ([None] if codes.min(initial=0) < 0 else [])


class _PolarsColumn(Column):
    def numbers(self) -> NDArray[Any] | None:
        series, dtype = self._values, self._values.dtype
        fits = dtype.is_float() or (dtype.is_integer() and "128" not in str(dtype))
        return series.to_numpy() if fits and not series.null_count() else None

    def objects(self) -> list[Any]:
        return list(self._values.to_list())

    def codes(self) -> Codes:
        import polars

        series = self._values
        if series.dtype in (polars.Categorical, polars.Enum):
            series = series.cast(polars.String)
        if series.dtype != polars.String or series.null_count() or not len(series):
            return super().codes()
        distinct = series.unique()
        codes = series.cast(polars.Enum(distinct)).to_physical()
        return codes.to_numpy(), distinct.to_list()


class _ArrowColumn(Column):
    def numbers(self) -> NDArray[Any] | None:
        from pyarrow import types

        array = self._values
        fits = types.is_integer(array.type) or types.is_floating(array.type)
        return np.asarray(array) if fits and not array.null_count else None

    def objects(self) -> list[Any]:
        return list(self._values.to_pylist())

    def codes(self) -> Codes:
        from pyarrow import compute

        array = self._values
        if str(array.type) not in ("string", "large_string"):
            return super().codes()
        distinct = array.unique()
        return np.asarray(compute.index_in(array, distinct)), distinct.to_pylist()


def _as_column(values: Any) -> Column:
    kinds = {"pandas": _PandasColumn, "polars": _PolarsColumn, "pyarrow": _ArrowColumn}
    library = next((name for name in kinds if comes_from(name, values)), "")
    return kinds.get(library, Column)(values)


def columns_of(table: Any) -> tuple[list[Hashable], list[Column]]:
    """The names and the columns of a pandas, Polars or Arrow table, or of a dict of columns."""
    if comes_from("polars", table, "LazyFrame"):
        table = table.collect()
    if comes_from("polars", table, "DataFrame"):
        names, columns = table.columns, table.get_columns()
    elif comes_from("pyarrow", table) and hasattr(table, "column_names"):
        names, columns = table.column_names, table.columns
    elif comes_from("pandas", table, "DataFrame") or isinstance(table, dict):
        names, columns = table.keys(), [values for _, values in table.items()]
    else:
        raise wrong_type("a pandas, Polars or Arrow table, or a dict of columns", table)
    return list(names), [_as_column(values) for values in columns]
