# The binding of pt_graph.

from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c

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
    static int is_undirected(const pt_graph *graph) {
        return graph->structure->undirected;
    }
    static int has_off_edges(const pt_graph *graph) {
        return graph->topology != graph->structure;
    }
    """
    bint is_undirected(const c.pt_graph *graph)
    bint has_off_edges(const c.pt_graph *graph)
    double largest_magnitude(const c.pt_graph *graph)
    double magnitude_sum(const c.pt_graph *graph)
    bint has_exact_weights(const c.pt_graph *graph)


MAX_SIZE = c.PT_MAX_SIZE


cdef union Number:
    int64_t integer
    double real


cdef class CoreGraph:
    cdef c.pt_graph *graph
    cdef readonly int32_t num_nodes, num_edges
    cdef readonly bint directed, integer_weights, exact, has_off_edges
    cdef readonly double largest_magnitude, magnitude_sum
    cdef bint is_indexed

    def __dealloc__(self):
        c.pt_graph_free(self.graph)

    def __init__(self):
        raise TypeError("use build_graph")

    def with_weights(self, weights):
        cdef Call call = Call()
        cdef const void *values = call.hold(weights)
        cdef c.pt_type kind = type_of(weights)
        cdef CoreGraph built = CoreGraph.__new__(CoreGraph)
        cdef int64_t bad_edge = -1
        with nogil:
            status = c.pt_graph_with_weights(
                self.graph, kind, values, call.stop(), &built.graph, &bad_edge
            )
        call.check(status, bad_edge)
        return built.described()

    def with_some_weights(self, ids, weights):
        cdef Call call = Call()
        cdef const int64_t *chosen = <int64_t *>call.hold(ids)
        cdef const void *values = call.hold(weights)
        cdef int64_t count = len(ids), bad_edge = -1
        cdef c.pt_type kind = type_of(weights)
        cdef CoreGraph built = CoreGraph.__new__(CoreGraph)
        with nogil:
            status = c.pt_graph_with_some_weights(
                self.graph, chosen, count, kind, values, call.stop(), &built.graph, &bad_edge
            )
        call.check(status, bad_edge)
        return built.described()

    def reversed(self):
        return derived(self, c.pt_graph_reversed)

    def negated(self):
        return derived(self, c.pt_graph_negated)

    def reduced(self, values, double tolerance, bint check_only):
        """None if `check_only`. An edge's overflow is an OverflowError with that edge's id."""
        cdef Call call = Call()
        cdef c.pt_potentials p = c.pt_potentials(type_of(values), call.hold(values), tolerance)
        cdef CoreGraph built = CoreGraph.__new__(CoreGraph)
        cdef int64_t bad_edge = -1
        with nogil:
            if check_only:
                status = c.pt_graph_check_potentials(self.graph, &p, call.stop(), &bad_edge)
            else:
                status = c.pt_graph_reduced(self.graph, &p, call.stop(), &built.graph, &bad_edge)
        if status == c.PT_OVERFLOW and bad_edge >= 0:
            raise OverflowError(bad_edge)
        call.check(status, bad_edge)
        return None if check_only else built.described()

    def edge(self, int64_t id):
        cdef int32_t tail = 0, head = 0
        cdef int64_t integer = 0
        cdef double real = 0
        cdef void *weight = <void *>&integer if self.integer_weights else <void *>&real
        if not self.is_indexed:
            self.edges(np.empty(0, np.int64))  # without the GIL, which a look-up then keeps
            self.is_indexed = True
        raise_for(c.pt_graph_edges_at(self.graph, &id, 1, NULL, &tail, &head, weight))
        if self.integer_weights:
            return tail, head, integer
        return tail, head, real

    def edges(self, ids=None):
        """All of them, or those in an int64 array of ids."""
        cdef int64_t count = self.num_edges if ids is None else len(ids)
        tails = np.empty(count, np.int32)
        heads = np.empty(count, np.int32)
        weights = np.empty(count, np.int64 if self.integer_weights else np.float64)
        cdef Call call = Call()
        cdef int32_t *t = <int32_t *>call.hold(tails)
        cdef int32_t *h = <int32_t *>call.hold(heads)
        cdef void *w = call.hold(weights)
        cdef const int64_t *chosen = <int64_t *>call.hold(ids)
        with nogil:
            if ids is None:
                status = c.pt_graph_edges(self.graph, call.stop(), t, h, w)
            else:
                status = c.pt_graph_edges_at(self.graph, chosen, count, call.stop(), t, h, w)
        call.check(status)
        return tails, heads, weights

    cdef CoreGraph described(self):
        self.num_nodes = c.pt_graph_num_nodes(self.graph)
        self.num_edges = c.pt_graph_num_edges(self.graph)
        self.integer_weights = c.pt_graph_weight_type(self.graph) == c.PT_INT64
        self.has_off_edges = has_off_edges(self.graph)
        self.directed = not is_undirected(self.graph)
        self.exact = has_exact_weights(self.graph)
        self.largest_magnitude = largest_magnitude(self.graph)
        self.magnitude_sum = magnitude_sum(self.graph)
        return self


ctypedef c.pt_status (*derivation)(
    const c.pt_graph *base, const c.pt_stop *stop, c.pt_graph **graph
) noexcept nogil


cdef CoreGraph derived(CoreGraph base, derivation derive):
    cdef CoreGraph built = CoreGraph.__new__(CoreGraph)
    cdef Call call = Call()
    with nogil:
        status = derive(base.graph, call.stop(), &built.graph)
    call.check(status)
    return built.described()


cdef CoreGraph graph_from(Call call, const c.pt_edge_list *edges):
    cdef CoreGraph built = CoreGraph.__new__(CoreGraph)
    cdef int64_t bad_edge = -1
    with nogil:
        status = c.pt_graph_new(edges, call.stop(), &built.graph, &bad_edge)
    call.check(status, bad_edge)
    return built.described()


def build_graph(int64_t num_nodes, tails, heads, weights, bint directed):
    cdef Call call = Call()
    cdef c.pt_edge_list edges = c.pt_edge_list(
        num_nodes,
        len(weights),
        type_of(tails),
        call.hold(tails),
        call.hold(heads),
        type_of(weights),
        call.hold(weights),
        not directed,
    )
    return graph_from(call, &edges)
