# Declarations of potentia_dynamic.h, which documents them.
from libc.stdint cimport int32_t, int64_t

from potentia.libpotentia cimport c_bool, pt_graph, pt_status, pt_stop


cdef extern from "potentia_dynamic.h" nogil:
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
