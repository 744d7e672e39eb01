"""How the numbers of the core relate to those of the user."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from potentia._base.checks import DEFAULT_TOL

# Floats hold every integer up to this.
WHOLE_FLOATS = 2**53
# No solve overflows while the sums along its paths stay below this.
SAFE_TOTAL = 2**62
MAX_DENOMINATOR = 2**128
# Up to this, a float quotient times its divisor rounds to the dividend again.
_RECOVERABLE = 2**51


class Units(NamedTuple):
    """The scale and the precision of a graph's weights.

    Attributes
    ----------
    integer : bool
        Whether the user gave integers, and so gets them back.
    denominator : int
        The core holds each weight times this. Above 1 only for fractions and decimals.
    tolerance : float
        What `tol` is by default: more for weights that came with more round-off.
    """

    integer: bool
    denominator: int = 1
    tolerance: float = DEFAULT_TOL

    def number(self, value: int | float) -> int | float:
        """A weight or a sum of weights from the core, as the user should see it."""
        if self.denominator == 1:
            return value if self.integer else float(value)
        if isinstance(value, float) and not value.is_integer():
            return value / self.denominator
        quotient, rest = divmod(int(value), self.denominator)
        if rest == 0 and float(quotient) != quotient:
            return quotient  # a float would lose its last digits
        return int(value) / self.denominator

    def numbers(self, values: NDArray[Any]) -> NDArray[Any]:
        """The same for an array that holds no sentinels."""
        if self.denominator == 1:
            return values if self.integer else values.astype(np.float64, copy=False)
        floats: NDArray[Any] = np.true_divide(values, float(self.denominator), dtype=np.float64)
        # NumPy rounds an operand that is too large, and then the quotient again.
        limit = WHOLE_FLOATS if self.denominator <= WHOLE_FLOATS else 0
        large = ((values > limit) | (values < -limit)) & np.isfinite(values)
        floats[large] = [self.number(value) for value in values[large].tolist()]
        return floats

    def to_core(self, value: object, name: str) -> Any:
        """A user's number times the denominator, exactly: an int, a Fraction, or a float infinity.

        A float that `number` would give for some integer stands for that integer, so that 0.3
        equals the decimal 0.3. For a core of floats take ``float()`` of the result.
        """
        from fractions import Fraction

        from potentia._base.reals import plain_real

        real = plain_real(value, lambda: name)
        if isinstance(real, float) and not math.isfinite(real):
            if real != real:
                raise ValueError(f"{name} must be a number, not NaN")
            return real
        exact = (Fraction(*real) if isinstance(real, tuple) else Fraction(real)) * self.denominator
        nearest = round(exact)
        is_whole = nearest == exact or (isinstance(real, float) and self.number(nearest) == real)
        return nearest if is_whole else exact

    def recovered(self, floats: NDArray[np.float64]) -> NDArray[np.int64] | None:
        """The only integers that `numbers` turns into these finite floats, if there are such."""
        with np.errstate(over="ignore"):
            scaled = np.rint(floats * float(self.denominator))
        limit = WHOLE_FLOATS if self.denominator == 1 else _RECOVERABLE
        if np.abs(scaled).max(initial=0) > limit:
            return None
        integers = scaled.astype(np.int64)
        return integers if np.array_equal(self.numbers(integers), floats) else None


def is_exact(value: float) -> bool:
    """Whether a float is whole or infinite, and so has no round-off."""
    return not math.isfinite(value) or (value.is_integer() and abs(value) <= WHOLE_FLOATS)


def is_rounded(integers: NDArray[np.int64], floats: NDArray[Any]) -> bool:
    """Whether a finite one of `floats` is not exactly the integer that it was made from."""
    large = (np.abs(floats) >= 2.0 ** np.finfo(floats.dtype).nmant) & np.isfinite(floats)
    held = floats[large].astype(np.promote_types(floats.dtype, np.float64))
    # 2**63 is where the largest integers round to, and is not an int64 itself.
    return bool((held >= 2.0**63).any() or (held.astype(np.int64) != integers[large]).any())
