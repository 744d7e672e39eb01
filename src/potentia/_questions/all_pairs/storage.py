"""Where a distance matrix goes: into memory, if there is room, or into the caller's array."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base import memory

# Asking how much memory is free takes longer than filling a matrix of this size.
_SMALL_BYTES = 1 << 22


def has_room(needed: int) -> bool:
    return needed <= _SMALL_BYTES or needed <= memory.available_bytes()


def require_room(shape: tuple[int, int], dtype: np.dtype[Any], other_bytes: int = 0) -> None:
    rows, columns = shape
    needed = rows * columns * dtype.itemsize + other_bytes
    if not has_room(needed):
        free = memory.format_bytes(memory.available_bytes())
        raise MemoryError(
            f"{rows:,} x {columns:,} distances as {dtype} need {memory.format_bytes(needed)}, "
            f"and {free} of memory is free. Write them to a file "
            "with out=numpy.lib.format.open_memmap(...), ask for fewer rows with sources=, or "
            "reduce them block by block with Dask (potentia.dask.all_pairs)"
        )


def checked_out(out: object, shape: tuple[int, int], dtype: np.dtype[Any]) -> NDArray[Any]:
    if not isinstance(out, np.ndarray):
        raise TypeError(
            "out must be a NumPy array, such as numpy.lib.format.open_memmap gives for a file, "
            f"not {type(out).__name__}"
        )
    if out.shape != shape:
        raise ValueError(f"out must have shape {shape}, a row for each source, not {out.shape}")
    if dtype not in (np.float64, out.dtype):
        raise TypeError(f"out has dtype {out.dtype}, but dtype={dtype} was asked for")
    if not out.flags.writeable:
        raise ValueError("out is read-only")
    return np.asarray(out)


def mark_rows_unfinished(out: NDArray[Any]) -> None:
    """A new file is full of zeros, which would pass for distances if the run were cut short."""
    mark = math.nan if out.dtype.kind == "f" else np.iinfo(out.dtype).min
    # Each row may be a page to fetch from disk, so Ctrl-C gets a look between a few.
    for row in range(0, len(out), 16):
        out[row : row + 16, -1:] = mark
