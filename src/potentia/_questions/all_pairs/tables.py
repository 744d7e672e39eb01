"""A finder's questions about many pairs at once."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from potentia._base.checks import checked_int
from potentia._core.finders import CoreFinder, PointQueries
from potentia._core.index import CoreIndex, build_index
from potentia._graph import Graph, core_of, edge_values
from potentia._questions.all_pairs.cells import convert, distance_dtype, warn_of_rounded
from potentia._questions.all_pairs.job import Job
from potentia._questions.all_pairs.matrix import answer, request_for
from potentia._questions.all_pairs.rows import Request
from potentia._questions.all_pairs.storage import has_room
from potentia._questions.routes.index import INDEX_COST, find_potentials, index_bytes, sweep_work

Labels = Iterable[Hashable] | None

# A query costs at least as much as this many cells of a table, and a row as these queries.
_CELLS_PER_QUERY, _QUERIES_PER_ROW = 8, 8
# Pairs that are searched for between looks at what they have cost.
_PAIRS_PER_STEP = 8


class Tables(NamedTuple):
    graph: Graph
    tolerance: float
    finder: CoreFinder
    hierarchy: CoreIndex | None

    def _request(self, sources: Labels, targets: Labels, dtype: DTypeLike) -> Request:
        return request_for(self.graph, sources, targets, dtype, self.tolerance)

    def _job(self, request: Request, workers: int | None, progress: bool | None) -> Job:
        if request.graph is not self.graph:  # integers that stand in for huge floats
            return Job(request, workers, progress)
        return Job(request, workers, progress, self.finder, self.hierarchy)

    def _sums(self, request: Request, along: Any, dtype: np.dtype[Any]) -> Request:
        values, units = edge_values(self.graph, along, "along", terms=self.graph.num_nodes)
        if dtype.kind == "i" and (values.dtype.kind == "f" or units.denominator != 1):
            if units.denominator != 1 or not (abs(values) < 2.0**63).all() or (values % 1).any():
                raise TypeError(f"dtype {dtype} needs whole numbers, and along has others")
            values = values.astype(np.int64)
        return request._replace(dtype=dtype, along=(np.ascontiguousarray(values), units))

    def table(
        self,
        sources: Labels,
        targets: Labels,
        along: Any,
        workers: int | None,
        dtype: DTypeLike,
        out: NDArray[Any] | None,
        progress: bool | None,
    ) -> NDArray[Any]:
        cell_type = distance_dtype(out.dtype if isinstance(out, np.ndarray) else dtype)
        request = self._request(sources, targets, cell_type if along is None else np.float64)
        if along is not None:
            request = self._sums(request, along, cell_type)
        elif out is None and self.hierarchy is None and request.targets is not None:
            rows, columns = request.shape
            if rows > 4 * columns + INDEX_COST:  # each row would cost more than reversing does
                turned = request._replace(
                    graph=request.graph.reverse(), sources=request.targets, targets=request.sources
                )
                return np.ascontiguousarray(Job(turned, workers, progress).collect()[0].T)
        return answer(self._job(request, workers, progress), dtype, out)

    def nearest(
        self,
        sources: Labels,
        targets: Labels,
        k: int,
        workers: int | None,
        dtype: DTypeLike,
        progress: bool | None,
    ) -> tuple[NDArray[Any], NDArray[np.int64]]:
        k = checked_int("k", k, 1, 2**31 - 1)
        return self._job(self._request(sources, targets, dtype), workers, progress).nearest(k)

    def distances(self, sources: Labels, targets: Labels, dtype: DTypeLike) -> NDArray[Any]:
        request = self._request(sources, targets, dtype)
        starts, ends = request.sources, request.targets
        if sources is None or ends is None:
            raise TypeError("sources and targets must each list a node for every pair")
        if len(starts) != len(ends):
            raise ValueError(
                f"there must be one target for each of the {len(starts)} sources, not {len(ends)}"
            )
        if len(starts) > _QUERIES_PER_ROW**2:
            rows, row_of = np.unique(starts, return_inverse=True)
            columns, column_of = np.unique(ends, return_inverse=True)
            pairs_per_row = len(starts) / len(rows)
            if pairs_per_row >= max(_QUERIES_PER_ROW, len(columns) / _CELLS_PER_QUERY):
                job = self._job(request._replace(sources=rows, targets=columns), 1, False)
                cells: NDArray[Any] = job.collect()[0][row_of, column_of]
                return cells
        found, out = self._search_each(request, ends), np.empty(len(starts), request.dtype)
        if convert(found, out, request.units):
            warn_of_rounded(out.dtype)
        return out

    def _search_each(self, request: Request, ends: NDArray[np.int32]) -> NDArray[Any]:
        """Builds an index once the searches have cost as much, and as many are yet to come."""
        graph, starts = request.graph, request.sources
        found = np.empty(len(starts), np.int64 if core_of(graph).exact else np.float64)
        is_own = graph is self.graph
        finder = self.finder if is_own else find_potentials(graph, None, None, self.tolerance)
        queries: PointQueries = self.hierarchy if is_own and self.hierarchy else finder
        done = work = 0
        while queries is finder and 2 * done < len(starts):
            part = slice(done, done + _PAIRS_PER_STEP + done // 4)
            work += queries.distances(starts[part], ends[part], found[part])
            done = part.stop
            if work > INDEX_COST * sweep_work(graph) / 4 and has_room(index_bytes(graph)):
                queries = build_index(finder, None)
        queries.distances(starts[done:], ends[done:], found[done:])
        return found
