from collections.abc import Callable
from typing import Any, TypeAlias

from numpy.typing import NDArray

from potentia._core.graphs import CoreGraph

_Resource: TypeAlias = tuple[NDArray[Any], NDArray[Any] | None, NDArray[Any] | None, int]
_Route: TypeAlias = tuple[list[int], list[int], list[Any]]

class CoreLimits:
    def __init__(
        self, graph: CoreGraph, source: int, target: int, resources: list[_Resource]
    ) -> None: ...
    def fit(self, graph: CoreGraph) -> bool: ...
    def search(
        self,
        graph: CoreGraph,
        count: int,
        below: float,
        heuristic: bool,
        tolerance: float,
        max_bytes: int,
        report: Callable[[int], object] | None,
    ) -> tuple[list[_Route], float, type[Exception] | None]: ...
