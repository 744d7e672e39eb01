"""What a saved file says of a graph beyond the core's arrays. docs/saving.md has the format."""

from __future__ import annotations

import json
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import stepwise
from potentia._base.checks import DEFAULT_TOL, checked_int, checked_tol
from potentia._base.steps import slices
from potentia._base.units import MAX_DENOMINATOR, Units
from potentia._core import CoreGraph
from potentia._graph.graph import Graph

_MARK = b"potentia"
_HEADER_BYTES = 16
_RAW_KINDS = "biufmMSU"
_PLAIN = (str, int, float, bool, type(None))


def _as_codes(name: str, column: NDArray[Any]) -> tuple[NDArray[np.int32], list[Any]]:
    """A column of objects as its different values, and for each edge the place of its own."""
    places: dict[tuple[type, Any], int] = {}

    def place_of(value: Any) -> int:
        value = value.item() if isinstance(value, np.generic) else value
        if type(value) not in _PLAIN:
            raise ValueError(
                f"the column {name!r} cannot be saved: it holds a {type(value).__name__}, and "
                "files hold numbers, strings and None"
            )
        return places.setdefault((type(value), value), len(places))

    codes = np.fromiter(map(place_of, stepwise(column)), np.int32, len(column))
    return codes, [value for _, value in places]


def notes_of(graph: Graph) -> bytearray:
    nodes, columns, arrays = graph.nodes, [], []
    for name, column in graph.edge_data.items():
        array, values = (
            (column, None) if column.dtype.kind in _RAW_KINDS else _as_codes(name, column)
        )
        columns.append({"name": name, "dtype": array.dtype.str, "values": values})
        arrays.append(array)
    facts = {
        "range": [nodes.start, nodes.step] if isinstance(nodes, range) else None,
        "source": None if graph.source is None else graph.index(graph.source),
        "denominator": graph._units.denominator,
        "tolerance": graph._units.tolerance,
        "columns": columns,
    }
    text = json.dumps(facts).encode()
    notes = bytearray(_MARK + len(text).to_bytes(8, "little") + text)
    for array in arrays:
        notes += bytes(-len(notes) % _HEADER_BYTES)
        for part in slices(len(array)):
            notes += array[part].tobytes()
    return notes


def _column(facts: dict[str, Any], notes: memoryview, count: int, at: int) -> tuple[Any, int]:
    """The column that follows byte `at`, and where it ends."""
    dtype, values = np.dtype(str(facts["dtype"])), facts["values"]
    if dtype.kind not in _RAW_KINDS:
        raise ValueError(f"a column has the type {dtype}")
    at += -at % _HEADER_BYTES
    column = np.frombuffer(notes, dtype, count, at)
    if dtype.kind == "U" and column.view(dtype.str[0] + "u4").max(initial=0) > 0x10FFFF:
        raise ValueError("a column of text holds what is no character")
    end = at + column.nbytes
    return column if values is None else np.fromiter(values, object, len(values))[column], end


def noted_graph(core: CoreGraph, labels: Sequence[Hashable] | None, notes: memoryview) -> Graph:
    """Notes without the mark are some C program's own."""
    end = _HEADER_BYTES + int.from_bytes(notes[len(_MARK) : _HEADER_BYTES], "little")
    facts = json.loads(bytes(notes[_HEADER_BYTES:end])) if notes[: len(_MARK)] == _MARK else {}
    start, step = facts.get("range") or (0, 1)
    nodes = range(start, start + step * core.num_nodes, step) if labels is None else labels
    graph = Graph._of_plain_numbers(core, nodes, None, core.directed)
    denominator = checked_int("denominator", facts.get("denominator", 1), 1, MAX_DENOMINATOR)
    tolerance = checked_tol(facts.get("tolerance", DEFAULT_TOL))
    graph._hold(core, Units(False, denominator, tolerance))
    if (source := facts.get("source")) is not None:
        graph._source = nodes[checked_int("source", source, 0, len(nodes) - 1)]
    data = {}
    for column in facts.get("columns", ()):
        data[column["name"]], end = _column(column, notes, core.num_edges, end)
    graph._keep(data)
    return graph
