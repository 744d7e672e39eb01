"""A column that the parser of edges has cut out, and that is read only when it is asked for."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._core.parse import NameTable
from potentia._edges.kept import kept_array
from potentia._edges.tables.columns import Codes, Column
from potentia._edges.tables.numbers import GAPS, Fault, NumberReader

Block = tuple[NDArray[np.uint8], NDArray[np.int64], NDArray[np.int64]]  # text, offsets, lines


class ScannedColumn(Column):
    def __init__(self, fault: Fault, decimal: str | None, expect_commas: bool) -> None:
        super().__init__([])
        self.reader = NumberReader(decimal, GAPS, fault)
        self._expect_commas = expect_commas
        self._numbers: NDArray[Any] | None = None
        self.count = 0  # of the rows that are edges; a total may follow them

    def __len__(self) -> int:
        return self.count

    def add(self, block: Block) -> None:
        text, offsets, lines = block
        self._values.append((text[: offsets[-1]].copy(), offsets, lines))
        self.count += len(lines)

    def weights(self) -> NDArray[Any]:
        if self._numbers is None:
            for block in self._values:
                self.reader.add_block(*block)
            self._numbers = self.reader.finish(expect_commas=self._expect_commas)
        return self._numbers[: self.count]

    def codes(self) -> Codes:
        spellings = NameTable()
        codes = [spellings.intern(text, offsets) for text, offsets, _ in self._values]
        joined = np.concatenate([np.empty(0, np.int32), *codes])
        return joined[: self.count], list(spellings.strings("replace"))

    def objects(self) -> list[Any]:
        codes, texts = self.codes()
        return list(np.array([text or None for text in texts], object)[codes])

    def kept(self) -> NDArray[Any]:
        return kept_array(self.weights())
