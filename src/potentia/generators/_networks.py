"""Families with hubs: the residual network of a flow, and a graph with power-law degrees."""

import numpy as np

from potentia._base.checks import checked_int
from potentia._graph import Graph, build
from potentia._questions.shortest_paths import shortest_paths
from potentia.generators._draft import Array, Draft
from potentia.generators._stopping import interruptible

_DETECTIONS_PER_FRAME = 100
_LINKS_PER_DETECTION = 6
_LINK_FRAMES = 3
_LINK_PLACES = 5
_TRACK_COST = 1000
_TRACKS = 5


def _reverse_tracks(tails: Array, heads: Array, weights: Array, source: int, sink: int) -> None:
    """Reverse and negate shortest paths, chosen by a rule that no solver's ties can change."""
    num_nodes = sink + 1
    potential = np.zeros(num_nodes, np.int64)
    for _ in range(_TRACKS):
        # Ties go to fewer edges, so tight edges form no cycle. From the second track on, the
        # potentials leave no cost negative, which makes the solve quick.
        costs = weights * num_nodes + 1 + potential[tails] - potential[heads]
        graph = build(tails, heads, costs, nodes=range(num_nodes), source=source)
        distance = shortest_paths(graph).distances.astype(np.int64)
        potential += distance
        tight = np.flatnonzero(distance[tails] + costs == distance[heads])
        edge_into = np.zeros(num_nodes, np.int64)
        np.maximum.at(edge_into, heads[tight], tight)
        path = [edge_into[sink]]
        while tails[path[-1]] != source:
            path.append(edge_into[tails[path[-1]]])
        tails[path], heads[path], weights[path] = heads[path], tails[path], -weights[path]


@interruptible
def residual(frames: int = 1000, *, seed: int = 0, shuffle: bool = False) -> Graph:
    """Residual: tracking objects by minimum-cost flow, after five tracks have been found.

    A frame has 100 detections, each an edge of weight -299 to 0 from an entry to an exit. From
    an exit, 6 edges of 0 to 399 lead to nearby entries 1 to 3 frames on. Edges of 1,000 join the
    source to every entry and every exit to a sink. Five times over, the shortest path from
    source to sink is then reversed and negated.

    Parameters
    ----------
    frames : int
        Number of frames.
    seed : int
        Seed of the random numbers.
    shuffle : bool
        Put the node ids and the edges in random order.

    Returns
    -------
    Graph
        The source is the flow's. Unshuffled, it and the sink are the last two nodes.

    Examples
    --------
    >>> graph = residual(10)
    >>> graph.num_nodes, graph.num_edges
    (2002, 8400)
    """
    detections = checked_int("frames", frames, 1) * _DETECTIONS_PER_FRAME
    links = (detections - _DETECTIONS_PER_FRAME) * _LINKS_PER_DETECTION
    source, sink = 2 * detections, 2 * detections + 1
    draft = Draft(sink + 1, 3 * detections + links, seed)
    entries = np.arange(0, source, 2)
    draft.add(source, entries, _TRACK_COST)
    draft.add(entries, entries + 1, draft.integers(-299, 0, detections))
    draft.add(entries + 1, sink, _TRACK_COST)

    linked = np.arange(links) // _LINKS_PER_DETECTION
    frame, place = np.divmod(linked, _DETECTIONS_PER_FRAME)
    frame = np.minimum(frame + draft.integers(1, _LINK_FRAMES, links), frames - 1)
    place = (place + draft.integers(-_LINK_PLACES, _LINK_PLACES, links)) % _DETECTIONS_PER_FRAME
    followers = frame * _DETECTIONS_PER_FRAME + place
    draft.add(entries[linked] + 1, entries[followers], draft.integers(0, 399, links))

    tails, heads, weights = draft.take_edges()
    _reverse_tracks(tails, heads, weights, source, sink)
    draft.add(tails, heads, weights)
    return draft.finish(source, shuffle)


@interruptible
def power_law(num_nodes: int = 200_000, *, seed: int = 0, shuffle: bool = False) -> Graph:
    """Power law: a few hubs and many nodes of low degree, as in social graphs.

    There are 8 edges per node, with each end at n * U^3 for a uniform U. The weights are 1 to
    999, shifted by potentials below 1,000,000.

    Parameters
    ----------
    num_nodes : int
        Number of nodes.
    seed : int
        Seed of the random numbers.
    shuffle : bool
        Put the node ids and the edges in random order.

    Returns
    -------
    Graph
        The source is the largest hub, which reaches nearly all other nodes.

    Examples
    --------
    >>> power_law(100).num_edges
    800
    """
    num_nodes = checked_int("num_nodes", num_nodes, 2)
    num_edges = 8 * num_nodes
    draft = Draft(num_nodes, num_edges, seed)
    tails, heads = (num_nodes * draft.rng.random((2, num_edges)) ** 3).astype(np.int32)
    heads = (heads + (heads == tails)) % num_nodes
    draft.add(tails, heads, draft.integers(1, 999, num_edges))
    draft.shift(draft.integers(0, 999_999, num_nodes))
    return draft.finish(0, shuffle)
