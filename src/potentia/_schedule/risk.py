"""What a simulation says of a schedule."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.caching import cached_property
from potentia._base.naming import public
from potentia._base.pickling import Sealed
from potentia._base.stopping import check_stop
from potentia._schedule.amounts import Kind, bound_of, common_kind, in_kind

# Ends that differ by less than this share are the same, but for round-off.
ROUND_OFF = 1e-11


def _ranks(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Centred, and of length one unless all are equal. Equal values share their mean rank."""
    _, group, counts = np.unique(values, return_inverse=True, return_counts=True)
    ranks: NDArray[np.float64] = (np.cumsum(counts) - counts / 2 - len(values) / 2)[group]
    return ranks / (math.sqrt((ranks * ranks).sum()) or 1)


@public
@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Risk(Sealed):
    """The answer of `Schedule.simulate`.

    Attributes
    ----------
    criticality : dict
        By task, the share of samples in which it has no slack.
    conflicts : int
        The samples in which the rules cannot hold. Only `chance` counts them, as late.
    unit : str or None
        As in `Schedule.unit`.
    """

    criticality: dict[Hashable, float]
    conflicts: int
    unit: str | None
    # Spans of time are in microseconds.
    _finish: NDArray[np.float64]
    _drawn: dict[Hashable, NDArray[np.float64]]
    _is_timed: bool

    @cached_property
    def finish(self) -> NDArray[Any]:
        """The project's end in each sample; NaN, or NaT for timedeltas, where rules conflict."""
        finish = np.rint(self._finish).astype("m8[us]") if self._is_timed else self._finish.copy()
        return finish

    @cached_property
    def _feasible(self) -> NDArray[np.float64]:
        feasible: NDArray[np.float64] = self._finish[~np.isnan(self._finish)]
        return feasible

    @cached_property
    def sensitivity(self) -> dict[Hashable, float]:
        """By task, the rank correlation (Spearman's) of its duration with the project's end.

        It is 0 where either never varies. O(samples log samples) for each task.
        """
        holds = ~np.isnan(self._finish)
        # Or round-off would rank ends that are equal.
        step = ROUND_OFF * self._feasible.max(initial=0) or 1
        ends = _ranks(np.rint(self._feasible / step))
        found = dict.fromkeys(self.criticality, 0.0)
        for task, durations in self._drawn.items():
            check_stop()
            found[task] = float(np.clip((_ranks(durations[holds]) * ends).sum(), -1, 1))
        return found

    def percentile(self, percent: float) -> Any:
        """The end by which that share of the samples has finished: 80 for P80.

        Raises
        ------
        ValueError
            If the rules conflict in every sample.
        """
        if not 0 <= percent <= 100:
            raise ValueError(f"percent must be from 0 to 100, not {percent!r}")
        if not len(self._feasible):
            raise ValueError("the rules conflict in every sample, so the project has no end")
        end = float(np.percentile(self._feasible, percent))
        return in_kind(round(end), Kind.TIMEDELTA) if self._is_timed else end

    def chance(self, deadline: Any) -> float:
        """The share of all samples that end no later than `deadline`."""
        allowed, kind = bound_of(deadline, "deadline", math.inf)
        common_kind(kind, Kind.TIMEDELTA if self._is_timed else Kind.FLOAT)
        latest = math.inf if allowed is None else float(allowed) * (1 + ROUND_OFF)
        return int(np.count_nonzero(self._finish <= latest)) / len(self._finish)

    def _summary(self) -> str:
        from potentia._schedule.rules import with_unit

        parts = [f"{len(self._finish):,} samples"]
        for percent in (50, 80) if len(self._feasible) else ():
            end = self.percentile(percent)
            parts.append(
                f"P{percent} {with_unit(end if self._is_timed else f'{end:.4g}', self.unit)}"
            )
        return ", ".join(parts + [f"{self.conflicts:,} in conflict"] * bool(self.conflicts))

    def __repr__(self) -> str:
        return f"<Risk: {self._summary()}>"

    def _repr_html_(self) -> str:
        from potentia._show.tables import html_table

        tasks = sorted(self.criticality, key=lambda task: -abs(self.sensitivity[task]))
        columns: dict[str, list[Any]] = {
            "task": tasks,
            "criticality": [round(self.criticality[task], 3) for task in tasks],
            "sensitivity": [round(self.sensitivity[task], 3) for task in tasks],
        }
        return html_table(repr(self)[1:-1], columns, len(tasks))
