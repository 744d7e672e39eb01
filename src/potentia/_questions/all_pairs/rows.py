"""Rows of distances: whether an index is worth building for them, and the core's table."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from potentia import _core
from potentia._answers.cycle import negative_cycle_error
from potentia._answers.distances import raw_distances
from potentia._base.errors import NegativeCycleError
from potentia._base.stopping import check_stop
from potentia._base.units import Units
from potentia._core.finders import CoreFinder
from potentia._core.index import CoreIndex, index_for_rows
from potentia._core.tables import CoreTable
from potentia._graph import Graph, core_of, units_of
from potentia._questions import options
from potentia._questions.all_pairs.cells import convert
from potentia._questions.all_pairs.storage import has_room
from potentia._questions.routes.index import INDEX_COST, find_potentials, index_bytes, sweep_work

Positions = NDArray[np.int32]

# The sources that the core sweeps together.
LANES = 16
# Nodes and edges that are solved, and cells that are swept, for one block: some milliseconds, so
# that threads share work evenly.
_SOLVED_WORK, _SWEPT_CELLS = 1 << 19, 1 << 21
# Distances converted between looks at the stop.
_CONVERSION_STEP = 1 << 20
# What a swept row costs, in sweeps: on a graph as sparse as roads, and on one that leaves a core.
_ROAD_DEGREE, _ROAD_ROW_COST, _CORE_ROW_COST = 3, 0.25, 0.6
_NO_TARGETS = np.empty(0, np.int32)


class Request(NamedTuple):
    """The ends are positions, and no targets means every node. `along` is in its own `units`."""

    graph: Graph
    sources: Positions
    targets: Positions | None
    dtype: np.dtype[Any]
    tolerance: float
    mark: bool = False
    along: tuple[NDArray[Any], Units] | None = None

    @property
    def shape(self) -> tuple[int, int]:
        columns = self.graph.num_nodes if self.targets is None else len(self.targets)
        return len(self.sources), columns

    @property
    def units(self) -> Units:
        return units_of(self.graph) if self.along is None else self.along[1]

    @property
    def core_dtype(self) -> type[np.int64 | np.float64]:
        """What the core should write, for cells that are to end up as `dtype`."""
        along = self.along
        exact = core_of(self.graph).exact if along is None else along[0].dtype.kind == "i"
        is_plain = self.dtype == np.float64 and self.units.denominator == 1
        return np.int64 if exact and not is_plain else np.float64


def row_slices(num_rows: int, size: int) -> list[slice]:
    return [slice(row, min(row + size, num_rows)) for row in range(0, num_rows, size)]


def _checked(graph: Graph, outcome: tuple[bool, int] | _core.CoreResult) -> tuple[bool, int]:
    if isinstance(outcome, tuple):
        return outcome
    raise negative_cycle_error(graph, outcome)


def index_pays(request: Request) -> bool:
    """Judged by the work of a few solves, so that the choice is the same on every machine."""
    graph, sources = request.graph, request.sources
    if len(sources) < INDEX_COST or not has_room(index_bytes(graph)):
        return False
    sample = sources[:: max(len(sources) // 8, 2 * INDEX_COST)].copy()
    table = CoreTable(
        core_of(graph), None, _NO_TARGETS, None, 0, True, request.mark, request.tolerance
    )
    work = _checked(graph, table.fill(sample, None, np.empty(0), None, None))[1]
    degree = sweep_work(graph) / graph.num_nodes - 4
    row_cost = _ROAD_ROW_COST if degree <= _ROAD_DEGREE else _CORE_ROW_COST
    saving = work / len(sample) / sweep_work(graph) - row_cost
    return saving * len(sources) >= INDEX_COST * 3 / 4 + degree / 2


def finder_for(request: Request) -> CoreFinder:
    """For the sources, or with `mark` for those of them that reach no negative cycle."""
    graph, sources, tolerance = request.graph, request.sources, request.tolerance
    try:
        return find_potentials(graph, sources, None, tolerance)
    except NegativeCycleError:
        if not request.mark:
            raise
    auto, heap = options.METHOD_CODES["auto"], options.DEFAULT_HEAP
    back = _core.solve(core_of(graph.reverse()), None, None, auto, heap, tolerance, True)
    is_marked = raw_distances(back)[sources] == (
        _core.INT_MINUS_INFINITY if back.exact else -np.inf
    )
    return find_potentials(graph, sources[~is_marked], None, tolerance)


class Rows:
    """Fills in any rows of a request, from any number of threads."""

    def __init__(
        self,
        request: Request,
        finder: CoreFinder | None = None,
        index: CoreIndex | None = None,
        *,
        traced: bool = False,
    ) -> None:
        graph, count = request.graph, len(request.sources)
        # Rows that need their paths come from trees, which gain a third of what sweeps do.
        are_trees = traced or request.along is not None
        if index is None and count >= INDEX_COST * (1 + 2 * are_trees) and index_pays(request):
            index = index_for_rows(finder or finder_for(request), count)
        self.request, self.is_swept = request, index is not None and not are_trees
        self._core_dtype = request.core_dtype
        self.table = CoreTable(
            core_of(graph),
            index,
            request.targets,
            None if request.along is None else request.along[0],
            1 if traced else count,
            self._core_dtype is np.float64,
            request.mark,
            request.tolerance,
        )

    def __reduce__(self) -> tuple[object, ...]:
        return Rows, (self.request,)

    @property
    def block_size(self) -> int:
        """It does not depend on the number of threads, and so neither does any last digit."""
        graph, (rows, columns) = self.request.graph, self.request.shape
        if self.is_swept:
            share = max(4, min(rows // (4 * LANES), 64))
            return LANES * min(1 + _SWEPT_CELLS // (LANES * max(1, columns)), share)
        return max(1, _SOLVED_WORK // max(1, graph.num_nodes + graph.num_edges))

    def can_write(self, out: NDArray[Any]) -> bool:
        """Whether the core's cells are those of `out`."""
        is_plain = out.flags.c_contiguous and out.flags.aligned
        return is_plain and out.dtype == self._core_dtype and self.request.units.denominator == 1

    def fill(
        self,
        sources: Positions,
        out: NDArray[Any],
        places: Positions | None = None,
        predecessors: NDArray[np.int32] | None = None,
        nearest: NDArray[np.int64] | None = None,
    ) -> bool:
        """Writes rows of `out`, those at `places`, and says whether an integer was rounded.

        With `nearest`, a row holds only its least cells, and that array their columns.
        """
        graph, units = self.request.graph, self.request.units
        if self.can_write(out):
            outcome = self.table.fill(sources, places, out, predecessors, nearest)
            return _checked(graph, outcome)[0] and units.integer
        shape, rows = (len(sources), out.shape[1]), slice(None) if places is None else places
        cells = np.empty(shape, self._core_dtype)
        parents = None if predecessors is None else np.empty(shape, np.int32)
        columns = None if nearest is None else np.empty(shape, np.int64)
        rounded = _checked(graph, self.table.fill(sources, None, cells, parents, columns))[0]
        if predecessors is not None:
            predecessors[rows] = np.asarray(parents)
        if nearest is not None:
            nearest[rows] = np.asarray(columns)
        step = max(1, _CONVERSION_STEP // max(1, len(sources)))
        for begin in range(0, shape[1], step):
            check_stop()
            part = cells[:, begin : begin + step]
            converted = np.empty(part.shape, out.dtype)
            rounded |= convert(part, converted, units)
            out[rows, begin : begin + step] = converted
        return rounded and units.integer
