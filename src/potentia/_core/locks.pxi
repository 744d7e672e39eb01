# A lock whose wait is part of the call: it ends at the deadline, on cancelling and on Ctrl-C.
# Threads take turns at it, and it survives a fork.

cimport cython

import os
from time import sleep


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

# The longest that a thread stands back for one that it has kept waiting.
cdef double LONGEST_PAUSE = 0.005

cdef long num_forks = 0
cdef unsigned long forking_thread = 0


def note_fork():
    global num_forks, forking_thread
    num_forks += 1
    forking_thread = PyThread_get_thread_ident()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=note_fork)


@cython.final
cdef class Lock:
    """Its holder may take it again, unless there is a `refusal` to raise instead.

    In a forked child it is free, and `was_abandoned` says that another thread held it then.
    """

    cdef PyThread_type_lock lock
    cdef unsigned long holder, last_holder
    cdef long depth, num_waiting, num_forks
    cdef double waiting_since
    cdef str refusal
    cdef public bint was_abandoned

    def __cinit__(self, str refusal=None):
        self.lock, self.refusal, self.num_forks = PyThread_allocate_lock(), refusal, num_forks
        if self.lock == NULL:
            raise MemoryError

    def __dealloc__(self):
        if self.lock != NULL:
            PyThread_free_lock(self.lock)

    cdef int renew(self) except -1:
        """The other threads are gone, and the old lock may be theirs, so it cannot be freed."""
        cdef PyThread_type_lock fresh
        with cython.critical_section(self):
            if self.num_forks != num_forks and self.holder != forking_thread:
                fresh = PyThread_allocate_lock()
                if fresh == NULL:
                    raise MemoryError
                self.was_abandoned |= self.depth > 0
                self.lock, self.holder, self.depth = fresh, 0, 0
            if self.num_forks != num_forks:
                self.num_waiting, self.num_forks = 0, num_forks
        return 0

    cdef int wait(self, unsigned long own) except -1:
        # Whoever had the last turn would win the next too, and so starve those that are waking up.
        if self.last_holder == own and self.num_waiting > 0:
            sleep(max(0, min(pt_seconds() - self.waiting_since, LONGEST_PAUSE)))
        cdef bint held = False
        if pt_atomic_add(&self.num_waiting, 1) == 1:
            self.waiting_since = pt_seconds()
        try:
            while not held:
                poll()
                with nogil:
                    held = PyThread_acquire_lock_timed(self.lock, LOCK_POLL_MICROSECONDS, 0)
        finally:
            pt_atomic_add(&self.num_waiting, -1)
        return 0

    cdef int acquire(self) except -1:
        cdef unsigned long own = PyThread_get_thread_ident()
        if self.num_forks != num_forks:
            self.renew()
        if self.holder == own:
            if self.refusal is not None:
                raise RuntimeError(self.refusal)
        elif self.num_waiting > 0 or not PyThread_acquire_lock(self.lock, False):
            self.wait(own)
        self.holder = self.last_holder = own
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


@cython.auto_pickle(False)
cdef class Enumeration:
    """An iterator that counts an item as given only as it returns it, where Ctrl-C cannot strike.

    A subclass finds item `_num_given` in `_peek`, and can be interrupted there at any point.
    """

    cdef readonly Lock _lock
    cdef public object _timeout
    cdef public Py_ssize_t _num_given

    def __cinit__(self):
        self._lock = Lock()

    def __iter__(self):
        return self

    def __next__(self):
        with time_limit(self._timeout), self._lock:
            item = self._peek()
            self._num_given += 1
        return item
