from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from potentia._core.finders import CoreFinder, PointQueries

class CoreIndex(PointQueries):
    @property
    def num_bytes(self) -> int: ...
    def words(self) -> NDArray[np.uint32]: ...

def build_index(finder: CoreFinder, report: Callable[[int], object] | None) -> CoreIndex: ...
def load_index(finder: CoreFinder, words: NDArray[np.uint32]) -> CoreIndex: ...
