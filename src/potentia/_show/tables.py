"""The short table that a notebook shows."""

from __future__ import annotations

import html
import itertools
from collections.abc import Iterable, Mapping, Sequence

from potentia._show.text import clipped, number_text

MAX_ROWS = 10
_CELL_WIDTH = 60
_CAPTION_WIDTH = 200


def _escaped(value: object, width: int = _CELL_WIDTH) -> str:
    text = html.escape(clipped("" if value is None else number_text(value), width))
    # MathJax typesets what lies between two marks, but not across an element.
    return text.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def _row(tag: str, values: Iterable[object]) -> str:
    return f"<tr>{''.join(f'<{tag}>{_escaped(value)}</{tag}>' for value in values)}</tr>"


def html_table(caption: str, columns: Mapping[str, Iterable[object]], num_rows: int) -> str:
    """Only the first `MAX_ROWS` of each column are read, so a column may end there."""
    rows: Sequence[Iterable[object]] = list(
        itertools.islice(zip(*columns.values(), strict=False), MAX_ROWS)
    )
    lines = [
        "<table>",
        f"<caption>{_escaped(caption, _CAPTION_WIDTH)}</caption>",
        f"<thead>{_row('th', columns)}</thead>",
        "<tbody>",
        *(_row("td", row) for row in rows),
    ]
    if num_rows > len(rows):
        lines.append(f'<tr><td colspan="{len(columns)}">… {num_rows - len(rows):,} more</td></tr>')
    return "\n".join([*lines, "</tbody>", "</table>"])


def edge_table(
    caption: str, ids: Sequence[int], edges: Iterable[Sequence[object]], num_edges: int
) -> str:
    """`edges` holds the tail, head and weight of each of `ids`."""
    rows = list(itertools.islice(edges, MAX_ROWS))
    names = enumerate(("tail", "head", "weight"))
    columns = {name: [row[place] for row in rows] for place, name in names}
    return html_table(caption, {"edge": ids, **columns}, num_edges)
