"""Minimum-cost flow problems, each feasible, with the node ids and the edges in random order."""

import gzip
import math
from typing import NamedTuple

import numpy as np

import potentia as pt
from benchmarks.harness.cases import data_file


class FlowCase(NamedTuple):
    tails: np.ndarray
    heads: np.ndarray
    costs: np.ndarray
    capacities: np.ndarray
    supplies: np.ndarray

    def graph(self):
        return pt.Graph.from_arrays(*self[:3], num_nodes=len(self.supplies))

    def edges_in(self, order):
        return FlowCase(*(column[order] for column in self[:4]), self.supplies)


def _shuffled(rng, supplies, *groups):
    """Each group holds tails, heads, costs and capacities, as arrays or as one number for all."""
    columns = zip(*(np.broadcast_arrays(*group) for group in groups), strict=True)
    tails, heads, costs, capacities = (np.concatenate(each).astype(np.int64) for each in columns)
    ids = rng.permutation(len(supplies)).astype(np.int32)
    case = FlowCase(ids[tails], ids[heads], costs, capacities, supplies[np.argsort(ids)])
    return case.edges_in(rng.permutation(len(tails)))


def _shares(rng, total, count):
    """Positive parts of a total, between random cuts."""
    cuts = np.sort(rng.choice(total - 1, count - 1, replace=False)) + 1
    return np.diff(cuts, prepend=0, append=total)


def _terminals(rng, num_nodes, sources, sinks, each):
    supplies = np.zeros(num_nodes, np.int64)
    supplies[sources] = _shares(rng, each * len(sources), len(sources))
    supplies[sinks] = -_shares(rng, each * len(sources), len(sinks))
    return supplies


def _random_edges(rng, num_nodes, count, costs):
    tails = rng.integers(num_nodes, size=count)
    heads = (tails + rng.integers(1, num_nodes, count)) % num_nodes
    return tails, heads, rng.integers(*costs, count), rng.integers(1, 1001, count)


def sparse(rng, num_nodes):
    """As NETGEN-8: 8n edges, and sqrt(n) sources and sinks. A dear ring makes it feasible."""
    nodes, count = np.arange(num_nodes), math.isqrt(num_nodes)
    ends = rng.permutation(num_nodes)
    supplies = _terminals(rng, num_nodes, ends[:count], ends[-count:], 1000)
    ring = nodes, np.roll(nodes, -1), 10_000, 1000 * count
    return _shuffled(rng, supplies, ring, _random_edges(rng, num_nodes, 7 * num_nodes, (1, 10_001)))


def grid(rng, num_nodes):
    """A two-way square grid, with as many sources and sinks as a side has nodes, anywhere."""
    side = math.isqrt(num_nodes)
    ids = np.arange(side * side).reshape(side, side)
    ones = np.concatenate([ids[:-1].ravel(), ids[:, :-1].ravel()])
    others = np.concatenate([ids[1:].ravel(), ids[:, 1:].ravel()])
    ends, count = rng.permutation(ids.size), 2 * len(ones)
    supplies = _terminals(rng, ids.size, ends[:side], ends[-side:], 300)
    tails, heads = np.concatenate([ones, others]), np.concatenate([others, ones])
    ample = np.maximum(abs(supplies[tails]), abs(supplies[heads]))
    capacities = np.maximum(rng.integers(100, 1001, count), ample)
    return _shuffled(rng, supplies, (tails, heads, rng.integers(1, 10_001, count), capacities))


def transport(rng, num_nodes):
    """Every source is joined to every sink, without a limit that binds."""
    side = num_nodes // 2
    sources, sinks = np.divmod(np.arange(side * side), side)
    supplies = _terminals(rng, 2 * side, np.arange(side), side + np.arange(side), 1000)
    costs = rng.integers(1, 10_001, side * side)
    return _shuffled(rng, supplies, (sources, side + sinks, costs, 1000 * side))


def assignment(rng, num_nodes):
    """Each worker can do 10 jobs, of which one is part of a full assignment."""
    side = num_nodes // 2
    workers = np.tile(np.arange(side), 10)
    jobs = np.concatenate([np.arange(side), rng.integers(side, size=9 * side)])
    costs = rng.integers(1, 10_001, len(jobs))
    return _shuffled(rng, np.repeat([1, -1], side), (workers, side + jobs, costs, 1))


def circulation(rng, num_nodes):
    """8n random edges, a third of them negative, and no supplies."""
    edges = _random_edges(rng, num_nodes, 8 * num_nodes, (-5000, 10_001))
    return _shuffled(rng, np.zeros(num_nodes, np.int64), edges)


def tracking(rng, num_nodes):
    """The Residual family's graph without tracks. Spare units go straight to the sink."""
    frames = max(num_nodes // 200, 2)
    entries, linked = np.arange(0, 200 * frames, 2), np.arange(600 * (frames - 1)) // 6
    source, sink, count = 200 * frames, 200 * frames + 1, len(entries)
    frame = np.minimum(linked // 100 + rng.integers(1, 4, len(linked)), frames - 1)
    place = (linked + rng.integers(-5, 6, len(linked))) % 100
    supplies = np.zeros(sink + 1, np.int64)
    supplies[[source, sink]] = count, -count
    return _shuffled(
        rng,
        supplies,
        (source, entries, 1000, 1),
        (entries, entries + 1, rng.integers(-299, 1, count), 1),
        (entries + 1, sink, 1000, 1),
        (entries[linked] + 1, entries[100 * frame + place], rng.integers(400, size=len(linked)), 1),
        ([source], sink, 0, count),
    )


def bremen(rng, num_nodes):
    """Roads without a limit that binds; 200 sources and sinks, which all reach each other."""
    graph = pt.read(data_file("bremen.gr.gz"))
    reach = [np.isfinite(pt.shortest_paths(g, 1).distances) for g in (graph, graph.reverse())]
    ends = rng.permutation(np.flatnonzero(reach[0] & reach[1]))
    supplies = _terminals(rng, graph.num_nodes, ends[:200], ends[-200:], 1000)
    return _shuffled(rng, supplies, (*graph.to_arrays(), 200_000))


def netgen(rng, num_nodes):
    """LEMON's own instance netgen_8_13a."""
    with gzip.open(data_file("netgen_8_13a.min.gz"), "rt") as file:
        rows = [line.split() for line in file]
    arcs = np.array([row[1:] for row in rows if row[:1] == ["a"]], np.int64).T
    supplies = np.zeros(8192, np.int64)
    for row in rows:
        if row[:1] == ["n"]:
            supplies[int(row[1]) - 1] = int(row[2])
    return _shuffled(rng, supplies, (arcs[0] - 1, arcs[1] - 1, arcs[4], arcs[3]))


# By key: the title, the maker and the standard number of nodes.
FAMILIES = {
    "netgen": ("`netgen_8_13a`", netgen, 8192),
    "sparse": ("Sparse", sparse, 131_072),
    "grid": ("Grid", grid, 100_000),
    "transport": ("Transport", transport, 1000),
    "assignment": ("Assignment", assignment, 100_000),
    "circulation": ("Circulation", circulation, 32_768),
    "tracking": ("Tracking", tracking, 200_000),
    "bremen": ("Bremen", bremen, 40_461),
}


def generate(key, scale=1.0):
    _, make, num_nodes = FAMILIES[key]
    return make(np.random.default_rng(0), max(int(num_nodes * scale), 64))
