from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from potentia._core.graphs import CoreGraph

_Optimum: TypeAlias = tuple[NDArray[Any], NDArray[Any], int | float, int | float, str]

def solve_flow(
    graph: CoreGraph,
    problem: Any,
    initial: tuple[NDArray[Any] | None, NDArray[Any] | None],
    tolerance: float,
) -> tuple[str, NDArray[np.int32], _Optimum | None]: ...
