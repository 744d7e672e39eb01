"""What the checkers are given, and the steps that they share.

All of them work through their arrays in parts, so that Ctrl-C is heard and temporaries stay small.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from potentia._base.errors import VerificationError
from potentia._base.steps import slices
from potentia._base.units import WHOLE_FLOATS

Mask = NDArray[np.bool_]


class Arcs(NamedTuple):
    """Some edges that are on, each in one direction."""

    ids: NDArray[Any]
    tails: NDArray[Any]
    heads: NDArray[Any]
    weights: NDArray[Any]

    def where(self, chosen: Mask) -> Arcs:
        return self if chosen.all() else Arcs(*(column[chosen] for column in self))


class Edges(NamedTuple):
    """A whole graph, by edge id."""

    tails: NDArray[Any]
    heads: NDArray[Any]
    weights: NDArray[Any]
    directed: bool

    @classmethod
    def of(
        cls, tails: Any, heads: Any, weights: NDArray[Any], directed: bool, *, negate: bool
    ) -> Edges:
        """Negates in place. The least integer, which has no negative, is on no path that passes."""
        for part in slices(len(weights) if negate else 0):
            some = weights[part]
            if some.dtype.kind == "i":
                np.maximum(some, -np.iinfo(np.int64).max, out=some)
            np.negative(some, out=some, where=some != math.inf)
        return cls(tails, heads, weights, directed)

    def in_parts(self) -> Iterator[Arcs]:
        for part in slices(len(self.tails)):
            ids, weights = np.arange(part.start, part.stop), self.weights[part]
            arcs = Arcs(ids, self.tails[part], self.heads[part], weights).where(weights != math.inf)
            yield arcs
            if not self.directed:
                yield arcs._replace(tails=arcs.heads, heads=arcs.tails)

    def joining(self, ids: NDArray[Any], tails: NDArray[Any], heads: NDArray[Any]) -> Mask:
        """Whether each of these edges is on, and leads from its tail to its head."""
        joins = (ids >= 0) & (ids < len(self.tails))
        ids, tails, heads = ids[joins], tails[joins], heads[joins]
        leads = (self.tails[ids] == tails) & (self.heads[ids] == heads)
        if not self.directed:
            leads |= (self.tails[ids] == heads) & (self.heads[ids] == tails)
        joins[joins] = leads & (self.weights[ids] != math.inf)
        return joins


class Claim(NamedTuple):
    """The distances that a result gives, and the question that they answer."""

    values: NDArray[Any]  # int64, which means nothing where not finite, or float64
    floats: NDArray[np.float64]  # the same with infinities
    sources: NDArray[Any]
    starts: NDArray[Any]  # of the values' type
    tol: float

    @classmethod
    def of(cls, values: Any, floats: Any, sources: Any, starts: Any, tol: float) -> Claim:
        """`sources` may be a single position, and `starts` None for zeros."""
        sources = np.atleast_1d(sources)
        starts = np.zeros(len(sources)) if starts is None else starts
        return cls(values, floats, sources, starts.astype(values.dtype), tol)


def require(holds: Mask, items: NDArray[Any] | None, failure: str) -> None:
    """`failure` has a place for the first item, by default index, at which `holds` is false."""
    if not holds.all():
        first = int(holds.argmin())
        raise VerificationError(failure.format(first if items is None else items[first]))


def check_unchanged(name: str, published: NDArray[Any], expected: NDArray[Any]) -> None:
    """The user can write to the arrays that a result hands out."""
    is_masked = np.ma.getmaskarray(expected)
    same = (np.asarray(published) == np.asarray(expected)) | is_masked
    same &= np.ma.getmaskarray(published) == is_masked
    require(same, None, f"{name} was changed at position {{}}")


def indices_in_parts(chosen: Mask) -> Iterator[NDArray[np.intp]]:
    return (part.start + np.flatnonzero(chosen[part]) for part in slices(len(chosen)))


def is_whole(weights: NDArray[Any]) -> Mask:
    whole: Mask = (np.floor(weights) == weights) & (np.abs(weights) <= WHOLE_FLOATS)
    return whole


def depths_and_sums(parents: NDArray[Any], *steps: NDArray[Any]) -> NDArray[np.int64]:
    """Each node's depth, by pointer doubling. Each of `steps` becomes its sums from the root."""
    above, depths = np.empty(len(parents), parents.dtype), np.empty(len(parents), np.int64)
    for part in slices(len(parents)):
        above[part], depths[part] = parents[part], parents[part] >= 0
    for _ in range(len(parents).bit_length() + 1):
        if not (is_climbing := above >= 0).any():
            break
        for climbing in indices_in_parts(is_climbing):
            ancestors = above[climbing]
            for sums in (depths, *steps):
                sums[climbing] += sums[ancestors]
            above[climbing] = above[ancestors]
    require(above < 0, None, "the predecessors of position {} form a cycle")
    return depths


def rows_of(parts: list[Arcs], num_nodes: int, *columns: str) -> list[Any]:
    """Where each node's arcs begin, and the named columns by tail, as views for Python loops."""
    first = np.zeros(num_nodes + 2, np.int64)
    for arcs in parts:
        np.add.at(first[2:], arcs.tails, 1)
    for part in slices(num_nodes + 1):
        window = first[part.start : part.stop + 1]
        window.cumsum(out=window)
    cursor = first[1:]
    rows = [np.empty(first[-1], np.float64 if name == "weights" else np.int32) for name in columns]
    for arcs in parts:
        order = arcs.tails.argsort()
        tails = arcs.tails[order]
        places = cursor[tails] + np.arange(len(tails)) - tails.searchsorted(tails)
        np.add.at(cursor, tails, 1)
        for row, name in zip(rows, columns, strict=True):
            row[places] = getattr(arcs, name)[order]
    return [array.data for array in (first, *rows)]
