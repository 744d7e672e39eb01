"""What the routing libraries need before they can be asked."""

from functools import partial

import numpy as np
from scipy.sparse import csgraph, csr_array

import potentia as pt
from benchmarks.harness.problem import Problem


def as_matrix(problem):
    return csr_array(
        (problem.weights.astype(float), (problem.tails, problem.heads)), (problem.num_nodes,) * 2
    )


def _made_up_coordinates(problem):
    """The files have none, and a good order needs them: differences of hops to far-apart nodes."""
    hops = partial(csgraph.dijkstra, as_matrix(problem), False, unweighted=True)
    rows = [np.nan_to_num(hops(indices=problem.source), posinf=0)]
    for _ in range(4):
        farthest = np.min(rows[1:] or rows, axis=0).argmax()
        rows.append(np.nan_to_num(hops(indices=farthest), posinf=0))
    return (rows[1] - rows[2]).tolist(), (rows[3] - rows[4]).tolist()


def without_negative_weights(problem):
    """The problem on reduced weights, with no loops or parallel edges, and the potentials."""
    potentials = pt.potentials(problem.graph())
    tails, heads, weights = problem.lightest_edges()
    weights, kept = weights + potentials[tails] - potentials[heads], tails != heads
    edges = tails[kept], heads[kept], weights[kept]
    return Problem(*edges, problem.num_nodes, problem.source), potentials


def hierarchy(problem):
    import routingkit_cch as kit

    ends = problem.tails.tolist(), problem.heads.tolist()
    order = kit.compute_order_inertial(problem.num_nodes, *ends, *_made_up_coordinates(problem))
    return kit.CCH(order, *ends, False)
