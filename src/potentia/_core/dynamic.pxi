# The binding of pt_dynamic. Labels live here too, so that one lock makes each call atomic.

from cpython.pyport cimport PY_SSIZE_T_MAX
from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c

import numpy as np

from potentia._base.arrays import is_missing
from potentia._base.errors import UnknownNodeError, warn_of_rounding


# As pt_dynamic_edge. A weight whose denominator is zero is the float in the numerator's bits.
EDGE = np.dtype(
    [("id", "i8"), ("tail", "i4"), ("head", "i4"), ("numerator", "i8"), ("denominator", "i8")]
)


cdef enum:
    FEW_REMOVALS = 32
    CYCLES_BETWEEN_POLLS = 1 << 12
    # As in csrc/queries/dynamic/history.c.
    SAVED_ROW_SIZE = 6
    SAVED_NODES = 0


class UnknownEdgeError(KeyError, ValueError):
    """An id names no edge of the graph."""

    def __str__(self):
        return ValueError.__str__(self)


cdef class CoreDynamic:
    cdef c.pt_dynamic *graph
    cdef GrowingLabels labels
    cdef Lock lock
    cdef bint warned
    cdef bint undirected
    cdef double tolerance
    cdef list floors  # the number of nodes at each open push
    cdef list removed  # (depth, position, label) of each node that a pop will bring back
    cdef Py_ssize_t num_removals  # since gaps were last closed
    cdef bint for_schedule, is_unsettled

    def __cinit__(self):
        self.lock = Lock("a DynamicGraph cannot be used from within one of its own calls")
        self.floors, self.removed = [], []

    def __dealloc__(self):
        c.pt_dynamic_free(self.graph)

    def __init__(self):
        raise TypeError("use copy_graph or load_graph")

    cdef int enter(self) except -1:
        """Takes the lock, and finishes what a fork or a label's own code has cut short."""
        self.lock.acquire()
        if self.lock.was_abandoned or self.is_unsettled:
            try:
                if self.lock.was_abandoned:
                    self.rebuild()
                self.settle_labels()
            except BaseException:
                self.lock.release()
                raise
        return 0

    cdef int rebuild(self) except -1:
        """A search was cut off, which leaves the edges whole but the rest unfit even to free."""
        cdef c.pt_dynamic *fresh = NULL
        cdef Call call = Call()
        cdef size_t size = c.pt_dynamic_saved_size(self.graph)
        saved = <int64_t *>call.hold(np.empty(size, np.int64))
        call.check(c.pt_dynamic_save(self.graph, call.stop(), saved))
        call.check(
            c.pt_dynamic_load(saved, size, self.undirected, self.tolerance, call.stop(), &fresh)
        )
        c.pt_dynamic_be_thorough(fresh, self.for_schedule)
        self.graph, self.lock.was_abandoned = fresh, False
        return 0

    cdef int settle_labels(self) except -1:
        """Brings the labels in line with C, after a pop or a failure. It can be repeated."""
        cdef c.pt_dynamic_info info = c.pt_dynamic_describe(self.graph)
        self.is_unsettled = True
        del self.floors[info.depth:]
        self.labels.truncate(info.num_nodes)
        while self.removed:
            depth, position, label = self.removed[len(self.removed) - 1]
            if depth <= info.depth:
                break
            self.labels.restore(position, label)
            self.removed.pop()
        self.labels.renumber()
        self.is_unsettled = False
        return 0

    def serve_schedule(self):
        """No warning when exact weights count as floats, and the worst cycle through an edge."""
        self.for_schedule = True
        c.pt_dynamic_be_thorough(self.graph, True)

    cdef CoreDynamic named(self, labels, bint undirected, double tolerance):
        self.undirected, self.tolerance = undirected, tolerance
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
        """Takes a new label on; `settle_labels` undoes that unless C has added its node."""
        try:
            known = self.labels.find(label)
        except TypeError:
            raise TypeError(f"a node's label must be hashable, and {label!r} is not") from None
        if known is not None:
            return known
        if type(label) is not int and type(label) is not str and is_missing(label):
            raise ValueError(f"a node cannot have a missing label: {label!r}")
        return self.labels.append(label)

    cdef int raise_for_edge(self, c.pt_status status, edge) except -1:
        if status == c.PT_BAD_ARGUMENT:
            raise UnknownEdgeError(
                f"the graph has no edge {edge}: it was removed, undone by pop, or never added"
            )
        return raise_for(status)

    def add_node(self, label):
        self.enter()
        try:
            raise_for(c.pt_dynamic_add_nodes(self.graph, self.position_for(label) + 1))
        except BaseException:
            self.settle_labels()
            raise
        finally:
            self.lock.release()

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
            raise_for(c.pt_dynamic_add_edge(self.graph, start, end, number, &edge))
        except BaseException:
            self.settle_labels()
            raise
        finally:
            self.lock.release()
        return edge

    def add_edges(self, list edges, list ids):
        """All of the (tail, head, weight), or none. Their ids are in `ids` as soon as they are."""
        cdef Py_ssize_t i, count = len(edges)
        cdef Call call = Call.__new__(Call)
        new = <c.pt_dynamic_edge *>call.hold(bytearray(count * sizeof(c.pt_dynamic_edge)))
        for i, (tail, head, weight) in enumerate(edges):
            if not is_plain(weight, &new[i].weight):
                new[i].weight = weight_of_new_edge(weight, tail, head)
        self.enter()
        try:
            for i, (tail, head, _) in enumerate(edges):
                new[i].tail = self.position_for(tail)
                new[i].head = self.position_for(head)
            raise_for(c.pt_dynamic_add_edges(self.graph, new, count))
            ids.extend([new[i].id for i in range(count)])
        except BaseException:
            self.settle_labels()
            raise
        finally:
            self.lock.release()

    def set_weights(self, ids, weights):
        """`ids` is an int64 array, and `weights` a list, or an array of int64 or float64."""
        cdef Call call = Call()
        cdef int64_t bad = -1, count = len(ids)
        cdef const int64_t *edges = <int64_t *>call.hold(ids)
        cdef const c.pt_number *values = <c.pt_number *>call.hold(numbers_for(ids, weights))
        self.enter()
        status = c.pt_dynamic_set_weights(self.graph, edges, values, count, call.stop(), &bad)
        self.lock.release()
        if status == c.PT_BAD_WEIGHT:
            weight_of_edge(weights[bad], edges[bad])
        if bad >= 0:
            self.raise_for_edge(status, edges[bad])
        call.check(status)

    def remove_node(self, label):
        self.enter()
        try:
            self.remove_at(self.position_of(label))
            self.close_gaps()
        finally:
            self.lock.release()

    cdef int remove_at(self, int32_t position) except -1:
        cdef Py_ssize_t depth = len(self.floors)
        cdef bint returns = depth > 0 and position < self.floors[depth - 1]
        if position < self.labels.num_numbered:
            self.labels.spell_out()
        label = self.labels.at(position)
        self.labels.vacate(position)
        # Until C has done its part, this is a node that the next call brings back.
        self.removed.append((PY_SSIZE_T_MAX, position, label))
        self.is_unsettled = True
        raise_for(c.pt_dynamic_isolate_node(self.graph, position))
        self.is_unsettled = False
        if returns:
            self.removed[len(self.removed) - 1] = depth, position, label
        else:
            self.removed.pop()
            self.num_removals += 1
        return 0

    cdef int close_gaps(self) except -1:
        """Once the removals have paid for it. Nodes that are older than a push stay in place."""
        cdef GrowingLabels labels = self.labels
        cdef Py_ssize_t depth = len(self.floors)
        cdef Py_ssize_t floor = max(self.floors[depth - 1] if depth else 0, labels.num_numbered)
        if self.num_removals < FEW_REMOVALS or 2 * self.num_removals < labels.count() - floor:
            return 0
        cdef Call call = Call()
        gaps = np.array(labels.gaps_from(floor), np.int32)
        first = floor - labels.num_numbered
        kept = labels.others[:first] + [each for each in labels.others[first:] if each is not None]
        raise_for(c.pt_dynamic_drop_nodes(self.graph, <int32_t *>call.hold(gaps), len(gaps)))
        labels.others, labels.first_moved, self.num_removals = kept, first, 0
        labels.num_gaps -= len(gaps)
        return self.settle_labels()

    def set_weight(self, edge, weight):
        cdef int64_t known = id_from(edge)
        cdef c.pt_number number
        if not is_plain(weight, &number):
            number = weight_of_edge(weight, edge)
        self.enter()
        status = c.pt_dynamic_set_weight(self.graph, known, number)
        self.lock.release()
        if status != c.PT_OK:
            self.raise_for_edge(status, edge)

    def remove_edge(self, edge):
        cdef int64_t known = id_from(edge)
        self.enter()
        status = c.pt_dynamic_remove_edge(self.graph, known)
        self.lock.release()
        self.raise_for_edge(status, edge)

    def push(self):
        self.enter()
        try:
            self.floors.append(self.labels.count())
            status = c.pt_dynamic_push(self.graph)
            if status != c.PT_OK:
                self.floors.pop()
            raise_for(status)
        finally:
            self.lock.release()

    def pop(self):
        self.enter()
        try:
            if c.pt_dynamic_pop(self.graph) != c.PT_OK:
                raise IndexError("pop has no matching push")
            self.settle_labels()
        finally:
            self.lock.release()

    def edge(self, edge):
        cdef int64_t known = id_from(edge)
        cdef c.pt_dynamic_edge found
        self.enter()
        try:
            self.raise_for_edge(c.pt_dynamic_get_edge(self.graph, known, &found), edge)
            weight = plain_number(found.weight, c.pt_dynamic_describe(self.graph).integers)
            return self.labels.at(found.tail), self.labels.at(found.head), weight
        finally:
            self.lock.release()

    def describe(self):
        self.enter()
        cdef c.pt_dynamic_info info = c.pt_dynamic_describe(self.graph)
        info.num_nodes -= self.labels.num_gaps
        self.lock.release()
        return info

    def sizes(self):
        """The bytes that C holds, and the labels that are spelt out."""
        self.enter()
        try:
            return c.pt_dynamic_bytes(self.graph), self.labels.others.copy()
        finally:
            self.lock.release()

    def has_edge(self, int64_t edge):
        cdef c.pt_dynamic_edge found
        self.enter()
        status = c.pt_dynamic_get_edge(self.graph, edge, &found)
        self.lock.release()
        return status == c.PT_OK

    def has_node(self, label):
        self.enter()
        try:
            return self.labels.find(label) is not None
        finally:
            self.lock.release()

    def nodes(self):
        self.enter()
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
        if info.rounded and not (warned or self.for_schedule):
            cause = (
                "they stand among floats"
                if info.floats
                else "over their common denominator they do not fit 64 bits"
            )
            warn_of_rounding(f"weights were rounded to floats, so answers may be inexact: {cause}")
        return 0

    def negative_cycle(self):
        cdef Call call = Call()
        self.enter()
        try:
            return self.cycle(call)
        finally:
            self.lock.release()

    def negative_cycles(self, int64_t max_edges, int64_t count, through, int64_t capacity):
        cdef Call call = Call()
        cdef c.pt_cycle_options options
        cdef const c.pt_dynamic_walk *cycles
        cdef int64_t i, num_found
        cdef list found = []
        self.enter()
        try:
            root = -1 if through is None else self.position_of(through)
            options = c.pt_cycle_options(max_edges, count, root, 0, capacity, call.stop()[0])
            with nogil:
                status = c.pt_dynamic_negative_cycles(self.graph, &options, &cycles, &num_found)
            call.check(status)
            self.warn_once_if_rounded()
            for i in range(num_found):
                if i % CYCLES_BETWEEN_POLLS == CYCLES_BETWEEN_POLLS - 1:
                    poll()
                found.append(self.described(cycles[i]))
            return found
        finally:
            self.lock.release()

    def potential(self, label):
        """The potential, or else the negative cycle."""
        cdef Call call = Call()
        cdef c.pt_number potential
        cdef int32_t node
        self.enter()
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
        self.enter()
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
        self.enter()
        try:
            edges = np.empty(c.pt_dynamic_describe(self.graph).num_edges, EDGE)
            out = <c.pt_dynamic_edge *>call.hold(edges)
            with nogil:
                status = c.pt_dynamic_edges(self.graph, call.stop(), out)
            call.check(status)
            if self.labels.num_gaps > 0:
                gaps = self.labels.gaps_from(0)
                for end in ("tail", "head"):
                    edges[end] -= np.searchsorted(gaps, edges[end])
            return self.labels.frozen(), edges
        finally:
            self.lock.release()

    def save(self):
        """What load_graph takes: the labels, the integers, and the nodes that pops bring back."""
        cdef Call call = Call()
        self.enter()
        try:
            saved = np.empty(c.pt_dynamic_saved_size(self.graph), np.int64)
            out = <int64_t *>call.hold(saved)
            with nogil:
                status = c.pt_dynamic_save(self.graph, call.stop(), out)
            call.check(status)
            return self.labels.with_gaps(), saved, self.removed.copy()
        finally:
            self.lock.release()


def copy_graph(
    CoreGraph graph not None, labels, bint directed, int64_t denominator, double tolerance
):
    cdef Call call = Call()
    cdef CoreDynamic made = CoreDynamic.__new__(CoreDynamic)
    with nogil:
        status = c.pt_dynamic_from_graph(
            graph.graph, denominator, tolerance, call.stop(), &made.graph
        )
    call.check(status)
    return made.named(labels, not directed, tolerance)


def load_graph(saved, labels, removed, bint directed, double tolerance):
    cdef Call call = Call()
    cdef const int64_t *words = <int64_t *>call.hold(saved)
    cdef size_t size = len(saved)
    cdef CoreDynamic made = CoreDynamic.__new__(CoreDynamic)
    with nogil:
        status = c.pt_dynamic_load(words, size, not directed, tolerance, call.stop(), &made.graph)
    call.check(status)
    made.named(labels, not directed, tolerance)
    rows = saved.reshape(-1, SAVED_ROW_SIZE)
    made.floors = rows[rows[:, 0] == SAVED_NODES, 1].tolist()
    made.floors.pop()  # the present
    if len(made.floors) != c.pt_dynamic_describe(made.graph).depth:
        raise ValueError("the pushes do not fit the nodes")
    for depth, position, label in removed:
        is_open = 0 < depth <= len(made.floors) and 0 <= position < made.floors[depth - 1]
        if not is_open or labels[position] is not None:
            raise ValueError("a removed node has no place")
        made.removed.append((depth, position, label))
    return made
