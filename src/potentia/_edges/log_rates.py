"""An exchange rate as a weight: minus its logarithm, raised by all that round-off can have added.

Consistent rates so make no negative cycle in exact arithmetic, whatever the tolerance and wherever
the weights go next.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from numbers import Number
from typing import Any

import numpy as np

# The round-off of a few operations on doubles, or of the 15 digits that spreadsheets keep.
_DOUBLE_ROUND_OFF = 2.0**-47
# That of a logarithm, as a share of itself.
_LOG_ROUND_OFF = 2.0**-50


def checked_fee(fee: Any) -> float:
    if type(fee) not in (float, int) and (
        not isinstance(fee, Number) or isinstance(fee, bool | complex)
    ):
        raise TypeError(f"fee must be a number, not {fee!r:.60}")
    share = float(fee)
    if not 0 <= share < 1:
        raise ValueError(
            f"fee must be at least 0 and below 1, not {fee}; it is a share, so 0.3% is 0.003"
        )
    return share


@cache
def round_off_of(kind: Any) -> tuple[float, float]:
    """Return what a rate of this type may be off by: as a share, and among the tiniest."""
    precision = np.finfo(kind if kind in (np.float16, np.float32) else np.float64)
    return max(2 * float(precision.eps), _DOUBLE_ROUND_OFF), float(precision.smallest_subnormal)


def weight_of(rate: Any, fee: float, kind: Any, log: Callable[[Any], Any] = math.log) -> Any:
    """Return the weight of a float, or with NumPy's `log` those of an array."""
    share, tiniest = round_off_of(kind)
    weight = -log(rate)
    return weight + (share + tiniest / rate + _LOG_ROUND_OFF * abs(weight) - math.log1p(-fee))


def checked_weight(rate: Any, fee: Any) -> float:
    if type(rate) is not float and (
        not isinstance(rate, Number) or isinstance(rate, bool | complex)
    ):
        raise TypeError(f"a rate must be a number, not {rate!r:.60}")
    if not 0 < (real := float(rate)) < math.inf:  # type: ignore[arg-type]
        raise ValueError(f"the rate is {rate}; it must be above zero, and finite as a float")
    weight: float = weight_of(real, checked_fee(fee), type(rate))
    return weight
