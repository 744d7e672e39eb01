from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._core.graphs import CoreGraph
from potentia._core.solver import CoreResult

class NodeLabels:
    def __init__(self, labels: Sequence[Hashable], index: Callable[[Hashable], int]) -> None: ...

class PointQueries:
    def distance(self, labels: NodeLabels, source: Hashable, target: Hashable) -> int | float: ...
    def trace(
        self, labels: NodeLabels, source: Hashable, target: Hashable, as_edges: bool
    ) -> list[Any] | None: ...
    def distances(
        self, sources: NDArray[np.int32], targets: NDArray[np.int32], distances: NDArray[Any]
    ) -> int: ...
    def tree(self, source: int) -> CoreResult: ...
    def warm_up(self) -> None: ...

class CoreFinder(PointQueries):
    def potentials(self) -> NDArray[Any]: ...

def build_finder(
    graph: CoreGraph,
    sources: NDArray[np.int32] | None,
    starts: NDArray[Any] | None,
    tolerance: float,
    base: CoreFinder | None = None,
) -> CoreFinder | CoreResult: ...
