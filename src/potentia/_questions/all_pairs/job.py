"""One request for rows of the distance matrix: its method, its threads and where its rows go."""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import closing
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from potentia._base.errors import NegativeCycleError
from potentia._base.progress import progress_bar
from potentia._base.stopping import current_stop
from potentia._base.threads import in_order, thread_count
from potentia._core.finders import CoreFinder
from potentia._core.index import CoreIndex
from potentia._questions.all_pairs import dense
from potentia._questions.all_pairs.cells import convert, warn_of_rounded
from potentia._questions.all_pairs.rows import Request, Rows, finder_for, row_slices
from potentia._questions.all_pairs.storage import has_room, mark_rows_unfinished, require_room

# A thread's workspace, and one row in the core's type.
_THREAD_BYTES_PER_NODE = 52
# Distances copied out of a whole matrix at a time.
_COPY_CELLS = 1 << 16

_Predecessors = NDArray[np.int32] | None
_T = TypeVar("_T")


class Job:
    """For one use."""

    def __init__(
        self,
        request: Request,
        workers: int | None,
        progress: bool | None = False,
        finder: CoreFinder | None = None,
        index: CoreIndex | None = None,
    ) -> None:
        self._stop = current_stop.get()  # for blocks that are asked for after the call
        self.request, self._progress, self._finder, self._index = request, progress, finder, index
        self._workers = workers if workers is None else thread_count(workers)

    def _threads(self, num_blocks: int) -> int:
        return 1 if num_blocks <= 1 else min(self._workers or thread_count(None), num_blocks)

    def _raise_any_cycle(self) -> None:
        if self._finder is None and not self.request.mark:
            self._finder = finder_for(self.request)

    def _is_in_place(self) -> bool:
        """Whether the core's own matrix is the answer."""
        request, sources = self.request, self.request.sources
        if len(sources) != request.graph.num_nodes or np.count_nonzero(sources[1:] <= sources[:-1]):
            return False
        is_plain = request.targets is None and request.units.denominator == 1
        return is_plain and request.core_dtype == request.dtype

    def _solve_whole(self, traced: bool, spare_bytes: int) -> dense.Whole | None:
        """If the graph is dense, and `spare_bytes` would be left over."""
        request, graph = self.request, self.request.graph
        if request.along is not None or not dense.is_quicker(graph, len(request.sources)):
            return None
        num_distinct = int(np.count_nonzero(np.bincount(request.sources)))
        needed = graph.num_nodes**2 * (12 if traced else 8) + spare_bytes
        if not (dense.is_quicker(graph, num_distinct) and has_room(needed)):
            return None
        try:
            return dense.solve_whole(
                graph,
                np.dtype(request.core_dtype),
                traced=traced,
                threads=self._threads(graph.num_nodes // dense.NODES_PER_THREAD),
                tolerance=request.tolerance,
                progress=self._progress,
            )
        except NegativeCycleError:
            if num_distinct == graph.num_nodes and not request.mark:
                raise
            return None  # it is to be marked, or may be out of reach

    def _copy(self, whole: dense.Whole, rows: slice, out: NDArray[Any]) -> bool:
        request = self.request
        cells = whole.labels[request.sources[rows]]
        cells = cells if request.targets is None else cells[:, request.targets]
        return convert(cells, out, request.units) or whole.rounded

    def _run(
        self, work: Callable[[slice], tuple[_T, bool]], size: int, *, is_copy: bool = False
    ) -> Generator[_T, None, None]:
        """Maps blocks of rows. `work` also says whether it rounded an integer."""
        total = len(self.request.sources)
        slices = row_slices(total, size)
        done = in_order(work, slices, 1 if is_copy else self._threads(len(slices)), self._stop)
        shown, warned = False if is_copy else self._progress, False
        with progress_bar(shown, total=total, unit="row") as advance, closing(done):
            for rows, (block, rounded) in zip(slices, done, strict=True):
                if rounded and not warned:
                    warned = True
                    warn_of_rounded(self.request.dtype)
                advance(rows.stop - rows.start)
                yield block

    def _fill(
        self,
        whole: dense.Whole | None,
        out: NDArray[Any],
        predecessors: _Predecessors = None,
        nearest: NDArray[np.int64] | None = None,
    ) -> None:
        sources = self.request.sources
        if whole is not None:
            if predecessors is not None:
                np.take(np.asarray(whole.predecessors), sources, 0, predecessors)
            size = 1 + _COPY_CELLS // self.request.graph.num_nodes
            filled = self._run(
                lambda block: (None, self._copy(whole, block, out[block])), size, is_copy=True
            )
        else:
            rows = Rows(self.request, self._finder, self._index, traced=predecessors is not None)
            size = rows.block_size
            is_alone = self._progress is False and self._threads(-(-len(sources) // size)) == 1
            if is_alone and (rows.can_write(out) or len(sources) <= size):
                if rows.fill(sources, out, None, predecessors, nearest):
                    warn_of_rounded(out.dtype)
                return
            order = rows.table.order(sources)  # so that a block's sources lie close together

            def work(block: slice) -> tuple[None, bool]:
                places = order[block]
                return None, rows.fill(sources[places], out, places, predecessors, nearest)

            filled = self._run(work, size)
        with closing(filled):
            for _ in filled:
                pass

    def collect(self, traced: bool = False) -> tuple[NDArray[Any], _Predecessors]:
        """The distances and, if `traced`, the predecessors, as new arrays."""
        request = self.request
        shape = rows, columns = request.shape
        workspaces = (
            min(self._workers or 2, rows) * _THREAD_BYTES_PER_NODE * request.graph.num_nodes
        )
        require_room(shape, request.dtype, workspaces + 4 * traced * rows * columns)
        in_place = self._is_in_place()
        answer_bytes = rows * columns * (request.dtype.itemsize + 4 * traced)
        whole = self._solve_whole(traced, 0 if in_place else answer_bytes)
        if in_place and whole is not None:
            if whole.rounded:
                warn_of_rounded(request.dtype)
            return whole.labels, whole.predecessors
        distances = np.empty(shape, request.dtype)
        predecessors = np.empty(shape, np.int32) if traced else None
        self._fill(whole, distances, predecessors)
        return distances, predecessors

    def fill(self, out: NDArray[Any]) -> None:
        """A negative cycle leaves `out` as it was."""
        self._raise_any_cycle()
        mark_rows_unfinished(out)
        self._fill(self._solve_whole(False, 8 * self.request.graph.num_nodes**2), out)

    def nearest(self, k: int) -> tuple[NDArray[Any], NDArray[np.int64]]:
        shape = len(self.request.sources), k
        require_room(shape, self.request.dtype, 8 * shape[0] * k)
        distances, columns = np.empty(shape, self.request.dtype), np.empty(shape, np.int64)
        self._fill(None, distances, nearest=columns)
        return distances, columns

    def blocks(self) -> Generator[NDArray[Any], None, None]:
        """New blocks of rows, in order. This call raises any negative cycle."""
        request = self.request
        whole = self._solve_whole(False, 8 * request.graph.num_nodes**2)

        def new_block(block: slice) -> NDArray[Any]:
            return np.empty((block.stop - block.start, request.shape[1]), request.dtype)

        if whole is not None:
            size = 1 + _COPY_CELLS // request.graph.num_nodes
            return self._run(
                lambda block: (out := new_block(block), self._copy(whole, block, out)),
                size,
                is_copy=True,
            )
        self._raise_any_cycle()
        rows = Rows(request, self._finder, self._index)
        return self._run(
            lambda block: (out := new_block(block), rows.fill(request.sources[block], out)),
            rows.block_size,
        )
