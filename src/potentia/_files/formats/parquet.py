"""Parquet tables of edges, through pyarrow."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from potentia._core.parse import NameTable
from potentia._files.contents import Contents
from potentia._files.edges import EdgeBlocks, build_graph
from potentia._files.notes import Notes
from potentia._files.options import ReadOptions
from potentia._files.streams.limits import Budget, expansion_objection
from potentia._files.streams.messages import quote
from potentia._files.streams.source import Source
from potentia._files.streams.steps import interruptibly, slices
from potentia._files.streams.target import Target
from potentia._files.suffixes import File
from potentia._files.tables.columns import choose_columns
from potentia._files.tables.names import label_nodes
from potentia._graph import Graph

_NOTES_KEY = b"potentia"
_BATCH_ROWS = 1 << 20
_STEP_ROWS = 1 << 16


def _pyarrow() -> Any:
    try:
        import pyarrow
        import pyarrow.parquet
    except ImportError as error:
        raise ImportError(f"Parquet files need pyarrow (pip install pyarrow): {error}") from error
    return pyarrow


@contextmanager
def _seekable(file: File, source: Source) -> Iterator[IO[bytes]]:
    """Parquet keeps its index at the end, so anything but a plain file is copied to disk first."""
    is_path = isinstance(file, str | os.PathLike) and file != "-"
    if is_path and not source.is_compressed and os.path.isfile(source.name):
        with open(source.name, "rb") as plain:
            yield plain
    else:
        with tempfile.TemporaryFile() as copy:
            for chunk in source:
                copy.write(chunk)
            yield copy


def read_parquet(file: File, source: Source, options: ReadOptions) -> Graph:
    if not source.is_parquet:
        raise source.error("this is not a Parquet file: it does not start with 'PAR1'")
    pa = _pyarrow()
    with _seekable(file, source) as stream:
        try:
            return _Reader(pa, stream, source, options).graph()
        except MemoryError:
            raise
        except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
            cause = quote(str(error), 200)
            raise source.error(f"the Parquet data is truncated or damaged: {cause}") from None


class _Reader:
    def __init__(self, pa: Any, stream: IO[bytes], source: Source, options: ReadOptions) -> None:
        self._pa, self._source, self._options = pa, source, options
        self._size = stream.seek(0, os.SEEK_END)
        self._budget, self._names, self._blocks = Budget(), NameTable(), EdgeBlocks()
        # Long lists of nodes need more than the default room, and the file's size bounds them.
        settings = {"thrift_string_size_limit": min(self._size, 2**31 - 1), "pre_buffer": False}
        self._schema = pa.parquet.ParquetFile(stream, **settings).schema_arrow
        self._columns = self._choose_columns()
        self._ends = self._columns[:2]
        self._has_text = not all(self._is_number(name) for name in self._ends)
        # As dictionaries, long names that repeat are never spelled out for each row.
        self._file = pa.parquet.ParquetFile(stream, read_dictionary=self._ends, **settings)

    def _type(self, column: str) -> Any:
        kind = self._schema.field(column).type
        return kind.value_type if self._pa.types.is_dictionary(kind) else kind

    def _is_number(self, column: str) -> bool:
        types, kind = self._pa.types, self._type(column)
        return bool(types.is_integer(kind) or types.is_floating(kind) or types.is_decimal(kind))

    def _choose_columns(self) -> list[str]:
        names = self._schema.names
        if len(set(names)) < len(names):
            raise self._source.error("two columns have the same name")
        try:
            chosen = choose_columns(
                names, len(names), self._options, lambda column: self._is_number(names[column])
            )
        except ValueError as error:
            raise self._source.error(str(error)) from None
        columns = [names[column] for column in chosen if column is not None]
        for role, column in zip(("tail", "head", "weight"), columns, strict=False):
            kind = str(self._type(column))
            is_text = kind in ("string", "large_string", "string_view")
            if not (self._is_number(column) or (is_text and role != "weight")):
                wanted = "numbers" if role == "weight" else "integers or strings"
                cause = f"the {role} column {quote(column)} holds {quote(kind)}, not {wanted}"
                raise self._source.error(cause)
        return columns

    def _check_declared_sizes(self) -> None:
        metadata = self._file.metadata
        groups = [metadata.row_group(index) for index in range(metadata.num_row_groups)]
        rows = max(metadata.num_rows, sum(group.num_rows for group in groups))
        chunks = (group.column(index) for group in groups for index in range(group.num_columns))
        unpacked = sum(
            c.total_uncompressed_size for c in chunks if c.path_in_schema in self._columns
        )
        if objection := self._budget.objection(0, rows):
            raise self._source.error(f"the declared {objection}")
        if objection := expansion_objection("parquet", self._size, max(unpacked, 16 * rows)):
            raise self._source.error(f"{objection}; if you trust it, use Graph.from_dataframe")

    def _notes(self) -> Notes:
        notes = Notes()
        try:
            for line in (self._schema.metadata or {}).get(_NOTES_KEY, b"").splitlines():
                notes.take(line)
        except ValueError as error:
            raise self._source.error(str(error)) from None
        return notes

    def graph(self) -> Graph:
        self._check_declared_sizes()
        notes = self._notes()
        self._blocks.is_float = any(
            not self._pa.types.is_integer(self._type(column)) for column in self._columns[2:]
        )
        batches = self._file.iter_batches(_BATCH_ROWS, columns=self._columns, use_threads=False)
        while (batch := interruptibly(lambda: next(batches, None))) is not None:
            for part in slices(len(batch), _STEP_ROWS):
                self._add(batch[part])
        names = None if self._has_text else self._names.integers()
        nodes, positions = label_nodes(
            self._source.name, self._names.strings() if names is None else names, notes
        )
        edges = self._blocks.join(positions)
        return build_graph(self._source.name, edges, nodes, notes, self._options.directed)

    def _refuse_rows(self, is_bad: NDArray[np.bool_], cause: str) -> None:
        if is_bad.any():
            row = self._blocks.count + int(is_bad.argmax()) + 1
            raise self._source.error(f"row {row}: {cause}")

    def _add(self, rows: Any) -> None:
        for column in self._columns:
            if rows[column].null_count:
                is_null = rows[column].is_null().to_numpy(zero_copy_only=False)
                self._refuse_rows(is_null, f"the value of {quote(column)} is missing")
        ids = self._intern(rows)
        self._blocks.append(ids[0::2], ids[1::2], self._weights(rows))
        sizes = len(self._names), self._blocks.count, self._names.text_size
        if objection := self._budget.objection(*sizes):
            raise self._source.error(f"the first {objection}")

    def _integers(self, array: Any, column: str) -> Any:
        try:
            return array.cast(self._pa.int64())
        except self._pa.ArrowInvalid as error:
            cause = f"the column {quote(column)} must hold integers of 64 bits: {error}"
            raise self._source.error(cause) from None

    def _intern(self, rows: Any) -> NDArray[np.int32]:
        """Return the id of each edge's tail and head in turn."""
        pa, count = self._pa, len(rows)
        values: list[Any] = []
        keys = np.empty(2 * count, np.int64)
        for side, column in enumerate(self._ends):
            array, first = rows[column], sum(map(len, values))
            if pa.types.is_dictionary(array.type):
                used, indices = np.unique(array.indices.to_numpy(), return_inverse=True)
                array = array.dictionary.take(used)
            else:
                indices = np.arange(count)
            if pa.types.is_floating(array.type) or pa.types.is_decimal(array.type):
                array = self._integers(array, column)
            values.append(array.cast(pa.large_string()))
            keys[side::2] = first + indices
        # Strings are numbered as they first appear; integers are sorted later anyway.
        order = np.arange(sum(map(len, values)))
        strings = pa.concat_arrays(values)
        if self._has_text:
            order = np.unique(keys, return_index=True)[1].argsort()
            strings = strings.take(order)
        _, offsets, text = strings.buffers()
        ids = np.empty(len(order), np.int32)
        ids[order] = self._names.intern(
            np.frombuffer(text or b"", np.uint8), np.frombuffer(offsets, np.int64, len(order) + 1)
        )
        return ids[keys]

    def _weights(self, rows: Any) -> NDArray[Any]:
        if len(self._columns) == 2:
            return np.ones(len(rows), np.int64)
        column = self._columns[2]
        if not self._blocks.is_float:
            return np.array(self._integers(rows[column], column))
        array = rows[column]
        if self._pa.types.is_decimal(array.type):
            array = array.cast(self._pa.string())  # the direct cast is not correctly rounded
        weights = np.array(array.cast(self._pa.float64()))
        self._refuse_rows(~(weights > -np.inf), "the weight is NaN or -inf")
        return weights


def write_parquet(contents: Contents, target: Target) -> None:
    pa = _pyarrow()
    labels = contents.names() if contents.integers is None else contents.integers
    kind = pa.string() if contents.integers is None else pa.int64()
    edges = contents.edges
    notes = "".join(contents.table_notes(is_typed=True).lines("#"))
    schema = pa.schema(
        [("tail", kind), ("head", kind), ("weight", pa.from_numpy_dtype(edges.weights.dtype))],
        metadata={_NOTES_KEY: notes} if notes else None,
    )
    with pa.parquet.ParquetWriter(target, schema) as writer:
        for part in slices(len(edges), _STEP_ROWS):
            block = edges[part]
            columns = [labels[block.tails], labels[block.heads], block.weights]
            writer.write_table(pa.table(columns, schema=schema))
