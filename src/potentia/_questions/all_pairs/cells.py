"""The numbers of a distance matrix, in the type that the caller asked for."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from potentia import _core
from potentia._base.errors import warn_of_rounding
from potentia._base.units import Units, is_rounded
from potentia._graph import Graph, core_of, units_of


def distance_dtype(dtype: DTypeLike) -> np.dtype[Any]:
    checked = np.dtype(dtype)
    if checked.kind not in "fi":
        raise TypeError(f"distances need a float or signed integer dtype, not {checked}")
    return checked


def label_dtype(graph: Graph, dtype: np.dtype[Any]) -> np.dtype[Any]:
    """The type that the core should write, for distances that are to end up as `dtype`."""
    as_floats = not core_of(graph).exact or (dtype == np.float64 and not is_scaled(graph))
    return np.dtype(np.float64 if as_floats else np.int64)


def is_scaled(graph: Graph) -> bool:
    return units_of(graph).denominator != 1


def _unreached(labels: NDArray[Any]) -> float:
    return _core.INT_UNREACHED if labels.dtype.kind == "i" else math.inf


def convert(labels: NDArray[Any], out: NDArray[Any], units: Units) -> bool:
    """Writes the core's `labels` to `out`, and says whether an integer had to be rounded."""
    if units.denominator != 1:
        reached = labels != _unreached(labels)
        labels = np.where(reached, units.numbers(np.where(reached, labels, 0)), math.inf)
    if labels.dtype == out.dtype:
        out[...] = labels
        return False
    is_exact, to_float = labels.dtype.kind == "i", out.dtype.kind == "f"
    reached = labels != _unreached(labels)
    complete = bool(reached.all())
    finite = labels if complete else labels[reached]
    lowest, highest = finite.min(initial=0).item(), finite.max(initial=0).item()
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
        out[~reached] = math.inf if to_float else ceiling
    if not (is_exact and to_float) or max(-lowest, highest) <= 2 ** np.finfo(out.dtype).nmant:
        return False
    return units.integer and is_rounded(finite, finite.astype(out.dtype))


def warn_of_rounded(dtype: np.dtype[Any]) -> None:
    warn_of_rounding(f"some integer distances do not fit {dtype} exactly; use dtype=np.int64")
