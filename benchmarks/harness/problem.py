"""A shortest-path problem as plain arrays, and the checksum that its answers must share."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

import potentia as pt
from benchmarks.harness.race import WrongAnswerError

_FLOAT_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Checksum:
    """A digest of distances, in which it matters which node has which."""

    reached: int
    total: int | float
    slack: float = 0.0

    @classmethod
    def of(cls, distances, exact):
        """Digest float64 distances; `exact` ones are whole numbers, and are summed exactly."""
        nodes = np.flatnonzero(distances != np.inf)
        values = distances[nodes]
        if exact:
            factors = (2 * nodes + 1).astype(np.uint64)
            return cls(len(nodes), int((values.astype(np.int64).view(np.uint64) * factors).sum()))
        terms = values * (1 + nodes % 7)
        return cls(len(nodes), float(terms.sum()), _FLOAT_TOLERANCE * float(np.abs(terms).sum()))

    def matches(self, other):
        return self.reached == other.reached and abs(self.total - other.total) <= self.slack


@dataclass
class Problem:
    """The edges, the source, and what the generator guarantees about them."""

    tails: np.ndarray
    heads: np.ndarray
    weights: np.ndarray
    num_nodes: int
    source: int
    has_cycle: bool = False
    acyclic: bool = False

    @cached_property
    def certified(self):
        """The distances, by a solve that has passed `verify()`."""
        result = pt.shortest_paths(self.graph(), self.source)
        result.verify()
        return result.distances

    @cached_property
    def reference(self):
        return self.checksum(self.certified)

    @property
    def integral(self):
        return self.weights.dtype.kind == "i"

    @property
    def has_negative_weight(self):
        return bool(self.weights.min() < 0)

    def describe(self):
        return {"nodes": self.num_nodes, "edges": len(self.weights)}

    def graph(self):
        return pt.Graph.from_arrays(self.tails, self.heads, self.weights, num_nodes=self.num_nodes)

    def with_float_weights(self):
        """The same problem in other units, in which weights are not whole and sums round."""
        return replace(self, weights=self.weights / np.pi)

    def sorted_by_tail(self):
        order = np.argsort(self.tails, kind="stable")
        return replace(
            self,
            tails=self.tails[order].astype(np.int32),
            heads=self.heads[order].astype(np.int32),
            weights=self.weights[order],
        )

    def lightest_edges(self):
        """The edges without the heavier of parallel ones, for types that cannot hold those."""
        pairs = self.tails.astype(np.int64) * self.num_nodes + self.heads
        order = np.argsort(pairs, kind="stable")
        starts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
        weights = np.minimum.reduceat(self.weights[order], starts)
        return self.tails[order[starts]], self.heads[order[starts]], weights

    def checksum(self, distances):
        """Digest an answer: distances by position, or None for "there is a negative cycle"."""
        return None if distances is None else Checksum.of(distances, self.integral)

    def check(self, checksum):
        """Raise `WrongAnswerError` unless this is the digest of the right answer."""
        if checksum is None:
            if not self.has_cycle:
                raise WrongAnswerError("reported a negative cycle where there is none")
        elif self.has_cycle:
            raise WrongAnswerError("missed the negative cycle")
        elif not self.reference.matches(checksum):
            raise WrongAnswerError(f"answered {checksum}, not {self.reference}")
