"""The clock of all measurements: wall time, or this process's CPU time on a busy machine."""

import contextlib
import itertools
import resource
import signal
import time

_cpu_time = False


def use_cpu_time(wanted):
    global _cpu_time
    _cpu_time = wanted


def uses_cpu_time():
    return _cpu_time


def now():
    if not _cpu_time:
        return time.perf_counter()
    # While a CPU timer is set, Linux advances `time.process_time` only every few milliseconds.
    usage = resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_utime + usage.ru_stime


def timed(function, *args, **kwargs):
    """Return the seconds that a call takes, and its result."""
    start = now()
    result = function(*args, **kwargs)
    return now() - start, result


@contextlib.contextmanager
def alarm(seconds, handler, repeat=False):
    """Deliver a signal after so long by this clock. The handler `SIG_DFL` ends the process."""
    timer = signal.ITIMER_PROF if _cpu_time else signal.ITIMER_REAL
    number = signal.SIGPROF if _cpu_time else signal.SIGALRM
    previous = signal.signal(number, handler)
    try:
        signal.setitimer(timer, seconds, seconds if repeat else 0)
        yield
    finally:
        signal.setitimer(timer, 0)
        signal.signal(number, previous)


def longest_wait(operation, watch=None):
    """Return the longest stretch in which Ctrl-C would go unanswered, and the seconds watched.

    After `watch` seconds the operation is interrupted, and its unwinding counts as waiting.
    """
    ticks = [now()]

    def tick(*_):
        nonlocal watch
        ticks.append(now())
        if watch is not None and ticks[-1] - ticks[0] > watch:
            watch = None
            raise KeyboardInterrupt(len(ticks))

    interrupted = None
    try:
        with alarm(0.002, tick, repeat=True):
            kept = operation()  # noqa: F841  Freeing it is not part of the operation.
    except KeyboardInterrupt as interrupt:
        if not interrupt.args:
            raise
        (interrupted,) = interrupt.args
    ticks.append(now())
    watched = ticks[:interrupted]
    longest = max(later - earlier for earlier, later in itertools.pairwise(watched))
    return longest + ticks[-1] - watched[-1], watched[-1] - ticks[0]
