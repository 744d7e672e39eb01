"""The core's labels as the user's distances."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from potentia import _core
from potentia._base.arrays import in_steps
from potentia._base.errors import warn_of_rounding
from potentia._base.units import WHOLE_FLOATS, Units, is_rounded

_INFINITE_LABELS = {_core.INT_UNREACHED: math.inf, _core.INT_MINUS_INFINITY: -math.inf}


def labels_of(solved: _core.CoreResult) -> NDArray[Any]:
    """A read-only view of the core's distances: int64 with sentinels if exact, else float64."""
    return np.frombuffer(solved, np.int64 if solved.exact else np.float64)  # type: ignore[call-overload, no-any-return, unused-ignore]


def distance_of(label: float, units: Units, is_longest: bool) -> int | float:
    value = units.number(label if type(label) is float else _INFINITE_LABELS.get(label, label))  # type: ignore[call-overload]
    return 0 - value if is_longest else value


class Distances(NamedTuple):
    """For longest paths the labels are those of the negated graph."""

    labels: NDArray[Any]
    units: Units
    is_longest: bool = False

    @property
    def are_integers(self) -> bool:
        return self.units.integer and self.labels.dtype.kind == "i"

    def of(self, positions: Any) -> Distances:
        return self._replace(labels=self.labels[positions])

    def is_reached(self) -> NDArray[np.bool_]:
        unreached = _core.INT_UNREACHED if self.labels.dtype.kind == "i" else math.inf
        reached: NDArray[np.bool_] = self.labels != unreached
        return reached

    def _are_small(self) -> bool:
        """Whether floats hold the labels, among which there is then no sentinel."""
        labels = self.labels
        return bool(-WHOLE_FLOATS <= labels.min(initial=0) <= labels.max(initial=0) <= WHOLE_FLOATS)

    def floats(self, advice: str | None = None) -> NDArray[np.float64]:
        """With `advice`, warns if a whole distance loses a digit."""
        floats, any_rounded = np.empty(len(self.labels)), False
        for part in in_steps(len(floats)):
            some = self.of(part)
            labels, out = some.labels, floats[part]
            if labels.dtype.kind == "f" or some._are_small():
                out[:] = labels if self.units.denominator == 1 else self.units.numbers(labels)
            else:
                is_infinite = some._is_infinite()
                out[:] = self.units.numbers(np.where(is_infinite, 0, labels))
                out[is_infinite] = labels[is_infinite] * math.inf
                any_rounded |= self.units.denominator == 1 and is_rounded(labels, out)
            if self.is_longest:
                np.subtract(0, out, out=out)
        if any_rounded and advice is not None:
            warn_of_rounding(f"some integer distances do not fit float64 exactly; {advice}")
        return floats

    def _is_infinite(self) -> NDArray[np.bool_]:
        labels = self.labels
        infinite: NDArray[np.bool_] = labels == _core.INT_UNREACHED
        infinite |= labels == _core.INT_MINUS_INFINITY
        return infinite

    def _signed(self) -> NDArray[np.int64]:
        return -self.labels if self.is_longest else self.labels.copy()

    def integers(self) -> np.ma.MaskedArray[Any, np.dtype[np.int64]]:
        return np.ma.MaskedArray(self._signed(), self._is_infinite())

    def numbers(self) -> list[int | float]:
        """Python's numbers, as `ShortestPaths.distance` gives them."""
        if self.labels.dtype.kind == "i" and not self._are_small():
            return [distance_of(label, *self[1:]) for label in self.labels.tolist()]
        numbers: list[int | float] = (
            self._signed() if self.are_integers else self.floats()
        ).tolist()
        return numbers
