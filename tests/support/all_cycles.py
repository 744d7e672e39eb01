"""Every simple cycle of a small graph, by plain enumeration, and graphs to try that on."""

import math
import sys
from fractions import Fraction

from reference import Problem, is_whole

INT64 = [-(2**63), -(2**63) + 1, -(2**62), -(2**53) - 1, -1, 0, 1, 2**62 + 1, 2**63 - 1]
WEIGHTS = {
    "ties": lambda rng: rng.randint(-2, 2),
    "integers": lambda rng: rng.randint(-50, 80),
    "extreme integers": lambda rng: rng.choice(INT64),
    "large integers": lambda rng: rng.randint(-(2**63), 2**63 - 1),
    "close integers": lambda rng: rng.choice([-1, 1]) * 2**62 + rng.randint(-3, 3),
    "whole floats": lambda rng: rng.choice([math.inf, *map(float, range(-5, 6))]),
    "tenths": lambda rng: rng.randint(-9, 9) / 10,
    "floats": lambda rng: rng.choice([math.inf, *[rng.uniform(-1, 1)] * 9]),
    "mixed floats": lambda rng: rng.choice([1e12, -1e12 - 1, 0.5, -0.75, 1e18, -1e18, 1.0, -2.0]),
    "wide floats": lambda rng: rng.uniform(-1, 1) * 10.0 ** rng.randint(-100, 100),
    "tiny floats": lambda rng: rng.randint(-9, 9) * math.ulp(0.0),
    "huge floats": lambda rng: rng.uniform(-1, 1) * sys.float_info.max,
}


def random_problem(rng, kind):
    size, directed = rng.randint(1, 7), rng.random() < 0.8
    edges = [
        (rng.randrange(size), rng.randrange(size), WEIGHTS[kind](rng))
        for _ in range(rng.randint(0, 20 if directed else 9))
    ]
    return Problem(size, edges, directed)


def all_cycles(problem):
    """Each as its nodes and its edge ids, from its lowest node."""
    arcs = set()
    for edge, (u, v, weight) in enumerate(problem.edges):
        if weight != math.inf:
            arcs |= {(u, v, edge)} if problem.directed else {(u, v, edge), (v, u, edge)}
    paths = [((node,), ()) for node in range(problem.num_nodes)]
    for nodes, edges in paths:
        for u, v, edge in arcs:
            if u == nodes[-1] and v == nodes[0]:
                yield nodes, (*edges, edge)
            elif u == nodes[-1] and v > nodes[0] and v not in nodes:
                paths.append(((*nodes, v), (*edges, edge)))


def counts_as_negative(weights, tol):
    share = 0 if all(map(is_whole, weights)) else Fraction(tol)
    return sum(Fraction(w) + share * abs(Fraction(w)) for w in weights) < 0
