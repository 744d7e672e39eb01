"""Numbers in text: reading them, and what may be wrong with one or with all taken together."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.steps import slices
from potentia._core.parse import CellParser, Clue, Parser, Status
from potentia._edges.tables.nodes import WHOLE_FLOAT_LIMIT
from potentia._edges.tables.options import TableOptions, option
from potentia._edges.tables.records import ReadReport, quote
from potentia._edges.tables.rules import Rule
from potentia._edges.tables.vocabulary import MISSING_TEXTS

Fault = Callable[[str, int], Exception]  # from a cause and its line

GAPS = frozenset(text.encode() for text in MISSING_TEXTS)

_CAUSES = {
    Status.EMPTY_WEIGHT: "the weight is missing",
    Status.BAD_NUMBER: "the weight {} is not a number",
    Status.INTEGER_RANGE: "the weight {} does not fit 64 bits; add '.0' to make it a float",
    Status.FLOAT_RANGE: "the weight {} is too large or too small for a 64-bit float",
    Status.MINUS_INFINITY: "the weight {} is not allowed; only +inf is, to switch an edge off",
    Status.OTHER_CURRENCY: "the weight {} is in another currency than those before it",
}
_WORDING = TableOptions()
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,18}")
_PRINTED_FLOAT = re.compile(r"-?(?:(?:0|[1-9][0-9]*)\.0+|[0-9](?:\.[0-9]+)?[eE]\+[0-9]{2})")


def whole_numbers(names: Sequence[str]) -> NDArray[np.int64] | None:
    """Return the names' values if each is an integer, or one that a column of floats printed.

    pandas and numpy.savetxt write the node 7 as ``7.0`` and ``7.000000000000000000e+00``.
    """
    values = np.empty(len(names), np.int64)
    for index, name in enumerate(names):
        if _INTEGER.fullmatch(name) and -(2**63) <= (integer := int(name)) < 2**63:
            values[index] = integer
        elif (
            _PRINTED_FLOAT.fullmatch(name)
            and abs(real := float(name)) < WHOLE_FLOAT_LIMIT
            and real % 1 == 0
        ):
            values[index] = real
        else:
            return None
    return values


def weight_fault(status: Status, weight: bytes, decimal: str | None) -> str:
    cause = _CAUSES[status].format(quote(weight))
    if status == Status.BAD_NUMBER and decimal:
        cause += f" with {option('decimal', decimal)}"
    return cause


def check_weights(
    fault: Fault,
    parser: Parser,
    *,
    is_float: bool,
    decimal: str | None,
    expect_commas: bool = False,
) -> None:
    """Refuse weights whose meaning the whole file has left open.

    ``1,234`` needs another weight such as ``1,5`` to settle it. So does ``1.234`` where decimal
    commas are to be expected, that is, between semicolons.
    """
    _check(fault, parser.clues(), is_float, decimal, expect_commas)


def _check(
    fault: Fault,
    clues: dict[Clue, tuple[int, bytes]],
    is_float: bool,
    decimal: str | None,
    expect_commas: bool,
) -> None:
    if is_float and Clue.WIDE_INTEGER in clues:
        line, weight = clues[Clue.WIDE_INTEGER]
        raise fault(
            f"the integer weight {quote(weight)} would be rounded, because other weights are "
            "floats; add '.0' to it to accept that",
            line,
        )
    if decimal:
        return
    point = clues.get(Clue.POINT) or clues.get(Clue.DOUBTFUL_POINT)
    comma = clues.get(Clue.COMMA) or clues.get(Clue.DOUBTFUL_COMMA)
    if point and comma:
        (first_line, first), (line, weight) = sorted([point, comma])
        facts = {"weight": quote(weight), "other": quote(first), "line": first_line}
        raise fault(_WORDING.say(Rule.BOTH_MARKS.message, **facts), line)
    doubtful = comma or (point if expect_commas else None)
    if doubtful and Clue.POINT not in clues and Clue.COMMA not in clues:
        line, weight = doubtful
        raise fault(_WORDING.say(Rule.DOUBTFUL_MARK.message, weight=quote(weight)), line)


def question_thousands(parser: Parser, options: TableOptions, report: ReadReport) -> None:
    """A program that writes ``1.200`` for a fraction does not write ``950`` beside it."""
    clues = parser.clues()
    if parser.has_integer and list(clues) == [Clue.DOUBTFUL_POINT]:
        line, weight = clues[Clue.DOUBTFUL_POINT]
        options.doubt(Rule.MAYBE_THOUSANDS, report, weight=quote(weight), line=line)


class NumberReader:
    """Gathers the numbers in cells. Those that are spelt as one of `gaps` come back masked."""

    def __init__(self, decimal: str | None, gaps: frozenset[bytes], fault: Fault) -> None:
        self.parser = CellParser(decimal)
        self._decimal, self._gaps, self._fault = decimal, gaps, fault
        self._values: list[NDArray[Any]] = [np.empty(0, np.int64)]
        self._masks: list[NDArray[np.bool_]] = [np.empty(0, bool)]

    def add(self, cells: Sequence[bytes], lines: Sequence[int]) -> None:
        for part in slices(len(cells)):
            offsets = np.fromiter(accumulate(map(len, cells[part]), initial=0), np.int64)
            text = np.frombuffer(b"".join(cells[part]), np.uint8)
            self.add_block(text, offsets, np.array(lines[part], np.int64))

    def add_block(
        self, text: NDArray[np.uint8], offsets: NDArray[np.int64], lines: NDArray[np.int64]
    ) -> None:
        status, is_gap = self.parser.parse(text, offsets, lines, self._gaps)
        if status != Status.OK:
            cause = weight_fault(status, self.parser.culprit, self._decimal)
            raise self._fault(cause, self.parser.line)
        self._values.append(self.parser.weights())
        self._masks.append(is_gap)

    def finish(self, *, expect_commas: bool = False) -> NDArray[Any]:
        values, is_gap = np.concatenate(self._values), np.concatenate(self._masks)
        del self._values[1:], self._masks[1:]
        is_float = values.dtype.kind == "f"
        _check(self._fault, self.parser.clues(), is_float, self._decimal, expect_commas)
        return np.ma.MaskedArray(values, is_gap) if is_gap.any() else values
