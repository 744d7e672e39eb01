from collections.abc import Callable

from potentia._core.graphs import CoreGraph

def exported(core_of: Callable[[object], CoreGraph]) -> dict[str, object]: ...
