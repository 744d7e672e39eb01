"""A text table of quotes with both ends in one column, which the parser of edges cannot take."""

from __future__ import annotations

from dataclasses import replace

from potentia._edges.tables import Table
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.text_column import TextColumn
from potentia._files.delimited.grid import decoded, each_row
from potentia._files.delimited.layout import Layout
from potentia._files.streams.limits import Budget
from potentia._files.streams.messages import quote
from potentia._files.streams.text import Text

_BYTES_PER_CELL = 80


def whole_table(text: Text, delimiter: str, layout: Layout, options: TableOptions) -> Table:
    """Return the rows that are left, with every cell as text."""
    width, rows = layout.width, []
    budget = Budget(_BYTES_PER_CELL * width)
    for line, fields in each_row(text, delimiter, options.comment):
        cells = decoded(text, fields, line)
        if cells == layout.header or not any(cells):
            continue
        if len(cells) < width or any(cells[width:]):
            raise text.error(f"expected {width} fields in {quote(delimiter.join(cells))}", line)
        rows.append(cells)
        if objection := budget.objection(0, len(rows)):
            raise text.error(f"the first {objection}", line)
    columns = [TextColumn([row[c] for row in rows], options.decimal) for c in range(width)]
    return replace(layout.preview(), columns=columns)
