"""The rules in force, kept in step with a graph that changes.

Each bound of a rule is an edge that weighs minus its lead, so the longest chains of leads are
shortest paths. Any other edge says that its head comes no earlier than the start.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from potentia._base import pickling
from potentia._base.arrays import is_missing
from potentia._base.checks import DEFAULT_TOL
from potentia._core.dynamic import copy_graph, load_graph
from potentia._graph import Graph, core_of
from potentia._schedule.amounts import Kind, common_kind, core_weight
from potentia._schedule.rules import Limit, Rule, limits_of


class _Entry(NamedTuple):
    rule: Rule
    kind: Kind
    limits: dict[int, Limit]  # by edge


_Entries = dict[int | None, _Entry]  # by the rules' ids


def _check_label(event: Hashable) -> None:
    try:
        hash(event)
    except TypeError:
        raise TypeError(f"an event's label must be hashable, and {event!r} is not") from None
    if type(event) not in (str, int) and is_missing(event):
        raise ValueError(f"an event cannot have a missing label: {event!r}")


class RuleBook:
    def __init__(self, start: Hashable) -> None:
        _check_label(start)
        self.start = start
        self.next_id = 0
        self.limits: dict[int, Limit] = {}  # by edge
        self._entries: _Entries = {}
        self._kinds: Counter[Kind] = Counter()
        self._changes: list[_Entries] = []  # for each push, the rules that have come or gone since
        self.core = copy_graph(core_of(Graph.from_edges([])), [], 1, DEFAULT_TOL)
        self.core.quiet = True
        self.core.add_node(start)

    @property
    def kind(self) -> Kind:
        return max(self._kinds, default=Kind.ZERO)

    @property
    def rules(self) -> list[Rule]:
        return sorted((entry.rule for entry in self._entries.values()), key=lambda r: r.id or 0)

    def add_event(self, event: Hashable) -> None:
        if not self.core.has_node(event):
            self.core.add_edge(self.start, event, 0)

    def add(self, rule: Rule) -> None:
        """The rule's id is `next_id`."""
        kind, limits = limits_of(rule)
        common_kind(kind, self.kind)
        _check_label(rule.earlier)
        _check_label(rule.later)
        self.add_event(rule.earlier)
        self.add_event(rule.later)
        self.next_id += 1
        entry = _Entry(rule, kind, {})
        try:
            for limit in limits:
                weight = core_weight(-limit.lead, kind)
                entry.limits[self.core.add_edge(limit.tail, limit.head, weight)] = limit
        except BaseException:
            for edge in entry.limits:
                self.core.remove_edge(edge)
            raise
        self._note_change(entry)

    def remove(self, rule: Rule) -> None:
        entry = self._entries.get(rule.id)
        if entry is None or entry.rule != rule:
            raise ValueError(f"this rule is not in the schedule, or not any more: {rule}")
        for edge in entry.limits:
            self.core.remove_edge(edge)
        self._note_change(entry)

    def push(self) -> None:
        self.core.push()
        self._changes.append({})

    def pop(self) -> None:
        self.core.pop()
        for entry in self._changes.pop().values():
            self._toggle(entry)

    def _note_change(self, entry: _Entry) -> None:
        self._toggle(entry)
        if self._changes and self._changes[-1].pop(entry.rule.id, None) is None:
            self._changes[-1][entry.rule.id] = entry

    def _toggle(self, entry: _Entry) -> None:
        """Enter a rule, or strike it out if it is there."""
        if self._entries.pop(entry.rule.id, None) is None:
            self._entries[entry.rule.id] = entry
            self.limits.update(entry.limits)
            self._kinds[entry.kind] += 1
        else:
            for edge in entry.limits:
                del self.limits[edge]
            self._kinds -= Counter([entry.kind])

    def state(self) -> dict[str, Any]:
        def plain(entries: _Entries) -> list[tuple[Rule, list[int]]]:
            return [(entry.rule, list(entry.limits)) for entry in entries.values()]

        events, changes = self.core.save()
        return {
            "events": events,
            "changes": changes,
            "rules": plain(self._entries),
            "changed_rules": [plain(entries) for entries in self._changes],
            "next_id": self.next_id,
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> RuleBook:
        def entries(plain: list[tuple[Rule, list[int]]]) -> _Entries:
            found = {}
            for rule, edges in plain:
                kind, limits = limits_of(rule)
                found[rule.id] = _Entry(rule, kind, dict(zip(edges, limits, strict=True)))
            return found

        events = pickling.instance(state, "events", tuple)
        start, *_ = events
        book = cls(start)
        changes = pickling.vector(state, "changes", None, np.int64)
        book.core = load_graph(changes, events, True, DEFAULT_TOL)
        book.core.quiet = True
        for entry in entries(state["rules"]).values():
            book._toggle(entry)
        book._changes = [entries(plain) for plain in state["changed_rules"]]
        book.next_id = pickling.instance(state, "next_id", int)
        return book
