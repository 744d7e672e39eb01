"""`Graph`, and the few functions by which the folders above reach its core."""

from potentia._graph.access import (
    as_graph,
    build,
    core_of,
    describe_edge,
    edges_of,
    from_adjacency,
    index_labels,
    tolerance_for,
    units_of,
    without_labels,
)
from potentia._graph.edge_data import edge_values
from potentia._graph.graph import Graph

__all__ = [
    "Graph",
    "as_graph",
    "build",
    "core_of",
    "describe_edge",
    "edge_values",
    "edges_of",
    "from_adjacency",
    "index_labels",
    "tolerance_for",
    "units_of",
    "without_labels",
]
