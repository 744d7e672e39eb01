"""The example's assignments are as cheap as SciPy's, and its flow can be drawn."""

import runpy
from pathlib import Path

import numpy as np
from scipy.optimize import linear_sum_assignment

import potentia as pt

EXAMPLE = runpy.run_path(str(Path(__file__).parents[2] / "examples/min_cost_flow.py"))


def test_assignments_with_spare_jobs():
    rng = np.random.default_rng(0)
    for workers in range(1, 12):
        costs = rng.normal(size=(workers, workers + 2))
        jobs = EXAMPLE["assign"](dict(np.ndenumerate(costs)))
        assert list(jobs.items()) == list(zip(*linear_sum_assignment(costs), strict=True))


def test_a_large_flow_is_drawn_in_part():
    graph = pt.generators.rand_p(300)
    dot = pt.to_dot(pt.min_cost_flow(graph, source=0, target=9, amount=2, capacity=1), max_nodes=6)
    assert "1/1 at" in dot
    assert "Left out: 294 of 300 nodes" in dot
