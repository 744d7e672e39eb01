"""Time contenders in turns, within a cap on each run and an allowance for each contender."""

import contextlib
import fnmatch
import math
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass, field

# The fastest of a group decides a ratio, so it is worth more repetitions.
_LEADER_ALLOWANCES = 3
# A run this short shows what the previous contender left in the caches, so it is only a rehearsal.
_REHEARSE_BELOW = 0.02
# The most turns that `race` adds for quick contenders, as a multiple of the usual number.
_MOST_EXTRA_TURNS = 5
# A low cap is meant to save waiting for the slow, not to leave a ratio without its denominator.
_LEAST_ESSENTIAL_CAP = 60.0
# Once a run has met the cap, a slow moment should not turn the contender's time into a bound.
_NOISE = 2


class NotApplicableError(Exception):
    """A contender or a job cannot run here, through no fault: a precondition does not hold."""


class WrongAnswerError(Exception):
    """A contender's answer is not the right one."""


@dataclass(frozen=True)
class Settings:
    """How large, how long and how often; the command line's help explains each."""

    scale: float = 1.0
    cap: float = 2.0
    patience: float = 0.3
    allowance: float = 2.0
    repeats: int = 5
    cpu_time: bool = False
    only: tuple[str, ...] = ("*",)
    without: tuple[str, ...] = ()

    def wants(self, name):
        def named_by(patterns):
            return any(fnmatch.filter([name, name.partition(" ")[0]], p) for p in patterns)

        return named_by(self.only) and not named_by(self.without)


@dataclass(frozen=True)
class Group:
    """Contenders of which only the fastest matters, so the others can be cut short.

    A first run stops at `factor` times the group's best so far, but not before `patience`
    seconds. Only the `finalists` fastest run again.
    """

    factor: float
    patience: float
    finalists: int | None = None


@dataclass
class Contender:
    """`run(turn, limit)` returns a dict of measurements, with "seconds" among them.

    It raises `TimeoutError` after `limit` seconds. `prepare` is called before each run and does
    not count against the allowance, and `close` after the race. An `essential` contender is
    repeated whatever it costs, and it is a fault if it reaches the cap.
    """

    name: str
    run: Callable[[int, float], dict]
    group: Group | None = None
    essential: bool = False
    prepare: Callable[[], None] = lambda: None
    close: Callable[[], None] = lambda: None


@dataclass
class Timing:
    """What became of one contender.

    `status` is "ok", "capped" (stopped after `bound` seconds), "inapplicable", "missing",
    "skipped", "wrong" or "failed"; `note` says why.
    """

    status: str = "ok"
    runs: list[dict] = field(default_factory=list)
    bound: float | None = None
    note: str = ""

    def values(self, measurement="seconds"):
        return [run[measurement] for run in self.runs if measurement in run]

    def median(self, measurement="seconds"):
        return statistics.median(self.values(measurement))


def race(contenders, settings, extra_seconds=0.0):
    """Run each contender once a turn, and return its `Timing` by name.

    Short runs are noisy, so further turns go to those that have not yet spent `extra_seconds`.
    """
    timings = {contender.name: Timing() for contender in contenders}
    for name, timing in timings.items():
        if not settings.wants(name):
            timing.status = "skipped"
    spent = dict.fromkeys(timings, 0.0)

    def standings(group):
        members = (timings[c.name] for c in contenders if group and c.group is group)
        return sorted(t.median() for t in members if t.status == "ok" and t.runs)

    def limit_for(contender, turn):
        if contender.essential:
            return max(settings.cap, _LEAST_ESSENTIAL_CAP)
        if turn > 0:
            return _NOISE * settings.cap
        if group := contender.group:
            best = min(standings(group), default=math.inf)
            return min(settings.cap, max(group.patience, group.factor * best))
        return settings.cap

    def deserves_a_run(contender, turn):
        timing, group = timings[contender.name], contender.group
        if timing.status != "ok":
            return False
        if turn >= settings.repeats and spent[contender.name] >= extra_seconds:
            return False
        if contender.essential or not timing.runs:
            return True
        allowance = settings.allowance
        if group:
            rank = standings(group).index(timing.median())
            if group.finalists is not None and rank >= group.finalists:
                return False
            allowance *= _LEADER_ALLOWANCES if rank == 0 else 1
        return spent[contender.name] * (1 + 1 / len(timing.runs)) <= allowance

    with contextlib.ExitStack() as stack:
        for contender in contenders:
            stack.callback(contender.close)
        for turn in range(settings.repeats * (1 + _MOST_EXTRA_TURNS)):
            for contender in (each for each in contenders if deserves_a_run(each, turn)):
                limit = limit_for(contender, turn)
                spent[contender.name] += _attempt(contender, turn, limit, timings[contender.name])
    return timings


def _attempt(contender, turn, limit, timing):
    """Record one run in `timing`, and return the wall time that it took."""
    try:
        contender.prepare()
        start = time.perf_counter()
        measured = contender.run(turn, limit)
        if measured["seconds"] < _REHEARSE_BELOW:
            measured = contender.run(turn, limit)
        timing.runs.append(measured)
        return time.perf_counter() - start
    except TimeoutError:
        timing.status, timing.bound = "failed" if contender.essential else "capped", limit
        timing.note = f"no answer within {limit:g} s"
    except ImportError as error:
        timing.status, timing.note = "missing", str(error)
    except NotApplicableError as error:
        timing.status, timing.note = "inapplicable", str(error)
    except WrongAnswerError as error:
        timing.status, timing.note = "wrong", str(error)
    except Exception as error:
        # One contender's fault must not cost the others' results; the exit status reports it.
        timing.status, timing.note = "failed", f"{type(error).__name__}: {error}"
    return 0.0
