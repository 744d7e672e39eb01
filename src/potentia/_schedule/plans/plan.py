"""What every reader gives."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from potentia._schedule.rules import Rule


@dataclass
class Plan:
    start: Hashable
    events: Sequence[Hashable]  # in the order in which answers list them; rules may name more
    rules: list[Rule]
    end: Hashable | None = None  # the event that a critical path should lead to
    unit: str | None = None
    durations: dict[Hashable, Any] = field(default_factory=dict)
    # The least, the likeliest and the greatest duration, of the tasks for which a table has them.
    estimates: dict[Hashable, tuple[Any, Any, Any]] = field(default_factory=dict)
    # By a rule's index: how often its bounds hold the duration of its earlier and its later task.
    shares: dict[int, tuple[int | Fraction, int]] = field(default_factory=dict)
