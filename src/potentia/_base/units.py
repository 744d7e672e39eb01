"""How the numbers of the core relate to those of the user."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Units(NamedTuple):
    """Attributes
    ----------
    integer : bool
        Whether the user gave integers, and so gets them back.
    denominator : int
        The core holds each weight times this. Above 1 only for fractions and decimals.
    """

    integer: bool
    denominator: int = 1

    def number(self, value: int | float) -> int | float:
        """A weight or a sum of weights from the core, as the user should see it."""
        return value if self.integer else value / self.denominator

    def numbers(self, values: NDArray[Any]) -> NDArray[Any]:
        """The same for an array that holds no sentinels."""
        if self.integer:
            return values
        floats: NDArray[Any] = np.true_divide(values, self.denominator, dtype=np.float64)
        return floats
