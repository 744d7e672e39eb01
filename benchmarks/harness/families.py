"""Families that only the benchmarks use. Each takes a size and gives two-way edges."""

import numpy as np

import potentia as pt

# Crossings along a side of a town, and roads from it to each neighbour.
_TOWN, _LINKS = 32, 3


def _two_way(one, other, lengths, heights, rng, shuffle):
    tails, heads = np.concatenate([one, other]), np.concatenate([other, one])
    weights = lengths + heights[tails] - heights[heads]
    ids, order = np.arange(len(heights)), np.arange(len(tails))
    if shuffle:
        ids, order = rng.permutation(ids), rng.permutation(order)
    ends = ids[tails[order]], ids[heads[order]]
    return pt.Graph.from_arrays(*ends, weights[order], num_nodes=len(ids))


def _lattice(nodes, axes):
    moved = [np.moveaxis(nodes, axis, 0) for axis in axes]
    return (np.concatenate([m[part].ravel() for m in moved]) for part in (np.s_[:-1], np.s_[1:]))


def cubic_grid(num_nodes=216_000, *, seed=0, shuffle=False):
    """Weights as in `generators.shifted_grid`."""
    side, rng = max(2, round(num_nodes ** (1 / 3))), np.random.default_rng(seed)
    one, other = _lattice(np.arange(side**3).reshape((side,) * 3), range(3))
    lengths = rng.integers(1, 1000, 2 * len(one))
    return _two_way(one, other, lengths, rng.integers(10**5, size=side**3), rng, shuffle)


def hub_market(num_nodes=150_000, *, seed=0, shuffle=False):
    """Each token trades with one to three earlier ones, mostly the first few, for a fee."""
    num_nodes, rng = max(2, num_nodes), np.random.default_rng(seed)
    one = np.repeat(np.arange(1, num_nodes), rng.integers(1, 4, num_nodes - 1))
    other = np.minimum(rng.pareto(0.7, len(one)), one - 1).astype(np.int64)
    fees = rng.integers(2000, 4000, 2 * len(one))
    return _two_way(one, other, fees, rng.integers(10**9, size=num_nodes), rng, shuffle)


def towns(num_nodes=2_000_000, *, seed=0, shuffle=False):
    """Like a road map: towns of sparse streets on rough ground, with a few roads between them."""
    side, rng = max(1, round(num_nodes**0.5 / _TOWN)), np.random.default_rng(seed)
    nodes = np.arange((side * _TOWN) ** 2).reshape(side, side, _TOWN, _TOWN)
    one, other = _lattice(nodes, (2, 3))
    is_built = rng.random(len(one)) < 0.62
    gates = np.linspace(0, _TOWN, _LINKS + 2).astype(int)[1:-1]
    one = [one[is_built], nodes[:-1, :, -1, gates].ravel(), nodes[:, :-1, gates, -1].ravel()]
    other = [other[is_built], nodes[1:, :, 0, gates].ravel(), nodes[:, 1:, gates, 0].ravel()]
    one, other = np.concatenate(one), np.concatenate(other)
    lengths = np.tile(rng.integers(10, 100, len(one)), 2)
    return _two_way(one, other, lengths, rng.integers(100, size=nodes.size), rng, shuffle)


FAMILIES = {family.__name__: family for family in (cubic_grid, hub_market, towns)}
