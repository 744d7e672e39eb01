import numpy as np
from numpy.typing import NDArray

from potentia._core.graphs import CoreGraph

NO_PREDECESSOR: int

def search_csr(
    parts: list[tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.float64]]],
    sources: NDArray[np.int32],
    distances: NDArray[np.float64],
    predecessors: NDArray[np.int32] | None,
    origins: NDArray[np.int32] | None,
    limit: float,
) -> bool: ...
def solve_each(
    graph: CoreGraph,
    sources: NDArray[np.int32],
    distances: NDArray[np.float64],
    predecessors: NDArray[np.int32] | None,
    tolerance: float,
) -> bool: ...
def lowest_of(weights: NDArray[np.float64]) -> float: ...
