"""What a schedule knows of its tasks: their durations, and the rules that hold those."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Hashable
from typing import Any

from potentia._base.errors import UnknownNodeError
from potentia._base.hints import suggestion
from potentia._schedule.amounts import Amount, Kind, bound_of, common_kind, in_kind
from potentia._schedule.rulebook import RuleBook
from potentia._schedule.rules import Rule, limits_of

_Estimates = tuple[Any, Any, Any]


def _shifted(bound: Any, change: Amount, kind: Kind) -> Any:
    if bound is None:
        return None
    amount, own_kind = bound_of(bound, "a gap", math.nan)
    total, kind = (amount or 0) + change, common_kind(own_kind, kind)
    if kind > Kind.FLOAT:
        return in_kind(round(total), max(kind, Kind.TIMEDELTA) if total % 1 else kind)
    if total.denominator == 1:
        return in_kind(int(total), kind)
    return in_kind(total, max(kind, Kind.FLOAT) if kind != Kind.FRACTION else kind)


@dataclasses.dataclass
class Tasks:
    """The first three are as in `Plan`, with `shares` by the rules' ids."""

    durations: dict[Hashable, Any] = dataclasses.field(default_factory=dict)
    estimates: dict[Hashable, _Estimates] = dataclasses.field(default_factory=dict)
    shares: dict[int, tuple[Any, int]] = dataclasses.field(default_factory=dict)
    # What a pop restores: the pushes then open, a task, its duration and its estimates.
    replaced: list[tuple[int, Hashable, Any, _Estimates | None]] = dataclasses.field(
        default_factory=list
    )
    # As in `RuleBook`: a change of duration that has begun, and can be repeated.
    unfinished: Callable[[], None] | None = None

    def length(self, task: Hashable) -> Amount:
        return bound_of(self.durations.get(task, 0), "a duration", math.nan)[0] or 0

    def shares_in(self, rule: Rule) -> list[tuple[Hashable, Any]]:
        """The tasks whose durations the rule's bounds hold, and how often."""
        shares = self.shares.get(rule.id or 0, (0, 0))
        return [(task, n) for task, n in zip((rule.earlier, rule.later), shares, strict=True) if n]

    def require(self, what: str) -> None:
        if not self.shares:
            raise ValueError(
                f"{what} needs a schedule whose rules come from its tasks' durations: make it with "
                "from_tasks or read, with this release of potentia"
            )

    def check(self, task: Hashable) -> None:
        if task not in self.durations:
            hint = suggestion(str(task), map(str, self.durations))
            raise UnknownNodeError(f"{task!r} is not a task of the schedule{hint}")

    def _set(self, task: Hashable, duration: Any, estimates: _Estimates | None) -> None:
        self.durations[task] = duration
        if estimates is None:
            self.estimates.pop(task, None)
        else:
            self.estimates[task] = estimates

    def catch_up(self, book: RuleBook) -> None:
        if self.unfinished is not None:
            self.unfinished()
            self.unfinished = None
        while self.replaced and self.replaced[-1][0] > book.depth:
            self._set(*self.replaced[-1][1:])
            self.replaced.pop()

    def set_duration(self, book: RuleBook, task: Hashable, duration: Any) -> None:
        amount, kind = bound_of(duration, "a duration", math.nan)
        if amount is None or amount < 0:
            raise ValueError(f"the duration of {task!r} must be at least 0, not {duration}")
        common_kind(kind, book.kind)
        swaps: list[tuple[Rule, Rule, tuple[Any, int]]] = []
        for rule in book.rules:
            if share := sum(n for each, n in self.shares_in(rule) if each == task):
                change = share * (amount - self.length(task))
                least, most = (_shifted(end, change, kind) for end in (rule.at_least, rule.at_most))
                new = dataclasses.replace(
                    rule, at_least=least, at_most=most, id=book.next_id + len(swaps)
                )
                limits_of(new)  # which refuses what is too large, before anything has changed
                swaps.append((rule, new, self.shares[rule.id or 0]))
        undone = [(book.depth, task, self.durations[task], self.estimates.get(task))] * bool(
            book.depth
        )
        num_replaced = len(self.replaced)

        def swap() -> None:
            for old, new, shares in swaps:
                self.shares[new.id or 0] = shares
                if new.id == book.next_id:
                    book.add(new)
                if book.holds(old):
                    book.remove(old)
            self.replaced[num_replaced:] = undone
            self._set(task, duration, None)
            for old, *_ in swaps if not book.depth else ():  # which no pop can bring back
                self.shares.pop(old.id or 0, None)

        self.unfinished = swap
        self.catch_up(book)
