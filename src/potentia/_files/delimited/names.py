"""Turns the names found in a table of edges into the graph's labels and their order."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from potentia._base.steps import slices
from potentia._edges.tables.nodes import order_labels
from potentia._files.notes import Label, Notes
from potentia._files.streams.messages import format_error, option, quote
from potentia._files.streams.text import Text

ENCODING_ADVICE = (
    f"name its encoding with {option('encoding')}, such as cp1252, cp1251 or shift_jis"
)

# Western words have an accent here and there; other scripts read as Windows-1252 are all accents.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}")


def check_code_page(text: Text, names: Sequence[str]) -> None:
    """Judge, by the names that it gave, the guess that a file is in Windows-1252."""
    line = text.first_line_not_utf8
    if line is None or not (accented := [name for name in names if not name.isascii()]):
        return
    if any(_NOT_WESTERN.search(name) for name in accented):
        raise text.error(f"the file is neither UTF-8 nor Western European; {ENCODING_ADVICE}", line)
    text.warnings.append(
        f"{text.name}, line {line}: the file is not UTF-8, so it was read as Windows-1252, which "
        f"gives names such as {quote(accented[0])}; to confirm or correct that, {ENCODING_ADVICE}"
    )


def label_nodes(
    file_name: str, names: NDArray[np.int64] | list[str], notes: Notes
) -> tuple[Sequence[Label], NDArray[np.int32] | None]:
    """Return the labels, and the position of each name unless that is its index.

    Notes give the order if they list the nodes. Otherwise integers are sorted, and strings stay
    in the order they first appear.
    """
    if notes.escaped and isinstance(names, list):
        names = [name.removeprefix("'") for name in names]
        if len({name for name in names}) < len(names):  # noqa: C416 (a loop can be interrupted)
            cause = "a name appears both with and without the apostrophe that marks it as text"
            raise format_error(file_name, None, cause)
    if notes.nodes is not None:
        return notes.nodes, positions_among(notes.nodes, names, file_name)
    return order_labels(names)


def positions_among(
    nodes: Sequence[Label], names: NDArray[np.int64] | Sequence[Hashable], file_name: str
) -> NDArray[np.int32]:
    positions = np.empty(len(names), np.int32)
    if (
        isinstance(nodes, range)
        and isinstance(names, np.ndarray)
        and (not len(names) or (int(names.min()) in nodes and int(names.max()) in nodes))
        and nodes.start >= -(2**63)
    ):
        for part in slices(len(names), 1 << 20):
            positions[part] = names[part] - nodes.start
        return positions
    index = {str(label): position for position, label in enumerate(nodes)}
    try:
        for part in slices(len(names)):
            positions[part] = [index[str(name)] for name in names[part]]
    except KeyError as error:
        raise format_error(
            file_name,
            None,
            f"the node {quote(error.args[0])} is not among those in the file's 'potentia/1' "
            "notes; add it there, or remove the notes that list the nodes",
        ) from None
    return positions
