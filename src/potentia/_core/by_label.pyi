from collections.abc import Hashable, Sequence
from typing import Any

from potentia._core.solver import CoreResult

def search_label(labels: Sequence[Hashable], label: Hashable) -> int: ...
def distances_by_label(
    labels: Sequence[Hashable],
    raw: object,
    exact: bool,
    as_floats: bool,
    negate: bool,
    found: dict[Hashable, Any],
) -> dict[Any, int | float]: ...
def paths_by_label(
    labels: Sequence[Hashable], tree: CoreResult, root: int
) -> dict[Hashable, list[Hashable]]: ...
def path_to(tree: CoreResult, target: int) -> tuple[list[int], list[int]]: ...
def predecessors_by_label(
    labels: Sequence[Hashable], tree: CoreResult, root: int, with_ties: bool
) -> dict[Hashable, Any]: ...
