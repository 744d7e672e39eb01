"""Other libraries' graphs as plain edge lists, which `Graph` then validates.

There is one module for each kind of input, and none imports the library that it serves until it
has been handed one of that library's objects.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple


class EdgeList(NamedTuple):
    """The ends are positions in `nodes`. A weight of None is reported as missing."""

    tails: Any
    heads: Any
    weights: Any
    nodes: Sequence[Hashable]
    directed: bool
    data: Mapping[str, Any] = MappingProxyType({})  # further columns, each an array by edge


def comes_from(library: str, value: object, class_name: str | None = None) -> bool:
    """Whether `value` is an instance of one of a library's classes, without importing it."""
    return any(
        str(base.__module__).partition(".")[0] == library and class_name in (None, base.__name__)
        for base in type(value).__mro__
    )


def wrong_type(expected: str, value: object) -> TypeError:
    """An error that names the converter which does take `value`, if there is one."""
    kind = type(value)
    converters = {
        "Graph.from_networkx": comes_from("networkx", value, "Graph"),
        "Graph.from_scipy": hasattr(value, "tocoo"),
        "Graph.from_igraph": comes_from("igraph", value),
        "Graph.from_rustworkx": comes_from("rustworkx", value),
        "Graph.from_dataframe": hasattr(kind, "columns"),
        "Graph.from_dense": comes_from("numpy", value, "ndarray"),
        "potentia.read": isinstance(value, str) or hasattr(value, "__fspath__"),
        "Graph.from_edges or Graph.from_dense": isinstance(value, list),
        "Graph.from_edges or Graph.from_dataframe": isinstance(value, dict),
    }
    hint = next((f"; try {name}" for name, fits in converters.items() if fits), "")
    library = kind.__module__.partition(".")[0]
    name = kind.__name__ if library == "builtins" else f"{library}.{kind.__name__}"
    return TypeError(f"expected {expected}, not {name}{hint}")


def missing_attribute(
    converter: str, edge: str, wanted: Hashable, present: Sequence[Hashable]
) -> ValueError:
    others = f"it has {', '.join(map(repr, present))}" if present else "it has none"
    return ValueError(
        f"{edge} has no attribute {wanted!r} ({others}); in Graph.{converter}, weight= names "
        "the attribute to use, and weight=None gives every edge the weight 1"
    )
