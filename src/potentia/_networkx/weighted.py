"""NetworkX's twelve functions for negative weights, with its signatures and exceptions."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import networkx as nx

from potentia._answers.shortest_paths import ShortestPaths
from potentia._base.errors import NegativeCycleError
from potentia._core.plain_edges import has_negative_loop
from potentia._graph import Graph, core_of
from potentia._networkx.answers import Tree, closed_walk, extend_paths, successors_of
from potentia._networkx.graphs import BackendGraph
from potentia._questions import potentials
from potentia._questions.path_finder import PathFinder
from potentia._questions.shortest_paths import shortest_paths

Path = list[Hashable]
Paths = dict[Hashable, Path]
Distances = dict[Hashable, float]

_UNBOUNDED = "Negative cycle detected."


@contextmanager
def cycles_as_unbounded() -> Iterator[None]:
    try:
        yield
    except NegativeCycleError as error:
        raise nx.NetworkXUnbounded(_UNBOUNDED) from error


def _require_source(G: BackendGraph, source: Hashable) -> None:
    if source not in G.original:
        raise nx.NodeNotFound(f"Source {source} not in G")


def _solve(G: BackendGraph, source: Hashable, weight: Any) -> tuple[Graph, ShortestPaths]:
    _require_source(G, source)
    graph = G.weighted(weight)
    try:
        return graph, shortest_paths(graph, source)
    except NegativeCycleError as error:  # cycles_as_unbounded would cost half of a small solve
        raise nx.NetworkXUnbounded(_UNBOUNDED) from error


def _tree(G: BackendGraph, source: Hashable, weight: Any, *, check_loops: bool = False) -> Tree:
    """With `check_loops`, even a negative self-loop that the source cannot reach is an error."""
    graph, result = _solve(G, source, weight)
    if check_loops and has_negative_loop(core_of(graph)):
        raise nx.NetworkXUnbounded(_UNBOUNDED)
    return Tree(graph, source, result)


def _reaching(G: BackendGraph, source: Hashable, target: Hashable, weight: Any) -> ShortestPaths:
    result = _solve(G, source, weight)[1]
    if target not in G.original or result.distance(target) == math.inf:
        raise nx.NetworkXNoPath(f"Node {target} not reachable from {source}")
    return result


def every_tree(graph: Graph, *, any_cycle_raises: bool) -> Iterator[tuple[Hashable, Tree]]:
    """Unless `any_cycle_raises`, only the first source that reaches a negative cycle raises."""
    solve: Callable[[Hashable], ShortestPaths]
    with cycles_as_unbounded():
        try:
            finder = PathFinder(graph, preprocess=graph.num_nodes > 256, progress=False)
            solve = finder.shortest_paths
        except NegativeCycleError:
            if any_cycle_raises:
                raise
            solve = partial(shortest_paths, graph)
        for source in graph.nodes:
            yield source, Tree(graph, source, solve(source))


def single_source_bellman_ford(
    G: BackendGraph, source: Hashable, target: Hashable | None = None, weight: Any = "weight"
) -> tuple[Distances, Paths] | tuple[float, Path]:
    if source == target:
        _require_source(G, source)
        return 0, [source]
    if target is None:
        tree = _tree(G, source, weight)
        return tree.distances(), tree.paths()
    result = _reaching(G, source, target, weight)
    return result.distance(target), result.path(target)


def bellman_ford_path(
    G: BackendGraph, source: Hashable, target: Hashable, weight: Any = "weight"
) -> Path | Paths:
    return single_source_bellman_ford(G, source, target, weight)[1]


def bellman_ford_path_length(
    G: BackendGraph, source: Hashable, target: Hashable, weight: Any = "weight"
) -> float:
    if source == target:
        _require_source(G, source)
        return 0
    return _reaching(G, source, target, weight).distance(target)


def single_source_bellman_ford_path(
    G: BackendGraph, source: Hashable, weight: Any = "weight"
) -> Paths:
    return _tree(G, source, weight).paths()


def single_source_bellman_ford_path_length(
    G: BackendGraph, source: Hashable, weight: Any = "weight"
) -> Distances:
    return _tree(G, source, weight).distances()


def bellman_ford_predecessor_and_distance(
    G: BackendGraph,
    source: Hashable,
    target: Hashable | None = None,
    weight: Any = "weight",
    heuristic: bool = False,
) -> tuple[dict[Hashable, list[Hashable]], Distances]:
    tree = _tree(G, source, weight, check_loops=True)
    return tree.tied_predecessors(), tree.distances()


def goldberg_radzik(
    G: BackendGraph, source: Hashable, weight: Any = "weight"
) -> tuple[dict[Hashable, Hashable | None], Distances]:
    tree = _tree(G, source, weight, check_loops=True)
    return tree.predecessors(), tree.distances()


# These two are not generators themselves: they must decline bad weights while NetworkX listens.
def all_pairs_bellman_ford_path(
    G: BackendGraph, weight: Any = "weight"
) -> Iterator[tuple[Hashable, Paths]]:
    trees = every_tree(G.weighted(weight), any_cycle_raises=False)
    return ((source, tree.paths()) for source, tree in trees)


def all_pairs_bellman_ford_path_length(
    G: BackendGraph, weight: Any = "weight"
) -> Iterator[tuple[Hashable, Distances]]:
    trees = every_tree(G.weighted(weight), any_cycle_raises=False)
    return ((source, tree.distances()) for source, tree in trees)


def johnson(G: BackendGraph, weight: Any = "weight") -> dict[Hashable, Paths]:
    graph, infinite_edges = G.read(weight)
    trees = {source: tree.paths() for source, tree in every_tree(graph, any_cycle_raises=True)}
    if infinite_edges:  # which NetworkX's searches follow, having nothing better
        successors = successors_of(graph, infinite_edges)
        for paths in trees.values():
            extend_paths(paths, successors)
    return trees


def negative_edge_cycle(G: BackendGraph, weight: Any = "weight", heuristic: bool = True) -> bool:
    return potentials.find_negative_cycle(G.weighted(weight)) is not None


def find_negative_cycle(G: BackendGraph, source: Hashable, weight: Any = "weight") -> Path:
    _require_source(G, source)
    graph = G.weighted(weight)
    cycle = potentials.find_negative_cycle(graph, source)
    if cycle is None:
        raise nx.NetworkXError("No negative cycles detected.")
    return closed_walk(graph, source, cycle)
