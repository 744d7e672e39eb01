"""What shortest and longest paths share: the options, the solve and its errors."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia import _core
from potentia._answers.shortest_paths import ShortestPaths
from potentia._answers.signs import in_terms_of
from potentia._graph import Graph, as_graph, core_of, describe_edge, tolerance_for
from potentia._questions import options
from potentia._questions.sources import source_position


def solve_from(
    graph: Any,
    source: Hashable | None,
    method: str,
    heap: str | None,
    sources: Any,
    mark: bool,
    max_edges: int | None,
    tol: float,
    workers: int | None,
    is_longest: bool,
) -> ShortestPaths | tuple[Graph, _core.CoreResult]:
    """The result; or the graph, in the units of the solve, and the solve that met a cycle."""
    if type(graph) is not Graph:
        graph = as_graph(graph)
    code = options.AUTO if method == "auto" else options.method_code(method)
    heap_kind = options.DEFAULT_HEAP if heap is None else options.heap_code(heap, method)
    tol = tolerance_for(graph, tol)
    threads = 1 if type(workers) is int and workers == 1 else options.threads_for(workers)
    positions: int | NDArray[np.int32]
    if sources is None:
        positions = source_position(graph, None) if source is None else graph.index(source)
        starts = None
    elif source is None:
        from potentia._questions.starts import several_sources

        graph, positions, starts = several_sources(graph, sources, is_longest)
    else:
        raise ValueError("give either source or sources, not both")
    core = core_of(graph).negated() if is_longest else core_of(graph)
    if max_edges is not None:
        from potentia._answers.walks import Walks

        walks = Walks(core, positions, starts, options.edge_limit(max_edges, method, heap), tol)
        return ShortestPaths(graph, walks.solve(), positions, starts, tol, walks, is_longest)

    try:
        solved = _core.solve(core, positions, starts, code, heap_kind, tol, mark, threads)
    except _core.EdgeError as error:
        edge, need = error.args
        name, weight = describe_edge(graph, edge)
        raise ValueError(
            f"method {method!r} cannot solve this graph because of {name}, of weight {weight}: "
            f"{in_terms_of(is_longest, need)}; method 'auto' has no such limit"
        ) from None
    if solved.has_negative_cycle:
        return graph, solved
    return ShortestPaths(graph, solved, positions, starts, tol, None, is_longest)
