# The binding of pt_limits and pt_find_constrained_paths.

from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c


cdef class CoreLimits:
    cdef c.pt_limits *limits
    cdef CoreGraph graph  # whose arrays may be borrowed

    def __cinit__(self, CoreGraph graph not None, int32_t source, int32_t target, list resources):
        """Each resource is its uses, earliest and latest values, and limit."""
        cdef Call call = Call()
        cdef int32_t i, count = len(resources)
        cdef c.pt_resource *given = <c.pt_resource *>PyMem_Malloc(count * sizeof(c.pt_resource) + 1)
        if given == NULL:
            raise MemoryError
        self.graph = graph
        try:
            for i in range(count):
                use, earliest, latest, given[i].limit = resources[i]
                given[i].use = <const int64_t *>call.hold(use)
                given[i].earliest = <const int64_t *>call.hold(earliest)
                given[i].latest = <const int64_t *>call.hold(latest)
            with nogil:
                status = c.pt_limits_new(
                    graph.graph, source, target, given, count, call.stop(), &self.limits
                )
            call.check(status)
        finally:
            PyMem_Free(given)

    def __dealloc__(self):
        c.pt_limits_free(self.limits)

    def fit(self, CoreGraph graph not None):
        return c.pt_limits_fit(self.limits, graph.graph)

    def search(
        self,
        CoreGraph graph not None,
        int64_t count,
        double below,
        bint heuristic,
        double tolerance,
        size_t max_bytes,
        report,
    ):
        """The paths, a lower bound, and the type of the error that cut the search short, if any."""
        cdef Call call = Call()
        cdef c.pt_constrained_options options = c.pt_constrained_options(
            count, below, heuristic, tolerance, max_bytes, call.stop()[0]
        )
        cdef c.pt_constrained_paths answer
        cdef int64_t i
        call.report_to(report, &answer.progress)
        with nogil:
            status = c.pt_find_constrained_paths(self.limits, graph.graph, &options, &answer)
        try:
            error = {c.PT_TIMEOUT: TimeoutError, c.PT_NO_MEMORY: MemoryError}.get(status)
            if error is None:
                call.check(status)
            return [lists_of(&answer.paths[i]) for i in range(answer.count)], answer.bound, error
        finally:
            c.pt_constrained_paths_free(&answer)
