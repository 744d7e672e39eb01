"""Holds one solve to everything that docs/guarantees.md promises, against the exact reference."""

import contextlib
import functools
import math
from fractions import Fraction
from unittest import mock

import pytest
import reference
from reference import exact, is_whole

import potentia as pt

HEAPS = ("dary", "pairing", "fibonacci")
METHODS_WITH_HEAP = ("auto", "pot", "dijkstra", "two_levels", "saunders_takaoka", "cantone_faro")
RESTRICTED_METHODS = ("dijkstra", "saunders_takaoka", "dag", "two_levels")
GENERAL_METHODS = tuple(method for method in pt.METHODS if method not in RESTRICTED_METHODS)
VARIANTS = [
    (method, heap)
    for method in pt.METHODS
    for heap in (HEAPS if method in METHODS_WITH_HEAP else [None])
]


@contextlib.contextmanager
def tuned(**knobs):
    """Passes the binding's knobs for tests (scan_log, whole_graph, budget) to every solve."""
    with mock.patch.object(pt._core, "solve", functools.partial(pt._core.solve, **knobs)):
        yield


def meets_precondition(problem, sources, method):
    if method not in RESTRICTED_METHODS:
        return True
    if method in ("dijkstra", "saunders_takaoka"):
        return all(w >= 0 for _, _, w in problem.edges)
    reached = reference.reachable(problem, reference.starts_of(sources))
    suspects = [(u, v) for u, v, w in problem.arcs() if u in reached and (w < 0 or method == "dag")]
    return not any(u in reference.reachable(problem, [v]) for u, v in suspects)


def check_tree(problem, starts, result):
    """Asserts that each finite distance is its path's; returns the paths' absolute lengths."""
    lengths = {}
    for node in range(problem.num_nodes):
        distance = result.distance(node)
        if math.isinf(distance):
            assert result.predecessors[node] == result.predecessor_edges[node] == -1
            continue
        path = result.path(node)
        steps = [starts[path[0]], *reference.check_walk(problem, path, result.path_edges(node))]
        lengths[node] = sum(map(abs, steps))
        round_off = 0 if isinstance(distance, int) else Fraction(len(steps), 2**52) * lengths[node]
        assert abs(exact(distance) - sum(steps)) <= round_off
    return lengths


def check_within_round_off(problem, starts, result, lengths, tol):
    """The verdict is exact, and no path is shorter once each edge is forgiven its round-off."""
    found = [exact(result.distance(node)) for node in range(problem.num_nodes)]
    behind, reached = (
        reference.behind_cycles(problem, starts, tol),
        reference.reachable(problem, starts),
    )
    for node, ours in enumerate(found):
        assert (ours == math.inf, ours == -math.inf) == (node not in reached, node in behind)

    unit, tiniest = Fraction(1, 2**51), Fraction(1, 2**1072)
    share = tol * (1 + 64 * unit) + unit
    forgiven = []
    for u, v, w in problem.arcs():
        assert found[u] != -math.inf or found[v] == -math.inf
        if u in lengths and v in lengths:
            around = abs(found[v]) + (tol + 64 * unit) * lengths[v]
            forgiven.append((u, v, w + share * abs(w) + unit * around + tiniest))
    bounds = reference.distances(reference.Problem(problem.num_nodes, forgiven), starts)
    assert all(found[node] <= bounds[node] for node in lengths)


def check_solve(problem, sources, *, method="auto", heap=None, mark=False, tol=1e-12, rounds=False):
    """`rounds` says that sums of these floats may round; otherwise the answer must be exact."""
    starts = reference.starts_of(sources)
    weights = [w for _, _, w in problem.edges if w != math.inf]
    whole = all(map(is_whole, weights))
    tol_in_force = 0 if whole else Fraction(tol)
    solve = functools.partial(
        pt.shortest_paths,
        problem.graph(),
        **{"source" if isinstance(sources, int) else "sources": sources},
        method=method,
        heap=heap,
        on_negative_cycle="mark" if mark else "raise",
        tol=tol,
        timeout=60,
    )
    try:
        if not meets_precondition(problem, sources, method):
            with pytest.raises(ValueError, match=f"method '{method}' cannot solve"):
                solve()
            return
        result = solve()
    except pt.NegativeCycleError as error:
        assert not mark
        reference.check_cycle(problem, error.cycle, sources, tol_in_force)
        return
    except OverflowError:
        total = sum(abs(exact(w)) for w in weights) + max(map(abs, starts.values()))
        assert total >= (2**62 if whole else 2**1022)
        return

    result.verify()
    lengths = check_tree(problem, starts, result)
    found = [result.distance(node) for node in range(problem.num_nodes)]
    assert mark or -math.inf not in found
    if len(starts) == 1:
        [(source, start)] = starts.items()
        assert found[source] in (start, -math.inf)
    if rounds:
        check_within_round_off(problem, starts, result, lengths, tol_in_force)
    else:
        assert found == reference.distances(problem, sources)
