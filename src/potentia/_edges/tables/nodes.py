"""Numbers a table's nodes: whole numbers in order, and other labels as they first appear."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Iterable, Iterator, Sequence
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import is_missing
from potentia._base.steps import interruptibly, slices
from potentia._edges import EdgeList
from potentia._edges.tables.columns import Column, Texts
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.records import ReadReport
from potentia._edges.tables.rules import Rule
from potentia._edges.tables.vocabulary import CELL_ERRORS

# Beyond this a float may be a rounded integer, and so is no sure name for a node.
WHOLE_FLOAT_LIMIT = 2**53


def order_labels(
    labels: NDArray[np.int64] | Sequence[Any],
) -> tuple[Sequence[Any], NDArray[np.int32] | None]:
    """Return the nodes for distinct labels, and each label's position unless that is its index."""
    if isinstance(labels, np.ndarray):
        return _order_integers(labels)
    if not all(map(_is_whole, labels)):
        return labels, None
    integers = [int(label) for label in labels]
    try:
        return _order_integers(np.array(integers, np.int64))
    except OverflowError:
        order = sorted(range(len(integers)), key=integers.__getitem__)
        return [integers[index] for index in order], np.argsort(order).astype(np.int32)


def _is_whole(label: Any) -> bool:
    if not isinstance(label, Number) or isinstance(label, bool | complex | np.timedelta64):
        return False
    number: Any = label
    if isinstance(label, float | np.floating) and not abs(number) < WHOLE_FLOAT_LIMIT:
        return False
    return bool(abs(number) < 1e40 and number == int(number))


def _order_integers(labels: NDArray[np.int64]) -> tuple[Sequence[int], NDArray[np.int32] | None]:
    if not len(labels):
        return range(0), None
    first, last = int(labels.min()), int(labels.max())
    positions = np.empty(len(labels), np.int32)
    if last - first + 1 == len(labels):
        for part in slices(len(labels), 1 << 20):
            positions[part] = labels[part] - first
        return range(first, last + 1), positions
    order = interruptibly(labels.argsort)
    nodes: list[int] = []
    for part in slices(len(labels)):
        nodes += labels[order[part]].tolist()
        positions[order[part]] = np.arange(part.start, part.stop)
    return nodes, positions


def _as_nodes(ascending: NDArray[np.int64]) -> Sequence[int]:
    first, last = map(int, ascending[[0, -1]]) if len(ascending) else (0, -1)
    if last - first + 1 == len(ascending):
        return range(first, last + 1)
    nodes: list[int] = []
    for part in slices(len(ascending)):
        nodes += ascending[part].tolist()
    return nodes


def _as_integers(column: Column) -> NDArray[Any] | None:
    array = column.numbers()
    if array is None or array.dtype.kind != "f":
        return array if array is None or array.max(initial=0) < 2**63 else None
    is_whole = (np.abs(array, dtype=np.float64) < WHOLE_FLOAT_LIMIT) & (array == np.floor(array))
    return array if is_whole.all() else None


def _distinct_integers(ends: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[Any]]:
    lowest, highest = (int(ends.min()), int(ends.max())) if len(ends) else (0, 0)
    if highest - lowest >= 4 * len(ends):
        return interruptibly(lambda: np.unique(ends, return_inverse=True))
    # Dense enough for a look-up table, which saves the sort.
    ends -= lowest
    is_used = np.zeros(highest - lowest + 1, bool)
    is_used[ends] = True
    codes = ends if is_used.all() else (is_used.cumsum(dtype=np.int32) - 1)[ends]
    return np.flatnonzero(is_used) + lowest, codes


def _code_texts(sides: list[Iterator[Texts]], count: int) -> tuple[list[Any], NDArray[Any]]:
    from potentia._core.parse import NameTable  # not worth loading at start-up

    table, ends = NameTable(), np.empty((count, 2), np.int32)
    for side, blocks in enumerate(sides):
        done = 0
        for text, offsets, rows in blocks:
            parts = (offsets[part.start : part.stop + 1] for part in slices(len(offsets) - 1))
            ids = np.concatenate([table.intern(text, bounds) for bounds in parts])
            ends[done : done + len(rows), side] = ids[rows]
            done += len(rows)
    return table.strings(), ends


def _code_labels(tails: Column, heads: Column) -> tuple[list[Any], NDArray[Any]]:
    codes: dict[Hashable, int] = {}
    ends = np.empty((len(tails), 2), np.intp)
    for side, (end, column) in enumerate((("tail", tails), ("head", heads))):
        try:
            rows, labels = column.codes()
        except TypeError as error:
            raise TypeError(f"the {end} column must hold hashable labels: {error}") from None
        if not set(map(type, labels)) <= {str, int}:
            missing = np.fromiter(map(is_missing, labels), bool, len(labels))[rows]
            if missing.any():
                raise ValueError(f"the {end} of edge {missing.argmax()} is missing")
        shared = [codes.setdefault(label, len(codes)) for label in labels]
        ends[:, side] = np.array(shared, np.intp)[rows]
    return list(codes), ends


def _distinct_labels(tails: Column, heads: Column) -> tuple[list[Hashable], NDArray[Any]]:
    texts = [blocks for blocks in (tails.texts(), heads.texts()) if blocks is not None]
    labels, ends = _code_texts(texts, len(tails)) if len(texts) == 2 else _code_labels(tails, heads)
    first_seen = np.full(len(labels), ends.size)
    np.minimum.at(first_seen, ends.ravel(), np.arange(ends.size))
    # A dictionary may hold names that no row has.
    order = first_seen.argsort()[: np.count_nonzero(first_seen < ends.size)]
    ranks = np.empty(len(labels), np.int32)
    ranks[order] = np.arange(len(order))
    return [labels[code] for code in order.tolist()], ranks[ends.T].ravel()


def number_nodes(
    tails: Column, heads: Column
) -> tuple[Sequence[Hashable], NDArray[Any], NDArray[Any]]:
    """Return the nodes, and the position of each tail and of each head."""
    labels: NDArray[np.int64] | list[Hashable]
    integers = [array for array in map(_as_integers, (tails, heads)) if array is not None]
    if len(integers) == 2:
        ends = np.concatenate(integers, dtype=np.int64, casting="unsafe")
        labels, codes = _distinct_integers(ends)
        nodes, positions = _as_nodes(labels), None
    else:
        labels, codes = _distinct_labels(tails, heads)
        if (spelt := tails.as_integers(labels)) is not None:
            labels, merged = np.unique(spelt, return_inverse=True)
            codes = merged[codes]
        nodes, positions = order_labels(labels)
    codes = codes if positions is None else positions[codes]
    return nodes, codes[: len(tails)], codes[len(tails) :]


def _fold(text: str) -> str:
    folded = unicodedata.normalize("NFKC", text.casefold())
    return re.sub(" +", " ", folded) if "  " in folded else folded


def _look(label: Hashable) -> Hashable:
    """Return what is the same for labels that a person would take for one."""
    if isinstance(label, str):
        return _fold(label.strip())
    return str(label) if type(label) is int else label


def _looks(labels: Sequence[Any]) -> Iterable[Hashable]:
    """Return the `_look` of each label. Folding many strings as one is several times quicker."""
    if set(map(type, labels)) == {str}:
        looks = _fold("\0".join(map(str.strip, labels))).split("\0")
        if len(looks) == len(labels):
            return looks
    return map(_look, labels)


def _cannot_look_alike(nodes: Sequence[Any]) -> bool:
    """Return True for labels that are all written in one style, which is quick to see."""
    styles = [bytes.lower, bytes.upper, bytes.title]
    for part in slices(len(nodes)):
        try:
            text = f"\n{chr(10).join(nodes[part])}\n".encode("ascii")
        except (TypeError, UnicodeError):
            return all(str not in set(map(type, nodes[rest])) for rest in slices(len(nodes)))
        styles = [style for style in styles if style(text) == text]
        if not styles or (b" " in text and any(gap in text for gap in (b"\n ", b" \n", b"  "))):
            return False
    return True


def look_alikes(nodes: Sequence[Hashable]) -> list[tuple[int, int]]:
    """Return the positions of the nodes that look like an earlier one, each after that one's."""
    if isinstance(nodes, range) or _cannot_look_alike(nodes):
        return []
    # Hashes find the few suspects without a second copy of every name.
    hashes = np.empty(len(nodes), np.int64)
    for part in slices(len(nodes)):
        hashes[part] = list(map(hash, _looks(nodes[part])))
    ordered = interruptibly(lambda: np.sort(hashes))
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    suspects = interruptibly(lambda: np.flatnonzero(np.isin(hashes, repeated))).tolist()
    firsts: dict[Hashable, int] = {}
    pairs = ((firsts.setdefault(_look(nodes[node]), node), node) for node in suspects)
    return [(first, node) for first, node in pairs if first != node]


def question_names(edges: EdgeList, options: TableOptions, report: ReadReport) -> None:
    """Point out nodes that are an error in a spreadsheet, or the names of the columns."""
    nodes, ends = edges.nodes, [report.columns.get(end) for end in ("tail", "head")]
    if isinstance(nodes, range) or options.settle(Rule.ERROR_AS_NAME):
        return
    wanted = CELL_ERRORS | {*(ends if options.unweighted else ())}  # else a weight would be text
    found = {name for part in slices(len(nodes)) for name in wanted.intersection(nodes[part])}
    if errors := sorted(map(str, found & CELL_ERRORS)):
        options.doubt(Rule.ERROR_AS_NAME, report, name=repr(errors[0]))
    if found.issuperset(ends):
        tail, head = map(nodes.index, ends)
        if ((edges.tails == tail) == (edges.heads == head)).all():
            options.doubt(Rule.HEADER_AS_EDGE, report, tail=repr(ends[0]), head=repr(ends[1]))


def merge_look_alikes(edges: EdgeList, options: TableOptions, report: ReadReport) -> EdgeList:
    """Make one node of names that look the same, or point them out, as the caller options."""
    if options.ignore_case is False or not (pairs := look_alikes(edges.nodes)):
        return edges
    if not options.ignore_case:
        first, second = (edges.nodes[node] for node in pairs[0])
        is_accent = str(first).strip().casefold() != str(second).strip().casefold()
        show = ascii if is_accent else repr
        options.doubt(Rule.LOOK_ALIKES, report, first=show(first)[:80], second=show(second)[:80])
        return edges
    firsts, repeats = np.array(pairs).T
    is_kept = np.ones(len(edges.nodes), bool)
    is_kept[repeats] = False
    positions = is_kept.cumsum(dtype=np.int32) - 1
    positions[repeats] = positions[firsts]
    report.remarks.append(f"{len(pairs):,} names were merged with an earlier spelling")
    return edges._replace(
        tails=positions[edges.tails],
        heads=positions[edges.heads],
        nodes=[edges.nodes[node] for node in np.flatnonzero(is_kept).tolist()],
    )
