"""Problems with resource limits, all in integers."""

import gzip
from typing import NamedTuple

import numpy as np

import potentia as pt
from benchmarks.harness.cases import data_file


class Limited(NamedTuple):
    """No edge enters the source or leaves the target. The last three have a row per resource."""

    tails: np.ndarray
    heads: np.ndarray
    weights: np.ndarray
    source: int
    target: int
    uses: np.ndarray
    earliest: np.ndarray
    latest: np.ndarray

    def graph(self):
        return pt.Graph.from_arrays(*self[:3], num_nodes=self.latest.shape[1])

    def has_windows(self, resource):
        return self.earliest[resource].any() or np.ptp(self.latest[resource]) > 0

    def resources(self):
        return [
            pt.Resource(use, windows=(self.earliest[r], self.latest[r]))
            if self.has_windows(r)
            else pt.Resource(use, limit=self.latest[r, 0])
            for r, use in enumerate(self.uses)
        ]


def _from_matrices(weights, uses, earliest, latest):
    """Node 0 is the depot, and a copy of it ends the route. Edges that no route can take go."""
    size = len(weights)
    tails, heads = np.nonzero(~np.eye(size, dtype=bool))
    uses, earliest, latest = np.array(uses)[:, tails, heads], np.array(earliest), np.array(latest)
    kept = (earliest[:, tails] + uses <= latest[:, heads]).all(axis=0)
    ends = tails[kept].astype(np.int32), np.where(heads, heads, size)[kept].astype(np.int32)
    windows = (np.hstack([side, side[:, :1]]) for side in (earliest, latest))
    uses = np.ascontiguousarray(uses[:, kept])
    return Limited(*ends, weights[tails, heads][kept], 0, size, uses, *windows)


def spprclib(name):
    """A route pays each node's weight, and carries its demand."""
    with gzip.open(data_file(f"{name}.sppcc.gz"), "rt") as file:
        text = file.read()

    def numbers(after, before):
        return np.array(text.partition(after)[2].partition(before)[0].split(), np.int64)

    prizes = numbers("NODE_WEIGHT_SECTION", "CAPACITY")
    size, (capacity,) = len(prizes), numbers("CAPACITY :", "DEMAND_SECTION")
    weights = numbers("EDGE_WEIGHT_SECTION", "NODE_WEIGHT_SECTION").reshape(size, size) + prizes
    demands = np.tile(numbers("DEMAND_SECTION", "EOF")[1::2], (size, 1))
    return _from_matrices(weights, [demands], [np.zeros(size, int)], [np.full(size, capacity)])


def routing(customers, clustered, wide, seed):
    """Pricing after Solomon's problems, on a square of 1,000 with a day of 2,400 and loads of 200.

    A window is a tenth of the day, or if `wide` a half. A customer's dual price is up to 200, or
    among clusters up to 100.
    """
    rng, size, day, service = np.random.default_rng(seed), customers + 1, 2400, 100
    places = rng.uniform(0, 700, (size, 2))
    if clustered:
        places = places[rng.integers(10, size=size)] + rng.normal(0, 30, (size, 2))
    places[0] = 350
    distances = np.ceil(np.hypot(*(places[:, None] - places).T)).astype(np.int64)
    times = distances + service * (np.arange(size) > 0)[:, None]
    middles = rng.integers(times[0], day - times[:, 0])
    half = day // (4 if wide else 20)
    earliest, latest = np.maximum(middles - half, 0), np.minimum(middles + half, day)
    earliest[0], latest[0] = 0, day
    demands, prices = rng.integers(5, 31, size), rng.integers(101 if clustered else 201, size=size)
    demands[0], prices[0] = 0, 0
    return _from_matrices(
        distances - prices,
        [np.tile(demands, (size, 1)), times],
        [np.zeros(size, int), earliest],
        [np.full(size, 200), latest],
    )


def andorra(by_edges, seed):
    """Between far nodes, with a limit half way from the least use to the lightest path's."""
    graph, rng = pt.read(data_file("andorra.gr.gz")), np.random.default_rng(seed)
    tails, heads, weights = graph.to_arrays()
    use = np.ones(len(tails), np.int64) if by_edges else rng.integers(1, 101, len(tails))
    while True:
        source, target = rng.integers(graph.num_nodes, size=2).tolist()
        least = pt.shortest_paths(graph.with_weights(use), source + 1).distance(target + 1)
        if least < np.inf:
            usual = use[pt.shortest_paths(graph, source + 1).path_edges(target + 1)].sum()
            if usual > 1.02 * least > 300 * use.mean():
                break
    kept = (heads != source) & (tails != target) & (tails != heads)
    windows = (np.full((1, graph.num_nodes), bound) for bound in (0, (least + usual) // 2))
    return Limited(
        tails[kept], heads[kept], weights[kept], source, target, use[None, kept], *windows
    )
