# The binding of pt_floyd_warshall.

from libc.stdint cimport int32_t

from potentia cimport libpotentia as c


def floyd_warshall(
    CoreGraph graph not None,
    distances,
    predecessors,
    int32_t workers,
    double tolerance,
    report,
):
    """Whether an integer was rounded to a float, or the CoreResult that holds a negative cycle.

    None if the arrays were not filled. `report` is told now and then how many nodes are done.
    """
    cdef Request request = request_for(None, None, tolerance)
    cdef c.pt_matrix matrix = c.pt_matrix(
        request.hold(distances),
        <int32_t *>request.hold(predecessors),
        distances.dtype.kind == "f",
        workers,
        0,
        False,
        False,
    )
    request.report_to(report, &matrix.progress)
    cdef CoreResult failure = empty_result(graph)
    with nogil:
        status = c.pt_floyd_warshall(graph.graph, request.options(), &matrix, &failure.result)
    if status != c.PT_OK:
        return finished(request, failure, status)
    return matrix.rounded if matrix.filled else None
