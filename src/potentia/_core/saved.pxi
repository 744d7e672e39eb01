# The binding of pt_save and pt_load, and labels that stay in the file.

cimport cython
from cpython.ref cimport Py_DECREF, Py_INCREF
from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c

import operator
from collections.abc import Sequence

import numpy as np


cdef extern from "queries/saved/format.h":
    ctypedef struct pt_file_header:
        double tolerance


cdef bytes spelling(label):
    """Of a str or an int."""
    if type(label) is int:
        return b"i%d" % label
    return b"s" + str.encode(label, "utf-8", "surrogatepass")


@cython.final
@cython.auto_pickle(False)
cdef class SavedLabels:
    """Stands for a tuple of labels, but makes each only when it is asked for."""

    cdef c.pt_labels labels
    cdef int32_t size
    cdef Call lender

    def __init__(self):
        raise TypeError("use potentia.load")

    cdef at(self, int32_t position):
        cdef const int64_t *begin = self.labels.begins + position
        cdef const char *text = self.labels.text + begin[0]
        value = PyUnicode_DecodeUTF8(text + 1, begin[1] - begin[0] - 1, "surrogatepass")
        return value if text[0] == c"s" else int(value)

    cdef int32_t find(self, label) except -2:
        """As a dict would: 1.0 and True are 1."""
        if type(label) is not int and not isinstance(label, str):
            try:
                hash(label)
                if int(label) != label:
                    return -1
            except (TypeError, ValueError, ArithmeticError):
                return -1
            label = int(label)
        try:
            spelt = spelling(label)
        except ValueError:  # too many digits
            return -1
        return c.pt_labels_find(&self.labels, self.size, spelt, len(spelt))

    def __len__(self):
        return self.size

    def __getitem__(self, where):
        if type(where) is slice:
            return tuple([self.at(position) for position in range(self.size)[where]])
        position = operator.index(where)
        if not -self.size <= position < self.size:
            raise IndexError("there is no node at that position")
        return self.at(position + self.size if position < 0 else position)

    def __iter__(self):
        return map(self.__getitem__, range(self.size))

    def __contains__(self, label):
        return self.find(label) >= 0

    def index(self, label):
        position = self.find(label)
        if position < 0:
            raise ValueError(f"{label!r} is not among the nodes")
        return position

    def count(self, label):
        return int(label in self)

    def __eq__(self, other):
        if not isinstance(other, (tuple, SavedLabels)):
            return NotImplemented
        return self is other or (len(self) == len(other) and tuple(self) == tuple(other))

    def __hash__(self):
        return hash(tuple(self))

    def __repr__(self):
        return repr(tuple(self))

    def __reduce__(self):
        return tuple, (list(self),)

    def __sizeof__(self):
        return self.labels.begins[self.size] + 12 * <int64_t>self.size


Sequence.register(SavedLabels)


@cython.final
cdef class Writing(Call):
    cdef object write


cdef c.c_bool write_piece(void *call, const void *piece, size_t size) noexcept with gil:
    try:
        (<Writing>call).write((<const char *>piece)[:size])
    except BaseException as error:
        (<Writing>call).error = error
        return False
    return True


def save_contents(
    CoreGraph graph not None, CoreFinder finder, CoreIndex index, labels, notes, write
):
    """`labels` is None, or gives a str or an int for each node."""
    cdef Writing call = Writing()
    cdef c.pt_contents contents
    cdef bytearray text = bytearray()
    cdef int64_t *begins = NULL
    cdef int32_t v
    if labels is not None:
        begins = <int64_t *>call.hold(np.zeros(graph.num_nodes + 1, np.int64))
        for v, label in zip(range(graph.num_nodes), labels):
            text += spelling(label)
            begins[v + 1] = len(text)
            if v % 4096 == 4095:
                poll()
    call.write, contents.graph = write, graph.graph
    contents.finder = NULL if finder is None else finder.finder
    contents.index = NULL if index is None else index.index
    contents.labels = c.pt_labels(begins, <const char *>call.hold(text), NULL)
    contents.notes, contents.num_note_bytes = call.hold(notes), len(notes)
    cdef c.pt_writer output = c.pt_writer(write_piece, <void *>call)
    with nogil:
        status = c.pt_save(&contents, output, call.stop())
    call.check(status)


cdef void give_back_bytes(void *lender) noexcept with gil:
    Py_DECREF(<object>lender)


def load_contents(data):
    """The graph; the finder, index and labels or None; the tolerance; and the notes, as a view."""
    cdef Call call = Call(), lender = Call.__new__(Call)
    cdef CoreGraph graph = CoreGraph.__new__(CoreGraph)
    cdef CoreFinder finder = CoreFinder.__new__(CoreFinder)
    cdef CoreIndex index = CoreIndex.__new__(CoreIndex)
    cdef SavedLabels labels = SavedLabels.__new__(SavedLabels)
    cdef c.pt_file_bytes file
    cdef c.pt_contents contents
    cdef const char *problem
    file.bytes, file.size = lender.hold(data), len(data)
    file.release, file.lender = give_back_bytes, <void *>lender
    Py_INCREF(lender)
    with nogil:
        status = c.pt_load(&file, call.stop(), &contents, &problem)
    if problem != NULL:
        raise ValueError(problem.decode())
    call.check(status)
    graph.graph, finder.finder, index.index = contents.graph, contents.finder, contents.index
    finder.graph, index.finder = graph.described(), finder
    labels.labels, labels.size, labels.lender = contents.labels, graph.num_nodes, lender
    cdef size_t begin = <const char *>contents.notes - <const char *>file.bytes
    return (
        graph,
        finder.opened() if finder.finder != NULL else None,
        index.opened(finder) if index.index != NULL else None,
        labels if labels.labels.begins != NULL else None,
        (<const pt_file_header *>file.bytes).tolerance,
        memoryview(data)[begin:begin + contents.num_note_bytes],
    )
