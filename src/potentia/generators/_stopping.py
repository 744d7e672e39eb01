"""Ctrl-C in a generator, whose NumPy steps ignore signals and grow with the graph.

A large graph is made on another thread, so that the caller is free to return at once. Cutting the
steps into pieces instead would change what a seed's shuffle gives.
"""

import contextlib
import functools
import sys
import threading
from collections.abc import Callable
from typing import ParamSpec

from potentia._base.steps import interruptibly
from potentia._graph import Graph

_P = ParamSpec("_P")

# Up to here the longest step takes a few tens of milliseconds.
_SMALL = 1 << 19
_this_thread = threading.local()


class _LargeError(Exception):
    pass


def announce_size(count: int) -> None:
    """Call before any work: if the graph is large, its generator starts again in the background."""
    if count > _SMALL and not getattr(_this_thread, "in_background", False):
        raise _LargeError


def _in_background(generate: Callable[[], Graph]) -> Graph:
    """Once abandoned, the work stops at its next function call."""
    awaited = True

    def stop_if_abandoned(*_: object) -> None:
        if not awaited:
            raise InterruptedError

    def work() -> Graph:
        profiler = sys.getprofile()
        try:
            _this_thread.in_background = True
            if profiler is None:
                sys.setprofile(stop_if_abandoned)
            return generate()
        finally:
            _this_thread.in_background = False
            if profiler is None:
                sys.setprofile(None)

    try:
        return interruptibly(work)
    finally:
        awaited = False


def interruptible(generator: Callable[_P, Graph]) -> Callable[_P, Graph]:
    @functools.wraps(generator)
    def generate(*args: _P.args, **kwargs: _P.kwargs) -> Graph:
        with contextlib.suppress(_LargeError):
            return generator(*args, **kwargs)
        return _in_background(lambda: generator(*args, **kwargs))

    return generate
