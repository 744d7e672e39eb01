from typing import Any, TypeAlias

from numpy.typing import NDArray

from potentia._core.graphs import CoreGraph

_Cycle: TypeAlias = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]
_Proof: TypeAlias = tuple[int | float, int, NDArray[Any]]

class CoreCycles:
    def __len__(self) -> int: ...
    def __getitem__(self, index: int, /) -> tuple[list[int], list[int], list[Any]]: ...

def list_negative_cycles(
    graph: CoreGraph,
    max_edges: int,
    count: int,
    through: int,
    tolerance: float,
    capacity: int,
) -> CoreCycles: ...
def find_mean_cycle(
    graph: CoreGraph, times: NDArray[Any] | None, greatest: bool, tolerance: float
) -> tuple[_Cycle, _Proof | None] | None: ...
