"""`constrained_paths`."""

from __future__ import annotations

import functools
import math
import sys
import time
from collections.abc import Hashable, Iterable
from contextlib import ExitStack
from operator import attrgetter
from typing import Any, NamedTuple

from potentia._answers.path import Path, path_from
from potentia._base.checks import DEFAULT_TOL, checked_int
from potentia._base.memory import available_bytes, format_bytes
from potentia._base.progress import progress_bar
from potentia._base.units import WHOLE_FLOATS
from potentia._core import time_limit
from potentia._core.resources import CoreLimits
from potentia._graph import Graph, as_graph, core_of, tolerance_for, units_of
from potentia._questions.resources.resource import Resource
from potentia._questions.resources.scaled import Scaled, scaled

# The rest is for the allocator's waste, and for the answer.
_SHARE_OF_MEMORY = 0.7
_SECONDS_BEFORE_PROGRESS = 1.0


class _Prepared(NamedTuple):
    """All that a call with other weights can reuse, after what it must have in common."""

    others: list[Resource]
    question: tuple[int, int, float, bool]
    scaled: list[Scaled]
    limits: CoreLimits


def _prepare(
    graph: Graph, ends: tuple[int, int], resources: list[Resource], tol: float
) -> _Prepared:
    question = (*ends, tol, tol is DEFAULT_TOL)
    known: _Prepared | None = resources[0]._prepared if resources else None
    if (
        known is not None
        and (known.others, known.question) == (resources[1:], question)
        and known.limits.fit(core_of(graph))  # and so has the same labels and columns
    ):
        return known
    parts = [scaled(graph, each, f"resources[{i}]", ends, tol) for i, each in enumerate(resources)]
    try:
        limits = CoreLimits(core_of(graph), *ends, [part.for_core() for part in parts])
    except OverflowError:
        raise OverflowError("a resource's values reach 2**62; scale them down") from None
    known = _Prepared(resources[1:], question, parts, limits)
    if resources:
        resources[0]._prepared = known
    return known


def _listed(resources: Any) -> list[Resource]:
    if resources is None or isinstance(resources, Resource):
        return [] if resources is None else [resources]
    listed = list(resources) if isinstance(resources, Iterable) else [resources]
    for resource in listed:
        if not isinstance(resource, Resource):
            raise TypeError(f"resources must be a list of Resource, and has {resource!r:.60}")
    return listed


@functools.lru_cache(1)
def _room_for_labels(second: int) -> int:
    """Asking the system takes longer than a quick search, so an answer serves for a second."""
    return max(int(_SHARE_OF_MEMORY * available_bytes()), 1)


class _Progress:
    """A count of labels, which appears only once the search has taken a while."""

    def __init__(self, shown: bool | None, stack: ExitStack) -> None:
        self._shown, self._stack, self._start = shown, stack, time.monotonic()
        self._advance: Any = None
        self._count = 0

    def __call__(self, thousands: int) -> None:
        if self._advance is None and time.monotonic() - self._start >= _SECONDS_BEFORE_PROGRESS:
            bar = progress_bar(self._shown, desc="searching", unit=" labels", unit_scale=True)
            self._advance = self._stack.enter_context(bar)
        if self._advance is not None:
            self._advance(1000 * (thousands - self._count))
            self._count = thousands


def _in_core_units(graph: Graph, below: Any) -> float:
    """No less than it, so that nothing is lost."""
    if type(below) is float and math.isinf(below):
        return below
    exact = units_of(graph).to_core(below, "below")
    nearest = float(min(max(exact, -sys.float_info.max), sys.float_info.max))
    return nearest if nearest >= exact else math.nextafter(nearest, math.inf)


def _search(
    graph: Graph, prepared: _Prepared, k: int, below: Any, exact: bool, tol: float, progress: Any
) -> list[Path]:
    room, core, units = _room_for_labels(int(time.monotonic())), core_of(graph), units_of(graph)
    with ExitStack() as stack:
        report = _Progress(progress, stack) if progress or progress is None else None
        try:
            found, bound, failure = prepared.limits.search(
                core, k, _in_core_units(graph, below), not exact, tol, room, report
            )
        except OverflowError:
            raise OverflowError("a path's weight might not fit 64 bits; scale them down") from None
    paths = [
        path_from(graph, *route, used=[each.used(*route[:2]) for each in prepared.scaled])
        for route in found
    ]
    if not core.exact or (below != math.inf and abs(below) > WHOLE_FLOATS):
        paths = sorted((path for path in paths if path.weight < below), key=attrgetter("weight"))
    if failure is None:
        return paths
    if math.isfinite(bound):
        bound = units.number(math.floor(bound) if core.exact else bound)
    bound = min([bound, *(path.weight for path in paths[:1])])
    cause = (
        "the time limit was reached"
        if failure is TimeoutError
        else f"the search's labels do not fit the {format_bytes(room)} of memory that it may use"
    )
    best = f"the best path so far weighs {paths[0].weight}" if paths else "no path is known yet"
    error = failure(f"{cause}; {best}, and none weighs less than {bound}")
    vars(error).update(paths=paths, bound=bound)
    raise error


def constrained_paths(
    graph: Any,
    source: Hashable,
    target: Hashable,
    resources: Iterable[Resource] = (),
    *,
    k: int = 1,
    below: Any = math.inf,
    exact: bool = True,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
    progress: bool | None = None,
) -> list[Path]:
    """Find the lightest simple path that keeps within limits on resources, and some others.

    Negative cycles are allowed. The problem is NP-hard: time and memory are exponential at worst.

    Parameters
    ----------
    graph : Graph, SciPy sparse array or NetworkX graph
    source, target : hashable
        The same node twice asks for a round trip.
    resources : list of Resource
        With none, it finds the lightest simple path.
    k : int
        The most paths to give. The first is optimal, and the others are the best that the search
        met, which need not be the next best of all.
    below : number
        Only paths that weigh less count; a low value saves time.
    exact : bool
        With False, a quick search that may miss the lightest path, or all.
    tol : float
        For floats: as in `shortest_paths`, and the share by which a resource may exceed a bound.
    timeout : float, optional
        As in `shortest_paths`.
    progress : bool, optional
        Whether a search that takes over a second counts its labels on standard error; by default,
        if that is a terminal.

    Returns
    -------
    list of Path
        Lightest first, and empty if there is none. Each has ``used``, a total for each resource.

    Raises
    ------
    TimeoutError, MemoryError
        With the ``paths`` so far, and a ``bound`` below which no path weighs.

    Examples
    --------
    >>> graph = Graph.from_edges([("a", "b", 1), ("b", "c", 1), ("a", "c", 5)])
    >>> hours = Resource([3, 3, 2], limit=4)
    >>> (path,) = constrained_paths(graph, "a", "c", [hours])
    >>> path.nodes, path.weight, path.used
    (['a', 'c'], 5, [2])
    """
    try:
        with time_limit(timeout):
            graph, k = as_graph(graph), min(checked_int("k", k, 1), sys.maxsize)
            ends, tolerance = (graph.index(source), graph.index(target)), tolerance_for(graph, tol)
            prepared = _prepare(graph, ends, _listed(resources), tol)
            return _search(graph, prepared, k, below, exact, tolerance, progress)
    except (TimeoutError, MemoryError) as error:
        vars(error).update({"paths": [], "bound": -math.inf} | vars(error))
        raise
