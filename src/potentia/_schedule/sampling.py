"""Samples of tasks' durations, as floats. Spans of time are in microseconds."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import closing
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.checks import checked_int
from potentia._base.errors import warn_caller
from potentia._base.threads import in_order
from potentia._questions.all_pairs.rows import row_slices
from potentia._questions.all_pairs.storage import has_room
from potentia._schedule.amounts import Kind, bound_of, common_kind
from potentia._schedule.tasks import Tasks

Samples = NDArray[np.float64]
_Sampler = Callable[[np.random.Generator, int], Samples]

# Drawn between looks at the stop: some milliseconds.
_DRAWS_PER_STEP = 1 << 18


def _length(value: Any, what: str, kind: Kind) -> float:
    amount, own_kind = bound_of(value, what, math.nan)
    common_kind(own_kind, kind)
    if amount is None or amount < 0:
        raise ValueError(f"{what} must be at least 0, not {value}")
    return float(amount)


def _pert(task: Hashable, estimates: Sequence[Any], kind: Kind) -> _Sampler:
    least, likely, most = (_length(value, f"an estimate of {task!r}", kind) for value in estimates)
    if not least <= likely <= most:
        shown = ", ".join(map(str, estimates))
        raise ValueError(f"the estimates of {task!r} must be least, likely and most, not {shown}")
    if least == most:
        return lambda random, count: np.full(count, least)
    alpha, beta = (1 + 4 * gap / (most - least) for gap in (likely - least, most - likely))
    return lambda random, count: least + (most - least) * random.beta(alpha, beta, count)


def _frozen(law: Any) -> _Sampler:
    return lambda random, count: law.rvs(size=count, random_state=random)


def _checked(task: Hashable, values: Any, kind: Kind) -> Samples:
    array, what = np.asarray(values), f"a duration of {task!r}"
    if array.ndim != 1 or array.dtype.kind not in "biufmO":
        raise TypeError(
            f"the durations of {task!r} must be an array of samples, a frozen SciPy distribution "
            f"or a tuple (least, likely, most), not {values!r:.60}"
        )
    if array.dtype.kind == "O":
        return np.array([_length(value, what, kind) for value in array])
    is_timed = array.dtype.kind == "m"
    common_kind(Kind.TIMEDELTA if is_timed else Kind.FLOAT, kind)
    samples: Samples = array / np.timedelta64(1, "us") if is_timed else array.astype(np.float64)
    if not (is_valid := (samples >= 0) & (samples < math.inf)).all():
        at = int(is_valid.argmin())
        raise ValueError(f"{what} must be finite and at least 0, and in sample {at} is {array[at]}")
    return samples


def draw(
    asked: Mapping[Hashable, Any],
    tasks: Tasks,
    kind: Kind,
    count: int,
    seed: int | None,
    threads: int,
) -> tuple[dict[Hashable, Samples], int]:
    """Also the number of samples. Each task has a stream of its own, by its place in the table, so
    that a change to one task leaves the others' samples as they were."""
    given: dict[Hashable, Samples] = {}
    samplers: dict[Hashable, _Sampler] = {}
    for task, law in asked.items():
        tasks.check(task)
        if isinstance(law, tuple) and len(law) == 3:
            samplers[task] = _pert(task, law, kind)
        elif hasattr(law, "rvs"):
            samplers[task] = _frozen(law)
        else:
            given[task] = _checked(task, law, kind)
    if len(sizes := {len(samples): task for task, samples in given.items()}) > 1:
        found = ", ".join(f"{task!r} has {size}" for size, task in list(sizes.items())[:3])
        raise ValueError(f"the arrays of samples must be of one length, but {found}")
    count = checked_int("samples", next(iter(sizes), count), 1)
    if not has_room(16 * count * (len(samplers) + 4)):
        raise MemoryError(f"{count:,} samples of {len(samplers):,} tasks do not fit into memory")
    entropy = np.random.SeedSequence(seed).entropy
    drawn = [(place, task) for place, task in enumerate(tasks.durations) if task in samplers]
    clipped = set()

    def work(part: slice) -> dict[Hashable, Samples]:
        found = {}
        for place, task in drawn[part]:
            random = np.random.default_rng(np.random.SeedSequence(entropy, spawn_key=(place,)))
            found[task] = samples = samplers[task](random, count)
            if not isinstance(asked[task], tuple):
                clipped.update([task] if np.any(samples < 0) else [])
                found[task] = _checked(task, np.maximum(samples, 0), kind)
        return found

    parts = row_slices(len(drawn), 1 + _DRAWS_PER_STEP // count)
    with closing(in_order(work, parts, max(1, min(threads, len(parts))))) as done:
        for part in done:
            given |= part
    for task in [task for task in asked if task in clipped][:1]:
        warn_caller(f"some durations drawn for {task!r} were below 0, and count as 0", UserWarning)
    return given, count
