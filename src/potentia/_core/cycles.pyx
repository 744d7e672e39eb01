# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
# cython: freethreading_compatible=True
"""The binding of pt_negative_cycles and pt_find_mean_cycle."""

from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c
from potentia._core.calls cimport Buffer, hold, raise_for, stop_on_signals, type_of
from potentia._core.graphs cimport CoreGraph

import numpy as np


cdef class CoreCycles:
    """A sequence of (positions, edge ids, weights), each made when it is asked for."""

    cdef c.pt_cycle_list *cycles
    cdef bint exact

    def __dealloc__(self):
        c.pt_cycle_list_free(self.cycles)

    def __init__(self):
        raise TypeError("use list_negative_cycles")

    def __len__(self):
        return c.pt_cycle_list_size(self.cycles)

    def __getitem__(self, int64_t index):
        if not 0 <= index < c.pt_cycle_list_size(self.cycles):
            raise IndexError(index)
        cdef const c.pt_cycle *cycle = c.pt_cycle_list_cycles(self.cycles) + index
        cdef int32_t i
        positions = [cycle.nodes[i] for i in range(cycle.length)]
        edges = [cycle.edges[i] for i in range(cycle.length)]
        if self.exact:
            weights = [(<const int64_t *>cycle.weights)[i] for i in range(cycle.length)]
        else:
            weights = [(<const double *>cycle.weights)[i] for i in range(cycle.length)]
        return positions, edges, weights


def list_negative_cycles(
    CoreGraph graph not None,
    int64_t max_edges,
    int64_t count,
    int32_t through,
    double tolerance,
    int64_t capacity,
    double timeout,
):
    cdef bint off_main_thread
    cdef c.pt_cycle_options options = c.pt_cycle_options(
        max_edges, count, through, tolerance, capacity, stop_on_signals(timeout, &off_main_thread)
    )
    cdef CoreCycles found = CoreCycles.__new__(CoreCycles)
    found.exact = graph.exact
    with nogil:
        status = c.pt_negative_cycles(graph.graph, &options, &found.cycles)
    raise_for(status, -1)
    return found


cdef copied(const void *items, Py_ssize_t count, dtype):
    return np.frombuffer((<const char *>items)[:count * np.dtype(dtype).itemsize], dtype)


cdef integer_of(c.pt_wide number):
    cdef object top = <int64_t>number.words[2], middle = number.words[1], low = number.words[0]
    return top << 128 | middle << 64 | low


cdef proof_of(const c.pt_mean_cycle *best, Py_ssize_t num_nodes):
    if not best.exact:
        return best.mean, 1, copied(best.potentials, num_nodes, np.float64)
    if best.wide_potentials == NULL:
        potentials = copied(best.int_potentials, num_nodes, np.int64)
    else:
        words = copied(best.wide_potentials, 3 * num_nodes, np.uint64)
        potentials = words.reshape(num_nodes, 3)
    return integer_of(best.weight), integer_of(best.time), potentials


def find_mean_cycle(
    CoreGraph graph not None, times, bint greatest, double tolerance, double timeout
):
    """None without a cycle. Otherwise its positions, edge ids and weights, and a proof.

    The proof is None if the cycle takes no time, and else the mean's numerator, its denominator,
    and the potentials over that denominator; those too wide for int64 as rows of words.
    """
    cdef bint off_main_thread
    cdef c.pt_mean_options options = c.pt_mean_options(
        greatest, NULL, c.PT_INT64, tolerance, stop_on_signals(timeout, &off_main_thread)
    )
    cdef Buffer held
    if times is not None:
        held = hold(times)
        options.times, options.time_type = held.view.buf, type_of(times)
    cdef c.pt_mean_cycle *best
    with nogil:
        status = c.pt_find_mean_cycle(graph.graph, &options, &best)
    if best == NULL:
        raise_for(status, -1)
        return None
    try:
        cycle = (
            copied(best.cycle.nodes, best.cycle.length, np.int32),
            copied(best.cycle.edges, best.cycle.length, np.int32),
            copied(best.cycle.weights, best.cycle.length, np.int64 if graph.exact else np.float64),
        )
        return cycle, proof_of(best, graph.num_nodes) if status == c.PT_OK else None
    finally:
        c.pt_mean_cycle_free(best)
