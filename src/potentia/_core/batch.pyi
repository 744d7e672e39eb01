from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._core.graphs import CoreGraph

class CoreBatch:
    def __init__(
        self,
        graph: CoreGraph,
        sample: NDArray[Any],
        source: int,
        targets: NDArray[np.int32] | None,
        longest: bool,
        mark: bool,
        as_integers: bool,
        tolerance: float,
    ) -> None: ...
    def solve(
        self, weights: NDArray[Any], distances: NDArray[Any], edges_used: NDArray[np.bool_] | None
    ) -> tuple[int, bool, int]: ...
