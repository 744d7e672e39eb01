"""Gives the names in a table's rows ids while it is read, and positions once it has been."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from potentia._core.parse import NameTable, integer_lines, small_integers
from potentia._files.edges import EdgeBlocks
from potentia._files.streams.steps import slices

# Numbers sparser than this go to the hash table, whose size does not depend on their values.
_MAX_NUMBERS_PER_EDGE = 4
# A number this high is judged at once; for lower ones the edges may be still to come.
_HIGH_NUMBER = 1 << 25


class NamedEdges:
    """Edges whose ends are ids. While every name is a small number it is its own id.

    That is the usual large file, and it spares a cache miss for each name.
    """

    def __init__(self) -> None:
        self.blocks = EdgeBlocks()
        self.table: NameTable | None = None
        self._highest = -1

    def append(
        self, text: NDArray[np.uint8], offsets: NDArray[np.int64], weights: NDArray[np.generic]
    ) -> None:
        ids = small_integers(text, offsets) if self.table is None else None
        if ids is None:
            ids = self.hashed().intern(text, offsets)
        else:
            self._highest = int(ids.max(initial=self._highest))
        self.blocks.append(ids[0::2], ids[1::2], weights)
        if self._highest > _HIGH_NUMBER and self._is_sparse():
            self.hashed()

    def _is_sparse(self) -> bool:
        return self._highest > _MAX_NUMBERS_PER_EDGE * self.blocks.count

    def sizes(self) -> tuple[int, int, int]:
        """Return the nodes counted so far, the edges, and the bytes of the names."""
        if self.table is None:
            return 0, self.blocks.count, 0
        return len(self.table), self.blocks.count, self.table.text_size

    def hashed(self) -> NameTable:
        """Return the table of names, first entering the numbers that have stood for themselves."""
        if self.table is None:
            self.table = NameTable()
            for block in self.blocks:
                ends = np.stack([block.tails, block.heads], 1, dtype=np.int64).reshape(-1, 1)
                lines = np.frombuffer(integer_lines(ends, " ", b"").encode(), np.uint8)
                is_end = lines == ord("\n")
                offsets = np.zeros(len(ends) + 1, np.int64)
                offsets[1:] = np.flatnonzero(is_end) - np.arange(len(ends))
                ids = self.table.intern(lines[~is_end], offsets)
                block.tails[:], block.heads[:] = ids[0::2], ids[1::2]
        return self.table

    def dense_numbers(self) -> NDArray[np.int64] | None:
        """Return the sorted ids if they are the names themselves; otherwise see `hashed`."""
        if self.table is not None or self._is_sparse():
            return None
        is_used = np.zeros(self._highest + 1, bool)
        for block in self.blocks:
            is_used[block.tails] = is_used[block.heads] = True
        numbers = np.empty(np.count_nonzero(is_used), np.int64)
        done = 0
        for part in slices(len(is_used), 1 << 20):
            found = np.flatnonzero(is_used[part]) + part.start
            numbers[done : done + len(found)] = found
            done += len(found)
        return numbers


def by_number(
    numbers: NDArray[np.int64], positions: NDArray[np.int32] | None
) -> NDArray[np.int32] | int:
    """Return what `EdgeBlocks.join` needs to turn the sorted `numbers` into their positions."""
    if positions is None or not len(numbers):
        return 0
    parts, first = list(slices(len(numbers), 1 << 18)), int(numbers[0] - positions[0])
    if all((numbers[part] - first == positions[part]).all() for part in parts):
        return first
    table = np.empty(numbers[-1] + 1, np.int32)
    for part in parts:
        table[numbers[part]] = positions[part]
    return table
