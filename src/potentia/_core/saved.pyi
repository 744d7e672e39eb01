from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

from potentia._core.finders import CoreFinder
from potentia._core.graphs import CoreGraph
from potentia._core.index import CoreIndex

class SavedLabels(Sequence[Hashable]):
    def __len__(self) -> int: ...
    def __getitem__(self, where: Any) -> Any: ...

def save_contents(
    graph: CoreGraph,
    finder: CoreFinder | None,
    index: CoreIndex | None,
    labels: Iterable[int | str] | None,
    notes: bytearray,
    write: Callable[[bytes], object],
) -> None: ...
def load_contents(
    data: Any,
) -> tuple[
    CoreGraph, CoreFinder | None, CoreIndex | None, SavedLabels | None, float, memoryview
]: ...
