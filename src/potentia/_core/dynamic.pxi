# The binding of pt_dynamic. Labels live here too, so that one lock makes each call atomic.

from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c

import numpy as np

from potentia._base.arrays import is_missing
from potentia._base.errors import UnknownNodeError, warn_of_rounding


# As pt_dynamic_edge. A weight whose denominator is zero is the float in the numerator's bits.
EDGE = np.dtype(
    [("id", "i8"), ("tail", "i4"), ("head", "i4"), ("numerator", "i8"), ("denominator", "i8")]
)


class UnknownEdgeError(KeyError, ValueError):
    """An id names no edge of the graph."""

    def __str__(self):
        return ValueError.__str__(self)


cdef class CoreDynamic:
    cdef c.pt_dynamic *graph
    cdef GrowingLabels labels
    cdef Lock lock
    cdef bint warned
    cdef public bint quiet  # gives no warning when exact weights count as floats

    def __cinit__(self):
        self.lock = Lock("a DynamicGraph cannot be used from within one of its own calls")

    def __dealloc__(self):
        c.pt_dynamic_free(self.graph)

    def __init__(self):
        raise TypeError("use copy_graph or load_graph")

    cdef CoreDynamic named(self, labels):
        self.labels = GrowingLabels(labels)
        if self.labels.count() != c.pt_dynamic_describe(self.graph).num_nodes:
            raise ValueError("there must be one label for each node")
        return self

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
        return raise_for(status)

    def add_node(self, label):
        self.lock.acquire()
        try:
            raise_for(c.pt_dynamic_add_nodes(self.graph, self.position_for(label) + 1))
        except BaseException:
            self.forget_new_labels()
            raise
        finally:
            self.lock.release()

    def add_edge(self, tail, head, weight):
        cdef c.pt_number number
        cdef int64_t edge = 0
        cdef int32_t start, end
        if not is_plain(weight, &number):
            number = weight_of_new_edge(weight, tail, head)
        self.lock.acquire()
        try:
            start = self.position_for(tail)
            end = self.position_for(head)
            raise_for(c.pt_dynamic_add_edge(self.graph, start, end, number, &edge))
        except BaseException:
            self.forget_new_labels()
            raise
        finally:
            self.lock.release()
        return edge

    def set_weight(self, edge, weight):
        cdef int64_t known = id_from(edge)
        cdef c.pt_number number
        if not is_plain(weight, &number):
            number = weight_of_edge(weight, edge)
        self.lock.acquire()
        status = c.pt_dynamic_set_weight(self.graph, known, number)
        self.lock.release()
        if status != c.PT_OK:
            self.raise_for_edge(status, edge)

    def remove_edge(self, edge):
        cdef int64_t known = id_from(edge)
        self.lock.acquire()
        status = c.pt_dynamic_remove_edge(self.graph, known)
        self.lock.release()
        self.raise_for_edge(status, edge)

    def push(self):
        self.lock.acquire()
        status = c.pt_dynamic_push(self.graph)
        self.lock.release()
        raise_for(status)

    def pop(self):
        self.lock.acquire()
        try:
            if c.pt_dynamic_pop(self.graph) != c.PT_OK:
                raise IndexError("pop has no matching push")
            self.forget_new_labels()
        finally:
            self.lock.release()

    def edge(self, edge):
        cdef int64_t known = id_from(edge)
        cdef c.pt_dynamic_edge found
        self.lock.acquire()
        try:
            self.raise_for_edge(c.pt_dynamic_get_edge(self.graph, known, &found), edge)
            weight = plain_number(found.weight, c.pt_dynamic_describe(self.graph).integers)
            return self.labels.at(found.tail), self.labels.at(found.head), weight
        finally:
            self.lock.release()

    def describe(self):
        self.lock.acquire()
        cdef c.pt_dynamic_info info = c.pt_dynamic_describe(self.graph)
        self.lock.release()
        return info

    def has_node(self, label):
        self.lock.acquire()
        try:
            return self.labels.find(label) is not None
        finally:
            self.lock.release()

    def nodes(self):
        self.lock.acquire()
        try:
            return self.labels.frozen()
        finally:
            self.lock.release()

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

    cdef tuple cycle(self, Call call):
        """None if there is none. The lock is held."""
        cdef c.pt_dynamic_walk cycle
        cdef c.pt_dynamic_info info = c.pt_dynamic_describe(self.graph)
        if info.checked:
            status = c.pt_dynamic_check(self.graph, NULL, &cycle)
        else:
            with nogil:
                status = c.pt_dynamic_check(self.graph, call.stop(), &cycle)
            if status != c.PT_NEGATIVE_CYCLE:
                call.check(status)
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

    def negative_cycle(self):
        cdef Call call = Call()
        self.lock.acquire()
        try:
            return self.cycle(call)
        finally:
            self.lock.release()

    def potential(self, label):
        """The potential, or else the negative cycle."""
        cdef Call call = Call()
        cdef c.pt_number potential
        cdef int32_t node
        self.lock.acquire()
        try:
            node = self.position_of(label)
            with nogil:
                status = c.pt_dynamic_potential(self.graph, node, call.stop(), &potential)
            if status == c.PT_NEGATIVE_CYCLE:
                return self.cycle(call)
            call.check(status)
            self.warn_once_if_rounded()
            return plain_number(potential, c.pt_dynamic_describe(self.graph).integers)
        finally:
            self.lock.release()

    def path(self, source, target):
        """The negative cycle and a shortest path, each None if there is none."""
        cdef Call call = Call()
        cdef c.pt_dynamic_walk path
        cdef int32_t start, end
        self.lock.acquire()
        try:
            start, end = self.position_of(source), self.position_of(target)
            with nogil:
                status = c.pt_dynamic_path(self.graph, start, end, call.stop(), &path)
            if status == c.PT_NEGATIVE_CYCLE:
                return self.cycle(call), None
            call.check(status)
            self.warn_once_if_rounded()
            return None, self.described(path) if path.length >= 0 else None
        finally:
            self.lock.release()

    def edges(self):
        """The labels, and an array of EDGE in id order."""
        cdef Call call = Call()
        self.lock.acquire()
        try:
            edges = np.empty(c.pt_dynamic_describe(self.graph).num_edges, EDGE)
            out = <c.pt_dynamic_edge *>call.hold(edges)
            with nogil:
                status = c.pt_dynamic_edges(self.graph, call.stop(), out)
            call.check(status)
            return self.labels.frozen(), edges
        finally:
            self.lock.release()

    def save(self):
        """The labels, and the integers that load_graph takes."""
        cdef Call call = Call()
        self.lock.acquire()
        try:
            saved = np.empty(c.pt_dynamic_saved_size(self.graph), np.int64)
            out = <int64_t *>call.hold(saved)
            with nogil:
                status = c.pt_dynamic_save(self.graph, call.stop(), out)
            call.check(status)
            return self.labels.frozen(), saved
        finally:
            self.lock.release()


def copy_graph(CoreGraph graph not None, labels, int64_t denominator, double tolerance):
    cdef Call call = Call()
    cdef CoreDynamic made = CoreDynamic.__new__(CoreDynamic)
    with nogil:
        status = c.pt_dynamic_from_graph(
            graph.graph, denominator, tolerance, call.stop(), &made.graph
        )
    call.check(status)
    return made.named(labels)


def load_graph(saved, labels, bint directed, double tolerance):
    cdef Call call = Call()
    cdef const int64_t *words = <int64_t *>call.hold(saved)
    cdef size_t size = len(saved)
    cdef CoreDynamic made = CoreDynamic.__new__(CoreDynamic)
    with nogil:
        status = c.pt_dynamic_load(words, size, not directed, tolerance, call.stop(), &made.graph)
    call.check(status)
    return made.named(labels)
