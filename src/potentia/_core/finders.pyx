# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
# cython: freethreading_compatible=True
"""The binding of pt_finder and pt_search."""

from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.math cimport INFINITY
from libc.stdint cimport int32_t

from potentia cimport libpotentia as c
from potentia._core.calls cimport Buffer, hold, raise_for, signal_raised, stop_on_signals
from potentia._core.graphs cimport CoreGraph
from potentia._core.solver cimport CoreResult, Request, empty_result, finished, request_for

import collections

import numpy as np


cdef extern from "base/platform.h" nogil:
    long pt_atomic_add(long *counter, long amount)


cdef class Labels:
    """A graph's labels and its `index`. Through a range, either can take longer than a search."""

    def __cinit__(self, labels, index):
        self.labels, self.index, self.count = labels, index, len(labels)
        self.are_counted = type(labels) is range and labels.step == 1 and abs(labels.start) < 2**62
        self.first = labels.start if self.are_counted else 0

    cdef at(self, int32_t position):
        if self.are_counted:
            return self.first + position
        return self.labels[position]

    cdef int32_t position_of(self, label) except -1:
        cdef int overflow = 0
        cdef long long whole
        if self.are_counted and type(label) is int:
            whole = PyLong_AsLongLongAndOverflow(label, &overflow)
            if not overflow and self.first <= whole < self.first + self.count:
                return <int32_t>(whole - self.first)
        return self.index(label)


cdef class PointQueries:
    """What a finder and an index both answer.

    Each query borrows an idle workspace, so there are as many as ever ran at once.
    """

    def distance(self, Labels labels not None, source, target, double timeout):
        """In the core's numbers."""
        cdef int32_t start = labels.position_of(source), end = labels.position_of(target)
        return self.ask(start, end, False, None, timeout)

    def trace(self, Labels labels not None, source, target, bint as_edges, double timeout):
        """The path's labels or edge ids, or None if there is no path."""
        cdef int32_t start = labels.position_of(source), end = labels.position_of(target)
        return self.ask(start, end, True, None if as_edges else labels, timeout)

    cdef ask(self, int32_t source, int32_t target, bint trace, Labels labels, double timeout):
        raise NotImplementedError

    cdef answer(self, const c.pt_path *path, bint trace, Labels labels):
        cdef int32_t i
        if not trace:
            if self.graph.exact and path.distance < INFINITY:
                return path.int_distance
            return path.distance
        if path.length < 0:
            return None
        if labels is None:
            return [path.edges[i] for i in range(path.length)]
        return [labels.at(path.nodes[i]) for i in range(path.length + 1)]


cdef class Cancellation:
    """Lets one thread stop the rows that others are working on."""

    cdef long count

    def cancel(self):
        pt_atomic_add(&self.count, 1)

    @property
    def cancelled(self):
        return pt_atomic_add(&self.count, 0) > 0


cdef struct RowsStop:
    long *cancellations
    bint off_main_thread


cdef c.c_bool cancelled_or_signal_raised(void *context) noexcept nogil:
    cdef RowsStop *stop = <RowsStop *>context
    return pt_atomic_add(stop.cancellations, 0) > 0 or signal_raised(&stop.off_main_thread)


cdef class _Search:
    def __dealloc__(self):
        c.pt_search_free(self.search)


cdef class CoreFinder(PointQueries):
    def __dealloc__(self):
        c.pt_finder_free(self.finder)

    def __init__(self):
        raise TypeError("use build_finder")

    cdef _Search borrow(self, const c.pt_stop *stop):
        try:
            return self.idle.pop()
        except IndexError:
            pass
        cdef _Search made = _Search.__new__(_Search)
        with nogil:
            status = c.pt_search_new(self.finder, stop, &made.search)
        raise_for(status, -1)
        return made

    def potentials(self):
        """In the form of a result's labels."""
        cdef const char *labels = <const char *>c.pt_result_distances(
            c.pt_finder_potentials(self.finder)
        )
        cdef Py_ssize_t size = 8 * <Py_ssize_t>self.graph.num_nodes
        return np.frombuffer(labels[:size], np.int64 if self.graph.exact else np.float64)

    cdef ask(self, int32_t source, int32_t target, bint trace, Labels labels, double timeout):
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(timeout, &off_main_thread)
        cdef c.pt_path path
        cdef _Search search = self.borrow(&stop)
        try:
            with nogil:
                status = c.pt_search_path(search.search, source, target, &stop, &path)
            raise_for(status, -1)
            return self.answer(&path, trace, labels)
        finally:
            self.idle.append(search)

    def tree(self, int32_t source, double timeout):
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(timeout, &off_main_thread)
        cdef CoreResult solved = empty_result(self.graph)
        cdef _Search search = self.borrow(&stop)
        with nogil:
            status = c.pt_search_tree(search.search, source, &stop, &solved.result)
        self.idle.append(search)
        return finished(solved, status)

    def rows(
        self,
        sources,
        distances,
        predecessors,
        double limit,
        Cancellation cancellation not None,
        double timeout,
    ):
        """Says whether an integer was rounded to a float. InterruptedError if cancelled."""
        cdef Buffer held_sources = hold(sources), held_distances = hold(distances)
        cdef Buffer held_predecessors
        cdef c.c_bool rounded = False
        cdef c.pt_rows rows = c.pt_rows(
            <int32_t *>held_sources.view.buf,
            len(sources),
            held_distances.view.buf,
            NULL,
            limit != INFINITY,
            limit,
            distances.dtype.kind == "f",
            &rounded,
        )
        if predecessors is not None:
            held_predecessors = hold(predecessors)
            rows.predecessors = <int32_t *>held_predecessors.view.buf
        cdef RowsStop context = RowsStop(&cancellation.count, False)
        cdef c.pt_stop stop = c.pt_stop(timeout, cancelled_or_signal_raised, &context)
        cdef _Search search = self.borrow(&stop)
        with nogil:
            status = c.pt_search_rows(search.search, &rows, &stop)
        self.idle.append(search)
        raise_for(status, -1)
        return rounded


def build_finder(CoreGraph graph not None, sources, starts, double tolerance, double timeout):
    """A CoreFinder, or the CoreResult that holds a negative cycle."""
    cdef Request request = request_for(sources, starts, tolerance, timeout)
    cdef CoreFinder built = CoreFinder.__new__(CoreFinder)
    cdef CoreResult failure = empty_result(graph)
    built.graph = graph
    with nogil:
        status = c.pt_finder_new(graph.graph, &request.options, &built.finder, &failure.result)
    if status != c.PT_OK:
        return finished(failure, status)
    built.idle = collections.deque()
    built.idle.append(built.borrow(&request.options.stop))
    return built
