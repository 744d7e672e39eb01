from libc.stdint cimport int32_t

from potentia cimport libpotentia as c


cdef class CoreGraph:
    cdef c.pt_graph *graph
    cdef readonly int32_t num_nodes, num_edges
    cdef readonly bint integer_weights, exact
    cdef readonly double largest_magnitude, magnitude_sum
    cdef bint is_indexed

    cdef CoreGraph described(self)
