# Declarations of potentia.h, which documents them.
from libc.stdint cimport int32_t, int64_t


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
