from typing import Any

import numpy as np
from numpy.typing import NDArray

MAX_SIZE: int

class CoreGraph:
    num_nodes: int
    num_edges: int
    integer_weights: bool
    exact: bool
    largest_magnitude: float
    def with_weights(self, weights: NDArray[Any]) -> CoreGraph: ...
    def edges(self) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[Any]]: ...

def build_graph(
    num_nodes: int, tails: NDArray[Any], heads: NDArray[Any], weights: NDArray[Any], directed: bool
) -> CoreGraph: ...
