from libc.stdint cimport int32_t, int64_t

from potentia.libpotentia cimport pt_graph, pt_status, pt_stop, pt_type


cdef extern from "potentia_graphs.h" nogil:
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
