"""Adversarial families: a core that defeats one scan order, hidden among random edges.

The cores follow Cherkassky, Georgiadis, Goldberg, Tarjan and Werneck's study of shortest-path
feasibility, and the hiding follows Cassis, Karrenbauer, Nusser and Rinaldi (arXiv:2502.11999).
Each core is acyclic and none of its paths weighs -6k or less, so the random edges of weight 6k
close no negative cycle.
"""

import numpy as np

from potentia._base.checks import checked_int
from potentia._graph import Graph
from potentia.generators._draft import Draft
from potentia.generators._stopping import interruptible

_DECOYS_PER_CORE_EDGE = 5


def _largest_core(num_edges: int, per_k: int, less: int) -> tuple[int, int]:
    """Return k and the edge count of the largest core, of per_k * k - less edges, that fits."""
    growth = 1 + _DECOYS_PER_CORE_EDGE
    num_edges = checked_int("num_edges", num_edges, growth * (2 * per_k - less))
    k = (num_edges // growth + less) // per_k
    return k, growth * (per_k * k - less)


def _hide(draft: Draft, k: int, num_edges: int, shifted: bool, shuffle: bool) -> Graph:
    """Add the hub's k leaves, which are the last nodes, and then the decoy edges."""
    hub = draft.num_nodes - k - 1
    draft.add(hub, np.arange(hub + 1, draft.num_nodes), -1)
    core_edges = num_edges // (1 + _DECOYS_PER_CORE_EDGE)
    tails, heads = draft.pairs(draft.num_nodes, num_edges - core_edges)
    draft.add(tails, heads, 6 * k)
    if shifted:
        draft.shift(draft.integers(0, 60 * k - 1, draft.num_nodes))
    # A decoy's tail is a uniformly random node, and never one from which nothing is reachable.
    return draft.finish(int(tails[0]), shuffle)


@interruptible
def trap_fifo(
    num_edges: int = 500_000, *, shifted: bool = False, seed: int = 0, shuffle: bool = True
) -> Graph:
    """Trap for FIFO: a hub that a first-in, first-out queue scans again and again.

    The core is a path of 3k - 2 nodes, an edge from every third of them to a hub, and edges from
    the hub to k leaves, all of weight -1.

    Parameters
    ----------
    num_edges : int
        Upper bound on the number of edges; k is the largest that fits.
    shifted : bool
        Also shift the weights by random potentials below 60k.
    seed : int
        Seed of the random numbers.
    shuffle : bool
        Put the node ids and the edges in random order.

    Returns
    -------
    Graph
        The core hidden among five random edges of weight 6k for each of its own. The source is
        a random node.

    Examples
    --------
    >>> trap_fifo(3000).num_edges
    2982
    """
    k, num_edges = _largest_core(num_edges, per_k=5, less=3)
    hub = 3 * k - 2
    draft = Draft(hub + 1 + k, num_edges, seed)
    path = np.arange(hub)
    draft.add(path[:-1], path[1:], -1)
    draft.add(path[::3], hub, -1)
    return _hide(draft, k, num_edges, shifted, shuffle)


@interruptible
def trap_gor(
    num_edges: int = 500_000, *, shifted: bool = False, seed: int = 0, shuffle: bool = True
) -> Graph:
    """Trap for GOR: a path that Goldberg and Radzik's method descends only a little each pass.

    The core is a path x1..xk whose first edge weighs -3k and the others 1. An edge of weight -1
    leads from x1 to a hub, one of weight 2(k - i) from each other xi, and edges of weight -1
    from the hub to k leaves.

    Parameters
    ----------
    num_edges : int
        Upper bound on the number of edges; k is the largest that fits.
    shifted : bool
        Also shift the weights by random potentials below 60k.
    seed : int
        Seed of the random numbers.
    shuffle : bool
        Put the node ids and the edges in random order.

    Returns
    -------
    Graph
        The core hidden among five random edges of weight 6k for each of its own. The source is
        a random node.

    Examples
    --------
    >>> trap_gor(3000).num_edges
    3000
    """
    k, num_edges = _largest_core(num_edges, per_k=3, less=1)
    hub = k
    draft = Draft(hub + 1 + k, num_edges, seed)
    path = np.arange(k)
    draft.add(0, [1, hub], [-3 * k, -1])
    draft.add(path[1:-1], path[2:], 1)
    draft.add(path[1:], hub, 2 * (k - 1 - path[1:]))
    return _hide(draft, k, num_edges, shifted, shuffle)


@interruptible
def trap_heap(
    num_edges: int = 500_000, *, shifted: bool = False, seed: int = 0, shuffle: bool = True
) -> Graph:
    """Trap for heaps: a chain of detours, each found only after the shortcut past it was taken.

    For i up to k, the core has edges from xi to yi, from yi to x(i+1), from xi to x(i+1) and
    from yi to a hub, and edges from the hub to k leaves, all of weight -1.

    Parameters
    ----------
    num_edges : int
        Upper bound on the number of edges; k is the largest that fits.
    shifted : bool
        Also shift the weights by random potentials below 60k.
    seed : int
        Seed of the random numbers.
    shuffle : bool
        Put the node ids and the edges in random order.

    Returns
    -------
    Graph
        The core hidden among five random edges of weight 6k for each of its own. The source is
        a random node.

    Examples
    --------
    >>> trap_heap(3000).num_edges
    3000
    """
    k, num_edges = _largest_core(num_edges, per_k=5, less=0)
    hub = 2 * k + 1
    draft = Draft(hub + 1 + k, num_edges, seed)
    x, y = np.arange(0, hub, 2), np.arange(1, hub, 2)
    draft.add(x[:-1], y, -1)
    draft.add(y, x[1:], -1)
    draft.add(x[:-1], x[1:], -1)
    draft.add(y, hub, -1)
    return _hide(draft, k, num_edges, shifted, shuffle)
