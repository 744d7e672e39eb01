"""Turns what callers pass into the contiguous arrays that the binding takes, losing nothing."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import chain, islice
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

_INT64 = np.iinfo(np.int64)
# Items between looks at Ctrl-C; few enough to stay in the cache.
_STEP = 256

_T = TypeVar("_T")


def stepwise(items: Iterable[_T]) -> Iterator[_T]:
    """The same items. A consumer written in C, such as `dict`, can now be stopped by Ctrl-C."""
    rest = iter(items)
    return chain.from_iterable(iter(lambda: list(islice(rest, _STEP)), []))


def name_edge(edge: int, tail: Hashable, head: Hashable, directed: bool) -> str:
    return f"edge {edge} ({tail!r} {'->' if directed else '--'} {head!r})"


def is_missing(value: object) -> bool:
    """Whether a value is one of the ways to write a null: None, NaN, NaT or pandas.NA."""
    if isinstance(value, float | np.floating | np.datetime64 | np.timedelta64):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def may_have_rounded(array: NDArray[Any]) -> bool:
    """Whether NumPy, making this array of a list, may have changed an integer or a mixed type."""
    if array.dtype.kind != "f":
        return array.dtype.kind not in "biu"
    sizes = np.abs(array, dtype=np.float64) if array.itemsize < 8 else np.abs(array)
    return bool(((sizes >= 2.0**53) & (sizes < np.inf)).any())


def _edge_weight(edge: int) -> str:
    return f"the weight of edge {edge}"


def _as_vector(values: Any, name: str, describe: Callable[[int], str]) -> NDArray[Any]:
    if type(values) is not np.ndarray and hasattr(values, "mask") and np.ma.is_masked(values):
        raise ValueError(f"{describe(int(np.argmax(values.mask)))} is missing (masked)")
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.fromiter(values, object)  # ragged; the item at fault is named later
    if array.ndim == 0:
        raise TypeError(f"{name} must be an array or a list, not {type(values).__name__}")
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, not of shape {array.shape}")
    return array


def _native(array: NDArray[Any], dtype: type) -> NDArray[Any]:
    result: NDArray[Any] = np.ascontiguousarray(array, dtype)
    return result if result.flags.aligned else result.copy()


def _from_objects(values: list[Any], describe: Callable[[int], str]) -> NDArray[Any]:
    """Converts one by one what NumPy would round, or turn into text, without a word."""
    for index, value in enumerate(values):
        if is_missing(value) and not isinstance(value, float | np.floating):
            raise ValueError(f"{describe(index)} is missing")
        if isinstance(value, np.timedelta64):  # which counts as an Integral
            raise TypeError(f"{describe(index)} is {value!r}; divide it by a unit of time")
        if isinstance(value, (numbers.Integral, np.bool_)):
            values[index] = int(value)
        elif isinstance(value, numbers.Real) or type(value).__name__ == "Decimal":
            values[index] = float(value)
        else:
            raise TypeError(f"{describe(index)} must be a real number, not {value!r:.60}")
    integers = [(index, value) for index, value in enumerate(values) if type(value) is int]
    if len(integers) == len(values):
        for index, value in integers:
            if not _INT64.min <= value <= _INT64.max:
                raise OverflowError(f"{describe(index)} does not fit a 64-bit integer")
        return np.array(values, np.int64)
    for index, value in integers:
        if abs(value) > sys.float_info.max:
            raise OverflowError(f"{describe(index)} does not fit a 64-bit float")
    floats = np.array(values, np.float64)
    if np.array_equal(floats, np.floor(floats)):
        for index, value in integers:
            if float(value) != value:
                raise OverflowError(
                    f"{describe(index)} is {value}, which a float cannot hold exactly, and it "
                    "stands among floats; make them all integers"
                )
    return floats


def as_numbers(
    values: Any, name: str = "weights", describe: Callable[[int], str] = _edge_weight
) -> NDArray[Any]:
    """An int64 or float64 vector. `describe` names an item in errors."""
    array = _as_vector(values, name, describe)
    kind, is_typed = array.dtype.kind, hasattr(values, "__array__")
    if not is_typed and may_have_rounded(array):
        return _from_objects(list(values), describe)
    if kind == "f":
        if array.size == 0 and not is_typed:
            return np.empty(0, np.int64)
        with np.errstate(over="ignore"):
            floats = _native(array, np.float64)
        if array.itemsize > 8 and (lost := np.isinf(floats) & np.isfinite(array)).any():
            raise OverflowError(f"{describe(int(lost.argmax()))} does not fit a 64-bit float")
        return floats
    if kind in "bi" or (kind == "u" and array.max(initial=0) <= _INT64.max):
        return _native(array, np.int64)
    if kind in "mM":
        raise TypeError(f"{name} must be numbers, not {array.dtype}; divide by a unit of time")
    return _from_objects(array.tolist(), describe)


def as_positions(values: Any, end: str) -> NDArray[Any]:
    """An int32 or int64 vector of the edges' `end`s, "tail" or "head". The core checks ranges."""

    def describe(edge: int) -> str:
        return f"the {end} of edge {edge}"

    array = _as_vector(values, f"{end}s", describe)
    if array.dtype.kind in "iu" and np.can_cast(array.dtype, np.int32):
        return _native(array, np.int32)
    if array.dtype.kind in "bSU":
        raise TypeError(
            f"{end}s must be integer positions, not {array.dtype}; Graph.from_edges takes labels"
        )
    array = as_numbers(array, f"{end}s", describe)
    if array.dtype.kind == "f":
        wrong = ~((array == np.floor(array)) & (np.abs(array) < 2.0**62))
        if wrong.any():
            edge = int(wrong.argmax())
            raise ValueError(f"{describe(edge)} must be an integer position, not {array[edge]}")
    return _native(array, np.int64)
