# The binding of pt_index.

from libc.stdint cimport int32_t, int64_t, uint32_t

from potentia cimport libpotentia as c

import numpy as np


cdef class CoreIndex(PointQueries):
    cdef c.pt_index *index
    cdef CoreFinder finder
    cdef object lender  # of a borrowed hierarchy

    def __dealloc__(self):
        c.pt_index_free(self.index)

    def __init__(self):
        raise TypeError("use build_index or load_index")

    cdef CoreIndex opened(self, CoreFinder finder):
        self.finder, self.graph = finder, finder.graph
        self.searches = pool_of(
            self.index, <workspace_new>c.pt_index_search_new, <workspace_free>c.pt_index_search_free
        )
        self.find_path = <path_query>c.pt_index_search_path
        self.find_distances = <distances_query>c.pt_index_search_distances
        self.find_tree = <tree_query>c.pt_index_search_tree
        return self

    @property
    def num_bytes(self):
        return c.pt_index_bytes(self.index)

    def words(self):
        cdef size_t num_words
        cdef const char *words = <const char *>c.pt_index_words(self.index, &num_words)
        return np.frombuffer(words[:4 * num_words], np.uint32)

    def with_weights(self, CoreFinder finder not None):
        cdef Call call = Call()
        cdef CoreIndex built = CoreIndex.__new__(CoreIndex)
        built.lender = self.lender
        with nogil:
            status = c.pt_index_with_weights(self.index, finder.finder, call.stop(), &built.index)
        call.check(status)
        return built.opened(finder)


def build_index(CoreFinder finder not None, report):
    """`report`, unless None, is told now and then how many nodes are done."""
    cdef Call call = Call()
    cdef int32_t num_done = 0
    cdef CoreIndex built = CoreIndex.__new__(CoreIndex)
    call.report_to(report, &num_done)
    with nogil:
        status = c.pt_index_new(finder.finder, call.stop(), &num_done, &built.index)
    call.check(status)
    return built.opened(finder)


def index_for_rows(CoreFinder finder not None, int64_t num_rows):
    cdef Call call = Call()
    cdef CoreIndex built = CoreIndex.__new__(CoreIndex)
    with nogil:
        status = c.pt_index_for_rows(finder.finder, num_rows, call.stop(), &built.index)
    call.check(status)
    return built.opened(finder)


def load_index(CoreFinder finder not None, words):
    cdef Call call = Call()
    cdef const uint32_t *saved = <uint32_t *>call.hold(words)
    cdef size_t num_words = len(words)
    cdef CoreIndex loaded = CoreIndex.__new__(CoreIndex)
    with nogil:
        status = c.pt_index_load(finder.finder, saved, num_words, call.stop(), &loaded.index)
    if status == c.PT_BAD_ARGUMENT:
        raise ValueError("the index does not fit the graph")
    call.check(status)
    return loaded.opened(finder)
