# Declarations of potentia_cycles.h, which documents them.
from libc.stdint cimport int32_t, int64_t, uint64_t

from potentia.libpotentia cimport c_bool, pt_cycle, pt_graph, pt_status, pt_stop, pt_type


cdef extern from "potentia_cycles.h" nogil:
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
