from libc.stdint cimport int64_t

from potentia cimport libpotentia as c


cdef class Buffer:
    cdef Py_buffer view
    cdef bint held


cdef Buffer hold(array)
cdef c.pt_type type_of(array) except *
cdef c.c_bool signal_raised(void *off_main_thread) noexcept nogil
cdef c.pt_stop stop_on_signals(double timeout, bint *off_main_thread) noexcept
cdef int raise_for(c.pt_status status, int64_t bad_edge) except -1
