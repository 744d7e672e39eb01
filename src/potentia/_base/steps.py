"""Ways to do long work so that Ctrl-C, a deadline or a cancellation is noticed promptly."""

from __future__ import annotations

import _thread
from collections.abc import Callable, Iterator
from typing import TypeVar

from potentia._base.stopping import check_stop

T = TypeVar("T")

# Waits are cut into these, since not every platform wakes a waiting thread for Ctrl-C.
WAIT_SECONDS = 0.02


def slices(count: int, step: int = 1 << 15) -> Iterator[slice]:
    """Cut ``range(count)`` into pieces; the default suits a Python operation on each element."""
    for start in range(0, count, step):
        if start:
            check_stop()
        yield slice(start, min(start + step, count))


def interruptibly(call: Callable[[], T]) -> T:
    """Wait for one long call that releases the GIL. After Ctrl-C it runs out in the background."""
    results: list[T] = []
    errors: list[BaseException] = []
    running = _thread.allocate_lock()
    running.acquire()

    def run() -> None:
        try:
            results.append(call())
        except BaseException as error:
            errors.append(error)
        finally:
            running.release()

    try:
        # `threading.Thread.start` can turn a Ctrl-C into a RuntimeError, with the thread started.
        _thread.start_new_thread(run, ())
    except RuntimeError:  # no thread to be had, as under a tight memory cap
        return call()
    while not running.acquire(timeout=WAIT_SECONDS):
        check_stop()
    if errors:
        raise errors.pop()
    return results.pop()
