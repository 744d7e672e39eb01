"""Checks the options of a solve, and puts them in the binding's terms."""

from __future__ import annotations

from potentia import _core
from potentia._base.checks import checked_int
from potentia._base.hints import unknown_choice

METHOD_CODES = {name: code for code, name in enumerate(_core.METHODS)}
AUTO = METHOD_CODES["auto"]
DEFAULT_HEAP = _core.HEAPS["dary"]
_METHODS_WITH_HEAP = ("auto", "pot", "dijkstra", "two_levels", "saunders_takaoka", "cantone_faro")


def method_code(method: str) -> int:
    try:
        return METHOD_CODES[method]
    except (KeyError, TypeError):
        raise unknown_choice("method", method, METHOD_CODES) from None


def heap_code(heap: str, method: str) -> int:
    if not isinstance(heap, str) or heap not in _core.HEAPS:
        raise unknown_choice("heap", heap, _core.HEAPS)
    if method not in _METHODS_WITH_HEAP:
        raise ValueError(
            f"method {method!r} uses no heap; heap= is for {', '.join(_METHODS_WITH_HEAP)}"
        )
    return _core.HEAPS[heap]


def edge_limit(max_edges: int, method: str, heap: str | None) -> int:
    if method not in ("auto", "bf") or heap is not None:
        chosen = f"method={method!r}" if heap is None else f"heap={heap!r}"
        raise ValueError(f"max_edges is solved by rounds of Bellman-Ford; leave out {chosen}")
    return min(checked_int("max_edges", max_edges, 0, allow_bool=True), 2**63 - 1)


def marks(option: str, value: str) -> bool:
    """Whether a cycle is to be marked instead of raised."""
    if value not in ("raise", "mark"):
        raise unknown_choice(option, value, ("raise", "mark"))
    return value == "mark"


def threads_for(workers: int | None) -> int:
    from potentia._base.threads import thread_count

    return min(thread_count(workers), _core.MAX_SIZE)
