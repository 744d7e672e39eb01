"""The core's raw distances as the user's."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia import _core
from potentia._base.errors import warn_of_rounding
from potentia._base.units import WHOLE_FLOATS, Units, is_rounded

_INFINITIES = {_core.INT_UNREACHED: math.inf, _core.INT_MINUS_INFINITY: -math.inf}


def raw_distances(solved: _core.CoreResult) -> NDArray[Any]:
    """A read-only view of the core's distances: int64 with sentinels if exact, else float64."""
    return np.frombuffer(solved, np.int64 if solved.exact else np.float64)  # type: ignore[call-overload, no-any-return, unused-ignore]


def _fit_floats(raw: NDArray[np.int64]) -> bool:
    """If so, there is no sentinel among them either."""
    return bool(raw.min(initial=0) >= -WHOLE_FLOATS and raw.max(initial=0) <= WHOLE_FLOATS)


def distance_of(one: Any, units: Units, is_longest: bool) -> int | float:
    value = units.number(one if type(one) is float else _INFINITIES.get(one, one))
    return 0 - value if is_longest else value


class Distances:
    """For longest paths the raw distances are those of the negated graph."""

    __slots__ = ("are_integers", "is_longest", "raw", "units")

    def __init__(self, raw: NDArray[Any], units: Units, is_longest: bool = False) -> None:
        self.raw, self.units, self.is_longest = raw, units, is_longest
        self.are_integers = units.integer and raw.dtype.kind == "i"

    def of(self, positions: Any) -> Distances:
        return Distances(self.raw[positions], self.units, self.is_longest)

    def is_reached(self) -> NDArray[np.bool_]:
        unreached = _core.INT_UNREACHED if self.raw.dtype.kind == "i" else math.inf
        reached: NDArray[np.bool_] = self.raw != unreached
        return reached

    def _is_infinite(self) -> NDArray[np.bool_]:
        infinite: NDArray[np.bool_] = self.raw == _core.INT_UNREACHED
        infinite |= self.raw == _core.INT_MINUS_INFINITY
        return infinite

    def floats(self, advice: str | None = None) -> NDArray[np.float64]:
        """With `advice`, warns if a whole distance loses a digit."""
        raw, is_scaled = self.raw, self.units.denominator > 1
        if raw.dtype.kind == "f":
            floats = self.units.numbers(raw) if is_scaled else raw.astype(np.float64)
        else:
            floats, may_round = _core.distances_as_floats(np.ascontiguousarray(raw))
            if is_scaled:
                is_finite = np.isfinite(floats)
                floats[is_finite] = self.units.numbers(raw[is_finite])
            elif advice and may_round and is_rounded(raw, floats):
                warn_of_rounding(f"some integer distances do not fit float64 exactly; {advice}")
        return np.subtract(0, floats, out=floats) if self.is_longest else floats

    def integers(self) -> np.ma.MaskedArray[Any, np.dtype[np.int64]]:
        signed = -self.raw if self.is_longest else self.raw.copy()
        return np.ma.MaskedArray(signed, self._is_infinite())

    def numbers(self) -> list[int | float]:
        """Python's numbers, as `ShortestPaths.distance` gives them."""
        raw = self.raw
        numbers: list[int | float]
        if raw.dtype.kind == "i" and not _fit_floats(raw):
            numbers = [distance_of(one, self.units, self.is_longest) for one in raw.tolist()]
        elif self.are_integers:
            numbers = (-raw if self.is_longest else raw).tolist()
        else:
            numbers = self.floats().tolist()
        return numbers
