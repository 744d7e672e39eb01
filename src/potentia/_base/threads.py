"""How many threads to use, and work spread over them."""

from __future__ import annotations

import collections
import functools
import os
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterable
from contextvars import copy_context
from typing import TypeVar

from potentia._base.checks import checked_int
from potentia._base.steps import WAIT_SECONDS
from potentia._base.stopping import Stop, check_stop, current_stop

_T = TypeVar("_T")


@functools.lru_cache(maxsize=1)
def _cpu_quotas(second: int) -> list[int]:
    """Read once a second at most: a quota can change, but reading it costs as much as a solve."""
    from potentia._base.cgroups import cpu_limits

    return list(cpu_limits())


def _usable_cpus() -> int:
    # Python has these two settings from 3.13 on; before, nothing has checked them.
    chosen = str(sys._xoptions.get("cpu_count") or os.environ.get("PYTHON_CPU_COUNT"))
    if chosen.isdecimal() and int(chosen) > 0:
        return int(chosen)
    affinity = getattr(os, "sched_getaffinity", None)
    cpus = len(affinity(0)) if affinity else os.cpu_count() or 1
    return min([cpus, *_cpu_quotas(int(time.monotonic()))])


def thread_count(workers: int | None) -> int:
    """Check ``workers=``, where None and -1 ask for as many as this process can keep busy."""
    if workers is None or (type(workers) is int and workers == -1):
        return _usable_cpus()
    return checked_int("workers", workers, 1, allow_bool=True)


def in_order(
    work: Callable[[slice], _T], blocks: Iterable[slice], threads: int, stop: Stop | None = None
) -> Generator[_T, None, None]:
    """Maps on threads, a few blocks ahead. However it ends, no thread is left working.

    The work obeys the stop of the caller's context, and `stop` too.
    """
    ended, context = threading.Event(), copy_context()
    stop = (stop or Stop()).within(current_stop.get())
    context.run(current_stop.set, stop if threads == 1 else Stop(events=(ended,)).within(stop))

    def run(block: slice) -> _T:
        context.copy().run(check_stop)
        return context.copy().run(work, block)

    if threads == 1:
        yield from map(run, blocks)
        return
    from concurrent.futures import Future, ThreadPoolExecutor, wait

    ahead: collections.deque[Future[_T]] = collections.deque()

    def oldest() -> _T:
        while not ahead[0].done():
            wait([ahead[0]], WAIT_SECONDS)
        return ahead.popleft().result()

    # The pool loses track of a thread whose start Ctrl-C interrupts, so none works until all exist.
    all_started = threading.Event()
    pool = ThreadPoolExecutor(threads, "potentia", initializer=all_started.wait)
    try:
        for block in blocks:
            ahead.append(pool.submit(run, block))
            if len(ahead) == threads:
                all_started.set()
            if len(ahead) > 3 * threads:
                yield oldest()
        all_started.set()
        while ahead:
            yield oldest()
    finally:
        ended.set()
        pool.shutdown(wait=False, cancel_futures=True)
        all_started.set()
        pool.shutdown()
