from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._core.graphs import CoreGraph
from potentia._core.solver import CoreResult

def floyd_warshall(
    graph: CoreGraph,
    distances: NDArray[Any],
    predecessors: NDArray[np.int32] | None,
    workers: int,
    tolerance: float,
    report: Callable[[int], object] | None,
) -> bool | CoreResult | None: ...
