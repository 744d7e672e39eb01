"""Notes: what a format has no place for, kept in comments such as ``# potentia/1 source 5``.

Files written by one release must open in every later one, so version 1 of the notes can gain keys
but never change. A label is an integer, or an apostrophe followed by percent-encoded UTF-8, which
leaves nothing in a note that a CSV reader would split on or a spreadsheet would run.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias
from urllib import parse

from numpy.typing import NDArray

from potentia._edges.tables import TableOptions
from potentia._files.streams import messages
from potentia._files.streams.limits import Budget
from potentia._files.streams.text import Text

Label: TypeAlias = int | str

_VERSION = "potentia/1"
_LABELS_PER_LINE = 12
_FLAGS = ("undirected", "floats", "escaped", "edgelist")


@dataclass
class Notes:
    undirected: bool = False
    floats: bool = False  # said only when there is no weight to show it
    escaped: bool = False  # a name's leading apostrophe is not part of it
    edgelist: bool = False  # blanks part the fields, and there is no header
    edges: int | None = None
    source: Label | None = None
    nodes: Sequence[Label] | None = None
    keep: Sequence[str] = ()  # the names of the columns after the weights
    texts: Sequence[str] = ()  # those among them that hold text, escaped as names are
    _listed: list[Label] = field(default_factory=list)
    _seen: set[tuple[str] | Label] = field(default_factory=set)  # keys and listed labels
    _listed_bytes: int = 0
    _budget: Budget = field(default_factory=Budget)

    @property
    def are_present(self) -> bool:
        """Whether any were read, so that the file is potentia's own and leaves no doubts."""
        return bool(self._seen)

    def with_columns(self, options: TableOptions) -> TableOptions:
        """Return the options that read the columns as they were written, whatever their names."""
        if not self.keep:
            return options
        places: dict[str | int, int] = {name: place for place, name in enumerate(self.keep, 3)}
        keep = dict.fromkeys([*places.values(), *(places.get(n, n) for n in options.keep)])
        if options.tail is None and options.head is None:
            options = replace(options, tail=0, head=1)
        weight = 2 if options.weight is None and not options.unweighted else options.weight
        return replace(options, weight=weight, keep=tuple(keep), is_annotated=True)

    def columns(self, data: Mapping[str, NDArray[Any]]) -> Mapping[str, NDArray[Any]]:
        """Return the columns that `with_columns` chose, under their own names."""
        return dict(zip([*self.keep, *list(data)[len(self.keep) :]], data.values(), strict=True))

    def lines(self, marker: str) -> Iterator[str]:
        for note in self._notes():
            yield f"{marker} {_VERSION} {note}\n"

    def _notes(self) -> Iterator[str]:
        yield from (flag for flag in _FLAGS if getattr(self, flag))
        if self.edges is not None:
            yield f"edges {self.edges}"
        if self.source is not None:
            yield f"source {_token(self.source)}"
        for key, names in (("keep", self.keep), ("texts", self.texts)):
            if names:
                yield " ".join([key, *map(_token, names)])
        if isinstance(self.nodes, range) and self.nodes.step == 1:
            yield f"range {self.nodes.start} {len(self.nodes)}"
        elif self.nodes is not None:
            for first in range(0, len(self.nodes), _LABELS_PER_LINE):
                yield " ".join(
                    ["nodes", *map(_token, self.nodes[first : first + _LABELS_PER_LINE])]
                )

    def take(self, line: bytes) -> None:
        """Learn from one line, marker included. Raises ValueError with the cause."""
        # A spreadsheet pads the line with delimiters.
        version, *words = line.lstrip()[1:].rstrip(b",;|\t ").decode("latin-1").split()
        if version != _VERSION:
            raise ValueError(f"{messages.quote(version)} notes need a later release of potentia")
        try:
            self._take(words)
        except ValueError:
            cause = f"the note {messages.quote(line)} is damaged, repeated or from a later release"
            raise ValueError(cause) from None
        nodes = self.nodes or ()
        count = nodes.stop - nodes.start if isinstance(nodes, range) else len(nodes)
        if objection := self._budget.objection(count, 0, self._listed_bytes):
            raise ValueError(f"the declared {objection}")

    def _take(self, words: list[str]) -> None:
        if words[:1] != ["nodes"]:
            self._first_time((" ".join(words[:1]),))
        match words:
            case [flag] if flag in _FLAGS:
                setattr(self, flag, True)
            case ["edges", count]:
                self.edges = int(count)
            case ["source", token]:
                self.source = _label(token)
            case [("keep" | "texts") as key, *tokens] if tokens:
                setattr(self, key, [str(_label(token)) for token in tokens])
            case ["range", first, count] if self.nodes is None and int(count) >= 0:
                self.nodes = range(int(first), int(first) + int(count))
            case ["nodes", *tokens] if tokens and not isinstance(self.nodes, range):
                for label in map(_label, tokens):
                    self._first_time(label)
                    self._listed.append(label)
                self._listed_bytes += sum(map(len, tokens))
                self.nodes = self._listed
            case _:
                raise ValueError

    def _first_time(self, entry: tuple[str] | Label) -> None:
        if entry in self._seen:
            raise ValueError
        self._seen.add(entry)


def _token(label: Label) -> str:
    if isinstance(label, str):
        return "'" + parse.quote(label, safe="", errors="surrogatepass")
    return str(label)


def _label(token: str) -> Label:
    return parse.unquote(token[1:], errors="surrogatepass") if token[0] == "'" else int(token)


def read_preamble(text: Text, marker: bytes, comment: bytes, notes: Notes) -> bytes:
    """Pass the blank lines, comments and notes ahead, and return the last comment.

    `marker` opens a note, and `comment` is a pattern for the start of a comment.
    """
    note = rb"[ \t]*+%b potentia/\d" % marker
    blank_or_comments = re.compile(
        rb"(?>[ \t\f\v]*+[\r\n]++|(?!%b)[ \t]*+(?:%b)[^\r\n]*+)*+" % (note, comment)
    )
    is_note = re.compile(note).match
    while True:
        last_comment = text.skip(blank_or_comments)
        if not (text.fill() and is_note(text.data, text.start)):
            return last_comment
        try:
            notes.take(text.peek_line())
        except ValueError as error:
            raise text.error(str(error)) from None
        text.skip_line()
