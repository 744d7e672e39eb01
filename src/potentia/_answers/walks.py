"""The answer to a question with a limit on the number of edges."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia import _core
from potentia._answers.shortest_paths import ShortestPaths
from potentia._base.checks import checked_int
from potentia._graph import Graph, core_of

# pt_step of potentia.h.
_STEP = np.dtype([("previous", np.int64), ("node", np.int32), ("edge", np.int32)])
_SMALL_BYTES = 1 << 20


class ShortestWalks(ShortestPaths):
    """The walks can take `max_edges` times the memory of the distances, so they are recorded by a
    second run, when the first is asked for."""

    def __init__(
        self,
        graph: Graph,
        sources: int | NDArray[np.int32],
        starts: NDArray[Any] | None,
        max_edges: int,
        tol: float,
        seconds: float,
    ) -> None:
        solved, self._num_steps = _core.solve_walks(
            core_of(graph), sources, starts, max_edges, tol, seconds
        )
        self._max_edges = max_edges
        super().__init__(graph, solved, sources, starts, tol)

    def _solve_again(self, *records: NDArray[Any]) -> int:
        question = self._sources, self._starts, self._max_edges, self._tol
        return _core.solve_walks(core_of(self._graph), *question, 0, *records)[1]

    @cached_property
    def _num_steps(self) -> int:
        """Known from the first run, unless this result was unpickled."""
        return self._solve_again()

    @cached_property
    def _steps(self) -> tuple[NDArray[np.void], NDArray[np.int64]]:
        """Every step of every walk, and the index of each node's last."""
        needed = self._num_steps * _STEP.itemsize
        if needed > _SMALL_BYTES:
            from potentia._base.memory import available_bytes, format_bytes

            if needed > (available := available_bytes()):
                raise MemoryError(
                    f"the walks of up to {self._max_edges} edges need {format_bytes(needed)}, and "
                    f"{format_bytes(available)} of memory is free; their distances need none"
                )
        steps, last = np.empty(self._num_steps, _STEP), np.empty(self._graph.num_nodes, np.int64)
        self._solve_again(steps, last)
        return steps, last

    def _walk(self, node: Hashable) -> NDArray[np.void]:
        target = self._target(node)
        steps, last = self._steps
        previous_of = steps["previous"].item
        taken = [last.item(target)]
        while (previous := previous_of(taken[-1])) >= 0:
            taken.append(previous)
        return steps[taken[::-1]]

    def _path_positions(self, node: Hashable) -> list[int]:
        positions: list[int] = self._walk(node)["node"].tolist()
        return positions

    def path_edges(self, node: Hashable) -> list[int]:
        edges: list[int] = self._walk(node)["edge"][1:].tolist()
        return edges

    def _why_unreached(self) -> str:
        return f"it is unreachable with max_edges={self._max_edges}"

    @property
    def predecessors(self) -> NDArray[np.int32]:
        raise ValueError(
            "with max_edges there is no predecessor tree, since the best walk to a node need not "
            "extend the best walk to the node before it; use path() or path_edges()"
        )

    @property
    def predecessor_edges(self) -> NDArray[np.int32]:
        return self.predecessors

    def _tree_columns(self) -> dict[str, list[Hashable | None]]:
        return {}

    def verify(self) -> None:
        from potentia._answers.check_walks import verify_walks

        verify_walks(self)

    def _saved_paths(self) -> dict[str, Any]:
        return {"max_edges": self._max_edges}

    def _load_paths(self, state: dict[str, Any]) -> None:
        self._max_edges = checked_int("max_edges", state["max_edges"], 0)
        self._marked_cycles = []
