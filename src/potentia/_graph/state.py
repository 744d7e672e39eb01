"""A graph's pickled state."""

from __future__ import annotations

from typing import Any

import numpy as np

from potentia._base import pickling
from potentia._base.checks import DEFAULT_TOL, checked_int, checked_tol
from potentia._base.units import MAX_DENOMINATOR, Units
from potentia._graph.stored import StoredGraph, positions_by_label

_WITH_UNITS, _WITH_DATA = 2, 3


def state_of(graph: StoredGraph) -> dict[str, Any]:
    tails, heads, weights = graph._core.edges()
    state = {
        "version": pickling.VERSION,
        "tails": tails,
        "heads": heads,
        "weights": weights,
        "nodes": graph.nodes if isinstance(graph.nodes, range) else tuple(graph.nodes),
        "directed": graph.directed,
        "source": graph.source,
    }
    _, denominator, tolerance = graph._units
    if (denominator, tolerance) != (1, DEFAULT_TOL) or graph._data:
        state |= {"version": _WITH_UNITS, "denominator": denominator, "tolerance": tolerance}
    if graph._data:
        state |= {"version": _WITH_DATA, "edge_data": dict(graph._data)}
    return pickling.sealed(state)


def load_state(graph: StoredGraph, state: dict[str, Any]) -> None:
    if hasattr(graph, "_core"):
        raise TypeError("a Graph is immutable")
    with pickling.loading("Graph", state, _WITH_DATA):
        nodes = state["nodes"]
        if not isinstance(nodes, range):
            pickling.instance(state, "nodes", tuple)
        units = None
        if state["version"] >= _WITH_UNITS:
            denominator = checked_int("denominator", state["denominator"], 1, MAX_DENOMINATOR)
            units = Units(False, denominator, checked_tol(state["tolerance"]))
        edges = state["tails"], state["heads"], state["weights"]
        directed = pickling.instance(state, "directed", bool)
        graph._fill(*edges, nodes, directed, state["source"], units)
        if state["version"] == _WITH_DATA:
            data = pickling.instance(state, "edge_data", dict)
            graph._keep({name: pickling.instance(data, name, np.ndarray) for name in data})
        if not isinstance(nodes, range):
            graph._positions = positions_by_label(nodes)
