"""`cancel_on`."""

from __future__ import annotations

from contextlib import AbstractContextManager

from potentia._base.stopping import Event, Stop
from potentia._core import stopping


def cancel_on(event: Event) -> AbstractContextManager[None]:
    """Have the calls in a ``with`` block end soon after ``event.is_set()``.

    They raise ``concurrent.futures.CancelledError``, and leave their objects usable. The block is
    held in a context variable, so it follows ``asyncio.to_thread`` but no other thread's calls.
    Blocks nest, and the event of any one cancels.

    Parameters
    ----------
    event : threading.Event, or anything with an ``is_set`` method

    Examples
    --------
    >>> import threading
    >>> import potentia as pt
    >>> graph, gone = pt.Graph.from_edges([("a", "b", 1)]), threading.Event()
    >>> gone.set()
    >>> with pt.cancel_on(gone):
    ...     pt.shortest_paths(graph, "a")
    Traceback (most recent call last):
    concurrent.futures._base.CancelledError: the call was cancelled
    """
    if not callable(getattr(event, "is_set", None)):
        raise TypeError(f"cancel_on takes an event with an is_set method, not {event!r:.60}")
    return stopping(Stop(events=(event,)))
