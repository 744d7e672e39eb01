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
