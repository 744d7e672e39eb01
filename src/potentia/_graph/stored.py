"""What a graph holds: labels in Python, edges in the core, and the units between the two."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, Generic, Self

from numpy.typing import NDArray

from potentia import _core
from potentia._base.arrays import name_edge, stepwise
from potentia._base.checks import DEFAULT_TOL, checked_int, checked_tol
from potentia._base.errors import UnknownNodeError
from potentia._base.label_type import Node
from potentia._base.units import Units
from potentia._core import CoreGraph
from potentia._core.by_label import search_label
from potentia._core.saved import SavedLabels
from potentia._graph.weights import as_positions, as_weights

_NO_DATA: Mapping[str, NDArray[Any]] = MappingProxyType({})
_INTEGERS, _FLOATS = Units(True), Units(False)
# A dict of the labels costs as much as about thirty searches through them, or several solves.
_MOST_SEARCHES = 8


def check_size(count: int, what: str) -> None:
    if count > _core.MAX_SIZE:
        raise ValueError(f"a graph must have fewer than 2**31 {what}, not {count}")


def positions_by_label(labels: Sequence[Hashable]) -> dict[Hashable, int]:
    positions = dict(zip(stepwise(labels), range(len(labels)), strict=True))
    if len(positions) < len(labels):
        repeated = next(label for i, label in enumerate(labels) if positions[label] != i)
        raise ValueError(f"node {repeated!r} is listed twice")
    return positions


def bad_weight(edge: str, weight: float) -> ValueError:
    shown = "NaN (a missing value)" if weight != weight else weight
    return ValueError(f"{edge} has weight {shown}; weights must be finite, or +inf for no edge")


class StoredGraph(Generic[Node]):
    """The state of a `Graph`. The modules that do the work of its methods see only this."""

    __slots__ = (
        "__weakref__",
        "_attributes",
        "_core",
        "_data",
        "_directed",
        "_nodes",
        "_num_searches",
        "_positions",
        "_source",
        "_units",
    )

    _attributes: Sequence[Mapping[Any, Any]] | None  # by edge, if NetworkX's graph stood for this
    _core: CoreGraph
    _data: Mapping[str, NDArray[Any]]
    _directed: bool
    _nodes: Sequence[Any]
    _num_searches: int
    _positions: dict[Hashable, int] | None
    _source: Any
    _units: Units

    def _fill(
        self,
        tails: Any,
        heads: Any,
        weights: Any,
        nodes: Sequence[Hashable],
        directed: bool,
        source: Hashable | None,
        units: Units | None = None,
    ) -> None:
        """With `units`, the weights are the core's numbers already."""
        check_size(len(nodes), "nodes")
        self._nodes = nodes if isinstance(nodes, range) else tuple(nodes)
        self._positions = self._attributes = None
        self._data = _NO_DATA
        self._directed = bool(directed)
        tails, heads = as_positions(tails, "tail"), as_positions(heads, "head")
        if tails.dtype != heads.dtype:
            tails, heads = tails.astype("int64", copy=False), heads.astype("int64", copy=False)

        def name(edge: int) -> str | None:
            ends = [int(end[edge]) for end in (tails, heads) if edge < len(end)]
            if len(ends) == 2 and min(ends) >= 0 and max(ends) < len(nodes):
                return self._name_edge(edge, *ends)
            return None

        weights, found = as_weights(
            weights,
            describe=lambda edge: f"the weight of {name(edge) or f'edge {edge}'}",
            terms=len(nodes),
        )
        if not len(tails) == len(heads) == len(weights):
            raise ValueError(
                "tails, heads and weights must have the same length, "
                f"not {len(tails)}, {len(heads)} and {len(weights)}"
            )
        check_size(len(weights), "edges")
        try:
            core = _core.build_graph(len(nodes), tails, heads, weights, self._directed)
        except _core.EdgeError as error:
            edge = error.args[0]
            if (named := name(edge)) is not None:
                raise bad_weight(named, weights[edge]) from None
            raise ValueError(
                f"edge {edge} ({tails[edge]} -> {heads[edge]}) has an end out of range: "
                f"positions must be at least 0 and below the number of nodes, {len(nodes)}"
            ) from None
        self._hold(core, units or found)
        self._source = None if source is None else self._nodes[self.index(source)]

    @classmethod
    def _of_plain_numbers(
        cls,
        core: CoreGraph,
        nodes: Sequence[Hashable],
        positions: dict[Hashable, int] | None,
        directed: bool,
    ) -> Self:
        graph = object.__new__(cls)
        graph._core, graph._nodes, graph._positions, graph._directed = (
            core,
            nodes,
            positions,
            directed,
        )
        graph._units = _INTEGERS if core.integer_weights else _FLOATS
        graph._data, graph._attributes, graph._source = _NO_DATA, None, None
        return graph

    def _hold(self, core: CoreGraph, units: Units) -> None:
        """Whether there are integers to give back, or round-off to forgive, is up to `core`."""
        if units.denominator > 1 and not core.exact:
            core, units = core.with_weights(units.numbers(core.edges()[2])), Units(False)
        self._core = core
        is_integer = core.integer_weights and units.denominator == 1
        if is_integer != units.integer or (core.exact and units.tolerance != DEFAULT_TOL):
            units = Units(
                is_integer, units.denominator, DEFAULT_TOL if core.exact else units.tolerance
            )
        self._units = units

    def _keep(self, data: Mapping[str, NDArray[Any]]) -> None:
        """The arrays become the graph's own."""
        for name, column in data.items():
            if not isinstance(name, str) or column.shape != (self.num_edges,):
                raise ValueError(f"the column {name!r} must have one value for each edge")
            column.flags.writeable = False
        self._data = MappingProxyType(dict(data))

    def _with_core(self, core: CoreGraph, units: Units) -> Self:
        """The same nodes with other edges."""
        graph = object.__new__(type(self))
        graph._nodes, graph._positions = self._nodes, self._positions
        graph._directed, graph._source = self._directed, self._source
        graph._data, graph._attributes = self._data, self._attributes
        graph._hold(core, units)
        return graph

    def _with_all_weights(self, weights: Any) -> Self:
        def describe(edge: int) -> str:
            name = self._describe_edge(edge)[0] if edge < self.num_edges else f"edge {edge}"
            return f"the weight of {name}"

        values, units = as_weights(weights, describe=describe, terms=self.num_nodes)
        if len(values) != self.num_edges:
            raise ValueError(
                f"there must be one weight for each of the {self.num_edges} edges, "
                f"not {len(values)}"
            )
        try:
            return self._with_core(self._core.with_weights(values), units)
        except _core.EdgeError as error:
            edge = error.args[0]
            raise bad_weight(self._describe_edge(edge)[0], values[edge]) from None

    def _tolerance(self, tol: float) -> float:
        return self._units.tolerance if tol is DEFAULT_TOL else checked_tol(tol)

    def _checked_id(self, id: int) -> int:
        edge = id if type(id) is int else checked_int("an edge id", id, -(2**64))
        if not 0 <= edge < self._core.num_edges:
            raise IndexError(
                f"there is no edge {edge}: ids are at least 0 and below {self._core.num_edges}"
            )
        return edge

    def _name_edge(self, edge: int, tail: int, head: int) -> str:
        return name_edge(edge, self._nodes[tail], self._nodes[head], self._directed)

    def _describe_edge(self, edge: int) -> tuple[str, float]:
        """An edge's name and weight, for an error message."""
        tail, head, weight = self._core.edge(edge)
        return self._name_edge(edge, tail, head), self._units.number(weight)

    @property
    def num_nodes(self) -> int:
        """The number of nodes."""
        return self._core.num_nodes

    @property
    def num_edges(self) -> int:
        """The number of edges; an undirected edge counts once."""
        return self._core.num_edges

    @property
    def nodes(self) -> Sequence[Node]:
        """The labels, by position."""
        return self._nodes

    @property
    def directed(self) -> bool:
        """False if every edge can be taken both ways."""
        return self._directed

    @property
    def source(self) -> Node | None:
        """The source named by the file or generator, or None."""
        source: Node | None = self._source
        return source

    @property
    def edge_data(self) -> Mapping[str, NDArray[Any]]:
        """The columns that ``keep=`` named, each a read-only array by edge id."""
        return self._data

    def _indexed(self) -> dict[Hashable, int]:
        if self._positions is None:
            self._positions = positions_by_label(self._nodes)
        return self._positions

    def _first_index(self, label: Hashable) -> int:
        self._num_searches = getattr(self, "_num_searches", 0) + 1
        may_search = self._num_searches <= _MOST_SEARCHES and type(label) in (str, int)
        if may_search and (position := search_label(self._nodes, label)) >= 0:
            return position
        return self._indexed()[label]

    def index(self, label: Hashable) -> int:
        """The position of the node called `label`; `UnknownNodeError` if there is none.

        O(1), after O(V) the first few times.
        """
        nodes = self._nodes
        try:
            if type(nodes) is range:
                # range.index searches linearly for anything but a plain int.
                whole = label if type(label) is int else int(label)  # type: ignore[call-overload]
                if whole == label:
                    return nodes.index(whole)
            elif type(nodes) is SavedLabels:
                return nodes.index(label)
            else:
                return (
                    self._first_index(label) if self._positions is None else self._positions[label]
                )
        except (KeyError, ValueError, TypeError, OverflowError):
            pass
        hint = ""
        if isinstance(nodes, range) and nodes:
            hint = f", whose nodes are the integers {nodes[0]} to {nodes[-1]}"
        raise UnknownNodeError(f"node {label!r} is not in the graph{hint}")
