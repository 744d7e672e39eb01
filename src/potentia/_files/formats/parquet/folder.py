"""A Parquet table in several files, as Spark, Dask, DuckDB and Polars write it."""

from __future__ import annotations

import errno
import io
import os
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from potentia._edges.tables import ReadReport
from potentia._edges.tables.numbers import whole_numbers
from potentia._edges.tables.options import TableOptions
from potentia._files.formats.parquet.parts import Part
from potentia._files.formats.parquet.reading import looks_like_parquet, read_parts
from potentia._files.streams.messages import format_error, quote
from potentia._files.suffixes import suffix_of
from potentia._graph import Graph

_SUFFIXES = (".parquet", ".parq", ".pq")
_MISSING_KEY = "__HIVE_DEFAULT_PARTITION__"
_DECIMAL = re.compile(r"-?\d{1,30}(?:\.\d+)?(?:[eE][-+]?\d{1,2})?")
# Beside these, the files are not the table.
_REFUSALS = {
    "_delta_log": "this is a Delta table, whose files include rows that were deleted",
    ".hoodie": "this is a Hudi table, whose files include rows that were deleted",
    "metadata/version-hint.text": "this is an Iceberg table, whose files include deleted rows",
}


def _in_number_order(path: Path) -> list[Any]:
    """Put part.2 before part.10."""
    pieces = re.split(r"([0-9]+)", path.name)
    return [[int(piece) if at % 2 else piece for at, piece in enumerate(pieces)], path.name]


def _entries(folder: Path) -> list[Path]:
    """Writers keep their own records, such as _SUCCESS, under a leading dot or underscore."""
    shown = (path for path in folder.iterdir() if "=" in path.name or path.name[0] not in "._")
    return sorted((path for path in shown if path.suffix != ".crc"), key=_in_number_order)


def _files(folder: Path) -> Iterator[Path]:
    waiting, seen = [folder], set()
    while waiting:
        if not (path := waiting.pop()).is_dir():
            yield path
        elif (real := path.resolve()) not in seen:  # links may lead in a circle
            seen.add(real)
            waiting += reversed(_entries(path))


def _is_part(path: Path) -> bool:
    if path.suffix.lower() in _SUFFIXES or not path.is_file():
        return path.suffix.lower() in _SUFFIXES and (path.is_file() or not path.exists())
    with path.open("rb") as file:  # Hive's parts have no suffix
        return looks_like_parquet(file.read(8))


def _keys(folder: Path, paths: list[Path]) -> list[dict[str, Any]]:
    """Return, for each file, the values that the names of its folders give, such as year=2024."""
    keys: list[dict[str, Any]] = []
    for path in paths:
        pairs = (name.split("=", 1) for name in path.relative_to(folder).parts[:-1] if "=" in name)
        keys.append({unquote(key): unquote(value) for key, value in pairs if value != _MISSING_KEY})
    for column in {column for row in keys for column in row}:
        rows = [row for row in keys if column in row]
        texts = [row[column] for row in rows]
        values: list[Any] = texts
        if (integers := whole_numbers(texts)) is not None:
            values = integers.tolist()
        elif all(map(_DECIMAL.fullmatch, texts)) and any("." in text for text in texts):
            values = list(map(float, texts))
        for row, value in zip(rows, values, strict=True):
            row[column] = value
    return keys


def read_parquet_folder(name: str, options: TableOptions, report: ReadReport) -> Graph:
    folder = Path(name)
    is_named = options.format is not None or suffix_of(name) in _SUFFIXES
    if not (is_named or any("=" in path.name or _is_part(path) for path in _entries(folder))):
        raise IsADirectoryError(errno.EISDIR, "Is a directory, with no Parquet files in it", name)
    for mark, cause in _REFUSALS.items():
        if (folder / mark).exists():
            advice = "load it with its own library, and use Graph.from_dataframe"
            raise format_error(name, None, f"{cause}; {advice}")
    paths: list[Path] = []
    others: list[Path] = []
    for path in _files(folder):
        (paths if _is_part(path) else others).append(path)
    if not paths:
        raise format_error(name, None, "the folder holds no Parquet files")
    if others:
        shown = quote(str(others[0].relative_to(folder)))
        report.warnings.append(f"{name}: files that are not Parquet were passed over: {shown}")
    if (folder / "_temporary").exists():
        report.warnings.append(f"{name}: '_temporary' shows that its writer did not finish")
    report.remarks.append(f"a folder of {len(paths):,} file{'s' * (len(paths) > 1)}")
    parts = [
        Part(os.fspath(path), partial(io.FileIO, path), keys)
        for path, keys in zip(paths, _keys(folder, paths), strict=True)
    ]
    return read_parts(name, parts, options, report)
