# All of potentia.h for other Cython modules, under the same names. The functions are found when
# such a module is imported, so it links against nothing.
from libc.stdint cimport int32_t, int64_t, uint32_t

from potentia.libpotentia cimport (
    PT_MAX_SIZE, PT_INT_UNREACHED, PT_INT_MINUS_INFINITY, PT_OK, PT_NEGATIVE_CYCLE, PT_NO_MEMORY,
    PT_OVERFLOW, PT_TIMEOUT, PT_INTERRUPTED, PT_BAD_ARGUMENT, PT_BAD_NODE, PT_BAD_WEIGHT,
    PT_NEGATIVE_EDGE, PT_EDGE_ON_CYCLE, PT_NEGATIVE_EDGE_ON_CYCLE, PT_INT32, PT_INT64, PT_FLOAT64,
    PT_AUTO, PT_POT, PT_POT1, PT_BF, PT_BFP, PT_PAPE, PT_TWO_Q, PT_THRESH, PT_GOR, PT_GOR1,
    PT_TARJAN, PT_DIJKSTRA, PT_DAG, PT_TWO_LEVELS, PT_SAUNDERS_TAKAOKA, PT_CANTONE_FARO,
    PT_NUM_METHODS, PT_HEAP_DARY, PT_HEAP_PAIRING, PT_HEAP_FIBONACCI,
)
from potentia.libpotentia cimport (
    c_bool, pt_status, pt_type, pt_method, pt_heap_kind, pt_stop, pt_graph, pt_edge_list,
    pt_options, pt_result, pt_cycle, pt_stats, pt_step, pt_walks, pt_finder, pt_search, pt_path,
    pt_rows, pt_potentials, pt_cycle_options, pt_cycle_list, pt_mean_options, pt_wide,
    pt_mean_cycle, pt_route, pt_simple_paths, pt_range, pt_reached, pt_battery, pt_index,
    pt_index_search, pt_matrix, pt_dynamic, pt_number, pt_dynamic_info, pt_dynamic_edge,
    pt_dynamic_walk,
)

# The graph inside a potentia.Graph, valid for as long as that object lives.
cdef const pt_graph *graph_of(object graph) except NULL

cdef const char *(*pt_status_message)(pt_status) noexcept nogil
cdef const char *(*pt_method_name)(pt_method) noexcept nogil
cdef pt_status (*pt_graph_new)(
    const pt_edge_list *, const pt_stop *, pt_graph **, int64_t *
) noexcept nogil
cdef pt_status (*pt_graph_with_weights)(
    const pt_graph *, pt_type, const void *, const pt_stop *, pt_graph **, int64_t *
) noexcept nogil
cdef void (*pt_graph_free)(pt_graph *) noexcept nogil
cdef int32_t (*pt_graph_num_nodes)(const pt_graph *) noexcept nogil
cdef int32_t (*pt_graph_num_edges)(const pt_graph *) noexcept nogil
cdef pt_type (*pt_graph_weight_type)(const pt_graph *) noexcept nogil
cdef pt_status (*pt_graph_edges)(
    const pt_graph *, const pt_stop *, int32_t *, int32_t *, void *
) noexcept nogil
cdef pt_options (*pt_default_options)() noexcept nogil
cdef pt_status (*pt_solve)(const pt_graph *, const pt_options *, pt_result **) noexcept nogil
cdef pt_status (*pt_solve_parallel)(
    const pt_graph *, const pt_options *, int32_t, pt_result **
) noexcept nogil
cdef pt_status (*pt_find_negative_cycle)(
    const pt_graph *, const pt_options *, pt_result **
) noexcept nogil
cdef void (*pt_result_free)(pt_result *) noexcept nogil
cdef c_bool (*pt_result_is_exact)(const pt_result *) noexcept nogil
cdef double (*pt_result_distance)(const pt_result *, int32_t) noexcept nogil
cdef const void *(*pt_result_distances)(const pt_result *) noexcept nogil
cdef int32_t (*pt_result_predecessor)(const pt_result *, int32_t) noexcept nogil
cdef int32_t (*pt_result_predecessor_edge)(const pt_result *, int32_t) noexcept nogil
cdef int32_t (*pt_result_bad_edge)(const pt_result *) noexcept nogil
cdef const pt_cycle *(*pt_result_cycle)(const pt_result *) noexcept nogil
cdef const pt_stats *(*pt_result_stats)(const pt_result *) noexcept nogil
cdef pt_status (*pt_solve_walks)(
    const pt_graph *, const pt_options *, pt_walks *, pt_result **
) noexcept nogil
cdef pt_status (*pt_finder_new)(
    const pt_graph *, const pt_options *, pt_finder **, pt_result **
) noexcept nogil
cdef void (*pt_finder_free)(pt_finder *) noexcept nogil
cdef const pt_result *(*pt_finder_potentials)(const pt_finder *) noexcept nogil
cdef pt_status (*pt_search_new)(const pt_finder *, const pt_stop *, pt_search **) noexcept nogil
cdef void (*pt_search_free)(pt_search *) noexcept nogil
cdef pt_status (*pt_search_path)(
    pt_search *, int32_t, int32_t, const pt_stop *, pt_path *
) noexcept nogil
cdef pt_status (*pt_search_tree)(pt_search *, int32_t, const pt_stop *, pt_result **) noexcept nogil
cdef pt_status (*pt_search_rows)(pt_search *, const pt_rows *, const pt_stop *) noexcept nogil
cdef pt_status (*pt_graph_edges_at)(
    const pt_graph *, const int64_t *, int64_t, const pt_stop *, int32_t *, int32_t *, void *
) noexcept nogil
cdef pt_status (*pt_graph_with_some_weights)(
    const pt_graph *, const int64_t *, int64_t, pt_type, const void *, const pt_stop *,
    pt_graph **, int64_t *
) noexcept nogil
cdef pt_status (*pt_graph_reversed)(const pt_graph *, const pt_stop *, pt_graph **) noexcept nogil
cdef pt_status (*pt_graph_negated)(const pt_graph *, const pt_stop *, pt_graph **) noexcept nogil
cdef pt_status (*pt_graph_check_potentials)(
    const pt_graph *, const pt_potentials *, const pt_stop *, int64_t *
) noexcept nogil
cdef pt_status (*pt_graph_reduced)(
    const pt_graph *, const pt_potentials *, const pt_stop *, pt_graph **, int64_t *
) noexcept nogil
cdef pt_status (*pt_negative_cycles)(
    const pt_graph *, const pt_cycle_options *, pt_cycle_list **
) noexcept nogil
cdef void (*pt_cycle_list_free)(pt_cycle_list *) noexcept nogil
cdef int64_t (*pt_cycle_list_size)(const pt_cycle_list *) noexcept nogil
cdef const pt_cycle *(*pt_cycle_list_cycles)(const pt_cycle_list *) noexcept nogil
cdef pt_status (*pt_find_mean_cycle)(
    const pt_graph *, const pt_mean_options *, pt_mean_cycle **
) noexcept nogil
cdef void (*pt_mean_cycle_free)(pt_mean_cycle *) noexcept nogil
cdef pt_status (*pt_simple_paths_new)(
    const pt_graph *, int32_t, int32_t, const pt_options *, pt_simple_paths **, pt_result **
) noexcept nogil
cdef void (*pt_simple_paths_free)(pt_simple_paths *) noexcept nogil
cdef pt_status (*pt_simple_paths_next)(
    pt_simple_paths *, const pt_stop *, pt_route *
) noexcept nogil
cdef pt_status (*pt_range_new)(const pt_finder *, const pt_stop *, pt_range **) noexcept nogil
cdef void (*pt_range_free)(pt_range *) noexcept nogil
cdef pt_status (*pt_range_within)(
    pt_range *, int32_t, pt_type, const void *, const pt_stop *, pt_reached *
) noexcept nogil
cdef pt_status (*pt_range_charges)(
    pt_range *, int32_t, const pt_battery *, const pt_stop *, pt_reached *
) noexcept nogil
cdef pt_status (*pt_range_route)(
    pt_range *, int32_t, int32_t, const pt_battery *, const pt_stop *, pt_route *, pt_reached *
) noexcept nogil
cdef pt_status (*pt_index_new)(
    const pt_finder *, const pt_stop *, int32_t *, pt_index **
) noexcept nogil
cdef void (*pt_index_free)(pt_index *) noexcept nogil
cdef size_t (*pt_index_bytes)(const pt_index *) noexcept nogil
cdef const uint32_t *(*pt_index_words)(const pt_index *, size_t *) noexcept nogil
cdef pt_status (*pt_index_load)(
    const pt_finder *, const uint32_t *, size_t, const pt_stop *, pt_index **
) noexcept nogil
cdef pt_status (*pt_index_search_new)(
    const pt_index *, const pt_stop *, pt_index_search **
) noexcept nogil
cdef void (*pt_index_search_free)(pt_index_search *) noexcept nogil
cdef pt_status (*pt_index_search_path)(
    pt_index_search *, int32_t, int32_t, c_bool, const pt_stop *, pt_path *
) noexcept nogil
cdef pt_status (*pt_floyd_warshall)(
    const pt_graph *, const pt_options *, pt_matrix *, pt_result **
) noexcept nogil
cdef pt_status (*pt_dynamic_new)(c_bool, double, pt_dynamic **) noexcept nogil
cdef pt_status (*pt_dynamic_from_graph)(
    const pt_graph *, int64_t, double, const pt_stop *, pt_dynamic **
) noexcept nogil
cdef void (*pt_dynamic_free)(pt_dynamic *) noexcept nogil
cdef pt_dynamic_info (*pt_dynamic_describe)(const pt_dynamic *) noexcept nogil
cdef pt_status (*pt_dynamic_add_nodes)(pt_dynamic *, int32_t) noexcept nogil
cdef pt_status (*pt_dynamic_add_edge)(
    pt_dynamic *, int32_t, int32_t, pt_number, int64_t *
) noexcept nogil
cdef pt_status (*pt_dynamic_get_edge)(
    const pt_dynamic *, int64_t, pt_dynamic_edge *
) noexcept nogil
cdef pt_status (*pt_dynamic_set_weight)(pt_dynamic *, int64_t, pt_number) noexcept nogil
cdef pt_status (*pt_dynamic_remove_edge)(pt_dynamic *, int64_t) noexcept nogil
cdef pt_status (*pt_dynamic_edges)(
    const pt_dynamic *, const pt_stop *, pt_dynamic_edge *
) noexcept nogil
cdef pt_status (*pt_dynamic_push)(pt_dynamic *) noexcept nogil
cdef pt_status (*pt_dynamic_pop)(pt_dynamic *) noexcept nogil
cdef pt_status (*pt_dynamic_check)(pt_dynamic *, const pt_stop *, pt_dynamic_walk *) noexcept nogil
cdef pt_status (*pt_dynamic_potential)(
    pt_dynamic *, int32_t, const pt_stop *, pt_number *
) noexcept nogil
cdef pt_status (*pt_dynamic_path)(
    pt_dynamic *, int32_t, int32_t, const pt_stop *, pt_dynamic_walk *
) noexcept nogil
cdef size_t (*pt_dynamic_saved_size)(const pt_dynamic *) noexcept nogil
cdef pt_status (*pt_dynamic_save)(const pt_dynamic *, const pt_stop *, int64_t *) noexcept nogil
cdef pt_status (*pt_dynamic_load)(
    const int64_t *, size_t, c_bool, double, const pt_stop *, pt_dynamic **
) noexcept nogil
