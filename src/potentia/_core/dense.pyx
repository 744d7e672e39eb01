# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
# cython: freethreading_compatible=True
"""The binding of pt_floyd_warshall."""

from libc.stdint cimport int32_t

from potentia cimport libpotentia as c
from potentia._core.calls cimport Buffer, hold, raise_for
from potentia._core.graphs cimport CoreGraph
from potentia._core.solver cimport CoreResult, Request, empty_result, finished, request_for


cdef class _Run:
    cdef c.pt_matrix matrix
    cdef c.pt_stop on_signals
    cdef bint reports
    cdef object report, error


cdef c.c_bool report_or_stop(void *run) noexcept nogil:
    if (<_Run>run).on_signals.interrupted((<_Run>run).on_signals.context):
        return True
    if (<_Run>run).reports:
        with gil:
            try:
                (<_Run>run).report((<_Run>run).matrix.progress)
            except BaseException as error:
                (<_Run>run).error = error
                return True
    return False


def floyd_warshall(
    CoreGraph graph not None,
    distances,
    predecessors,
    int32_t workers,
    double tolerance,
    double timeout,
    report,
):
    """Whether an integer was rounded to a float, or the CoreResult that holds a negative cycle.

    None if the arrays were not filled. `report` is told now and then how many nodes are done.
    """
    cdef Request request = request_for(None, None, tolerance, timeout)
    cdef Buffer held_distances = hold(distances), held_predecessors
    cdef _Run run = _Run.__new__(_Run)
    run.matrix.distances = held_distances.view.buf
    run.matrix.as_doubles = distances.dtype.kind == "f"
    run.matrix.workers = workers
    if predecessors is not None:
        held_predecessors = hold(predecessors)
        run.matrix.predecessors = <int32_t *>held_predecessors.view.buf
    run.on_signals, run.report, run.reports = request.options.stop, report, report is not None
    request.options.stop = c.pt_stop(timeout, report_or_stop, <void *>run)
    cdef CoreResult failure = empty_result(graph)
    with nogil:
        status = c.pt_floyd_warshall(graph.graph, &request.options, &run.matrix, &failure.result)
    if run.error is not None:
        raise run.error
    if status == c.PT_NEGATIVE_CYCLE:
        return finished(failure, status)
    raise_for(status, -1)
    return run.matrix.rounded if run.matrix.filled else None
