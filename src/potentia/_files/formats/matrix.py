"""Square tables of weights in text, with or without labels: row u, column v is the edge u to v."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain, islice

import numpy as np

from potentia._edges import EdgeList
from potentia._edges.tables import ReadReport, TableOptions
from potentia._edges.tables.matrix import entries, matrix_nodes, question_matrix
from potentia._edges.tables.nodes import merge_look_alikes
from potentia._edges.tables.numbers import GAPS, NumberReader, question_thousands, whole_numbers
from potentia._edges.tables.rules import Rule
from potentia._edges.tables.unused import counts_rows
from potentia._files.delimited.grid import decoded, each_row
from potentia._files.delimited.layout import Opening
from potentia._files.delimited.names import check_code_page
from potentia._files.delimited.preamble import question_title
from potentia._files.delimited.sample import is_entry, starts_labelled_matrix
from potentia._files.edges import Edges, build_graph
from potentia._files.notes import Notes
from potentia._files.streams.limits import Budget
from potentia._files.streams.messages import format_error
from potentia._files.streams.text import Text
from potentia._graph import Graph

Row = tuple[int, list[bytes]]  # its line and its cells

# Left out before the weights are typed, so that integers beside "inf" stay integers.
_NO_EDGE = GAPS | {b"inf", b"+inf", b"infinity", b"+infinity", "\u221e".encode(), b"x"}
_FIRST_ROWS = 20


def _is_entry(cell: bytes) -> bool:
    return is_entry(cell.decode(errors="replace"))


def _texts(rows: Iterable[Row]) -> list[list[str]]:
    return [[cell.decode(errors="replace") for cell in cells] for _, cells in rows]


class _Matrix:
    """Takes a matrix row by row, keeping only its labels and its numbers."""

    def __init__(self, name: str, options: TableOptions) -> None:
        self._name, self._header = name, options.header
        self.reader = NumberReader(options.decimal, _NO_EDGE, self._error)
        self.titles: list[str] = []
        self.tails: list[bytes] = []
        self.heads: list[bytes] = []
        self.num_rows = self.width = self.line = 0

    def _error(self, cause: str, line: int) -> Exception:
        return format_error(self._name, line, cause)

    def read(self, rows: Iterable[Row]) -> None:
        body, is_labelled = self._past_the_top(iter(rows))
        budget = Budget()
        for self.line, cells in body:
            if not any(cells) and (is_labelled or self.num_rows >= self.width):
                continue
            if is_labelled:
                self.tails.append(cells.pop(0))
            if len(cells) < self.width or any(cells[self.width :]):
                cause = (
                    f"expected {self.width} weights in this row of the matrix, found {len(cells)}"
                )
                raise self._error(cause, self.line)
            self.reader.add(cells[: self.width], [self.line] * self.width)
            self.num_rows += 1
            if objection := budget.objection(0, self.num_rows * self.width):
                raise self._error(f"the first {objection}", self.line)

    def _past_the_top(self, rest: Iterator[Row]) -> tuple[Iterable[Row], bool]:
        """Take the titles, the size and the columns' labels; return also if rows have labels."""
        rows = list(islice(rest, _FIRST_ROWS))
        while len(rows) > 1 and self._is_above(rows[0][1], rows[-1][1]):
            self.titles.append(" ".join(_texts(rows[:1])[0]))
            rows = rows[1:] + list(islice(rest, len(self.titles) < _FIRST_ROWS))
        if not rows:
            raise self._error("the file is empty: it has no matrix", 1)
        is_labelled = self._has_two_labels(rows)
        if is_labelled or self._header or not all(map(_is_entry, rows[0][1][1:])):
            self.line, top = rows.pop(0)
            is_labelled = self._take_heads(top, [cells for _, cells in rows], is_labelled)
            return chain(rows, rest), is_labelled
        firsts = [cells[0] for _, cells in rows]
        is_labelled = 2 * sum(map(_is_entry, firsts)) < len(firsts)
        self.width = len(rows[0][1]) - is_labelled
        # A delimiter at the end of each row makes an empty column, unless the square needs it.
        if not any(cells[-1] for _, cells in rows):
            rows += islice(rest, self.width)
            self.width -= len(rows) < self.width
        return chain(rows, rest), is_labelled

    def _take_heads(self, top: list[bytes], below: list[list[bytes]], is_labelled: bool) -> bool:
        """Take the columns' labels, and return whether the rows have some too."""
        lacks_corner = bool(below) and len(below[0]) == len(top) + 1
        is_labelled |= lacks_corner or not (top[0] and all(_is_entry(row[0]) for row in below))
        self.heads = top[1:] if is_labelled and not lacks_corner else top
        while self.heads and not self.heads[-1]:
            self.heads.pop()
        self.width = len(self.heads)
        return is_labelled

    @staticmethod
    def _is_above(cells: list[bytes], below: list[bytes]) -> bool:
        """Return whether a row is a title or the size."""
        if len(cells) < len(below) - 1:
            return True
        if len(cells) < len(below):  # perhaps labels without a corner
            return len(cells) < 3 and all(cell.isdigit() for cell in cells) and len(set(cells)) == 1
        return not any(cells[1:]) and not _is_entry(cells[0])

    def _has_two_labels(self, rows: list[Row]) -> bool:
        texts = _texts(rows)
        if self._header is False or not starts_labelled_matrix(texts):
            if self._header and len(texts) > 1:
                return [cells[0] for cells in texts[1:]] == texts[0][1 : len(texts)]
            return False
        top, size = texts[0], min(len(texts), len(texts[0]))
        # The first row of a symmetric matrix is its first column, just as labels are.
        is_symmetric = all(len(cells) == len(top) for cells in texts) and all(
            texts[i][j] == (texts[j][i] if i != j else top[0])
            for i in range(size)
            for j in range(i + 1)
        )
        if is_symmetric and all(map(is_entry, top)) and not (self._header or counts_rows(top[1:])):
            cause = TableOptions().say(Rule.LABELS_OR_WEIGHTS.message)
            raise self._error(cause, rows[0][0])
        return True

    def edges(
        self, labels: list[str], options: TableOptions, *, expect_commas: bool
    ) -> tuple[EdgeList, bool]:
        """`labels` are those of the rows, then those of the columns. Return also if it has gaps."""
        size = self.num_rows, self.width
        if size[0] != size[1] and not (self.tails and self.heads):
            cause = f"a matrix must be square, and this one has {size[0]:,} rows of {size[1]:,}"
            raise self._error(cause, self.line)
        if "" in labels:
            raise self._error("a row or a column of the matrix has no label", self.line)
        numbers = whole_numbers(labels)
        typed: Sequence[Hashable] = labels if numbers is None else numbers.tolist()
        tails, heads = typed[: len(self.tails)], typed[len(self.tails) :]
        nodes: Sequence[Hashable] = range(self.width)
        places: Sequence[int] = range(self.width)
        if labels:
            try:
                nodes, places = matrix_nodes(tails or heads, heads or tails)
            except ValueError as error:
                raise self._error(str(error), self.line) from None
        weights = self.reader.finish(expect_commas=expect_commas)
        return entries(weights, self.num_rows, nodes, places, options)


def read_matrix(text: Text, opening: Opening, options: TableOptions, report: ReadReport) -> Graph:
    matrix = _Matrix(text.name, options)
    comments = opening.head.splitlines()[: text.line - opening.first_line]
    matrix.read(each_row(text, opening.delimiter, options.comment))
    labels = decoded(text, matrix.tails + matrix.heads, matrix.line)
    check_code_page(text, labels)
    edges, has_gaps = matrix.edges(labels, options, expect_commas=opening.delimiter == ";")
    question_matrix(edges, has_gaps, options, report)
    question_thousands(matrix.reader.parser, options, report)
    # "Undirected" changes nothing where both triangles are filled in.
    if np.count_nonzero(edges.tails < edges.heads) != np.count_nonzero(edges.tails > edges.heads):
        titles = [line.decode(errors="replace") for line in comments] + matrix.titles
        question_title(titles, options, report)
    edges = merge_look_alikes(edges, options, report)
    return build_graph(text.name, Edges(*edges[:3]), edges.nodes, Notes(), options.directed)
