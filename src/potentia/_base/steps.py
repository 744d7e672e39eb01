"""Ways to do long work so that Ctrl-C is noticed promptly."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from typing import TypeVar

T = TypeVar("T")


def slices(count: int, step: int = 1 << 15) -> Iterator[slice]:
    """Cut ``range(count)`` into pieces; the default suits a Python operation on each element."""
    for start in range(0, count, step):
        yield slice(start, min(start + step, count))


def interruptibly(call: Callable[[], T]) -> T:
    """Wait for one long call that releases the GIL. After Ctrl-C it runs out in the background."""
    results: list[T] = []
    errors: list[BaseException] = []

    def run() -> None:
        try:
            results.append(call())
        except BaseException as error:
            errors.append(error)

    thread = threading.Thread(target=run, name="potentia-io", daemon=True)
    try:
        thread.start()
    except RuntimeError:  # no thread to be had, as under a tight memory cap
        return call()
    while thread.is_alive():
        thread.join(0.02)  # an endless wait cannot be interrupted on Windows
    if errors:
        raise errors.pop()
    return results.pop()
