"""`Graph`, and the few functions by which the folders above reach its core."""

from potentia._graph.access import (
    as_graph,
    build,
    core_of,
    describe_edge,
    edges_of,
    tolerance_for,
    units_of,
    without_labels,
)
from potentia._graph.by_node import by_node, is_series, labelled
from potentia._graph.graph import Graph
from potentia._graph.scale import on_one_scale

__all__ = [
    "Graph",
    "as_graph",
    "build",
    "by_node",
    "core_of",
    "describe_edge",
    "edges_of",
    "is_series",
    "labelled",
    "on_one_scale",
    "tolerance_for",
    "units_of",
    "without_labels",
]
