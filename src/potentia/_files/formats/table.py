"""Tables of edges in text: CSV, TSV and lists separated by white space."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from unicodedata import is_normalized

import numpy as np
from numpy.typing import NDArray

from potentia._core.parse import NameTable, RowParser, Status
from potentia._files.contents import Contents
from potentia._files.edges import build_graph
from potentia._files.notes import Label, Notes
from potentia._files.options import ReadOptions
from potentia._files.streams.limits import MAX_LINE_BYTES, Budget
from potentia._files.streams.messages import option, quote
from potentia._files.streams.steps import interruptibly, slices
from potentia._files.streams.text import Text
from potentia._files.tables.cells import as_text, quoted
from potentia._files.tables.columns import names_the_ends
from potentia._files.tables.ends import NamedEdges, by_number
from potentia._files.tables.layout import Layout, cells_at, find_layout
from potentia._files.tables.names import label_nodes, look_alikes, whole_numbers
from potentia._files.tables.rows import ROWS_PER_STEP, format_rows
from potentia._files.tables.weights import check_weights, weight_fault
from potentia._graph import Graph

# Western words have an accent here and there; other scripts read as Windows-1252 are all accents.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}")
_MAX_REPEATED_HEADERS = 100_000


def read_table(
    text: Text, format: str | None, options: ReadOptions, account: object = None
) -> Graph:
    notes = Notes()
    layout = find_layout(text, format, options, notes)
    edges, budget = NamedEdges(), Budget()
    if layout is not None:
        _read_rows(text, layout, options, edges, budget)
    elif notes.edges is None:
        after = f" after {option('skip_rows', options.skip_rows)}" * bool(options.skip_rows)
        raise text.error(f"the file is empty{after}: it has no edges and no header", 1)
    positions: NDArray[np.int32] | int | None
    if (numbers := edges.dense_numbers()) is not None:
        if objection := budget.objection(len(numbers), edges.blocks.count):
            raise text.error(f"its {objection}", text.line - 1)
        nodes, positions = label_nodes(text.name, numbers, notes)
        positions = by_number(numbers, positions)
    else:
        nodes, positions = _label_names(text, layout, edges.hashed(), notes)
        edges.table = None
    return build_graph(text.name, edges.blocks.join(positions), nodes, notes, options.directed)


def _label_names(
    text: Text, layout: Layout | None, table: NameTable, notes: Notes
) -> tuple[Sequence[Label], NDArray[np.int32] | None]:
    integers = table.integers()
    names = _decode_names(text, table) if integers is None else integers
    merged = None
    if isinstance(names, list) and layout is not None:
        _check_header_is_no_edge(text, layout, names)
        if notes.nodes is None and (numbers := whole_numbers(names)) is not None:
            names, merged = _merge_spellings(text, names, numbers)
        elif notes.edges is None and (pair := look_alikes(names)):
            text.warnings.append(
                f"{text.name}: the names {pair[0][:60]!a} and {pair[1][:60]!a} look the same but "
                "store their accents differently, so they are two nodes"
            )
    nodes, positions = label_nodes(text.name, names, notes)
    if merged is not None and positions is not None:
        positions = positions[merged]
    return nodes, positions


def _merge_spellings(
    text: Text, names: list[str], numbers: NDArray[np.int64]
) -> tuple[NDArray[np.int64], NDArray[np.intp]]:
    """Return the distinct numbers, and each name's index among them."""
    distinct, indices, counts = interruptibly(
        lambda: np.unique(numbers, return_inverse=True, return_counts=True)
    )
    if len(distinct) < len(names):
        first, second = (names[i] for i in np.flatnonzero(indices == counts.argmax())[:2])
        text.warnings.append(
            f"{text.name}: every name is a whole number, so {quote(first)} and {quote(second)} "
            "were read as one node"
        )
    return distinct, indices


def _read_rows(
    text: Text, layout: Layout, options: ReadOptions, edges: NamedEdges, budget: Budget
) -> None:
    tail, head, weight = layout.columns
    parser = RowParser(
        options.decimal,
        delimiter=layout.delimiter,
        comment=options.comment,
        # Without a header, or between blanks, a short row may have lost any of its cells.
        allow_short=layout.header is not None and layout.delimiter != " ",
        width=layout.width,
        tail=tail,
        head=head,
        weight=-1 if weight is None else weight,
    )
    repeated_headers = 0
    while text.fill():
        status = parser.parse(text.data, text.start, text.line)
        edges.append(*parser.names(), parser.weights())
        text.advance(parser.stop, parser.line)
        if objection := budget.objection(*edges.sizes()):
            raise text.error(f"the first {objection}")
        if status == Status.OPEN_QUOTE:
            if len(text.data) - text.start > MAX_LINE_BYTES or not text.extend():
                raise text.error(f"a quote is never closed in {quote(text.peek_line())}")
        elif status not in (Status.OK, Status.FULL):
            cells, stop = cells_at(text.data, text.start, layout.delimiter)
            repeated_headers += 1  # as in files joined end to end
            if cells is None or cells != layout.header or repeated_headers > _MAX_REPEATED_HEADERS:
                cause = _row_fault(status, parser.culprit, text, layout, options)
                raise text.error(cause + text.truncation_hint() + _hint(text, edges.blocks.count))
            text.advance(stop)
    if text.ends_mid_line and parser.last_short_line == text.line - 1 > 0:
        raise text.error("the last row stops short: the file is truncated", text.line - 1)
    check_weights(
        text,
        parser,
        is_float=edges.blocks.is_float,
        decimal=options.decimal,
        expect_commas=layout.delimiter == ";",
    )


def _row_fault(
    status: Status, cell: bytes, text: Text, layout: Layout, options: ReadOptions
) -> str:
    row = quote(text.peek_line())
    separator = "white space" if layout.delimiter == " " else repr(layout.delimiter)
    expected = f"expected {layout.width} fields separated by {separator}"
    match status:
        case Status.TOO_FEW_FIELDS:
            return f"{expected}, found fewer in {row}"
        case Status.TOO_MANY_FIELDS:
            return f"{expected}, found more in {row}; a value with {separator} in it needs quotes"
        case Status.EMPTY_NODE:
            return f"a node is missing in {row}"
        case Status.AFTER_QUOTE:
            return f'text follows a closing quote in {row}; within quotes, write a quote as ""'
        case Status.COMMENT_OR_EDGE:
            return (
                f"{row} is ambiguous: it may be a comment or an edge. Skip such lines with "
                f"{option('comment', cell.decode())} or read them with {option('comment', '')}"
            )
    return f"{weight_fault(status, cell, options.decimal)} in {row}"


def _hint(text: Text, edges_read: int) -> str:
    if b"{'" in text.peek_line():
        return ". NetworkX writes plain weights with write_weighted_edgelist"
    if edges_read > 1:
        return ""
    return (
        f". If the table was misjudged, see {option('header')}, {option('skip_rows')} "
        f"and {option('weight')}"
    )


def _decode_names(text: Text, table: NameTable) -> list[str]:
    line = text.first_line_not_utf8
    advice = f"name its encoding with {option('encoding')}, such as cp1252, cp1251 or shift_jis"
    try:
        names = table.strings()
    except UnicodeDecodeError as error:
        cause = f"the file is not UTF-8 (see the node {quote(error.object)}); {advice}"
        raise text.error(cause, line) from None
    if line is not None and (accented := [name for name in names if not name.isascii()]):
        if any(_NOT_WESTERN.search(name) for name in accented):
            raise text.error(f"the file is neither UTF-8 nor Western European; {advice}", line)
        text.warnings.append(
            f"{text.name}, line {line}: the file is not UTF-8, so it was read as Windows-1252, "
            f"which gives names such as {quote(accented[0])}; to confirm or correct that, {advice}"
        )
    return names


def _check_header_is_no_edge(text: Text, layout: Layout, names: list[str]) -> None:
    if not (layout.header and layout.header_is_guess):
        return
    ends = {layout.header[layout.columns.tail], layout.header[layout.columns.head]}
    if any(not ends.isdisjoint(names[part]) for part in slices(len(names))):
        doubt = "an edge"
        if layout.columns.weight is not None:
            doubt += f" whose weight {quote(layout.header[layout.columns.weight])} is not a number"
        raise text.error(
            f"this row names a node, so it may be {doubt}, or a header; "
            f"say which with {option('header', True)} or {option('header', False)}",
            layout.line,
        )
    if not names_the_ends(layout.header) and whole_numbers(names) is None:
        text.warnings.append(
            f"{text.name}, line {layout.line}: took {quote(' '.join(layout.header))} for a header; "
            f"{option('header', True)} does so without this warning"
        )


def table_lines(contents: Contents, delimiter: str) -> Iterator[str]:
    """Yield the file. It has notes only if the rows alone would read back as another graph."""
    notes, edges = contents.table_notes(), contents.edges
    cells: NDArray[np.int64] | NDArray[np.object_]
    # A name with line breaks can imitate another format, and loose accents can cause a warning.
    has_odd_names = False
    if contents.integers is not None:
        cells = contents.integers
    else:
        cells = contents.names()
        notes.escaped = any(
            as_text(name) != name for name in contents.nodes if isinstance(name, str)
        )
        for position, label in enumerate(contents.nodes):
            if isinstance(label, str):
                escaped = "'" + label if notes.escaped and label[:1] == "'" else as_text(label)
                cells[position] = quoted(escaped, delimiter)
                has_odd_names |= "\n" in label or "\r" in label or not is_normalized("NFC", label)
    if delimiter == " ":  # with no header to go by, only plain names leave nothing to guess
        is_plain = contents.integers is not None or all(map(str.isidentifier, cells))
        notes.edgelist = not (is_plain and len(edges))
    if has_odd_names or next(notes.lines("#"), None):
        notes.edges = len(edges)
    yield from notes.lines("#")
    if delimiter != " ":  # programs that read edge lists expect no header
        yield delimiter.join(["tail", "head", "weight"]) + "\n"
    for part in slices(len(edges), ROWS_PER_STEP):
        block = edges[part]
        yield format_rows([cells[block.tails], cells[block.heads], block.weights], delimiter)
