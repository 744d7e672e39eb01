"""The C library for other Cython modules: ``from potentia cimport capi``."""

from potentia import _core, _graph
from potentia._core.exports import exported as _exported


def _core_of(graph: object) -> _core.CoreGraph:
    if not isinstance(graph, _graph.Graph):
        raise TypeError(f"expected a potentia.Graph, not {type(graph).__name__}")
    return _graph.core_of(graph)


__pyx_capi__ = _exported(_core_of)
