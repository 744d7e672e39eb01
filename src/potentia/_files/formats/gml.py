"""GML, the Graph Modelling Language: lists of keys and values in square brackets."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TypeAlias

from potentia._base.errors import GraphFormatError
from potentia._edges.tables.options import TableOptions
from potentia._files.delimited.names import check_code_page
from potentia._files.formats.attributed import AttributedGraph, Value, number_or_text
from potentia._files.streams.limits import MAX_ATTRIBUTES, MAX_DEPTH, MAX_LINE_BYTES
from potentia._files.streams.messages import quote
from potentia._files.streams.source import Source
from potentia._files.streams.text import Text, count_lines
from potentia._graph import Graph

_TOKEN = re.compile(rb'[^\s\[\]"#][^\s\[\]"]*+|[\[\]]|"[^"]*+"?|#[^\r\n]*+')
# What may stand before the graph: comments, keys with a value, and keys with a list.
_INSIDE = rb'[^\[\]"]++|"[^"]*+"'
_LIST = rb"\[(?>%b|\[(?>%b|\[(?>%b)*+\])*+\])*+\]" % ((_INSIDE,) * 3)
_PREAMBLE = rb'#[^\r\n]*+|(?!graph\b)[a-z]\w*+(?:\s++(?:"[^"]*+"|[-+.\d]++|gephi)|\s*+%b)' % _LIST
_OPENING = re.compile(
    rb"(?>\s*+(?:%b))*+\s*+graph\s*+\[" % _PREAMBLE
    + rb"(?![^\[\]\r\n]++\][^\r\n]*+\s++[^\s\]])",  # not a table's title, such as "Graph [km]"
    re.IGNORECASE,
)
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][0-9a-fA-F]{1,6}|[a-zA-Z]\w{1,30});")
_DIRECTIONS: dict[Value, bool] = {0: False, 1: True, "false": False, "true": True}
_FLAGS = ("id", "source", "target", "directed", "label", "name")  # keys read in any letter case

_Record: TypeAlias = dict[str, Value]


def looks_like_gml(head: bytes) -> bool:
    return _OPENING.match(head) is not None


def _unescape(entity: re.Match[str]) -> str:
    import html.entities

    name = entity[0][1:]
    if name[0] != "#":
        return html.entities.html5.get(name, entity[0])
    code = int(name[2:-1], 16) if name[1] in "xX" else int(name[1:-1])
    return chr(code) if 0 < code < 0xD800 or 0xE000 <= code <= 0x10FFFF else entity[0]


class _Parser:
    def __init__(self, text: Text) -> None:
        self.graph = AttributedGraph()
        self.directed = False
        self._text = text
        self._data, self._offset, self._line = b"", 0, 1
        self._tokens = self._split(text.pieces)

    def _current_line(self) -> int:
        return self._line + count_lines(self._data, 0, self._offset)

    def _error(self, cause: str) -> GraphFormatError:
        return self._text.error(cause, self._current_line())

    def _split(self, pieces: Iterator[bytes]) -> Iterator[bytes]:
        """Yield the tokens. A file may be one long line, so pieces can end within a token."""
        rest = b""
        for piece in pieces:
            self._line += count_lines(self._data, 0, len(self._data) - len(rest))
            self._data, rest = rest + piece, b""
            for token in _TOKEN.finditer(self._data):
                self._offset, stop = token.span()
                if stop == len(self._data):
                    rest = token[0]
                elif token[0][:1] != b"#":
                    yield token[0]
            rest = rest or b"\r" * self._data.endswith(b"\r")  # it may be half of a CRLF
            if len(rest) > MAX_LINE_BYTES:
                raise self._error(f"a value is longer than the limit of {MAX_LINE_BYTES >> 20} MiB")
        if rest[:1] == b'"' and rest.count(b'"') == 1:
            raise self._error("a quote is never closed: the file may be truncated")
        if rest[:1] not in (b"", b"#", b"\r"):
            yield rest

    def _pairs(self, is_outermost: bool = False) -> Iterator[tuple[str, bytes]]:
        """Yield the keys and values of the open list. After a ``[``, the caller reads that list."""
        for key in self._tokens:
            if key == b"]" and not is_outermost:
                return
            if not (key[:1].isalpha() or key[:1] == b"_"):
                raise self._error(f"expected a key, found {quote(key)}")
            value = next(self._tokens, None)
            if value is None or value == b"]":
                raise self._error(
                    f"{quote(key)} has no value" + ": the file is truncated" * (not value)
                )
            yield key.decode(errors="replace"), value
        if not is_outermost:
            raise self._error("a '[' is never closed: the file is truncated")

    def _pass_list(self) -> None:
        depth = 1
        for token in self._tokens:
            depth += (token == b"[") - (token == b"]")
            if depth == 0:
                return
            if depth > MAX_DEPTH:
                raise self._error(f"the lists are nested deeper than the limit of {MAX_DEPTH}")
        raise self._error("a '[' is never closed: the file is truncated")

    def _value(self, token: bytes) -> Value:
        if token == b"[":
            self._pass_list()
            return "[...]"
        try:
            text = token.decode()
        except UnicodeDecodeError:
            text = token.decode("cp1252", "replace")
            self._text.first_line_not_utf8 = self._text.first_line_not_utf8 or self._current_line()
        if text[0] != '"':
            return number_or_text(text)
        return _ENTITY.sub(_unescape, text[1:-1]) if "&" in text else text[1:-1]

    def _record(self) -> _Record:
        record: _Record = {}
        for key, token in self._pairs():
            value = self._value(token)
            if (lower := key.lower()) in _FLAGS:
                key = lower
            # NetworkX writes a list as a repeated key. It is no weight, and the error shows why.
            record[key] = f"{record[key]} and {value}"[:500] if key in record else value
            if len(record) > MAX_ATTRIBUTES:
                raise self._error(f"there are more attributes than the limit of {MAX_ATTRIBUTES:,}")
        return record

    def _direction(self, value: Value) -> bool:
        if (
            directed := _DIRECTIONS.get(value.lower() if isinstance(value, str) else value)
        ) is None:
            raise self._error(f"'directed' must be 0 or 1, not {quote(str(value))}")
        return directed

    def _add(self, kind: str, record: _Record) -> None:
        directed = self._direction(record.pop("directed")) if "directed" in record else None
        try:
            if kind == "edge":
                tail, head = str(record.pop("source")), str(record.pop("target"))
                self.graph.add_edge(tail, head, directed, record)
            else:
                # A node that no edge names needs no id, and is known by its label.
                name = record.get("label", record.get("name", f"node {len(self.graph.ids)}"))
                position = self.graph.add_node(str(record.get("id", name)), "id" in record)
                for attribute in ("label", "name"):
                    self.graph.name_node(position, attribute, str(record.get(attribute, "")))
        except KeyError as error:
            raise self._error(f"the {kind} has no {error}") from None
        except ValueError as error:
            raise self._error(str(error)) from None

    def _read_graph(self) -> None:
        for key, token in self._pairs():
            kind = key.lower()
            if kind in ("node", "edge") and token == b"[":
                self._add(kind, self._record())
            elif kind == "directed":
                self.directed = self._direction(self._value(token))
            elif token == b"[":
                self._pass_list()

    def parse(self) -> None:
        has_graph = False
        for key, token in self._pairs(is_outermost=True):
            if key.lower() in ("node", "edge"):
                raise self._error(f"this {key} lies outside the graph: a ']' came too early")
            if key.lower() == "graph" and token == b"[":
                if has_graph:
                    raise self._error("a second graph starts here; save each in a file of its own")
                has_graph = True
                self._read_graph()
            elif token == b"[":
                self._pass_list()
        if not has_graph:
            raise self._error("there is no 'graph [' in the file")


def read_gml(source: Source, options: TableOptions) -> Graph:
    source.read_ahead()
    text = Text(source, options.encoding)
    parser = _Parser(text)
    parser.parse()
    names = parser.graph.names(source)
    check_code_page(text, names)
    return parser.graph.graph(source, names, parser.directed, options)
