"""What ends a call early. It is a context variable, so every phase of the call sees the same."""

from __future__ import annotations

import math
import time
from contextvars import ContextVar
from typing import NamedTuple, Protocol


class Event(Protocol):
    def is_set(self) -> bool: ...


class Stop(NamedTuple):
    """A deadline on the monotonic clock, and events of which any one cancels."""

    deadline: float = math.inf
    events: tuple[Event, ...] = ()

    def within(self, outer: Stop | None) -> Stop:
        if outer is None:
            return self
        return Stop(min(self.deadline, outer.deadline), self.events + outer.events)

    def check_events(self) -> None:
        if any(event.is_set() for event in self.events):
            from concurrent.futures import CancelledError

            raise CancelledError("the call was cancelled")


# Set by the binding's `time_limit` and `stopping`, which Ctrl-C cannot keep from resetting it.
current_stop: ContextVar[Stop | None] = ContextVar("potentia_stop", default=None)


def stop_after(timeout: float) -> Stop:
    try:
        if not timeout >= 0:
            raise ValueError(f"timeout must be a number of seconds, at least 0, not {timeout!r}")
    except TypeError:
        raise TypeError(f"timeout must be a number of seconds, not {timeout!r}") from None
    return Stop(time.monotonic() + float(timeout))


def check_stop() -> None:
    """For long loops in Python: raises if the call is cancelled or out of time."""
    if (stop := current_stop.get()) is not None:
        stop.check_events()
        if time.monotonic() >= stop.deadline:
            raise TimeoutError("the time limit was reached")
