"""SciPy's questions, answered in SciPy's shapes and with its exception."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

import numpy as np
from scipy.sparse.csgraph import NegativeCycleError

from potentia import _core
from potentia._answers.forest import roots_and_depths
from potentia._base import errors
from potentia._core.csr import NO_PREDECESSOR
from potentia._core.routes import CorePaths, simple_paths
from potentia._questions import options
from potentia._questions.all_pairs.job import Job
from potentia._questions.all_pairs.rows import Request
from potentia._questions.potentials import potentials
from potentia._questions.shortest_paths import shortest_paths
from potentia._scipy.input import Problem
from potentia._scipy.shortcuts import Trees, quick_trees, search_from_nearest


class _NegativeCycleError(errors.NegativeCycleError, NegativeCycleError):  # type: ignore[misc]
    """Caught as SciPy's error and as ours."""

    __module__ = "potentia.csgraph"  # where pickles look for it

    def __init__(self, message: str, cycle: Any) -> None:
        Exception.__init__(self, message, cycle)
        self.cycle = cycle


@contextmanager
def _cycles_as_scipy_errors() -> Iterator[None]:
    try:
        yield
    except errors.NegativeCycleError as error:
        raise _NegativeCycleError(str(error), error.cycle) from None


def _solve(problem: Problem, traced: bool, *, as_one: bool = False) -> Trees:
    graph, sources = problem.graph(), problem.sources.ravel()
    with _cycles_as_scipy_errors():
        if as_one or len(sources) == 1:
            result = shortest_paths(graph, sources=sources.tolist(), tol=problem.tol)
            distances = result.distances[None]
            predecessors = result.predecessors[None] if traced else None
        else:
            request = Request(graph, sources, None, np.dtype(np.float64), problem.tol)
            distances, predecessors = Job(request, None).collect(traced)
    if predecessors is not None:
        np.putmask(predecessors, predecessors < 0, NO_PREDECESSOR)
    return distances, predecessors


def _raise_any_cycle(problem: Problem) -> None:
    auto, heap = options.METHOD_CODES["auto"], options.DEFAULT_HEAP
    if _core.solve(problem.core(), None, None, auto, heap, problem.tol, False).has_negative_cycle:
        with _cycles_as_scipy_errors():
            potentials(problem.graph(), tol=problem.tol)


def _cut_off(problem: Problem, trees: Trees, limit: float) -> None:
    distances, predecessors = trees
    is_far = distances > limit
    distances[is_far] = math.inf
    # A path may pass the limit and come back under it by a negative edge.
    if predecessors is not None and not problem.has_negative:
        predecessors[is_far] = NO_PREDECESSOR


def from_each(
    problem: Problem, traced: bool, *, any_cycle_raises: bool = False, limit: float = math.inf
) -> Any:
    try:
        quick = quick_trees(problem, traced, limit)
        distances, predecessors = trees = quick or _solve(problem, traced)
    except MemoryError as error:
        error.add_note("Those are options of potentia.all_pairs; here indices= chooses the rows.")
        raise
    if any_cycle_raises and problem.has_negative and not problem.is_from_all:
        reaches_all = len(distances) > 0 and not np.count_nonzero(distances[0] == math.inf)
        if not reaches_all:
            _raise_any_cycle(problem)
    if limit < math.inf and (problem.has_negative or quick is None):
        _cut_off(problem, trees, limit)
    shape = (*problem.sources.shape, problem.num_nodes)
    if predecessors is None:
        return distances.reshape(shape)
    return distances.reshape(shape), predecessors.reshape(shape)


def from_nearest(problem: Problem, traced: bool, limit: float) -> Any:
    if (quick := search_from_nearest(problem, traced, limit)) is not None:
        return quick
    shape = 1, problem.num_nodes
    trees: Trees = np.full(shape, math.inf), np.full(shape, NO_PREDECESSOR, np.int32)
    if problem.sources.size:
        trees = _solve(problem, traced, as_one=True)
    _cut_off(problem, trees, limit)
    distances, predecessors = trees
    if predecessors is None or not traced:
        return distances[0]
    origins = roots_and_depths(predecessors[0])[0].astype(np.int32)
    origins[distances[0] == math.inf] = NO_PREDECESSOR
    return distances[0], predecessors[0], origins


def _lightest_path(problem: Problem, sink: int) -> Iterator[tuple[list[int], float]]:
    distances, predecessors = from_each(problem, True)
    if distances[sink] < math.inf:
        nodes = [sink]
        while (parent := predecessors.item(nodes[-1])) != NO_PREDECESSOR:
            nodes.append(parent)
        yield nodes[::-1], distances[sink]


def _simple_paths(problem: Problem, sink: int) -> Iterator[tuple[list[int], float]]:
    problem.drop_parallel_edges()  # SciPy's paths are lists of nodes
    core = problem.core()
    paths = simple_paths(core, int(problem.sources), sink, problem.tol)
    num_given = 0
    while isinstance(paths, CorePaths) and (found := paths.path(num_given)) is not None:
        num_given += 1
        nodes, _, weights = found
        yield nodes, math.fsum(weights)


def lightest_paths(problem: Problem, sink: int, count: int, traced: bool) -> Any:
    if problem.has_negative:
        _raise_any_cycle(problem)
    paths = list(islice((_lightest_path if count == 1 else _simple_paths)(problem, sink), count))
    distances = np.array([weight for _, weight in paths], np.float64)
    if not traced:
        return distances
    predecessors = np.full((len(paths), problem.num_nodes), NO_PREDECESSOR, np.int32)
    for row, (nodes, _) in zip(predecessors, paths, strict=True):
        row[nodes[1:]] = nodes[:-1]
    return distances, predecessors
