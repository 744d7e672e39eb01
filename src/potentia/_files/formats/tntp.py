"""TNTP, of the Transportation Networks collection: metadata, then a row for each link."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import chain

import numpy as np

from potentia._edges.tables import Table
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.text_column import TextColumn
from potentia._edges.tables.vocabulary import names_the_ends, squeeze
from potentia._files.edges import table_graph
from potentia._files.streams.limits import MAX_ATTRIBUTES, Budget
from potentia._files.streams.messages import format_error, quote
from potentia._files.streams.text import Text
from potentia._graph import Graph

_MARK = re.compile(rb"(?:^|[\r\n])[ \t]*+<(?:NUMBER OF \w+|END OF METADATA)>", re.IGNORECASE)
_METADATUM = re.compile(rb"<([^>]*+)>\s*+(.*)")
_BLANKS_AND_COMMENTS = re.compile(rb"(?>[ \t]*+(?:~[^\r\n]*+)?[\r\n]++)*+")
_USUAL_NAMES = "init_node term_node capacity length free_flow_time b power speed toll link_type"
# Between blanks, a name may be one of the usual phrases, and have a unit.
_NAME = re.compile(
    r"(?:free[ -]flow (?:travel )?time|speed limit|link type|(?:init|term|from|to) node|[^\s(]++)"
    r"(?: ?\([^()]*+\))?",
    re.IGNORECASE,
)
_COUNTS = (b"NUMBER OF NODES", b"NUMBER OF LINKS", b"FIRST THRU NODE")


def looks_like_tntp(head: bytes) -> bool:
    return _MARK.search(head) is not None


def _read_metadata(text: Text) -> tuple[dict[bytes, int], bytes]:
    """Move to the first link. Return the counts, and the last comment, which names the columns."""
    counts: dict[bytes, int] = {}
    comment = b""
    while True:
        comment = text.skip(_BLANKS_AND_COMMENTS).strip()[1:] or comment
        if not text.fill() or (line := text.peek_line().strip())[:1].isdigit():
            break
        if (found := _METADATUM.match(line)) and (key := found[1].upper()) in _COUNTS:
            value = found[2].partition(b"~")[0].strip()
            if not (value.lstrip(b"-").isdigit() and value.count(b"-") < 2 and len(value) < 20):
                raise text.error(f"expected a whole number in {quote(line)}")
            counts[key] = int(value)
        elif line.lower().startswith(b"origin"):
            raise text.error("this file holds trips, not links; the network is in the *_net.tntp")
        elif counts and not found:  # before them it is a title
            comment = line
        text.skip_line()
    return counts, comment


def _column_names(comment: bytes, width: int) -> list[str]:
    """Return the names in the comment if it is a header, and otherwise the usual ones."""
    line = comment.decode(errors="replace").strip().removesuffix(";")
    names = [name.strip() for name in line.split("\t") if name.strip()]
    if len(names) < 3:
        names = _NAME.findall(line)
    is_header = names_the_ends(names[:2]) or (len(names) == width and not line[:1].isdigit())
    names = names if is_header else _USUAL_NAMES.split()
    return [names[column] if column < len(names) else f"column {column}" for column in range(width)]


def _with_blanks(line: bytes, width: int) -> list[bytes] | None:
    cells = [cell.strip() for cell in line.lstrip().split(b"\t")]
    return cells[:width] if len(cells) >= width and not any(cells[width:]) else None


def _read_links(text: Text, declared: int | None, width: int) -> list[list[bytes]]:
    """`width` is that of the header, if its names are parted by tabs."""
    rows: list[list[bytes]] = []
    budget = Budget()
    for line in text.lines():
        links, _, rest = line.partition(b"~")[0].partition(b";")
        if not (row := links.split()) and not rest.strip():
            continue
        if b"\t" in links and len(row) < width:  # then an empty field is one
            row = _with_blanks(links, width) or row
        if rest.strip() or len(row) != len(rows[0] if rows else row) or len(row) > MAX_ATTRIBUTES:
            raise text.error(
                f"expected one link, with as many fields as the first, in {quote(line)}"
            )
        if len(row) < 2 or not all(end.isdigit() and len(end) < 19 for end in row[:2]):
            raise text.error(f"expected the numbers of two nodes at the start of {quote(line)}")
        if len(rows) == declared:
            raise text.error(f"there are more links than the {declared:,} declared")
        rows.append(row)
        width = len(row)
        # A field, as a Python object, takes about as much memory as two edges.
        if budget.objection(0, 2 * len(rows) * len(row)):
            raise text.error(f"the first {len(rows):,} links fill the memory")
    if len(rows) < (declared or 0):
        raise text.error(
            f"the file ends after {len(rows):,} of the {declared:,} links declared: "
            "it is truncated, or the count is wrong",
            text.line - 1,
        )
    return rows


def _as_named(wanted: str | int | None, names: list[str]) -> str | int | None:
    """Let "free_flow_time" choose "Free Flow Time", and a position count the ends too."""
    if wanted is None or wanted in names:
        return wanted
    if str(wanted).isdecimal():
        return names[int(wanted)] if int(wanted) < len(names) else wanted
    return next((name for name in names if squeeze(name) == squeeze(str(wanted))), wanted)


def read_tntp(text: Text, options: TableOptions) -> Graph:
    text.read_ahead()
    counts, comment = _read_metadata(text)
    num_nodes, num_links, first_through = map(counts.get, _COUNTS)
    if num_nodes is None and num_links is None:
        raise text.error("expected '<NUMBER OF NODES>' and '<NUMBER OF LINKS>' above the links")
    if objection := Budget().objection(max(0, num_nodes or 0), max(0, num_links or 0)):
        raise format_error(text.name, None, f"the declared {objection}")
    rows = _read_links(
        text, num_links, sum(cell.strip() not in (b"", b";") for cell in comment.split(b"\t"))
    )
    names = _column_names(comment, len(rows[0]) if rows else len(_USUAL_NAMES.split()))

    ends = np.fromiter(map(int, chain.from_iterable(row[:2] for row in rows)), np.int64)
    if first_through is not None and first_through > 1:
        text.warn(
            f"<FIRST THRU NODE> says that no route may pass through the nodes below "
            f"{first_through}, but in this graph paths can"
        )
    nodes: range | list[int] = range(1, (num_nodes or 0) + 1)
    if ends.min(initial=1) >= 1 and ends.max(initial=0) <= len(nodes):
        ends -= 1
    else:  # some networks keep the ids of the map that they were drawn from
        labels, ends = np.unique(ends, return_inverse=True)
        nodes = labels.tolist()
    columns = [
        TextColumn([row[column].decode(errors="replace") for row in rows], options.decimal)
        for column in range(2, len(names))
    ]
    table = Table(names[2:], columns, ends=(ends[0::2], ends[1::2], nodes), is_defined=True)
    text.report.columns.update(tail=names[0], head=names[1])
    # A column is kept under the caller's name for it.
    titles = {
        _as_named(wanted, names): wanted for wanted in options.keep if isinstance(wanted, str)
    }
    table = replace(table, names=[titles.get(name, name) for name in names[2:]])
    keep = [
        wanted if isinstance(wanted, str) else str(_as_named(wanted, names))
        for wanted in options.keep
    ]
    weight = _as_named(options.weight, names)
    options = replace(options, weight=titles.get(weight, weight), keep=tuple(keep))
    return table_graph(text.name, table, options, text.report)
