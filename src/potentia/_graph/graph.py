"""The immutable graph: labels in Python, edges in the core."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from potentia import _core
from potentia._base import pickling
from potentia._base.arrays import as_numbers, as_positions, is_missing, name_edge, stepwise
from potentia._base.checks import checked_int
from potentia._base.errors import UnknownNodeError
from potentia._base.naming import public
from potentia._edges import EdgeList


def _edge_arrays(
    tails: Any, heads: Any, weights: Any, nodes: Sequence[Hashable] | None, directed: bool
) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Without `nodes`, positions are the labels."""
    tails, heads = as_positions(tails, "tail"), as_positions(heads, "head")

    def describe(edge: int) -> str:
        try:
            ends = [int(end[edge]) if nodes is None else nodes[end[edge]] for end in (tails, heads)]
        except IndexError:
            return f"the weight of edge {edge}"
        return f"the weight of {name_edge(edge, ends[0], ends[1], directed)}"

    weights = as_numbers(weights, "weights", describe)
    if not len(tails) == len(heads) == len(weights):
        raise ValueError(
            "tails, heads and weights must have the same length, "
            f"not {len(tails)}, {len(heads)} and {len(weights)}"
        )
    if tails.dtype != heads.dtype:
        tails, heads = tails.astype(np.int64, copy=False), heads.astype(np.int64, copy=False)
    return tails, heads, weights


def _check_size(count: int, what: str) -> None:
    if count > _core.MAX_SIZE:
        raise ValueError(f"a graph must have fewer than 2**31 {what}, not {count}")


def _positions_by_label(labels: Sequence[Hashable]) -> dict[Hashable, int]:
    positions = dict(zip(stepwise(labels), range(len(labels)), strict=True))
    if len(positions) < len(labels):
        repeated = next(label for i, label in enumerate(labels) if positions[label] != i)
        raise ValueError(f"node {repeated!r} is listed twice")
    return positions


def _bad_weight(edge: str, weight: float) -> ValueError:
    shown = "NaN (a missing value)" if weight != weight else weight
    return ValueError(f"{edge} has weight {shown}; weights must be finite, or +inf for no edge")


@public
class Graph:
    """An immutable weighted graph, which threads may share.

    A node has a label and a position, 0 to n - 1. Arguments and paths use labels; arrays are
    indexed by position. An edge's id is its place in the input. Parallel edges and self-loops
    are kept, and a weight of ``+inf`` switches an edge off.

    Build one with a ``from_`` method or `potentia.read`.
    """

    __slots__ = ("__weakref__", "_core", "_directed", "_nodes", "_positions", "_source")

    _core: _core.CoreGraph
    _directed: bool
    _nodes: Sequence[Hashable]
    _positions: dict[Hashable, int] | None
    _source: Hashable | None

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("build a Graph with Graph.from_edges, Graph.from_arrays or potentia.read")

    @classmethod
    def _build(
        cls,
        tails: Any,
        heads: Any,
        weights: Any,
        *,
        nodes: Sequence[Hashable],
        directed: bool = True,
        source: Hashable | None = None,
    ) -> Graph:
        """The ends are positions in `nodes`, a range or distinct labels; `source` is a label."""
        graph = object.__new__(cls)
        graph._fill(tails, heads, weights, nodes, directed, source)
        return graph

    @classmethod
    def _from_edge_list(cls, edges: EdgeList) -> Graph:
        return cls._build(*edges[:3], nodes=edges.nodes, directed=edges.directed)

    def _fill(
        self,
        tails: Any,
        heads: Any,
        weights: Any,
        nodes: Sequence[Hashable],
        directed: bool,
        source: Hashable | None,
    ) -> None:
        tails, heads, weights = _edge_arrays(tails, heads, weights, nodes, directed)
        _check_size(len(nodes), "nodes")
        _check_size(len(weights), "edges")
        self._nodes = nodes if isinstance(nodes, range) else tuple(nodes)
        self._positions = None
        self._directed = bool(directed)
        try:
            self._core = _core.build_graph(len(nodes), tails, heads, weights, self._directed)
        except _core.EdgeError as error:
            edge = error.args[0]
            tail, head = int(tails[edge]), int(heads[edge])
            if 0 <= tail < len(nodes) and 0 <= head < len(nodes):
                raise _bad_weight(self._name_edge(edge, tail, head), weights[edge]) from None
            raise ValueError(
                f"edge {edge} ({tail} -> {head}) has an end out of range: "
                f"positions must be at least 0 and below the number of nodes, {len(nodes)}"
            ) from None
        self._source = None if source is None else self._nodes[self.index(source)]

    @classmethod
    def from_arrays(
        cls,
        tails: ArrayLike,
        heads: ArrayLike,
        weights: ArrayLike,
        num_nodes: int | None = None,
        directed: bool = True,
    ) -> Graph:
        """Build a graph on the nodes 0 to n - 1 from three arrays, which are copied.

        Parameters
        ----------
        tails, heads : array_like of int
            The two ends of each edge.
        weights : array_like of int or float
            Integers of any width are kept exactly, as int64; floats become float64.
        num_nodes : int, optional
            By default, one more than the highest end.
        directed : bool
            If false, each edge can be taken both ways.

        Examples
        --------
        >>> Graph.from_arrays([0, 1], [1, 2], [5, -2])
        <Graph: 3 nodes, 2 directed edges, integer weights>
        """
        tails, heads, weights = _edge_arrays(tails, heads, weights, None, directed)
        if num_nodes is None:
            num_nodes = int(max(tails.max(initial=-1), heads.max(initial=-1))) + 1
        num_nodes = checked_int("num_nodes", num_nodes, 0, allow_bool=True)
        _check_size(num_nodes, "nodes")
        return cls._build(tails, heads, weights, nodes=range(num_nodes), directed=directed)

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[tuple[Hashable, Hashable, float]],
        nodes: Iterable[Hashable] | None = None,
        directed: bool = True,
    ) -> Graph:
        """Build a graph from ``(tail, head, weight)`` triples with any hashable labels.

        Parameters
        ----------
        edges : iterable of triples
        nodes : iterable, optional
            Every label, in the order of position, isolated nodes included. By default nodes
            are numbered as they first appear.
        directed : bool
            If false, each edge can be taken both ways.

        Examples
        --------
        >>> Graph.from_edges([("a", "b", -1.5)]).nodes
        ('a', 'b')
        """
        positions = {} if nodes is None else _positions_by_label(tuple(nodes))
        num_listed = len(positions)
        tails: list[int] = []
        heads: list[int] = []
        weights: list[float] = []
        for edge in edges:
            try:
                tail, head, weight = edge
                tails.append(positions.setdefault(tail, len(positions)))
                heads.append(positions.setdefault(head, len(positions)))
            except (TypeError, ValueError) as error:
                raise type(error)(
                    f"edge {len(weights)} must be a (tail, head, weight) triple with hashable "
                    f"labels, not {edge!r}"
                ) from None
            weights.append(weight)

        labels = tuple(positions)
        for position, label in enumerate(labels):
            missing = is_missing(label)
            if missing or (nodes is not None and position >= num_listed):
                ends = enumerate(zip(tails, heads, strict=True))
                where = next((f"edge {i}" for i, pair in ends if position in pair), "nodes")
                if missing:
                    raise ValueError(f"{where} has a missing label: {label!r}")
                raise UnknownNodeError(f"{where} has the end {label!r}, which is not in nodes")
        graph = cls._build(tails, heads, weights, nodes=labels, directed=directed)
        graph._positions = positions
        return graph

    @classmethod
    def from_scipy(cls, a: Any, *, directed: bool = True) -> Graph:
        """Build a graph on the nodes 0 to n - 1 from a SciPy sparse array or matrix.

        Every stored entry ``a[u, v]`` is an edge from u to v, zeros included, and duplicates are
        parallel edges. Edge ids follow the order of ``a.tocoo()``.

        Examples
        --------
        >>> from scipy.sparse import coo_array
        >>> Graph.from_scipy(coo_array(([0, -2, 3], ([0, 1, 1], [1, 0, 0]))))
        <Graph: 2 nodes, 3 directed edges, integer weights>
        """
        from potentia._edges.matrices import sparse_edges

        return cls._from_edge_list(sparse_edges(a, directed))

    @classmethod
    def from_dense(
        cls, a: ArrayLike, *, no_edge: float | None = math.inf, directed: bool = True
    ) -> Graph:
        """Build a graph on the nodes 0 to n - 1 from a square matrix of weights.

        Parameters
        ----------
        a : array_like
            ``a[u, v]`` is the edge from u to v, unless it is ``inf`` or masked. Zero is an edge.
            Edge ids go row by row. A pandas frame with the same labels on its rows and its
            columns gives the nodes those labels.
        no_edge : float or None
            Another value that means no edge, such as 0 (SciPy's habit) or ``nan``.
        directed : bool
            If false, each edge can be taken both ways.

        Examples
        --------
        >>> Graph.from_dense([[0, 4], [-1, 0]], no_edge=0)
        <Graph: 2 nodes, 2 directed edges, integer weights>
        """
        from potentia._edges.matrices import dense_edges

        return cls._from_edge_list(dense_edges(a, no_edge, directed))

    @classmethod
    def from_networkx(cls, G: Any, weight: Hashable | Callable[..., float] = "weight") -> Graph:
        """Build a graph from any of NetworkX's four graph classes, or a view of one.

        Nodes keep their labels and their order, and edge ids follow ``G.edges``.

        Parameters
        ----------
        G : networkx.Graph, DiGraph, MultiGraph or MultiDiGraph
        weight : attribute name, function or None
            Every edge must have the attribute. A function is called as ``weight(u, v, data)``
            once for each edge, parallel ones included. None gives every edge the weight 1.

        Examples
        --------
        >>> import networkx as nx
        >>> Graph.from_networkx(nx.DiGraph([("a", "b", {"cost": -2})]), weight="cost")
        <Graph: 2 nodes, 1 directed edges, integer weights>
        """
        from potentia._edges.networkx import networkx_edges

        return cls._from_edge_list(networkx_edges(G, weight))

    @classmethod
    def from_dataframe(
        cls,
        df: Any,
        tail: Hashable | None = None,
        head: Hashable | None = None,
        weight: Hashable | None = None,
        *,
        unweighted: bool = False,
        directed: bool = True,
    ) -> Graph:
        """Build a graph from a table with a row for each edge.

        An edge's id is its row's position. Nodes are sorted if all are integers, and otherwise
        numbered as they first appear.

        Parameters
        ----------
        df : pandas or Polars DataFrame, Arrow table, or dict of columns
        tail, head, weight : column name or position, optional
            By default, found by their usual names (from/to, source/target, weight/cost and the
            like), or else taken in order if there are just three.
        unweighted : bool
            Give every edge the weight 1.
        directed : bool
            If false, each edge can be taken both ways.

        Examples
        --------
        >>> Graph.from_dataframe({"to": ["b", "c"], "from": ["a", "b"], "cost": [2, -1]}).nodes
        ('a', 'b', 'c')
        """
        from potentia._edges.frames import table_edges

        wanted = {"tail": tail, "head": head, "weight": weight}
        return cls._from_edge_list(table_edges(df, wanted, unweighted, directed))

    @classmethod
    def from_igraph(cls, g: Any, weight: str | None = "weight") -> Graph:
        """Build a graph from an ``igraph.Graph``, keeping its vertex order and edge ids.

        Labels are the vertices' ``name`` attribute if each has a name of its own, and otherwise
        their indices. `weight` names an edge attribute; None gives every edge the weight 1.
        """
        from potentia._edges.indexed import igraph_edges

        return cls._from_edge_list(igraph_edges(g, weight))

    @classmethod
    def from_rustworkx(cls, g: Any, weight: Hashable | Callable[[Any], float] = None) -> Graph:
        """Build a graph from a ``rustworkx.PyDiGraph`` or ``PyGraph``.

        Labels are the node indices, and edge ids follow ``g.edge_list()``. By default an edge's
        payload is its weight; `weight` may be a function of the payload, or a key into it.
        """
        from potentia._edges.indexed import rustworkx_edges

        return cls._from_edge_list(rustworkx_edges(g, weight))

    @property
    def num_nodes(self) -> int:
        """The number of nodes."""
        return self._core.num_nodes

    @property
    def num_edges(self) -> int:
        """The number of edges; an undirected edge counts once."""
        return self._core.num_edges

    @property
    def nodes(self) -> Sequence[Hashable]:
        """The labels, by position."""
        return self._nodes

    @property
    def directed(self) -> bool:
        """False if every edge can be taken both ways."""
        return self._directed

    @property
    def source(self) -> Hashable | None:
        """The source named by the file or generator, or None."""
        return self._source

    def index(self, label: Hashable) -> int:
        """The position of the node called `label`; `UnknownNodeError` if there is none."""
        nodes = self._nodes
        try:
            if type(nodes) is range:
                # range.index searches linearly for anything but a plain int.
                whole = label if type(label) is int else int(label)  # type: ignore[call-overload]
                if whole == label:
                    return nodes.index(whole)
            else:
                if self._positions is None:
                    self._positions = _positions_by_label(nodes)
                return self._positions[label]
        except (KeyError, ValueError, TypeError, OverflowError):
            pass
        hint = ""
        if isinstance(nodes, range) and nodes:
            hint = f", whose nodes are the integers {nodes[0]} to {nodes[-1]}"
        raise UnknownNodeError(f"node {label!r} is not in the graph{hint}")

    def to_arrays(self) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[Any]]:
        """New arrays ``(tails, heads, weights)`` in edge-id order, with ends as positions."""
        return self._core.edges()

    def with_weights(self, weights: ArrayLike) -> Graph:
        """The same nodes and edges with new weights, in edge-id order.

        The topology is shared, not copied, unless a weight of ``+inf`` switches an edge off.

        Examples
        --------
        >>> Graph.from_arrays([0, 1], [1, 2], [5, -2]).with_weights([0.5, 1.5]).to_arrays()[2]
        array([0.5, 1.5])
        """

        def describe(edge: int) -> str:
            name = self._describe_edge(edge)[0] if edge < self.num_edges else f"edge {edge}"
            return f"the weight of {name}"

        weights = as_numbers(weights, "weights", describe)
        if len(weights) != self.num_edges:
            raise ValueError(
                f"there must be one weight for each of the {self.num_edges} edges, "
                f"not {len(weights)}"
            )
        graph = object.__new__(type(self))
        try:
            graph._core = self._core.with_weights(weights)
        except _core.EdgeError as error:
            edge = error.args[0]
            raise _bad_weight(self._describe_edge(edge)[0], weights[edge]) from None
        graph._nodes, graph._positions = self._nodes, self._positions
        graph._directed, graph._source = self._directed, self._source
        return graph

    def _name_edge(self, edge: int, tail: int, head: int) -> str:
        return name_edge(edge, self._nodes[tail], self._nodes[head], self._directed)

    def _describe_edge(self, edge: int) -> tuple[str, float]:
        """An edge's name and weight, for an error message. O(E)."""
        tails, heads, weights = self.to_arrays()
        return self._name_edge(edge, tails[edge], heads[edge]), weights[edge].item()

    def __repr__(self) -> str:
        return (
            f"<Graph: {self.num_nodes} nodes, {self.num_edges} "
            f"{'directed' if self._directed else 'undirected'} edges, "
            f"{'integer' if self._core.integer_weights else 'float'} weights>"
        )

    def __getstate__(self) -> dict[str, Any]:
        tails, heads, weights = self.to_arrays()
        return {
            "version": pickling.VERSION,
            "tails": tails,
            "heads": heads,
            "weights": weights,
            "nodes": self._nodes,
            "directed": self._directed,
            "source": self._source,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if hasattr(self, "_core"):
            raise TypeError("a Graph is immutable")
        with pickling.loading("Graph", state):
            if not isinstance(state["nodes"], range):
                pickling.instance(state, "nodes", tuple)
            pickling.instance(state, "directed", bool)
            fields = ("tails", "heads", "weights", "nodes", "directed", "source")
            self._fill(*(state[field] for field in fields))
            if not isinstance(self._nodes, range):
                self._positions = _positions_by_label(self._nodes)
