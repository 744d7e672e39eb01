"""The binding: buffers in, GIL off, status to exception. Callers pass normalised arrays.

One extension module, `library`, is compiled from the parts NAME.pxi. Each is imported under its own
name, as its stub NAME.pyi declares it. What every solve needs is also named here.
"""

# ruff: noqa: E402
import sys

from potentia._core import library

sys.modules.update({f"{__name__}.{part}": library for part in library.PARTS})

from potentia._core.calls import EdgeError, stopping, time_limit
from potentia._core.graphs import MAX_SIZE, CoreGraph, build_graph
from potentia._core.solver import (
    HEAPS,
    INT_MINUS_INFINITY,
    INT_UNREACHED,
    METHODS,
    CoreResult,
    distances_as_floats,
    find_negative_cycle,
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
    "distances_as_floats",
    "find_negative_cycle",
    "solve",
    "solve_walks",
    "stopping",
    "time_limit",
]
