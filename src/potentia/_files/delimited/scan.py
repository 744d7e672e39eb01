"""Reads the rows of a table of edges through the C parser, and explains those that it refuses."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._core.parse import Parser, RowParser, Status, is_number
from potentia._edges.tables import TableOptions
from potentia._edges.tables.choice import Choice
from potentia._edges.tables.numbers import GAPS, NumberReader, check_weights, weight_fault
from potentia._edges.tables.rules import Rule
from potentia._edges.tables.totals import is_total_row
from potentia._edges.tables.vocabulary import is_total
from potentia._files.delimited.brackets import NETWORKX_DICTS, as_fields
from potentia._files.delimited.ends import NamedEdges
from potentia._files.delimited.layout import Layout, Opening
from potentia._files.delimited.sample import cells_at, is_entry
from potentia._files.delimited.scanned_column import ScannedColumn
from potentia._files.streams.limits import MAX_LINE_BYTES, Budget
from potentia._files.streams.messages import option, quote
from potentia._files.streams.text import Text

_MAX_REPEATED_HEADERS = 100_000


class Scan:
    """The ends and weights, and the few other columns that bear on the edges."""

    def __init__(
        self,
        text: Text,
        opening: Opening,
        layout: Layout,
        choice: Choice,
        others: Iterable[int],
        options: TableOptions,
    ) -> None:
        assert choice.tail is not None
        assert choice.head is not None
        self.edges, self.budget = NamedEdges(), Budget()
        self.total: str | None = None  # the last row, if it was one
        self._text, self._opening, self._layout = text, opening, layout
        self._choice, self._options = choice, options
        # The parser takes no gaps among the weights.
        may_be_halted = options.rates and (options.no_edge, choice.status) != (None, None)
        self._has_gaps = may_be_halted or options.no_edge != options.no_edge
        wanted = {*choice[2 if self._has_gaps else 3 :], *others}
        self.columns = {
            column: ScannedColumn(text.error, options.decimal, opening.delimiter == ";")
            for column in wanted
            if column is not None
        }
        self._parser = RowParser(
            options.decimal,
            delimiter=opening.delimiter,
            comment=options.comment,
            # Without a header, or between blanks, a short row may have lost any of its cells.
            allow_short=layout.header is not None and opening.delimiter != " ",
            width=layout.width,
            tail=choice.tail,
            head=choice.head,
            weight=-1 if choice.weight is None or self._has_gaps else choice.weight,
        )

    @property
    def weight_parser(self) -> Parser:
        weight = self._choice.weight
        return (
            self._parser
            if weight is None or not self._has_gaps
            else self.columns[weight].reader.parser
        )

    def weights(self, parsed: NDArray[Any]) -> NDArray[Any]:
        """Return the weights, given those that came with the edges."""
        weight = self._choice.weight
        return parsed if weight is None or not self._has_gaps else self.columns[weight].weights()

    def unused_numbers(self) -> list[int]:
        """Return the columns without a role in which some cell ended in a digit."""
        seen = self._parser.unused_digits
        return [c for c in range(seen.bit_length()) if seen >> c & 1 and c not in self._choice]

    def run(self) -> None:
        text, repeated_headers = self._text, 0
        held: tuple[list[str], int, Exception] | None = None  # a row that may be the total
        while text.fill():
            status = self._read_block()
            if held and (self.edges.blocks.count > held[1] or status > Status.OPEN_QUOTE):
                raise held[2]
            if status == Status.OPEN_QUOTE:
                if len(text.data) - text.start > MAX_LINE_BYTES or not text.extend():
                    raise text.error(f"a quote is never closed in {quote(text.peek_line())}")
            elif status not in (Status.OK, Status.FULL):
                cells, stop = cells_at(text.data, text.start, self._opening.delimiter)
                repeated_headers += 1  # as in files joined end to end
                if cells is None or repeated_headers > _MAX_REPEATED_HEADERS:
                    raise self._fault(status)
                if cells != self._layout.header:
                    if status not in (Status.EMPTY_NODE, Status.TOO_FEW_FIELDS):
                        raise self._fault(status)
                    held = cells, self.edges.blocks.count, self._fault(status)
                text.advance(stop)
        if held and not self._is_total(held[0]):
            raise held[2]
        self.total = held and " ".join(held[0]).strip()
        self._check_the_whole()

    def _read_block(self) -> Status:
        text, parser = self._text, self._parser
        if self._opening.has_tuples:
            text.data, text.start = as_fields(text.data[text.start :], self._opening.delimiter), 0
        here = text.data, text.start, text.line
        status = parser.parse(*here)
        self.edges.append(*parser.names(), parser.weights())
        for position, column in self.columns.items():
            column.add(parser.cells(*here, position))
        text.advance(parser.stop, parser.line)
        if objection := self.budget.objection(*self.edges.sizes()):
            raise text.error(f"the first {objection}")
        return status

    def _check_the_whole(self) -> None:
        text, expect_commas = self._text, self._opening.delimiter == ";"
        if text.ends_mid_line and self._parser.last_short_line == text.line - 1 > 0:
            raise text.error("the last row stops short: the file is truncated", text.line - 1)
        check_weights(
            text.error,
            self._parser,
            is_float=self.edges.blocks.is_float,
            decimal=self._options.decimal,
            expect_commas=expect_commas,
        )

    def _is_total(self, cells: list[str]) -> bool:
        """Judge a last row that lacks an end."""
        words = [cell for cell in cells if cell and not is_entry(cell)]
        if not self.edges.blocks.count or not any(is_number(cell.encode()) for cell in cells):
            return False
        if words:
            return len(words) == 1 and is_total(words[0])
        tail, head, weight = (
            cells[c] if c is not None and c < len(cells) else "" for c in self._choice[:3]
        )
        with suppress(ValueError):
            reader = NumberReader(self._options.decimal, frozenset(), self._text.error)
            reader.add([weight.encode()], [self._text.line])
            sums = [block.weights.sum(dtype=np.float64) for block in self.edges.blocks]
            return is_total_row(
                tail or None, head or None, lambda: [*sums, *reader.parser.weights()]
            )
        return False

    def _fault(self, status: Status) -> Exception:
        text = self._text
        return text.error(self._cause(status) + text.truncation_hint() + self._hint())

    def _cause(self, status: Status) -> str:
        row, cell = quote(self._text.peek_line()), self._parser.culprit
        delimiter = self._opening.delimiter
        separator = "white space" if delimiter == " " else repr(delimiter)
        expected = f"expected {self._layout.width} fields separated by {separator}"
        match status:
            case Status.TOO_FEW_FIELDS:
                return f"{expected}, found fewer in {row}"
            case Status.TOO_MANY_FIELDS:
                return (
                    f"{expected}, found more in {row}; a value with {separator} in it needs quotes"
                )
            case Status.EMPTY_NODE:
                return f"a node is missing in {row}"
            case Status.AFTER_QUOTE:
                return f'text follows a closing quote in {row}; within quotes, write a quote as ""'
            case Status.COMMENT_OR_EDGE:
                skip, keep = option("comment", cell.decode()), option("comment", "")
                return TableOptions().say(
                    Rule.COMMENT_OR_EDGE.message, row=row, skip=skip, keep=keep
                )
        cause = f"{weight_fault(status, cell, self._options.decimal)} in {row}"
        if self._layout.header and self._choice.weight is not None:
            cause += f", under {quote(self._layout.header[self._choice.weight], 30)}"
        if cell.lower() in GAPS:
            cause += f"; {option('no_edge', float('nan'))} leaves out such rows"
        return cause

    def _hint(self) -> str:
        if b"{'" in self._text.peek_line():
            return f"; {NETWORKX_DICTS}"
        if hint := self._layout.matrix_hint():
            return hint
        if self.edges.blocks.count > 1:
            return ""
        return (
            f". If the table was misjudged, see {option('header')}, {option('skip_rows')} "
            f"and {option('weight')}"
        )
