"""A column of cells as text, whose numbers and names are read as in any text table."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._core.parse import is_number
from potentia._edges.tables.columns import SAMPLE_ROWS, Column, Content, is_amount
from potentia._edges.tables.numbers import GAPS, NumberReader, whole_numbers
from potentia._edges.tables.vocabulary import MISSING_TEXTS
from potentia._edges.tables.weights import Weights


def _fault(cause: str, row: int) -> ValueError:
    return ValueError(f"edge {row - 1}: {cause}")


class TextColumn(Column):
    def __init__(self, cells: Sequence[str | None], decimal: str | None = None) -> None:
        super().__init__(cells)
        self._decimal = decimal

    def rows(self, part: slice) -> Column:
        return TextColumn(self._values[part], self._decimal)

    def objects(self) -> list[str | None]:
        return [cell or None for cell in self._values]

    def sample(self) -> list[str]:
        present = (cell for cell in self._values if cell and cell.casefold() not in MISSING_TEXTS)
        return list(islice(present, SAMPLE_ROWS))

    def content(self) -> Content:
        if not (sample := self.sample()):
            return Content.OTHER
        if 2 * sum(is_number(cell.encode(errors="replace")) for cell in sample) >= len(sample):
            return Content.NUMBERS
        return Content.AMOUNTS if 2 * sum(map(is_amount, sample)) >= len(sample) else Content.OTHER

    def weights(self) -> Weights:
        reader = NumberReader(self._decimal, GAPS, _fault)
        cells = [(cell or "").strip().encode(errors="replace") for cell in self._values]
        reader.add(cells, range(1, len(cells) + 1))
        return reader.finish()

    def kept(self) -> NDArray[Any]:
        if self.content() == Content.NUMBERS or not self.sample():
            return super().kept()
        return np.fromiter(self.objects(), object, len(self))

    def as_integers(self, labels: Sequence[Hashable]) -> NDArray[np.int64] | None:
        return whole_numbers([str(label) for label in labels])
