# Declarations of potentia.h, which documents them.
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t


cdef extern from "potentia.h" nogil:
    ctypedef bint c_bool "bool"

    const int32_t PT_MAX_SIZE
    const int64_t PT_INT_UNREACHED
    const int64_t PT_INT_MINUS_INFINITY

    ctypedef enum pt_status:
        PT_OK
        PT_NEGATIVE_CYCLE
        PT_NO_MEMORY
        PT_OVERFLOW
        PT_TIMEOUT
        PT_INTERRUPTED
        PT_BAD_ARGUMENT
        PT_BAD_NODE
        PT_BAD_WEIGHT
        PT_NEGATIVE_EDGE
        PT_EDGE_ON_CYCLE
        PT_NEGATIVE_EDGE_ON_CYCLE

    ctypedef enum pt_type:
        PT_INT32
        PT_INT64
        PT_FLOAT64

    ctypedef enum pt_method:
        PT_AUTO
        PT_POT
        PT_POT1
        PT_BF
        PT_BFP
        PT_PAPE
        PT_TWO_Q
        PT_THRESH
        PT_GOR
        PT_GOR1
        PT_TARJAN
        PT_DIJKSTRA
        PT_DAG
        PT_TWO_LEVELS
        PT_SAUNDERS_TAKAOKA
        PT_CANTONE_FARO
        PT_NUM_METHODS

    ctypedef enum pt_heap_kind:
        PT_HEAP_DARY
        PT_HEAP_PAIRING
        PT_HEAP_FIBONACCI

    ctypedef struct pt_stop:
        double timeout
        c_bool (*interrupted)(void *context) noexcept nogil
        void *context

    ctypedef struct pt_graph:
        pass

    ctypedef struct pt_edge_list:
        int64_t num_nodes
        int64_t num_edges
        pt_type node_type
        const void *tails
        const void *heads
        pt_type weight_type
        const void *weights
        bint undirected

    ctypedef struct pt_options:
        const int32_t *sources
        int32_t num_sources
        const void *starts
        pt_type start_type
        pt_method method
        pt_heap_kind heap
        double tolerance
        bint mark_negative_cycles
        pt_stop stop

    ctypedef struct pt_result:
        pass

    ctypedef struct pt_cycle:
        int32_t length
        const int32_t *nodes
        const int32_t *edges
        const void *weights
        const pt_cycle *next

    ctypedef struct pt_stats:
        char method[128]
        int64_t scans
        int64_t edges_scanned
        int64_t passes

    const char *pt_status_message(pt_status status)
    const char *pt_method_name(pt_method method)

    pt_status pt_graph_new(
        const pt_edge_list *edges, const pt_stop *stop, pt_graph **graph, int64_t *bad_edge
    )
    pt_status pt_graph_with_weights(
        const pt_graph *base,
        pt_type weight_type,
        const void *weights,
        const pt_stop *stop,
        pt_graph **graph,
        int64_t *bad_edge,
    )
    void pt_graph_free(pt_graph *graph)
    int32_t pt_graph_num_nodes(const pt_graph *graph)
    int32_t pt_graph_num_edges(const pt_graph *graph)
    pt_type pt_graph_weight_type(const pt_graph *graph)
    pt_status pt_graph_edges(
        const pt_graph *graph, const pt_stop *stop, int32_t *tails, int32_t *heads, void *weights
    )

    pt_options pt_default_options()
    pt_status pt_solve(const pt_graph *graph, const pt_options *options, pt_result **result)
    pt_status pt_solve_parallel(
        const pt_graph *graph, const pt_options *options, int32_t workers, pt_result **result
    )
    pt_status pt_find_negative_cycle(
        const pt_graph *graph, const pt_options *options, pt_result **result
    )
    void pt_result_free(pt_result *result)
    bint pt_result_is_exact(const pt_result *result)
    double pt_result_distance(const pt_result *result, int32_t node)
    const void *pt_result_distances(const pt_result *result)
    int32_t pt_result_predecessor(const pt_result *result, int32_t node)
    int32_t pt_result_predecessor_edge(const pt_result *result, int32_t node)
    int32_t pt_result_bad_edge(const pt_result *result)
    const pt_cycle *pt_result_cycle(const pt_result *result)
    const pt_stats *pt_result_stats(const pt_result *result)

    ctypedef struct pt_step:
        int64_t previous
        int32_t node
        int32_t edge

    ctypedef struct pt_walks:
        int64_t max_edges
        pt_step *steps
        int64_t capacity
        int64_t *last_steps
        int64_t num_steps

    pt_status pt_solve_walks(
        const pt_graph *graph, const pt_options *options, pt_walks *walks, pt_result **result
    )

    ctypedef struct pt_finder:
        pass

    ctypedef struct pt_search:
        pass

    ctypedef struct pt_path:
        double distance
        int64_t int_distance
        int32_t length
        const int32_t *nodes
        const int32_t *edges

    ctypedef struct pt_rows:
        const int32_t *sources
        int32_t num_sources
        void *distances
        int32_t *predecessors
        bint has_limit
        double limit
        bint as_doubles
        c_bool *rounded

    pt_status pt_finder_new(
        const pt_graph *graph, const pt_options *options, pt_finder **finder, pt_result **failure
    )
    void pt_finder_free(pt_finder *finder)
    const pt_result *pt_finder_potentials(const pt_finder *finder)
    pt_status pt_search_new(const pt_finder *finder, const pt_stop *stop, pt_search **search)
    void pt_search_free(pt_search *search)
    pt_status pt_search_path(
        pt_search *search, int32_t source, int32_t target, const pt_stop *stop, pt_path *path
    )
    pt_status pt_search_tree(
        pt_search *search, int32_t source, const pt_stop *stop, pt_result **result
    )
    pt_status pt_search_rows(pt_search *search, const pt_rows *rows, const pt_stop *stop)

    pt_status pt_graph_edges_at(
        const pt_graph *graph,
        const int64_t *ids,
        int64_t count,
        const pt_stop *stop,
        int32_t *tails,
        int32_t *heads,
        void *weights,
    )
    pt_status pt_graph_with_some_weights(
        const pt_graph *base,
        const int64_t *ids,
        int64_t count,
        pt_type weight_type,
        const void *weights,
        const pt_stop *stop,
        pt_graph **graph,
        int64_t *bad_edge,
    )
    pt_status pt_graph_reversed(const pt_graph *base, const pt_stop *stop, pt_graph **graph)
    pt_status pt_graph_negated(const pt_graph *base, const pt_stop *stop, pt_graph **graph)

    ctypedef struct pt_potentials:
        pt_type type
        const void *values
        double tolerance

    pt_status pt_graph_check_potentials(
        const pt_graph *graph,
        const pt_potentials *potentials,
        const pt_stop *stop,
        int64_t *bad_edge,
    )
    pt_status pt_graph_reduced(
        const pt_graph *base,
        const pt_potentials *potentials,
        const pt_stop *stop,
        pt_graph **graph,
        int64_t *bad_edge,
    )

    ctypedef struct pt_cycle_options:
        int64_t max_edges
        int64_t count
        int32_t through
        double tolerance
        int64_t capacity
        pt_stop stop

    ctypedef struct pt_cycle_list:
        pass

    pt_status pt_negative_cycles(
        const pt_graph *graph, const pt_cycle_options *options, pt_cycle_list **list
    )
    void pt_cycle_list_free(pt_cycle_list *list)
    int64_t pt_cycle_list_size(const pt_cycle_list *list)
    const pt_cycle *pt_cycle_list_cycles(const pt_cycle_list *list)

    ctypedef struct pt_mean_options:
        c_bool greatest
        const void *times
        pt_type time_type
        double tolerance
        pt_stop stop

    ctypedef struct pt_wide:
        uint64_t words[3]

    ctypedef struct pt_mean_cycle:
        pt_cycle cycle
        double mean
        c_bool exact
        pt_wide weight
        pt_wide time
        const double *potentials
        const int64_t *int_potentials
        const pt_wide *wide_potentials

    pt_status pt_find_mean_cycle(
        const pt_graph *graph, const pt_mean_options *options, pt_mean_cycle **best
    )
    void pt_mean_cycle_free(pt_mean_cycle *best)

    ctypedef struct pt_route:
        int32_t length
        const int32_t *nodes
        const int32_t *edges
        c_bool exact
        const void *weights

    ctypedef struct pt_simple_paths:
        pass

    pt_status pt_simple_paths_new(
        const pt_graph *graph,
        int32_t source,
        int32_t target,
        const pt_options *options,
        pt_simple_paths **paths,
        pt_result **failure,
    )
    void pt_simple_paths_free(pt_simple_paths *paths)
    pt_status pt_simple_paths_next(pt_simple_paths *paths, const pt_stop *stop, pt_route *route)

    ctypedef struct pt_range:
        pass

    ctypedef struct pt_reached:
        int32_t count
        const int32_t *nodes
        c_bool exact
        const void *values

    ctypedef struct pt_battery:
        pt_type type
        const void *capacity
        const void *charge

    pt_status pt_range_new(const pt_finder *finder, const pt_stop *stop, pt_range **range)
    void pt_range_free(pt_range *range)
    pt_status pt_range_within(
        pt_range *range,
        int32_t source,
        pt_type type,
        const void *limit,
        const pt_stop *stop,
        pt_reached *distances,
    )
    pt_status pt_range_charges(
        pt_range *range,
        int32_t source,
        const pt_battery *battery,
        const pt_stop *stop,
        pt_reached *charges,
    )
    pt_status pt_range_route(
        pt_range *range,
        int32_t source,
        int32_t target,
        const pt_battery *battery,
        const pt_stop *stop,
        pt_route *route,
        pt_reached *charges,
    )

    ctypedef struct pt_index:
        pass

    ctypedef struct pt_index_search:
        pass

    pt_status pt_index_new(
        const pt_finder *finder, const pt_stop *stop, int32_t *num_done, pt_index **index
    )
    void pt_index_free(pt_index *index)
    size_t pt_index_bytes(const pt_index *index)
    const uint32_t *pt_index_words(const pt_index *index, size_t *num_words)
    pt_status pt_index_load(
        const pt_finder *finder,
        const uint32_t *words,
        size_t num_words,
        const pt_stop *stop,
        pt_index **index,
    )
    pt_status pt_index_search_new(
        const pt_index *index, const pt_stop *stop, pt_index_search **search
    )
    void pt_index_search_free(pt_index_search *search)
    pt_status pt_index_search_path(
        pt_index_search *search,
        int32_t source,
        int32_t target,
        c_bool trace,
        const pt_stop *stop,
        pt_path *path,
    )

    ctypedef struct pt_matrix:
        void *distances
        int32_t *predecessors
        c_bool as_doubles
        int32_t workers
        int32_t progress
        c_bool filled
        c_bool rounded

    pt_status pt_floyd_warshall(
        const pt_graph *graph, const pt_options *options, pt_matrix *matrix, pt_result **failure
    )

    ctypedef struct pt_dynamic

    ctypedef struct pt_number:
        int64_t numerator  # in a union with real
        double real
        int64_t denominator

    ctypedef struct pt_dynamic_info:
        int32_t num_nodes
        int32_t num_edges
        int32_t depth
        c_bool integers
        c_bool floats
        c_bool checked
        int64_t denominator
        c_bool rounded
        int64_t work

    ctypedef struct pt_dynamic_edge:
        int64_t id
        int32_t tail
        int32_t head
        pt_number weight

    ctypedef struct pt_dynamic_walk:
        int32_t length
        const pt_dynamic_edge *edges

    pt_status pt_dynamic_new(c_bool undirected, double tolerance, pt_dynamic **dynamic)
    pt_status pt_dynamic_from_graph(
        const pt_graph *graph,
        int64_t denominator,
        double tolerance,
        const pt_stop *stop,
        pt_dynamic **dynamic,
    )
    void pt_dynamic_free(pt_dynamic *dynamic)
    pt_dynamic_info pt_dynamic_describe(const pt_dynamic *dynamic)
    pt_status pt_dynamic_add_nodes(pt_dynamic *dynamic, int32_t num_nodes)
    pt_status pt_dynamic_add_edge(
        pt_dynamic *dynamic, int32_t tail, int32_t head, pt_number weight, int64_t *id
    )
    pt_status pt_dynamic_get_edge(const pt_dynamic *dynamic, int64_t id, pt_dynamic_edge *edge)
    pt_status pt_dynamic_set_weight(pt_dynamic *dynamic, int64_t id, pt_number weight)
    pt_status pt_dynamic_remove_edge(pt_dynamic *dynamic, int64_t id)
    pt_status pt_dynamic_edges(
        const pt_dynamic *dynamic, const pt_stop *stop, pt_dynamic_edge *edges
    )
    pt_status pt_dynamic_push(pt_dynamic *dynamic)
    pt_status pt_dynamic_pop(pt_dynamic *dynamic)
    pt_status pt_dynamic_check(pt_dynamic *dynamic, const pt_stop *stop, pt_dynamic_walk *cycle)
    pt_status pt_dynamic_potential(
        pt_dynamic *dynamic, int32_t node, const pt_stop *stop, pt_number *potential
    )
    pt_status pt_dynamic_path(
        pt_dynamic *dynamic,
        int32_t source,
        int32_t target,
        const pt_stop *stop,
        pt_dynamic_walk *path,
    )
    size_t pt_dynamic_saved_size(const pt_dynamic *dynamic)
    pt_status pt_dynamic_save(const pt_dynamic *dynamic, const pt_stop *stop, int64_t *saved)
    pt_status pt_dynamic_load(
        const int64_t *saved,
        size_t size,
        c_bool undirected,
        double tolerance,
        const pt_stop *stop,
        pt_dynamic **dynamic,
    )
