from potentia cimport libpotentia as c
from potentia._core.graphs cimport CoreGraph


cdef class _Search:
    cdef c.pt_search *search


cdef class CoreFinder:
    cdef c.pt_finder *finder
    cdef CoreGraph graph
    cdef object idle

    cdef _Search borrow(self, const c.pt_stop *stop)


cdef answer_of(const c.pt_path *path, bint trace, bint exact)
