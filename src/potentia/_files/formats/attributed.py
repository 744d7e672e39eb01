"""What formats share that list their nodes and give each edge named attributes."""

from __future__ import annotations

import math
from array import array
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from potentia._edges.tables import ReadReport, Table
from potentia._edges.tables.numbers import whole_numbers
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.text_column import TextColumn
from potentia._edges.tables.vocabulary import Way, squeeze, way_of
from potentia._files.edges import table_graph
from potentia._files.notes import Label
from potentia._files.streams.limits import MAX_ATTRIBUTES, Budget
from potentia._files.streams.messages import option, quote
from potentia._files.streams.source import Source
from potentia._files.streams.text import Text
from potentia._graph import Graph

Value: TypeAlias = int | float | str

_COLOUR = {"r", "g", "b"}  # as Gephi writes it
_SAMPLE_VALUES = 1000
_CHECK_EVERY = 1 << 14
# A value is held as a Python object, which takes about as much as two edges.
_EDGES_PER_VALUE = 2
# No weight is this long, and a street's geometry is not worth keeping.
_MAX_VALUE_LENGTH = 400


def number_or_text(text: str, is_real: bool = False) -> Value:
    """Read a value that the file declares a number. Text is left for the weight rules to refuse."""
    try:
        if "_" in text:
            return text
        if not is_real and text.lstrip("+-").isdigit():
            return int(text)
        real = float(text)
    except ValueError:
        return text
    is_lost = math.isinf(real) or (real == 0 and "e" in text.lower())
    return text if is_lost and text.lower().partition("e")[0].strip("+-0.infty") else real


def as_labels(names: Sequence[str]) -> Sequence[Label]:
    """Return distinct names as integers if each is one, in the file's order."""
    numbers = whole_numbers(names)
    if numbers is None or len(labels := numbers.tolist()) > len(set(labels)):
        return names
    consecutive = range(labels[0], labels[0] + len(labels)) if labels else range(0)
    return consecutive if labels == list(consecutive) else labels


def are_distinct(names: Sequence[str], file: Source | Text) -> bool:
    """Return whether the names tell the nodes apart, and warn if they do not."""
    seen: set[str] = set()
    for name in names:
        if name in seen:
            file.warn(f"two nodes are labelled {quote(name)}, so all are called by their ids")
            return False
        seen.add(name)
    return True


def directions(one_way: ArrayLike, default: bool, report: ReadReport) -> bool | list[bool]:
    """Return whether all edges are directed, or if they differ, whether each is."""
    flags = np.asarray(one_way, bool)
    if flags.any() and not flags.all():
        report.direction = "each edge's own word; an undirected one became two"
        return list(flags.tolist())
    return bool(flags[0]) if len(flags) else default


class _Attribute:
    """The values of the edges that have one, so that rare attributes take little room."""

    def __init__(self) -> None:
        self.edges = array("i")
        self.values: list[Value] = []
        self.default: Value | None = None

    def sample(self) -> list[Value | None]:
        """Return the first values, however late the edges come that have them."""
        return [*self.values[:_SAMPLE_VALUES]] or [self.default]

    def cells(self, num_edges: int) -> list[Value | None]:
        cells = [self.default] * num_edges
        for edge, value in zip(self.edges, self.values, strict=True):
            cells[edge] = value
        return cells


def _column(cells: list[Value | None], decimal: str | None) -> Any:
    if str not in set(map(type, cells)):
        return cells
    return TextColumn([None if cell is None else str(cell) for cell in cells], decimal)


class AttributedGraph:
    """Gathers nodes and edges in any order. Its methods raise ValueError with the cause."""

    def __init__(self) -> None:
        self.ids: list[str] = []
        self._names: dict[str, list[str | None]] = {"label": [], "name": []}
        self._codes: dict[str, int] = {}  # ids, numbered as they are first mentioned
        self._declared: dict[str, int] = {}  # positions, by id
        self._ends = array("i")
        self._directions = array("b")  # 1, 0, or -1 for the graph's
        self._attributes: dict[str, _Attribute] = {}
        self._budget, self._num_values, self._id_bytes = Budget(), 0, 0

    def add_node(self, id: str, is_own: bool = True) -> int:
        """Return the node's position. No edge can name an id that is not the node's own."""
        if is_own:
            if id in self._declared:
                raise ValueError(f"two nodes have the id {quote(id)}")
            self._declared[id] = len(self.ids)
        self.ids.append(id)
        self._id_bytes += len(id)
        for names in self._names.values():
            names.append(None)
        if len(self.ids) % _CHECK_EVERY == 0:
            self._check_size()
        return len(self.ids) - 1

    def name_node(self, position: int, attribute: str, value: str) -> None:
        if value and (names := self._names.get(attribute.lower())):
            names[position] = names[position] or value

    def add_edge(
        self, tail: str, head: str, directed: bool | None, attributes: Mapping[str, Value]
    ) -> None:
        edge, codes = len(self._directions), self._codes
        self._ends.append(codes.setdefault(tail, len(codes)))
        self._ends.append(codes.setdefault(head, len(codes)))
        self._directions.append(-1 if directed is None else directed)
        for name, value in attributes.items():
            if isinstance(value, str) and len(value) > _MAX_VALUE_LENGTH:
                value = value[:60] + "..."
            attribute = self._attributes.get(name) or self._new_attribute(name)
            attribute.edges.append(edge)
            attribute.values.append(value)
        self._num_values += len(attributes)
        if edge % _CHECK_EVERY == 0:
            self._check_size()

    def set_default(self, name: str, value: Value) -> None:
        (self._attributes.get(name) or self._new_attribute(name)).default = value

    def _new_attribute(self, name: str) -> _Attribute:
        if len(self._attributes) == MAX_ATTRIBUTES:
            raise ValueError(f"the edges have more attributes than the limit of {MAX_ATTRIBUTES:,}")
        return self._attributes.setdefault(name, _Attribute())

    def _check_size(self) -> None:
        nodes, edges = max(len(self.ids), len(self._codes)), len(self._directions)
        if self._budget.objection(
            nodes, edges + _EDGES_PER_VALUE * self._num_values, self._id_bytes
        ):
            raise ValueError(f"the first {nodes:,} nodes and {edges:,} edges fill the memory")

    def names(self, source: Source) -> list[str]:
        """Return what the nodes are called: their labels or names if they have such, else ids."""
        for attribute, given in self._names.items():
            if any(given):
                names = [name or id for name, id in zip(given, self.ids, strict=True)]
                if are_distinct(names, source):
                    source.report.remarks.append(f"nodes are called by their {attribute!r}")
                    return names
                break
        if len(set(self.ids)) < len(self.ids):
            raise source.error("a node without an id is called as another is; give it an id")
        return self.ids

    def _usable_attributes(self, source: Source, options: TableOptions) -> list[str]:
        if not self._directions:  # no edge, so no weight is missing
            asked = [name for name in options.columns.values() if isinstance(name, str)]
            return list(dict.fromkeys([*(asked or ["weight"]), *map(str, options.keep)]))
        # Each edge's direction is part of the format; OSMnx's "oneway" only describes the street.
        described = {name for name in self._attributes if squeeze(name) == "oneway"}
        if self._attributes.keys() >= _COLOUR:
            described |= _COLOUR - set(options.columns.values())
        described -= {*options.keep, *options.ignore}
        source.report.ignored.update(dict.fromkeys(sorted(described), "the format's own"))
        return [name for name in self._attributes if name not in described]

    def _question_two_way_streets(self, source: Source, ends: NDArray[np.int32]) -> None:
        tails, heads = ends.astype(np.int64).reshape(-1, 2).T
        for name, attribute in self._attributes.items():
            if squeeze(name) != "oneway":
                continue
            both_ways = {v for v in set(attribute.values) if way_of(v, "oneway") is Way.BOTH}
            streets = np.asarray(attribute.edges)[[v in both_ways for v in attribute.values]]
            is_listed = np.isin((heads << 32 | tails)[streets], tails << 32 | heads)
            if count := np.count_nonzero(~is_listed):
                source.warn(
                    f"{quote(name)} calls {count:,} of the edges two-way that have no edge back, "
                    f"and none was added; {option('directed', True)} accepts that, and "
                    f"{option('directed', False)} lets every edge go both ways"
                )

    def graph(
        self, source: Source, names: list[str], directed: bool, options: TableOptions
    ) -> Graph:
        """Make the graph; `directed` holds for the edges that do not say."""
        try:
            ends = np.array([self._declared[id] for id in self._codes], np.int32)[self._ends]
        except KeyError as error:
            raise source.error(
                f"an edge names {quote(error.args[0])}, which is no node's id"
            ) from None
        said = np.asarray(self._directions)
        if directed and options.directed is None:
            self._question_two_way_streets(source, ends)
        titles = self._usable_attributes(source, options)
        attributes = [self._attributes.get(title, _Attribute()) for title in titles]
        table = Table(
            titles,
            [_column(attribute.sample(), options.decimal) for attribute in attributes],
            load=lambda index: _column(attributes[index].cells(len(said)), options.decimal),
            ends=(ends[0::2], ends[1::2], as_labels(names)),
            directed=directions(np.where(said < 0, directed, said), directed, source.report),
        )
        return table_graph(source.name, table, options, source.report)
