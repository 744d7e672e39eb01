"""Answers that take less time than building a `Graph` would. Each gives None if it cannot tell."""

from __future__ import annotations

import math
from contextlib import closing
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from potentia._base.threads import in_order, thread_count
from potentia._core.csr import NO_PREDECESSOR, search_csr, solve_each
from potentia._core.dense import floyd_warshall
from potentia._questions.all_pairs.dense import takes_fewer_steps
from potentia._questions.all_pairs.rows import row_slices
from potentia._questions.all_pairs.storage import require_room
from potentia._questions.routes.index import INDEX_COST
from potentia._scipy.input import Problem, Rows

Trees = tuple[NDArray[np.float64], NDArray[np.int32] | None]

# Up to here all pairs take a millisecond, and need neither threads nor a look at the memory.
_SMALL_NODES = 256
# With fewer sources than this, a solve for each takes less time than potentials and searches.
_FEW_SOURCES = 3
# Nodes and edges that one thread takes on at a time: some milliseconds, or less with a limit.
_BLOCK_WORK = 1 << 21


def _plain(first: NDArray[Any], heads: NDArray[Any], weights: NDArray[Any]) -> Rows:
    plain = np.ascontiguousarray
    return plain(first, np.int32), plain(heads, np.int32), plain(weights)


def _parts(problem: Problem) -> list[Rows]:
    parts = [_plain(problem.first, problem.heads, problem.weights)]
    if not problem.directed:
        shape = problem.num_nodes, problem.num_nodes
        turned = csr_array((problem.weights, problem.heads, problem.first), shape).tocsc()
        parts.append(_plain(turned.indptr, turned.indices, turned.data))
    return parts


def _new_trees(num_rows: int, num_nodes: int, traced: bool) -> Trees:
    shape = num_rows, num_nodes
    return np.empty(shape), np.empty(shape, np.int32) if traced else None


def _can_search(problem: Problem) -> bool:
    return not problem.has_negative and max(problem.num_nodes, len(problem.heads)) < 2**31


def search_from_nearest(problem: Problem, traced: bool, limit: float) -> Any:
    """Dijkstra's algorithm on SciPy's own arrays, as `dijkstra` gives it with ``min_only``."""
    if not _can_search(problem):
        return None
    distances, predecessors = _new_trees(1, problem.num_nodes, traced)
    origins = np.empty(problem.num_nodes, np.int32) if traced else None
    sources = problem.sources.ravel()
    if not search_csr(_parts(problem), sources, distances, predecessors, origins, limit):
        return None
    return distances[0] if predecessors is None else (distances[0], predecessors[0], origins)


def _search_each(problem: Problem, traced: bool, limit: float) -> Trees | None:
    """Dijkstra's algorithm on SciPy's own arrays."""
    n, sources, parts = problem.num_nodes, problem.sources.ravel(), _parts(problem)
    block_size = max(1, _BLOCK_WORK // max(1, n + len(problem.heads) * (limit == math.inf)))
    if len(sources) <= block_size:
        trees = _new_trees(len(sources), n, traced)
        return trees if search_csr(parts, sources, *trees, None, limit) else None
    require_room((len(sources), n), np.dtype(np.float64), 4 * len(sources) * n * traced)
    distances, predecessors = _new_trees(len(sources), n, traced)

    def work(rows: slice) -> bool:
        trees = distances[rows], None if predecessors is None else predecessors[rows]
        return search_csr(parts, sources[rows], *trees, None, limit)

    blocks = row_slices(len(sources), block_size)
    threads = min(thread_count(None), len(blocks))
    with closing(in_order(work, blocks, threads)) as outcomes:
        return (distances, predecessors) if all(outcomes) else None


def _solve_each(problem: Problem, traced: bool) -> Trees | None:
    core = problem.core()
    trees = _new_trees(problem.sources.size, problem.num_nodes, traced)
    return trees if solve_each(core, problem.sources.ravel(), *trees, problem.tol) else None


def _solve_whole(problem: Problem, traced: bool) -> Trees | None:
    core = problem.core()
    distances, predecessors = _new_trees(problem.num_nodes, problem.num_nodes, traced)
    if not isinstance(floyd_warshall(core, distances, predecessors, 1, problem.tol, None), bool):
        return None
    if predecessors is not None:
        np.putmask(predecessors, predecessors < 0, NO_PREDECESSOR)
    if problem.is_from_all:
        return distances, predecessors
    rows = problem.sources.ravel()
    return distances.take(rows, 0), None if predecessors is None else predecessors.take(rows, 0)


def quick_trees(problem: Problem, traced: bool, limit: float) -> Trees | None:
    """A row for each source. With a negative edge they are whole, whatever the limit."""
    n, count = problem.num_nodes, problem.sources.size
    if count < _FEW_SOURCES or limit < math.inf:
        is_dense = False
    else:
        arcs = len(problem.heads) * (1 if problem.directed else 2)
        is_dense = takes_fewer_steps(n, arcs, count, False)
    if is_dense:
        return _solve_whole(problem, traced) if n <= _SMALL_NODES else None
    is_table = limit == math.inf and count >= INDEX_COST and n > _SMALL_NODES
    if _can_search(problem) and not is_table:
        return _search_each(problem, traced, limit)
    is_small = n <= _SMALL_NODES or (count < _FEW_SOURCES and n <= _BLOCK_WORK)
    return _solve_each(problem, traced) if is_small else None
