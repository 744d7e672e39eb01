# A graph's labels, a range or a tuple: finding one, and a result's dicts by label.

from cpython.object cimport PyObject
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c


cdef extern from "Python.h":
    PyObject *label_at "PyTuple_GetItem"(PyObject *labels, Py_ssize_t position) except NULL
    void *type_at "Py_TYPE"(PyObject *item)


cdef extern from "base/platform.h" nogil:
    void PT_PREFETCH(const void *address)


def search_label(tuple labels not None, label):
    """The position of an equal label of the very same type, or -1. O(position)."""
    cdef Py_ssize_t position, count = len(labels)
    cdef PyObject *item
    cdef void *kind = type_at(<PyObject *>label)
    for position in range(count):
        if position + 16 < count:
            PT_PREFETCH(label_at(<PyObject *>labels, position + 16))
        item = label_at(<PyObject *>labels, position)
        if type_at(item) == kind and <object>item == label:
            return position
        if position % ITEMS_BETWEEN_POLLS == ITEMS_BETWEEN_POLLS - 1:
            poll()
    return -1


def distances_by_label(labels, raw, bint exact, bint as_floats, bint negate, dict found not None):
    """Adds each reached node's distance to `found`. `raw` is a buffer of the core's distances."""
    cdef NodeLabels names = NodeLabels(labels, None)
    cdef Call call = Call.__new__(Call)
    cdef const Number *distance = <Number *>call.hold(raw)
    cdef int32_t v
    cdef int64_t whole
    cdef double real
    for v in range(names.count):
        if v % ITEMS_BETWEEN_POLLS == ITEMS_BETWEEN_POLLS - 1:
            poll()
        whole, real = distance[v].integer, distance[v].real
        if whole == c.PT_INT_UNREACHED if exact else real == INFINITY:
            continue
        if exact and not as_floats and whole != c.PT_INT_MINUS_INFINITY:
            found[names.at(v)] = -whole if negate else whole
            continue
        if exact:
            real = -INFINITY if whole == c.PT_INT_MINUS_INFINITY else <double>whole
        found[names.at(v)] = 0 - real if negate else real
    return found


def paths_by_label(labels, CoreResult tree not None, int32_t root):
    """The labels on the path to each reached node, the paths of fewer edges first."""
    cdef NodeLabels names = NodeLabels(labels, None)
    cdef list by_position = [None] * names.count, by_length = [], waiting = [], path
    cdef int32_t v, above
    by_position[root] = [names.at(root)]
    for v in range(names.count):
        if v % 1024 == 1023:
            poll()
        above = v
        if v != root and c.pt_result_predecessor(tree.result, v) < 0:
            continue
        while by_position[above] is None:
            waiting.append(above)
            above = c.pt_result_predecessor(tree.result, above)
        path = by_position[above]
        while waiting:
            above = waiting.pop()
            by_position[above] = path = path + [names.at(above)]
        while len(by_length) < len(path):
            by_length.append([])
        (<list>by_length[len(path) - 1]).append(path)
    return {path[len(path) - 1]: path for paths in by_length for path in <list>paths}


def path_to(CoreResult tree not None, int32_t target):
    """The positions on the path to a reached node, and the ids of its edges."""
    cdef list positions = [target], edges = []
    while c.pt_result_predecessor(tree.result, target) >= 0:
        edges.append(c.pt_result_predecessor_edge(tree.result, target))
        target = c.pt_result_predecessor(tree.result, target)
        positions.append(target)
        if len(edges) % ITEMS_BETWEEN_POLLS == 0:
            poll()
    return positions[::-1], edges[::-1]


def predecessors_by_label(labels, CoreResult tree not None, int32_t root, bint with_ties):
    """Each reached node's predecessor, the root first; `with_ties`, a list of all that could be."""
    cdef NodeLabels names = NodeLabels(labels, None)
    cdef dict found = {names.at(root): [] if with_ties else None}
    cdef int32_t v, parent, tail, head
    for v in range(names.count):
        parent = c.pt_result_predecessor(tree.result, v)
        if parent >= 0:
            found[names.at(v)] = [] if with_ties else names.at(parent)
        if v % ITEMS_BETWEEN_POLLS == ITEMS_BETWEEN_POLLS - 1:
            poll()
    if not with_ties:
        return found
    cdef PlainEdges edges = edges_in(tree.graph)
    cdef const Number *distance = <const Number *>c.pt_result_distances(tree.result)
    cdef bint is_tight
    for v in range(edges.count):
        tail, head = edges.tails[v], edges.heads[v]
        start = c.pt_result_distance(tree.result, tail)
        if start == INFINITY:
            continue
        if edges.are_floats:
            is_tight = start + edges.weights[v].real == c.pt_result_distance(tree.result, head)
        else:
            is_tight = distance[tail].integer + edges.weights[v].integer == distance[head].integer
        if is_tight or c.pt_result_predecessor_edge(tree.result, head) == v:
            found[names.at(head)].append(names.at(tail))
        if v % ITEMS_BETWEEN_POLLS == ITEMS_BETWEEN_POLLS - 1:
            poll()
    return found
