"""The walks behind the answer to a question with a limit on the number of edges."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia import _core
from potentia._base.caching import cached_property

# pt_step of potentia.h.
_STEP = np.dtype([("previous", np.int64), ("node", np.int32), ("edge", np.int32)])
_SMALL_BYTES = 1 << 20


class Walks:
    """They can take `max_edges` times the memory of the distances, so they are recorded by a second
    run, when the first is asked for."""

    def __init__(
        self,
        core: _core.CoreGraph,
        sources: int | NDArray[np.int32],
        starts: NDArray[Any] | None,
        max_edges: int,
        tol: float,
    ) -> None:
        self.max_edges = max_edges
        self._question = core, sources, starts, max_edges, tol
        self._num_steps: int | None = None

    def solve(self) -> _core.CoreResult:
        solved, self._num_steps = _core.solve_walks(*self._question)
        return solved

    @cached_property
    def steps(self) -> tuple[NDArray[np.void], NDArray[np.int64]]:
        """Every step of every walk, and the index of each node's last."""
        count = self._num_steps
        if count is None:  # after unpickling
            count = _core.solve_walks(*self._question)[1]
        needed = count * _STEP.itemsize
        if needed > _SMALL_BYTES:
            from potentia._base.memory import available_bytes, format_bytes

            if needed > (available := available_bytes()):
                raise MemoryError(
                    f"the walks of up to {self.max_edges} edges need {format_bytes(needed)}, and "
                    f"{format_bytes(available)} of memory is free; their distances need none"
                )
        steps, last = np.empty(count, _STEP), np.empty(self._question[0].num_nodes, np.int64)
        _core.solve_walks(*self._question, steps, last)
        return steps, last

    def to(self, target: int) -> NDArray[np.void]:
        """The steps of the walk to a node that has one."""
        steps, last = self.steps
        previous_of = steps["previous"].item
        taken = [last.item(target)]
        while (previous := previous_of(taken[-1])) >= 0:
            taken.append(previous)
        return steps[taken[::-1]]

    def edges_taken(self) -> NDArray[np.int32]:
        """The ids on the walks to all nodes; other steps lead to walks that were beaten later."""
        steps, last = self.steps
        is_taken, front = np.zeros(len(steps), bool), last
        while len(front := front[front >= 0]):
            front = np.unique(front[~is_taken[front]])
            is_taken[front] = True
            front = steps["previous"][front]
        return steps["edge"][is_taken]
