# Declarations of potentia_routes.h, which documents them.
from libc.stdint cimport int32_t

from potentia.libpotentia cimport c_bool, pt_graph, pt_options, pt_result, pt_status, pt_stop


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
