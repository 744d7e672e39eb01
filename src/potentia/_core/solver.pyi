from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._core.graphs import CoreGraph

INT_UNREACHED: int
INT_MINUS_INFINITY: int
METHODS: tuple[str, ...]
HEAPS: dict[str, int]

class CoreResult:
    exact: bool
    has_negative_cycle: bool
    def __buffer__(self, flags: int, /) -> memoryview: ...
    def predecessors(self) -> NDArray[np.int32]: ...
    def predecessor_edges(self) -> NDArray[np.int32]: ...
    def stats(self) -> tuple[str, int, int, int]: ...
    def cycles(self) -> list[tuple[list[int], list[int], list[Any]]]: ...

def distances_as_floats(distances: NDArray[np.int64]) -> tuple[NDArray[np.float64], bool]: ...
def solve(
    graph: CoreGraph,
    sources: int | NDArray[np.int32] | None,
    starts: NDArray[Any] | None,
    method: int,
    heap: int,
    tolerance: float,
    mark: bool,
    workers: int = 1,
    scan_log: NDArray[np.int32] | None = None,
    whole_graph: bool = False,
    budget: int = 0,
) -> CoreResult: ...
def find_negative_cycle(graph: CoreGraph, tolerance: float) -> CoreResult | None: ...
def solve_walks(
    graph: CoreGraph,
    sources: int | NDArray[np.int32],
    starts: NDArray[Any] | None,
    max_edges: int,
    tolerance: float,
    steps: NDArray[np.void] | None = None,
    last_steps: NDArray[np.int64] | None = None,
) -> tuple[CoreResult, int]: ...
