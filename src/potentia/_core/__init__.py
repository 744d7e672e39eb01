"""The binding: buffers in, GIL off, status to exception. Callers pass normalised arrays.

Each part of the C library has an extension module. Those that every solve needs are named here;
the others are imported where they are used, which keeps start-up short.
"""

from potentia._core.calls import EdgeError
from potentia._core.graphs import MAX_SIZE, CoreGraph, build_graph
from potentia._core.solver import (
    HEAPS,
    INT_MINUS_INFINITY,
    INT_UNREACHED,
    METHODS,
    CoreResult,
    find_negative_cycle,
    labels_as_floats,
    solve,
    solve_walks,
)

__all__ = [
    "HEAPS",
    "INT_MINUS_INFINITY",
    "INT_UNREACHED",
    "MAX_SIZE",
    "METHODS",
    "CoreGraph",
    "CoreResult",
    "EdgeError",
    "build_graph",
    "find_negative_cycle",
    "labels_as_floats",
    "solve",
    "solve_walks",
]
