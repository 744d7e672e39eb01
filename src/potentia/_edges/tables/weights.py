"""A column of weights on its way to `Graph`: an array, or a list of whatever numbers it held."""

from __future__ import annotations

import datetime
import operator
from numbers import Number, Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import is_missing

Weights: TypeAlias = NDArray[Any] | list[Any]

_SECOND = np.timedelta64(1, "s")


def typed_weights(values: Weights) -> Weights:
    """Return the values with spans of time as seconds, which are integers if all are whole."""
    if isinstance(values, list):
        kinds = set(map(type, values))
        if not any(issubclass(kind, datetime.timedelta | np.timedelta64) for kind in kinds):
            return values
        return [_seconds(value) for value in values]
    if values.dtype.kind != "m":
        return values
    seconds: NDArray[Any] = values / _SECOND
    return values // _SECOND if (seconds == np.floor(seconds)).all() else seconds


def _seconds(value: object) -> object:
    if is_missing(value) or not isinstance(value, datetime.timedelta | np.timedelta64):
        return value
    seconds = float(
        value / _SECOND if isinstance(value, np.timedelta64) else value / _SECOND.item()
    )
    return int(seconds) if seconds.is_integer() else seconds


def check_no_edge(no_edge: object) -> None:
    is_negative = isinstance(no_edge, str) and no_edge == "negative"
    if not (no_edge is None or is_negative or isinstance(no_edge, Real | np.bool_)):
        raise TypeError(f"no_edge must be a number, 'negative' or None, not {no_edge!r}")


def gaps(weights: Weights) -> NDArray[np.bool_]:
    """Return which weights are null."""
    if isinstance(weights, np.ndarray):
        if np.ma.isMaskedArray(weights):
            return np.ma.getmaskarray(weights)
        return np.asarray(weights != weights)
    if all(issubclass(kind, Number) for kind in set(map(type, weights))):
        return np.fromiter(map(operator.ne, weights, weights), bool, len(weights))
    return np.fromiter(map(is_missing, weights), bool, len(weights))


def approximately(weights: Weights) -> NDArray[Any]:
    """Return an array to compare, with NaN for whatever is no number."""
    if isinstance(weights, np.ndarray):
        return np.ma.filled(weights, 0)
    return np.array([float(w) if isinstance(w, Number) else np.nan for w in weights])  # type: ignore[arg-type]


def absent(weights: Weights, no_edge: float | str | None) -> NDArray[np.bool_]:
    """Return which weights mean that there is no edge."""
    if no_edge is None:
        return np.zeros(len(weights), bool)
    if no_edge != no_edge:
        return gaps(weights)
    if no_edge == "negative":
        return np.asarray(approximately(weights) < 0)
    if isinstance(weights, list):
        matches = (not is_missing(weight) and weight == no_edge for weight in weights)
        return np.fromiter(matches, bool, len(weights))
    with np.errstate(over="ignore"):  # a value too large for the type is as good as inf
        return np.asarray(np.ma.filled(weights == no_edge, False))


def select(weights: Weights, rows: NDArray[np.bool_]) -> Weights:
    if isinstance(weights, list):
        return [weight for weight, is_kept in zip(weights, rows.tolist(), strict=True) if is_kept]
    return np.asarray(np.ma.getdata(weights)[rows])


def joined(parts: list[Weights]) -> Weights:
    """Return the parts end to end, without rounding an integer or widening a float32 unseen."""
    parts = [part for part in parts if len(part)] or parts[:1]
    arrays = [part for part in parts if isinstance(part, np.ndarray)]
    is_narrow = any(array.dtype.kind == "f" and array.itemsize < 8 for array in arrays)
    if len(arrays) == len(parts) and (
        len({array.dtype for array in arrays}) == 1
        or (not is_narrow and all(a.dtype.kind == "f" or np.abs(a).max() < 2**53 for a in arrays))
    ):
        is_masked = any(np.ma.isMaskedArray(array) for array in arrays)
        return (np.ma.concatenate if is_masked else np.concatenate)(arrays)
    return [weight for part in parts for weight in _items(part)]


def _items(part: Weights) -> list[Any]:
    """Python has no narrow floats, so those stay NumPy's."""
    if isinstance(part, list) or (part.dtype.kind == "f" and part.itemsize < 8):
        return list(part)
    return list(part.tolist())
