# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
# cython: freethreading_compatible=True
"""The binding of pt_dynamic. Labels live here too, so that one lock makes each call atomic."""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c
from potentia._core.calls cimport Buffer, hold, raise_for, stop_on_signals
from potentia._core.graphs cimport CoreGraph

import operator

import numpy as np

from potentia._base.arrays import is_missing
from potentia._base.errors import UnknownNodeError, warn_of_rounding
from potentia._base.reals import plain_real


cdef extern from "pythread.h" nogil:
    ctypedef void *PyThread_type_lock
    PyThread_type_lock PyThread_allocate_lock()
    void PyThread_free_lock(PyThread_type_lock lock)
    bint PyThread_acquire_lock(PyThread_type_lock lock, int wait)
    int PyThread_acquire_lock_timed(PyThread_type_lock lock, long long microseconds, int interrupt)
    void PyThread_release_lock(PyThread_type_lock lock)
    unsigned long PyThread_get_thread_ident()


cdef double LOCK_POLL_SECONDS = 0.02

# As pt_dynamic_edge. A weight whose denominator is zero is the float in the numerator's bits.
EDGE = np.dtype(
    [("id", "i8"), ("tail", "i4"), ("head", "i4"), ("numerator", "i8"), ("denominator", "i8")]
)


class UnknownEdgeError(KeyError, ValueError):
    """An id names no edge of the graph."""

    def __str__(self):
        return ValueError.__str__(self)


cdef c.pt_number number_from(weight, describe) except *:
    cdef c.pt_number number
    real = plain_real(weight, describe)
    if not isinstance(real, float):
        numerator, denominator = real if isinstance(real, tuple) else (real, 1)
        try:
            number.numerator, number.denominator = numerator, denominator
            return number
        except OverflowError:
            if denominator == 1:
                raise OverflowError(f"{describe()} does not fit a 64-bit integer") from None
        real = numerator / denominator
        warn_of_rounding(f"{describe()} was rounded to a float: it is no ratio of 64-bit integers")
    if not real > -INFINITY:
        shown = "NaN (a missing value)" if real != real else real
        raise ValueError(f"{describe()} is {shown}; weights must be finite, or +inf for no edge")
    number.real, number.denominator = real, 0
    return number


cdef inline bint is_plain(weight, c.pt_number *number) except -1:
    """Converts the usual weights, without a call into Python."""
    if type(weight) is float:
        number.real, number.denominator = weight, 0
        return number.real > -INFINITY
    if type(weight) is int:
        try:
            number.numerator, number.denominator = weight, 1
            return True
        except OverflowError:
            pass
    return False


cdef c.pt_number weight_of_edge(weight, edge) except *:
    return number_from(weight, lambda: f"the weight of edge {edge!r}")


cdef c.pt_number weight_of_new_edge(weight, tail, head) except *:
    return number_from(weight, lambda: f"the weight of the edge from {tail!r} to {head!r}")


cdef int64_t id_from(edge) except? -1:
    if type(edge) is not int:
        if isinstance(edge, bool) or not hasattr(edge, "__index__"):
            raise TypeError(f"an edge is named by the integer that add_edge gave, not {edge!r}")
        edge = operator.index(edge)
    try:
        return edge
    except OverflowError:
        return -2


cdef double real_of(c.pt_number number) noexcept:
    if number.denominator == 0:
        return number.real
    return <double>number.numerator / <double>number.denominator


cdef object plain_number(c.pt_number number, bint integers):
    """An int if the graph holds only integers, and otherwise the nearest float."""
    if number.denominator == 0:
        return number.real
    if integers:
        return <object>number.numerator // <object>number.denominator
    return <object>number.numerator / <object>number.denominator


cdef class Labels:
    """Labels by position. A range that they start with is never spelt out."""

    cdef object numbered
    cdef Py_ssize_t num_numbered
    cdef list others
    cdef dict positions

    def __init__(self, labels):
        self.numbered = labels if type(labels) is range else range(0)
        self.num_numbered, self.others, self.positions = len(self.numbered), [], {}
        for label in () if labels is self.numbered else labels:
            self.append(label)
            PyErr_CheckSignals()
        if len(self.positions) < len(self.others):
            raise ValueError("a label is listed twice")

    cdef Py_ssize_t count(self) noexcept:
        return self.num_numbered + len(self.others)

    cdef object at(self, Py_ssize_t position):
        if position < self.num_numbered:
            return self.numbered[position]
        return self.others[position - self.num_numbered]

    cdef object find(self, label):
        """The position, or None. TypeError if the label cannot be hashed."""
        position = self.positions.get(label)
        if position is not None or self.num_numbered == 0 or type(label) is str:
            return position
        try:
            whole = label if type(label) is int else int(label)
            return self.numbered.index(whole) if whole == label else None
        except (TypeError, ValueError, OverflowError):
            return None

    cdef Py_ssize_t append(self, label) except -1:
        cdef Py_ssize_t position = self.count()
        self.others.append(label)
        self.positions[label] = position
        return position

    cdef int truncate(self, Py_ssize_t count) except -1:
        while self.count() > count:
            self.positions.pop(self.others.pop(), None)
        return 0

    cdef object frozen(self):
        return (*self.numbered, *self.others) if self.others or not self.numbered else self.numbered


cdef class CoreDynamic:
    cdef c.pt_dynamic *graph
    cdef Labels labels
    cdef PyThread_type_lock lock
    cdef unsigned long holder
    cdef bint warned
    cdef public bint quiet  # gives no warning when exact weights count as floats

    def __cinit__(self):
        self.lock = PyThread_allocate_lock()
        if self.lock == NULL:
            raise MemoryError

    def __dealloc__(self):
        c.pt_dynamic_free(self.graph)
        if self.lock != NULL:
            PyThread_free_lock(self.lock)

    def __init__(self):
        raise TypeError("use copy_graph or load_graph")

    cdef CoreDynamic named(self, labels):
        self.labels = Labels(labels)
        if self.labels.count() != c.pt_dynamic_describe(self.graph).num_nodes:
            raise ValueError("there must be one label for each node")
        return self

    cdef int enter(self, double timeout=0) except -1:
        cdef unsigned long own = PyThread_get_thread_ident()
        cdef bint held = PyThread_acquire_lock(self.lock, False)
        cdef double waited = 0
        if not held and self.holder == own:
            raise RuntimeError("a DynamicGraph cannot be used from within one of its own calls")
        while not held:
            PyErr_CheckSignals()
            if 0 < timeout <= waited:
                raise TimeoutError("another thread held the graph for too long")
            with nogil:
                held = PyThread_acquire_lock_timed(self.lock, <int>(LOCK_POLL_SECONDS * 1e6), 0)
            waited += LOCK_POLL_SECONDS
        self.holder = own
        return 0

    cdef void leave(self) noexcept:
        self.holder = 0
        PyThread_release_lock(self.lock)

    cdef int32_t position_of(self, label) except -1:
        try:
            position = self.labels.find(label)
        except TypeError:
            position = None
        if position is None:
            raise UnknownNodeError(f"node {label!r} is not in the graph")
        return position

    cdef int32_t position_for(self, label) except -1:
        """Takes a new label on; `forget_new_labels` undoes that unless C has added its node."""
        try:
            known = self.labels.find(label)
        except TypeError:
            raise TypeError(f"a node's label must be hashable, and {label!r} is not") from None
        if known is not None:
            return known
        if type(label) is not int and type(label) is not str and is_missing(label):
            raise ValueError(f"a node cannot have a missing label: {label!r}")
        return self.labels.append(label)

    cdef int forget_new_labels(self) except -1:
        return self.labels.truncate(c.pt_dynamic_describe(self.graph).num_nodes)

    cdef int raise_for_edge(self, c.pt_status status, edge) except -1:
        if status == c.PT_BAD_ARGUMENT:
            raise UnknownEdgeError(
                f"the graph has no edge {edge}: it was removed, undone by pop, or never added"
            )
        return raise_for(status, -1)

    def add_node(self, label):
        self.enter()
        try:
            raise_for(c.pt_dynamic_add_nodes(self.graph, self.position_for(label) + 1), -1)
        except BaseException:
            self.forget_new_labels()
            raise
        finally:
            self.leave()

    def add_edge(self, tail, head, weight):
        cdef c.pt_number number
        cdef int64_t edge = 0
        cdef int32_t start, end
        if not is_plain(weight, &number):
            number = weight_of_new_edge(weight, tail, head)
        self.enter()
        try:
            start = self.position_for(tail)
            end = self.position_for(head)
            raise_for(c.pt_dynamic_add_edge(self.graph, start, end, number, &edge), -1)
        except BaseException:
            self.forget_new_labels()
            raise
        finally:
            self.leave()
        return edge

    def set_weight(self, edge, weight):
        cdef int64_t known = id_from(edge)
        cdef c.pt_number number
        if not is_plain(weight, &number):
            number = weight_of_edge(weight, edge)
        self.enter()
        status = c.pt_dynamic_set_weight(self.graph, known, number)
        self.leave()
        if status != c.PT_OK:
            self.raise_for_edge(status, edge)

    def remove_edge(self, edge):
        cdef int64_t known = id_from(edge)
        self.enter()
        status = c.pt_dynamic_remove_edge(self.graph, known)
        self.leave()
        self.raise_for_edge(status, edge)

    def push(self):
        self.enter()
        status = c.pt_dynamic_push(self.graph)
        self.leave()
        raise_for(status, -1)

    def pop(self):
        self.enter()
        try:
            if c.pt_dynamic_pop(self.graph) != c.PT_OK:
                raise IndexError("pop has no matching push")
            self.forget_new_labels()
        finally:
            self.leave()

    def edge(self, edge):
        cdef int64_t known = id_from(edge)
        cdef c.pt_dynamic_edge found
        self.enter()
        try:
            self.raise_for_edge(c.pt_dynamic_get_edge(self.graph, known, &found), edge)
            weight = plain_number(found.weight, c.pt_dynamic_describe(self.graph).integers)
            return self.labels.at(found.tail), self.labels.at(found.head), weight
        finally:
            self.leave()

    def describe(self):
        self.enter()
        cdef c.pt_dynamic_info info = c.pt_dynamic_describe(self.graph)
        self.leave()
        return info

    def has_node(self, label):
        self.enter()
        try:
            return self.labels.find(label) is not None
        finally:
            self.leave()

    def nodes(self):
        self.enter()
        try:
            return self.labels.frozen()
        finally:
            self.leave()

    cdef tuple described(self, c.pt_dynamic_walk walk):
        """The tails' labels, the edges' ids and weights, and the fields of the weights' Units."""
        cdef c.pt_dynamic_info info = c.pt_dynamic_describe(self.graph)
        cdef int64_t denominator = 1 if info.integers else info.denominator
        cdef c.pt_dynamic_edge step
        cdef list tails = [], edges = [], weights = []
        for step in walk.edges[:walk.length]:
            tails.append(self.labels.at(step.tail))
            edges.append(step.id)
            if denominator == 0:
                weights.append(real_of(step.weight))
            elif step.weight.denominator == 0:
                weights.append(<int64_t>step.weight.real * denominator)
            else:
                weights.append(step.weight.numerator * (denominator // step.weight.denominator))
        return tails, edges, weights, info.integers, denominator or 1

    cdef tuple cycle(self, const c.pt_stop *stop):
        """None if there is none. The lock is held."""
        cdef c.pt_dynamic_walk cycle
        cdef c.pt_dynamic_info info = c.pt_dynamic_describe(self.graph)
        if info.checked:
            status = c.pt_dynamic_check(self.graph, NULL, &cycle)
        else:
            with nogil:
                status = c.pt_dynamic_check(self.graph, stop, &cycle)
            if status != c.PT_NEGATIVE_CYCLE:
                raise_for(status, -1)
            self.warn_once_if_rounded()
        return self.described(cycle) if status == c.PT_NEGATIVE_CYCLE else None

    cdef int warn_once_if_rounded(self) except -1:
        cdef c.pt_dynamic_info info = c.pt_dynamic_describe(self.graph)
        cdef bint warned = self.warned
        self.warned = info.rounded
        if info.rounded and not (warned or self.quiet):
            cause = (
                "they stand among floats"
                if info.floats
                else "over their common denominator they do not fit 64 bits"
            )
            warn_of_rounding(f"weights were rounded to floats, so answers may be inexact: {cause}")
        return 0

    def negative_cycle(self, double timeout):
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(timeout, &off_main_thread)
        self.enter(timeout)
        try:
            return self.cycle(&stop)
        finally:
            self.leave()

    def potential(self, label, double timeout):
        """The potential, or else the negative cycle."""
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(timeout, &off_main_thread)
        cdef c.pt_number potential
        cdef int32_t node
        self.enter(timeout)
        try:
            node = self.position_of(label)
            with nogil:
                status = c.pt_dynamic_potential(self.graph, node, &stop, &potential)
            if status == c.PT_NEGATIVE_CYCLE:
                return self.cycle(&stop)
            raise_for(status, -1)
            self.warn_once_if_rounded()
            return plain_number(potential, c.pt_dynamic_describe(self.graph).integers)
        finally:
            self.leave()

    def path(self, source, target, double timeout):
        """The negative cycle and a shortest path, each None if there is none."""
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(timeout, &off_main_thread)
        cdef c.pt_dynamic_walk path
        cdef int32_t start, end
        self.enter(timeout)
        try:
            start, end = self.position_of(source), self.position_of(target)
            with nogil:
                status = c.pt_dynamic_path(self.graph, start, end, &stop, &path)
            if status == c.PT_NEGATIVE_CYCLE:
                return self.cycle(&stop), None
            raise_for(status, -1)
            self.warn_once_if_rounded()
            return None, self.described(path) if path.length >= 0 else None
        finally:
            self.leave()

    def edges(self):
        """The labels, and an array of EDGE in id order."""
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(0, &off_main_thread)
        cdef Buffer held
        self.enter()
        try:
            edges = np.empty(c.pt_dynamic_describe(self.graph).num_edges, EDGE)
            held = hold(edges)
            with nogil:
                status = c.pt_dynamic_edges(
                    self.graph, &stop, <c.pt_dynamic_edge *>held.view.buf
                )
            raise_for(status, -1)
            return self.labels.frozen(), edges
        finally:
            self.leave()

    def save(self):
        """The labels, and the integers that load_graph takes."""
        cdef bint off_main_thread
        cdef c.pt_stop stop = stop_on_signals(0, &off_main_thread)
        cdef Buffer held
        self.enter()
        try:
            saved = np.empty(c.pt_dynamic_saved_size(self.graph), np.int64)
            held = hold(saved)
            with nogil:
                status = c.pt_dynamic_save(self.graph, &stop, <int64_t *>held.view.buf)
            raise_for(status, -1)
            return self.labels.frozen(), saved
        finally:
            self.leave()


def copy_graph(
    CoreGraph graph not None, labels, int64_t denominator, double tolerance, double timeout
):
    cdef bint off_main_thread
    cdef c.pt_stop stop = stop_on_signals(timeout, &off_main_thread)
    cdef CoreDynamic made = CoreDynamic.__new__(CoreDynamic)
    with nogil:
        status = c.pt_dynamic_from_graph(graph.graph, denominator, tolerance, &stop, &made.graph)
    raise_for(status, -1)
    return made.named(labels)


def load_graph(saved, labels, bint directed, double tolerance):
    cdef bint off_main_thread
    cdef c.pt_stop stop = stop_on_signals(0, &off_main_thread)
    cdef Buffer held = hold(saved)
    cdef size_t size = len(saved)
    cdef CoreDynamic made = CoreDynamic.__new__(CoreDynamic)
    with nogil:
        status = c.pt_dynamic_load(
            <int64_t *>held.view.buf, size, not directed, tolerance, &stop, &made.graph
        )
    raise_for(status, -1)
    return made.named(labels)
