"""What a picture holds, apart from how it is drawn."""

from __future__ import annotations

import dataclasses
import enum
from collections.abc import Hashable
from typing import Any, NamedTuple


class Stress(enum.IntEnum):
    FAINT = enum.auto()  # the surroundings of an answer
    PLAIN = enum.auto()
    STRONG = enum.auto()  # a path or a tree
    ALARM = enum.auto()  # a cycle, or what holds up a schedule


class Node(NamedTuple):
    label: Hashable
    below: str = ""
    stress: Stress = Stress.PLAIN
    is_source: bool = False


class Edge(NamedTuple):
    tail: int  # a place among the diagram's nodes
    head: int
    text: str
    stress: Stress = Stress.PLAIN
    is_negative: bool = False
    is_directed: bool = True
    is_absent: bool = False  # switched off, or standing for edges that were left out


@dataclasses.dataclass
class Diagram:
    title: str
    nodes: list[Node]
    edges: list[Edge]
    notes: list[str] = dataclasses.field(default_factory=list)
    dashes_mean: str = "negative"

    def key(self) -> list[str]:
        """The notes, and what the dashes say if there are any."""
        has_dashes = any(edge.is_negative for edge in self.edges)
        return [f"Dashed: {self.dashes_mean}."] * has_dashes + self.notes


class Bar(NamedTuple):
    label: Hashable
    start: float
    end: float  # an event that takes no time ends at its start
    text: str
    stress: Stress
    slack: float = 0
    is_allowance: bool = False


class Link(NamedTuple):
    earlier: int  # a place among the chart's bars
    later: int
    stress: Stress


@dataclasses.dataclass
class Chart:
    title: str
    unit: str
    bars: list[Bar]
    links: list[Link]
    notes: list[str]
    overrun: tuple[float, float] | None = None


class Spread(NamedTuple):
    """The ends of a simulated project, and by task its rank correlation and its criticality."""

    title: str
    unit: str
    ends: Any
    marks: dict[str, float]
    deadline: float
    drivers: list[tuple[Hashable, float, float]]
    notes: list[str]
