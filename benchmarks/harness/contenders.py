"""potentia's solves as tasks, and the sweep that is their floor."""

import numpy as np

import potentia as pt
from benchmarks.harness import drivers
from benchmarks.harness.calls import Task, call
from benchmarks.harness.race import NotApplicableError, WrongAnswerError

_HAVE_PRECONDITIONS = {"dijkstra", "dag", "two_levels", "saunders_takaoka"}


def check_cycle(problem, cycle):
    edges = np.array(cycle.edges)
    closed = np.array_equal(problem.heads[edges], problem.tails[np.roll(edges, -1)])
    if not closed or problem.weights[edges].sum() >= 0:
        raise WrongAnswerError("the reported cycle is not a negative cycle of the graph")


def solving(problem, method="auto", *, warm=False, **options):
    """A task for `problem.check`: a solve, up to and including the array of distances.

    It is the first on a newly built graph, or with `warm` the second.
    """

    def solve(graph):
        try:
            result = pt.shortest_paths(graph, problem.source, method=method, **options)
        except pt.NegativeCycleError as error:
            return error.cycle
        except ValueError as error:
            if method in _HAVE_PRECONDITIONS and (method == "dag" or problem.has_negative_weight):
                raise NotApplicableError(str(error)) from error
            raise
        _ = result.distances
        return result

    def setup():
        graph = problem.graph()
        if warm:
            solve(graph)
        return graph

    def digest(answer):
        if isinstance(answer, pt.Cycle):
            return check_cycle(problem, answer)
        return problem.checksum(answer.distances)

    def facts(answer):
        if isinstance(answer, pt.Cycle):
            return {}
        stats = answer.stats
        return {"scans": stats.scans, "edges_scanned": stats.edges_scanned, "ran": stats.method}

    return Task(solve, setup, digest, facts, interruptible=True)


def ours(name, problem, method="auto", **options):
    """A cold solve in this process. It is always repeated."""
    task = solving(problem, method, **options)
    return call(name, task, check=problem.check, essential=True)


def sweep(problem):
    """One compiled pass over the edges, which checks the certified labels."""
    rows = problem.sorted_by_tail()
    offsets = np.searchsorted(rows.tails, np.arange(rows.num_nodes + 1)).astype(np.int32)
    # With a negative cycle there are no finished labels; the loop's cost is the same on any.
    distances = np.zeros(rows.num_nodes) if problem.has_cycle else problem.certified
    labels = np.minimum(distances, 2.0**62).astype(np.int64) if rows.integral else distances
    symbol = "sweep_int" if rows.integral else "sweep_float"

    def check(violated):
        if violated and not problem.has_cycle:
            raise WrongAnswerError(f"{violated} edges can still lower a label")

    def count_violations(function):
        return function(rows.num_nodes, offsets, rows.heads, rows.weights, labels)

    task = Task(count_violations, setup=lambda: drivers.function("sweep", symbol))
    return call("sweep", task, check=check, essential=True)
