# cython: language_level=3, freethreading_compatible=True
"""The C library for other Cython modules: ``from potentia cimport capi``."""

from potentia cimport libpotentia as c

from potentia._graph import Graph as _Graph
from potentia._graph import core_of as _core_of


cdef const pt_graph *graph_of(object graph) except NULL:
    if not isinstance(graph, _Graph):
        raise TypeError(f"expected a potentia.Graph, not {type(graph).__name__}")
    return <const pt_graph *><size_t>_core_of(graph).address


pt_status_message = c.pt_status_message
pt_method_name = c.pt_method_name
pt_graph_new = c.pt_graph_new
pt_graph_with_weights = c.pt_graph_with_weights
pt_graph_free = c.pt_graph_free
pt_graph_num_nodes = c.pt_graph_num_nodes
pt_graph_num_edges = c.pt_graph_num_edges
pt_graph_weight_type = c.pt_graph_weight_type
pt_graph_edges = c.pt_graph_edges
pt_default_options = c.pt_default_options
pt_solve = c.pt_solve
pt_solve_parallel = c.pt_solve_parallel
pt_find_negative_cycle = c.pt_find_negative_cycle
pt_result_free = c.pt_result_free
pt_result_is_exact = c.pt_result_is_exact
pt_result_distance = c.pt_result_distance
pt_result_distances = c.pt_result_distances
pt_result_predecessor = c.pt_result_predecessor
pt_result_predecessor_edge = c.pt_result_predecessor_edge
pt_result_bad_edge = c.pt_result_bad_edge
pt_result_cycle = c.pt_result_cycle
pt_result_stats = c.pt_result_stats
pt_solve_walks = c.pt_solve_walks
pt_finder_new = c.pt_finder_new
pt_finder_free = c.pt_finder_free
pt_finder_potentials = c.pt_finder_potentials
pt_search_new = c.pt_search_new
pt_search_free = c.pt_search_free
pt_search_path = c.pt_search_path
pt_search_tree = c.pt_search_tree
pt_search_rows = c.pt_search_rows
pt_graph_edges_at = c.pt_graph_edges_at
pt_graph_with_some_weights = c.pt_graph_with_some_weights
pt_graph_reversed = c.pt_graph_reversed
pt_graph_negated = c.pt_graph_negated
pt_graph_check_potentials = c.pt_graph_check_potentials
pt_graph_reduced = c.pt_graph_reduced
pt_negative_cycles = c.pt_negative_cycles
pt_cycle_list_free = c.pt_cycle_list_free
pt_cycle_list_size = c.pt_cycle_list_size
pt_cycle_list_cycles = c.pt_cycle_list_cycles
pt_find_mean_cycle = c.pt_find_mean_cycle
pt_mean_cycle_free = c.pt_mean_cycle_free
pt_simple_paths_new = c.pt_simple_paths_new
pt_simple_paths_free = c.pt_simple_paths_free
pt_simple_paths_next = c.pt_simple_paths_next
pt_range_new = c.pt_range_new
pt_range_free = c.pt_range_free
pt_range_within = c.pt_range_within
pt_range_charges = c.pt_range_charges
pt_range_route = c.pt_range_route
pt_index_new = c.pt_index_new
pt_index_free = c.pt_index_free
pt_index_bytes = c.pt_index_bytes
pt_index_words = c.pt_index_words
pt_index_load = c.pt_index_load
pt_index_search_new = c.pt_index_search_new
pt_index_search_free = c.pt_index_search_free
pt_index_search_path = c.pt_index_search_path
pt_floyd_warshall = c.pt_floyd_warshall
pt_dynamic_new = c.pt_dynamic_new
pt_dynamic_from_graph = c.pt_dynamic_from_graph
pt_dynamic_free = c.pt_dynamic_free
pt_dynamic_describe = c.pt_dynamic_describe
pt_dynamic_add_nodes = c.pt_dynamic_add_nodes
pt_dynamic_add_edge = c.pt_dynamic_add_edge
pt_dynamic_get_edge = c.pt_dynamic_get_edge
pt_dynamic_set_weight = c.pt_dynamic_set_weight
pt_dynamic_remove_edge = c.pt_dynamic_remove_edge
pt_dynamic_edges = c.pt_dynamic_edges
pt_dynamic_push = c.pt_dynamic_push
pt_dynamic_pop = c.pt_dynamic_pop
pt_dynamic_check = c.pt_dynamic_check
pt_dynamic_potential = c.pt_dynamic_potential
pt_dynamic_path = c.pt_dynamic_path
pt_dynamic_saved_size = c.pt_dynamic_saved_size
pt_dynamic_save = c.pt_dynamic_save
pt_dynamic_load = c.pt_dynamic_load
