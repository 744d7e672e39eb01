"""The type of a column that is kept beside the weights."""

from __future__ import annotations

from numbers import Integral, Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import is_missing


def kept_array(values: Any) -> NDArray[Any]:
    """Return a new array: int64, floats with NaN for a gap, or else objects with None for one."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        if np.ma.is_masked(values) or values.dtype.kind == "f":
            kind = values.dtype if values.dtype.kind == "f" and values.itemsize < 8 else np.float64
            return np.asarray(np.ma.filled(values.astype(kind), np.nan))
        if values.dtype.kind != "u" or values.max(initial=0) < 2**63:
            return np.array(values, np.int64)
    items = values.tolist() if isinstance(values, np.ndarray) else values
    kinds = set(map(type, items))
    if all(issubclass(kind, Integral | np.bool_) for kind in kinds):
        try:
            return np.array(items, np.int64)
        except OverflowError:  # such as long ids, which floats would round
            return np.fromiter(map(int, items), object, len(items))
    if not kinds <= {int, float}:
        items = [None if is_missing(item) else item for item in items]
        kinds = set(map(type, items)) - {type(None)}
    if all(issubclass(kind, Number) and not issubclass(kind, complex) for kind in kinds):
        return np.array(items, np.float32 if kinds == {np.float32} else np.float64)
    return np.fromiter(items, object, len(items))
