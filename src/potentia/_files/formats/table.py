"""Tables of edges in text: CSV, TSV and lists separated by white space."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import stepwise
from potentia._base.caching import cached_property
from potentia._base.errors import GraphFormatError
from potentia._base.steps import slices
from potentia._edges import EdgeList
from potentia._edges.tables import ReadReport
from potentia._edges.tables.choice import Choice, account_for_columns, choose_columns, kept_columns
from potentia._edges.tables.columns import Content
from potentia._edges.tables.edges import rows_as_edges
from potentia._edges.tables.matrix import may_be_bare_matrix, question_shape
from potentia._edges.tables.nodes import look_alikes, merge_look_alikes, question_names
from potentia._edges.tables.numbers import question_thousands, whole_numbers
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.quotes.columns import has_ends_apart, names_quotes
from potentia._edges.tables.rules import Rule
from potentia._edges.tables.text_column import TextColumn
from potentia._edges.tables.totals import is_total_row, lone_last_ends, question_last_row
from potentia._edges.tables.vocabulary import (
    CELL_ERRORS,
    is_total,
    names_the_ends,
    paired_ends,
    weight_rank,
)
from potentia._files.contents import Contents
from potentia._files.delimited.brackets import NETWORKX_DICTS
from potentia._files.delimited.cells import as_text, quoted
from potentia._files.delimited.ends import NamedEdges
from potentia._files.delimited.layout import Opening, find_layout, open_table
from potentia._files.delimited.pairs import whole_table
from potentia._files.delimited.preamble import Konect, apply_counts, may_be_counts, question_title
from potentia._files.delimited.rows import ROWS_PER_STEP, format_rows
from potentia._files.delimited.sample import is_bare_rate_matrix, plain_rows, starts_labelled_matrix
from potentia._files.delimited.scan import Scan
from potentia._files.edges import Edges, build_graph, table_graph
from potentia._files.formats.matrix import read_matrix
from potentia._files.notes import Notes
from potentia._files.streams.limits import MAX_COLUMNS
from potentia._files.streams.messages import format_error, option, quote
from potentia._files.streams.text import Text, count_lines
from potentia._graph import Graph


def read_table(text: Text, format: str | None, options: TableOptions, report: ReadReport) -> Graph:
    notes, options = Notes(), replace(options, file_name=text.name)
    opening = open_table(text, format, options, notes)
    if options.delimiter is None:
        report.remarks.append(f"the delimiter is {opening.delimiter!r}")
    if format == "matrix":
        if options.keep or options.ignore:
            raise ValueError(options.say("a matrix has no columns for `keep=` or `ignore=`"))
        return read_matrix(text, opening, options, report)
    if not opening.rows:
        if notes.edges is None:
            after = f" after {option('skip_rows', options.skip_rows)}" * bool(options.skip_rows)
            raise text.error(f"the file is empty{after}: it has no edges and no header", 1)
        rows = NamedEdges().numbered(text, notes)
        data = {
            name: np.empty(0, object if name in notes.texts else np.int64) for name in notes.keep
        }
        return build_graph(text.name, Edges(*rows[:3], data), rows.nodes, notes, options.directed)
    is_open = not (
        options.columns
        or options.keep
        or options.ignore
        or options.unweighted
        or options.header is False
    )
    cells = [row.cells for row in plain_rows(opening.rows)]
    is_matrix = starts_labelled_matrix(cells) or (options.rates and is_bare_rate_matrix(cells))
    if is_open and not notes.are_present and is_matrix:
        return read_matrix(text, opening, options, report)
    if notes.edgelist:
        options = replace(options, header=bool(options.header))
    if notes.keep and not notes.edgelist:
        options = replace(options, header=True)
    return _Reader(text, opening, notes.with_columns(options), notes, report).graph()


def places_of_names(text: Text, options: TableOptions) -> tuple[set[int], int]:
    """Return the columns that hold the nodes' names, and the number of lines that do."""
    with suppress(ValueError):  # the reading itself will say why
        opening = open_table(text, "xlsx", options, Notes())
        rows = plain_rows(opening.rows)
        if not options.columns and starts_labelled_matrix([row.cells for row in rows]):
            top = next(row for row in rows if any(row.cells[1:]))
            return {0}, text.line + count_lines(text.data, text.start, top.start)
        if rows and options.format != "matrix":
            preview = find_layout(text, opening, options, text.report).preview()
            ends = choose_columns(preview, options, text.report)[:2]
            return {end for end in ends if end is not None}, 0
    return set(), 0


class _Reader:
    def __init__(
        self, text: Text, opening: Opening, options: TableOptions, notes: Notes, report: ReadReport
    ) -> None:
        self._konect = Konect(opening.head)
        if options.weight is None and self._konect.lacks_weights(plain_rows(opening.rows)):
            options = replace(options, unweighted=True)
        self._text, self._options, self._notes, self._report = text, options, notes, report
        self._layout = find_layout(text, opening, options, report)
        self._preview = self._layout.preview()
        self._opening = opening

    @cached_property
    def _scan(self) -> Scan:
        return Scan(
            self._text,
            self._opening,
            self._layout,
            self._choice,
            self._kept.values(),
            self._options,
        )

    @cached_property
    def _kept(self) -> dict[str, int]:
        return kept_columns(self._preview, self._options)

    @cached_property
    def _choice(self) -> Choice:
        layout = self._layout
        try:
            return choose_columns(self._preview, self._options, self._report)
        except ValueError as error:
            row = (layout.body or self._opening.rows)[0]
            first = layout.header[0] if layout.header else row.cells[0]
            if not layout.header and (row.is_broken or first.count(",") >= MAX_COLUMNS):
                cause = f"a quote is misplaced, or there are over {MAX_COLUMNS:,} columns"
                raise self._text.error(f"{cause}, in {quote(first)}", layout.line) from None
            if "{'" in row.text:
                raise self._text.error(NETWORKX_DICTS, layout.line) from None
            hint = f"; found {quote(first)}, with no {option('delimiter')}" * (layout.width < 2)
            raise self._text.error(f"{error}{hint or layout.matrix_hint()}", layout.line) from None

    def graph(self) -> Graph:
        text, notes, options = self._text, self._notes, self._options
        if options.rates and not has_ends_apart(self._preview, options):
            table = whole_table(text, self._opening.delimiter, self._layout, self._options)
            return table_graph(text.name, table, self._options, self._report)
        scan = self._scan
        scan.run()
        names = scan.edges.names(text)
        if names is not None:
            self._drop_total(names)
            self._check_header_is_no_edge(names)
        rows = scan.edges.numbered(text, notes, names)
        count = len(rows.tails)
        for column in scan.columns.values():
            column.count = count
        rows = rows._replace(weights=scan.weights(rows.weights), data=self._data())
        if scan.total:
            self._report.remarks.append(f"the last row, {quote(scan.total)}, is a total")
        if self._layout.counts:
            rows = apply_counts(text, self._layout, rows, options, self._report)
        account_for_columns(
            self._preview,
            self._choice,
            options,
            self._report,
            scan.unused_numbers(),
            count <= len(self._layout.body),
        )
        if not notes.are_present:  # a file of our own leaves no doubts
            self._question(rows)
        if options.ignore_case or not notes.are_present:
            rows = merge_look_alikes(rows, options, self._report)
        edges = self._as_edges(rows)
        if edges.directed and len(edges.tails) == count and not notes.are_present:
            question_title(self._layout.above, options, self._report)
        if notes.edges is not None and count >= notes.edges:
            notes.edges = None  # no_edge= may have left rows out
        directed = self._options.directed if notes.undirected else edges.directed
        return build_graph(text.name, Edges(*edges[:3], edges.data), edges.nodes, notes, directed)

    def _data(self) -> Mapping[str, NDArray[Any]]:
        data, notes = {}, self._notes
        for number, (name, position) in enumerate(self._kept.items()):
            column, preview = self._scan.columns[position], self._preview.preview(position)
            if number < len(notes.keep) and notes.keep[number] in notes.texts:
                texts = (cell and cell.removeprefix("'") for cell in column.objects())
                data[name] = np.fromiter(texts, object, len(column))
            elif number < len(notes.keep) or preview.content() == Content.NUMBERS:
                data[name] = column.kept()
            else:
                data[name] = TextColumn(column.objects(), self._options.decimal).kept()
        return notes.columns(data)

    def _as_edges(self, rows: EdgeList) -> EdgeList:
        scanned, roles = self._scan.columns, self._choice._asdict().items()
        columns = {role: scanned[column] for role, column in roles if column in scanned}
        try:
            return rows_as_edges(
                rows, columns, self._options, self._report, declared=self._konect.directed
            )
        except GraphFormatError:
            raise
        except ValueError as error:
            raise format_error(self._text.name, None, str(error)) from None

    def _drop_total(self, names: list[str]) -> None:
        """A last row such as ``Total,-,12`` has been read as an edge, whose names came last."""
        if self._notes.are_present or not any(map(is_total, names[-2:])):
            return
        blocks = self._scan.edges.blocks
        edges = blocks.join()
        last = lone_last_ends(EdgeList(edges.tails, edges.heads, edges.weights, names, True))
        if last and is_total_row(*last, lambda: self._scan.weights(edges.weights)):
            self._scan.total = " ".join(map(str, last))
            del names[-len(set(last)) :]
            edges = edges[:-1]
        blocks.append(edges.tails, edges.heads, edges.weights)

    def _check_header_is_no_edge(self, names: list[str]) -> None:
        header, (tail, head, weight, *_) = self._layout.header, self._choice
        if header is None or tail is None or head is None or self._options.header is not None:
            return
        if any(isinstance(column, str) for column in self._options.columns.values()):
            return
        if weight is not None and weight_rank(header[weight]):
            return
        if self._options.rates and names_quotes(header):
            return
        ends = {header[tail], header[head]}
        if any(not ends.isdisjoint(names[part]) for part in slices(len(names))):
            edge = "an edge"
            if weight is not None:
                edge += f" whose weight {quote(header[weight])} is not a number"
            cause = self._options.say(Rule.HEADER_OR_EDGE.message, edge=edge)
            raise self._text.error(cause, self._layout.line)
        if not (names_the_ends(header) or paired_ends(header)) and whole_numbers(names) is None:
            self._options.doubt(Rule.UNKNOWN_HEADER, self._report, row=quote(" ".join(header)))

    def _question(self, rows: EdgeList) -> None:
        """Raise the doubts that only the whole file can."""
        layout, options, report = self._layout, self._options, self._report
        count = len(rows.tails)
        self._konect.report(count, options, report)
        question_shape(self._preview, count, options, report)
        question_last_row(rows, options, report)
        question_names(rows, options, report)
        if not options.rates:  # 1.085 beside 150 is usual among them
            question_thousands(self._scan.weight_parser, options, report)
        is_first_free = layout.header is None and not layout.counts and layout.body
        if is_first_free and may_be_counts(layout.body[0].cells, count, rows.nodes):
            options.doubt(Rule.MAYBE_COUNTS, report, row=quote(layout.body[0].text))


def _would_be_questioned(contents: Contents, cells: NDArray[Any], has_header: bool) -> bool:
    """Return whether a reader might take the rows for other than they are."""
    edges = contents.edges
    if not len(edges):
        return False
    if any(is_total(contents.nodes[ends[-1]]) for ends in (edges.tails, edges.heads)):
        return True
    if contents.integers is None and (
        look_alikes(contents.nodes) or CELL_ERRORS.intersection(contents.nodes)
    ):
        return True
    first = edges[:3]
    columns = [[str(cells[end]) for end in ends] for ends in (first.tails, first.heads)]
    columns.append([str(weight) for weight in first.weights])
    return not has_header and (
        may_be_counts([column[0] for column in columns], len(edges), contents.nodes)
        or may_be_bare_matrix([TextColumn(column) for column in columns], len(edges))
    )


def _cells(column: NDArray[Any], delimiter: str) -> NDArray[Any]:
    """Return a kept column with its text escaped and quoted. Numbers need neither."""
    if column.dtype.kind != "O":
        return column
    texts = (
        "" if text is None else "'" + text if text[:1] == "'" else as_text(text) for text in column
    )
    return np.fromiter((quoted(text, delimiter) for text in texts), object, len(column))


def table_lines(contents: Contents, delimiter: str) -> Iterator[str]:
    """Yield the file. It has notes only if the rows alone would read back as another graph."""
    notes, edges = contents.table_notes(), contents.edges
    cells: NDArray[np.int64] | NDArray[np.object_]
    has_odd_names = False  # a name with line breaks can imitate another format
    if contents.integers is not None:
        cells = contents.integers
    else:
        cells = contents.names()
        notes.escaped = any(
            as_text(name) != name for name in stepwise(contents.nodes) if isinstance(name, str)
        )
        for position, label in enumerate(stepwise(contents.nodes)):
            if isinstance(label, str):
                escaped = "'" + label if notes.escaped and label[:1] == "'" else as_text(label)
                cells[position] = quoted(escaped, delimiter)
                has_odd_names |= "\n" in label or "\r" in label
    if delimiter == " ":  # with no header to go by, only plain names leave nothing to guess
        is_plain = contents.integers is not None or all(map(str.isidentifier, stepwise(cells)))
        notes.edgelist = bool(edges.data) or not (is_plain and len(edges))
    is_doubtful = has_odd_names or _would_be_questioned(contents, cells, delimiter != " ")
    if is_doubtful or next(notes.lines("#"), None):
        notes.edges = len(edges)
    yield from notes.lines("#")
    if delimiter != " ":  # programs that read edge lists expect no header
        titles = [quoted(as_text(name), delimiter) for name in contents.titles]
        yield delimiter.join(["tail", "head", "weight", *titles]) + "\n"
    for part in slices(len(edges), ROWS_PER_STEP):
        block = edges[part]
        more = [_cells(column, delimiter) for column in block.data.values()]
        yield format_rows([cells[block.tails], cells[block.heads], block.weights, *more], delimiter)
