from typing import Any

import numpy as np
from numpy.typing import NDArray

MAX_SIZE: int

class CoreGraph:
    num_nodes: int
    num_edges: int
    integer_weights: bool
    directed: bool
    exact: bool
    has_off_edges: bool
    largest_magnitude: float
    magnitude_sum: float
    def with_weights(self, weights: NDArray[Any]) -> CoreGraph: ...
    def with_some_weights(self, ids: NDArray[np.int64], weights: NDArray[Any]) -> CoreGraph: ...
    def reversed(self) -> CoreGraph: ...
    def negated(self) -> CoreGraph: ...
    def reduced(
        self, values: NDArray[Any], tolerance: float, check_only: bool
    ) -> CoreGraph | None: ...
    def edge(self, id: int) -> tuple[int, int, int | float]: ...
    def edges(
        self, ids: NDArray[np.int64] | None = None
    ) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[Any]]: ...

def build_graph(
    num_nodes: int, tails: NDArray[Any], heads: NDArray[Any], weights: NDArray[Any], directed: bool
) -> CoreGraph: ...
