"""What NetworkX learns of the ``potentia`` backend at every ``import networkx``.

This stands outside the package, and imports nothing, so that the import stays cheap.
"""

_FUNCTIONS = (
    "all_pairs_all_shortest_paths",
    "all_pairs_bellman_ford_path",
    "all_pairs_bellman_ford_path_length",
    "all_shortest_paths",
    "average_shortest_path_length",
    "bellman_ford_path",
    "bellman_ford_path_length",
    "bellman_ford_predecessor_and_distance",
    "capacity_scaling",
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
    "single_source_all_shortest_paths",
    "single_source_bellman_ford",
    "single_source_bellman_ford_path",
    "single_source_bellman_ford_path_length",
)


def backend_info() -> dict[str, object]:
    return {
        "backend_name": "potentia",
        "project": "potentia",
        "package": "potentia",
        "short_summary": "Compiled shortest paths with negative weights.",
        "functions": {name: {} for name in _FUNCTIONS},
    }
