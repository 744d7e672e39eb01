"""Building a finder's index under a progress bar, and storing it."""

from __future__ import annotations

import sys
import time
import zlib
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base import pickling
from potentia._base.progress import progress_bar
from potentia._core.finders import CoreFinder
from potentia._core.hierarchy import CoreIndex, build_index, load_index
from potentia._graph import Graph, core_of

# The format version of a pickled finder that has an index.
VERSION = 2
# Seconds before a bar appears unasked. Loading its library takes longer than a small index.
_QUIET_SECONDS = 0.5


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
    """Of the graph too: the core cannot tell that other weights need other shortcuts."""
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
