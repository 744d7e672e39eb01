# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
# cython: freethreading_compatible=True
"""SciPy's compressed rows in and SciPy's arrays out, at a cost that suits the smallest graph."""

from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c
from potentia._core.calls cimport Buffer, hold, raise_for, signal_raised
from potentia._core.graphs cimport CoreGraph
from potentia._core.solver cimport Request, request_for


cdef extern from "queries/csr/csr.h" nogil:
    ctypedef struct pt_csr:
        const int32_t *first
        const int32_t *head
        const double *weight
        int64_t num_entries

    ctypedef struct pt_csr_search:
        int32_t num_nodes
        pt_csr parts[2]
        int32_t num_parts
        const int32_t *sources
        int64_t num_rows, sources_per_row
        double limit
        double *distances
        int32_t *predecessors
        int32_t *origins
        int32_t none
        c.c_bool finished

    c.pt_status pt_search_csr(pt_csr_search *search, const c.pt_stop *stop)


cdef enum:
    NONE = -9999


NO_PREDECESSOR = NONE


cdef struct SearchStop:
    void *cancellation
    bint off_main_thread


cdef c.c_bool cancelled_or_signal_raised(void *context) noexcept nogil:
    cdef SearchStop *stop = <SearchStop *>context
    if stop.cancellation != NULL:
        with gil:
            if (<object>stop.cancellation).cancelled:
                return True
    return signal_raised(&stop.off_main_thread)


cdef void *address_of(array, list held) except? NULL:
    if array is None:
        return NULL
    cdef Buffer buffer = hold(array)
    held.append(buffer)
    return buffer.view.buf


def search_csr(list parts, sources, distances, predecessors, origins, double limit, cancellation):
    """Says whether it finished. The sources are shared evenly among the rows of `distances`."""
    cdef list held = []
    cdef pt_csr_search search
    search.num_rows, search.num_nodes = distances.shape
    search.num_parts = len(parts)
    for i in range(search.num_parts):
        first, heads, weights = parts[i]
        if len(first) != search.num_nodes + 1:
            raise ValueError("the sparse matrix is damaged: indptr has the wrong length")
        search.parts[i] = pt_csr(
            <int32_t *>address_of(first, held),
            <int32_t *>address_of(heads, held),
            <double *>address_of(weights, held),
            min(len(heads), len(weights)),
        )
    search.sources = <int32_t *>address_of(sources, held)
    search.sources_per_row = len(sources) // max(search.num_rows, 1)
    search.limit, search.none = limit, NONE
    search.distances = <double *>address_of(distances, held)
    search.predecessors = <int32_t *>address_of(predecessors, held)
    search.origins = <int32_t *>address_of(origins, held)
    cdef SearchStop context = SearchStop(NULL, False)
    if cancellation is not None:
        context.cancellation = <void *>cancellation
    cdef c.pt_stop stop = c.pt_stop(0, cancelled_or_signal_raised, &context)
    with nogil:
        status = pt_search_csr(&search, &stop)
    if status == c.PT_BAD_NODE:
        raise ValueError("the sparse matrix is damaged: an index is out of range")
    raise_for(status, -1)
    return search.finished


def solve_each(CoreGraph graph not None, sources, distances, predecessors, double tolerance):
    """A solve for each row. Says whether it finished, which a negative cycle prevents."""
    cdef list held = []
    cdef const int32_t *source = <int32_t *>address_of(sources, held)
    cdef double *distance = <double *>address_of(distances, held)
    cdef int32_t *predecessor = <int32_t *>address_of(predecessors, held)
    cdef Request request = request_for(0, None, tolerance, 0)
    cdef c.pt_result *result
    cdef Py_ssize_t row, v, n = graph.num_nodes
    cdef int32_t parent
    for row in range(len(sources)):
        request.source = source[row]
        with nogil:
            status = c.pt_solve(graph.graph, &request.options, &result)
            for v in range(n if status == c.PT_OK else 0):
                distance[row * n + v] = c.pt_result_distance(result, <int32_t>v)
                if predecessor != NULL:
                    parent = c.pt_result_predecessor(result, <int32_t>v)
                    predecessor[row * n + v] = NONE if parent < 0 else parent
            c.pt_result_free(result)
        if status == c.PT_NEGATIVE_CYCLE:
            return False
        raise_for(status, -1)
    return True


def lowest_of(weights):
    """The least of zero and these contiguous doubles, or NaN if there is one. For short arrays."""
    cdef Buffer held = hold(weights)
    cdef const double *weight = <double *>held.view.buf
    cdef double lowest = 0
    cdef Py_ssize_t i
    for i in range(len(weights)):
        if weight[i] != weight[i]:
            return weight[i]
        lowest = min(lowest, weight[i])
    return lowest
