"""The rules in force, kept in step with a graph that changes.

Each bound of a rule is an edge that weighs minus its lead, so the longest chains of leads are
shortest paths. Any other edge says that its head comes no earlier than the start.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from potentia._base import pickling
from potentia._base.arrays import is_missing, stepwise
from potentia._base.checks import DEFAULT_TOL
from potentia._core.dynamic import copy_graph, load_graph
from potentia._graph import Graph, core_of
from potentia._schedule.amounts import Kind, common_kind, core_weight
from potentia._schedule.rules import Limit, Rule, limits_of


class _Entry(NamedTuple):
    rule: Rule
    kind: Kind
    limits: dict[int, Limit]  # by edge


def _check_label(event: Hashable) -> None:
    try:
        hash(event)
    except TypeError:
        raise TypeError(f"an event's label must be hashable, and {event!r} is not") from None
    if type(event) not in (str, int) and is_missing(event):
        raise ValueError(f"an event cannot have a missing label: {event!r}")


class RuleBook:
    """A change is made whole or not at all, wherever Ctrl-C or a fork cuts it short.

    Each first notes in `unfinished` a step that can be repeated, and that brings the book in line
    with the core. The next call takes that step before all else.
    """

    def __init__(self, start: Hashable) -> None:
        _check_label(start)
        self.start = start
        self.next_id = 0
        self.limits: dict[int, Limit] = {}  # by edge
        self.unfinished: Callable[[], None] | None = None
        self._entries: dict[int | None, _Entry] = {}  # by the rules' ids
        self._ids_by_kind: dict[Kind, set[int | None]] = {}
        # For each push, the rules that have come or gone since, and whether each was in force.
        self._changes: list[dict[int | None, tuple[_Entry, bool]]] = []
        self.core = copy_graph(core_of(Graph.from_edges([])), [], True, 1, DEFAULT_TOL)
        self.core.serve_schedule()
        self.core.add_node(start)

    @property
    def kind(self) -> Kind:
        return max((kind for kind, ids in self._ids_by_kind.items() if ids), default=Kind.ZERO)

    @property
    def rules(self) -> list[Rule]:
        return sorted((entry.rule for entry in self._entries.values()), key=lambda r: r.id or 0)

    @property
    def depth(self) -> int:
        """The pushes that are open."""
        return len(self._changes)

    def holds(self, rule: Rule) -> bool:
        return rule.id in self._entries

    def finish(self) -> None:
        if self.unfinished is not None:
            self.unfinished()
            self.unfinished = None

    def add_event(self, event: Hashable) -> None:
        if not self.core.has_node(event):
            self.core.add_edge(self.start, event, 0)

    def add(self, rule: Rule) -> None:
        """The rule's id is `next_id`."""
        kind, limits = limits_of(rule)
        common_kind(kind, self.kind)
        _check_label(rule.earlier)
        _check_label(rule.later)
        ends = dict.fromkeys((rule.earlier, rule.later))
        edges: list[Any] = [(self.start, end, 0) for end in ends if not self.core.has_node(end)]
        edges += [(limit.tail, limit.head, core_weight(-limit.lead, kind)) for limit in limits]
        ids: list[int] = []

        def enter() -> None:
            if len(ids) == len(edges):
                by_edge = dict(zip(ids[len(ids) - len(limits) :], limits, strict=True))
                self.next_id = (rule.id or 0) + 1
                self._change(_Entry(rule, kind, by_edge), True, True)

        self.unfinished = enter
        self.core.add_edges(edges, ids)
        self.finish()

    def remove(self, rule: Rule) -> None:
        entry = self._entries.get(rule.id)
        if entry is None or entry.rule != rule:
            raise ValueError(f"this rule is not in the schedule, or not any more: {rule}")
        is_new = bool(self._changes) and rule.id in self._changes[-1]

        def strike_out() -> None:
            for edge in filter(self.core.has_edge, entry.limits):
                self.core.remove_edge(edge)
            self._change(entry, False, is_new)

        self.unfinished = strike_out
        self.finish()

    def push(self) -> None:
        self.unfinished = self._undo_pushes
        self.core.push()
        self._changes.append({})
        self.unfinished = None

    def pop(self) -> None:
        self.unfinished = self._undo_pushes
        self.core.pop()
        self.finish()

    def holds_without(self, edge: int) -> bool:
        """Whether the rules could hold but for one edge."""
        self.unfinished = self._undo_pushes
        self.core.push()
        self.core.remove_edge(edge)
        holds = self.core.negative_cycle() is None
        self.finish()
        return holds

    def _undo_pushes(self) -> None:
        """Pops what only the core, or only the book, still has open."""
        depth = self.core.describe()["depth"]
        if depth > len(self._changes):
            self.core.pop()
        elif depth < len(self._changes):
            for entry, was_in_force in self._changes[-1].values():
                self._set(entry, was_in_force)
            self._changes.pop()

    def _change(self, entry: _Entry, is_in_force: bool, is_new: bool) -> None:
        """`is_new` says that the rule came after the last push, which so need not hear of it."""
        self._set(entry, is_in_force)
        for changes in self._changes[-1:]:
            if is_new and not is_in_force:
                changes.pop(entry.rule.id, None)
            else:
                changes[entry.rule.id] = entry, not is_in_force

    def _set(self, entry: _Entry, is_in_force: bool) -> None:
        id, ids = entry.rule.id, self._ids_by_kind.setdefault(entry.kind, set())
        if is_in_force:
            self._entries[id] = entry
            self.limits.update(entry.limits)
            ids.add(id)
        else:
            self._entries.pop(id, None)
            for edge in entry.limits:
                self.limits.pop(edge, None)
            ids.discard(id)

    def state(self) -> dict[str, Any]:
        def plain(entries: Iterable[_Entry]) -> list[tuple[Rule, list[int]]]:
            return [(entry.rule, list(entry.limits)) for entry in entries]

        events, changes, _ = self.core.save()
        return {
            "events": events,
            "changes": changes,
            "rules": plain(self._entries.values()),
            "changed_rules": [plain(e for e, _ in each.values()) for each in self._changes],
            "next_id": self.next_id,
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> RuleBook:
        def entries(plain: list[tuple[Rule, list[int]]]) -> Iterator[_Entry]:
            for rule, edges in stepwise(plain):
                kind, limits = limits_of(rule)
                yield _Entry(rule, kind, dict(zip(edges, limits, strict=True)))

        events = pickling.instance(state, "events", tuple)
        start, *_ = events
        book = cls(start)
        changes = pickling.vector(state, "changes", None, np.int64)
        book.core = load_graph(changes, events, (), True, DEFAULT_TOL)
        book.core.serve_schedule()
        for entry in entries(state["rules"]):
            book._set(entry, True)
        in_force = set(book._entries)
        for plain in reversed(state["changed_rules"]):
            changed = {e.rule.id: (e, e.rule.id not in in_force) for e in entries(plain)}
            in_force ^= changed.keys()
            book._changes.insert(0, changed)
        book.next_id = pickling.instance(state, "next_id", int)
        return book
