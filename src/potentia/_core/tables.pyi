from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._core.graphs import CoreGraph
from potentia._core.index import CoreIndex
from potentia._core.solver import CoreResult

class CoreTable:
    def __init__(
        self,
        graph: CoreGraph,
        index: CoreIndex | None,
        targets: NDArray[np.int32] | None,
        along: NDArray[Any] | None,
        num_rows: int,
        as_doubles: bool,
        mark: bool,
        tolerance: float,
    ) -> None: ...
    def order(self, sources: NDArray[np.int32]) -> NDArray[np.int32]: ...
    def fill(
        self,
        sources: NDArray[np.int32],
        places: NDArray[np.int32] | None,
        distances: NDArray[Any],
        predecessors: NDArray[np.int32] | None,
        nearest: NDArray[np.int64] | None,
    ) -> tuple[bool, int] | CoreResult: ...
