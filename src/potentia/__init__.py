"""Fast, checkable shortest paths in graphs with negative weights.

>>> import potentia as pt
>>> graph = pt.Graph.from_edges([("a", "b", 4), ("a", "c", 5), ("c", "b", -3)])
>>> result = pt.shortest_paths(graph, "a")
>>> result.distance("b"), result.path("b")
(2, ['a', 'c', 'b'])
"""

import importlib as _importlib
import typing as _typing

from potentia._base.errors import (
    GraphFormatError,
    InfeasibleError,
    NegativeCycleError,
    NoPathError,
    PositiveCycleError,
    UnknownNodeError,
    VerificationError,
)
from potentia._core import METHODS
from potentia._core.embedding import get_include
from potentia._graph import Graph

__version__ = "0.3.0"

__all__ = [
    "METHODS",
    "BatchPaths",
    "Conflict",
    "Cycle",
    "DynamicGraph",
    "Flow",
    "Graph",
    "GraphFormatError",
    "InfeasibleError",
    "MeanCycle",
    "NegativeCycleError",
    "NoPathError",
    "Path",
    "PathFinder",
    "PositiveCycleError",
    "Resource",
    "Risk",
    "Rule",
    "Schedule",
    "ScheduleError",
    "ShortestPaths",
    "Stats",
    "UnknownNodeError",
    "VerificationError",
    "all_pairs",
    "batch_longest_paths",
    "batch_shortest_paths",
    "cancel_on",
    "constrained_paths",
    "draw",
    "find_negative_cycle",
    "get_include",
    "k_shortest_paths",
    "load",
    "longest_paths",
    "max_mean_cycle",
    "min_cost_flow",
    "min_mean_cycle",
    "negative_cycles",
    "potentials",
    "read",
    "save",
    "shortest_paths",
    "to_dot",
    "write",
]

# Questions and their answers are loaded on first use, to keep start-up short.
_LAZY_NAMES = {
    "BatchPaths": "_questions.batch",
    "Conflict": "_schedule",
    "Cycle": "_answers.cycle",
    "DynamicGraph": "_questions.dynamic",
    "Flow": "_answers.flow",
    "MeanCycle": "_answers.mean_cycle",
    "Path": "_answers.path",
    "PathFinder": "_questions.path_finder",
    "Resource": "_questions.resources",
    "Risk": "_schedule.risk",
    "Rule": "_schedule",
    "Schedule": "_schedule",
    "ScheduleError": "_schedule",
    "ShortestPaths": "_answers.shortest_paths",
    "Stats": "_answers.stats",
    "all_pairs": "_questions.all_pairs.matrix",
    "batch_longest_paths": "_questions.batch",
    "batch_shortest_paths": "_questions.batch",
    "cancel_on": "_questions.cancelling",
    "constrained_paths": "_questions.resources",
    "load": "_files.saving",
    "save": "_files.saving",
    "draw": "_pictures.drawing",
    "find_negative_cycle": "_questions.potentials",
    "k_shortest_paths": "_questions.routes",
    "longest_paths": "_questions.longest_paths",
    "max_mean_cycle": "_questions.cycles",
    "min_cost_flow": "_questions.flows",
    "min_mean_cycle": "_questions.cycles",
    "negative_cycles": "_questions.cycles",
    "potentials": "_questions.potentials",
    "read": "_files",
    "shortest_paths": "_questions.shortest_paths",
    "to_dot": "_pictures.drawing",
    "write": "_files",
}
_LAZY_MODULES = ("csgraph", "dask", "generators")

if _typing.TYPE_CHECKING:
    from potentia import dask as dask
    from potentia import generators as generators
    from potentia._answers.cycle import Cycle
    from potentia._answers.flow import Flow
    from potentia._answers.mean_cycle import MeanCycle
    from potentia._answers.path import Path
    from potentia._answers.shortest_paths import ShortestPaths
    from potentia._answers.stats import Stats
    from potentia._files import read, write
    from potentia._files.saving import load, save
    from potentia._pictures.drawing import draw, to_dot
    from potentia._questions.all_pairs.matrix import all_pairs
    from potentia._questions.batch import BatchPaths, batch_longest_paths, batch_shortest_paths
    from potentia._questions.cancelling import cancel_on
    from potentia._questions.cycles import max_mean_cycle, min_mean_cycle, negative_cycles
    from potentia._questions.dynamic import DynamicGraph
    from potentia._questions.flows import min_cost_flow
    from potentia._questions.longest_paths import longest_paths
    from potentia._questions.path_finder import PathFinder
    from potentia._questions.potentials import find_negative_cycle, potentials
    from potentia._questions.resources import Resource, constrained_paths
    from potentia._questions.routes import k_shortest_paths
    from potentia._questions.shortest_paths import shortest_paths
    from potentia._schedule import Conflict, Rule, Schedule, ScheduleError
    from potentia._schedule.risk import Risk
else:

    def __getattr__(name: str) -> object:
        if name in _LAZY_MODULES:
            return _importlib.import_module(f"{__name__}.{name}")
        if name in _LAZY_NAMES:
            module = _importlib.import_module(f"{__name__}.{_LAZY_NAMES[name]}")
            return globals().setdefault(name, getattr(module, name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *_LAZY_NAMES, "generators"})
