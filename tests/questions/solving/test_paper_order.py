"""pot and pot1 scan in the order of Algorithms 2 and 3 of Cantone, Maugeri and Scafiti."""

import math
import random
from collections import deque

import numpy as np
import pytest
import reference
from promises import HEAPS, tuned

import potentia as pt


class Labels:
    """The paper's d and U, and the lines that P-SCAN and P-SCAN-DEQUE have in common."""

    def __init__(self, problem, source):
        self.edges = problem.edges
        self.d = [math.inf] * problem.num_nodes
        self.U = [0] * problem.num_nodes
        self.d[source] = 0
        self.scanned = []

    def scan(self, u):
        """Yields each node as it is lowered."""
        self.scanned.append(u)
        d, U = self.d, self.U
        for tail, v, w in self.edges:
            if tail == u and d[u] + w < d[v]:
                U[v] = U[v] + d[u] + w - d[v] if d[v] != math.inf else d[u] + w
                d[v] = d[u] + w
                yield v
        U[u] = 0


def algorithm_2(problem, source, tie_breaks):
    """EXTRACT-MIN may take any node of least potential; `tie_breaks` says which, if it is one."""
    labels, passes, preferred = Labels(problem, source), 0, iter(tie_breaks)
    Q = {source}
    while Q:
        Q0 = set(Q)
        while Q:
            favourite = next(preferred, None)
            _, _, u = min((labels.U[v], v != favourite, v) for v in Q)
            Q.remove(u)
            for v in labels.scan(u):
                if v not in Q0:
                    Q.add(v)
                    Q0.add(v)
        Q = {v for v in range(problem.num_nodes) if labels.U[v] < 0}
        passes += 1
    return labels.scanned, passes


def algorithm_3(problem, source):
    labels, passes = Labels(problem, source), 0
    Q, entered = deque([source]), set()

    def enter(v):
        if not Q or labels.U[v] < labels.U[Q[0]]:
            Q.appendleft(v)
        else:
            Q.append(v)
        entered.add(v)

    while Q:
        while Q:
            for v in labels.scan(Q.popleft()):
                if v not in Q and v not in entered:
                    enter(v)
        entered.clear()
        for v in range(problem.num_nodes):
            if labels.U[v] < 0:
                enter(v)
        passes += 1
    return labels.scanned, passes


def random_problems(unit, largest_shift):
    rng = random.Random(2019)
    for _ in range(60):
        size, longest = rng.randint(2, 40), rng.choice([3, 1000])
        shift = [rng.randint(0, largest_shift) for _ in range(size)]
        pairs = [rng.sample(range(size), 2) for _ in range(rng.randint(size, 5 * size))]
        edges = [(u, v, (rng.randint(0, longest) + shift[u] - shift[v]) * unit) for u, v in pairs]
        yield reference.Problem(size, edges)


def logged_scans(problem, **options):
    log = np.full(problem.num_nodes**2, -1, np.int32)
    with tuned(scan_log=log):
        stats = pt.shortest_paths(problem.graph(), 0, **options).stats
    return log[: stats.scans].tolist(), stats.passes


both_types = pytest.mark.parametrize("unit", [1, 0.25], ids=["integers", "floats"])


@both_types
@pytest.mark.parametrize("heap", HEAPS)
def test_pot_is_algorithm_2(heap, unit):
    most_passes = 0
    for problem in random_problems(unit, 2000):
        order, passes = logged_scans(problem, method="pot", heap=heap)
        assert (order, passes) == algorithm_2(problem, 0, order)
        most_passes = max(most_passes, passes)
    assert most_passes >= 3


@both_types
def test_pot1_is_algorithm_3(unit):
    for problem in random_problems(unit, 2000):
        assert logged_scans(problem, method="pot1") == algorithm_3(problem, 0)


def test_the_transcription_does_not_follow_just_any_order():
    problem = reference.Problem(3, [(0, 1, 5), (0, 2, 1)])
    assert algorithm_2(problem, 0, [0, 1, 2]) == ([0, 2, 1], 1)


@both_types
@pytest.mark.parametrize("heap", HEAPS)
def test_lemma_2_without_negative_weights_pot_is_dijkstra(heap, unit):
    for problem in random_problems(unit, 0):
        order, passes = logged_scans(problem, method="pot", heap=heap)
        distances = reference.distances(problem, 0)
        assert passes == 1
        assert sorted(order) == sorted(reference.reachable(problem, [0]))
        assert order == sorted(order, key=distances.__getitem__)
        assert order == logged_scans(problem, method="dijkstra", heap=heap)[0]
