"""Rules and their conflicts, in the user's own terms."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Hashable, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from potentia._base.naming import public
from potentia._base.pickling import Sealed
from potentia._schedule.amounts import Amount, Kind, bound_of, common_kind

_RULES_SHOWN = 20


def with_unit(gap: Any, unit: str | None) -> str:
    """`unit` is a plural, such as "days"."""
    return str(gap) if unit is None else f"{gap} {unit.removesuffix('s') if gap == 1 else unit}"


@public
@dataclasses.dataclass(frozen=True)
class Rule:
    """A bound on the gap between two events, as `Schedule.add` returns it.

    Attributes
    ----------
    earlier, later : label
        The gap is the time of `later` less that of `earlier`.
    at_least, at_most : number, timedelta or None
        As they were given.
    name : str or None
    id : int or None
        Tells equal rules of one schedule apart. None for the `deadline` of a question.
    """

    earlier: Hashable
    later: Hashable
    at_least: Any = None
    at_most: Any = None
    name: str | None = None
    id: int | None = dataclasses.field(default=None, repr=False)

    def __str__(self) -> str:
        bounds = {"at least": self.at_least, "at most": self.at_most}
        shown = [f"{words} {gap}" for words, gap in bounds.items() if gap is not None]
        return _phrase(self, " and ".join(shown))


def _phrase(rule: Rule, bounds: str) -> str:
    text = f"{rule.later!r} {bounds} after {rule.earlier!r}"
    return text if rule.name is None else f"{rule.name} ({text})"


class Limit(NamedTuple):
    """One of a rule's two bounds. As an edge it says that time[head] >= time[tail] + lead."""

    rule: Rule
    is_least: bool
    lead: Amount

    @property
    def tail(self) -> Hashable:
        return self.rule.earlier if self.is_least else self.rule.later

    @property
    def head(self) -> Hashable:
        return self.rule.later if self.is_least else self.rule.earlier

    @property
    def bound(self) -> tuple[str, Any]:
        rule = self.rule
        return ("at least", rule.at_least) if self.is_least else ("at most", rule.at_most)

    def text(self, unit: str | None) -> str:
        words, gap = self.bound
        return _phrase(self.rule, f"{words} {with_unit(gap, unit)}")


def limits_of(rule: Rule) -> tuple[Kind, list[Limit]]:
    least, least_kind = bound_of(rule.at_least, "at_least", -math.inf)
    most, most_kind = bound_of(rule.at_most, "at_most", math.inf)
    limits = [] if least is None else [Limit(rule, True, least)]
    if most is not None:
        limits.append(Limit(rule, False, -most))
    return common_kind(least_kind, most_kind), limits


@public
@dataclasses.dataclass(frozen=True)
class Conflict(Sealed):
    """A circle of rules that cannot all hold. ``str`` gives it in words.

    Attributes
    ----------
    rules : list of Rule
        In the order in which they lead round from event to event.
    excess : number or timedelta
        By how much they miss: loosening them by this much in all lets them hold.
    """

    rules: list[Rule]
    excess: Any
    _sentence: str = dataclasses.field(default="", repr=False, compare=False)
    # The fields of each Limit in the circle.
    _limits: tuple[Any, ...] = dataclasses.field(default=(), repr=False, compare=False)
    _unit: str | None = dataclasses.field(default=None, repr=False, compare=False)

    def __str__(self) -> str:
        return self._sentence or repr(self)

    def _repr_html_(self) -> str:
        return rule_table(f"Conflict: missed by {with_unit(self.excess, self._unit)}", self.rules)


def limits_in(conflict: Conflict) -> tuple[list[Limit], str | None]:
    """The bounds that clash, and their unit. A conflict that a user made does not say which."""
    limits = [Limit(*fields) for fields in conflict._limits]
    return limits or [x for rule in conflict.rules for x in limits_of(rule)[1]], conflict._unit


def rule_table(caption: str, rules: Sequence[Rule]) -> str:
    from potentia._show.tables import html_table

    fields = "name", "earlier", "later", "at_least", "at_most"
    return html_table(caption, {name: map(attrgetter(name), rules) for name in fields}, len(rules))


@public
class ScheduleError(ValueError):
    """The rules allow no times at all.

    Attributes
    ----------
    conflict : Conflict
        Some rules that cannot all hold.
    """

    def __init__(self, conflict: Conflict) -> None:
        super().__init__(conflict)
        self.conflict = conflict


def conflict_of(
    circle: Sequence[Limit | None], excess: Any, start: Hashable, unit: str | None
) -> Conflict:
    """None in the circle stands for the standing rule that no event comes before `start`."""
    limits = [limit for limit in circle if limit is not None]
    rules = list({id(limit.rule): limit.rule for limit in limits}.values())
    texts = [limit.text(unit) for limit in limits]
    if len(texts) > _RULES_SHOWN:
        texts[_RULES_SHOWN - 2 : -1] = [f"{len(texts) - _RULES_SHOWN + 1} more"]
    if len(limits) < len(circle):
        texts.append(f"no event before {start!r}")
    listed, miss = "; ".join(texts), with_unit(excess, unit)
    if len(rules) == 1:
        sentence = f"This rule misses by {miss}: {listed}. Loosen it by that much, or remove it."
    elif all(limit.is_least and limit.lead >= 0 for limit in limits):
        sentence = (
            f"These {len(rules)} rules make events wait for each other in a circle of {miss}: "
            f"{listed}. Remove one of them."
        )
    else:
        sentence = (
            f"These {len(rules)} rules cannot all hold, and miss by {miss}: {listed}. "
            "Loosen them by that much in all, or remove one."
        )
    return Conflict(rules, excess, sentence, tuple(map(tuple, limits)), unit)
