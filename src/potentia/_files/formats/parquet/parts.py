"""One Parquet file, read a column at a time with its checksums verified."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from itertools import product
from typing import IO, Any

from potentia._base.errors import GraphFormatError
from potentia._base.steps import interruptibly
from potentia._files.streams.extras import import_extra
from potentia._files.streams.limits import expansion_objection
from potentia._files.streams.messages import format_error, quote

NOTES_KEY = b"potentia"
# Older writers store text as plain bytes.
TEXT_TYPES = ("string", "large_string", "string_view", "binary", "large_binary", "binary_view")
TRUST_ADVICE = "if you trust it, use Graph.from_dataframe"

_BATCH_ROWS = 1 << 20
# Strings that share prefixes can unfold without bound, so they are measured in small batches.
_PREFIXED_BATCH_ROWS = 1 << 8
_USUAL_NAME_BYTES = 256
_GATHERED_BYTES = 1 << 23


def import_pyarrow() -> Any:
    return import_extra("pyarrow.parquet", "parquet", "Parquet files")


class _StoppedError(Exception):
    pass


class _Hollow(io.RawIOBase):
    """A file of some size that stops its reader at the first read."""

    def __init__(self, size: int) -> None:
        self._size = size

    def readable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = 0) -> int:
        return self._size

    def read(self, size: int = -1) -> bytes:
        raise _StoppedError


class Part:
    """`keys` are the columns that the names of its folders give, as in ``year=2024``."""

    def __init__(
        self,
        name: str,
        open: Callable[[], AbstractContextManager[IO[bytes]]],
        keys: dict[str, Any] | None = None,
    ) -> None:
        self.name, self._open, self.keys = name, open, keys or {}
        self._pa = import_pyarrow()
        self._metadata = None
        with self._file() as file:
            self._metadata, self.schema = file.metadata, file.schema_arrow
            self._check_column_records(file.metadata)
            groups = list(map(file.metadata.row_group, range(file.num_row_groups)))
            self.num_rows: int = sum(group.num_rows for group in groups)
            if self.num_rows != file.metadata.num_rows or self.num_rows < 0:
                raise self._damage("its counts of rows disagree")
            self._unpacked_bytes: dict[str, int] = {}
            self._encodings: dict[str, set[str]] = {}
            for chunk in (group.column(i) for group in groups for i in range(group.num_columns)):
                path = chunk.path_in_schema
                size = self._unpacked_bytes.get(path, 0) + chunk.total_uncompressed_size
                self._unpacked_bytes[path] = size
                self._encodings.setdefault(path, set()).update(chunk.encodings)
            self.columns: list[str] = self.schema.names
        if len(set(self.columns)) < len(self.columns):
            raise format_error(name, None, "two columns have the same name")

    def _check_column_records(self, metadata: Any) -> None:
        """Have pyarrow go through the footer's records of the columns where it can raise.

        Its accessor for them ends the process if one is damaged. Starting a read does not.
        """
        file = self._pa.parquet.ParquetFile(_Hollow(self.size), metadata=metadata, pre_buffer=False)
        for group, column in product(range(metadata.num_row_groups), range(metadata.num_columns)):
            with suppress(_StoppedError):
                file.reader.read_row_group(group, [column], use_threads=False)

    def _damage(self, cause: str) -> GraphFormatError:
        return format_error(self.name, None, f"the Parquet data is truncated or damaged: {cause}")

    @contextmanager
    def _file(self, **settings: Any) -> Iterator[Any]:
        with self._open() as stream:
            self.size = stream.seek(0, os.SEEK_END)
            try:
                yield self._pa.parquet.ParquetFile(
                    stream,
                    metadata=self._metadata,
                    # Long lists of nodes need more than the default room; the size bounds them.
                    thrift_string_size_limit=min(max(1, self.size), 2**31 - 1),
                    pre_buffer=False,
                    page_checksum_verification=True,
                    **settings,
                )
            except (MemoryError, GraphFormatError):
                raise
            except (self._pa.ArrowException, OSError, ValueError) as error:
                raise self._damage(quote(str(error), 200)) from None

    def objection(self, column: str) -> str | None:
        """Return why the column is not to be unpacked, or None."""
        kind = self.schema.field(column).type
        if self._pa.types.is_nested(kind):
            return f"the column {quote(column)} holds {quote(str(kind))}, not single values"
        bomb = expansion_objection("parquet", self.size, self._unpacked_bytes.get(column, 0))
        return bomb and f"{bomb}; {TRUST_ADVICE}"

    def read(self, column: str, limit: int | None = None) -> list[Any]:
        """Return the arrays that make up a column, or that start with its first `limit` rows."""
        if objection := self.objection(column):
            raise format_error(self.name, None, objection)
        count = self.num_rows if limit is None else min(limit, self.num_rows)
        encodings = self._encodings.get(column, set())
        kind = self.schema.field(column).type
        is_text = str(kind) in TEXT_TYPES
        # As a dictionary, a long name that repeats is never spelled out for each row. pyarrow
        # cannot make one from the delta encodings.
        is_delta = any(encoding.startswith("DELTA") for encoding in encodings)
        is_prefixed = "DELTA_BYTE_ARRAY" in encodings
        step = min(count, _PREFIXED_BATCH_ROWS if is_prefixed else _BATCH_ROWS)
        arrays: list[Any] = []
        with self._file(read_dictionary=[column] if is_text and not is_delta else None) as file:
            batches = file.iter_batches(step, columns=[column], use_threads=False)
            pieces = self._pieces(batches, column, count)
            if is_prefixed:
                pieces = self._gathered(pieces)
            take = next if limit else lambda *both: interruptibly(lambda: next(*both))
            while (array := take(pieces, None)) is not None:
                if is_text and not self._pa.types.is_dictionary(array.type):
                    is_bytes = "binary" in str(kind)
                    plain = self._pa.large_binary() if is_bytes else self._pa.large_string()
                    array = array.cast(plain).dictionary_encode()
                array.validate(full=True)
                arrays.append(array)
        return arrays

    def _pieces(self, batches: Iterator[Any], column: str, count: int) -> Iterator[Any]:
        while count > 0:
            if (batch := next(batches, None)) is None:
                raise self._damage(f"the column {quote(column)} ends early")
            yield batch[column][:count]
            count -= len(batch)

    def _gathered(self, pieces: Iterator[Any]) -> Iterator[Any]:
        waiting: list[Any] = []
        excess = size = 0
        for piece in pieces:
            excess += piece.nbytes - _USUAL_NAME_BYTES * len(piece)
            if objection := expansion_objection("parquet", self.size, excess):
                raise format_error(self.name, None, f"{objection}; {TRUST_ADVICE}")
            waiting.append(piece)
            if (size := size + piece.nbytes) > _GATHERED_BYTES:
                yield self._pa.concat_arrays(waiting)
                waiting, size = [], 0
        if waiting:
            yield self._pa.concat_arrays(waiting)
