"""Diagrams of a graph and of the paths from its sources. Of a large one, the part around them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._answers.shortest_paths import ShortestPaths, parts_of
from potentia._answers.signs import in_terms_of
from potentia._graph import Graph, core_of, edges_of
from potentia._pictures.scenes import Diagram, Node, Stress
from potentia._pictures.sketch import Sketch
from potentia._show.text import clipped, counted, number_text

NAME_WIDTH = 30


def _around(
    seeds: Iterable[int], tails: NDArray[Any], heads: NDArray[Any], limit: int
) -> list[int]:
    """Up to `limit` nodes, breadth first along edges in either direction."""
    ends = np.concatenate([tails, heads])
    order = np.argsort(ends, kind="stable")
    ends, others = ends[order], np.concatenate([heads, tails])[order]
    found = list(itertools.islice(dict.fromkeys(seeds), limit))
    seen = set(found)
    for node in found:
        if len(found) == limit:
            break
        first, last = ends.searchsorted(np.array([node, node + 1], ends.dtype))
        new = [
            other for other in np.unique(others[first:last])[:limit].tolist() if other not in seen
        ]
        found += new[: limit - len(found)]
        seen.update(new)
    return found


def _among(
    nodes: list[int], tails: NDArray[Any], heads: NDArray[Any]
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The places of the edges between these nodes, and for each how many nodes it needs."""
    places = np.flatnonzero(np.isin(tails, nodes) & np.isin(heads, nodes))
    order = np.argsort(nodes)
    ranks = [order[np.searchsorted(nodes, end[places], sorter=order)] for end in (tails, heads)]
    needs = np.maximum(*ranks) + 1
    by_need = np.argsort(needs, kind="stable")
    return places[by_need], needs[by_need]


def graph_diagram(graph: Graph, sketch: Sketch) -> Diagram:
    kind = "edge" if graph.directed else "undirected edge"
    title = f"{counted(graph.num_nodes, 'node')}, {counted(graph.num_edges, kind)}"
    if sketch.fits(graph):
        sketch.add_graph(graph, Stress.PLAIN)
        return sketch.diagram(title, [])
    tails, heads, weights = core_of(graph).edges()
    if graph.source is not None:
        centre, which = graph.index(graph.source), "the source"
    elif graph.num_edges:
        centre, which = int(tails[weights.argmin()]), "where the lightest edge starts"
    else:
        centre, which = 0, "the first node"
    nodes = _around([centre], tails, heads, sketch.max_nodes)
    if len(nodes) < sketch.max_nodes:  # its component is small, so there is room for others
        spare = np.column_stack([tails, heads])[: sketch.max_edges].ravel().tolist()
        spare += range(min(graph.num_nodes, sketch.max_nodes))
        nodes = list(dict.fromkeys(nodes + spare))[: sketch.max_nodes]
    ids, needs = _among(nodes, tails, heads)
    if len(ids) > sketch.max_edges:  # better few nodes with all their edges than many with some
        del nodes[max(needs[sketch.max_edges] - 1, 2) :]
    for node in nodes:
        sketch.add_node(Node(graph.nodes[node], is_source=node == centre))
    sketch.add_edges(graph, ids[needs <= len(nodes)], Stress.PLAIN)
    where = f"Drawn around {clipped(graph.nodes[centre], NAME_WIDTH)}, {which}."
    return sketch.diagram(title, [where, *sketch.omissions(graph.num_nodes, graph.num_edges)])


def _result_title(result: ShortestPaths) -> str:
    graph, sources, distances, walks, _ = parts_of(result)
    what = "paths" if walks is None else f"walks of at most {counted(walks.max_edges, 'edge')}"
    origin = counted(len(sources), "source")
    if len(sources) == 1:
        origin = clipped(graph.nodes[sources[0]], NAME_WIDTH)
    return f"{'Longest' if distances.is_longest else 'Shortest'} {what} from {origin}"


def result_diagram(result: ShortestPaths, sketch: Sketch) -> Diagram:
    graph, sources, distances, walks, cycles = parts_of(result)
    labels, is_whole = graph.nodes, sketch.fits(graph)
    taken = result.predecessor_edges if walks is None else walks.edges_taken()
    taken = np.unique(taken[taken >= 0])
    if is_whole:
        nodes = list(dict.fromkeys([*sources.tolist(), *range(graph.num_nodes)]))
    else:
        seeds = sources[: sketch.max_nodes // 2].tolist()
        seeds += [node for cycle_nodes, _ in cycles for node in cycle_nodes]
        nodes = _around(seeds + sources.tolist(), *edges_of(graph, taken)[:2], sketch.max_nodes)

    unreached, starts = -math.inf if distances.is_longest else math.inf, set(sources.tolist())
    for node, distance in zip(nodes, distances.of(nodes).numbers(), strict=True):
        stress = {unreached: Stress.FAINT, -unreached: Stress.ALARM}.get(distance, Stress.STRONG)
        below = "unreached" if distance == unreached else number_text(distance)
        sketch.add_node(Node(labels[node], below, stress, node in starts))

    shown = set(nodes)

    def add_step(edge: int, tail: int, head: int, stress: Stress) -> None:
        if tail in shown and head in shown:
            sketch.add_edge(edge, labels[tail], labels[head], graph.edge(edge)[2], stress)

    for ring, edges in cycles:
        for step in zip(edges, ring, ring[1:] + ring[:1], strict=True):
            add_step(*step, Stress.ALARM)
    if walks is None:
        for node in nodes:
            edge, parent = result.predecessor_edges.item(node), result.predecessors.item(node)
            add_step(edge, parent, node, Stress.STRONG)
    else:
        places, _ = _among(nodes, *edges_of(graph, taken)[:2])
        sketch.add_edges(graph, taken[places], Stress.STRONG)
    if is_whole:
        sketch.add_graph(graph, Stress.FAINT)

    notes = ["Under each name: its distance."]
    if cycles:
        notes.append(in_terms_of(distances.is_longest, "At -inf: behind a negative cycle."))
    notes += sketch.omissions(graph.num_nodes, graph.num_edges)
    return sketch.diagram(_result_title(result), notes)
