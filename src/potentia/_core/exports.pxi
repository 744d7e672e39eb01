# What potentia.capi offers, beside the functions of potentia.h.

from potentia cimport libpotentia as c

import sys


cdef object core_of_graph


cdef const c.pt_graph *graph_of(object graph) except NULL:
    return (<CoreGraph?>core_of_graph(graph)).graph


def exported(core_of):
    global core_of_graph
    core_of_graph = core_of
    return sys.modules[__name__].__pyx_capi__
