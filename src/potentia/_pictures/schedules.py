"""Schedules and their conflicts: as Gantt charts, and as diagrams of events and rules."""

from __future__ import annotations

import itertools
import math
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np

from potentia._pictures.graphs import NAME_WIDTH
from potentia._pictures.scenes import Bar, Chart, Diagram, Edge, Link, Node, Stress
from potentia._pictures.sketch import EDGES_PER_NODE, left_out
from potentia._schedule import Conflict, Rule, Schedule
from potentia._schedule.amounts import Amount, Kind, bound_of
from potentia._schedule.rules import Limit, limits_in, limits_of, with_unit
from potentia._show.text import clipped, counted, number_text

_MICROSECONDS = {
    "days": 86_400_000_000,
    "hours": 3_600_000_000,
    "minutes": 60_000_000,
    "seconds": 1_000_000,
    "milliseconds": 1000,
    "microseconds": 1,
}
_LEAST_TICKS = 3


def _amount(value: Any) -> Amount:
    """0 for None and for infinity, neither of which has a length to draw."""
    return bound_of(value, "a time", math.inf)[0] or 0


class Axis(NamedTuple):
    unit: str
    step: int  # amounts in a unit

    @classmethod
    def reaching(cls, length: Amount, example: Any, unit: str | None) -> Axis:
        """Timedeltas, which `example` tells, get a unit that suits the length."""
        if bound_of(example, "a time", math.inf)[1] <= Kind.FLOAT:
            return cls(unit or "time", 1)
        suiting = (item for item in _MICROSECONDS.items() if length >= _LEAST_TICKS * item[1])
        return cls(*next(suiting, ("microseconds", 1)))

    def place(self, amount: Amount) -> float:
        return float(amount / self.step)


def _span_text(value: Any, unit: str | None = None) -> str:
    text = number_text(value)
    return with_unit(1 if text == "1" else text, unit)


class _Times:
    """A schedule's answers, and the events that matter most: the critical, then the tightest."""

    def __init__(self, schedule: Schedule, deadline: Any, max_events: int) -> None:
        self.earliest, self.slack = schedule.earliest(), schedule.slack(deadline=deadline)
        path = schedule.critical_path()
        self.length = self.earliest[path[-1]]
        self.title = f"The schedule takes {_span_text(self.length, schedule.unit)}"
        self.steps = set(itertools.pairwise(path))
        self.critical = {event: place for place, event in enumerate(path)}
        spaced = np.linspace(0, len(path) - 1, min(len(path), max_events)).round().astype(int)
        ranked = dict.fromkeys([*(path[i] for i in spaced), *sorted(self.slack, key=self._room)])
        events = sorted(
            itertools.islice(ranked, max_events),
            key=lambda event: (self.earliest[event], self.critical.get(event, len(path) - 1.5)),
        )
        self.places = {event: place for place, event in enumerate(events)}
        self.notes = left_out((len(events), len(ranked), "event"))
        if len(path) > max_events:
            self.notes.append(f"Drawn: a sample of the {len(path):,} on the critical path.")
        elif self.notes:
            self.notes.append("None of those has less slack.")
        self.rules = [
            rule
            for rule in schedule.rules
            if rule.earlier in self.places and rule.later in self.places
        ]

    def _room(self, event: Hashable) -> tuple[bool, Amount]:
        """An infinite slack is a float, which a timedelta cannot be compared with."""
        return self.slack[event] == math.inf, _amount(self.slack[event])

    def stress(self, event: Hashable) -> Stress:
        return Stress.ALARM if event in self.critical else Stress.PLAIN

    def is_critical(self, rule: Rule) -> bool:
        return any(
            (limit.tail, limit.head) in self.steps
            and limit.lead
            == _amount(self.earliest[limit.head]) - _amount(self.earliest[limit.tail])
            for limit in limits_of(rule)[1]
        )


def schedule_chart(schedule: Schedule, deadline: Any, max_events: int) -> Chart:
    times, durations = _Times(schedule, deadline, max_events), schedule.durations
    axis = Axis.reaching(_amount(times.length), times.length, schedule.unit)
    bars = []
    for event in times.places:
        first, slack = times.earliest[event], times.slack[event]
        start, end = _amount(first), _amount(first) + _amount(durations.get(event))
        text = (
            _span_text(durations[event], schedule.unit)
            if end > start
            else f"at {_span_text(first)}"
        )
        if slack:
            text += f", slack {_span_text(slack)}"
        spans = axis.place(start), axis.place(end)
        bars.append(Bar(event, *spans, text, times.stress(event), axis.place(_amount(slack))))

    pairs = {(rule.earlier, rule.later) for rule in times.rules if rule.earlier != rule.later}
    if durations:  # every task comes before the end, which goes without saying
        pairs = {pair for pair in pairs if pair[1] in durations}
    if len(pairs) > 2 * len(bars):
        times.notes.append("Only the critical rules are drawn.")
        pairs = set()
    stresses = dict.fromkeys(pairs, Stress.FAINT) | dict.fromkeys(times.steps, Stress.ALARM)
    links = sorted(
        Link(times.places[earlier], times.places[later], stress)
        for (earlier, later), stress in stresses.items()
        if earlier in times.places and later in times.places
    )
    notes = ["Filled: the critical path."] + ["Dotted: slack."] * any(bar.slack for bar in bars)
    return Chart(times.title, axis.unit, bars, links, notes + times.notes)


def _rule_text(rule: Rule, sides: Iterable[bool]) -> str:
    """`sides` says which bounds to give: True for the least."""
    bounds = [("≥", rule.at_least) if is_least else ("≤", rule.at_most) for is_least in sides]
    text = ", ".join(f"{sign} {number_text(gap)}" for sign, gap in bounds if gap is not None)
    return text if rule.name is None else f"{clipped(rule.name, 2 * NAME_WIDTH)}: {text}"


def schedule_diagram(schedule: Schedule, deadline: Any, max_events: int) -> Diagram:
    times = _Times(schedule, deadline, max_events)
    nodes = [
        Node(event, _span_text(times.earliest[event]), times.stress(event), event == schedule.start)
        for event in times.places
    ]
    edges = [
        Edge(
            times.places[rule.earlier],
            times.places[rule.later],
            _rule_text(rule, (True, False)),
            Stress.ALARM if times.is_critical(rule) else Stress.PLAIN,
        )
        for rule in times.rules
    ]
    edges = sorted(edges, key=lambda edge: -edge.stress)[: EDGES_PER_NODE * max_events]
    notes = ["Bold: the critical path.", "Under each name: its earliest time.", *times.notes]
    notes += left_out((len(edges), len(schedule.rules), "rule"))
    return Diagram(times.title, nodes, edges, notes)


def _conflict_title(conflict: Conflict, unit: str | None) -> str:
    verb = "misses" if len(conflict.rules) == 1 else "miss"
    return f"{counted(len(conflict.rules), 'rule')} {verb} by {_span_text(conflict.excess, unit)}"


def _name(rule: Rule) -> str:
    return f"{rule.earlier} → {rule.later}" if rule.name is None else rule.name


def _stack(limits: list[Limit], axis: Axis, unit: str | None, max_bars: int) -> list[Bar]:
    """The bars end to end; the last stands for all for which there is no room."""
    lengths: list[Amount] = [max(limit.lead, -limit.lead) for limit in limits]
    ends = [axis.place(end) for end in itertools.accumulate(lengths)]
    bars = []
    for limit, start, end in zip(limits[:max_bars], [0.0, *ends], ends, strict=False):
        words, gap = limit.bound
        text = f"{words} {_span_text(gap, unit)}"
        bars.append(Bar(_name(limit.rule), start, end, text, Stress.STRONG, 0, limit.lead < 0))
    if len(limits) > max_bars:
        rest = f"{len(limits) - max_bars + 1:,} more rules"
        bars[-1] = bars[-1]._replace(label=rest, end=ends[-1], text="", stress=Stress.PLAIN)
    return bars


def conflict_chart(conflict: Conflict, max_bars: int) -> Chart:
    """The time that some rules need, against the time that the others allow."""
    limits, unit = limits_in(conflict)
    needs, allows = [x for x in limits if x.lead >= 0], [x for x in limits[::-1] if x.lead < 0]
    needed, allowed = sum(x.lead for x in needs), -sum(x.lead for x in allows)
    axis = Axis.reaching(needed, conflict.excess, unit)
    bars = _stack(needs, axis, unit, max_bars - min(len(allows), max_bars // 2))
    bars += _stack(allows, axis, unit, max(max_bars - len(bars), 1))
    notes = ["Filled: the time needed.", "Hatched: the time allowed.", "Shaded: the excess."]
    if not allows:
        notes[1] = "None is allowed: the rules run in a circle, or reach before the start."
    overrun = axis.place(allowed), axis.place(needed)
    return Chart(_conflict_title(conflict, unit), axis.unit, bars, [], notes, overrun)


def conflict_diagram(conflict: Conflict, max_events: int) -> Diagram:
    limits, unit = limits_in(conflict)
    places: dict[Hashable, int] = {}
    edges = []
    for limit in limits[:max_events]:
        rule = limit.rule
        ends = [places.setdefault(event, len(places)) for event in (rule.earlier, rule.later)]
        edges.append(Edge(ends[0], ends[1], _rule_text(rule, [limit.is_least]), Stress.ALARM))
    nodes = [Node(event, stress=Stress.ALARM) for event in places]
    notes = left_out((len(edges), len(limits), "rule"))
    return Diagram(_conflict_title(conflict, unit), nodes, edges, notes)
