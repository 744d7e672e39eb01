# What every call into C needs: its arrays held, its stop, and its status turned into an exception.

cimport cython
from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer
from cpython.exc cimport PyErr_CheckSignals
from libc.float cimport DBL_MIN
from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c

import _signal
from time import monotonic

from potentia._base.stopping import check_stop, current_stop, stop_after


cdef extern from "base/watch.h" nogil:
    double pt_seconds()


class EdgeError(ValueError):
    """The arguments are the edge at fault and the cause; callers put them in the user's terms."""


cdef object get_stop = current_stop.get


@cython.final
cdef class stopping:
    """Calls in the block obey `stop`, as well as any stop around it."""

    cdef object stop, token

    def __cinit__(self, stop):
        self.stop = stop

    def __enter__(self):
        if self.stop is not None:
            self.token = current_stop.set(self.stop.within(get_stop()))

    def __exit__(self, kind, error, traceback):
        if self.stop is not None:
            current_stop.reset(self.token)


cdef stopping NO_TIME_LIMIT = stopping(None)


def time_limit(timeout):
    return NO_TIME_LIMIT if timeout is None else stopping(stop_after(timeout))


cdef enum:
    ITEMS_BETWEEN_POLLS = 1 << 16


cdef int poll() except -1:
    """For long loops that hold the GIL."""
    PyErr_CheckSignals()
    check_stop()
    return 0


cdef bint handles_signals() except -1:
    # Thread ids cannot tell, since gevent replaces them with greenlets'. So ask for a handler that
    # is always refused, and see why. The wrapper in `signal` could run a real handler meanwhile.
    try:
        _signal.signal(_signal.SIGINT, None)
    except ValueError:
        return False
    except TypeError:
        pass
    return True


@cython.final
@cython.no_gc
cdef class Buffer:
    cdef Py_buffer view
    cdef Buffer earlier

    def __dealloc__(self):
        PyBuffer_Release(&self.view)


cdef class Call:
    """One or more calls into C, under the deadline and the events of the present context."""

    cdef c.pt_stop c_stop
    cdef double deadline  # by pt_seconds
    cdef object context_stop, error, report
    cdef const int32_t *progress
    cdef bint needs_gil
    cdef Buffer held

    def __cinit__(self):
        self.begin()

    cdef int begin(self) except -1:
        self.c_stop = c.pt_stop(0, is_interrupted, <void *>self)
        self.context_stop, self.needs_gil = get_stop(), True
        if self.context_stop is not None:
            self.context_stop.check_events()
            self.deadline = pt_seconds() + <double>(self.context_stop.deadline - monotonic())
        return 0

    @cython.final
    cdef const c.pt_stop *stop(self) noexcept nogil:
        """With the time that is left now."""
        if self.context_stop is not None:
            self.c_stop.timeout = max(self.deadline - pt_seconds(), DBL_MIN)
        return &self.c_stop

    @cython.final
    cdef void *hold(self, array) except? NULL:
        """The memory of a contiguous array, kept in place while this call lives. NULL for None."""
        if array is None:
            return NULL
        cdef Buffer buffer = Buffer.__new__(Buffer)
        PyObject_GetBuffer(array, &buffer.view, PyBUF_C_CONTIGUOUS)
        buffer.earlier, self.held = self.held, buffer
        return buffer.view.buf

    @cython.final
    cdef void report_to(self, report, const int32_t *progress) noexcept:
        """`report`, unless None, is told the count now and then."""
        self.report, self.progress = report, progress

    @cython.final
    cdef int check(self, c.pt_status status, int64_t bad_edge=-1) except -1:
        if status == c.PT_INTERRUPTED:
            try:
                raise self.error
            finally:
                self.error = None
        return raise_for(status, bad_edge)

    cdef int look_around(self) except -1:
        # Only the main thread runs signal handlers, so others may need the GIL only to learn that.
        has_events = self.context_stop is not None and self.context_stop.events
        self.needs_gil = has_events or self.report is not None or handles_signals()
        PyErr_CheckSignals()
        if has_events:
            self.context_stop.check_events()
        if self.report is not None:
            self.report(self.progress[0])
        return 0


cdef c.c_bool is_interrupted(void *call) noexcept nogil:
    if (<Call>call).needs_gil:
        with gil:
            try:
                (<Call>call).look_around()
            except BaseException as error:
                (<Call>call).error = error
                return True
    return False


cdef int raise_for(c.pt_status status, int64_t bad_edge=-1) except -1:
    """For a function that takes no stop."""
    if status == c.PT_OK:
        return 0
    message = c.pt_status_message(status).decode()
    if status == c.PT_NO_MEMORY:
        raise MemoryError(message)
    if status == c.PT_OVERFLOW:
        raise OverflowError(message)
    if status == c.PT_TIMEOUT:
        raise TimeoutError(message)
    if bad_edge >= 0:
        raise EdgeError(bad_edge, message)
    raise ValueError(message)


cdef c.pt_type type_of(array) except *:
    if array.dtype.kind == "f":
        return c.PT_FLOAT64
    return c.PT_INT64 if array.itemsize == 8 else c.PT_INT32
