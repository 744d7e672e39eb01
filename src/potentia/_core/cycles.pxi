# The binding of pt_negative_cycles and pt_find_mean_cycle.

from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c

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
        return lists_of_cycle(c.pt_cycle_list_cycles(self.cycles) + index, self.exact)


def list_negative_cycles(
    CoreGraph graph not None,
    int64_t max_edges,
    int64_t count,
    int32_t through,
    double tolerance,
    int64_t capacity,
):
    cdef Call call = Call()
    cdef c.pt_cycle_options options = c.pt_cycle_options(
        max_edges, count, through, tolerance, capacity, call.stop()[0]
    )
    cdef CoreCycles found = CoreCycles.__new__(CoreCycles)
    found.exact = graph.exact
    with nogil:
        status = c.pt_negative_cycles(graph.graph, &options, &found.cycles)
    call.check(status)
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


def find_mean_cycle(CoreGraph graph not None, times, bint greatest, double tolerance):
    """None without a cycle. Otherwise its positions, edge ids and weights, and a proof.

    The proof is None if the cycle takes no time, and else the mean's numerator, its denominator,
    and the potentials over that denominator; those too wide for int64 as rows of words.
    """
    cdef Call call = Call()
    cdef c.pt_mean_options options = c.pt_mean_options(
        greatest, NULL, c.PT_INT64, tolerance, call.stop()[0]
    )
    if times is not None:
        options.times, options.time_type = call.hold(times), type_of(times)
    cdef c.pt_mean_cycle *best
    with nogil:
        status = c.pt_find_mean_cycle(graph.graph, &options, &best)
    if best == NULL:
        call.check(status)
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
