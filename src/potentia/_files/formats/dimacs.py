"""DIMACS: shortest paths, least-cost flows, and Dasdan's files for cycle ratios.

SPLIB adds a title (``t``) and a source (``n``) to the first.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from potentia._base.steps import slices
from potentia._core.parse import ArcParser
from potentia._edges.tables.options import TableOptions
from potentia._files.contents import Contents
from potentia._files.edges import Edges, build_graph
from potentia._files.formats.numbered import arc_lines, declare, read_arcs, read_counts
from potentia._files.notes import Notes, read_preamble
from potentia._files.streams.messages import option, quote
from potentia._files.streams.text import Text
from potentia._graph import Graph


class _Problem(NamedTuple):
    title: str
    fields: tuple[str, ...]  # of an arc, after its ends
    weight: str


_PATHS = _Problem("shortest paths", ("weight",), "weight")
_FLOW = _Problem("least-cost flow", ("low", "capacity", "cost"), "cost")
_RATIO = _Problem("cycle ratio", ("weight", "time"), "weight")  # any other word is its name
_PROBLEMS = {b"sp": _PATHS, b"min": _FLOW}
# These have no weights. They must be refused, not read as a list of edges.
_OTHER_PROBLEMS = (b"max", b"asn", b"edge", b"col")

_EXPECTED = "p sp NODES EDGES"
_PROBLEM_LINE = re.compile(
    rb"(?:^|[\r\n])[ \t]*+p[ \t]++(?:%b)(?:[ \t]++\d++){2}[ \t]*+[#\r\n]"
    % b"|".join([*_PROBLEMS, *_OTHER_PROBLEMS]),
    re.IGNORECASE,
)
_RATIO_LINES = re.compile(
    rb"(?:^|[\r\n])[ \t]*+p[ \t]++\S++(?:[ \t]++\d++){2}(?>\s++c\b[^\r\n]*+)*+"
    rb"\s++a(?:[ \t]++\d++){2}(?:[ \t]++\S++){2}[ \t]*+[#\r\n]",
    re.IGNORECASE,
)
_ARCS_ALONE = re.compile(
    rb"(?>\s*+[cnpt][ \t][^\r\n]*+)*+(?>\s*+a(?:[ \t]++\d++){2}[ \t]++\S++)++\s*+"
)
_KEYWORD_LINE = re.compile(rb"[ \t]*+(?:p[ \t]|[an][ \t]++\d)", re.IGNORECASE)
_MAX_TITLE_LINES = 20


def looks_like_dimacs(head: bytes) -> bool:
    whole_lines = head[: max(head.rfind(b"\n"), head.rfind(b"\r")) + 1]
    return bool(
        head.startswith(b"c potentia/")
        or _PROBLEM_LINE.search(head)
        or _RATIO_LINES.search(head)
        or _ARCS_ALONE.fullmatch(whole_lines)
    )


def _words(text: Text) -> list[bytes]:
    return text.peek_line().partition(b"#")[0].lower().split(maxsplit=4)


def _find_problem(text: Text, notes: Notes) -> _Problem:
    """Pass comments and a title. No edge can be lost with them, as the edges are counted."""
    error = None
    for _ in range(_MAX_TITLE_LINES + 1):
        read_preamble(text, b"c", rb"[cC#]|[tT]\b", notes)
        if not text.fill():
            break
        match _words(text):
            case [b"p", name, *_] if name not in _OTHER_PROBLEMS:
                return _PROBLEMS.get(name, _RATIO)
        here = text.error(f"expected '{_EXPECTED}', found {quote(text.peek_line())}")
        if _KEYWORD_LINE.match(text.data, text.start):
            raise here
        error = error or here
        text.skip_line()
    raise error or text.error(f"the file ends without a '{_EXPECTED}' line", max(1, text.line - 1))


def _listed(problem: _Problem) -> str:
    return ", ".join(map(repr, problem.fields))


def _field(text: Text, problem: _Problem, name: str, wanted: str | int) -> int:
    if (field := str(wanted).lower()) not in problem.fields:
        raise ValueError(
            f"{text.name}: {option(name, wanted)} does not apply to a DIMACS file for "
            f"{problem.title}, whose arcs have {_listed(problem)}"
        )
    return problem.fields.index(field)


def read_dimacs(text: Text, options: TableOptions) -> Graph:
    wanted = None if options.weight is None else str(options.weight).lower()
    if wanted not in (None, *_FLOW.fields, *_RATIO.fields):
        raise ValueError(
            f"{text.name}: {option('weight', options.weight)} does not apply to the dimacs format; "
            f"flow problems have {_listed(_FLOW)}, and cycle ratios {_listed(_RATIO)}"
        )
    notes = Notes()
    problem = _find_problem(text, notes)
    num_nodes, num_edges = read_counts(text, _words(text)[2:], 2, _EXPECTED)
    nodes = declare(text, notes, num_nodes, num_edges)
    field = _field(text, problem, "weight", wanted or problem.weight)
    kept = {str(name): _field(text, problem, "keep", name) for name in options.keep}
    text.report.remarks.append(f"a problem of {problem.title}")
    text.report.columns["weight"] = problem.fields[field]
    unused = [n for f, n in enumerate(problem.fields) if f not in (field, *kept.values())]
    text.report.ignored.update(dict.fromkeys(unused, "the format's own"))
    form = " ".join(["a TAIL HEAD", *map(str.upper, problem.fields)])
    text.skip_line()
    seen = {b"p"}

    def other_line() -> None:
        keyword, *rest = _words(text) or [b""]
        if keyword == b"n" and problem is _FLOW:
            (node,) = read_counts(text, rest[:-1], 1, "n NODE SUPPLY")
            label = nodes[node - 1] if 1 <= node <= num_nodes else node
            text.report.supplies.append((text.line, str(label), rest[-1].decode(errors="replace")))
        elif keyword in seen:
            raise text.error(f"a second {quote(keyword)} line; only one is allowed")
        elif keyword == b"n":
            (source,) = read_counts(text, rest, 1, "n SOURCE")
            if not 1 <= source <= num_nodes:
                raise text.error(f"the source {source} is not a number from 1 to {num_nodes}")
            notes.source = nodes[source - 1]
        elif keyword != b"t":
            raise text.error(f"expected '{form}', found {quote(text.peek_line())}")
        seen.add(keyword)
        text.skip_line()

    def parser_of(field: int) -> ArcParser:
        return ArcParser(
            options.decimal,
            keyword="a",
            comment="c",
            has_ends=True,
            has_weight=True,
            num_nodes=num_nodes,
            before=field,
            after=len(problem.fields) - field - 1,
        )

    edges = read_arcs(
        text,
        parser_of(field),
        num_nodes=num_nodes,
        num_edges=num_edges,
        form=form,
        decimal=options.decimal,
        other_line=other_line,
        kept={name: parser_of(field) for name, field in kept.items()},
    ).join()
    if notes.undirected:
        edges = _one_of_each_pair(text, edges)
    return build_graph(text.name, edges, nodes, notes, options.directed)


def _one_of_each_pair(text: Text, arcs: Edges) -> Edges:
    for part in slices(len(arcs), 1 << 18):
        there, back = arcs[part][0::2], arcs[part][1::2]
        pairs = (
            (there.tails, back.heads),
            (there.heads, back.tails),
            (there.weights, back.weights),
        )
        if not all(np.array_equal(*pair) for pair in pairs):
            raise text.error(
                "the note 'potentia/1 undirected' needs each arc to be followed by its reverse; "
                "remove it to read the arcs as directed",
                1,
            )
    return arcs[0::2]


def dimacs_lines(contents: Contents) -> Iterator[str]:
    """Yield the file. An undirected edge becomes two arcs, so other programs read it rightly."""
    notes = contents.notes(implied_nodes=range(1, len(contents.nodes) + 1))
    notes.source = None
    edges = contents.edges.both_ways() if notes.undirected else contents.edges
    yield from notes.lines("c")
    yield f"p sp {len(contents.nodes)} {len(edges)}\n"
    if contents.source is not None:
        yield f"n {contents.source + 1}\n"
    yield from arc_lines(edges, "a ")
