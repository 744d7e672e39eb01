from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._core.graphs import CoreGraph
from potentia._core.solver import CoreResult

class Cancellation:
    def cancel(self) -> None: ...
    @property
    def cancelled(self) -> bool: ...

class Labels:
    def __init__(self, labels: Sequence[Hashable], index: Callable[[Hashable], int]) -> None: ...

class PointQueries:
    def distance(
        self, labels: Labels, source: Hashable, target: Hashable, timeout: float
    ) -> int | float: ...
    def trace(
        self, labels: Labels, source: Hashable, target: Hashable, as_edges: bool, timeout: float
    ) -> list[Any] | None: ...

class CoreFinder(PointQueries):
    def potentials(self) -> NDArray[Any]: ...
    def tree(self, source: int, timeout: float) -> CoreResult: ...
    def rows(
        self,
        sources: NDArray[np.int32],
        distances: NDArray[Any],
        predecessors: NDArray[np.int32] | None,
        limit: float,
        cancellation: Cancellation,
        timeout: float,
    ) -> bool: ...

def build_finder(
    graph: CoreGraph,
    sources: NDArray[np.int32] | None,
    starts: NDArray[Any] | None,
    tolerance: float,
    timeout: float,
) -> CoreFinder | CoreResult: ...
