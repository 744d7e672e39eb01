"""Hands Parquet files to the rules for tables, which load only the columns that they use."""

from __future__ import annotations

import re
from contextlib import nullcontext
from dataclasses import replace
from typing import Any

import numpy as np

from potentia._base.errors import GraphFormatError
from potentia._edges.tables import ReadReport, Table, as_table
from potentia._edges.tables.options import TableOptions
from potentia._files.edges import table_graph
from potentia._files.formats.parquet.decimals import as_exact, as_short_floats
from potentia._files.formats.parquet.parts import NOTES_KEY, TRUST_ADVICE, Part, import_pyarrow
from potentia._files.formats.parquet.roles import ENDS, for_role, is_numeric, is_text
from potentia._files.notes import Notes
from potentia._files.streams.limits import Budget, expansion_objection
from potentia._files.streams.messages import format_error, quote
from potentia._files.streams.source import Source
from potentia._graph import Graph

_MARK = re.compile(rb"PAR1[\x00-\x08\x0e-\x1f]")  # text may start with PAR1 too
_SAMPLE_ROWS = 1000
_BYTES_PER_ROW = 16
_PEAK_BYTES_PER_ROW = 100  # whole columns are held while the nodes are numbered
_PERIOD = 12  # of a row repeated, and of two, three or four in turn


def looks_like_parquet(head: bytes) -> bool:
    return _MARK.match(head) is not None


def read_parquet(source: Source, options: TableOptions) -> Graph:
    if not looks_like_parquet(source.head):
        raise source.error("this is not a Parquet file: it does not start with 'PAR1'")
    import_pyarrow()
    with source.seekable() as stream:
        part = Part(source.name, lambda: nullcontext(stream))
        return read_parts(source.name, [part], options, source.report)


def read_parts(name: str, parts: list[Part], options: TableOptions, report: ReadReport) -> Graph:
    # An empty part may not know its columns' types.
    columns = _Columns(name, [part for part in parts if part.num_rows] or parts[:1], report)
    sample, denominator = columns.sample(), 1

    def load(index: int) -> Any:
        nonlocal denominator
        title = sample.column_names[index]
        # By now the report says what each column is for, unless the table is a matrix.
        roles = {chosen: role for role, chosen in report.columns.items()}
        ends = (field for field in sample.schema if roles.get(field.name) in ENDS)
        has_text = any(is_text(field.type) for field in ends)
        column = for_role(columns.whole(title), title, roles.get(title), has_text, options)
        is_only_weight = (
            roles.get(title) == "weight"
            and "reverse weight" not in report.columns
            and not options.rates
        )
        if is_only_weight and (short := as_short_floats(column)):
            column, denominator = short
        return column

    table = replace(as_table(sample), load=load)
    if options.format == "matrix":
        table = _as_matrix(name, table, columns.num_rows)
    graph = table_graph(name, table, options, report, columns.notes())
    return graph if denominator == 1 else as_exact(graph, denominator)


def _as_matrix(name: str, table: Table, num_rows: int) -> Table:
    """Rows that have no labels are numbered from 0, and so are the columns."""
    width = len(table.names)
    if table.index or (width and is_text(table.columns[0].type)):
        return replace(table, is_pivot=True)
    if num_rows != width:
        cause = f"a matrix without labels must be square, not {num_rows:,} by {width:,}"
        raise format_error(name, None, cause)
    columns = [*map(table.column, range(width)), np.arange(width)]
    return Table([*range(width), ""], columns, index=[width], is_pivot=True)


class _Columns:
    """The columns of all the parts, end to end."""

    def __init__(self, name: str, parts: list[Part], report: ReadReport) -> None:
        self._pa, self._name, self._parts, self._report = import_pyarrow(), name, parts, report
        self._names = list(dict.fromkeys(n for part in parts for n in (*part.columns, *part.keys)))
        self.num_rows = sum(part.num_rows for part in parts)
        if objection := Budget(_PEAK_BYTES_PER_ROW).objection(0, self.num_rows):
            raise self._error(f"the declared {objection}")

    def _error(self, cause: str) -> GraphFormatError:
        return format_error(self._name, None, cause)

    def notes(self) -> Notes:
        notes = Notes()
        found = {(part.schema.metadata or {}).get(NOTES_KEY, b"") for part in self._parts}
        if len(found) > 1:
            self._report.warnings.append(
                f"{self._name}: the files' notes differ and were ignored, so the graph has no "
                "source or isolated nodes, and is directed unless you say otherwise"
            )
            return notes
        try:
            for line in found.pop().splitlines():
                notes.take(line)
        except ValueError as error:
            raise self._error(str(error)) from None
        return notes

    def sample(self) -> Any:
        """Return the first rows. A column that is not to be unpacked is all nulls there."""
        count = min(self.num_rows, _SAMPLE_ROWS)
        first = self._parts[0]
        columns = [
            self._pa.nulls(count)
            if name in first.columns and first.objection(name)
            else self._telling_rows(name, count)
            for name in self._names
        ]
        self._refuse_repetition(columns)
        return self._pa.table(columns, self._names, metadata=first.schema.metadata)

    def _telling_rows(self, name: str, count: int) -> Any:
        """Return a column's first rows, or later ones if its numbers only start there."""
        first = self._column(name, count)
        if count == self.num_rows or first.null_count < count or not is_numeric(first.type):
            return first
        whole = self.whole(name)
        start = int(np.asarray(whole.is_valid()).argmax())
        return whole.slice(min(start, self.num_rows - count), count)

    def _refuse_repetition(self, sample: list[Any]) -> None:
        """With the delta encodings regular graphs shrink as bombs do, but their rows vary."""
        size = sum(part.size for part in self._parts)
        objection = expansion_objection("parquet", size, _BYTES_PER_ROW * self.num_rows)
        if objection and all(column[_PERIOD:].equals(column[:-_PERIOD]) for column in sample):
            raise self._error(f"{objection}; {TRUST_ADVICE}")

    def whole(self, name: str) -> Any:
        return self._column(name, self.num_rows)

    def _column(self, name: str, count: int) -> Any:
        pa, arrays = self._pa, []
        limit = count if count < self.num_rows or count <= _SAMPLE_ROWS else None
        for part in self._parts:
            if (rows := min(count, part.num_rows)) == 0:
                break
            count -= rows
            if name in part.columns:
                arrays += part.read(name, limit and rows)
            elif isinstance(value := part.keys.get(name), str):
                arrays.append(pa.DictionaryArray.from_arrays(np.zeros(rows, np.int32), [value]))
            else:
                arrays.append(pa.repeat(value, rows))
        kinds = list(dict.fromkeys(array.type for array in arrays))
        if len(kinds) <= 1:
            first = self._parts[0]
            empty = first.schema.field(name).type if name in first.columns else pa.null()
            return pa.chunked_array(arrays, kinds[0] if kinds else empty)
        try:
            tables = [pa.table([array], [name]) for array in arrays]
            return pa.concat_tables(tables, promote_options="permissive")[name]
        except (pa.ArrowInvalid, pa.ArrowTypeError, pa.ArrowNotImplementedError):
            shown = " and ".join(str(getattr(kind, "value_type", kind)) for kind in kinds[:3])
            raise self._error(f"the files disagree on {quote(name)}: it holds {shown}") from None
