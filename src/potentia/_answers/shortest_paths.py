"""The answer to a single-source question."""

from __future__ import annotations

import math
import warnings
from collections.abc import Hashable
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from potentia import _core
from potentia._base import pickling
from potentia._base.checks import check_tol
from potentia._base.errors import NoPathError
from potentia._base.naming import public
from potentia._graph import Graph, units_of

if TYPE_CHECKING:
    import pandas

_INFINITE_LABELS = {_core.INT_UNREACHED: math.inf, _core.INT_MINUS_INFINITY: -math.inf}


@public
class Stats(NamedTuple):
    """The work that a solve did; the same on every run.

    Attributes
    ----------
    method : str
        The method's name; for ``auto``, ``"auto:"`` and the stages it ran, joined by ``+``.
    scans : int
        How often a node's edges were read.
    edges_scanned : int
        How many edges those scans read.
    passes : int
        Rounds, as the method counts them.
    """

    method: str
    scans: int
    edges_scanned: int
    passes: int


def labels_of(solved: _core.CoreResult) -> NDArray[Any]:
    """A read-only view of the core's distances: int64 with sentinels if exact, else float64."""
    return np.frombuffer(solved, np.int64 if solved.exact else np.float64)  # type: ignore[call-overload, no-any-return, unused-ignore]


def is_rounded(integers: NDArray[np.int64], floats: NDArray[Any]) -> bool:
    """Whether a finite one of `floats` is not exactly the integer that it was made from."""
    large = (np.abs(floats) >= 2.0 ** np.finfo(floats.dtype).nmant) & np.isfinite(floats)
    held = floats[large].astype(np.promote_types(floats.dtype, np.float64))
    # 2**63 is where the largest integers round to, and is not an int64 itself.
    return bool((held >= 2.0**63).any() or (held.astype(np.int64) != integers[large]).any())


def warn_if_rounded(integers: NDArray[np.int64], floats: NDArray[np.float64], hint: str) -> None:
    if is_rounded(integers, floats):
        message = f"some integer distances do not fit float64 exactly{hint}"
        warnings.warn(message, RuntimeWarning, stacklevel=4)


@public
class ShortestPaths:
    """Distances and a shortest-path tree, as `shortest_paths` returns them.

    Methods take and give labels; arrays are indexed by position, and made on first use. With
    ``max_edges`` the paths are walks, which may pass a node twice, and there is no tree.
    """

    def __init__(
        self,
        graph: Graph,
        solved: _core.CoreResult,
        sources: int | NDArray[np.int32],
        starts: NDArray[Any] | None,
        tol: float,
    ) -> None:
        self._graph = graph
        self._solved = solved
        self._sources = sources
        self._starts = starts
        self._tol = tol

    @cached_property
    def _labels(self) -> NDArray[Any]:
        return labels_of(self._solved)

    @cached_property
    def _marked_cycles(self) -> list[tuple[list[int], list[int]]]:
        return [(nodes, edges) for nodes, edges, _ in self._solved.cycles()]

    @property
    def _is_integer(self) -> bool:
        return self._labels.dtype.kind == "i" and units_of(self._graph).integer

    def _float_distances(self) -> NDArray[np.float64]:
        labels = self._labels
        floats = labels.astype(np.float64)
        if labels.dtype.kind == "i":
            for sentinel, infinity in _INFINITE_LABELS.items():
                floats[labels == sentinel] = infinity
        return floats

    @cached_property
    def distances(self) -> NDArray[np.float64]:
        """Distances by position: ``inf`` if unreachable, ``-inf`` behind a marked cycle.

        Warns if an integer distance does not fit float64 exactly.
        """
        labels = self._labels
        if self._is_integer and -(2**53) <= labels.min(initial=0) <= labels.max(initial=0) <= 2**53:
            return labels.astype(np.float64)  # no sentinel to replace, and nothing rounds
        floats = self._float_distances()
        if self._is_integer:
            warn_if_rounded(self._labels, floats, "; use int_distances or distance()")
        return floats

    @cached_property
    def int_distances(self) -> np.ma.MaskedArray[Any, np.dtype[np.int64]]:
        """Exact distances by position, masked where not finite. For integer weights only."""
        if not self._is_integer:
            raise TypeError("int_distances needs integer weights and starts; use distances")
        labels = self._labels
        infinite = (labels == _core.INT_UNREACHED) | (labels == _core.INT_MINUS_INFINITY)
        return np.ma.MaskedArray(labels.copy(), infinite)

    @cached_property
    def predecessors(self) -> NDArray[np.int32]:
        """The position before each node on its shortest path; -1 for none."""
        return self._solved.predecessors()

    @cached_property
    def predecessor_edges(self) -> NDArray[np.int32]:
        """The id of the last edge of each node's shortest path; -1 for none."""
        return self._solved.predecessor_edges()

    @cached_property
    def stats(self) -> Stats:
        """What ran, and how much work it did."""
        return Stats(*self._solved.stats())

    def _number(self, label: float) -> int | float:
        if isinstance(label, float):
            return label
        if label in _INFINITE_LABELS:
            return _INFINITE_LABELS[label]
        return label if units_of(self._graph).integer else float(label)

    def distance(self, node: Hashable) -> int | float:
        """The distance to `node`: an exact int for integer weights, ``inf`` if unreachable."""
        return self._number(self._labels.item(self._graph.index(node)))

    def _why_unreached(self) -> str:
        return "it is unreachable"

    def _target(self, node: Hashable) -> int:
        """The position of a node that has a shortest path."""
        distance = self.distance(node)
        if distance == math.inf:
            raise NoPathError(f"there is no path to node {node!r}: {self._why_unreached()}")
        if distance == -math.inf:
            raise NoPathError(f"node {node!r} has no shortest path: it is behind a negative cycle")
        return self._graph.index(node)

    def _path_positions(self, node: Hashable) -> list[int]:
        positions = [self._target(node)]
        predecessor_of = self.predecessors.item
        for _ in range(self._graph.num_nodes):
            predecessor = predecessor_of(positions[-1])
            if predecessor < 0:
                return positions[::-1]
            positions.append(predecessor)
        raise ValueError("the predecessors were changed, and now form a cycle")

    def path(self, node: Hashable) -> list[Hashable]:
        """The labels on a shortest path to `node`, source first; `NoPathError` if it has none."""
        labels = self._graph.nodes
        return [labels[position] for position in self._path_positions(node)]

    def path_edges(self, node: Hashable) -> list[int]:
        """The edge ids on that path, in order; `NoPathError` if it has none."""
        edges: list[int] = self.predecessor_edges[self._path_positions(node)[1:]].tolist()
        return edges

    def _reached(self) -> NDArray[np.intp]:
        unreached = _core.INT_UNREACHED if self._labels.dtype.kind == "i" else math.inf
        return np.flatnonzero(self._labels != unreached)

    def to_dict(self) -> dict[Hashable, int | float]:
        """The distance of each reached node, by label."""
        labels, reached = self._graph.nodes, self._reached()
        pairs = zip(reached.tolist(), self._labels[reached].tolist(), strict=True)
        return {labels[position]: self._number(value) for position, value in pairs}

    def to_pandas(self) -> pandas.DataFrame:
        """The reached nodes, indexed by label, with columns ``distance`` and ``predecessor``."""
        try:
            import pandas
        except ImportError as error:
            raise ImportError("to_pandas needs pandas, which is not installed") from error

        distances = self.to_dict()
        index = pandas.Index(list(distances), name="node", tupleize_cols=False)
        # Object columns where pandas would otherwise turn integers into floats.
        has_infinite_integers = self._is_integer and bool(self._marked_cycles)
        columns = {
            "distance": pandas.Series(
                list(distances.values()), index, object if has_infinite_integers else None
            ),
        }
        for name, labels in self._tree_columns().items():
            columns[name] = pandas.Series(labels, index, object)
        return pandas.DataFrame(columns)

    def _tree_columns(self) -> dict[str, list[Hashable | None]]:
        labels = self._graph.nodes
        positions = self.predecessors[self._reached()].tolist()
        return {"predecessor": [labels[at] if at >= 0 else None for at in positions]}

    def verify(self) -> None:
        """Check the optimality conditions, with code that shares nothing with the solvers.

        Raises
        ------
        VerificationError
            Naming the first condition that fails.
        """
        from potentia._answers.check_tree import verify_tree

        verify_tree(self)

    def __repr__(self) -> str:
        return (
            f"<ShortestPaths: {len(self._reached())} of {self._graph.num_nodes} nodes reached "
            f"by {self.stats.method}>"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        state = {
            "version": pickling.VERSION,
            "graph": self._graph,
            "sources": np.array(self._sources, np.int32, ndmin=1),
            "starts": self._starts,
            "tol": self._tol,
            "distances": self._labels,
            "stats": tuple(self.stats),
        }
        # Names the public class alone, whichever this is.
        return object.__new__, (ShortestPaths,), state | self._saved_paths()

    def _saved_paths(self) -> dict[str, Any]:
        return {
            "predecessors": self.predecessors,
            "predecessor_edges": self.predecessor_edges,
            "cycles": self._marked_cycles,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        with pickling.loading("result", state):
            if "max_edges" in state:
                from potentia._answers.walks import ShortestWalks

                self.__class__ = ShortestWalks
            self._graph = pickling.instance(state, "graph", Graph)
            size, numbers = self._graph.num_nodes, (np.int64, np.float64)
            self._sources = sources = pickling.indices(state, "sources", None, range(size))
            self._starts = None
            if state["starts"] is not None:
                self._starts = pickling.vector(state, "starts", len(sources), *numbers)
            self._tol = state["tol"]
            check_tol(self._tol)
            self._labels = pickling.vector(state, "distances", size, *numbers)
            self.stats = Stats(*state["stats"])
            self._load_paths(state)

    def _load_paths(self, state: dict[str, Any]) -> None:
        size, edges = self._graph.num_nodes, range(-1, self._graph.num_edges)
        self.predecessors = pickling.indices(state, "predecessors", size, range(-1, size))
        self.predecessor_edges = pickling.indices(state, "predecessor_edges", size, edges)
        self._marked_cycles = [(list(nodes), list(ids)) for nodes, ids in state["cycles"]]
