"""One view of a table's column, whichever library holds it."""

from __future__ import annotations

import datetime
import enum
import re
from collections.abc import Hashable, Iterator, Mapping, Sequence, Set, Sized
from itertools import filterfalse, islice
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import is_missing
from potentia._edges import comes_from
from potentia._edges.kept import kept_array
from potentia._edges.tables.weights import Weights, typed_weights

Codes = tuple[NDArray[Any], list[Any]]
# Names end to end, where each starts, and for each row the index of its name.
Texts = tuple[NDArray[np.uint8], NDArray[np.int64], NDArray[Any]]

SAMPLE_ROWS = 100
# A number as text, perhaps with a currency or a unit: "4.5", "$4", "12 km", "7%".
_AMOUNT = re.compile(
    r"[^\w#]{0,3}\d[\d.,' ]*(?:e[-+]?\d+)?(?: [^\W\d]{1,7}|k?m|min|[hs]|kwh|kg)?\W{0,3}", re.I
)


class Content(enum.IntEnum):
    """How ready a column is to give weights."""

    OTHER = 0
    AMOUNTS = 1  # numbers with gaps, decimals, durations, or text such as "4 km"
    NUMBERS = 2


def is_amount(value: object) -> bool:
    if isinstance(value, str):
        return _AMOUNT.fullmatch(value[:100]) is not None
    return isinstance(value, Number | datetime.timedelta) and not isinstance(value, bool)


class Column:
    """A list or a NumPy array. The subclasses do the same through their library's fast paths."""

    def __init__(self, values: Any) -> None:
        self._values = values

    def __len__(self) -> int:
        if not self._is_flat():
            raise TypeError(f"a column must be a list or a flat array, not {self._values!r:.60}")
        return len(self._values)

    def _is_flat(self) -> bool:
        values = self._values
        # These have a length too, but their items are not a column's values.
        is_other = isinstance(values, str | bytes | Mapping | Set)
        return not is_other and isinstance(values, Sized) and getattr(values, "ndim", 1) == 1

    def rows(self, part: slice) -> Column:
        values = self._values
        return type(self)((values if hasattr(values, "__getitem__") else list(values))[part])

    def numbers(self) -> NDArray[Any] | None:
        """The values, if their type is one of NumPy's numbers. Only floats have nulls, as NaN."""
        values = self._values
        return values if type(values) is np.ndarray and values.dtype.kind in "iuf" else None

    def durations(self) -> NDArray[Any] | None:
        """The values, if their type is a span of time."""
        values = self._values
        return values if type(values) is np.ndarray and values.dtype.kind == "m" else None

    def objects(self) -> list[Any]:
        return self._values.tolist() if np.ma.isMaskedArray(self._values) else list(self._values)

    def sample(self) -> list[Any]:
        """The first values that are not null."""
        values = self._values if self._is_flat() else ()
        present = filterfalse(lambda value: value is np.ma.masked or is_missing(value), values)
        return list(islice(present, SAMPLE_ROWS))

    def content(self) -> Content:
        if not (sample := self.sample()):
            return Content.OTHER
        numbers = self.numbers()
        if numbers is not None and not (numbers.dtype.kind == "f" and np.isnan(numbers).any()):
            return Content.NUMBERS
        return Content.AMOUNTS if 2 * sum(map(is_amount, sample)) >= len(sample) else Content.OTHER

    def weights(self) -> Weights:
        """The values for `Graph`, which decides their type. Spans of time become seconds."""
        array = self.numbers()
        array = self.durations() if array is None else array
        return typed_weights(self.objects() if array is None else array)

    def kept(self) -> NDArray[Any]:
        """The values for `Graph.edge_data`."""
        return kept_array(self.weights())

    def as_integers(self, labels: Sequence[Hashable]) -> NDArray[np.int64] | None:
        """The numbers that labels spell. Only text from a file has no type of its own to keep."""
        return None

    def texts(self) -> Iterator[Texts] | None:
        """The rows in blocks, if they are strings in UTF-8 already and none is null."""
        return None

    def codes(self) -> Codes:
        """For each row an index into a list of values, and that list."""
        values = self._values
        has_plain_items = isinstance(values, np.ndarray) and values.dtype.kind not in "mM"
        distinct: dict[Hashable, int] = {}
        labels = values.tolist() if has_plain_items else self.objects()
        codes = [distinct.setdefault(label, len(distinct)) for label in labels]
        return np.array(codes, np.intp), list(distinct)


class _PandasColumn(Column):
    def rows(self, part: slice) -> Column:
        return _PandasColumn(self._values.iloc[part])

    def numbers(self) -> NDArray[Any] | None:
        series = self._values
        if series.dtype.kind not in "iuf" or (series.dtype.kind != "f" and series.hasnans):
            return None
        kind = getattr(series.dtype, "numpy_dtype", None)  # of a type with nulls of its own
        has_nulls = kind is not None and series.hasnans
        array = series.to_numpy(kind, na_value=np.nan) if has_nulls else np.asarray(series)
        return array if array.dtype.kind in "iuf" else None

    def durations(self) -> NDArray[Any] | None:
        return (
            Column(np.asarray(self._values)).durations() if self._values.dtype.kind == "m" else None
        )

    def sample(self) -> list[Any]:
        first = self._values.iloc[:SAMPLE_ROWS]
        return list(self._values.dropna().iloc[:SAMPLE_ROWS] if first.hasnans else first)

    def codes(self) -> Codes:
        codes, distinct = self._values.factorize()
        # Nulls have the code -1, and so pick the last item.
        return codes, distinct.tolist() + ([None] if codes.min(initial=0) < 0 else [])


class _PolarsColumn(Column):
    def numbers(self) -> NDArray[Any] | None:
        series, dtype = self._values, self._values.dtype
        fits = dtype.is_float() or (dtype.is_integer() and "128" not in str(dtype))
        return series.to_numpy() if fits and (dtype.is_float() or not series.null_count()) else None

    def durations(self) -> NDArray[Any] | None:
        return self._values.to_numpy() if str(self._values.dtype).startswith("Duration") else None

    def objects(self) -> list[Any]:
        series = self._values
        values = list(series.to_list())
        if getattr(series.dtype, "time_unit", None) == "ns":  # finer than Python's own types
            exact = series.to_numpy()
            for row in np.flatnonzero((exact.view(np.int64) % 1000 != 0) & ~np.isnat(exact)):
                values[row] = exact[row]
        return values

    def sample(self) -> list[Any]:
        return Column(self._values.drop_nulls().head(SAMPLE_ROWS).to_list()).sample()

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
    def _decoded(self) -> Any:
        array = self._values
        return array.cast(array.type.value_type) if self._is("dictionary") else array

    def _is(self, *kinds: str) -> bool:
        from pyarrow import types

        return any(getattr(types, f"is_{kind}")(self._values.type) for kind in kinds)

    def numbers(self) -> NDArray[Any] | None:
        import pyarrow

        array = self._values
        if array.null_count and not self._is("floating", "dictionary"):
            return None
        if self._is("dictionary") and pyarrow.types.is_primitive(array.type.value_type):
            return _ArrowColumn(self._decoded()).numbers()
        if self._is("decimal"):
            try:
                return np.asarray(array.cast(pyarrow.int64()))
            except pyarrow.ArrowInvalid:  # not all are whole
                return None
        return np.asarray(array) if self._is("integer", "floating") else None

    def durations(self) -> NDArray[Any] | None:
        return np.asarray(self._values) if self._is("duration") else None

    def objects(self) -> list[Any]:
        return list(self._values.to_pylist())

    def sample(self) -> list[Any]:
        array = self._values
        if self._is("nested", "timestamp", "date", "time"):  # no weights, and may not convert
            return []
        first = array[:SAMPLE_ROWS]
        if first.null_count and not self._is("string_view", "binary_view"):
            first = array.drop_null()[:SAMPLE_ROWS]
        return Column(first.to_pylist()).sample()

    def texts(self) -> Iterator[Texts] | None:
        array = self._values
        kind = array.type.value_type if self._is("dictionary") else array.type
        if array.null_count or str(kind) not in ("string", "large_string", "string_view"):
            return None
        chunks = getattr(array, "chunks", [array])
        if self._is("dictionary") and any(chunk.dictionary.null_count for chunk in chunks):
            return None
        return (_texts(chunk) for chunk in chunks if len(chunk))

    def codes(self) -> Codes:
        import pyarrow

        array = self._values
        if self._is("string_view"):
            array = array.cast(pyarrow.large_string())
        elif not self._is("string", "large_string", "dictionary"):
            return super().codes()
        if array.null_count or not len(array):
            return super().codes()
        # A dictionary stays one, so that a long name which repeats is never spelt out for each row.
        array = array if self._is("dictionary") else array.dictionary_encode()
        chunks = array.unify_dictionaries().chunks if hasattr(array, "chunks") else [array]
        codes = np.concatenate([np.asarray(chunk.indices) for chunk in chunks], dtype=np.intp)
        is_used = np.zeros(len(chunks[0].dictionary), bool)
        is_used[codes] = True
        return (is_used.cumsum() - 1)[codes], chunks[0].dictionary.filter(is_used).to_pylist()


def _texts(chunk: Any) -> Texts:
    import pyarrow

    is_coded = pyarrow.types.is_dictionary(chunk.type)
    names = (chunk.dictionary if is_coded else chunk).cast(pyarrow.large_string())
    _, offsets, text = names.buffers()
    bounds = np.frombuffer(offsets, np.int64, len(names) + 1, 8 * names.offset)
    rows = np.asarray(chunk.indices) if is_coded else np.arange(len(chunk))
    return np.frombuffer(text or b"", np.uint8), bounds, rows


def as_column(values: Any) -> Column:
    if isinstance(values, Column):
        return values
    if comes_from("pandas", values) and getattr(values, "ndim", None) == 1:
        import pandas

        return _PandasColumn(values if hasattr(values, "iloc") else pandas.Series(values))
    if comes_from("polars", values, "Series"):
        return _PolarsColumn(values)
    return _ArrowColumn(values) if comes_from("pyarrow", values) else Column(values)
