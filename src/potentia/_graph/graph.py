"""The public face of a graph. The other modules of this folder do the work."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from potentia._base.arrays import is_missing, warn_if_unaligned
from potentia._base.checks import DEFAULT_TOL, checked_int
from potentia._base.label_type import NewNode, Node
from potentia._base.naming import public
from potentia._base.units import Units
from potentia._core import time_limit
from potentia._core.plain_edges import graph_of_triples
from potentia._edges.triples import numbered_triples
from potentia._graph.stored import StoredGraph, check_size, positions_by_label
from potentia._graph.weights import as_positions

if TYPE_CHECKING:
    import pandas

    from potentia._edges import EdgeList


@public
class Graph(StoredGraph[Node]):
    """An immutable weighted graph, which threads may share.

    A node has a label and a position, 0 to n - 1. Arguments and paths use labels; arrays are
    indexed by position. An edge's id is its place in the input. Parallel edges and self-loops
    are kept, and a weight of ``+inf`` switches an edge off.

    Build one with a ``from_`` method or `potentia.read`.
    """

    __slots__ = ("_token",)

    _token: str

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
        units: Units | None = None,
        data: Mapping[str, NDArray[Any]] | None = None,
    ) -> Graph:
        graph = object.__new__(cls)
        graph._fill(tails, heads, weights, nodes, directed, source, units)
        if data:
            graph._keep(data)
        return graph

    @classmethod
    def _from_edge_list(cls, edges: EdgeList) -> Graph:
        return cls._build(*edges[:3], nodes=edges.nodes, directed=edges.directed, data=edges.data)

    @classmethod
    def from_arrays(
        cls,
        tails: ArrayLike,
        heads: ArrayLike,
        weights: ArrayLike,
        num_nodes: int | None = None,
        directed: bool = True,
    ) -> Graph:
        """Build a graph on the nodes 0 to n - 1 from three arrays, which are copied. O(V + E).

        Parameters
        ----------
        tails, heads : array_like of int
            The two ends of each edge.
        weights : array_like
            Integers of any width, fractions and decimals are kept exactly. Floats become
            float64, and keep the round-off of their own type.
        num_nodes : int, optional
            By default, one more than the highest end.
        directed : bool
            If false, each edge can be taken both ways.

        Examples
        --------
        >>> Graph.from_arrays([0, 1], [1, 2], [5, -2])
        <Graph: 3 nodes, 2 directed edges, integer weights>
        """
        warn_if_unaligned(tails, heads, weights)
        tails, heads = as_positions(tails, "tail"), as_positions(heads, "head")
        if num_nodes is None:
            num_nodes = int(max(tails.max(initial=-1), heads.max(initial=-1))) + 1
        num_nodes = checked_int("num_nodes", num_nodes, 0, allow_bool=True)
        check_size(num_nodes, "nodes")
        return cls._build(tails, heads, weights, nodes=range(num_nodes), directed=directed)

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[tuple[NewNode, NewNode, Any]],
        nodes: Iterable[NewNode] | None = None,
        directed: bool = True,
    ) -> Graph[NewNode]:
        """Build a graph from ``(tail, head, weight)`` triples with any hashable labels. O(V + E).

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
        listed = None if nodes is None else positions_by_label(tuple(nodes))
        if type(edges) is list or type(edges) is tuple:
            positions = {} if listed is None else listed
            core = graph_of_triples(edges, positions, listed is None, directed)
            if core is not None and not (listed and any(map(is_missing, listed))):
                plain: Graph = cls._of_plain_numbers(
                    core, tuple(positions), positions, bool(directed)
                )
                return plain
        tails, heads, weights, positions = numbered_triples(edges, listed)
        graph = cls._build(tails, heads, weights, nodes=tuple(positions), directed=directed)
        graph._positions = positions
        return graph

    @classmethod
    def from_scipy(cls, a: Any, *, directed: bool = True) -> Graph:
        """Build a graph on the nodes 0 to n - 1 from a SciPy sparse array or matrix.

        Every stored entry ``a[u, v]`` is an edge from u to v, zeros included, and duplicates are
        parallel edges. Edge ids follow the order of ``a.tocoo()``. O(V + E).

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
        """Build a graph on the nodes 0 to n - 1 from a square matrix of weights. O(V²).

        Parameters
        ----------
        a : array_like
            ``a[u, v]`` is the edge from u to v, unless it is ``inf`` or masked. Zero is an edge.
            Edge ids go row by row. A pandas frame gives the nodes its labels: rows are tails,
            columns heads, and the two need not be the same.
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
    def from_networkx(
        cls,
        G: Any,
        weight: Hashable | Callable[..., float] = "weight",
        *,
        keep: str | Iterable[Hashable] | None = None,
    ) -> Graph:
        """Build a graph from any of NetworkX's four graph classes, or a view of one.

        Nodes keep their labels and their order, and edge ids follow ``G.edges``. O(V + E).

        Parameters
        ----------
        G : networkx.Graph, DiGraph, MultiGraph or MultiDiGraph
        weight : attribute name, function or None
            Every edge must have the attribute. A function is called as ``weight(u, v, data)``
            once for each edge, parallel ones included, and switches one off by returning None.
            ``weight=None`` gives every edge the weight 1.
        keep : list of attribute names, optional
            Further attributes to keep in `edge_data`.

        Examples
        --------
        >>> import networkx as nx
        >>> Graph.from_networkx(nx.DiGraph([("a", "b", {"cost": -2})]), weight="cost")
        <Graph: 2 nodes, 1 directed edges, integer weights>
        """
        from potentia._edges.networkx import networkx_edges

        return cls._from_edge_list(networkx_edges(G, weight, keep)[0])

    @classmethod
    def from_dataframe(
        cls,
        df: Any,
        tail: Hashable | None = None,
        head: Hashable | None = None,
        weight: Hashable | None = None,
        *,
        unweighted: bool = False,
        directed: bool | None = None,
        reverse_weight: Hashable | None = None,
        no_edge: float | Literal["negative"] | None = None,
        ignore_case: bool | None = None,
        keep: str | Iterable[Hashable] | None = None,
        ignore: str | Iterable[Hashable] | None = None,
    ) -> Graph:
        """Build a graph from a table with a row for each edge.

        An edge's id is its row's position. Nodes are sorted if all are integers, and otherwise
        numbered as they first appear. Columns are found, and doubts reported as warnings, by the
        same rules as in `potentia.read`. Durations count in seconds.

        O(V + E), plus the sorting of integer labels.

        Parameters
        ----------
        df : pandas or Polars DataFrame, Arrow table, or dict of columns
            A pandas frame or Series may have the ends in its index.
        tail, head, weight : column name or position, optional
            By default, found by their usual names (from/to, source/target, weight/cost and the
            like), or else taken in order if there are just three.
        unweighted : bool
            Give every edge the weight 1.
        directed : bool, optional
            By default edges are directed unless a column says otherwise; True or False holds for
            every row.
        reverse_weight : column name or position, optional
            The column that weighs the way back. One such as ``reverse_cost`` is found by its name,
            unless `weight` is given.
        no_edge : float or "negative", optional
            A weight that means no edge, such as -1 or ``nan``; those rows are left out.
        ignore_case : bool, optional
            Whether names that differ only in letter case are one node. By default they are two,
            with a warning.
        keep : list of column names or positions, optional
            Further columns to keep in `edge_data`.
        ignore : list of column names or positions, optional
            Columns that are not to be used, nor warned of.

        Examples
        --------
        >>> Graph.from_dataframe({"to": ["b", "c"], "from": ["a", "b"], "cost": [2, -1]}).nodes
        ('a', 'b', 'c')
        """
        from potentia._edges.frames import frame_edges

        edges = frame_edges(
            df,
            tail=tail,
            head=head,
            weight=weight,
            unweighted=unweighted,
            directed=directed,
            reverse_weight=reverse_weight,
            no_edge=no_edge,
            ignore_case=ignore_case,
            keep=keep,
            ignore=ignore,
        )
        return cls._from_edge_list(edges)

    @classmethod
    def from_rates(
        cls,
        quotes: Any,
        fee: float | str = 0,
        *,
        no_edge: float | None = None,
        base: str | None = None,
        quote: str | None = None,
        currencies: Iterable[str] | None = None,
        tail: str | int | None = None,
        head: str | int | None = None,
        weight: str | int | None = None,
        reverse_weight: str | int | None = None,
        keep: str | Iterable[str | int] | None = None,
        ignore: str | Iterable[str | int] | None = None,
    ) -> Graph:
        """Build a graph of exchange rates, in which a negative cycle is a profit.

        Each quote is an edge of weight ``-log(rate * (1 - fee))``, raised by the round-off of the
        rate's type, so that consistent rates never show a profit. O(V + E).

        Parameters
        ----------
        quotes : triples, mapping, table, feed or square matrix
            ``(a, b, rate)`` or ``{(a, b): rate}`` says that one a buys `rate` of b, as does row a,
            column b of a matrix, where an empty cell is no quote. A table has a column of rates,
            or base, quote, bid and ask, and then the edges of the asks follow all the bids.
            Tickers, order books and ``{"base": ..., "rates": {...}}`` are taken as they come.
        fee : float or str
            The share of each trade that is lost: 0.003 is 0.3%. Or the column that has each
            market's; one called ``fee`` or ``taker`` is found by its name.
        no_edge : float, optional
            A price that means no quote, such as the 0 of a halted market. Gaps then do too.
        base, quote : str, optional
            For rates that each name one currency: one `base` buys that much of it, or it costs
            that much of `quote`.
        currencies : list of str, optional
            Codes by which to split joined symbols, such as ``BTCUSDT``, beyond the usual ones.
        tail, head, weight, reverse_weight, keep, ignore : column names or positions, optional
            As in `from_dataframe`.

        Examples
        --------
        >>> import potentia as pt
        >>> graph = Graph.from_rates({("USD", "EUR"): 0.9, ("EUR", "USD"): 1.2}, fee=0.01)
        >>> round(pt.find_negative_cycle(graph).gain, 4)
        0.0585
        """
        from potentia._edges.rates import rate_edges

        return cls._from_edge_list(
            rate_edges(
                quotes,
                fee=fee,
                no_edge=no_edge,
                base=base,
                quote=quote,
                currencies=currencies,
                tail=tail,
                head=head,
                weight=weight,
                reverse_weight=reverse_weight,
                keep=keep,
                ignore=ignore,
            )
        )

    @classmethod
    def from_igraph(cls, g: Any, weight: str | None = "weight") -> Graph:
        """Build a graph from an ``igraph.Graph``, keeping its vertex order and edge ids.

        Labels are the vertices' ``name`` attribute if each has a name of its own, and otherwise
        their indices. `weight` names an edge attribute; None gives every edge the weight 1.

        O(V + E).
        """
        from potentia._edges.indexed import igraph_edges

        return cls._from_edge_list(igraph_edges(g, weight))

    @classmethod
    def from_rustworkx(cls, g: Any, weight: Hashable | Callable[[Any], float] = None) -> Graph:
        """Build a graph from a ``rustworkx.PyDiGraph`` or ``PyGraph``.

        Labels are the node indices, and edge ids follow ``g.edge_list()``. By default an edge's
        payload is its weight; `weight` may be a function of the payload, or a key into it.

        O(V + E).
        """
        from potentia._edges.indexed import rustworkx_edges

        return cls._from_edge_list(rustworkx_edges(g, weight))

    def edge(self, id: int) -> tuple[Node, Node, int | float]:
        """The ``(tail, head, weight)`` of an edge, by label; `IndexError` if there is none.

        O(1), after the first call has indexed the edges in O(E).

        Examples
        --------
        >>> Graph.from_edges([("a", "b", 4), ("b", "c", -1)]).edge(1)
        ('b', 'c', -1)
        """
        tail, head, weight = self._core.edge(self._checked_id(id))
        return self._nodes[tail], self._nodes[head], self._units.number(weight)

    def reverse(self) -> Graph[Node]:
        """Every edge turned round, with the same ids and labels, in O(V + E).

        Distances from a node in this graph are distances *to* it in the original.

        Examples
        --------
        >>> Graph.from_edges([("a", "b", 4)]).reverse().edge(0)
        ('b', 'a', 4)
        """
        return self._with_core(self._core.reversed(), self._units)

    def with_weights(
        self, weights: ArrayLike | Sequence[Any], *, edges: ArrayLike | None = None
    ) -> Graph[Node]:
        """The same nodes and edges with new weights, in O(E).

        The topology is shared, not copied, unless a weight of ``+inf`` switches an edge off.

        Parameters
        ----------
        weights : array_like
            One for each edge, in the order of the ids or of `edges`. With `edges`, a single number
            stands for all of them.
        edges : array_like, optional
            Ids, or a boolean mask: only these edges change. If one is listed twice, the later
            weight holds.

        Examples
        --------
        >>> graph = Graph.from_arrays([0, 1], [1, 2], [5, -2])
        >>> graph.with_weights([0.5, 1.5]).to_arrays()[2]
        array([0.5, 1.5])
        >>> graph.with_weights([7], edges=[1]).to_arrays()[2]
        array([5, 7])
        """
        if edges is None:
            return self._with_all_weights(weights)
        from potentia._graph.reweigh import with_some_weights

        return with_some_weights(self, weights, edges)

    def reduced(
        self, potentials: Any, *, tol: float = DEFAULT_TOL, timeout: float | None = None
    ) -> Graph[Node]:
        """The graph with the weights ``w + p[tail] - p[head]``, none of which is below zero.

        It has the same shortest paths, so Dijkstra's algorithm can find them. An undirected graph
        of m edges gives a directed one, in which edge ``m + i`` is edge i the other way. O(V + E);
        floats that miss by round-off add a solve that starts from them.

        Parameters
        ----------
        potentials : array_like by position, mapping or Series by label, or ShortestPaths
            A node that is ``inf``, masked or left out was not reached, and the edges that leave it
            are switched off.
        tol, timeout : float
            As in `shortest_paths`.

        Raises
        ------
        ValueError
            Naming an edge that the potentials violate beyond round-off.

        Examples
        --------
        >>> Graph.from_arrays([0, 1], [1, 2], [-2, 1]).reduced([0, -2, -3]).to_arrays()[2]
        array([0, 2])
        """
        from potentia._graph.reduce import reduced

        with time_limit(timeout):
            return reduced(self, potentials, tol)

    def verify_potentials(
        self, potentials: Any, *, tol: float = DEFAULT_TOL, timeout: float | None = None
    ) -> None:
        """Raise `VerificationError` unless ``p[head] <= p[tail] + w`` on every edge.

        Potentials that pass prove that there is no negative cycle among the nodes that have one.
        The arguments are those of `reduced`. O(V + E).

        Examples
        --------
        >>> graph = Graph.from_edges([("a", "b", -2)])
        >>> graph.verify_potentials({"a": 0, "b": -2})
        >>> graph.verify_potentials([0, 0])
        Traceback (most recent call last):
        potentia.VerificationError: the potentials violate edge 0 ('a' -> 'b'), of weight -2: ...
        """
        from potentia._graph.reduce import verify_potentials

        with time_limit(timeout):
            verify_potentials(self, potentials, tol)

    def to_arrays(self) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[Any]]:
        """New arrays ``(tails, heads, weights)`` in edge-id order, with ends as positions.

        O(V + E).
        """
        tails, heads, weights = self._core.edges()
        return tails, heads, self._units.numbers(weights)

    def to_pandas(self) -> pandas.DataFrame:
        """A frame by edge id, with ``tail``, ``head``, ``weight`` and `edge_data`. O(V + E).

        The frame of an undirected graph says so in its ``attrs``, for `from_dataframe`.

        Examples
        --------
        >>> Graph.from_edges([("a", "b", 4), ("a", "b", -1)]).to_pandas()
          tail head  weight
        0    a    b       4
        1    a    b      -1
        """
        from potentia._graph.export import to_pandas

        return to_pandas(self)

    def to_networkx(self) -> Any:
        """A NetworkX graph with the same nodes, ``weight`` and `edge_data`. O(V + E).

        It is a ``DiGraph`` or a ``Graph``; with parallel edges a ``MultiDiGraph`` or a
        ``MultiGraph``, whose keys are the edge ids. A switched-off edge has the weight ``inf``.

        Examples
        --------
        >>> list(Graph.from_edges([("a", "b", 4)]).to_networkx().edges(data="weight"))
        [('a', 'b', 4)]
        """
        from potentia._graph.export import to_networkx

        return to_networkx(self)

    def to_scipy(self) -> Any:
        """A ``scipy.sparse.coo_array`` by position, with an entry for each edge in id order. O(E).

        Zeros are stored, and parallel edges are duplicates, which SciPy adds up when it converts
        the array to another format. An undirected edge has one entry: pass ``directed=False`` to
        whatever reads it.

        Examples
        --------
        >>> Graph.from_edges([("a", "b", 4), ("b", "a", -1)]).to_scipy().toarray().tolist()
        [[0, 4], [-1, 0]]
        """
        from potentia._graph.export import to_scipy

        return to_scipy(self)

    def __repr__(self) -> str:
        units = self._units
        kind = "integer" if units.integer else "float" if units.denominator == 1 else "fractional"
        return (
            f"<Graph: {self.num_nodes} nodes, {self.num_edges} "
            f"{'directed' if self._directed else 'undirected'} edges, {kind} weights>"
        )

    def _repr_html_(self) -> str:
        from potentia._show.tables import edge_table

        ids = range(self.num_edges)
        return edge_table(repr(self)[1:-1], ids, map(self.edge, ids), len(ids))

    def __dask_tokenize__(self) -> str:
        """Dask would otherwise pickle the graph for every task that it names."""
        from potentia._base.tokens import content_token

        if not hasattr(self, "_token"):
            details = (
                self._nodes if isinstance(self._nodes, range) else tuple(self._nodes),
                self._directed,
                self._source,
                tuple(self._units),
                dict(self._data),
            )
            self._token = content_token(self._core.edges(), details)
        return self._token

    @property
    def nbytes(self) -> int:
        """About the memory that it holds or shares, with its labels and `edge_data`."""
        return self.__sizeof__()

    def __sizeof__(self) -> int:
        from potentia._base.tokens import label_bytes

        arcs = self.num_edges * (1 if self._directed else 2)
        return (
            object.__sizeof__(self)
            + 4 * self.num_nodes
            + 16 * arcs
            + label_bytes(self._nodes)
            + sum(column.nbytes for column in self._data.values())
        )

    def __getstate__(self) -> dict[str, Any]:
        from potentia._graph.state import state_of

        return state_of(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        from potentia._graph.state import load_state

        load_state(self, state)
