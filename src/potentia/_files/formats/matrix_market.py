"""Matrix Market: the entry in row i and column j is an edge from node i to node j."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from potentia._base.steps import interruptibly, slices
from potentia._core.parse import ArcParser
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.weights import absent
from potentia._files.contents import Contents
from potentia._files.edges import Edges, build_graph
from potentia._files.formats.numbered import arc_lines, declare, read_arcs, read_counts
from potentia._files.notes import Notes, read_preamble
from potentia._files.streams.messages import format_error, quote
from potentia._files.streams.text import Text
from potentia._graph import Graph

_BANNER = "%%MatrixMarket matrix coordinate {field} {symmetry}"
# Writers drop or add a percent sign, and put blanks or comments before the banner.
_BANNER_START = rb"[ \t]*+%++[ \t]*+matrix[ \t]?market[ \t]++(?=matrix[ \t]++(?:coord|array))"
_OPENS_WITH_BANNER = re.compile(
    rb"\s*+%%%%matrixmarket|(?>\s*+(?!%b)[%%#][^\r\n]*+)*+\s*+%b" % (_BANNER_START, _BANNER_START),
    re.IGNORECASE,
)
_BANNER_WORDS = (
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric", "skew-symmetric"),
)
_SYNONYMS = {"float": "real", "hermitian": "symmetric"}
_SYNONYMS |= dict.fromkeys(["asymmetric", "unsymmetric", "nonsymmetric"], "general")


def looks_like_matrix_market(head: bytes) -> bool:
    return _OPENS_WITH_BANNER.match(head) is not None


def _read_banner(text: Text) -> list[str]:
    """Return the storage, the field and the symmetry."""
    read_preamble(text, b"%", rb"#|%(?!%*+[ \t]*+(?i:matrixmarket|matrix market matrix))", Notes())
    line = text.peek_line()
    banner = line[:200].decode(errors="replace").lower().replace("matrix market", "matrixmarket")
    words = [_SYNONYMS.get(word, word) for word in banner.lstrip("% \t").split()]
    if len(words) == 4:
        words.append("general")
    if len(words) != 5 or words[:2] != ["matrixmarket", "matrix"]:
        example = _BANNER.format(field="real", symmetry="general")
        raise text.error(f"expected a line such as '{example}', found {quote(line)}")
    for word, known in zip(words[2:], _BANNER_WORDS, strict=True):
        if word not in known:
            raise text.error(f"a {quote(word)} matrix is no graph; expected {' or '.join(known)}")
    if words[2:4] == ["array", "pattern"]:
        raise text.error("an array cannot be a pattern")
    text.report.remarks.append(" ".join(words[2:]))
    text.skip_line()
    return words[2:]


def read_matrix_market(text: Text, options: TableOptions) -> Graph:
    storage, field, symmetry = _read_banner(text)
    is_sparse, is_skew = storage == "coordinate", symmetry == "skew-symmetric"
    notes = Notes(undirected=symmetry == "symmetric")
    read_preamble(text, b"%", rb"[%#]", notes)

    form = "ROWS COLUMNS ENTRIES" if is_sparse else "ROWS COLUMNS"
    words = text.peek_line().split(maxsplit=3)
    size, columns, *listed = read_counts(text, words, len(form.split()), form)
    if size != columns:
        raise text.error(f"the matrix is {size} by {columns}, and a graph needs a square one")
    triangle = size * (size - 1 if is_skew else size + 1) // 2
    entries = listed[0] if is_sparse else size * size if symmetry == "general" else triangle
    nodes = declare(text, notes, size, 2 * entries if is_skew else entries)
    text.skip_line()

    has_weight, is_real = field != "pattern", field in ("real", "double")
    parser = ArcParser(
        options.decimal,
        keyword="",
        comment="%",
        has_ends=is_sparse,
        has_weight=has_weight,
        num_nodes=size,
        is_real=is_real,
    )
    form = " ".join(["ROW COLUMN"] * is_sparse + ["VALUE"] * has_weight)
    edges = read_arcs(
        text,
        parser,
        num_nodes=size,
        num_edges=entries,
        form=form,
        decimal=options.decimal,
        is_real=is_real,
    ).join()
    if not is_sparse:
        _place_dense_entries(edges, size, symmetry)
    elif symmetry != "general":
        _check_one_triangle(text, edges, symmetry)
    if is_skew:
        edges = _with_negated_mirror(text.name, edges)
    if options.no_edge is not None:
        edges = edges[~absent(edges.weights, options.no_edge)]
    return build_graph(text.name, edges, nodes, notes, options.directed)


def _check_one_triangle(text: Text, edges: Edges, symmetry: str) -> None:
    """Warn of a pair that is stored both ways with values that contradict the banner."""
    is_above, is_below = edges.tails < edges.heads, edges.tails > edges.heads
    sign = -1 if symmetry == "skew-symmetric" else 1
    if sign < 0 and edges.weights[is_above == is_below].any():
        raise format_error(text.name, None, "a skew-symmetric matrix has zeros on its diagonal")
    if not (is_above.any() and is_below.any()):
        return
    above, below = edges[is_above], edges[is_below]
    _, there, back = interruptibly(
        lambda: np.intersect1d(_pair_keys(above, False), _pair_keys(below, False), False, True)
    )
    if len(differing := there[above.weights[there] != sign * below.weights[back]]):
        row, column = above.tails[differing[0]] + 1, above.heads[differing[0]] + 1
        text.warn(
            f"the matrix is said to be {symmetry}, but the entries ({row}, {column}) and "
            f"({column}, {row}) disagree; each was read both ways. If the edges go one way, "
            "write 'general' in the first line"
        )


def _pair_keys(edges: Edges, directed: bool) -> NDArray[np.int64]:
    """Return a number for each edge that only those parallel to it share."""
    ends = edges.tails, edges.heads
    first, second = ends if directed else (np.maximum(*ends), np.minimum(*ends))
    keys: NDArray[np.int64] = first.astype(np.int64) << 32 | second
    return keys


def _place_dense_entries(edges: Edges, size: int, symmetry: str) -> None:
    """Set the ends of values listed column by column, the lower triangle only if symmetric."""
    done = 0
    for column in range(size):
        first_row = {"general": 0, "symmetric": column, "skew-symmetric": column + 1}[symmetry]
        there = edges[done : done + size - first_row]
        there.tails[:] = np.arange(first_row, size)
        there.heads[:] = column
        done += len(there)


def _with_negated_mirror(name: str, edges: Edges) -> Edges:
    pairs = edges.both_ways()
    unnegatable = np.inf if edges.weights.dtype.kind == "f" else np.iinfo(np.int64).min
    for part in slices(len(edges), 1 << 18):
        mirrored = pairs.weights[1::2][part]
        if (mirrored == unnegatable).any():
            cause = f"a skew-symmetric matrix cannot hold {unnegatable}: its negative is no weight"
            raise format_error(name, None, cause)
        mirrored *= -1
    return pairs


def _warn_of_parallel_edges(contents: Contents) -> None:
    keys = interruptibly(lambda: np.sort(_pair_keys(contents.edges, contents.directed)))
    if len(repeated := keys[1:][keys[1:] == keys[:-1]]):
        tail, head = (contents.nodes[end] for end in divmod(int(repeated[0]), 1 << 32))
        contents.warnings.append(
            f"there are parallel edges, as between {tail!r} and {head!r}. potentia reads them back "
            "as they are, but SciPy, MATLAB and other readers of Matrix Market sum their weights"
        )


def matrix_market_lines(contents: Contents) -> Iterator[str]:
    size, edges = len(contents.nodes), contents.edges
    _warn_of_parallel_edges(contents)
    notes = contents.notes(implied_nodes=range(1, size + 1))
    notes.undirected = notes.floats = False  # the banner says both
    field = "real" if edges.weights.dtype.kind == "f" else "integer"
    symmetry = "general" if contents.directed else "symmetric"
    yield _BANNER.format(field=field, symmetry=symmetry) + "\n"
    yield from notes.lines("%")
    yield f"{size} {size} {len(edges)}\n"
    for part in slices(len(edges)):
        block = edges[part]
        if not contents.directed:  # the format stores the lower triangle
            ends = block.tails, block.heads
            block = Edges(np.maximum(*ends), np.minimum(*ends), block.weights)
        yield from arc_lines(block, "")
