from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c
from potentia._core.graphs cimport CoreGraph


cdef class Labels:
    cdef object labels, index
    cdef bint are_counted
    cdef int64_t first, count

    cdef at(self, int32_t position)
    cdef int32_t position_of(self, label) except -1


cdef class PointQueries:
    cdef CoreGraph graph
    cdef object idle

    cdef ask(self, int32_t source, int32_t target, bint trace, Labels labels, double timeout)
    cdef answer(self, const c.pt_path *path, bint trace, Labels labels)


cdef class _Search:
    cdef c.pt_search *search


cdef class CoreFinder(PointQueries):
    cdef c.pt_finder *finder

    cdef _Search borrow(self, const c.pt_stop *stop)
