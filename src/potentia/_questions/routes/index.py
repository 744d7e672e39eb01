"""The two halves of a finder: its potentials, and its index, which is built and stored here."""

from __future__ import annotations

import sys
import time
import zlib
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._answers.cycle import negative_cycle_error
from potentia._base import pickling
from potentia._base.progress import progress_bar
from potentia._core.finders import CoreFinder, build_finder
from potentia._core.index import CoreIndex, build_index, load_index
from potentia._graph import Graph, core_of

# The format version of a pickled finder that has an index.
VERSION = 3
# What an index takes to build, in sweeps as `sweep_work` counts them.
INDEX_COST = 40
# Seconds before a bar appears unasked. Loading its library takes longer than a small index.
_QUIET_SECONDS = 0.5


def sweep_work(graph: Graph) -> int:
    """What the core counts for scanning every node once."""
    return graph.num_edges * (1 if graph.directed else 2) + 4 * graph.num_nodes


def index_bytes(graph: Graph) -> int:
    """At most, while it is built or swept."""
    return 136 * sweep_work(graph) - 240 * graph.num_nodes


def find_potentials(
    graph: Graph,
    sources: NDArray[np.int32] | None,
    starts: NDArray[Any] | None,
    tolerance: float,
    base: CoreFinder | None = None,
) -> CoreFinder:
    """A negative cycle that the sources cannot reach is ignored."""
    built = build_finder(core_of(graph), sources, starts, tolerance, base)
    if isinstance(built, CoreFinder):
        return built
    raise negative_cycle_error(graph, built)


class _Bar(ExitStack):
    """Shows how many nodes are done, from the time that it is due."""

    def __init__(self, shown: bool | None, total: int) -> None:
        super().__init__()
        self._shown, self._total, self._num_done = shown, total, 0
        self._due = time.monotonic() + (_QUIET_SECONDS if shown is None else 0)
        self._advance: Callable[[int], object] | None = None

    def report(self, num_done: int) -> None:
        if self._advance is None and time.monotonic() >= self._due:
            bar = progress_bar(self._shown, total=self._total, unit="node", desc="preprocessing")
            self._advance = self.enter_context(bar)
        if self._advance is not None:
            self._advance(num_done - self._num_done)
            self._num_done = num_done


def new_index(graph: Graph, finder: CoreFinder, progress: bool | None) -> CoreIndex:
    if sys.stderr is None or not (progress or progress is None):
        return build_index(finder, None)
    with _Bar(progress, graph.num_nodes) as bar:
        bar.report(0)
        index = build_index(finder, bar.report)
        bar.report(graph.num_nodes)
    return index


def _checksum(graph: Graph, words: NDArray[np.uint32]) -> int:
    """Of the graph too, since the first format's shortcuts suited one set of weights only."""
    checksum = 0
    for array in (words, *core_of(graph).edges()):
        checksum = zlib.crc32(
            array.astype(array.dtype.newbyteorder("<"), copy=False).data, checksum
        )
    return checksum


def index_state(graph: Graph, index: CoreIndex) -> dict[str, Any]:
    words = index.words()
    return {"version": VERSION, "index": words, "checksum": _checksum(graph, words)}


def stored_index(graph: Graph, finder: CoreFinder, state: dict[str, Any]) -> CoreIndex:
    words = pickling.vector(state, "index", None, np.uint32)
    if state["checksum"] != _checksum(graph, words):
        raise ValueError("the index and the graph do not match their checksum")
    return load_index(finder, words)
