# The binding of pt_batch.

from cpython.buffer cimport PyBUF_STRIDES, PyObject_GetBuffer
from libc.stdint cimport int32_t
from libc.string cimport memset

from potentia cimport libpotentia as c


cdef Buffer describe_scenarios(weights, c.pt_scenarios *scenarios):
    """The buffer keeps the array in place."""
    cdef Buffer held = Buffer.__new__(Buffer)
    PyObject_GetBuffer(weights, &held.view, PyBUF_STRIDES)
    memset(scenarios, 0, sizeof(c.pt_scenarios))
    scenarios.weights, scenarios.count = held.view.buf, len(weights)
    scenarios.scenario_stride, scenarios.edge_stride = weights.strides
    scenarios.weight_type = type_of(weights)
    scenarios.is_float32 = weights.dtype.char == "f"
    return held


cdef class CoreBatch:
    cdef c.pt_batch *batch
    cdef CoreGraph graph

    def __cinit__(
        self,
        CoreGraph graph not None,
        sample,
        int32_t source,
        targets,
        bint longest,
        bint mark,
        bint as_integers,
        double tolerance,
    ):
        cdef Call call = Call()
        cdef c.pt_scenarios scenarios
        cdef c.pt_batch_options options
        self.graph, call.held = graph, describe_scenarios(sample, &scenarios)
        options.source, options.targets, options.num_targets = source, NULL, 0
        if targets is not None:
            options.num_targets = len(targets)
            options.targets = <int32_t *>call.hold(targets) if len(targets) else &source
        options.longest, options.mark_cycles, options.as_integers = longest, mark, as_integers
        options.tolerance, options.stop = tolerance, call.stop()[0]
        with nogil:
            status = c.pt_batch_new(graph.graph, &options, &scenarios, &self.batch)
        call.check(status)

    def __dealloc__(self):
        c.pt_batch_free(self.batch)

    def solve(self, weights, distances, edges_used):
        """The scenario that fails or -1, whether an integer was rounded, and the solves made."""
        cdef Call call = Call()
        cdef c.pt_scenarios scenarios
        call.held = describe_scenarios(weights, &scenarios)
        scenarios.distances = call.hold(distances)
        scenarios.edges_used = <c.c_bool *>call.hold(edges_used)
        with nogil:
            status = c.pt_batch_solve(self.batch, &scenarios, call.stop())
        if status not in (c.PT_NEGATIVE_CYCLE, c.PT_BAD_WEIGHT, c.PT_OVERFLOW):
            call.check(status)
        return scenarios.bad_scenario, scenarios.rounded, scenarios.num_solved
