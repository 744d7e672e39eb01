# Declarations of potentia_dense.h, which documents them.
from libc.stdint cimport int32_t

from potentia.libpotentia cimport c_bool, pt_graph, pt_options, pt_result, pt_status


cdef extern from "potentia_dense.h" nogil:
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
