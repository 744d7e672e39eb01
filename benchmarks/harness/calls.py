"""Any Python callable as a contender, with its answer checked."""

import contextlib
import gc
import signal
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from benchmarks.harness import clock
from benchmarks.harness.race import Contender, WrongAnswerError


def _time_out(signal_number, frame):
    raise TimeoutError


@dataclass(frozen=True)
class Task:
    """A call to time. Only `function` is on the clock.

    If there is a `setup`, it runs before each run and `function` is given its result. `digest`
    turns the answer into what is checked, and `facts` into a dict of further measurements. A run
    makes `number` calls and gives the time of one. An `interruptible` function answers signals
    (Python code does, and potentia), so it can be stopped at the cap without killing its process.
    """

    function: Callable
    setup: Callable | None = None
    digest: Callable = lambda answer: answer
    facts: Callable = lambda answer: {}
    number: int = 1
    interruptible: bool = False

    @classmethod
    def of(cls, task):
        return task if isinstance(task, cls) else cls(task)

    def run(self, limit, may_kill=False):
        """Return the measurements and the digest of the last answer."""
        measured, arguments = {}, []
        if self.setup:
            measured["setup"], argument = clock.timed(self.setup)
            arguments.append(argument)
        if self.interruptible or may_kill:
            deadline = clock.alarm(limit, _time_out if self.interruptible else signal.SIG_DFL)
        else:
            deadline = contextlib.nullcontext()
        gc.disable()  # as timeit does: a collection would be charged to whoever happens to run
        try:
            with deadline:
                start = clock.now()
                for _ in range(self.number):
                    answer = self.function(*arguments)
                measured["seconds"] = (clock.now() - start) / self.number
        finally:
            gc.enable()
        return measured | self.facts(answer), self.digest(answer)


def call(name, task, *, check=None, **options):
    """A contender that runs a `Task`, or a function of no arguments, in this process.

    `check` is given each digest and raises `WrongAnswerError`. The options are `Contender`'s.
    """

    def run(turn, limit):
        measured, digest = Task.of(task).run(limit)
        if check:
            check(digest)
        return measured

    return Contender(name, run, **options)


class Agreement:
    """A check that all answers equal the first. Floats and arrays may differ by `tolerance`."""

    def __init__(self, tolerance=1e-12):
        self._tolerance, self._first = tolerance, []

    def _equal(self, answer, first):
        if not isinstance(answer, np.ndarray | float) and not isinstance(first, np.ndarray | float):
            return answer == first
        if np.shape(answer) != np.shape(first):
            return False
        if "f" not in (np.asarray(answer).dtype.kind, np.asarray(first).dtype.kind):
            return np.array_equal(answer, first)
        return np.allclose(answer, first, rtol=self._tolerance, atol=self._tolerance)

    def __call__(self, answer):
        if not self._first:
            self._first.append(answer)
        elif not self._equal(answer, self._first[0]):
            raise WrongAnswerError(f"answered {answer!r:.200}, not {self._first[0]!r:.200}")
