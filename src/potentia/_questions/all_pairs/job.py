"""One request for rows of the distance matrix: its method, threads and clock."""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import closing
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.errors import NegativeCycleError
from potentia._base.progress import progress_bar
from potentia._base.stopping import check_stop, current_stop
from potentia._base.threads import in_order, thread_count
from potentia._graph import Graph, tolerance_for, units_of
from potentia._questions.all_pairs import dense
from potentia._questions.all_pairs.cells import convert, is_scaled, label_dtype, warn_of_rounded
from potentia._questions.all_pairs.integers import graph_for
from potentia._questions.all_pairs.rows import fill_rows, row_slices, rows_per_block
from potentia._questions.all_pairs.storage import has_room, require_room
from potentia._questions.path_finder import PathFinder

# A thread's workspace, and one row in the core's type.
_THREAD_BYTES_PER_NODE = 52
# Distances copied out of a whole matrix at a time.
_COPY_CELLS = 1 << 16

_Predecessors = NDArray[np.int32] | None


class Job:
    """For one use. Every error that the graph can cause comes before the first row."""

    def __init__(
        self,
        graph: Graph,
        sources: NDArray[np.int32],
        dtype: np.dtype[Any],
        workers: int | None,
        tol: float,
    ) -> None:
        self._stop = current_stop.get()  # for blocks that are asked for after the call
        self._block_size = rows_per_block(graph.num_nodes, graph.num_edges)
        is_small = workers is None and len(sources) <= self._block_size
        self._threads = 1 if is_small else thread_count(workers)
        self._graph = graph_for(graph, dtype, sources, tol)
        self._sources, self._tol, self.dtype = sources, tol, dtype
        self._finder: PathFinder | None = None
        self._whole: dense.Whole | None = None

    def find_potentials(self) -> PathFinder:
        if self._finder is None:
            check_stop()
            self._finder = PathFinder._for_sources(self._graph, self._sources, self._tol)
        return self._finder

    def _is_in_place(self) -> bool:
        """Whether the core's own matrix is the answer."""
        graph, sources = self._graph, self._sources
        if len(sources) != graph.num_nodes or np.count_nonzero(sources[1:] <= sources[:-1]):
            return False
        return label_dtype(graph, self.dtype) == self.dtype and not is_scaled(graph)

    def prepare(
        self, progress: bool | None, traced: bool = False, spare_bytes: int | None = None
    ) -> None:
        """Solves a dense graph whole if there is room, and else finds potentials.

        `spare_bytes` must be left over; by default, as much as the whole matrix takes.
        """
        check_stop()
        graph, sources = self._graph, self._sources
        is_dense = dense.is_quicker(graph, len(sources))
        num_distinct = np.count_nonzero(np.bincount(sources)) if is_dense else 0
        needed = graph.num_nodes**2 * (12 if traced else 8)
        needed += needed if spare_bytes is None else spare_bytes
        if is_dense and dense.is_quicker(graph, int(num_distinct)) and has_room(needed):
            try:
                self._whole = dense.solve_whole(
                    graph,
                    label_dtype(graph, self.dtype),
                    traced=traced,
                    threads=self._threads,
                    tolerance=tolerance_for(graph, self._tol),
                    progress=progress,
                )
            except NegativeCycleError:
                if num_distinct == graph.num_nodes:  # otherwise it may be out of reach
                    raise
        if self._whole is None:
            self.find_potentials()

    def collect(
        self, progress: bool | None, traced: bool = False
    ) -> tuple[NDArray[Any], _Predecessors]:
        """The distances and, if `traced`, the predecessors, as new arrays."""
        shape = rows, columns = len(self._sources), self._graph.num_nodes
        searches = min(self._threads, -(-rows // self._block_size))
        workspaces = searches * _THREAD_BYTES_PER_NODE * columns
        require_room(shape, self.dtype, workspaces + 4 * traced * rows * columns)
        in_place = self._is_in_place()
        answer_bytes = rows * columns * (self.dtype.itemsize + 4 * traced)
        self.prepare(progress, traced, 0 if in_place else answer_bytes)
        if in_place and self._whole is not None:
            if self._whole.rounded:
                warn_of_rounded(self.dtype)
            return self._whole.labels, self._whole.predecessors
        distances = np.empty(shape, self.dtype)
        predecessors = np.empty(shape, np.int32) if traced else None
        self.fill(distances, predecessors, progress)
        return distances, predecessors

    def fill(self, out: NDArray[Any], predecessors: _Predecessors, progress: bool | None) -> None:
        progress = progress if self._whole is None else False  # only copying is left
        with closing(self.blocks(out.__getitem__, predecessors, progress)) as blocks:
            for _ in blocks:
                pass

    def blocks(
        self,
        destination: Callable[[slice], NDArray[Any]],
        predecessors: _Predecessors,
        progress: bool | None,
    ) -> Generator[NDArray[Any], None, None]:
        """Fills ``destination(rows)`` for each block of rows, and yields it."""
        whole = self._whole

        def work(rows: slice) -> tuple[NDArray[Any], bool]:
            block, sources = destination(rows), self._sources[rows]
            parents = None if predecessors is None else predecessors[rows]
            if whole is None:
                finder = self.find_potentials()
                return block, fill_rows(finder, sources, block, parents)
            if parents is not None:
                parents[...] = np.asarray(whole.predecessors)[sources]
            rounded = convert(whole.labels[sources], block, units_of(self._graph))
            return block, rounded or whole.rounded

        total = len(self._sources)
        if whole is None:
            slices = row_slices(total, self._block_size)
            threads = max(1, min(self._threads, len(slices)))
        else:
            slices, threads = row_slices(total, 1 + _COPY_CELLS // self._graph.num_nodes), 1
        filled = in_order(work, slices, threads, self._stop)
        warned = False
        with progress_bar(progress, total=total, unit="row") as advance, closing(filled):
            for block, rounded in filled:
                if rounded and not warned:
                    warned = True
                    warn_of_rounded(block.dtype)
                advance(len(block))
                yield block
