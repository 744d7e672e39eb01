from collections.abc import Hashable, Sequence
from typing import Any

from potentia._core.graphs import CoreGraph

def graph_of_triples(
    triples: Sequence[Any], positions: dict[Hashable, int], may_add: bool, directed: bool
) -> CoreGraph | None: ...
def graph_of_adjacency(
    rows: dict[Hashable, Any], name: Hashable
) -> tuple[CoreGraph, Sequence[Hashable], dict[Hashable, int] | None] | None: ...
def has_negative_loop(graph: CoreGraph) -> bool: ...
