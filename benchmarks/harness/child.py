"""Contenders in a child process, which can be killed at the cap or run the released version."""

import functools
import multiprocessing
import pickle
import signal

from benchmarks.harness import clock, released
from benchmarks.harness.calls import Task
from benchmarks.harness.race import Contender, NotApplicableError, WrongAnswerError

_PRELOADED = [__name__, "scipy.sparse.csgraph", "networkx", "igraph", "rustworkx"]
_OUTCOMES = (TimeoutError, NotApplicableError, WrongAnswerError, ImportError)


@functools.cache
def _context():
    """Children come from a server that has imported the libraries, and so start at once.

    Forking this process instead would make its memory copy-on-write and slow the timed calls.
    """
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(_PRELOADED)
    return context


def _reply(connection, function, *arguments):
    """Send back a call's result, or its error in a form that is sure to unpickle."""
    try:
        connection.send(function(*arguments))
    except _OUTCOMES as error:
        kind = next(kind for kind in _OUTCOMES if isinstance(error, kind))
        connection.send(kind(str(error)))
    except Exception as error:
        connection.send(RuntimeError(f"{type(error).__name__}: {error}"))


def _serve(connection, site, cpu_time):
    """The child: make the tasks, then run each that is asked for."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    clock.use_cpu_time(cpu_time)
    if site:
        released.import_from(site)
    tasks = {}

    def build():
        make, arguments = pickle.loads(connection.recv_bytes())
        seconds, made = clock.timed(make, *arguments)
        tasks.update(made if isinstance(made, dict) else {None: made})
        return seconds

    def run(key, limit):
        return Task.of(tasks[key]).run(limit, may_kill=True)

    try:
        _reply(connection, build)
        while True:
            _reply(connection, run, *connection.recv())
    except (EOFError, BrokenPipeError):
        return


class Child:
    """A process that calls `make(*arguments)` once, off the clock, and times what that returns.

    `make` is a module-level function that returns a `Task`, a function, or a dict of them. It,
    the arguments and the digests are pickled. With `released`, `potentia` is the released version
    there. The process starts with its first run and ends with the race.
    """

    def __init__(self, make, *arguments, released=False):
        self._recipe, self._released = (make, arguments), released
        self._process = self._connection = self._build = None

    def call(self, name, key=None, *, check=None, **options):
        """A contender for the task under `key`; otherwise as `calls.call`."""

        def run(turn, limit):
            self._connection.send((key, limit))
            measured, digest = self._receive()
            if check:
                check(digest)
            return measured | {"build": self._build}

        return Contender(name, run, prepare=self._start, close=self._close, **options)

    def _start(self):
        if self._process is not None:
            return
        site = released.folder() if self._released else None
        self._connection, theirs = _context().Pipe()
        process = _context().Process(target=_serve, args=(theirs, site, clock.uses_cpu_time()))
        process.start()
        theirs.close()
        self._process = process
        try:
            self._connection.send_bytes(pickle.dumps(self._recipe, protocol=5))
            self._build = self._receive()
        except BaseException:
            self._close()
            raise

    def _receive(self):
        try:
            message = self._connection.recv()
        except EOFError:
            self._process.join()
            status = self._process.exitcode
            self._close()
            if -status in (signal.SIGALRM, signal.SIGPROF):
                raise TimeoutError from None
            raise RuntimeError(f"the child process ended with status {status}") from None
        if isinstance(message, Exception):
            raise message
        return message

    def _close(self):
        if self._process is not None:
            self._process.kill()
            self._process.join()
            self._connection.close()
            self._process = None
