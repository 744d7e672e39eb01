# Declarations of potentia_routes.h, which documents them.
from libc.stdint cimport int32_t, uint32_t

from potentia.libpotentia cimport (
    c_bool,
    pt_finder,
    pt_graph,
    pt_options,
    pt_path,
    pt_result,
    pt_status,
    pt_stop,
    pt_type,
)


cdef extern from "potentia_routes.h" nogil:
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
