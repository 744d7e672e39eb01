"""The NetworkX backend. NetworkX serves each function that it finds here by name."""

from potentia._networkx.flows import (
    capacity_scaling,
    max_flow_min_cost,
    min_cost_flow,
    min_cost_flow_cost,
    network_simplex,
)
from potentia._networkx.floyd import (
    floyd_warshall,
    floyd_warshall_numpy,
    floyd_warshall_predecessor_and_distance,
    floyd_warshall_tree,
)
from potentia._networkx.generic import (
    all_pairs_all_shortest_paths,
    all_shortest_paths,
    average_shortest_path_length,
    shortest_path,
    shortest_path_length,
    should_run,
    single_source_all_shortest_paths,
)
from potentia._networkx.graphs import convert_from_nx, convert_to_nx
from potentia._networkx.routes import (
    dag_longest_path,
    dag_longest_path_length,
    shortest_simple_paths,
)
from potentia._networkx.weighted import (
    all_pairs_bellman_ford_path,
    all_pairs_bellman_ford_path_length,
    bellman_ford_path,
    bellman_ford_path_length,
    bellman_ford_predecessor_and_distance,
    find_negative_cycle,
    goldberg_radzik,
    johnson,
    negative_edge_cycle,
    single_source_bellman_ford,
    single_source_bellman_ford_path,
    single_source_bellman_ford_path_length,
)

__all__ = [
    "all_pairs_all_shortest_paths",
    "all_pairs_bellman_ford_path",
    "all_pairs_bellman_ford_path_length",
    "all_shortest_paths",
    "average_shortest_path_length",
    "bellman_ford_path",
    "bellman_ford_path_length",
    "bellman_ford_predecessor_and_distance",
    "capacity_scaling",
    "convert_from_nx",
    "convert_to_nx",
    "dag_longest_path",
    "dag_longest_path_length",
    "find_negative_cycle",
    "floyd_warshall",
    "floyd_warshall_numpy",
    "floyd_warshall_predecessor_and_distance",
    "floyd_warshall_tree",
    "goldberg_radzik",
    "johnson",
    "max_flow_min_cost",
    "min_cost_flow",
    "min_cost_flow_cost",
    "negative_edge_cycle",
    "network_simplex",
    "shortest_path",
    "shortest_path_length",
    "shortest_simple_paths",
    "should_run",
    "single_source_all_shortest_paths",
    "single_source_bellman_ford",
    "single_source_bellman_ford_path",
    "single_source_bellman_ford_path_length",
]
