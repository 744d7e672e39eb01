"""Drop-in replacements for the shortest-path functions of `scipy.sparse.csgraph`.

`shortest_path`, `bellman_ford`, `johnson` and `dijkstra` have SciPy's signatures, shapes, sentinels
and exception. Every other name of SciPy's module is passed through, so one import changes:

>>> from potentia import csgraph  # was: from scipy.sparse import csgraph
>>> csgraph.johnson([[0, 4, 5], [0, 0, 0], [0, -3, 0]], indices=0)
array([0., 2., 5.])
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

try:
    from scipy.sparse import csgraph as _scipy
    from scipy.sparse.csgraph import NegativeCycleError
    from scipy.sparse.csgraph import dijkstra as _scipy_dijkstra
except ImportError as error:
    raise ImportError("potentia.csgraph needs SciPy (pip install scipy)") from error

from potentia._answers.forest import roots_and_depths
from potentia._base import errors
from potentia._base.checks import DEFAULT_TOL
from potentia._graph import Graph
from potentia._questions.all_pairs.matrix import Matrix
from potentia._questions.potentials import potentials
from potentia._questions.shortest_paths import shortest_paths
from potentia._scipy.input import Problem

__all__ = ["NegativeCycleError", "bellman_ford", "dijkstra", "johnson", "shortest_path"]

_NONE = -9999
_Floats = NDArray[np.float64]
_Positions = NDArray[np.int32]


class _NegativeCycleError(errors.NegativeCycleError, NegativeCycleError):  # type: ignore[misc]
    """Caught as SciPy's error and as ours."""

    def __init__(self, message: str, cycle: Any) -> None:
        Exception.__init__(self, message, cycle)
        self.cycle = cycle


@contextmanager
def _cycles_as_scipy_errors() -> Iterator[None]:
    try:
        yield
    except errors.NegativeCycleError as error:
        raise _NegativeCycleError(str(error), error.cycle) from None


def _rows(
    graph: Graph, sources: _Positions, with_predecessors: bool, limit: float
) -> tuple[_Floats, _Positions | None]:
    if len(sources) == 1:
        result = shortest_paths(graph, int(sources[0]))
        return result.distances[None], result.predecessors[None] if with_predecessors else None
    matrix = Matrix(graph, sources, None, DEFAULT_TOL, None)
    try:
        matrix.require_memory(np.dtype(np.float64))
    except MemoryError as error:
        error.add_note("Those are options of potentia.all_pairs; here indices= chooses the rows.")
        raise
    matrix.find_potentials()
    distances = np.empty(matrix.shape)
    predecessors = np.empty(matrix.shape, np.int32) if with_predecessors else None
    blocks = matrix.blocks(distances.__getitem__, predecessors=predecessors, limit=limit)
    with closing(blocks):
        for _ in blocks:
            pass
    return distances, predecessors


def _from_each(
    problem: Problem,
    return_predecessors: bool,
    *,
    any_cycle_raises: bool = False,
    limit: float = math.inf,
) -> Any:
    graph, sources = problem.graph(), problem.sources.ravel()
    # A path may pass the limit and come back under it by a negative edge.
    search_limit = math.inf if problem.has_negative else limit
    with _cycles_as_scipy_errors():
        distances, predecessors = _rows(graph, sources, return_predecessors, search_limit)
        if any_cycle_raises and problem.has_negative:
            reached_all = len(sources) > 0 and (distances[0] < math.inf).all()
            if not reached_all:
                potentials(graph)  # raises for a cycle anywhere
    if limit < search_limit:
        distances[distances > limit] = math.inf
    shape = (*problem.sources.shape, graph.num_nodes)
    if predecessors is None:
        return distances.reshape(shape)
    predecessors[predecessors < 0] = _NONE
    return distances.reshape(shape), predecessors.reshape(shape)


def _from_nearest(problem: Problem, return_predecessors: bool, limit: float) -> Any:
    if problem.sources.size:
        with _cycles_as_scipy_errors():
            result = shortest_paths(problem.graph(), sources=problem.sources.ravel().tolist())
        distances, predecessors = result.distances, result.predecessors
    else:
        distances = np.full(problem.num_nodes, math.inf)
        predecessors = np.full(problem.num_nodes, -1, np.int32)
    distances[distances > limit] = math.inf
    if not return_predecessors:
        return distances
    nearest = roots_and_depths(predecessors)[0].astype(np.int32)
    nearest[distances == math.inf] = _NONE
    predecessors[predecessors < 0] = _NONE
    return distances, predecessors, nearest


def shortest_path(
    csgraph: Any,
    method: str = "auto",
    directed: bool = True,
    return_predecessors: bool = False,
    unweighted: bool = False,
    overwrite: bool = False,
    indices: ArrayLike | None = None,
) -> Any:
    """Find shortest paths, as `scipy.sparse.csgraph.shortest_path` does.

    Parameters
    ----------
    csgraph : sparse array or matrix, masked array or array_like, of shape (N, N)
        In dense input, zero, NaN and the infinities mean no edge.
    method : {"auto", "FW", "D", "BF", "J"}
        The solver is the same for all. With "D" and "BF" a negative cycle is an error only if a
        source reaches it, and "FW" takes no `indices`.
    directed : bool
        If false, each edge can be taken both ways.
    return_predecessors : bool
        Whether to return the predecessors too.
    unweighted : bool
        Count edges, and ignore their weights.
    overwrite : bool
        Has no effect: the input is never written to.
    indices : int or array_like of int, optional
        The sources. By default, every node.

    Returns
    -------
    distances : ndarray of float64, of shape ``indices.shape + (N,)``
        ``inf`` where there is no path.
    predecessors : ndarray of int32, of the same shape
        Only if asked for; -9999 where there is none.

    Raises
    ------
    scipy.sparse.csgraph.NegativeCycleError
        It is also a `potentia.NegativeCycleError`, with the cycle in ``.cycle``.
    """
    if method not in ("auto", "FW", "D", "BF", "J"):
        raise ValueError(f"unrecognized method {method!r}; choose from auto, FW, D, BF and J")
    if method == "FW" and indices is not None:
        raise ValueError("Cannot specify indices with method == 'FW'.")
    problem = Problem(csgraph, directed, indices, unweighted)
    return _from_each(problem, return_predecessors, any_cycle_raises=method not in ("D", "BF"))


def bellman_ford(
    csgraph: Any,
    directed: bool = True,
    indices: ArrayLike | None = None,
    return_predecessors: bool = False,
    unweighted: bool = False,
) -> Any:
    """As `shortest_path`; a negative cycle is an error only if a source reaches it."""
    return _from_each(Problem(csgraph, directed, indices, unweighted), return_predecessors)


def johnson(
    csgraph: Any,
    directed: bool = True,
    indices: ArrayLike | None = None,
    return_predecessors: bool = False,
    unweighted: bool = False,
) -> Any:
    """As `shortest_path`; a negative cycle anywhere is an error."""
    problem = Problem(csgraph, directed, indices, unweighted)
    return _from_each(problem, return_predecessors, any_cycle_raises=True)


def dijkstra(
    csgraph: Any,
    directed: bool = True,
    indices: ArrayLike | None = None,
    return_predecessors: bool = False,
    unweighted: bool = False,
    limit: float = math.inf,
    min_only: bool = False,
) -> Any:
    """As `bellman_ford`, and so right for negative weights too, with two more options.

    Parameters
    ----------
    limit : float
        Greater distances are reported as ``inf``. A single search with a limit and no negative
        weight is left to SciPy, which needs no conversion.
    min_only : bool
        Give each node's distance from the nearest source, in shape (N,). The predecessors are
        then followed by a third array, which holds that source, or -9999.
    """
    if not limit >= 0:
        raise ValueError("limit must be >= 0")
    problem = Problem(csgraph, directed, indices, unweighted)
    if limit < math.inf and not problem.has_negative and (min_only or problem.sources.size == 1):
        # One search that stops early can take less time than converting the graph would.
        return _scipy_dijkstra(
            problem.matrix, directed, indices, return_predecessors, unweighted, limit, min_only
        )
    if min_only:
        return _from_nearest(problem, return_predecessors, limit)
    return _from_each(problem, return_predecessors, limit=limit)


def __getattr__(name: str) -> Any:
    if name in _scipy.__all__:
        return getattr(_scipy, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*__all__, *_scipy.__all__})
