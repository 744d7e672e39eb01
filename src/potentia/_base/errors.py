"""The exceptions that the package defines, and its warnings."""

from __future__ import annotations

import sys
import warnings
from typing import TYPE_CHECKING, Any

from potentia._base.naming import public

if TYPE_CHECKING:
    from potentia._answers.cycle import Cycle

# functools stands between a cached property and its caller.
_OWN_MODULES = ("potentia.", "functools")


def warn_caller(message: str, category: type[Warning]) -> None:
    """Warns in the name of the nearest caller outside the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(_OWN_MODULES):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def warn_of_rounding(message: str) -> None:
    warn_caller(message, RuntimeWarning)


class _CycleError(Exception):
    cycle: Cycle
    scenario: int | None = None

    def __init__(self, message: str, cycle: Any) -> None:
        super().__init__(message, cycle)
        self.cycle = cycle

    def __str__(self) -> str:
        return str(self.args[0])


@public
class NegativeCycleError(_CycleError):
    """A negative cycle leaves some distances undefined.

    Attributes
    ----------
    cycle : Cycle
        One such cycle.
    scenario : int or None
        From a batch, the row of weights that has it.
    """


@public
class PositiveCycleError(_CycleError):
    """A positive cycle leaves some longest paths undefined.

    Attributes
    ----------
    cycle : Cycle
        One such cycle.
    scenario : int or None
        From a batch, the row of weights that has it.
    """


@public
class InfeasibleError(ValueError):
    """No flow meets the supplies within the bounds.

    Attributes
    ----------
    nodes : list
        The labels of a set of nodes from which more must leave than can.
    excess : int or float
        By how much: their supply and what must enter them, less what can leave.
    """

    def __init__(self, message: str, nodes: list[Any], excess: Any) -> None:
        super().__init__(message, nodes, excess)
        self.nodes, self.excess = nodes, excess

    def __str__(self) -> str:
        return str(self.args[0])


@public
class NoPathError(LookupError):
    """A node has no shortest path: it is unreachable, or lies behind a negative cycle.

    Attributes
    ----------
    source, target : label
        The ends that were asked for. The source is None if there were several.
    """

    source: Any = None
    target: Any = None


@public
class UnknownNodeError(KeyError, ValueError):
    """A label names no node of the graph."""

    def __str__(self) -> str:
        return ValueError.__str__(self)


@public
class GraphFormatError(ValueError):
    """A file is malformed; the message names the file, the line and the cause."""


@public
class VerificationError(AssertionError):
    """A result fails the optimality conditions."""
