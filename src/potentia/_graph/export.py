"""The way back out: a graph as an object of pandas, NetworkX or SciPy."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import is_missing, stepwise
from potentia._base.hints import needed_module
from potentia._edges.tables.sources import DIRECTED_KEY
from potentia._graph.edge_data import exported
from potentia._graph.stored import StoredGraph
from potentia._graph.weights import NARROW_TOLERANCES


def _edges(graph: StoredGraph) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[Any]]:
    """Narrow floats keep their type, so that their round-off is still forgiven on the way back."""
    tails, heads, weights = graph._core.edges()
    weights = graph._units.numbers(weights)
    for kind, tolerance in NARROW_TOLERANCES.items():
        if tolerance == graph._units.tolerance:
            with np.errstate(over="ignore"):
                narrow: NDArray[Any] = weights.astype(kind)
            weights = narrow if np.array_equal(narrow, weights) else weights
    return tails, heads, weights


def to_pandas(graph: StoredGraph) -> Any:
    pandas = needed_module("pandas", "to_pandas")
    tails, heads, weights = _edges(graph)
    nodes = graph.nodes
    # Labels of several types stay as they are, where pandas would make floats of integers.
    is_mixed = not isinstance(nodes, range) and len(set(map(type, nodes))) > 1
    labels = pandas.Index(nodes, object if is_mixed else None, tupleize_cols=False)
    columns = {"tail": labels.take(tails), "head": labels.take(heads), "weight": weights}
    columns |= {name: column.copy() for name, column in exported(graph).items()}
    frame = pandas.DataFrame(columns, copy=False)
    if not graph.directed:
        frame.attrs[DIRECTED_KEY] = False
    return frame


def _items(values: NDArray[Any]) -> list[Any]:
    """Python has no narrow floats, so those stay NumPy's."""
    return list(values.tolist() if values.itemsize == 8 else stepwise(values))


def to_networkx(graph: StoredGraph) -> Any:
    networkx = needed_module("networkx", "to_networkx")
    tails, heads, weights = _edges(graph)
    attributes: list[dict[str, Any]] = [{"weight": weight} for weight in _items(weights)]
    for name, column in exported(graph).items():
        for each, value in zip(attributes, _items(column), strict=True):
            if not is_missing(value):
                each[name] = value
    label = graph.nodes.__getitem__
    ends = [list(map(label, stepwise(end.data))) for end in (tails, heads)]

    simple = networkx.DiGraph() if graph.directed else networkx.Graph()
    simple.add_nodes_from(graph.nodes)
    for tail, head, each in zip(*ends, attributes, strict=True):
        if simple.has_edge(tail, head):
            break
        simple.add_edges_from([(tail, head, each)])
    else:
        return simple
    multi = networkx.MultiDiGraph() if graph.directed else networkx.MultiGraph()
    multi.add_nodes_from(graph.nodes)
    multi.add_edges_from(zip(*ends, range(len(attributes)), attributes, strict=True))
    return multi


def to_scipy(graph: StoredGraph) -> Any:
    sparse = needed_module("scipy.sparse", "to_scipy")
    tails, heads, weights = _edges(graph)
    if weights.dtype == np.float16:  # which SciPy lacks
        weights = weights.astype(np.float32)
    return sparse.coo_array((weights, (tails, heads)), shape=(graph.num_nodes,) * 2)
