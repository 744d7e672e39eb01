"""A schedule as a table of times, and as a graph."""

from __future__ import annotations

from collections.abc import Hashable
from fractions import Fraction
from typing import Any

from potentia._base.arrays import stepwise
from potentia._base.hints import needed_module
from potentia._graph import Graph, build
from potentia._schedule.amounts import Amount, Kind, in_kind
from potentia._schedule.rulebook import RuleBook
from potentia._schedule.tasks import Tasks

_COLUMNS = "early_start early_finish late_start late_finish total_slack free_slack"


def time_table(
    book: RuleBook, tasks: Tasks, earliest: list[Amount], latest: list[Amount], kind: Kind
) -> Any:
    pandas = needed_module("pandas", "to_pandas")
    events = book.core.nodes()
    early, late = (dict(zip(events, times, strict=True)) for times in (earliest, latest))
    free = {event: late[event] - early[event] for event in stepwise(early)}
    for limit in stepwise(book.limits.values()):
        if limit.tail != limit.head:
            room = early[limit.head] - limit.lead - early[limit.tail]
            free[limit.tail] = max(0, min(free[limit.tail], room))

    def row(task: Hashable) -> list[Any]:
        first, last, length = early[task], late[task], tasks.length(task)
        times = length, first, first + length, last, last + length, last - first, free[task]
        return [in_kind(time, kind) for time in times]

    labels = list(tasks.durations or events)
    name = "task" if tasks.durations else "event"
    index = pandas.Index(labels, name=name, tupleize_cols=False)
    return pandas.DataFrame(
        list(map(row, stepwise(labels))), index, ["duration", *_COLUMNS.split()]
    )


def rule_graph(book: RuleBook) -> Graph:
    events, kind = tuple(book.core.nodes()), book.kind
    position = {event: place for place, event in enumerate(events)}
    limits = sorted(book.limits.values(), key=lambda limit: (limit.rule.id, not limit.is_least))
    leads = [
        Fraction(limit.lead, 10**6) if kind > Kind.FLOAT else in_kind(limit.lead, kind)
        for limit in stepwise(limits)
    ]
    tails = [position[limit.tail] for limit in limits] + [0] * (len(events) - 1)
    heads = [position[limit.head] for limit in limits] + list(range(1, len(events)))
    weights = leads + [0] * (len(events) - 1)
    return build(tails, heads, weights, nodes=events, source=book.start)
