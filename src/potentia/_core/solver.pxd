from libc.stdint cimport int32_t

from potentia cimport libpotentia as c
from potentia._core.calls cimport Buffer
from potentia._core.graphs cimport CoreGraph


cdef class CoreResult:
    cdef c.pt_result *result
    cdef CoreGraph graph
    cdef readonly bint exact, has_negative_cycle

    cdef column(self, int column)


cdef class Request:
    cdef c.pt_options options
    cdef bint off_main_thread
    cdef int32_t source
    cdef Buffer sources, starts


cdef Request request_for(sources, starts, double tolerance, double timeout)
cdef CoreResult empty_result(CoreGraph graph)
cdef CoreResult finished(CoreResult solved, c.pt_status status)
