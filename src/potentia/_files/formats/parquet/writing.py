"""Writes a graph as a Parquet table of edges."""

from __future__ import annotations

from potentia._base.steps import slices
from potentia._files.contents import Contents
from potentia._files.formats.parquet.parts import NOTES_KEY, import_pyarrow
from potentia._files.streams.target import Target

_STEP_ROWS = 1 << 16


def write_parquet(contents: Contents, target: Target) -> None:
    pa = import_pyarrow()
    labels = contents.names() if contents.integers is None else contents.integers
    kind = pa.string() if contents.integers is None else pa.int64()
    edges = contents.edges
    notes = "".join(contents.table_notes(is_typed=True).lines("#"))
    values = zip(["weight", *contents.titles], [edges.weights, *edges.data.values()], strict=True)
    kinds = [
        (n, pa.string() if v.dtype == object else pa.from_numpy_dtype(v.dtype)) for n, v in values
    ]
    schema = pa.schema(
        [("tail", kind), ("head", kind), *kinds],
        metadata={NOTES_KEY: notes} if notes else None,
    )
    with pa.parquet.ParquetWriter(target, schema, write_page_checksum=True) as writer:
        for part in slices(len(edges), _STEP_ROWS):
            block = edges[part]
            columns = [
                labels[block.tails],
                labels[block.heads],
                block.weights,
                *block.data.values(),
            ]
            writer.write_table(pa.table(columns, schema=schema))
