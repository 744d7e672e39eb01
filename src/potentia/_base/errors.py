"""The exceptions that the package defines."""

from __future__ import annotations

from typing import Any

from potentia._base.naming import public


@public
class NegativeCycleError(Exception):
    """A negative cycle leaves some distances undefined.

    Attributes
    ----------
    cycle : Cycle
        One such cycle.
    """

    def __init__(self, message: str, cycle: Any) -> None:
        super().__init__(message, cycle)
        self.cycle = cycle

    def __str__(self) -> str:
        return str(self.args[0])


@public
class NoPathError(LookupError):
    """A node has no shortest path: it is unreachable, or lies behind a negative cycle."""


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
