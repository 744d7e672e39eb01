"""Blocks of the distance matrix, by a search from each source."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.steps import slices
from potentia._graph import Graph, units_of
from potentia._questions.all_pairs.cells import convert, is_scaled, label_dtype
from potentia._questions.path_finder import PathFinder

# Nodes and edges searched for one block: some milliseconds, so that threads share work evenly.
_BLOCK_WORK = 1 << 19
# Distances converted between looks at a cancellation.
_CONVERSION_STEP = 1 << 20


def rows_per_block(num_nodes: int, num_edges: int) -> int:
    return max(1, _BLOCK_WORK // max(1, num_nodes + num_edges))


def row_slices(num_rows: int, size: int) -> list[slice]:
    return [slice(row, min(row + size, num_rows)) for row in range(0, num_rows, size)]


def core_can_write(graph: Graph, out: NDArray[Any]) -> bool:
    is_plain = out.flags.c_contiguous and out.flags.aligned
    return is_plain and out.dtype == label_dtype(graph, out.dtype) and not is_scaled(graph)


def fill_rows(
    finder: PathFinder,
    sources: NDArray[np.int32],
    out: NDArray[Any],
    predecessors: NDArray[np.int32] | None = None,
) -> bool:
    """Writes a row of `out` for each source, and says whether an integer had to be rounded.

    `predecessors`, if given, is a C-contiguous block of the same shape.
    """
    graph, units = finder.graph, units_of(finder.graph)
    is_direct = core_can_write(graph, out)
    labels = out if is_direct else np.empty(out.shape, label_dtype(graph, out.dtype))
    rounded = finder._core.rows(sources, labels, predecessors, math.inf)
    for part in slices(0 if is_direct else graph.num_nodes, _CONVERSION_STEP):
        rounded |= convert(labels[:, part], out[:, part], units)
    return rounded and units.integer
