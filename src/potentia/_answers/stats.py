"""The counts of a solve."""

from typing import NamedTuple

from potentia._base.naming import public


@public
class Stats(NamedTuple):
    """The work that a solve did; the same on every run.

    Attributes
    ----------
    method : str
        The method's name; for ``auto``, ``"auto:"`` and the stages it ran, joined by ``+``.
    scans : int
        How often a node's edges were read.
    edges_scanned : int
        How many edges those scans read.
    passes : int
        Rounds, as the method counts them.
    """

    method: str
    scans: int
    edges_scanned: int
    passes: int
