# A lock whose wait is part of the call: it ends at the deadline, on cancelling and on Ctrl-C.

cimport cython


cdef extern from "pythread.h" nogil:
    ctypedef void *PyThread_type_lock
    PyThread_type_lock PyThread_allocate_lock()
    void PyThread_free_lock(PyThread_type_lock lock)
    bint PyThread_acquire_lock(PyThread_type_lock lock, int wait)
    int PyThread_acquire_lock_timed(PyThread_type_lock lock, long long microseconds, int interrupt)
    void PyThread_release_lock(PyThread_type_lock lock)
    unsigned long PyThread_get_thread_ident()


cdef enum:
    LOCK_POLL_MICROSECONDS = 5000


@cython.final
cdef class Lock:
    """Its holder may take it again, unless there is a `refusal` to raise instead."""

    cdef PyThread_type_lock lock
    cdef unsigned long holder
    cdef long depth
    cdef str refusal

    def __cinit__(self, str refusal=None):
        self.lock, self.refusal = PyThread_allocate_lock(), refusal
        if self.lock == NULL:
            raise MemoryError

    def __dealloc__(self):
        if self.lock != NULL:
            PyThread_free_lock(self.lock)

    cdef int acquire(self) except -1:
        cdef unsigned long own = PyThread_get_thread_ident()
        cdef bint held = PyThread_acquire_lock(self.lock, False)
        if not held and self.holder == own:
            if self.refusal is not None:
                raise RuntimeError(self.refusal)
            held = True
        while not held:
            poll()
            with nogil:
                held = PyThread_acquire_lock_timed(self.lock, LOCK_POLL_MICROSECONDS, 0)
        self.holder = own
        self.depth += 1
        return 0

    cdef void release(self) noexcept:
        self.depth -= 1
        if self.depth == 0:
            self.holder = 0
            PyThread_release_lock(self.lock)

    def __enter__(self):
        self.acquire()

    def __exit__(self, kind, error, traceback):
        self.release()
