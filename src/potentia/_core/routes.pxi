# The binding of pt_simple_paths and pt_range.

from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c


cdef extern from "queries/simple_paths/start.h" nogil:
    c.pt_status pt_simple_paths_start(
        const c.pt_graph *graph, int32_t source, int32_t target, const c.pt_options *options,
        bint shortcuts, c.pt_simple_paths **paths, c.pt_result **failure
    )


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
    cdef c.pt_route last
    cdef int64_t num_found

    def __dealloc__(self):
        c.pt_simple_paths_free(self.paths)

    def __init__(self):
        raise TypeError("use simple_paths")

    def leak(self):
        """For a search that a fork cut off, and that may be in no state to be freed."""
        self.paths = NULL

    def path(self, int64_t index):
        """The positions, edge ids and weights of the last path found or a later one, or None."""
        cdef Call call = Call()
        while self.num_found <= index:
            with nogil:
                status = c.pt_simple_paths_next(self.paths, call.stop(), &self.last)
            call.check(status)
            if self.last.length < 0:
                return None
            self.num_found += 1
            if self.num_found <= index:
                poll()
        return lists_of(&self.last)


def simple_paths(
    CoreGraph graph not None, int32_t source, int32_t target, double tolerance, bint shortcuts=True
):
    """A CorePaths, or the CoreResult that holds a negative cycle."""
    cdef Request request = request_for(None, None, tolerance)
    cdef CorePaths built = CorePaths.__new__(CorePaths)
    cdef CoreResult failure = empty_result(graph)
    built.graph = graph
    with nogil:
        status = pt_simple_paths_start(
            graph.graph, source, target, request.options(), shortcuts, &built.paths, &failure.result
        )
    return built if status == c.PT_OK else finished(request, failure, status)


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


cdef dict dict_of(const c.pt_reached *reached, NodeLabels labels, bint as_floats):
    cdef dict values = {}
    cdef const int64_t *integers = <const int64_t *>reached.values
    cdef int32_t i
    for i in range(reached.count):
        if i % ITEMS_BETWEEN_POLLS == ITEMS_BETWEEN_POLLS - 1:
            poll()
        label = labels.at(reached.nodes[i])
        if not reached.exact:
            values[label] = (<const double *>reached.values)[i]
        elif as_floats:
            values[label] = <double>integers[i]
        else:
            values[label] = integers[i]
    return values


cdef class CoreRanges:
    cdef CoreFinder finder
    cdef NodeLabels labels
    cdef bint as_floats
    cdef Pool ranges

    def __cinit__(self, CoreFinder finder not None, NodeLabels labels not None, bint as_floats):
        """Dicts hold the core's numbers; with `as_floats`, its integers too as floats."""
        self.finder, self.labels, self.as_floats = finder, labels, as_floats
        self.ranges = pool_of(
            finder.finder, <workspace_new>c.pt_range_new, <workspace_free>c.pt_range_free
        )

    def within(self, int32_t source, limit):
        cdef Number number
        cdef c.pt_type kind = store(limit, &number)
        cdef c.pt_reached distances
        cdef Workspace work = self.ranges.borrow()
        cdef c.pt_range *search = <c.pt_range *>work.memory
        try:
            with nogil:
                status = c.pt_range_within(search, source, kind, &number, work.stop(), &distances)
            work.check(status)
            return dict_of(&distances, self.labels, self.as_floats)
        finally:
            self.ranges.give_back(work)

    def charges(self, int32_t source, capacity, charge):
        cdef Number[2] room
        cdef c.pt_battery battery = battery_of(capacity, charge, room)
        cdef c.pt_reached charges
        cdef Workspace work = self.ranges.borrow()
        cdef c.pt_range *search = <c.pt_range *>work.memory
        try:
            with nogil:
                status = c.pt_range_charges(search, source, &battery, work.stop(), &charges)
            work.check(status)
            return dict_of(&charges, self.labels, self.as_floats)
        finally:
            self.ranges.give_back(work)

    def route(self, int32_t source, int32_t target, capacity, charge):
        """The positions, edge ids, weights and charges, or None if the battery does not suffice."""
        cdef Number[2] room
        cdef c.pt_battery battery = battery_of(capacity, charge, room)
        cdef c.pt_route route
        cdef c.pt_reached charges
        cdef Workspace work = self.ranges.borrow()
        cdef c.pt_range *search = <c.pt_range *>work.memory
        try:
            with nogil:
                status = c.pt_range_route(
                    search, source, target, &battery, work.stop(), &route, &charges
                )
            work.check(status)
            if route.length < 0:
                return None
            return (*lists_of(&route), numbers(charges.values, charges.count, charges.exact))
        finally:
            self.ranges.give_back(work)
