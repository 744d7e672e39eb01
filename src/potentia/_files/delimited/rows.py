"""Columns of numbers or of ready cells, as lines of text."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._core.parse import integer_lines

# Formatting this many rows of floats takes about a hundredth of a second.
ROWS_PER_STEP = 1 << 13


def format_rows(columns: Sequence[NDArray[Any]], delimiter: str, prefix: str = "") -> str:
    """Return a line for each row. A float prints as the shortest digits that read back exactly."""
    if all(column.dtype.kind == "i" for column in columns):
        return integer_lines(np.stack(columns, 1, dtype=np.int64), delimiter, prefix.encode())
    values: list[object] = [None] * (len(columns) * len(columns[0]))
    for number, column in enumerate(columns):
        values[number :: len(columns)] = column.tolist()
    line = prefix + delimiter.join(["%s"] * len(columns)) + "\n"
    return line * len(columns[0]) % tuple(values)
