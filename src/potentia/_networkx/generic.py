"""NetworkX's functions that take the name of a method.

Those for negative weights are served. The others are better off in NetworkX, where a search stops
at its target without reading the whole graph, so they get here only if the call names the backend.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Iterator
from typing import Any, TypeVar, cast

import networkx as nx
from networkx.algorithms.shortest_paths.generic import _build_paths_from_predecessors

from potentia._networkx import floyd, weighted
from potentia._networkx.graphs import BackendGraph
from potentia._networkx.weighted import Path

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Tied = dict[Hashable, list[Hashable]]

# By function: whether a call with these arguments is ours.
_IS_SERVED: dict[str, Callable[..., bool]] = {}


def _serves(*methods: str) -> Callable[[_Function], _Function]:
    """For a function whose last two parameters are `weight` and `method`."""

    def decorate(function: _Function) -> _Function:
        names = function.__code__.co_varnames[: function.__code__.co_argcount]

        def is_served(*args: Any, **options: Any) -> bool:
            given = dict(zip(names, args, strict=False)) | options
            return given.get("weight") is not None and given.get("method") in methods

        @functools.wraps(function)
        def serve_or_hand_back(G: BackendGraph, *args: Any, **options: Any) -> Any:
            if is_served(G, *args, **options):
                return function(G, *args, **options)
            return getattr(nx, function.__name__).orig_func(G.original, *args, **options)

        _IS_SERVED[function.__name__] = is_served
        return cast(_Function, serve_or_hand_back)

    return decorate


def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """What NetworkX asks when it has a choice of backends. A string means no."""
    if name in _IS_SERVED and not _IS_SERVED[name](*args, **kwargs):
        return "the method is not one for negative weights"
    return True


@_serves("bellman-ford")
def shortest_path(
    G: BackendGraph,
    source: Hashable | None = None,
    target: Hashable | None = None,
    weight: Any = None,
    method: str = "dijkstra",
) -> Any:
    if source is not None and target is not None:
        return weighted.bellman_ford_path(G, source, target, weight)
    if source is not None:
        return weighted.single_source_bellman_ford_path(G, source, weight)
    if target is not None:
        paths = weighted.single_source_bellman_ford_path(G.reversed(), target, weight)
        return {node: path[::-1] for node, path in paths.items()}
    every = weighted.all_pairs_bellman_ford_path(G, weight)
    return dict(every) if nx.__version__.startswith("3.4") else every


@_serves("bellman-ford")
def shortest_path_length(
    G: BackendGraph,
    source: Hashable | None = None,
    target: Hashable | None = None,
    weight: Any = None,
    method: str = "dijkstra",
) -> Any:
    if source is not None and target is not None:
        return weighted.bellman_ford_path_length(G, source, target, weight)
    if source is not None:
        return weighted.single_source_bellman_ford_path_length(G, source, weight)
    if target is not None:
        return weighted.single_source_bellman_ford_path_length(G.reversed(), target, weight)
    return weighted.all_pairs_bellman_ford_path_length(G, weight)


@_serves("bellman-ford", "floyd-warshall", "floyd-warshall-numpy")
def average_shortest_path_length(
    G: BackendGraph, weight: Any = None, method: str | None = None
) -> float:
    original, n = G.original, len(G.original)
    is_connected = nx.is_strongly_connected if original.is_directed() else nx.is_connected
    if n < 2 or not is_connected(original):  # NetworkX has an answer or an error for these
        return cast(float, nx.average_shortest_path_length.orig_func(original, weight, method))
    total: float
    if method == "bellman-ford":
        rows = weighted.all_pairs_bellman_ford_path_length(G, weight)
        total = sum(sum(distances.values()) for _, distances in rows)
    else:
        total = float(floyd.floyd_warshall_numpy(G, weight=weight).sum())
    return total / (n * (n - 1))


def _tied_paths(source: Hashable, tied: _Tied) -> Iterator[tuple[Hashable, list[Path]]]:
    return ((node, list(_build_paths_from_predecessors({source}, node, tied))) for node in tied)


@_serves("bellman-ford")
def all_shortest_paths(
    G: BackendGraph,
    source: Hashable,
    target: Hashable,
    weight: Any = None,
    method: str = "dijkstra",
) -> Iterator[Path]:
    tied = weighted.bellman_ford_predecessor_and_distance(G, source, weight=weight)[0]
    return cast(Iterator[Path], _build_paths_from_predecessors({source}, target, tied))


@_serves("bellman-ford")
def single_source_all_shortest_paths(
    G: BackendGraph, source: Hashable, weight: Any = None, method: str = "dijkstra"
) -> Iterator[tuple[Hashable, list[Path]]]:
    tied = weighted.bellman_ford_predecessor_and_distance(G, source, weight=weight)[0]
    return _tied_paths(source, tied)


@_serves("bellman-ford")
def all_pairs_all_shortest_paths(
    G: BackendGraph, weight: Any = None, method: str = "dijkstra"
) -> Iterator[tuple[Hashable, dict[Hashable, list[Path]]]]:
    trees = weighted.every_tree(G.weighted(weight), any_cycle_raises=False)
    return ((node, dict(_tied_paths(node, tree.tied_predecessors()))) for node, tree in trees)
