"""Gives the names in a table's rows ids while it is read, and positions once it has been."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from potentia._base.steps import interruptibly, slices
from potentia._core.parse import NameTable, integer_lines, mark_used, small_integers
from potentia._edges import EdgeList
from potentia._edges.tables.numbers import whole_numbers
from potentia._files.delimited.names import ENCODING_ADVICE, check_code_page, label_nodes
from potentia._files.edges import EdgeBlocks
from potentia._files.notes import Label, Notes
from potentia._files.streams.limits import Budget
from potentia._files.streams.messages import quote
from potentia._files.streams.text import Text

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
        self._integers: NDArray[np.int64] | None = None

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
            mark_used(is_used.view(np.uint8), block.tails)
            mark_used(is_used.view(np.uint8), block.heads)
        numbers = np.empty(np.count_nonzero(is_used), np.int64)
        done = 0
        for part in slices(len(is_used), 1 << 20):
            found = np.flatnonzero(is_used[part]) + part.start
            numbers[done : done + len(found)] = found
            done += len(found)
        return numbers

    def names(self, text: Text) -> list[str] | None:
        """Return the names by id, unless each is plainly an integer."""
        if self.table is None:
            return None
        self._integers = self.table.integers()
        if self._integers is not None:
            return None
        try:
            names = self.table.strings()
        except UnicodeDecodeError as error:
            cause = f"the file is not UTF-8 (see the node {quote(error.object)}); {ENCODING_ADVICE}"
            raise text.error(cause, text.first_line_not_utf8) from None
        self.table = None
        check_code_page(text, names)
        return names

    def numbered(self, text: Text, notes: Notes, names: list[str] | None = None) -> EdgeList:
        """Empty the blocks into edges between positions. `names` are as `names` gave them."""
        positions: NDArray[np.int32] | int | None
        if names is not None:
            nodes, positions = _label_names(text, names, notes)
        elif (numbers := self.dense_numbers()) is not None:
            if objection := Budget().objection(len(numbers), self.blocks.count):
                raise text.error(f"its {objection}", text.line - 1)
            nodes, positions = label_nodes(text.name, numbers, notes)
            positions = _by_number(numbers, positions)
        else:
            integers = self.hashed().integers() if self._integers is None else self._integers
            assert integers is not None
            self.table = None
            nodes, positions = label_nodes(text.name, integers, notes)
        edges = self.blocks.join(positions)
        return EdgeList(edges.tails, edges.heads, edges.weights, nodes, True)


def _label_names(
    text: Text, names: list[str], notes: Notes
) -> tuple[Sequence[Label], NDArray[np.int32] | None]:
    if notes.nodes is not None or (numbers := whole_numbers(names)) is None:
        return label_nodes(text.name, names, notes)
    distinct, indices, counts = interruptibly(
        lambda: np.unique(numbers, return_inverse=True, return_counts=True)
    )
    if len(distinct) < len(names):
        first, second = (names[i] for i in np.flatnonzero(indices == counts.argmax())[:2])
        text.warnings.append(
            f"{text.name}: every name is a whole number, so {quote(first)} and {quote(second)} "
            "were read as one node"
        )
    nodes, positions = label_nodes(text.name, distinct, notes)
    return nodes, None if positions is None else positions[indices]


def _by_number(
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
