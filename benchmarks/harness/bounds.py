"""Figures that may be known only as bounds, because a run was stopped at its limit."""

import math
import statistics
from dataclasses import dataclass


def digits(value):
    """Write three significant digits, without an exponent."""
    if value == 0:
        return "0"
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.{max(0, 2 - math.floor(math.log10(abs(rounded))))}f}"


@dataclass(frozen=True)
class Range:
    """A non-negative figure between `low` and `high`. The default is a figure not known at all."""

    low: float = 0.0
    high: float = math.inf

    @classmethod
    def exactly(cls, value):
        return cls(value, value)

    @classmethod
    def of(cls, timing, measurement="seconds", average=statistics.median):
        """The average over a contender's runs, or the bound if a run was stopped."""
        if timing is None or timing.status not in ("ok", "capped"):
            return cls()
        values = timing.values(measurement)
        if timing.status == "ok":
            return cls.exactly(average(values)) if values else cls()
        if measurement != "seconds":
            return cls()
        return cls(average([*values, timing.bound]))

    @property
    def exact(self):
        return self.low == self.high

    @property
    def known(self):
        return self != Range()

    def __mul__(self, factor):
        return Range(self.low * factor, self.high * factor)

    def __truediv__(self, other):
        if not isinstance(other, Range):
            return self * (1 / other)
        return Range(
            self.low / other.high if other.high else 0,
            self.high / other.low if other.low else math.inf,
        )

    def __str__(self):
        if not self.known:
            return "-"
        if self.high == math.inf:
            return f">{digits(self.low)}"
        if self.low == 0 and self.high > 0:
            return f"<{digits(self.high)}"
        low, high = digits(self.low), digits(self.high)
        return low if low == high else f"{low} to {high}"


def _combine(function, ranges):
    ranges = list(ranges)
    if not ranges:
        return Range()
    return Range(function([r.low for r in ranges]), function([r.high for r in ranges]))


def least(ranges):
    return _combine(min, ranges)


def greatest(ranges):
    return _combine(max, ranges)


def geometric_mean(ranges):
    return _combine(lambda values: min(values) and statistics.geometric_mean(values), ranges)


def fastest(timings, measurement="seconds"):
    """Return the name and the time of the fastest contender among those that gave a figure."""
    times = {name: Range.of(timing, measurement) for name, timing in timings.items()}
    times = {name: time for name, time in times.items() if time.known}
    finished = {name: time.high for name, time in times.items() if time.exact}
    return min(finished, key=finished.get, default=""), least(times.values())
