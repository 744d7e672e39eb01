"""A result as a pandas frame: from arrays, but with the types that pandas infers from lists."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._answers.distances import Distances
from potentia._base.hints import needed_module
from potentia._base.steps import slices


def _objects(nodes: Sequence[Hashable], positions: NDArray[Any]) -> NDArray[np.object_]:
    """The labels at these positions, and None for -1."""
    taken = np.empty(len(positions), object)
    labels = None if _are_counted(nodes) else np.fromiter(nodes, object, len(nodes))
    for part in slices(len(positions), 1 << 18):
        taken[part] = (
            _counted(nodes, positions[part]) if labels is None else labels[positions[part]]
        )
    taken[positions < 0] = None
    return taken


def _are_counted(nodes: Sequence[Hashable]) -> bool:
    return isinstance(nodes, range) and nodes.step == 1 and abs(nodes.start) < 2**62


def _counted(nodes: Any, positions: NDArray[Any]) -> NDArray[np.int64]:
    labels: NDArray[np.int64] = np.add(positions, nodes.start, dtype=np.int64)
    return labels


def tree_frame(
    nodes: Sequence[Hashable], found: Distances, parents: NDArray[np.int32] | None, is_marked: bool
) -> Any:
    pandas = needed_module("pandas", "to_pandas")
    reached = np.flatnonzero(found.is_reached())
    found, has_any = found.of(reached), len(reached) > 0
    labels = (
        _counted(nodes, reached)
        if has_any and _are_counted(nodes)
        else _objects(nodes, reached).tolist()
    )
    index = pandas.Index(labels, name="node", tupleize_cols=False)
    distances: Any
    if not has_any or found.units.denominator > 1 or (found.are_integers and is_marked):
        distances = found.numbers()
    elif found.are_integers:
        distances = -found.raw if found.is_longest else found.raw
    else:
        distances = found.floats()
    # Object columns where pandas would otherwise turn integers into floats.
    kind = object if found.are_integers and is_marked else None
    columns = {"distance": pandas.Series(distances, index, kind, copy=False)}
    if parents is not None:
        columns["predecessor"] = pandas.Series(
            _objects(nodes, parents[reached]), index, object, copy=False
        )
    return pandas.DataFrame(columns, copy=False)
