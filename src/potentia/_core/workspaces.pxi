# Each query borrows an idle workspace, so there are as many as ever ran at once.

cimport cython

from potentia cimport libpotentia as c

from collections import deque


cdef extern from "base/platform.h" nogil:
    long pt_atomic_add(long *counter, long amount)


ctypedef c.pt_status (*workspace_new)(
    const void *owner, const c.pt_stop *stop, void **made
) noexcept nogil
ctypedef void (*workspace_free)(void *made) noexcept nogil


@cython.final
cdef class Workspace(Call):
    """Also the call that uses it, which spares a short query one allocation."""

    cdef void *memory
    cdef workspace_free free

    def __dealloc__(self):
        if self.memory != NULL:
            self.free(self.memory)


@cython.final
cdef class Pool:
    cdef const void *owner
    cdef workspace_new create
    cdef workspace_free free
    # The first workspace is taken by a count: the deque would cost a fifth of the shortest query.
    cdef Workspace first
    cdef long num_borrowed
    cdef object idle

    cdef Workspace borrow(self):
        cdef Workspace work = self.first
        try:
            if pt_atomic_add(&self.num_borrowed, 1) > 1:
                try:
                    work = self.idle.pop()
                except IndexError:
                    work = Workspace()
            work.begin()
            if work.memory == NULL:
                work.free = self.free
                with nogil:
                    status = self.create(self.owner, work.stop(), &work.memory)
                work.check(status)
        except BaseException:
            pt_atomic_add(&self.num_borrowed, -1)
            raise
        return work

    cdef int give_back(self, Workspace work) except -1:
        work.held = work.report = None
        pt_atomic_add(&self.num_borrowed, -1)
        if work is not self.first:
            self.idle.append(work)
        return 0


cdef Pool pool_of(const void *owner, workspace_new create, workspace_free free):
    """No workspace is made before the first query. `free` must not need the owner."""
    cdef Pool pool = Pool()
    pool.owner, pool.create, pool.free = owner, create, free
    pool.first, pool.idle = Workspace(), deque()
    return pool
