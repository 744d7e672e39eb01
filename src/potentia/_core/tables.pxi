# The binding of pt_table.

from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c

import numpy as np


cdef class CoreTable:
    cdef c.pt_table *table
    cdef CoreGraph graph
    cdef CoreIndex index
    cdef Call maker  # which holds `along`

    def __cinit__(
        self,
        CoreGraph graph not None,
        CoreIndex index,
        targets,
        along,
        int64_t num_rows,
        bint as_doubles,
        bint mark,
        double tolerance,
    ):
        cdef Call call = Call()
        cdef c.pt_table_options options
        cdef int32_t no_target
        cdef const c.pt_index *core_index = NULL if index is None else index.index
        self.graph, self.index, self.maker = graph, index, call
        options.targets, options.num_targets = NULL, 0
        if targets is not None:
            options.num_targets = len(targets)
            options.targets = <int32_t *>call.hold(targets) if len(targets) else &no_target
        options.along = call.hold(along)
        options.along_type = c.PT_INT64 if along is None else type_of(along)
        options.num_rows, options.as_doubles = num_rows, as_doubles
        options.mark_negative_cycles, options.tolerance = mark, tolerance
        options.stop = call.stop()[0]
        with nogil:
            status = c.pt_table_new(graph.graph, core_index, &options, &self.table)
        call.check(status)

    def __dealloc__(self):
        c.pt_table_free(self.table)

    def order(self, sources):
        cdef Call call = Call()
        order = np.empty(len(sources), np.int32)
        cdef const int32_t *starts = <int32_t *>call.hold(sources)
        cdef int32_t *numbers = <int32_t *>call.hold(order)
        cdef int32_t count = len(sources)
        with nogil:
            status = c.pt_table_order(self.table, starts, count, call.stop(), numbers)
        call.check(status)
        return order

    def fill(self, sources, places, distances, predecessors, nearest):
        """`(rounded, work)`, or the CoreResult that holds a negative cycle."""
        cdef Call call = Call()
        cdef CoreResult failure = empty_result(self.graph)
        cdef c.pt_table_rows rows
        rows.sources, rows.num_sources = <int32_t *>call.hold(sources), len(sources)
        rows.places, rows.distances = <int32_t *>call.hold(places), call.hold(distances)
        rows.predecessors = <int32_t *>call.hold(predecessors)
        rows.rounded, rows.work = False, 0
        cdef int64_t *columns = <int64_t *>call.hold(nearest)
        cdef int32_t k = -1 if nearest is None else nearest.shape[1]
        with nogil:
            if k < 0:
                status = c.pt_table_fill(self.table, &rows, call.stop(), &failure.result)
            else:
                status = c.pt_table_nearest(
                    self.table, &rows, k, columns, call.stop(), &failure.result
                )
        return (rows.rounded, rows.work) if status == c.PT_OK else finished(call, failure, status)
