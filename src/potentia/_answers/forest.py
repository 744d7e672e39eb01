"""Questions about a forest of predecessors."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray


def roots_and_depths(predecessors: NDArray[np.int32]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Each node's root and its distance from it in edges, by pointer doubling: O(V log depth)."""
    has_parent = predecessors >= 0
    ancestors = np.where(has_parent, predecessors, np.arange(len(predecessors)))
    depths = has_parent.astype(np.intp)
    while (above := depths[ancestors]).any():
        depths += above
        ancestors = ancestors[ancestors]
    return ancestors, depths


def path_from_root(predecessors: NDArray[np.int32], target: int) -> list[int]:
    positions = [target]
    predecessor_of = predecessors.item
    for _ in range(len(predecessors)):
        predecessor = predecessor_of(positions[-1])
        if predecessor < 0:
            return positions[::-1]
        positions.append(predecessor)
    raise ValueError("the predecessors were changed, and now form a cycle")
