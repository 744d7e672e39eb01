"""Seeded graph families for tests and benchmarks.

Every generator returns a `Graph` with nodes ``0..n-1`` and with ``source`` set. Its first
argument is the size, and the defaults give the standard benchmark graph. No graph has a negative
cycle unless one is planted. `FAMILIES` maps each generator's name to the generator.

The same arguments give the same graph for a given version of NumPy. ``shuffle=True`` gives that
graph with its node ids and its edges in random order. Memory is O(V + E), and so is time, but for
sorting and for the few solves that `residual` makes.

Examples
--------
>>> from potentia import generators
>>> graph = generators.FAMILIES["rand_p"](1000, seed=7, shuffle=True)
>>> graph.num_nodes, graph.num_edges
(1000, 4000)
"""

from collections.abc import Callable, Mapping
from types import MappingProxyType

from potentia._graph import Graph
from potentia.generators._applied import market, shifted_grid, terrain
from potentia.generators._networks import power_law, residual
from potentia.generators._schedules import job_shop, time_lags
from potentia.generators._splib import acyc_neg, acyc_p2n, dense, grid_nhard, rand_len, rand_p
from potentia.generators._traps import trap_fifo, trap_gor, trap_heap

__all__ = [
    "FAMILIES",
    "acyc_neg",
    "acyc_p2n",
    "dense",
    "grid_nhard",
    "job_shop",
    "market",
    "power_law",
    "rand_len",
    "rand_p",
    "residual",
    "shifted_grid",
    "terrain",
    "time_lags",
    "trap_fifo",
    "trap_gor",
    "trap_heap",
]

FAMILIES: Mapping[str, Callable[..., Graph]] = MappingProxyType(
    {
        "grid_nhard": grid_nhard,
        "rand_len": rand_len,
        "rand_p": rand_p,
        "acyc_neg": acyc_neg,
        "acyc_p2n": acyc_p2n,
        "terrain": terrain,
        "shifted_grid": shifted_grid,
        "dense": dense,
        "market": market,
        "residual": residual,
        "job_shop": job_shop,
        "time_lags": time_lags,
        "power_law": power_law,
        "trap_fifo": trap_fifo,
        "trap_gor": trap_gor,
        "trap_heap": trap_heap,
    }
)
