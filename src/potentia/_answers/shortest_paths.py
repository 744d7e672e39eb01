"""The answer to a single-source question."""

from __future__ import annotations

import math
from collections.abc import Hashable
from itertools import compress
from typing import TYPE_CHECKING, Any, Generic, NamedTuple

import numpy as np
from numpy.typing import NDArray

from potentia import _core
from potentia._answers.distances import Distances, distance_of, raw_distances
from potentia._answers.forest import path_from_root
from potentia._answers.path import no_path
from potentia._answers.signs import in_terms_of
from potentia._answers.stats import Stats
from potentia._base.caching import cached_property
from potentia._base.checks import checked_int, checked_tol
from potentia._base.errors import VerificationError
from potentia._base.label_type import Node
from potentia._base.naming import public
from potentia._base.steps import slices
from potentia._core.by_label import distances_by_label, path_to
from potentia._graph import Graph, core_of, units_of

if TYPE_CHECKING:
    import pandas

    from potentia._answers.walks import Walks

__all__ = ["Parts", "ShortestPaths", "Stats", "parts_of", "solved_of"]

# The format version of a pickle that may be of longest paths.
_WITH_SIGN = 2
# Few, since a step in which the dict grows is long enough without them.
_ENTRIES_AT_ONCE = 1 << 12


@public
class ShortestPaths(Generic[Node]):
    """Distances and a tree of best paths, as `shortest_paths` and `longest_paths` return them.

    Methods take and give labels; arrays are indexed by position, and made on first use. With
    ``max_edges`` the paths are walks, which may pass a node twice, and there is no tree. For
    longest paths ``inf`` and ``-inf`` change places.
    """

    def __init__(
        self,
        graph: Graph,
        solved: _core.CoreResult,
        sources: int | NDArray[np.int32],
        starts: NDArray[Any] | None,
        tol: float,
        walks: Walks | None = None,
        is_longest: bool = False,
    ) -> None:
        self._graph = graph
        self._solved = solved
        self._sources = sources
        self._starts = starts
        self._tol = tol
        self._walks = walks
        self._is_longest = is_longest

    @cached_property
    def _raw(self) -> NDArray[Any]:
        return raw_distances(self._solved)

    @cached_property
    def _marked_cycles(self) -> list[tuple[list[int], list[int]]]:
        return [(nodes, edges) for nodes, edges, _ in self._solved.cycles()]

    def _distances(self) -> Distances:
        return Distances(self._raw, units_of(self._graph), self._is_longest)

    @cached_property
    def distances(self) -> NDArray[np.float64]:
        """Distances by position: ``inf`` if unreachable, ``-inf`` behind a marked cycle.

        Warns if an integer distance does not fit float64 exactly.
        """
        found = self._distances()
        return found.floats("use int_distances or distance()" if found.are_integers else None)

    @cached_property
    def int_distances(self) -> np.ma.MaskedArray[Any, np.dtype[np.int64]]:
        """Exact distances by position, masked where not finite. For integer weights only."""
        found = self._distances()
        if not found.are_integers:
            raise TypeError("int_distances needs integer weights and starts; use distances")
        return found.integers()

    def _tree(self) -> _core.CoreResult:
        if self._walks is not None:
            raise ValueError(
                "with max_edges there is no predecessor tree, since the best walk to a node need "
                "not extend the best walk to the node before it; use path() or path_edges()"
            )
        return self._solved

    @cached_property
    def predecessors(self) -> NDArray[np.int32]:
        """The position before each node on its shortest path; -1 for none."""
        return self._tree().predecessors()

    @cached_property
    def predecessor_edges(self) -> NDArray[np.int32]:
        """The id of the last edge of each node's shortest path; -1 for none."""
        return self._tree().predecessor_edges()

    @cached_property
    def stats(self) -> Stats:
        """What ran, and how much work it did."""
        return Stats(*self._solved.stats())

    def distance(self, node: Hashable) -> int | float:
        """The distance to `node`: an exact int for integer weights, ``inf`` if unreachable.

        O(1).
        """
        graph = self._graph
        return distance_of(self._raw.item(graph.index(node)), units_of(graph), self._is_longest)

    def _only_source(self) -> Hashable | None:
        sources = np.array(self._sources, ndmin=1)
        return self._graph.nodes[sources.item()] if len(sources) == 1 else None

    def _target(self, node: Hashable) -> int:
        """The position of a node that has a best path."""
        distance = -self.distance(node) if self._is_longest else self.distance(node)
        if distance == math.inf:
            limit = "" if self._walks is None else f" with max_edges={self._walks.max_edges}"
            cause = f"there is no path to node {node!r}: it is unreachable{limit}"
            raise no_path(self._only_source(), node, cause)
        if distance == -math.inf:
            cause = in_terms_of(self._is_longest, "shortest path: it is behind a negative cycle")
            raise no_path(self._only_source(), node, f"node {node!r} has no {cause}")
        return self._graph.index(node)

    def _tree_path(self, target: int) -> tuple[list[int], list[int]]:
        if "predecessors" not in vars(self):
            return path_to(self._solved, target)
        positions = path_from_root(self.predecessors, target)
        return positions, self.predecessor_edges[positions[1:]].tolist()

    def path(self, node: Hashable) -> list[Node]:
        """The labels on a shortest path to `node`, source first; `NoPathError` if it has none.

        O(length of the path).
        """
        target, labels = self._target(node), self._graph.nodes
        if self._walks is None:
            return [labels[position] for position in self._tree_path(target)[0]]
        return [labels[position] for position in self._walks.to(target)["node"].tolist()]

    def path_edges(self, node: Hashable) -> list[int]:
        """The edge ids on that path, in order; `NoPathError` if it has none.

        O(length of the path).
        """
        target = self._target(node)
        if self._walks is None:
            return self._tree_path(target)[1]
        return list(self._walks.to(target)["edge"][1:].tolist())

    def to_dict(self) -> dict[Node, int | float]:
        """The distance of each reached node, by label. O(V)."""
        by_label: dict[Any, int | float] = {}
        labels, units = self._graph.nodes, units_of(self._graph)
        if units.denominator == 1 and (solved := getattr(self, "_solved", None)) is not None:
            return distances_by_label(
                labels, solved, solved.exact, not units.integer, self._is_longest, by_label
            )
        found = self._distances()
        for part in slices(len(labels), _ENTRIES_AT_ONCE):
            some = found.of(part)
            is_reached = some.is_reached()
            reached = compress(labels[part], is_reached.tolist())
            by_label.update(zip(reached, some.of(is_reached).numbers(), strict=True))
        return by_label

    def to_pandas(self) -> pandas.DataFrame:
        """The reached nodes, indexed by label, with columns ``distance`` and ``predecessor``.

        O(V).
        """
        from potentia._answers.frames import tree_frame

        parents = self.predecessors if self._walks is None else None
        return tree_frame(self._graph.nodes, self._distances(), parents, bool(self._marked_cycles))

    def verify(self) -> None:
        """Check the optimality conditions, with code that shares nothing with the solvers.

        O(V + E), and with `max_edges` that many times as much.

        Raises
        ------
        VerificationError
            Naming the first condition that fails.
        """
        from potentia._answers.checkers.arrays import Claim, Edges, check_unchanged
        from potentia._answers.checkers.tree import check_tree
        from potentia._answers.checkers.walks import check_walks

        found, core = self._distances(), core_of(self._graph)
        if "distances" in vars(self):
            check_unchanged("distances", self.distances, found.floats())
        if "int_distances" in vars(self):
            check_unchanged("int_distances", self.int_distances, found.integers())
        edges = Edges.of(*core.edges(), self._graph.directed, negate=self._is_longest)
        floats = Distances(found.raw, found.units).floats()
        tol = 0.0 if core.exact else self._tol
        claim = Claim.of(self._raw, floats, self._sources, self._starts, tol)
        try:
            if self._walks is None:
                tree = self.predecessors, self.predecessor_edges
                check_tree(edges, claim, *tree, self._marked_cycles)
            else:
                check_walks(edges, claim, *self._walks.steps, self._walks.max_edges)
        except VerificationError as error:
            raise VerificationError(in_terms_of(self._is_longest, str(error))) from None

    def __repr__(self) -> str:
        reached = np.count_nonzero(self._distances().is_reached())
        return (
            f"<ShortestPaths{', longest' if self._is_longest else ''}: {reached} of "
            f"{self._graph.num_nodes} nodes reached by {self.stats.method}>"
        )

    def _repr_html_(self) -> str:
        from potentia._show.tables import MAX_ROWS, html_table

        labels, found = self._graph.nodes, self._distances()
        reached = np.flatnonzero(found.is_reached())
        first = reached[:MAX_ROWS]
        columns: dict[str, list[Any]] = {
            "node": [labels[position] for position in first.tolist()],
            "distance": found.of(first).numbers(),
        }
        if self._walks is None:
            parents = self.predecessors[first].tolist()
            columns["predecessor"] = [labels[parent] if parent >= 0 else "" for parent in parents]
        return html_table(repr(self)[1:-1], columns, len(reached))

    def __reduce__(self) -> tuple[Any, ...]:
        from potentia._base import pickling

        state = {
            "version": pickling.VERSION,
            "graph": self._graph,
            "sources": np.array(self._sources, np.int32, ndmin=1),
            "starts": self._starts,
            "tol": self._tol,
            "distances": self._raw,
            "stats": tuple(self.stats),
        }
        if self._is_longest:
            state |= {"version": _WITH_SIGN, "longest": True}
        if self._walks is not None:
            state["max_edges"] = self._walks.max_edges
        else:
            state["predecessors"] = self.predecessors
            state["predecessor_edges"] = self.predecessor_edges
            state["cycles"] = self._marked_cycles
        return object.__new__, (ShortestPaths,), pickling.sealed(state)

    def __setstate__(self, state: dict[str, Any]) -> None:
        from potentia._base import pickling

        with pickling.loading("result", state, _WITH_SIGN):
            self._graph = graph = pickling.instance(state, "graph", Graph)
            size, numbers = graph.num_nodes, (np.int64, np.float64)
            self._sources = sources = pickling.indices(state, "sources", None, range(size))
            self._starts = None
            if state["starts"] is not None:
                self._starts = pickling.vector(state, "starts", len(sources), *numbers)
            self._tol = checked_tol(state["tol"])
            self._raw = pickling.vector(state, "distances", size, *numbers)
            self.stats = Stats(*state["stats"])
            has_sign = state["version"] == _WITH_SIGN
            self._is_longest = has_sign and pickling.instance(state, "longest", bool)
            self._walks, self._marked_cycles = None, []
            if "max_edges" in state:
                from potentia._answers.walks import Walks

                limit = checked_int("max_edges", state["max_edges"], 0)
                core = core_of(graph).negated() if self._is_longest else core_of(graph)
                self._walks = Walks(core, sources, self._starts, limit, self._tol)
            else:
                edges = range(-1, graph.num_edges)
                self.predecessors = pickling.indices(state, "predecessors", size, range(-1, size))
                self.predecessor_edges = pickling.indices(state, "predecessor_edges", size, edges)
                self._marked_cycles = [(list(nodes), list(ids)) for nodes, ids in state["cycles"]]


class Parts(NamedTuple):
    """All that the folders above may know of a result beyond its public face."""

    graph: Graph
    sources: NDArray[np.int32]
    distances: Distances
    walks: Walks | None  # with max_edges, in place of a tree
    marked_cycles: list[tuple[list[int], list[int]]]  # the positions and edge ids of each


def parts_of(result: ShortestPaths) -> Parts:
    sources = np.array(result._sources, np.int32, ndmin=1)
    return Parts(result._graph, sources, result._distances(), result._walks, result._marked_cycles)


def solved_of(result: ShortestPaths) -> _core.CoreResult:
    """The core's tree of a result that was not loaded from a pickle."""
    return result._solved
