# The binding of pt_finder and pt_search.

from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c

import numpy as np


cdef class NodeLabels:
    """A graph's labels and its `index`. Through a range, either can take longer than a search."""

    cdef object labels, index
    cdef bint are_counted
    cdef int64_t first, count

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
    """What a finder and an index both answer."""

    cdef CoreGraph graph
    cdef Pool searches

    def distance(self, NodeLabels labels not None, source, target):
        """In the core's numbers."""
        cdef int32_t start = labels.position_of(source), end = labels.position_of(target)
        return self.ask(start, end, False, None)

    def trace(self, NodeLabels labels not None, source, target, bint as_edges):
        """The path's labels or edge ids, or None if there is no path."""
        cdef int32_t start = labels.position_of(source), end = labels.position_of(target)
        return self.ask(start, end, True, None if as_edges else labels)

    cdef ask(self, int32_t source, int32_t target, bint trace, NodeLabels labels):
        raise NotImplementedError

    cdef answer(self, const c.pt_path *path, bint trace, NodeLabels labels):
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


cdef class CoreFinder(PointQueries):
    cdef c.pt_finder *finder

    def __dealloc__(self):
        c.pt_finder_free(self.finder)

    def __init__(self):
        raise TypeError("use build_finder")

    def potentials(self):
        """In the form of a result's labels."""
        cdef const char *labels = <const char *>c.pt_result_distances(
            c.pt_finder_potentials(self.finder)
        )
        cdef Py_ssize_t size = 8 * <Py_ssize_t>self.graph.num_nodes
        return np.frombuffer(labels[:size], np.int64 if self.graph.exact else np.float64)

    cdef ask(self, int32_t source, int32_t target, bint trace, NodeLabels labels):
        cdef c.pt_path path
        cdef Workspace work = self.searches.borrow()
        cdef c.pt_search *search = <c.pt_search *>work.memory
        try:
            with nogil:
                status = c.pt_search_path(search, source, target, work.stop(), &path)
            work.check(status)
            return self.answer(&path, trace, labels)
        finally:
            self.searches.give_back(work)

    def tree(self, int32_t source):
        cdef CoreResult solved = empty_result(self.graph)
        cdef Workspace work = self.searches.borrow()
        cdef c.pt_search *search = <c.pt_search *>work.memory
        try:
            with nogil:
                status = c.pt_search_tree(search, source, work.stop(), &solved.result)
            return finished(work, solved, status)
        finally:
            self.searches.give_back(work)

    def rows(self, sources, distances, predecessors, double limit):
        """Says whether an integer was rounded to a float."""
        cdef c.c_bool rounded = False
        cdef c.pt_rows rows
        cdef Workspace work = self.searches.borrow()
        try:
            rows.sources, rows.num_sources = <int32_t *>work.hold(sources), len(sources)
            rows.distances = work.hold(distances)
            rows.predecessors = <int32_t *>work.hold(predecessors)
            rows.has_limit, rows.limit = limit != INFINITY, limit
            rows.as_doubles, rows.rounded = distances.dtype.kind == "f", &rounded
            with nogil:
                status = c.pt_search_rows(<c.pt_search *>work.memory, &rows, work.stop())
            work.check(status)
            return rounded
        finally:
            self.searches.give_back(work)


def build_finder(CoreGraph graph not None, sources, starts, double tolerance):
    """A CoreFinder, or the CoreResult that holds a negative cycle."""
    cdef Request request = request_for(sources, starts, tolerance)
    cdef CoreFinder built = CoreFinder.__new__(CoreFinder)
    cdef CoreResult failure = empty_result(graph)
    built.graph = graph
    with nogil:
        status = c.pt_finder_new(graph.graph, request.options(), &built.finder, &failure.result)
    if status != c.PT_OK:
        return finished(request, failure, status)
    built.searches = pool_of(
        built.finder, <workspace_new>c.pt_search_new, <workspace_free>c.pt_search_free
    )
    built.searches.give_back(built.searches.borrow())  # so that no query pays O(V)
    return built
