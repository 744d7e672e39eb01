"""Drop-in replacements for the shortest-path functions of `scipy.sparse.csgraph`.

`shortest_path`, `bellman_ford`, `johnson`, `dijkstra`, `floyd_warshall` and `yen` have SciPy's
signatures, shapes, sentinels and exception. Every other name of SciPy's module is passed through,
so one import changes:

>>> from potentia import csgraph  # was: from scipy.sparse import csgraph
>>> csgraph.johnson([[0, 4, 5], [0, 0, 0], [0, -3, 0]], indices=0)
array([0., 2., 5.])
"""

from __future__ import annotations

import math
import operator
import sys
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

try:
    from scipy.sparse import csgraph as _scipy
    from scipy.sparse.csgraph import NegativeCycleError
except ImportError as error:
    raise ImportError("potentia.csgraph needs SciPy (pip install scipy)") from error

from potentia._scipy.input import Problem
from potentia._scipy.solving import (
    _NegativeCycleError,  # noqa: F401 (pickles name it here)
    from_each,
    from_nearest,
    lightest_paths,
)

__all__ = [
    "NegativeCycleError",
    "bellman_ford",
    "dijkstra",
    "floyd_warshall",
    "johnson",
    "shortest_path",
    "yen",
]
__all__ += [name for name in _scipy.__all__ if name not in __all__]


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

    At worst O(VE), plus O(V + E log V) for each source.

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
    return from_each(problem, return_predecessors, any_cycle_raises=method not in ("D", "BF"))


def bellman_ford(
    csgraph: Any,
    directed: bool = True,
    indices: ArrayLike | None = None,
    return_predecessors: bool = False,
    unweighted: bool = False,
) -> Any:
    """As `shortest_path`; a negative cycle is an error only if a source reaches it.

    At worst O(VE), plus O(V + E log V) for each source.
    """
    return from_each(Problem(csgraph, directed, indices, unweighted), return_predecessors)


def johnson(
    csgraph: Any,
    directed: bool = True,
    indices: ArrayLike | None = None,
    return_predecessors: bool = False,
    unweighted: bool = False,
) -> Any:
    """As `shortest_path`; a negative cycle anywhere is an error.

    At worst O(VE), plus O(V + E log V) for each source.
    """
    problem = Problem(csgraph, directed, indices, unweighted)
    return from_each(problem, return_predecessors, any_cycle_raises=True)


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

    At worst O(VE), plus O(V + E log V) for each source.

    Parameters
    ----------
    limit : float
        Greater distances are reported as ``inf``.
    min_only : bool
        Give each node's distance from the nearest source, in shape (N,). The predecessors are
        then followed by a third array, which holds that source, or -9999.
    """
    if not limit >= 0:
        raise ValueError("limit must be >= 0")
    problem = Problem(csgraph, directed, indices, unweighted)
    if min_only:
        return from_nearest(problem, return_predecessors, limit)
    return from_each(problem, return_predecessors, limit=limit)


def floyd_warshall(
    csgraph: Any,
    directed: bool = True,
    return_predecessors: bool = False,
    unweighted: bool = False,
    overwrite: bool = False,
) -> Any:
    """As `johnson` from every node, but the matrix is read as SciPy's `floyd_warshall` reads it.

    The diagonal is ignored, and in a masked array zero is no edge. O(N^3), and less if sparse.
    """
    problem = Problem(csgraph, directed, None, unweighted, as_table=True)
    return from_each(problem, return_predecessors)


def yen(
    csgraph: Any,
    source: int,
    sink: int,
    K: int,
    *,
    directed: bool = True,
    return_predecessors: bool = False,
    unweighted: bool = False,
) -> Any:
    """Find the `K` lightest simple paths from `source` to `sink`, by `potentia.k_shortest_paths`.

    The other arguments are those of `johnson`, and a negative cycle anywhere is an error.

    At worst O(VE), plus O(VE log V) for each path.

    Returns
    -------
    distances : ndarray of float64, of shape (M,)
        In ascending order; M is less than `K` if there are no more paths.
    predecessors : ndarray of int32, of shape (M, N)
        Only if asked for: a row for each path, with -9999 off the path and at `source`.

    Examples
    --------
    >>> yen([[0, 4, 5], [0, 0, 0], [0, -3, 0]], 0, 1, 5)
    array([2., 4.])
    """
    problem = Problem(csgraph, directed, 0, unweighted)
    source, sink, count = map(operator.index, (source, sink, K))
    for name, node in ("source", source), ("sink", sink):
        if not 0 <= node < problem.num_nodes:
            raise ValueError(f"must have 0 <= {name} < {problem.num_nodes}, not {node}")
    if count < 0:
        raise ValueError(f"K must be at least 0, not {count}")
    problem.sources = np.array(source, np.int32)
    return lightest_paths(problem, sink, min(count, sys.maxsize), return_predecessors)


def __getattr__(name: str) -> Any:
    if name in _scipy.__all__:
        return getattr(_scipy, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
