"""The families of Cherkassky, Goldberg and Radzik's SPLIB that the Potential paper uses."""

import numpy as np

from potentia._base.checks import checked_int
from potentia._graph import Graph
from potentia.generators._draft import MAX_WEIGHT, Draft
from potentia.generators._stopping import interruptible

_LAYER_WIDTH = 32
_RANDOM_EDGES_PER_LAYER = 64
_LAYER_JUMPS = (1, 6, 11, 16, 21)


@interruptible
def grid_nhard(layers: int = 4096, *, seed: int = 0, shuffle: bool = False) -> Graph:
    """Grid-NHard: layers of 32 nodes, joined by strongly negative edges.

    A layer is a one-way cycle of weight-1 edges with 64 random edges in [0, 100]. Each node has
    an edge in [-10000, -1000] to its row in the layers 1, 6, 11, 16 and 21 further on.

    Parameters
    ----------
    layers : int
        Number of layers.
    seed : int
        Seed of the random numbers.
    shuffle : bool
        Put the node ids and the edges in random order.

    Returns
    -------
    Graph
        The source is one more node, joined to the whole first layer.

    Examples
    --------
    >>> graph = grid_nhard(256)
    >>> graph.num_nodes, graph.num_edges
    (8193, 63808)
    """
    layers = checked_int("layers", layers, 1)
    jumps = [jump for jump in _LAYER_JUMPS if jump < layers]
    source = layers * _LAYER_WIDTH
    inside = layers * (_LAYER_WIDTH + _RANDOM_EDGES_PER_LAYER)
    between = _LAYER_WIDTH * (1 + sum(layers - jump for jump in jumps))
    draft = Draft(source + 1, inside + between, seed)

    grid = np.arange(source).reshape(layers, _LAYER_WIDTH)
    draft.add(grid, np.roll(grid, -1, axis=1), 1)
    tails, heads = draft.pairs(_LAYER_WIDTH, (layers, _RANDOM_EDGES_PER_LAYER))
    draft.add(grid[:, :1] + tails, grid[:, :1] + heads, draft.integers(0, 100, tails.shape))
    draft.add(source, grid[0], draft.integers(-10_000, -1000, _LAYER_WIDTH))
    for jump in jumps:
        draft.add(grid[:-jump], grid[jump:], draft.integers(-10_000, -1000, grid[jump:].shape))
    return draft.finish(source, shuffle)


def _random_hamiltonian(num_nodes: int, num_edges: int, low: int, high: int, seed: int) -> Draft:
    draft = Draft(num_nodes, num_edges, seed)
    nodes = np.arange(num_nodes)
    draft.add(nodes, np.roll(nodes, -1), 1)
    extra = num_edges - num_nodes
    draft.add(*draft.pairs(num_nodes, extra), draft.integers(low, high, extra))
    return draft


def _shifted_hamiltonian(
    num_nodes: int, num_edges: int, max_potential: int, planted_cycle: int, seed: int
) -> Draft:
    draft = _random_hamiltonian(num_nodes, num_edges, 0, 10_000, seed)
    potential = draft.integers(0, max_potential, num_nodes)
    draft.shift(potential)
    draft.plant_cycle(planted_cycle, potential)
    return draft


@interruptible
def rand_len(
    num_nodes: int = 131_072,
    *,
    min_weight: int = 0,
    max_weight: int = 1_000_000,
    degree: int = 4,
    seed: int = 0,
    shuffle: bool = False,
) -> Graph:
    """Rand-Len: a Hamiltonian cycle of weight-1 edges, and random non-negative edges.

    Parameters
    ----------
    num_nodes : int
        Number of nodes.
    min_weight : int
        Least weight of a random edge.
    max_weight : int
        Greatest weight of a random edge (the paper's U).
    degree : int
        Edges per node, those of the cycle included.
    seed : int
        Seed of the random numbers.
    shuffle : bool
        Put the node ids and the edges in random order.

    Returns
    -------
    Graph
        The source is the cycle's first node.

    Examples
    --------
    >>> _, _, weights = rand_len(100, min_weight=1, max_weight=1).to_arrays()
    >>> len(weights), set(weights.tolist())
    (400, {1})
    """
    num_nodes = checked_int("num_nodes", num_nodes, 2)
    min_weight = checked_int("min_weight", min_weight, 0, MAX_WEIGHT)
    max_weight = checked_int("max_weight", max_weight, min_weight, MAX_WEIGHT)
    num_edges = checked_int("degree", degree, 1) * num_nodes
    draft = _random_hamiltonian(num_nodes, num_edges, min_weight, max_weight, seed)
    return draft.finish(0, shuffle)


@interruptible
def rand_p(
    num_nodes: int = 131_072,
    *,
    max_potential: int = 1_000_000,
    degree: int = 4,
    planted_cycle: int = 0,
    scatter_cycle: bool = False,
    seed: int = 0,
    shuffle: bool = False,
) -> Graph:
    """Rand-P: Rand-Len with weights up to 10,000, shifted by random potentials.

    An edge from u to v weighs w + p(u) - p(v), which keeps the shortest paths as they were and
    makes up to half of the weights negative.

    Parameters
    ----------
    num_nodes : int
        Number of nodes.
    max_potential : int
        Greatest potential (the paper's P).
    degree : int
        Edges per node, those of the Hamiltonian cycle included.
    planted_cycle : int
        Add a cycle of this many edges and of weight -1 through random nodes; 0 for none. Its
        edges come last, and the rest of the graph stays as it is.
    scatter_cycle : bool
        Put the planted cycle's edges at random places in the edge list instead.
    seed : int
        Seed of the random numbers.
    shuffle : bool
        Put the node ids and the edges in random order.

    Returns
    -------
    Graph
        The source is the Hamiltonian cycle's first node.

    Examples
    --------
    >>> rand_p(100).num_edges, rand_p(100, planted_cycle=3).num_edges
    (400, 403)
    """
    num_nodes = checked_int("num_nodes", num_nodes, 2)
    max_potential = checked_int("max_potential", max_potential, 0, MAX_WEIGHT)
    num_edges = checked_int("degree", degree, 1) * num_nodes
    draft = _shifted_hamiltonian(num_nodes, num_edges, max_potential, planted_cycle, seed)
    return draft.finish(0, shuffle, scatter_cycle)


@interruptible
def dense(num_nodes: int = 2048, *, seed: int = 0, shuffle: bool = False) -> Graph:
    """Dense: Rand-P with potentials up to 100,000 and a quarter of n squared edges.

    Parameters
    ----------
    num_nodes : int
        Number of nodes, at least 4.
    seed : int
        Seed of the random numbers.
    shuffle : bool
        Put the node ids and the edges in random order.

    Returns
    -------
    Graph
        The source is the Hamiltonian cycle's first node.

    Examples
    --------
    >>> dense(100).num_edges
    2500
    """
    num_nodes = checked_int("num_nodes", num_nodes, 4)
    return _shifted_hamiltonian(num_nodes, num_nodes**2 // 4, 100_000, 0, seed).finish(0, shuffle)


def _acyclic(
    num_nodes: int,
    degree: int,
    path_range: tuple[int, int],
    other_range: tuple[int, int],
    seed: int,
) -> Draft:
    num_nodes = checked_int("num_nodes", num_nodes, 2)
    num_edges = checked_int("degree", degree, 1) * num_nodes
    draft = Draft(num_nodes, num_edges, seed)
    path = np.arange(num_nodes - 1)
    draft.add(path, path + 1, draft.integers(*path_range, len(path)))
    ends = draft.pairs(num_nodes, num_edges - len(path))
    draft.add(np.minimum(*ends), np.maximum(*ends), draft.integers(*other_range, len(ends[0])))
    return draft


@interruptible
def acyc_neg(
    num_nodes: int = 131_072, *, degree: int = 16, seed: int = 0, shuffle: bool = False
) -> Graph:
    """Acyc-Neg: a path of edges of weight -1, and random forward edges in [-10000, 0].

    Parameters
    ----------
    num_nodes : int
        Number of nodes.
    degree : int
        Edges per node, those of the path included.
    seed : int
        Seed of the random numbers.
    shuffle : bool
        Put the node ids and the edges in random order.

    Returns
    -------
    Graph
        The source is the path's first node.

    Examples
    --------
    >>> acyc_neg(100).num_edges
    1600
    """
    return _acyclic(num_nodes, degree, (-1, -1), (-10_000, 0), seed).finish(0, shuffle)


@interruptible
def acyc_p2n(
    num_nodes: int = 16_384,
    *,
    negative_percent: int = 50,
    degree: int = 16,
    seed: int = 0,
    shuffle: bool = False,
) -> Graph:
    """Acyc-P2N: a path and random forward edges, a chosen share of them negative.

    Parameters
    ----------
    num_nodes : int
        Number of nodes.
    negative_percent : int
        The paper's f, from 0 to 100: all weights lie in [-100f, 10000 - 100f].
    degree : int
        Edges per node, those of the path included.
    seed : int
        Seed of the random numbers.
    shuffle : bool
        Put the node ids and the edges in random order.

    Returns
    -------
    Graph
        The source is the path's first node.

    Examples
    --------
    >>> _, _, weights = acyc_p2n(negative_percent=30).to_arrays()
    >>> round(float((weights < 0).mean()), 2)
    0.3
    """
    low = -100 * checked_int("negative_percent", negative_percent, 0, 100)
    weight_range = (low, low + 10_000)
    return _acyclic(num_nodes, degree, weight_range, weight_range, seed).finish(0, shuffle)
