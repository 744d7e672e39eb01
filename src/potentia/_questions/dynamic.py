"""A graph that changes, and is asked again after each change."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence, Set
from numbers import Number
from typing import TYPE_CHECKING, Any, Generic

import numpy as np
from numpy.typing import ArrayLike, NDArray

from potentia._answers.cycle import Cycle, error_for
from potentia._answers.edge_runs import total_of
from potentia._answers.path import no_path
from potentia._base import pickling
from potentia._base.arrays import as_mask, as_vector, native, stepwise
from potentia._base.checks import DEFAULT_TOL
from potentia._base.errors import warn_of_rounding
from potentia._base.label_type import ForeignGraph, Node
from potentia._base.naming import public
from potentia._base.tokens import label_bytes
from potentia._base.units import WHOLE_FLOATS, Units
from potentia._core import time_limit
from potentia._core.dynamic import copy_graph, load_graph
from potentia._edges.log_rates import checked_weight
from potentia._graph import Graph, as_graph, build, core_of, tolerance_for, units_of
from potentia._graph.weights import as_integers
from potentia._questions.cycles.lightest import cycle_limits

if TYPE_CHECKING:
    from potentia._core.dynamic import _Walk


_WITH_GAPS = 3  # the version of a state in which removed nodes have left None
_FEW = 256
_BYTES_PER_ENTRY = 70  # of a dict of positions


def _cycle_along(walk: _Walk) -> Cycle:
    nodes, edges, weights, integer, denominator = walk
    if integer or (denominator == 1 and type(weights[0]) is float):  # the user's numbers already
        return Cycle(nodes, edges, total_of(weights), weights)
    number = Units(integer, denominator).number
    return Cycle(nodes, edges, number(total_of(weights)), [number(weight) for weight in weights])


def _edge_ids(ids: Any) -> NDArray[np.int64]:
    if isinstance(ids, Set | Mapping | Iterator):
        ids = list(ids)
    if as_mask(ids) is not None:
        raise TypeError("ids must be the integers that add_edge gave, not booleans")
    return native(as_integers(ids, "ids", "ids[{}]".format, "id"), np.int64)


def nearest_floats(edges: NDArray[np.void]) -> NDArray[np.float64]:
    """The weights in an array of the core's EDGE."""
    numerators, denominators = edges["numerator"], edges["denominator"]
    floats: NDArray[np.float64] = numerators.view(np.float64).copy()
    np.divide(numerators, denominators, out=floats, where=denominators > 0)
    return floats


def _weights_for_graph(edges: NDArray[np.void], tol: float) -> tuple[Any, Units | None]:
    """Arrays where those lose nothing that the core has kept, and otherwise Python's numbers."""
    numerators, denominators = edges["numerator"], edges["denominator"]
    if (denominators == 1).all():
        return numerators, Units(True, 1, tol)
    floats, is_float = nearest_floats(edges), denominators == 0
    sizes = np.abs(floats)
    are_plain = is_float | ((denominators == 1) & (sizes < WHOLE_FLOATS))
    are_whole = ((floats == np.floor(floats)) & (sizes <= WHOLE_FLOATS)) | np.isinf(floats)
    if are_plain.all() or not are_whole[is_float].all():
        return floats, Units(False, 1, tol)
    from fractions import Fraction

    parts = zip(numerators.tolist(), denominators.tolist(), floats.tolist(), strict=True)
    return [real if q == 0 else p if q == 1 else Fraction(p, q) for p, q, real in parts], None


@public
class DynamicGraph(Generic[Node]):
    """A graph whose edges come, go and change weight, and that knows its negative cycles.

    A change takes constant time on average. The next question costs what the changes disturb,
    whatever the size of the graph. No change is refused for closing a negative cycle, and one
    that fails leaves the graph as it was. Threads may share a graph; their calls take turns.

    Parameters
    ----------
    graph : Graph, SciPy sparse array or NetworkX graph, optional
        Copied with its labels and edge ids, and solved once. By default the graph starts empty,
        and is directed.
    tol, timeout : float
        As in `shortest_paths`. Each question takes a `timeout` of its own.

    Examples
    --------
    >>> graph = DynamicGraph()
    >>> there, back = graph.add_edge("a", "b", -5), graph.add_edge("b", "a", 6)
    >>> graph.distance("a", "b"), graph.negative_cycle()
    (-5, None)
    >>> graph.set_weight(there, -7)
    >>> graph.negative_cycle().weight
    -1
    """

    __slots__ = ("__weakref__", "_core", "_directed", "_source", "_tol")

    def __init__(
        self,
        graph: Graph[Node] | ForeignGraph | None = None,
        *,
        tol: float = DEFAULT_TOL,
        timeout: float | None = None,
    ) -> None:
        with time_limit(timeout):
            graph = Graph.from_edges([]) if graph is None else as_graph(graph)
            self._tol = tolerance_for(graph, tol)
            if units_of(graph).denominator >= 2**63:
                warn_of_rounding(
                    "the weights were rounded to floats: their denominator is too large"
                )
                graph = graph.with_weights(graph.to_arrays()[2].astype(np.float64))
            self._directed: bool = graph.directed
            self._source = graph.source
            denominator = units_of(graph).denominator
            self._core = copy_graph(
                core_of(graph), graph.nodes, self._directed, denominator, self._tol
            )
            self._core.negative_cycle()

    @property
    def num_nodes(self) -> int:
        """The number of nodes."""
        return self._core.describe()["num_nodes"]

    @property
    def num_edges(self) -> int:
        """The number of edges that are there now."""
        return self._core.describe()["num_edges"]

    @property
    def nodes(self) -> Sequence[Node]:
        """The labels, in the order in which they came. O(V)."""
        return self._core.nodes()

    @property
    def directed(self) -> bool:
        """False if every edge can be taken both ways."""
        return self._directed

    @property
    def nbytes(self) -> int:
        """About the memory that it holds, with its labels. O(V)."""
        held, labels = self._core.sizes()
        return held + label_bytes(labels) + _BYTES_PER_ENTRY * len(labels)

    def add_node(self, label: Hashable) -> None:
        """Add a node without edges, unless it is there already. O(1) on average."""
        self._core.add_node(label)

    def add_edge(self, tail: Hashable, head: Hashable, weight: Any) -> int:
        """Add an edge and return its id, which is never given again. New labels become nodes.

        The weight is an integer, a float, a ``Fraction`` or a ``Decimal``; ``+inf`` switches the
        edge off. O(1) on average.
        """
        return self._core.add_edge(tail, head, weight)

    def set_weight(self, edge: int, weight: Any) -> None:
        """Give an edge another weight; `KeyError` if there is no such edge. O(1) on average."""
        self._core.set_weight(edge, weight)

    def set_weights(self, ids: ArrayLike, weights: Any) -> None:
        """Give many edges new weights as one change: no question sees only some of them.

        `weights` has one for each id, or is one number for all. If an id is listed twice, the
        later weight holds. An unknown id or a bad weight changes nothing. O(len(ids)).

        Examples
        --------
        >>> graph = DynamicGraph(Graph.from_edges([("a", "b", 1), ("b", "a", 2)]))
        >>> graph.set_weights([0, 1], [-5, 6])
        >>> graph.edge(0), graph.negative_cycle()
        (('a', 'b', -5), None)
        """
        edges = _edge_ids(ids)
        if isinstance(weights, np.ndarray) and weights.dtype.kind in "if" and weights.ndim == 1:
            wide = np.int64 if weights.dtype.kind == "i" else np.float64
            weights = native(as_vector(weights, "weights", "the weight at {}".format), wide)
        elif isinstance(weights, str | bytes | Mapping):
            raise TypeError(f"weights must be numbers, not {weights!r:.60}")
        else:
            weights = [weights] * len(edges) if isinstance(weights, Number) else list(weights)
        if len(weights) != len(edges):
            cause = f"there must be one weight for each of the {len(edges)} ids, not {len(weights)}"
            raise ValueError(cause)
        self._core.set_weights(edges, weights)

    def set_rate(self, id: int, rate: Any, fee: float = 0) -> None:
        """Give an edge the weight that `Graph.from_rates` gives this rate. O(1) on average.

        That has an allowance for round-off, so consistent rates never show a profit.

        Examples
        --------
        >>> market = DynamicGraph(Graph.from_rates({("USD", "EUR"): 0.9, ("EUR", "USD"): 1.1}))
        >>> market.set_rate(1, 1.2, fee=0.01)
        >>> round(market.negative_cycle().gain, 4)
        0.0692
        """
        self._core.set_weight(id, checked_weight(rate, fee))

    def remove_node(self, label: Hashable) -> None:
        """Remove a node and its edges; `UnknownNodeError` if there is none.

        O(its edges) on average. Nodes that come and go leave no memory behind.
        """
        self._core.remove_node(label)

    def remove_edge(self, edge: int) -> None:
        """Remove an edge, but not its nodes; `KeyError` if there is no such edge.

        O(1) on average.
        """
        self._core.remove_edge(edge)

    def edge(self, edge: int) -> tuple[Node, Node, int | float]:
        """An edge's ``(tail, head, weight)``; `KeyError` if there is no such edge.

        O(1) on average.
        """
        return self._core.edge(edge)

    def push(self) -> None:
        """Mark the present state for `pop` to return to. Pushes nest. O(1) on average."""
        self._core.push()

    def pop(self) -> None:
        """Undo every change since the matching `push`, in time linear in their number.

        New nodes and edges go, and removed ones return as they were. `IndexError` if there is
        no such push. O(changes undone).

        Examples
        --------
        >>> graph = DynamicGraph()
        >>> graph.push()
        >>> loop = graph.add_edge("a", "a", -1)
        >>> graph.pop()
        >>> graph.nodes, graph.negative_cycle()
        ((), None)
        """
        self._core.pop()

    def negative_cycle(self, *, timeout: float | None = None) -> Cycle[Node] | None:
        """A negative cycle, or None: the verdict of ``find_negative_cycle(self.to_graph())``.

        The same cycle is reported until a change breaks it. Each edge that has become too light
        for the potentials costs a search around it; many such edges cost about one solve.

        O(1) if nothing has changed, and O(VE) at worst.
        """
        if timeout is not None:  # even an idle `with` would be felt here
            with time_limit(timeout):
                return self.negative_cycle()
        walk = self._core.negative_cycle()
        return None if walk is None else _cycle_along(walk)

    def negative_cycles(
        self,
        *,
        max_edges: int,
        k: int | None = 10,
        through: Hashable | None = None,
        timeout: float | None = None,
    ) -> list[Cycle[Node]]:
        """The `k` lightest negative cycles, as `potentia.negative_cycles` lists them.

        They have this graph's edge ids. Asked again after a few changes, it costs about the walks
        of `max_edges` edges around those; otherwise what the function does.

        Examples
        --------
        >>> graph = DynamicGraph(Graph.from_edges([("a", "b", 1), ("b", "a", -2), ("b", "b", -3)]))
        >>> [cycle.edges for cycle in graph.negative_cycles(max_edges=2, through="b")]
        [[2], [1, 0]]
        """
        with time_limit(timeout):
            max_edges, count, capacity = cycle_limits(max_edges, k)
            walks = self._core.negative_cycles(max_edges, count, through, capacity)
            return list(map(_cycle_along, walks if len(walks) < _FEW else stepwise(walks)))

    def potential(self, node: Hashable, *, timeout: float | None = None) -> int | float:
        """The node's value in a solution of ``p[head] <= p[tail] + weight`` for every edge.

        The solution stays the same until the next change, and no value in it is larger in
        magnitude than the absolute weights together. Constant time, but for a rare O(E log V).

        Raises
        ------
        NegativeCycleError
            While the graph has a negative cycle.

        Examples
        --------
        >>> graph = DynamicGraph(Graph.from_edges([("a", "b", -5)]))
        >>> graph.potential("b") - graph.potential("a") <= -5
        True
        """
        with time_limit(timeout):
            found = self._core.potential(node)
        if isinstance(found, tuple):
            raise error_for(_cycle_along(found), self._directed)
        return found

    def _walk(self, source: Hashable, target: Hashable, timeout: float | None) -> _Walk | None:
        with time_limit(timeout):
            cycle, path = self._core.path(source, target)
        if cycle is not None:
            raise error_for(_cycle_along(cycle), self._directed)
        return path

    def _existing_walk(self, source: Hashable, target: Hashable, timeout: float | None) -> _Walk:
        if (walk := self._walk(source, target, timeout)) is None:
            raise no_path(source, target)
        return walk

    def distance(
        self, source: Hashable, target: Hashable, *, timeout: float | None = None
    ) -> int | float:
        """The distance from `source` to `target`, or ``inf``. It costs what it explores.

        After `negative_cycle`, O(E log V) of the part explored.

        Raises
        ------
        NegativeCycleError
            While the graph has a negative cycle anywhere.
        """
        if (walk := self._walk(source, target, timeout)) is None:
            return math.inf
        _, _, weights, integer, denominator = walk
        total = total_of(weights)
        if isinstance(total, float) and math.isinf(total):
            raise OverflowError(f"the distance from {source!r} to {target!r} does not fit a float")
        return Units(integer, denominator).number(total)

    def path(
        self, source: Hashable, target: Hashable, *, timeout: float | None = None
    ) -> list[Node]:
        """The labels on a shortest path, `source` first; `NoPathError` if there is none.

        After `negative_cycle`, O(E log V) of the part explored.
        """
        nodes: list[Any] = [*self._existing_walk(source, target, timeout)[0], target]
        return nodes

    def path_edges(
        self, source: Hashable, target: Hashable, *, timeout: float | None = None
    ) -> list[int]:
        """The edge ids on that path, in order; `NoPathError` if there is none.

        After `negative_cycle`, O(E log V) of the part explored.
        """
        return self._existing_walk(source, target, timeout)[1]

    def edge_ids(self) -> NDArray[np.int64]:
        """The ids of the edges, ascending: edge i of `to_graph` is ``edge_ids()[i]`` here. O(E)."""
        return self._core.edges()[1]["id"].copy()

    def to_graph(self) -> Graph[Node]:
        """A `Graph` of the nodes and edges as they are now, in O(V + E).

        A `Graph` numbers its edges without gaps, so after a removal its ids differ: see `edge_ids`.

        Examples
        --------
        >>> graph = DynamicGraph(Graph.from_edges([("a", "b", 1), ("b", "c", 2)]))
        >>> graph.remove_edge(0)
        >>> graph.to_graph(), graph.edge_ids().tolist()
        (<Graph: 3 nodes, 1 directed edges, integer weights>, [1])
        """
        labels, edges = self._core.edges()
        weights, units = _weights_for_graph(edges, self._tol)
        return build(
            edges["tail"],
            edges["head"],
            weights,
            nodes=labels,
            directed=self._directed,
            source=self._source if self._source is None or self._source in labels else None,
            units=units,
        )

    def __repr__(self) -> str:
        info, kind = self._core.describe(), "directed" if self._directed else "undirected"
        return f"<DynamicGraph: {info['num_nodes']} nodes, {info['num_edges']} {kind} edges>"

    def _repr_html_(self) -> str:
        from potentia._show.tables import MAX_ROWS, edge_table

        ids = self.edge_ids()
        first = ids[:MAX_ROWS].tolist()
        return edge_table(repr(self)[1:-1], first, map(self.edge, first), len(ids))

    def __getstate__(self) -> dict[str, Any]:
        labels, saved, removed = self._core.save()
        has_gaps = not isinstance(labels, range) and any(label is None for label in labels)
        return pickling.sealed(
            {
                "version": _WITH_GAPS if has_gaps else pickling.VERSION,
                "removed": removed,
                "nodes": labels,
                "changes": saved,
                "directed": self._directed,
                "source": self._source,
                "tol": self._tol,
            }
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        with pickling.loading("DynamicGraph", state, _WITH_GAPS):
            labels = state["nodes"]
            if not isinstance(labels, range):
                pickling.instance(state, "nodes", tuple)
            saved = pickling.vector(state, "changes", None, np.int64)
            self._directed = pickling.instance(state, "directed", bool)
            self._tol, self._source = state["tol"], state["source"]
            self._core = load_graph(
                saved, labels, state.get("removed", ()), self._directed, self._tol
            )
