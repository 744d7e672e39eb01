"""GraphML, as NetworkX, OSMnx, igraph, Gephi and yEd write it. Nested graphs are flattened."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

from potentia._edges.tables.options import TableOptions
from potentia._files.formats.attributed import AttributedGraph, Value, number_or_text
from potentia._files.streams.markup import Markup
from potentia._files.streams.messages import option, quote
from potentia._files.streams.source import Source
from potentia._files.streams.text import Text
from potentia._graph import Graph

_OPENING = re.compile(rb"\s*+<(?:\?xml\s|!--|!DOCTYPE\s|(?:\w+:)?graphml[\s>])")
_DECLARED_ENCODING = re.compile(rb"\s*+<\?xml[^>]{0,100}?encoding\s*=\s*[\"']([\w.-]{1,40})")
_IS_REAL = {"int": False, "integer": False, "long": False, "float": True, "double": True}
_DIRECTIONS = {"directed": True, "true": True, "1": True}
_DIRECTIONS |= {"undirected": False, "false": False, "0": False}
_YED_LABELS = ("NodeLabel", "EdgeLabel")
_MAX_VALUE_LENGTH = 1 << 16  # yEd embeds whole pictures
_SERIAL_ID = re.compile(r"n\d+(?:::n\d+)*")


def looks_like_graphml(head: bytes) -> bool:
    """Any XML counts, so that other kinds are refused by name."""
    opening = _OPENING.match(head)
    return opening is not None and (b"?xml" in opening[0] or b"graphml" in head)


class _Key(NamedTuple):
    name: str
    is_real: bool | None = None  # None for text

    def value(self, text: str) -> Value:
        return text if self.is_real is None else number_or_text(text, self.is_real)


class _Edge(NamedTuple):
    tail: str
    head: str
    directed: bool | None
    attributes: dict[str, Value]


class _Document(Markup):
    def __init__(self, name: str) -> None:
        super().__init__(name, "utf-8")
        self.graph = AttributedGraph()
        self.directed: bool | None = None  # what the outermost graph says
        self.has_graph = False
        self._keys: dict[tuple[str, str], _Key] = {}  # by domain and id
        self._key, self._domain = _Key(""), ""  # of the open <key> or <data>
        self._directions: list[bool | None] = []  # of the open graphs
        self._owners: list[int | _Edge] = []  # the open nodes, by position, and edges
        self._value_depth = 0  # of the open <data> or <default>
        self._text = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _YED_LABELS or not self._value_depth:
            self._text = ""
        if self._value_depth:
            return
        if len(self.path) == 1 and tag != "graphml":
            raise ValueError(f"this XML is {quote(tag)}, not GraphML")
        try:
            if tag == "data":
                self._value_depth, id = len(self.path), attributes["key"]
                self._key = self._keys.get((self.path[-2], id)) or _Key(id)
            elif tag == "edge":
                directed = self._direction(attributes.get("directed"))
                self._owners.append(_Edge(attributes["source"], attributes["target"], directed, {}))
            elif tag == "node":
                self._owners.append(self.graph.add_node(attributes["id"]))
            else:
                self._start_other(tag, attributes)
        except KeyError as error:
            raise ValueError(f"the <{tag}> has no {error}") from None

    def _start_other(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "key":
            id, self._domain = attributes["id"], attributes.get("for", "all")
            is_real = _IS_REAL.get(attributes.get("attr.type", "").lower())
            self._key = _Key(attributes.get("attr.name", id), is_real)
            for domain in ("node", "edge") if self._domain == "all" else (self._domain,):
                self._keys[domain, id] = self._key
        elif tag == "default":
            self._value_depth = len(self.path)
        elif tag == "graph":
            self._directions.append(self._direction(attributes.get("edgedefault")))
            if len(self._directions) == 1:
                if self.has_graph:
                    raise ValueError("a second graph starts here; save each in a file of its own")
                self.has_graph, self.directed = True, self._directions[0]
        elif tag == "hyperedge":
            raise ValueError("a hyperedge has no tail and head, so it cannot be read")
        elif tag == "locator":
            raise ValueError("a locator keeps part of the graph in another file, which is not read")

    def _direction(self, word: str | None) -> bool | None:
        if word is None:
            return self._directions[-1] if self._directions else None
        if (directed := _DIRECTIONS.get(word.strip().lower())) is None:
            raise ValueError(f"{quote(word)} is no direction")
        return directed

    def text(self, piece: str) -> None:
        is_wanted = len(self.path) == self._value_depth or self.path[-1] in _YED_LABELS
        if is_wanted and len(self._text) < _MAX_VALUE_LENGTH:
            self._text += piece

    def end(self, tag: str) -> None:
        text = self._text.strip()
        if len(self.path) == self._value_depth:
            self._value_depth = 0
            if text and tag == "default" and self._domain in ("edge", "all"):
                self.graph.set_default(self._key.name, self._key.value(text))
            elif text and tag == "data" and self.path[-2] in ("node", "edge"):
                self._assign(self._key, text)
        elif self._value_depth:
            if text and tag in _YED_LABELS and self.path[self._value_depth - 2] in ("node", "edge"):
                self._assign(_Key("label"), text)
                self._text = ""
        elif tag == "graph":
            self._directions.pop()
        elif tag in ("node", "edge") and isinstance(edge := self._owners.pop(), _Edge):
            self.graph.add_edge(*edge)

    def _assign(self, key: _Key, text: str) -> None:
        owner = self._owners[-1]
        if isinstance(owner, int):
            self.graph.name_node(owner, key.name, text)
        elif key.name in owner.attributes:  # two values are no weight, and the error shows both
            owner.attributes[key.name] = f"{owner.attributes[key.name]} and {text}"[:500]
        else:
            owner.attributes[key.name] = key.value(text)


def _utf8(source: Source, encoding: str | None) -> Iterator[bytes]:
    """Decode here, as expat knows few encodings and a text stream is decoded already."""
    if encoding is None and (declared := _DECLARED_ENCODING.match(source.head)):
        name = declared[1].decode()
        try:
            "a".encode(name)
        except (LookupError, UnicodeError):
            raise source.error(
                f"the encoding {name!r} is unknown; name another {option('encoding')}"
            ) from None
        # A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        encoding = "utf-8" if codecs.lookup(name).name.startswith("utf") else name
    pieces = Text(source, encoding).pieces
    yield next(pieces, b"").lstrip()
    yield from pieces


def read_graphml(source: Source, options: TableOptions) -> Graph:
    source.read_ahead()
    document = _Document(source.name)
    document.parse(_utf8(source, options.encoding))
    if not document.has_graph:
        raise source.error("there is no <graph> in the file")
    if document.directed is None and options.directed is None:
        source.warn(
            "the graph has no 'edgedefault', so it was read as directed; say which with "
            f"{option('directed', True)} or {option('directed', False)}"
        )
    graph = document.graph
    # igraph and yEd make up the ids n0, n1, ... and keep the real names in an attribute.
    are_made_up = all(map(_SERIAL_ID.fullmatch, graph.ids))
    names = graph.names(source) if are_made_up else graph.ids
    return graph.graph(source, names, document.directed is not False, options)
