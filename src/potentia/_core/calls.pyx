# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
# cython: freethreading_compatible=True
"""What every call into C needs: buffers in, Ctrl-C, and a status turned into an exception."""

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t

from potentia cimport libpotentia as c

import _signal
import threading


class EdgeError(ValueError):
    """The arguments are the edge at fault and the cause; callers put them in the user's terms."""


# What a signal handler raised, kept until the C call has unwound.
cdef object _raised = threading.local()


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


cdef c.c_bool signal_raised(void *off_main_thread) noexcept nogil:
    # Only the main thread runs signal handlers, so others take the GIL once, to learn that.
    if (<bint *>off_main_thread)[0]:
        return False
    with gil:
        try:
            (<bint *>off_main_thread)[0] = not handles_signals()
            PyErr_CheckSignals()
        except BaseException as error:
            _raised.error = error
            return True
    return False


cdef c.pt_stop stop_on_signals(double timeout, bint *off_main_thread) noexcept:
    off_main_thread[0] = False
    return c.pt_stop(timeout, signal_raised, off_main_thread)


cdef int raise_for(c.pt_status status, int64_t bad_edge) except -1:
    if status == c.PT_OK:
        return 0
    if status == c.PT_INTERRUPTED:
        raise _raised.__dict__.pop("error", InterruptedError)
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


cdef class Buffer:
    """Keeps a contiguous array's memory in place while C uses it."""

    def __dealloc__(self):
        if self.held:
            PyBuffer_Release(&self.view)


cdef Buffer hold(array):
    cdef Buffer buffer = Buffer.__new__(Buffer)
    PyObject_GetBuffer(array, &buffer.view, PyBUF_C_CONTIGUOUS)
    buffer.held = True
    return buffer


cdef c.pt_type type_of(array) except *:
    if array.dtype.kind == "f":
        return c.PT_FLOAT64
    return c.PT_INT64 if array.itemsize == 8 else c.PT_INT32
