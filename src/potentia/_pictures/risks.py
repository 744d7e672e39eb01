"""A simulation as a picture."""

from __future__ import annotations

import datetime
import math
from typing import Any

import numpy as np

from potentia._pictures.scenes import Spread
from potentia._pictures.schedules import Axis
from potentia._schedule.amounts import bound_of
from potentia._schedule.risk import Risk

_MOST_DRIVERS = 12


def risk_spread(risk: Risk, deadline: Any, max_tasks: int) -> Spread:
    example = datetime.timedelta() if risk._is_timed else 0
    unit, scale = Axis.reaching(int(risk._feasible.max(initial=0)), example, risk.unit)
    ends, due = risk._feasible / scale, math.inf
    marks = {f"P{p}": float(np.percentile(ends, p)) for p in (50, 80) if len(ends)}
    if deadline is not None:
        chance, allowed = risk.chance(deadline), bound_of(deadline, "deadline", math.inf)[0]
        if allowed is not None:
            marks[f"{chance:.0%} in time"] = due = float(allowed) / scale
    varied = sorted(risk._drawn, key=lambda task: -abs(risk.sensitivity[task]))
    shown = varied[: min(_MOST_DRIVERS, max_tasks)]
    notes = ["Beside each bar: the share of samples in which the task has no slack."]
    if len(shown) < len(varied):
        notes.append(f"{len(varied) - len(shown):,} tasks that matter less are left out.")
    drivers = [(task, risk.sensitivity[task], risk.criticality[task]) for task in shown]
    marks = dict(sorted(marks.items(), key=lambda mark: mark[1]))
    return Spread(risk._summary(), unit, ends, marks, due, drivers, notes)
