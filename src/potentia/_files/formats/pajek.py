"""Pajek's networks: ``*Vertices``, then directed ``*Arcs`` and undirected ``*Edges``."""

from __future__ import annotations

import re
from array import array
from collections.abc import Sequence

import numpy as np

from potentia._core.parse import is_number
from potentia._edges.tables import Table
from potentia._edges.tables.numbers import NumberReader
from potentia._edges.tables.options import TableOptions
from potentia._files.delimited.names import check_code_page
from potentia._files.edges import table_graph
from potentia._files.formats.attributed import are_distinct, as_labels, directions
from potentia._files.notes import Label
from potentia._files.streams.limits import Budget
from potentia._files.streams.messages import option, quote
from potentia._files.streams.text import Text
from potentia._graph import Graph

_VERTICES_LINE = re.compile(rb"(?:^|[\r\n])[ \t]*+\*vertices[ \t]++\d", re.IGNORECASE)
_VERTEX = re.compile(rb'\s*+(\S++)\s*+(?:"((?>\\"(?=[^"]*")|[^"])*+)"|(\S*+))')
_ESCAPE = re.compile(rb'\\"|&#(?:34|39);|&quot;')
_ZERO = re.compile(rb"[-+]?(?:0++[.,]?0*+|[.,]0++)(?:[eEdD][-+]?\d++)?")
_RELATION = re.compile(rb"\*\w+\s*+:\s*+(\d+)")
# Drawing instructions may follow the ends at once; the link then has the value 1.
_DRAWING_WORDS = frozenset(b"w c p s a ap b l la lc lp lr lphi fos font h1 h2 a1 a2 k1 k2".split())
_IS_DIRECTED = {b"arcs": True, b"arcslist": True, b"matrix": True}
_IS_DIRECTED |= {b"edges": False, b"edgeslist": False}
# A project file goes on with these, each under a *Vertices line of its own.
_OTHER_DATA = (b"partition", b"vector", b"permutation", b"cluster", b"hierarchy")
_BLOCK_EDGES = 1 << 15


def looks_like_pajek(head: bytes) -> bool:
    return _VERTICES_LINE.search(head) is not None


def may_be_pajek(head: bytes) -> bool:
    return re.search(rb"(?i)(?:^|[\r\n])[ \t]*+\*(?:network|vertices|arcs|edges)", head) is not None


class _Network:
    def __init__(self, text: Text, options: TableOptions) -> None:
        self._text, self._options, self._budget = text, options, Budget()
        self.size: int | None = None
        self._first_mode = 0  # the nodes on one side of a two-mode network
        self.names: dict[int, bytes] = {}
        self.ends, self.one_way = array("i"), array("b")
        self.weights = NumberReader(options.decimal, frozenset(), text.error)
        self._waiting: list[bytes] = []  # weights as written, and their lines
        self._lines: list[int] = []
        self.doubts: dict[str, str] = {}  # the first of each kind
        self.section, self.directed = b"", True
        self._relations: set[bytes] = set()
        self._cells = 0  # of the open matrix

    def read(self) -> None:
        for line in self._text.lines():
            words = line.split()
            if not words or words[0].startswith((b"%", b"#")):
                continue
            if words[0].startswith(b"*"):
                self._open_section(line.strip().lower())
            elif self.section in (b"arcs", b"edges"):
                self._link(words, line)
            elif self.section == b"vertices":
                self._vertex(line)
            elif self.section == b"matrix":
                self._matrix_cells(words)
            elif self.section in _IS_DIRECTED:
                tail = self._node(words[0].lstrip(b"-"))
                for word in words[1:]:
                    self._add(tail, self._node(word.lstrip(b"-")), b"1")
            elif not self.section and is_number(words[0]):  # anything else is a title
                raise self._text.error(f"expected '*Vertices COUNT', found {quote(line)}")
        self._close_matrix()
        self._read_weights()

    def _open_section(self, line: bytes) -> None:
        self._close_matrix()
        keyword, *counts = line[1:].replace(b":", b" :").partition(b"%")[0].split() or [b""]
        if keyword == b"vertices" and self.section in _OTHER_DATA:
            return
        if keyword in (b"network", b"vertices") and self.size is not None:
            raise self._text.error("a second network starts here; save each in a file of its own")
        if keyword == b"vertices":
            self._declare(counts, line)
        elif keyword in _IS_DIRECTED:
            if self.size is None:
                raise self._text.error(f"expected '*Vertices COUNT', found {quote(line)}")
            # The matrix of a two-mode network holds each link once, and so has no direction.
            self.directed = _IS_DIRECTED[keyword] and not (
                keyword == b"matrix" and self._first_mode
            )
            if relation := _RELATION.match(line):
                self._note_relation(relation[1])
        elif keyword in _OTHER_DATA:
            self._text.report.ignored[keyword.decode()] = "the format's own"
        elif keyword not in (b"network", b"description"):
            raise self._text.error(f"{quote(line)} opens no section of a Pajek network")
        self.section = keyword

    def _declare(self, counts: list[bytes], line: bytes) -> None:
        are_counts = all(count.isdigit() and len(count) < 100 for count in counts)
        if not (are_counts and 1 <= len(counts) <= 2 and int(counts[-1]) <= int(counts[0])):
            raise self._text.error(f"expected '*Vertices COUNT', found {quote(line)}")
        self.size, self._first_mode, *_ = *map(int, counts), 0
        if objection := self._budget.objection(self.size, 0):
            raise self._text.error(f"the declared {objection}")

    def _note_relation(self, number: bytes) -> None:
        self._relations.add(number)
        if len(self._relations) > 1:
            self.doubts["relations"] = "the links of several relations were read as one graph"

    def _node(self, word: bytes) -> int:
        if word.isdigit() and len(word) < 20 and 1 <= (number := int(word)) <= (self.size or 0):
            return number - 1
        raise self._text.error(f"the node {quote(word)} is not a number from 1 to {self.size}")

    def _vertex(self, line: bytes) -> None:
        found = _VERTEX.match(line)
        assert found is not None
        node = self._node(found[1])
        if node in self.names:
            raise self._text.error(f"the node {node + 1} is listed twice; is '*Arcs' missing?")
        if found[3] and found[3].startswith(b'"'):
            raise self._text.error(f"a quote is never closed in {quote(line)}")
        self.names[node] = found[2] or found[3] or b""

    def _link(self, words: list[bytes], line: bytes) -> None:
        if words[0].endswith(b":"):
            self._note_relation(words.pop(0)[:-1])
        if len(words) < 2:
            raise self._text.error(f"expected 'TAIL HEAD WEIGHT', found {quote(line)}")
        weight = words[2] if len(words) > 2 else b"1"
        if weight.lower() in _DRAWING_WORDS or weight.startswith((b"[", b"%", b"#")):
            weight = b"1"
        elif len(words) > 3 and is_number(words[3]):
            self.doubts.setdefault("number", f"a second number was ignored in {quote(line)}")
        if line.rstrip().endswith(b"]"):
            self.doubts.setdefault("times", f"times were ignored, as in {quote(line)}")
        self._add(self._node(words[0]), self._node(words[1]), weight)

    def _matrix_shape(self) -> tuple[int, int]:
        size = self.size or 0
        return self._first_mode or size, size - self._first_mode

    def _matrix_cells(self, words: list[bytes]) -> None:
        rows, columns = self._matrix_shape()
        if self._cells + len(words) > rows * columns:
            raise self._text.error(f"the matrix has more than {rows} by {columns} values")
        for cell, word in enumerate(words, self._cells):
            if self._options.no_edge is not None or not (word == b"0" or _ZERO.fullmatch(word)):
                self._add(cell // columns, self._first_mode + cell % columns, word)
        self._cells += len(words)

    def _close_matrix(self) -> None:
        rows, columns = self._matrix_shape()
        if self.section == b"matrix" and self._cells < rows * columns:
            cause = f"the matrix stops short of {rows} by {columns} values: it may be truncated"
            raise self._text.error(cause, self._text.line - 1)
        self._cells = 0

    def _add(self, tail: int, head: int, weight: bytes) -> None:
        self.ends.extend((tail, head))
        self.one_way.append(self.directed)
        self._waiting.append(weight)
        self._lines.append(self._text.line)
        if len(self._waiting) == _BLOCK_EDGES:
            self._read_weights()

    def _read_weights(self) -> None:
        self.weights.add(self._waiting, self._lines)
        self._waiting, self._lines = [], []
        if objection := self._budget.objection(self.size or 0, len(self.one_way)):
            raise self._text.error(f"the first {objection}")


def _labels(text: Text, size: int, given: dict[int, bytes]) -> Sequence[Label]:
    if not any(given.values()):
        return range(1, size + 1)
    if objection := Budget().objection(size, 0, sum(map(len, given.values()))):
        raise text.error(f"the declared {objection}", 1)
    try:
        names = [
            _ESCAPE.sub(lambda found: b"'" if b"39" in found[0] else b'"', name).decode()
            if (name := given.get(node))
            else str(node + 1)
            for node in range(size)
        ]
    except UnicodeDecodeError as error:
        cause = f"the node {quote(error.object)} is not UTF-8; name the file's {option('encoding')}"
        raise text.error(cause, text.first_line_not_utf8) from None
    check_code_page(text, names)
    return as_labels(names) if are_distinct(names, text) else range(1, size + 1)


def read_pajek(text: Text, options: TableOptions) -> Graph:
    text.read_ahead()
    network = _Network(text, options)
    network.read()
    if network.size is None:
        raise text.error("the file ends without a '*Vertices COUNT' line", max(1, text.line - 1))
    if network.section == b"vertices":
        network.doubts["links"] = "no '*Arcs' or '*Edges' follow the nodes: it may be truncated"
    for doubt in network.doubts.values():
        text.warn(doubt)
    ends = np.asarray(network.ends)
    table = Table(
        ["weight"],
        [network.weights.finish()],
        ends=(ends[0::2], ends[1::2], _labels(text, network.size, network.names)),
        directed=directions(network.one_way, network.directed, text.report),
    )
    return table_graph(text.name, table, options, text.report)
