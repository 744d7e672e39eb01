"""What all generators share: argument checks, random draws, planted cycles and shuffling."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from potentia._base.checks import checked_int
from potentia._graph import Graph, build
from potentia.generators._stopping import announce_size

_MAX_COUNT = 2**31 - 1
# Leaves room in int64 for a weight plus a difference of potentials.
MAX_WEIGHT = 2**61

Array = NDArray[Any]


class Draft:
    """A graph under construction, with the random streams of one seed.

    Edges, the planted cycle and the shuffle each draw from a stream of their own, so that
    switching one on leaves the others as they were.
    """

    def __init__(self, num_nodes: int, num_edges: int, seed: int) -> None:
        if max(num_nodes, num_edges) > _MAX_COUNT:
            raise ValueError(
                f"these parameters ask for {num_nodes:,} nodes and {num_edges:,} edges; "
                f"a graph holds at most {_MAX_COUNT:,} of each"
            )
        announce_size(max(num_nodes, num_edges))
        self.num_nodes = num_nodes
        seeds = np.random.SeedSequence(checked_int("seed", seed, 0)).spawn(3)
        self.rng, self._cycle_rng, self._shuffle_rng = map(np.random.default_rng, seeds)
        self._batches: list[tuple[Array, Array, Array]] = []
        self._planted = 0

    def integers(self, low: int, high: int, size: int | tuple[int, ...]) -> Array:
        """Draw uniform integers from `low` to `high`, both included."""
        return self.rng.integers(low, high, size, dtype=np.int64, endpoint=True)

    def pairs(self, among: int, size: int | tuple[int, ...]) -> tuple[Array, Array]:
        """Draw uniform ordered pairs of distinct numbers below `among`."""
        first = self.rng.integers(among, size=size, dtype=np.int32)
        second = self.rng.integers(among - 1, size=size, dtype=np.int32)
        second += second >= first
        return first, second

    def add(self, tails: ArrayLike, heads: ArrayLike, weights: ArrayLike) -> None:
        """Append edges; the three arguments are broadcast against each other."""
        ends = np.asarray(tails, dtype=np.int32), np.asarray(heads, dtype=np.int32)
        tail, head, weight = (a.ravel() for a in np.broadcast_arrays(*ends, weights))
        self._batches.append((tail, head, weight))

    def shift(self, potential: Array) -> None:
        """Turn each weight so far into w + p(tail) - p(head), which no cycle's weight notices."""
        self._batches = [
            (tails, heads, weights + potential[tails] - potential[heads])
            for tails, heads, weights in self._batches
        ]

    def plant_cycle(self, length: int, potential: Array, gain: float = 1) -> None:
        """Add, as the last edges, a cycle of weight `-gain` through random nodes.

        The other edges must be non-negative once the shift by `potential` is undone. The cycle's
        then weigh zero, but for one, so no cycle is more negative than this one.
        """
        length = checked_int("planted_cycle", length, 0, self.num_nodes)
        if length == 0:
            return
        tails = self._cycle_rng.choice(self.num_nodes, length, replace=False)
        heads = np.roll(tails, -1)
        weights = potential[tails] - potential[heads]
        weights[0] -= gain
        self.add(tails, heads, weights)
        self._planted = length

    def take_edges(self) -> tuple[Array, Array, Array]:
        """Remove the edges so far, and return their tails, heads and weights."""
        tails, heads, weights = map(np.concatenate, zip(*self._batches, strict=True))
        self._batches.clear()
        return tails, heads, weights

    def _scatter_cycle(self, *columns: Array) -> list[Array]:
        """Move the planted edges to random places. The others keep their order."""
        others = len(columns[0]) - self._planted
        places = self._cycle_rng.integers(others, size=self._planted, endpoint=True)
        return [np.insert(column[:others], places, column[others:]) for column in columns]

    def finish(self, source: int, shuffle: bool, scatter_cycle: bool = False) -> Graph:
        """Build the graph."""
        tails, heads, weights = self.take_edges()
        if shuffle:
            new_id = self._shuffle_rng.permutation(self.num_nodes).astype(np.int32)
            # The order of the edges would betray the hidden order of the nodes as well as ids do.
            order = np.arange(len(tails), dtype=np.int32)
            for part in np.split(order, [len(order) - self._planted]):
                self._shuffle_rng.shuffle(part)
            tails, heads, weights = new_id[tails[order]], new_id[heads[order]], weights[order]
            source = int(new_id[source])
        if scatter_cycle:
            tails, heads, weights = self._scatter_cycle(tails, heads, weights)
        return build(tails, heads, weights, nodes=range(self.num_nodes), source=source)
