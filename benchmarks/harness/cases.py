"""The benchmark graphs: which generator with which parameters, or which file."""

import inspect
import math
import os
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

import potentia as pt
from benchmarks.harness import families
from benchmarks.harness.problem import Problem
from benchmarks.harness.race import NotApplicableError
from potentia.generators import FAMILIES

_EDGES_GROW_AS_SIZE_SQUARED = {"terrain", "shifted_grid", "dense", "market"}


def data_file(name):
    """The path of one of other people's graphs. Without it, the job that asks is skipped."""
    folder = os.environ.get("POTENTIA_TEST_DATA")
    if not folder or not Path(folder, name).exists():
        raise NotApplicableError(f"POTENTIA_TEST_DATA does not name a folder that holds {name}")
    return Path(folder, name)


@dataclass(frozen=True)
class Case:
    """A family and its parameters. The `main` cases stand for their families in summaries."""

    name: str
    title: str
    options: dict = field(default_factory=dict)
    main: bool = False

    @property
    def family(self):
        return self.name.partition("-")[0]

    @property
    def tags(self):
        """The words by which ``--graphs`` selects this case."""
        # A family that shares its name with a case cannot be selected by it.
        family = () if self.family in CASES else (self.family,)
        return (self.name, *family, "main" if self.main else "variants")

    @property
    def adversarial(self):
        return self.family.startswith("trap_")

    @property
    def has_cycle(self):
        return "planted_cycle" in self.options

    def without_cycle(self):
        return replace(
            self, options={k: v for k, v in self.options.items() if k != "planted_cycle"}
        )

    def generate(self, scale=1.0, *, seed=0, shuffle=True):
        """Make the graph with `scale` times the standard number of edges."""
        generator = {**FAMILIES, **families.FAMILIES}[self.family]
        standard = next(iter(inspect.signature(generator).parameters.values())).default
        factor = math.sqrt(scale) if self.family in _EDGES_GROW_AS_SIZE_SQUARED else scale
        options = dict(self.options)
        if self.has_cycle:
            # A long cycle shrinks with the graph, so that it always fits.
            options["planted_cycle"] = max(3, round(options["planted_cycle"] * min(scale, 1)))
            options["scatter_cycle"] = True
        size = max(1, round(standard * factor))
        graph = generator(size, seed=seed, shuffle=shuffle, **options)
        return Problem(
            *graph.to_arrays(),
            graph.num_nodes,
            graph.source or 0,
            has_cycle=self.has_cycle,
            acyclic=self.family.startswith("acyc_"),
        )


class Roads(Case):
    """A real road network, which has one size. Its source is the file's first node."""

    def generate(self, scale=1.0, *, seed=0, shuffle=True):
        graph = pt.read(data_file(f"{self.name}.gr.gz"))
        tails, heads, weights = graph.to_arrays()
        if not shuffle:
            return Problem(tails, heads, weights, graph.num_nodes, 0)
        rng = np.random.default_rng(seed)
        ids, order = rng.permutation(graph.num_nodes).astype(np.int32), rng.permutation(len(tails))
        ends = ids[tails[order]], ids[heads[order]]
        return Problem(*ends, weights[order], graph.num_nodes, int(ids[0]))


GRID_NHARD = Case("grid_nhard", "Grid-NHard", main=True)
RAND_LEN = [
    Case("rand_len-unit", "Rand-Len, all 1", {"min_weight": 1, "max_weight": 1}),
    *(
        Case(f"rand_len-{u}", f"Rand-Len, U = {u:,}", {"max_weight": u}, main=u == 10**6)
        for u in (10, 100, 10**4, 10**6)
    ),
]
RAND_P = [
    Case(f"rand_p-{p}", f"Rand-P, P = {p:,}", {"max_potential": p}, main=p == 10**6)
    for p in (0, 1000, 5000, 10**4, 10**5, 10**6)
]
ACYC_NEG = Case("acyc_neg", "Acyc-Neg", main=True)
ACYC_P2N = [
    Case(f"acyc_p2n-{f}", f"Acyc-P2N, f = {f}%", {"negative_percent": f}, main=f == 50)
    for f in (0, 10, 20, 30, 40, 50, 60, 100)
]
CUBIC_GRID = Case("cubic_grid", "3-D grid", main=True)
HUB_MARKET = Case("hub_market", "Hub market", main=True)
TOWNS = Case("towns", "Towns")
TERRAIN = Case("terrain", "Terrain", main=True)

CASES = {
    case.name: case
    for case in [
        Roads("andorra", "Andorra's roads, energy", main=True),
        Roads("bremen", "Bremen's roads, time", main=True),
        TERRAIN,
        Case("shifted_grid", "Shifted grid", main=True),
        Case("dense", "Dense", main=True),
        Case("market", "Market", main=True),
        Case("residual", "Residual", main=True),
        Case("job_shop", "Job shop", main=True),
        Case("time_lags", "Time lags", main=True),
        Case("power_law", "Power law", main=True),
        CUBIC_GRID,
        HUB_MARKET,
        GRID_NHARD,
        *RAND_LEN,
        *RAND_P,
        ACYC_NEG,
        *ACYC_P2N,
        Case("market-cycle3", "Market, cycle of 3", {"planted_cycle": 3}),
        *(
            Case(f"{family}-cycle{n}", f"{title}, cycle of {n:,}", {"planted_cycle": n})
            for family, title in [("rand_p", "Rand-P"), ("terrain", "Terrain")]
            for n in (3, 1000)
        ),
        *(
            case
            for name, victim in [("trap_fifo", "FIFO"), ("trap_gor", "GOR"), ("trap_heap", "heaps")]
            for case in (
                Case(name, f"Trap for {victim}", main=True),
                Case(f"{name}-shifted", f"Trap for {victim}, shifted", {"shifted": True}),
            )
        ),
    ]
}
