from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from potentia._core.graphs import CoreGraph
from potentia._core.solver import CoreResult

class Cancellation:
    def cancel(self) -> None: ...
    @property
    def cancelled(self) -> bool: ...

class CoreFinder:
    def potentials(self) -> NDArray[Any]: ...
    @overload
    def path(
        self, source: int, target: int, trace: Literal[False], timeout: float
    ) -> int | float: ...
    @overload
    def path(
        self, source: int, target: int, trace: Literal[True], timeout: float
    ) -> tuple[list[int], list[int]] | None: ...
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
