from typing import Any

from potentia._core.graphs import CoreGraph
from potentia._core.solver import CoreResult

class CorePaths:
    def next(self, timeout: float) -> tuple[list[int], list[int], list[Any]] | None: ...

def simple_paths(
    graph: CoreGraph, source: int, target: int, tolerance: float, timeout: float
) -> CorePaths | CoreResult: ...
