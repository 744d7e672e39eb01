# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
# cython: freethreading_compatible=True
"""The binding of pt_graph."""

from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c
from potentia._core.calls cimport Buffer, hold, raise_for, stop_on_signals, type_of

import numpy as np


cdef extern from "graph/graph.h" nogil:
    """
    static double largest_magnitude(const pt_graph *graph) {
        return graph->summary.largest_magnitude;
    }
    static int has_exact_weights(const pt_graph *graph) {
        return graph->exact;
    }
    """
    double largest_magnitude(const c.pt_graph *graph)
    bint has_exact_weights(const c.pt_graph *graph)


MAX_SIZE = c.PT_MAX_SIZE


cdef class CoreGraph:
    def __dealloc__(self):
        c.pt_graph_free(self.graph)

    def __init__(self):
        raise TypeError("use build_graph")

    @property
    def address(self):
        """Of the pt_graph, for capi.graph_of."""
        return <size_t>self.graph

    def with_weights(self, weights):
        cdef Buffer held = hold(weights)
        cdef c.pt_type weight_type = type_of(weights)
        cdef CoreGraph built = CoreGraph.__new__(CoreGraph)
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(0, &off_main_thread)
        cdef int64_t bad_edge = -1
        with nogil:
            status = c.pt_graph_with_weights(
                self.graph, weight_type, held.view.buf, &stop, &built.graph, &bad_edge
            )
        raise_for(status, bad_edge)
        return built.described()

    def edges(self):
        tails = np.empty(self.num_edges, np.int32)
        heads = np.empty(self.num_edges, np.int32)
        weights = np.empty(self.num_edges, np.int64 if self.integer_weights else np.float64)
        cdef Buffer t = hold(tails), h = hold(heads), w = hold(weights)
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(0, &off_main_thread)
        with nogil:
            status = c.pt_graph_edges(
                self.graph, &stop, <int32_t *>t.view.buf, <int32_t *>h.view.buf, w.view.buf
            )
        raise_for(status, -1)
        return tails, heads, weights

    cdef CoreGraph described(self):
        self.num_nodes = c.pt_graph_num_nodes(self.graph)
        self.num_edges = c.pt_graph_num_edges(self.graph)
        self.integer_weights = c.pt_graph_weight_type(self.graph) == c.PT_INT64
        self.exact = has_exact_weights(self.graph)
        self.largest_magnitude = largest_magnitude(self.graph)
        return self


def build_graph(int64_t num_nodes, tails, heads, weights, bint directed):
    cdef Buffer t = hold(tails), h = hold(heads), w = hold(weights)
    cdef c.pt_edge_list edges = c.pt_edge_list(
        num_nodes,
        len(weights),
        type_of(tails),
        t.view.buf,
        h.view.buf,
        type_of(weights),
        w.view.buf,
        not directed,
    )
    cdef CoreGraph built = CoreGraph.__new__(CoreGraph)
    cdef bint off_main_thread
    cdef c.pt_stop stop = stop_on_signals(0, &off_main_thread)
    cdef int64_t bad_edge = -1
    with nogil:
        status = c.pt_graph_new(&edges, &stop, &built.graph, &bad_edge)
    raise_for(status, bad_edge)
    return built.described()
