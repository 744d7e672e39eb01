"""The core's labels as the user's distances."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia import _core
from potentia._base.errors import warn_of_rounding
from potentia._base.units import WHOLE_FLOATS, Units, is_rounded

_INFINITE_LABELS = {_core.INT_UNREACHED: math.inf, _core.INT_MINUS_INFINITY: -math.inf}


def labels_of(solved: _core.CoreResult) -> NDArray[Any]:
    """A read-only view of the core's distances: int64 with sentinels if exact, else float64."""
    return np.frombuffer(solved, np.int64 if solved.exact else np.float64)  # type: ignore[call-overload, no-any-return, unused-ignore]


def _fit_floats(labels: NDArray[np.int64]) -> bool:
    """If so, there is no sentinel among them either."""
    return bool(labels.min(initial=0) >= -WHOLE_FLOATS and labels.max(initial=0) <= WHOLE_FLOATS)


def distance_of(label: Any, units: Units, is_longest: bool) -> int | float:
    value = units.number(label if type(label) is float else _INFINITE_LABELS.get(label, label))
    return 0 - value if is_longest else value


class Distances:
    """For longest paths the labels are those of the negated graph."""

    __slots__ = ("are_integers", "is_longest", "labels", "units")

    def __init__(self, labels: NDArray[Any], units: Units, is_longest: bool = False) -> None:
        self.labels, self.units, self.is_longest = labels, units, is_longest
        self.are_integers = units.integer and labels.dtype.kind == "i"

    def of(self, positions: Any) -> Distances:
        return Distances(self.labels[positions], self.units, self.is_longest)

    def is_reached(self) -> NDArray[np.bool_]:
        unreached = _core.INT_UNREACHED if self.labels.dtype.kind == "i" else math.inf
        reached: NDArray[np.bool_] = self.labels != unreached
        return reached

    def _is_infinite(self) -> NDArray[np.bool_]:
        infinite: NDArray[np.bool_] = self.labels == _core.INT_UNREACHED
        infinite |= self.labels == _core.INT_MINUS_INFINITY
        return infinite

    def floats(self, advice: str | None = None) -> NDArray[np.float64]:
        """With `advice`, warns if a whole distance loses a digit."""
        labels, is_scaled = self.labels, self.units.denominator > 1
        if labels.dtype.kind == "f":
            floats = self.units.numbers(labels) if is_scaled else labels.astype(np.float64)
        else:
            floats, may_round = _core.labels_as_floats(np.ascontiguousarray(labels))
            if is_scaled:
                is_finite = np.isfinite(floats)
                floats[is_finite] = self.units.numbers(labels[is_finite])
            elif advice and may_round and is_rounded(labels, floats):
                warn_of_rounding(f"some integer distances do not fit float64 exactly; {advice}")
        return np.subtract(0, floats, out=floats) if self.is_longest else floats

    def integers(self) -> np.ma.MaskedArray[Any, np.dtype[np.int64]]:
        signed = -self.labels if self.is_longest else self.labels.copy()
        return np.ma.MaskedArray(signed, self._is_infinite())

    def numbers(self) -> list[int | float]:
        """Python's numbers, as `ShortestPaths.distance` gives them."""
        labels = self.labels
        numbers: list[int | float]
        if labels.dtype.kind == "i" and not _fit_floats(labels):
            numbers = [distance_of(label, self.units, self.is_longest) for label in labels.tolist()]
        elif self.are_integers:
            numbers = (-labels if self.is_longest else labels).tolist()
        else:
            numbers = self.floats().tolist()
        return numbers
