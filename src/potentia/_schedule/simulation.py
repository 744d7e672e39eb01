"""A schedule's longest paths under sampled durations, a block of samples at a time."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from contextlib import closing
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.checks import DEFAULT_TOL
from potentia._base.threads import in_order, thread_count
from potentia._graph import Graph
from potentia._questions.all_pairs.rows import row_slices
from potentia._questions.batch import Scenarios
from potentia._schedule.amounts import Kind
from potentia._schedule.risk import ROUND_OFF, Risk
from potentia._schedule.rulebook import RuleBook
from potentia._schedule.sampling import Samples, draw
from potentia._schedule.tasks import Tasks

# The leads of one block of samples, which stay in the processor's cache.
_BLOCK_LEADS = 1 << 19


class Network:
    """The rules as edges, whose leads are linear in the durations. It holds nothing that changes.

    One more node comes after every event, and its time is the project's end.
    """

    def __init__(self, book: RuleBook, tasks: Tasks, unit: str | None) -> None:
        tasks.require("simulate")
        self._given, self._kind, self._unit = (
            Tasks(dict(tasks.durations), dict(tasks.estimates)),
            book.kind,
            unit,
        )
        position = {event: place for place, event in enumerate(book.core.nodes())}
        self._places = {task: position[task] for task in tasks.durations}
        self._end = len(position)
        lengths = {task: tasks.length(task) for task in tasks.durations}
        edges = [(0, event) for event in range(1, self._end)]
        self._constant = [0.0] * len(edges)
        # By task and its multiple, the edges whose lead holds it.
        self._terms: dict[tuple[Hashable, float], list[int]] = {}
        is_followed = set()
        for limit in book.limits.values():
            lead, sign = limit.lead, 1 if limit.is_least else -1
            shares = tasks.shares_in(limit.rule)
            for task, share in shares:
                lead -= sign * share * lengths[task]
                self._terms.setdefault((task, float(sign * share)), []).append(len(edges))
            is_forward = lead >= 0 and all(sign * share > 0 for _, share in shares)
            if is_forward and limit.tail in lengths and limit.head not in lengths:
                is_followed.add(position[limit.tail])
            edges.append((position[limit.tail], position[limit.head]))
            self._constant.append(float(lead))
        edges += [(event, self._end) for event in range(self._end) if event not in is_followed]
        self._constant += [0.0] * (len(edges) - len(self._constant))
        self._lengths = {task: float(length) for task, length in lengths.items()}
        tails, heads = np.array(edges).T
        self._graphs = [
            Graph.from_arrays(*ends, np.zeros(len(edges), np.int64), self._end + 1)
            for ends in ((tails, heads), (heads, tails))
        ]

    def simulate(self, durations: Any, samples: int, seed: int | None, workers: int | None) -> Risk:
        if durations is None and not self._given.estimates:
            raise ValueError(
                "nothing is uncertain: the table needs the columns optimistic, likely and "
                "pessimistic, unless simulate is given durations"
            )
        if durations is not None and not hasattr(durations, "items"):
            raise TypeError(f"durations must map tasks to their samples, not be {durations!r:.60}")
        asked = self._given.estimates if durations is None else dict(durations.items())
        threads = thread_count(workers)
        drawn, count = draw(asked, self._given, self._kind, samples, seed, threads)
        finish, critical = self._solve(drawn, count, threads)
        conflicts = int(np.count_nonzero(np.isnan(finish)))
        shares = {task: times / max(1, count - conflicts) for task, times in critical.items()}
        return Risk(shares, conflicts, self._unit, finish, drawn, self._kind > Kind.FLOAT)

    def _solve(
        self, drawn: Mapping[Hashable, Samples], count: int, threads: int
    ) -> tuple[Samples, dict[Hashable, int]]:
        """Each sample's end, and how often each task has no slack."""
        constant, row_of = np.array(self._constant), {task: row for row, task in enumerate(drawn)}
        # An edge holds two durations at most. Row -1 is zeros.
        rows, factors = np.full((2, len(constant)), -1), np.zeros((2, len(constant), 1))
        for (task, factor), edges in self._terms.items():
            for edge in edges:
                if task in row_of:
                    which = int(rows[0, edge] >= 0)
                    rows[which, edge], factors[which, edge] = row_of[task], factor
                else:
                    constant[edge] += factor * self._lengths[task]
        seconds = np.flatnonzero(rows[1] >= 0)
        scaled, shifted = (
            np.flatnonzero((factors[0, :, 0] != 1) & (rows[0] >= 0)),
            np.flatnonzero(constant),
        )
        columns = np.array([self._end, *self._places.values()], np.int32)
        table, finish = np.zeros((len(drawn) + 1, count)), np.empty(count)
        for row, samples in zip(table, drawn.values(), strict=False):
            row[:] = samples

        def times(backwards: bool, leads: Samples) -> Samples:
            scenarios = Scenarios(
                self._graphs[backwards], leads.T, self._end * backwards, DEFAULT_TOL, True, True
            )
            return scenarios.solve(columns, np.dtype(np.float64), 1)

        def work(part: slice) -> NDArray[np.intp]:
            durations = np.ascontiguousarray(table[:, part])
            leads = durations[rows[0]]
            leads[scaled] *= factors[0, scaled]
            leads[seconds] += factors[1, seconds] * durations[rows[1, seconds]]
            leads[shifted] += constant[shifted, None]
            through = times(False, leads)
            ends = finish[part] = np.where(through[:, 0] < np.inf, through[:, 0], np.nan)
            through += times(True, leads)
            is_critical = through[:, 1:] >= ends[:, None] * (1 - ROUND_OFF)
            critical: NDArray[np.intp] = is_critical.sum(axis=0)
            return critical

        # An odd number of cache lines, so that a block's rows do not all fall on the same ones.
        parts = row_slices(count, 8 * (max(4, _BLOCK_LEADS // 8 // len(constant)) | 1))
        with closing(in_order(work, parts, min(threads, len(parts)))) as blocks:
            critical = sum(blocks, np.zeros(len(self._places), np.intp))
        return finish, dict(zip(self._places, critical.tolist(), strict=True))
