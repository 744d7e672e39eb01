from collections.abc import Hashable, Sequence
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
    def __init__(self, labels: Sequence[Hashable]) -> None: ...

class PointQueries:
    def distance(self, source: int, target: int, timeout: float) -> int | float: ...
    def trace(
        self, source: int, target: int, labels: Labels | None, timeout: float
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
