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
    static double magnitude_sum(const pt_graph *graph) {
        return graph->summary.magnitude_sum;
    }
    static int has_exact_weights(const pt_graph *graph) {
        return graph->exact;
    }
    """
    double largest_magnitude(const c.pt_graph *graph)
    double magnitude_sum(const c.pt_graph *graph)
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

    def with_some_weights(self, ids, weights):
        cdef Buffer held_ids = hold(ids), held = hold(weights)
        cdef int64_t count = len(ids), bad_edge = -1
        cdef c.pt_type weight_type = type_of(weights)
        cdef CoreGraph built = CoreGraph.__new__(CoreGraph)
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(0, &off_main_thread)
        with nogil:
            status = c.pt_graph_with_some_weights(
                self.graph,
                <int64_t *>held_ids.view.buf,
                count,
                weight_type,
                held.view.buf,
                &stop,
                &built.graph,
                &bad_edge,
            )
        raise_for(status, bad_edge)
        return built.described()

    def reversed(self):
        return derived(self, c.pt_graph_reversed)

    def negated(self):
        return derived(self, c.pt_graph_negated)

    def reduced(self, values, double tolerance, double timeout, bint check_only):
        """None if `check_only`. An edge's overflow is an OverflowError with that edge's id."""
        cdef Buffer held = hold(values)
        cdef c.pt_potentials p
        p.type, p.values, p.tolerance = type_of(values), held.view.buf, tolerance
        cdef CoreGraph built = CoreGraph.__new__(CoreGraph)
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(timeout, &off_main_thread)
        cdef int64_t bad_edge = -1
        with nogil:
            if check_only:
                status = c.pt_graph_check_potentials(self.graph, &p, &stop, &bad_edge)
            else:
                status = c.pt_graph_reduced(self.graph, &p, &stop, &built.graph, &bad_edge)
        if status == c.PT_OVERFLOW and bad_edge >= 0:
            raise OverflowError(bad_edge)
        raise_for(status, bad_edge)
        return None if check_only else built.described()

    def edge(self, int64_t id):
        cdef int32_t tail = 0, head = 0
        cdef int64_t integer = 0
        cdef double real = 0
        cdef void *weight = <void *>&integer if self.integer_weights else <void *>&real
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(0, &off_main_thread)
        if not self.is_indexed:
            self.edges(np.empty(0, np.int64))  # without the GIL, which a look-up then keeps
            self.is_indexed = True
        status = c.pt_graph_edges_at(self.graph, &id, 1, &stop, &tail, &head, weight)
        raise_for(status, -1)
        if self.integer_weights:
            return tail, head, integer
        return tail, head, real

    def edges(self, ids=None):
        """All of them, or those in an int64 array of ids."""
        cdef int64_t count = self.num_edges if ids is None else len(ids)
        tails = np.empty(count, np.int32)
        heads = np.empty(count, np.int32)
        weights = np.empty(count, np.int64 if self.integer_weights else np.float64)
        cdef Buffer t = hold(tails), h = hold(heads), w = hold(weights)
        cdef Buffer chosen = None if ids is None else hold(ids)
        cdef int32_t *to_tails = <int32_t *>t.view.buf
        cdef int32_t *to_heads = <int32_t *>h.view.buf
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(0, &off_main_thread)
        with nogil:
            if chosen is None:
                status = c.pt_graph_edges(self.graph, &stop, to_tails, to_heads, w.view.buf)
            else:
                status = c.pt_graph_edges_at(
                    self.graph,
                    <int64_t *>chosen.view.buf,
                    count,
                    &stop,
                    to_tails,
                    to_heads,
                    w.view.buf,
                )
        raise_for(status, -1)
        return tails, heads, weights

    cdef CoreGraph described(self):
        self.num_nodes = c.pt_graph_num_nodes(self.graph)
        self.num_edges = c.pt_graph_num_edges(self.graph)
        self.integer_weights = c.pt_graph_weight_type(self.graph) == c.PT_INT64
        self.exact = has_exact_weights(self.graph)
        self.largest_magnitude = largest_magnitude(self.graph)
        self.magnitude_sum = magnitude_sum(self.graph)
        return self


ctypedef c.pt_status (*derivation)(
    const c.pt_graph *base, const c.pt_stop *stop, c.pt_graph **graph
) noexcept nogil


cdef CoreGraph derived(CoreGraph base, derivation derive):
    cdef CoreGraph built = CoreGraph.__new__(CoreGraph)
    cdef bint off_main_thread
    cdef c.pt_stop stop = stop_on_signals(0, &off_main_thread)
    with nogil:
        status = derive(base.graph, &stop, &built.graph)
    raise_for(status, -1)
    return built.described()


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
