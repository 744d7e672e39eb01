"""`negative_cycles`."""

from __future__ import annotations

from collections.abc import Hashable

from potentia._answers.cycle import Cycle, cycles_from
from potentia._base.checks import DEFAULT_TOL, checked_int
from potentia._base.label_type import ForeignGraph, Node
from potentia._base.memory import available_bytes
from potentia._base.steps import slices
from potentia._core import MAX_SIZE, time_limit
from potentia._core.cycles import list_negative_cycles
from potentia._graph import Graph, as_graph, core_of, tolerance_for

# About what an edge takes in a short Cycle, and in the core's list beside it.
_BYTES_PER_EDGE = 200
# A list of no more edges than this is not worth asking the system about its memory.
_FEW_EDGES = 1 << 18
_CYCLES_BETWEEN_LOOKS = 1 << 10


def cycle_limits(max_edges: int, k: int | None) -> tuple[int, int, int]:
    """The most edges of a cycle, the number of cycles, and the capacity, as the core takes them."""
    max_edges = min(checked_int("max_edges", max_edges, 1), MAX_SIZE)
    count = -1 if k is None else min(checked_int("k", k, 0), 2**62)
    is_few = 0 <= count * max_edges <= _FEW_EDGES
    return max_edges, count, 0 if is_few else max(available_bytes() // _BYTES_PER_EDGE, _FEW_EDGES)


def negative_cycles(
    graph: Graph[Node] | ForeignGraph,
    *,
    max_edges: int,
    k: int | None = 10,
    through: Hashable | None = None,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
) -> list[Cycle[Node]]:
    """List the `k` lightest simple negative cycles of at most `max_edges` edges, lightest first.

    The list is exact, so the time is exponential in `max_edges` at worst: O(V * D**max_edges) for
    the highest degree D. The memory is proportional to the graph and the list.

    Parameters
    ----------
    graph : Graph, SciPy sparse array or NetworkX graph
    max_edges : int
    k : int or None
        None lists them all.
    through : label, optional
        List only the cycles through this node, each starting there. Otherwise each starts at the
        node that comes first in ``graph.nodes``.
    tol, timeout : float
        As in `shortest_paths`.

    Returns
    -------
    list of Cycle
        Parallel edges make different cycles; rotations do not.

    Examples
    --------
    >>> import potentia as pt
    >>> graph = pt.Graph.from_edges([("a", "b", 1), ("b", "a", -2), ("b", "c", -5), ("c", "a", 1)])
    >>> for cycle in pt.negative_cycles(graph, max_edges=3, through="b"):
    ...     print(cycle.nodes, cycle.weight)
    ['b', 'c', 'a'] -3
    ['b', 'a'] -1
    """
    with time_limit(timeout):
        graph = as_graph(graph)
        max_edges, count, capacity = cycle_limits(max_edges, k)
        root = -1 if through is None else graph.index(through)
        tolerance = tolerance_for(graph, tol)
        found = list_negative_cycles(core_of(graph), max_edges, count, root, tolerance, capacity)
        cycles: list[Cycle] = []
        for part in slices(len(found), _CYCLES_BETWEEN_LOOKS):
            cycles += cycles_from(graph, map(found.__getitem__, range(part.start, part.stop)))
    return cycles
