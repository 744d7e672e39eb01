# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
# cython: freethreading_compatible=True
"""The binding of pt_index."""

from libc.stdint cimport int32_t, uint32_t

from potentia cimport libpotentia as c
from potentia._core.calls cimport Buffer, hold, raise_for, signal_raised, stop_on_signals
from potentia._core.finders cimport CoreFinder, Labels, PointQueries

import collections

import numpy as np


cdef extern from "base/platform.h" nogil:
    long pt_atomic_add(long *counter, long amount)


cdef class _IndexSearch:
    cdef c.pt_index_search *search

    def __dealloc__(self):
        c.pt_index_search_free(self.search)


cdef class CoreIndex(PointQueries):
    cdef c.pt_index *index
    cdef CoreFinder finder
    # The first workspace is taken by a count: a deque would cost a fifth of a query.
    cdef _IndexSearch first
    cdef long num_asking

    def __dealloc__(self):
        c.pt_index_free(self.index)

    def __init__(self):
        raise TypeError("use build_index or load_index")

    cdef CoreIndex opened(self, CoreFinder finder, const c.pt_stop *stop):
        self.finder, self.graph = finder, finder.graph
        self.idle = collections.deque()
        self.first = self.borrow(stop)
        return self

    cdef _IndexSearch borrow(self, const c.pt_stop *stop):
        try:
            return self.idle.pop()
        except IndexError:
            pass
        cdef _IndexSearch made = _IndexSearch.__new__(_IndexSearch)
        with nogil:
            status = c.pt_index_search_new(self.index, stop, &made.search)
        raise_for(status, -1)
        return made

    @property
    def num_bytes(self):
        return c.pt_index_bytes(self.index)

    def words(self):
        cdef size_t num_words
        cdef const char *words = <const char *>c.pt_index_words(self.index, &num_words)
        return np.frombuffer(words[:4 * num_words], np.uint32)

    cdef ask(self, int32_t source, int32_t target, bint trace, Labels labels, double timeout):
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(timeout, &off_main_thread)
        cdef c.pt_path path
        cdef _IndexSearch search = self.first
        try:
            if pt_atomic_add(&self.num_asking, 1) > 1:
                search = self.borrow(&stop)
            with nogil:
                status = c.pt_index_search_path(search.search, source, target, trace, &stop, &path)
            raise_for(status, -1)
            return self.answer(&path, trace, labels)
        finally:
            pt_atomic_add(&self.num_asking, -1)
            if search is not self.first:
                self.idle.append(search)


cdef class _Progress:
    cdef object report, error
    cdef bint is_shown, off_main_thread
    cdef int32_t num_done


cdef c.c_bool report_progress(void *context) noexcept nogil:
    if signal_raised(&(<_Progress>context).off_main_thread):
        return True
    if not (<_Progress>context).is_shown:
        return False
    with gil:
        try:
            (<_Progress>context).report((<_Progress>context).num_done)
        except BaseException as error:
            (<_Progress>context).error = error
            return True
    return False


def build_index(CoreFinder finder not None, report, double timeout):
    """`report`, unless None, is told now and then how many nodes are done."""
    cdef _Progress progress = _Progress()
    progress.report, progress.is_shown = report, report is not None
    cdef c.pt_stop stop = c.pt_stop(timeout, report_progress, <void *>progress)
    cdef CoreIndex built = CoreIndex.__new__(CoreIndex)
    with nogil:
        status = c.pt_index_new(finder.finder, &stop, &progress.num_done, &built.index)
    if progress.error is not None:
        raise progress.error
    raise_for(status, -1)
    stop = stop_on_signals(timeout, &progress.off_main_thread)
    return built.opened(finder, &stop)


def load_index(CoreFinder finder not None, words):
    cdef Buffer held = hold(words)
    cdef size_t num_words = held.view.len // 4
    cdef bint off_main_thread
    cdef c.pt_stop stop = stop_on_signals(0, &off_main_thread)
    cdef CoreIndex loaded = CoreIndex.__new__(CoreIndex)
    with nogil:
        status = c.pt_index_load(
            finder.finder, <uint32_t *>held.view.buf, num_words, &stop, &loaded.index
        )
    if status == c.PT_BAD_ARGUMENT:
        raise ValueError("the index does not fit the graph")
    raise_for(status, -1)
    return loaded.opened(finder, &stop)
