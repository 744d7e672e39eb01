# SciPy's compressed rows in and SciPy's arrays out, at a cost that suits the smallest graph.

from libc.stdint cimport int32_t, int64_t

from potentia cimport libpotentia as c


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


def search_csr(list parts, sources, distances, predecessors, origins, double limit):
    """Says whether it finished. The sources are shared evenly among the rows of `distances`."""
    cdef Call call = Call()
    cdef pt_csr_search search
    search.num_rows, search.num_nodes = distances.shape
    search.num_parts = len(parts)
    for i in range(search.num_parts):
        first, heads, weights = parts[i]
        if len(first) != search.num_nodes + 1:
            raise ValueError("the sparse matrix is damaged: indptr has the wrong length")
        search.parts[i] = pt_csr(
            <int32_t *>call.hold(first),
            <int32_t *>call.hold(heads),
            <double *>call.hold(weights),
            min(len(heads), len(weights)),
        )
    search.sources = <int32_t *>call.hold(sources)
    search.sources_per_row = len(sources) // max(search.num_rows, 1)
    search.limit, search.none = limit, NONE
    search.distances = <double *>call.hold(distances)
    search.predecessors = <int32_t *>call.hold(predecessors)
    search.origins = <int32_t *>call.hold(origins)
    with nogil:
        status = pt_search_csr(&search, call.stop())
    if status == c.PT_BAD_NODE:
        raise ValueError("the sparse matrix is damaged: an index is out of range")
    call.check(status)
    return search.finished


def solve_each(CoreGraph graph not None, sources, distances, predecessors, double tolerance):
    """A solve for each row. Says whether it finished, which a negative cycle prevents."""
    cdef Request call = request_for(0, None, tolerance)
    cdef const int32_t *source = <int32_t *>call.hold(sources)
    cdef double *distance = <double *>call.hold(distances)
    cdef int32_t *predecessor = <int32_t *>call.hold(predecessors)
    cdef c.pt_result *result
    cdef Py_ssize_t row, v, n = graph.num_nodes
    cdef int32_t parent
    for row in range(len(sources)):
        call.source = source[row]
        with nogil:
            status = c.pt_solve(graph.graph, call.options(), &result)
            for v in range(n if status == c.PT_OK else 0):
                distance[row * n + v] = c.pt_result_distance(result, <int32_t>v)
                if predecessor != NULL:
                    parent = c.pt_result_predecessor(result, <int32_t>v)
                    predecessor[row * n + v] = NONE if parent < 0 else parent
            c.pt_result_free(result)
        if status == c.PT_NEGATIVE_CYCLE:
            return False
        call.check(status)
    return True


def lowest_of(weights):
    """The least of zero and these contiguous doubles, or NaN if there is one. For short arrays."""
    cdef Call call = Call()
    cdef const double *weight = <double *>call.hold(weights)
    cdef double lowest = 0
    cdef Py_ssize_t i
    for i in range(len(weights)):
        if weight[i] != weight[i]:
            return weight[i]
        lowest = min(lowest, weight[i])
    return lowest
