from collections.abc import Hashable
from typing import Any

from potentia._core.finders import CoreFinder, NodeLabels
from potentia._core.graphs import CoreGraph
from potentia._core.solver import CoreResult

class CorePaths:
    def leak(self) -> None: ...
    def path(self, index: int) -> tuple[list[int], list[int], list[Any]] | None: ...

def simple_paths(
    graph: CoreGraph, source: int, target: int, tolerance: float, shortcuts: bool = True
) -> CorePaths | CoreResult: ...

class CoreRanges:
    def __init__(self, finder: CoreFinder, labels: NodeLabels, as_floats: bool) -> None: ...
    def within(self, source: int, limit: float) -> dict[Hashable, int | float]: ...
    def charges(
        self, source: int, capacity: float | None, charge: float
    ) -> dict[Hashable, int | float]: ...
    def route(
        self, source: int, target: int, capacity: float | None, charge: float
    ) -> tuple[list[int], list[int], list[Any], list[Any]] | None: ...
