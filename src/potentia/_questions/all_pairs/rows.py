"""Blocks of the distance matrix, in the type that the caller asked for."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from potentia import _core
from potentia._answers.shortest_paths import is_rounded
from potentia._core.finders import Cancellation
from potentia._graph import Graph, core_of
from potentia._questions.path_finder import PathFinder

# Nodes and edges searched for one block: some milliseconds, so that threads share work evenly.
_BLOCK_WORK = 1 << 19
# Distances converted between looks at a cancellation.
_CONVERSION_STEP = 1 << 20


def rows_per_block(graph: Graph) -> int:
    return max(1, _BLOCK_WORK // max(1, graph.num_nodes + graph.num_edges))


def distance_dtype(graph: Graph, dtype: DTypeLike) -> np.dtype[Any]:
    checked = np.dtype(dtype)
    if checked.kind not in "fi":
        raise TypeError(f"distances need a float or signed integer dtype, not {checked}")
    if checked.kind == "i" and not core_of(graph).exact:
        raise TypeError(f"dtype {checked} needs whole-number weights, and this graph has fractions")
    return checked


def _convert(labels: NDArray[Any], out: NDArray[Any]) -> bool:
    """Writes the core's `labels` to `out`, and says whether an integer had to be rounded."""
    is_exact, to_float = labels.dtype.kind == "i", out.dtype.kind == "f"
    reached = labels != (_core.INT_UNREACHED if is_exact else math.inf)
    complete = bool(reached.all())
    finite = labels if complete else labels[reached]
    lowest, highest = finite.min(initial=0).item(), finite.max(initial=0).item()
    if to_float:
        ceiling = float(np.finfo(out.dtype).max)
        fits = -ceiling <= lowest and highest <= ceiling
    else:
        ceiling = np.iinfo(out.dtype).max
        fits = -ceiling <= lowest and highest < ceiling
    if not fits:
        extreme = highest if highest > -lowest else lowest
        raise OverflowError(f"the distance {extreme} does not fit {out.dtype}; use a wider dtype")
    with np.errstate(over="ignore", under="ignore"):
        out[...] = labels
    if not complete:
        out[~reached] = math.inf if to_float else ceiling
    if not (is_exact and to_float) or max(-lowest, highest) <= 2 ** np.finfo(out.dtype).nmant:
        return False
    return is_rounded(finite, finite.astype(out.dtype))


def fill_rows(
    finder: PathFinder,
    sources: NDArray[np.int32],
    out: NDArray[Any],
    cancellation: Cancellation,
    seconds: float = 0.0,
    *,
    predecessors: NDArray[np.int32] | None = None,
    limit: float = math.inf,
) -> bool:
    """Writes a row of `out` for each source, and says whether an integer had to be rounded.

    `predecessors`, if given, is a C-contiguous block of the same shape. Nodes farther than `limit`
    count as unreached.
    """
    core = core_of(finder.graph)
    is_direct = out.dtype in (np.float64, np.int64) and out.flags.c_contiguous and out.flags.aligned
    labels = out if is_direct else np.empty(out.shape, np.int64 if core.exact else np.float64)
    rounded = finder._core.rows(sources, labels, predecessors, limit, cancellation, seconds)
    for begin in range(0, 0 if is_direct else core.num_nodes, _CONVERSION_STEP):
        if cancellation.cancelled:
            raise InterruptedError
        columns = np.s_[:, begin : begin + _CONVERSION_STEP]
        rounded |= _convert(labels[columns], out[columns])
    return rounded and core.integer_weights


def rounding_warning(dtype: np.dtype[Any]) -> RuntimeWarning:
    return RuntimeWarning(f"some integer distances do not fit {dtype} exactly; use dtype=np.int64")
