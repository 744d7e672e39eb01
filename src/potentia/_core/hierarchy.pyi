from collections.abc import Callable
from typing import Literal, overload

import numpy as np
from numpy.typing import NDArray

from potentia._core.finders import CoreFinder

class CoreIndex:
    @property
    def num_bytes(self) -> int: ...
    def words(self) -> NDArray[np.uint32]: ...
    @overload
    def path(
        self, source: int, target: int, trace: Literal[False], timeout: float
    ) -> int | float: ...
    @overload
    def path(
        self, source: int, target: int, trace: Literal[True], timeout: float
    ) -> tuple[list[int], list[int]] | None: ...

def build_index(
    finder: CoreFinder, report: Callable[[int], object] | None, timeout: float
) -> CoreIndex: ...
def load_index(finder: CoreFinder, words: NDArray[np.uint32]) -> CoreIndex: ...
