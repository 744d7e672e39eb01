# The binding of pt_solve, pt_solve_walks and pt_result.

from cpython.buffer cimport PyBuffer_FillInfo
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t, uint32_t

from potentia cimport libpotentia as c

import numpy as np


cdef extern from "base/thread_pool.h":
    const int64_t PT_MOST_WORKERS


cdef extern from "queries/solve/solve.h" nogil:
    ctypedef struct pt_tuning:
        uint32_t workers
        int32_t *scan_log
        int64_t scan_log_size
        bint whole_graph
        int64_t budget

    c.pt_status pt_solve_tuned(
        const c.pt_graph *graph,
        const c.pt_options *options,
        const pt_tuning *tuning,
        c.pt_result **result,
    )


INT_UNREACHED = c.PT_INT_UNREACHED
INT_MINUS_INFINITY = c.PT_INT_MINUS_INFINITY
METHODS = tuple([c.pt_method_name(<c.pt_method>i).decode() for i in range(c.PT_NUM_METHODS)])
HEAPS = {"dary": c.PT_HEAP_DARY, "pairing": c.PT_HEAP_PAIRING, "fibonacci": c.PT_HEAP_FIBONACCI}


cdef enum:
    PREDECESSORS
    PREDECESSOR_EDGES


# Nodes copied between looks at Ctrl-C.
cdef enum:
    CHUNK = 1 << 19


cdef list numbers(const void *values, int32_t count, bint exact):
    cdef int32_t i
    if exact:
        return [(<const int64_t *>values)[i] for i in range(count)]
    return [(<const double *>values)[i] for i in range(count)]


cdef tuple lists_of_cycle(const c.pt_cycle *cycle, bint exact):
    cdef int32_t i
    return (
        [cycle.nodes[i] for i in range(cycle.length)],
        [cycle.edges[i] for i in range(cycle.length)],
        numbers(cycle.weights, cycle.length, exact),
    )


cdef class CoreResult:
    """Its buffer is the distances' bytes: int64 if `exact`, else float64."""

    cdef c.pt_result *result
    cdef CoreGraph graph
    cdef readonly bint exact, has_negative_cycle

    def __dealloc__(self):
        c.pt_result_free(self.result)

    def __init__(self):
        raise TypeError("use solve")

    def __getbuffer__(self, Py_buffer *view, int flags):
        cdef void *distances = <void *>c.pt_result_distances(self.result)
        PyBuffer_FillInfo(view, self, distances, 8 * <Py_ssize_t>self.graph.num_nodes, True, flags)

    cdef column(self, int column):
        cdef int64_t size = self.graph.num_nodes, begin = 0, end, v
        values = np.empty(size, np.int32)
        cdef Call call = Call()
        cdef int32_t *out = <int32_t *>call.hold(values)
        while begin < size:
            end = min(begin + CHUNK, size)
            with nogil:
                for v in range(begin, end):
                    if column == PREDECESSORS:
                        out[v] = c.pt_result_predecessor(self.result, <int32_t>v)
                    else:
                        out[v] = c.pt_result_predecessor_edge(self.result, <int32_t>v)
            begin = end
            if begin < size:
                poll()
        return values

    def predecessors(self):
        return self.column(PREDECESSORS)

    def predecessor_edges(self):
        return self.column(PREDECESSOR_EDGES)

    def stats(self):
        cdef const c.pt_stats *stats = c.pt_result_stats(self.result)
        method = (<const char *>&stats.method[0]).decode()
        return method, stats.scans, stats.edges_scanned, stats.passes

    def cycles(self):
        cdef const c.pt_cycle *cycle = c.pt_result_cycle(self.result)
        found = []
        while cycle != NULL:
            found.append(lists_of_cycle(cycle, self.exact))
            cycle = cycle.next
        return found


def distances_as_floats(distances):
    """From contiguous int64. Sentinels become infinities; also says if another is beyond 2**53."""
    cdef int64_t size = len(distances), whole = <int64_t>1 << 53, distance, v
    floats = np.empty(size)
    cdef Call call = Call()
    cdef const int64_t *given = <const int64_t *>call.hold(distances)
    cdef double *out = <double *>call.hold(floats)
    cdef double[2] factors = [1, INFINITY]  # which nodes are unreached is unpredictable
    cdef int is_sentinel, any_large = 0
    with nogil:
        for v in range(size):
            distance = given[v]
            is_sentinel = (distance == c.PT_INT_UNREACHED) | (distance == c.PT_INT_MINUS_INFINITY)
            any_large |= ((distance > whole) | (distance < -whole)) ^ is_sentinel
            out[v] = <double>distance * factors[is_sentinel]
    return floats, bool(any_large)


cdef class Request(Call):
    """A call that takes the options of a solve, and may give a result."""

    cdef c.pt_options chosen
    cdef int32_t source

    cdef const c.pt_options *options(self) noexcept nogil:
        self.chosen.stop = self.stop()[0]
        return &self.chosen


cdef Request request_for(sources, starts, double tolerance):
    """`sources` is one position, an int32 array, or None for all."""
    cdef Request request = Request.__new__(Request)
    cdef c.pt_options *options = &request.chosen
    options[0] = c.pt_default_options()
    options.tolerance = tolerance
    if type(sources) is int:
        request.source = sources
        options.sources = &request.source
        options.num_sources = 1
    elif sources is not None:
        options.num_sources = len(sources)
        options.sources = <int32_t *>request.hold(sources) if len(sources) else &request.source
    if starts is not None:
        options.starts, options.start_type = request.hold(starts), type_of(starts)
    return request


cdef CoreResult empty_result(CoreGraph graph):
    cdef CoreResult solved = CoreResult.__new__(CoreResult)
    solved.graph = graph
    return solved


cdef CoreResult finished(Call call, CoreResult solved, c.pt_status status):
    solved.has_negative_cycle = status == c.PT_NEGATIVE_CYCLE
    if not solved.has_negative_cycle:
        call.check(status, -1 if solved.result == NULL else c.pt_result_bad_edge(solved.result))
    solved.exact = c.pt_result_is_exact(solved.result)
    return solved


def solve(
    CoreGraph graph not None,
    sources,
    starts,
    int method,
    int heap,
    double tolerance,
    bint mark,
    int64_t workers=1,
    scan_log=None,
    bint whole_graph=False,
    int64_t budget=0,
):
    """The last three arguments are for tests."""
    cdef Request request = request_for(sources, starts, tolerance)
    request.chosen.method = <c.pt_method>method
    request.chosen.heap = <c.pt_heap_kind>heap
    request.chosen.mark_negative_cycles = mark

    cdef pt_tuning tuning = pt_tuning(min(workers, PT_MOST_WORKERS), NULL, 0, whole_graph, budget)
    if scan_log is not None:
        tuning.scan_log = <int32_t *>request.hold(scan_log)
        tuning.scan_log_size = len(scan_log)

    cdef CoreResult solved = empty_result(graph)
    with nogil:
        status = pt_solve_tuned(graph.graph, request.options(), &tuning, &solved.result)
    return finished(request, solved, status)


def find_negative_cycle(CoreGraph graph not None, double tolerance):
    """The result that holds a negative cycle from anywhere in the graph, or None."""
    cdef Request request = request_for(None, None, tolerance)
    cdef CoreResult solved = empty_result(graph)
    with nogil:
        status = c.pt_find_negative_cycle(graph.graph, request.options(), &solved.result)
    return None if status == c.PT_OK else finished(request, solved, status)


def solve_walks(
    CoreGraph graph not None,
    sources,
    starts,
    int64_t max_edges,
    double tolerance,
    steps=None,
    last_steps=None,
):
    """The result and the number of steps. Given arrays for them, it records the walks too."""
    cdef Request request = request_for(sources, starts, tolerance)
    cdef c.pt_walks walks = c.pt_walks(max_edges, NULL, 0, NULL, 0)
    if steps is not None:
        walks.steps = <c.pt_step *>request.hold(steps)
        walks.capacity = len(steps)
        walks.last_steps = <int64_t *>request.hold(last_steps)
    cdef CoreResult solved = empty_result(graph)
    with nogil:
        status = c.pt_solve_walks(graph.graph, request.options(), &walks, &solved.result)
    return finished(request, solved, status), walks.num_steps
