# Python's own lists and dicts straight to a graph. Each function gives None for anything but plain
# ints and floats that a graph takes as they are; the general way then converts, or names the fault.

cimport cython
from cpython.dict cimport PyDict_GetItemWithError, PyDict_Next
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.object cimport PyObject
from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c

from potentia._base.arrays import is_missing


@cython.final
@cython.no_gc
cdef class PlainEdges:
    cdef Number *weights
    cdef int32_t *tails
    cdef int32_t *heads
    cdef Py_ssize_t count, capacity
    cdef bint are_floats

    def __cinit__(self, Py_ssize_t capacity):
        self.weights = <Number *>PyMem_Malloc(16 * capacity)
        if self.weights == NULL:
            raise MemoryError
        self.capacity, self.tails = capacity, <int32_t *>(self.weights + capacity)
        self.heads = self.tails + capacity

    def __dealloc__(self):
        PyMem_Free(self.weights)

    cdef bint add(self, Py_ssize_t tail, Py_ssize_t head, weight) except -1:
        cdef Py_ssize_t i = self.count, earlier
        cdef int overflow = 0
        cdef int64_t whole, limit = <int64_t>1 << 53
        if i == self.capacity or tail < 0 or head < 0:
            return False
        if type(weight) is int:
            whole = PyLong_AsLongLongAndOverflow(weight, &overflow)
            if overflow or not -limit < whole < limit:
                return False
            if self.are_floats:
                self.weights[i].real = whole
            else:
                self.weights[i].integer = whole
        elif type(weight) is float:
            for earlier in range(0 if self.are_floats else i):
                self.weights[earlier].real = self.weights[earlier].integer
            self.are_floats, self.weights[i].real = True, weight
        else:
            return False
        self.tails[i], self.heads[i], self.count = <int32_t>tail, <int32_t>head, i + 1
        if self.count % ITEMS_BETWEEN_POLLS == 0:
            poll()
        return True

    cdef CoreGraph graph(self, Py_ssize_t num_nodes, bint directed):
        cdef c.pt_type kind = c.PT_FLOAT64 if self.are_floats else c.PT_INT64
        cdef c.pt_edge_list edges = c.pt_edge_list(
            num_nodes, self.count, c.PT_INT32, self.tails, self.heads, kind, self.weights,
            not directed,
        )
        try:
            return graph_from(Call.__new__(Call), &edges)
        except ValueError:
            return None


cdef PlainEdges edges_in(CoreGraph graph):
    cdef PlainEdges edges = PlainEdges(graph.num_edges)
    cdef Call call = Call.__new__(Call)
    with nogil:
        status = c.pt_graph_edges(graph.graph, call.stop(), edges.tails, edges.heads, edges.weights)
    call.check(status)
    edges.count, edges.are_floats = graph.num_edges, not graph.integer_weights
    return edges


def has_negative_loop(CoreGraph graph not None):
    cdef PlainEdges edges = edges_in(graph)
    cdef Py_ssize_t e
    for e in range(edges.count):
        if edges.tails[e] == edges.heads[e]:
            if edges.weights[e].real < 0 if edges.are_floats else edges.weights[e].integer < 0:
                return True
    return False


cdef Py_ssize_t numbered(dict positions, label, bint may_add) except -2:
    """The label's position, or -1 if it can have none."""
    cdef PyObject *known = PyDict_GetItemWithError(positions, label)
    if known != NULL:
        return <object>known
    if not may_add or (type(label) is not str and type(label) is not int and is_missing(label)):
        return -1
    cdef Py_ssize_t position = len(positions)
    positions[label] = position
    return position


def graph_of_triples(triples, dict positions not None, bint may_add, bint directed):
    """From a list or tuple. With `may_add`, new labels are entered in `positions`."""
    cdef PlainEdges edges = PlainEdges(len(triples))
    cdef Py_ssize_t start
    try:
        for triple in triples:
            if type(triple) is not tuple and type(triple) is not list:
                return None
            tail, head, weight = triple
            start = numbered(positions, tail, may_add)
            if not edges.add(start, numbered(positions, head, may_add), weight):
                return None
    except (TypeError, ValueError):
        return None
    return edges.graph(len(positions), directed)


cdef bint add_row(PlainEdges edges, Py_ssize_t tail, dict row, dict positions, name) except -1:
    cdef Py_ssize_t place = 0, head
    cdef PyObject *key
    cdef PyObject *value
    with cython.critical_section(row):
        while PyDict_Next(row, &place, &key, &value):
            label, attributes = <object>key, <object>value
            if type(attributes) is not dict or (positions is None and type(label) is not int):
                return False
            head = label if positions is None else numbered(positions, label, False)
            value = PyDict_GetItemWithError(attributes, name)
            if not edges.add(tail, head, 1 if value == NULL else <object>value):
                return False
    return True


def graph_of_adjacency(dict rows not None, name):
    """NetworkX's dict of dicts as a directed graph, its labels and their positions.

    A weight is the attribute `name`, or 1. Labels that count from zero are a range, without a dict.
    """
    cdef tuple nodes = tuple(rows), listed = tuple(rows.values())
    cdef Py_ssize_t num_nodes = len(nodes), num_edges = 0, v
    cdef bint are_counted = True
    for v in range(num_nodes):
        if type(listed[v]) is not dict:
            return None
        are_counted = are_counted and type(nodes[v]) is int and nodes[v] == v
        num_edges += len(<dict>listed[v])
    labels = range(num_nodes) if are_counted else nodes
    cdef dict positions = None if are_counted else {}
    for v in range(0 if are_counted else num_nodes):
        positions[nodes[v]] = v
        if v % ITEMS_BETWEEN_POLLS == ITEMS_BETWEEN_POLLS - 1:
            poll()
    cdef PlainEdges edges = PlainEdges(num_edges)
    for v in range(num_nodes):
        if not add_row(edges, v, listed[v], positions, name):
            return None
    graph = edges.graph(num_nodes, True)
    return None if graph is None else (graph, labels, positions)
