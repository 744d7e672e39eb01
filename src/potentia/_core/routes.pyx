# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
# cython: freethreading_compatible=True
"""The binding of pt_simple_paths and pt_range."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c
from potentia._core.calls cimport raise_for, stop_on_signals
from potentia._core.finders cimport CoreFinder, Labels
from potentia._core.graphs cimport CoreGraph
from potentia._core.solver cimport CoreResult, Request, empty_result, finished, request_for

import collections


# Items put in a dict between looks at Ctrl-C.
cdef enum:
    CHUNK = 1 << 16


cdef list numbers(const void *values, int32_t count, bint exact):
    cdef int32_t i
    if exact:
        return [(<const int64_t *>values)[i] for i in range(count)]
    return [(<const double *>values)[i] for i in range(count)]


cdef tuple lists_of(const c.pt_route *route):
    cdef int32_t i
    return (
        [route.nodes[i] for i in range(route.length + 1)],
        [route.edges[i] for i in range(route.length)],
        numbers(route.weights, route.length, route.exact),
    )


cdef class CorePaths:
    """For one thread at a time."""

    cdef c.pt_simple_paths *paths
    cdef CoreGraph graph

    def __dealloc__(self):
        c.pt_simple_paths_free(self.paths)

    def __init__(self):
        raise TypeError("use simple_paths")

    def next(self, double timeout):
        """The next path's positions, edge ids and weights, or None after the last."""
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(timeout, &off_main_thread)
        cdef c.pt_route route
        with nogil:
            status = c.pt_simple_paths_next(self.paths, &stop, &route)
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
        status = c.pt_simple_paths_new(
            graph.graph, source, target, &request.options, &built.paths, &failure.result
        )
    return built if status == c.PT_OK else finished(failure, status)


cdef union Number:
    int64_t integer
    double real


cdef c.pt_type store(value, Number *number) except *:
    if isinstance(value, int):
        number.integer = value
        return c.PT_INT64
    number.real = value
    return c.PT_FLOAT64


cdef c.pt_battery battery_of(capacity, charge, Number *room) except *:
    """Both are ints or both floats, or the capacity is None. `room` holds two numbers."""
    cdef c.pt_battery battery = c.pt_battery(store(charge, &room[0]), NULL, &room[0])
    if capacity is not None:
        store(capacity, &room[1])
        battery.capacity = &room[1]
    return battery


cdef dict dict_of(const c.pt_reached *reached, Labels labels, bint as_floats):
    cdef dict values = {}
    cdef const int64_t *integers = <const int64_t *>reached.values
    cdef int32_t i
    for i in range(reached.count):
        if i % CHUNK == CHUNK - 1:
            PyErr_CheckSignals()
        label = labels.at(reached.nodes[i])
        if not reached.exact:
            values[label] = (<const double *>reached.values)[i]
        elif as_floats:
            values[label] = <double>integers[i]
        else:
            values[label] = integers[i]
    return values


cdef class _Range:
    cdef c.pt_range *range

    def __dealloc__(self):
        c.pt_range_free(self.range)


cdef class CoreRanges:
    """Each query borrows an idle workspace, as a finder's do. There is none before the first."""

    cdef CoreFinder finder
    cdef Labels labels
    cdef bint as_floats
    cdef object idle

    def __cinit__(self, CoreFinder finder not None, Labels labels not None, bint as_floats):
        """Dicts hold the core's numbers; with `as_floats`, its integers too as floats."""
        self.finder, self.labels, self.as_floats = finder, labels, as_floats
        self.idle = collections.deque()

    cdef _Range borrow(self, const c.pt_stop *stop):
        try:
            return self.idle.pop()
        except IndexError:
            pass
        cdef _Range made = _Range.__new__(_Range)
        with nogil:
            status = c.pt_range_new(self.finder.finder, stop, &made.range)
        raise_for(status, -1)
        return made

    def within(self, int32_t source, limit, double timeout):
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(timeout, &off_main_thread)
        cdef Number number
        cdef c.pt_type kind = store(limit, &number)
        cdef c.pt_reached distances
        cdef _Range search = self.borrow(&stop)
        try:
            with nogil:
                status = c.pt_range_within(search.range, source, kind, &number, &stop, &distances)
            raise_for(status, -1)
            return dict_of(&distances, self.labels, self.as_floats)
        finally:
            self.idle.append(search)

    def charges(self, int32_t source, capacity, charge, double timeout):
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(timeout, &off_main_thread)
        cdef Number[2] room
        cdef c.pt_battery battery = battery_of(capacity, charge, room)
        cdef c.pt_reached charges
        cdef _Range search = self.borrow(&stop)
        try:
            with nogil:
                status = c.pt_range_charges(search.range, source, &battery, &stop, &charges)
            raise_for(status, -1)
            return dict_of(&charges, self.labels, self.as_floats)
        finally:
            self.idle.append(search)

    def route(self, int32_t source, int32_t target, capacity, charge, double timeout):
        """The positions, edge ids, weights and charges, or None if the battery does not suffice."""
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(timeout, &off_main_thread)
        cdef Number[2] room
        cdef c.pt_battery battery = battery_of(capacity, charge, room)
        cdef c.pt_route route
        cdef c.pt_reached charges
        cdef _Range search = self.borrow(&stop)
        try:
            with nogil:
                status = c.pt_range_route(
                    search.range, source, target, &battery, &stop, &route, &charges
                )
            raise_for(status, -1)
            if route.length < 0:
                return None
            return (*lists_of(&route), numbers(charges.values, charges.count, charges.exact))
        finally:
            self.idle.append(search)
