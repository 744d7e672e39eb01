"""The numbers of a distance matrix, in the type that the caller asked for."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from potentia import _core
from potentia._base.errors import warn_of_rounding
from potentia._base.units import Units, is_rounded


def distance_dtype(dtype: DTypeLike) -> np.dtype[Any]:
    checked = np.dtype(dtype)
    if checked.kind not in "fi":
        raise TypeError(f"distances need a float or signed integer dtype, not {checked}")
    return checked


def _infinities(labels: NDArray[Any]) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Which are unreached, and which behind a negative cycle."""
    if labels.dtype.kind == "i":
        return labels == _core.INT_UNREACHED, labels == _core.INT_MINUS_INFINITY
    return labels == math.inf, labels == -math.inf


def convert(labels: NDArray[Any], out: NDArray[Any], units: Units) -> bool:
    """Writes the core's `labels` to `out`, and says whether an integer had to be rounded."""
    if labels.dtype == out.dtype and units.denominator == 1:
        out[...] = labels
        return False
    unreached, marked = _infinities(labels)
    if not (complete := not (unreached.any() or marked.any())):
        labels = np.where(unreached | marked, 0, labels)
    if units.denominator != 1:
        labels = units.numbers(labels)
    is_exact, to_float = labels.dtype.kind == "i", out.dtype.kind == "f"
    lowest, highest = labels.min(initial=0).item(), labels.max(initial=0).item()
    if to_float:
        ceiling = float(np.finfo(out.dtype).max)
        fits = -ceiling <= lowest and highest <= ceiling
    else:
        ceiling = np.iinfo(out.dtype).max
        fits = -ceiling <= lowest and highest < ceiling
    if not fits:
        extreme = highest if highest > -lowest else lowest
        raise OverflowError(f"the distance {extreme} does not fit {out.dtype}; use a wider dtype")
    with np.errstate(over="ignore", under="ignore"):
        out[...] = labels
    if not complete:
        out[unreached] = math.inf if to_float else ceiling
        out[marked] = -math.inf if to_float else -ceiling - 1
    if not (is_exact and to_float) or max(-lowest, highest) <= 2 ** np.finfo(out.dtype).nmant:
        return False
    return units.integer and is_rounded(labels, labels.astype(out.dtype))


def warn_of_rounded(dtype: np.dtype[Any]) -> None:
    warn_of_rounding(f"some integer distances do not fit {dtype} exactly; use dtype=np.int64")
