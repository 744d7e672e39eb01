# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
# cython: freethreading_compatible=True
"""The binding of pt_simple_paths."""

from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c
from potentia._core cimport routes_api as r
from potentia._core.calls cimport raise_for, stop_on_signals
from potentia._core.graphs cimport CoreGraph
from potentia._core.solver cimport CoreResult, Request, empty_result, finished, request_for


cdef list numbers(const void *values, int32_t count, bint exact):
    cdef int32_t i
    if exact:
        return [(<const int64_t *>values)[i] for i in range(count)]
    return [(<const double *>values)[i] for i in range(count)]


cdef tuple lists_of(const r.pt_route *route):
    cdef int32_t i
    return (
        [route.nodes[i] for i in range(route.length + 1)],
        [route.edges[i] for i in range(route.length)],
        numbers(route.weights, route.length, route.exact),
    )


cdef class CorePaths:
    """For one thread at a time."""

    cdef r.pt_simple_paths *paths
    cdef CoreGraph graph

    def __dealloc__(self):
        r.pt_simple_paths_free(self.paths)

    def __init__(self):
        raise TypeError("use simple_paths")

    def next(self, double timeout):
        """The next path's positions, edge ids and weights, or None after the last."""
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(timeout, &off_main_thread)
        cdef r.pt_route route
        with nogil:
            status = r.pt_simple_paths_next(self.paths, &stop, &route)
        raise_for(status, -1)
        return lists_of(&route) if route.length >= 0 else None


def simple_paths(
    CoreGraph graph not None, int32_t source, int32_t target, double tolerance, double timeout
):
    """A CorePaths, or the CoreResult that holds a negative cycle."""
    cdef Request request = request_for(None, None, tolerance, timeout)
    cdef CorePaths built = CorePaths.__new__(CorePaths)
    cdef CoreResult failure = empty_result(graph)
    built.graph = graph
    with nogil:
        status = r.pt_simple_paths_new(
            graph.graph, source, target, &request.options, &built.paths, &failure.result
        )
    return built if status == c.PT_OK else finished(failure, status)
