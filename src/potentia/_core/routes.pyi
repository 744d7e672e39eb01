from collections.abc import Hashable
from typing import Any

from potentia._core.finders import CoreFinder, Labels
from potentia._core.graphs import CoreGraph
from potentia._core.solver import CoreResult

class CorePaths:
    def next(self, timeout: float) -> tuple[list[int], list[int], list[Any]] | None: ...

def simple_paths(
    graph: CoreGraph, source: int, target: int, tolerance: float, timeout: float
) -> CorePaths | CoreResult: ...

class CoreRanges:
    def __init__(self, finder: CoreFinder, labels: Labels, as_floats: bool) -> None: ...
    def within(self, source: int, limit: float, timeout: float) -> dict[Hashable, int | float]: ...
    def charges(
        self, source: int, capacity: float | None, charge: float, timeout: float
    ) -> dict[Hashable, int | float]: ...
    def route(
        self, source: int, target: int, capacity: float | None, charge: float, timeout: float
    ) -> tuple[list[int], list[int], list[Any], list[Any]] | None: ...
