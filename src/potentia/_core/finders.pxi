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


ctypedef c.pt_status (*path_query)(
    void *search, int32_t source, int32_t target, c.c_bool trace, const c.pt_stop *, c.pt_path *
) noexcept nogil
ctypedef c.pt_status (*distances_query)(
    void *search, c.pt_pairs *, const c.pt_stop *
) noexcept nogil
ctypedef c.pt_status (*tree_query)(
    void *search, int32_t source, const c.pt_stop *, c.pt_result **
) noexcept nogil


cdef c.pt_status search_path(
    void *search, int32_t start, int32_t end, c.c_bool trace, const c.pt_stop *stop, c.pt_path *path
) noexcept nogil:
    return c.pt_search_path(<c.pt_search *>search, start, end, stop, path)


cdef class PointQueries:
    """What a finder and an index both answer."""

    cdef CoreGraph graph
    cdef Pool searches
    cdef path_query find_path
    cdef distances_query find_distances
    cdef tree_query find_tree

    def distance(self, NodeLabels labels not None, source, target):
        """In the core's numbers."""
        cdef int32_t start = labels.position_of(source), end = labels.position_of(target)
        return self.ask(start, end, False, None)

    def trace(self, NodeLabels labels not None, source, target, bint as_edges):
        """The path's labels or edge ids, or None if there is no path."""
        cdef int32_t start = labels.position_of(source), end = labels.position_of(target)
        return self.ask(start, end, True, None if as_edges else labels)

    cdef ask(self, int32_t source, int32_t target, bint trace, NodeLabels labels):
        cdef c.pt_path path
        cdef Workspace work = self.searches.borrow()
        try:
            with nogil:
                status = self.find_path(work.memory, source, target, trace, work.stop(), &path)
            work.check(status)
            return self.answer(&path, trace, labels)
        finally:
            self.searches.give_back(work)

    def distances(self, sources, targets, distances):
        """Returns the work that it took."""
        cdef c.pt_pairs pairs
        cdef Workspace work = self.searches.borrow()
        try:
            pairs.sources = <int32_t *>work.hold(sources)
            pairs.targets = <int32_t *>work.hold(targets)
            pairs.count, pairs.distances, pairs.work = len(sources), work.hold(distances), 0
            with nogil:
                status = self.find_distances(work.memory, &pairs, work.stop())
            work.check(status)
            return pairs.work
        finally:
            self.searches.give_back(work)

    def tree(self, int32_t source):
        cdef CoreResult solved = empty_result(self.graph)
        cdef Workspace work = self.searches.borrow()
        try:
            with nogil:
                status = self.find_tree(work.memory, source, work.stop(), &solved.result)
            return finished(work, solved, status)
        finally:
            self.searches.give_back(work)

    def warm_up(self):
        """Makes the first workspace, so that no query pays O(V)."""
        self.searches.give_back(self.searches.borrow())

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

    cdef CoreFinder opened(self):
        self.searches = pool_of(
            self.finder, <workspace_new>c.pt_search_new, <workspace_free>c.pt_search_free
        )
        self.find_path, self.find_tree = search_path, <tree_query>c.pt_search_tree
        self.find_distances = <distances_query>c.pt_search_distances
        return self

    def potentials(self):
        """In the form of a result's labels."""
        cdef const char *labels = <const char *>c.pt_result_distances(
            c.pt_finder_potentials(self.finder)
        )
        cdef Py_ssize_t size = 8 * <Py_ssize_t>self.graph.num_nodes
        return np.frombuffer(labels[:size], np.int64 if self.graph.exact else np.float64)


def build_finder(
    CoreGraph graph not None, sources, starts, double tolerance, CoreFinder base=None
):
    """A CoreFinder, or the CoreResult that holds a negative cycle."""
    cdef Request request = request_for(sources, starts, tolerance)
    cdef CoreFinder built = CoreFinder.__new__(CoreFinder)
    cdef CoreResult failure = empty_result(graph)
    built.graph = graph
    with nogil:
        if base is None:
            status = c.pt_finder_new(graph.graph, request.options(), &built.finder, &failure.result)
        else:
            status = c.pt_finder_with_weights(
                base.finder, graph.graph, request.options(), &built.finder, &failure.result
            )
    return built.opened() if status == c.PT_OK else finished(request, failure, status)
