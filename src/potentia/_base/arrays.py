"""Arrays, as callers pass them and as the binding takes them."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import chain, islice
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from potentia._base.steps import slices
from potentia._base.stopping import check_stop

# Items between looks at Ctrl-C; few enough to stay in the cache.
_STEP = 256
_PIECE = 1 << 17

_T = TypeVar("_T")


def stepwise(items: Iterable[_T]) -> Iterator[_T]:
    """The same items. A consumer written in C, such as `dict`, can now be stopped early."""
    rest = iter(items)

    def some() -> list[_T]:
        if len(step := list(islice(rest, _STEP))) == _STEP:
            check_stop()
        return step

    return chain.from_iterable(iter(some, []))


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


def _has_ratios(values: Any) -> bool:
    """Whether a sample of a long list has a fraction or a decimal. NumPy takes seconds to find that
    millions of those are objects, and cannot be stopped meanwhile."""
    if not isinstance(values, list | tuple) or len(values) < _STEP:
        return False
    kinds = set(map(type, values[:: len(values) // 64]))
    return any(base.__name__ in ("Fraction", "Decimal") for kind in kinds for base in kind.__mro__)


def _as_array(values: Any) -> NDArray[Any]:
    """`np.asarray`, which cannot be stopped, on a long list piece by piece."""
    if isinstance(values, list | tuple) and len(values) > _PIECE:
        pieces = [np.asarray(values[part]) for part in slices(len(values), _PIECE)]
        if all(piece.ndim == 1 and piece.dtype == pieces[0].dtype for piece in pieces):
            return np.concatenate(pieces)
    return np.asarray(values)


def as_vector(values: Any, name: str, describe: Callable[[int], str]) -> NDArray[Any]:
    """`values` as NumPy reads them. `describe` names an item in errors."""
    if type(values) is not np.ndarray and hasattr(values, "mask") and np.ma.is_masked(values):
        raise ValueError(f"{describe(int(np.argmax(values.mask)))} is missing (masked)")
    try:
        array = np.fromiter(stepwise(values), object) if _has_ratios(values) else _as_array(values)
    except ValueError:
        array = np.fromiter(values, object)  # ragged; the item at fault is named later
    if array.ndim == 0:
        raise TypeError(f"{name} must be an array or a list, not {type(values).__name__}")
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, not of shape {array.shape}")
    return array


def native(array: NDArray[Any], dtype: type) -> NDArray[Any]:
    result: NDArray[Any] = np.ascontiguousarray(array, dtype)
    return result if result.flags.aligned else result.copy()


def is_series(given: Any) -> bool:
    return hasattr(given, "iloc") and given.ndim == 1


def as_mask(values: Any) -> NDArray[np.bool_] | None:
    """`values` if they are booleans, and else None. A masked item is false."""
    kind = str(getattr(values, "dtype", getattr(values, "type", ""))).lower()
    if isinstance(values, list | tuple) or kind == "object":
        is_mask = len(values) > 0 and all(isinstance(value, bool | np.bool_) for value in values)
        return np.array(values, bool) if is_mask else None
    if not kind.startswith("bool"):
        return None
    mask = np.asarray(values.filled(False) if hasattr(values, "filled") else values)
    if mask.dtype.kind != "b":
        raise ValueError("a boolean mask must have no missing values")
    return mask


def selected_by(mask: NDArray[np.bool_], size: int, what: str) -> NDArray[np.intp]:
    if mask.shape != (size,):
        raise ValueError(
            f"a boolean mask must have one item for each of the {size} {what}, not {mask.size}"
        )
    return np.flatnonzero(mask)


def warn_if_unaligned(*arrays: Any) -> None:
    """Point out Series that pandas would pair in another order than that of their rows."""
    first, *others = [array.index for array in arrays if hasattr(array, "iloc")] or [()]
    for index in others:
        if len(index) == len(first) and not index.equals(first) and index.isin(first).all():
            warnings.warn(
                "these Series have their index in different orders, and were paired by position; "
                "their to_numpy() does so without this warning, and Graph.from_dataframe lines "
                "up a dict of them by index",
                stacklevel=3,
            )
            return
