"""Families of timing rules. "v is at least d after u" is an edge from u to v of weight -d."""

import numpy as np

from potentia._base.checks import checked_int
from potentia._graph import Graph
from potentia.generators._draft import Array, Draft
from potentia.generators._stopping import interruptible

_LAGS_PER_EVENT = 3
_LAG_REACH = 200  # in events
_LAG_SLACK = 300
_SHARE_WITH_GREATEST_GAP = 0.3


def _dispatch(machine: Array, duration: Array) -> Array:
    """Return feasible start times. Both arguments are indexed by step and job.

    Each machine does all its work of one step before any of the next, earliest job first.
    """
    machines, jobs = machine.shape
    start = np.empty_like(duration)
    job_free, machine_free = np.zeros(jobs, np.int64), np.zeros(machines, np.int64)
    for step in range(machines):
        queue = np.lexsort((job_free, machine[step]))
        on, takes = machine[step, queue], duration[step, queue]
        # A start is the work queued before it plus the longest wait so far on its machine.
        work_before = np.cumsum(takes) - takes
        wait = np.maximum(job_free[queue], machine_free[on]) - work_before
        # Lifts each machine above the one before, so that one running maximum serves all.
        lift = on * (np.ptp(wait) + 1)
        start[step, queue] = work_before + np.maximum.accumulate(wait + lift) - lift
        job_free = start[step] + duration[step]
        np.maximum.at(machine_free, machine[step], job_free)
    return start


@interruptible
def job_shop(
    jobs: int = 2000, *, machines: int = 50, seed: int = 0, shuffle: bool = False
) -> Graph:
    """Job shop: the rules that a feasible schedule of jobs over machines keeps.

    Each job visits every machine once, in an order of its own, for 1 to 99. An edge of minus
    that duration leads to the job's next operation and to the machine's. An edge back along the
    job limits the wait: it weighs the schedule's gap plus 0 to 39.

    Parameters
    ----------
    jobs : int
        Number of jobs.
    machines : int
        Number of machines, and so of operations in a job.
    seed : int
        Seed of the random numbers.
    shuffle : bool
        Put the node ids and the edges in random order.

    Returns
    -------
    Graph
        The source is one more node, before every job. A distance is minus an earliest start.

    Examples
    --------
    >>> graph = job_shop(10, machines=5)
    >>> graph.num_nodes, graph.num_edges
    (51, 135)
    """
    jobs, machines = checked_int("jobs", jobs, 1), checked_int("machines", machines, 1)
    source = jobs * machines
    draft = Draft(source + 1, 3 * source - jobs - machines, seed)
    machine = draft.rng.permuted(np.tile(np.arange(machines), (jobs, 1)), axis=1)
    duration = draft.integers(1, 99, machine.shape)
    start = _dispatch(machine.T, duration.T).T

    operation = np.arange(source).reshape(machine.shape)
    earlier, later = operation[:, :-1], operation[:, 1:]
    draft.add(source, operation[:, 0], 0)
    draft.add(earlier, later, -duration[:, :-1])
    draft.add(later, earlier, np.diff(start) + draft.integers(0, 39, later.shape))
    queues = np.lexsort((start.ravel(), machine.ravel())).reshape(machines, jobs)
    draft.add(queues[:, :-1], queues[:, 1:], -duration.ravel()[queues[:, :-1]])
    return draft.finish(source, shuffle)


@interruptible
def time_lags(num_nodes: int = 100_000, *, seed: int = 0, shuffle: bool = False) -> Graph:
    """Time lags: least and greatest gaps between events that happen at random times.

    Each event has 3 least gaps to events up to 200 later, up to 300 below the actual gap. For
    30% of them an edge back sets a greatest gap, up to 300 above the actual one.

    Parameters
    ----------
    num_nodes : int
        Number of events. Their times lie below ten times this.
    seed : int
        Seed of the random numbers.
    shuffle : bool
        Put the node ids and the edges in random order.

    Returns
    -------
    Graph
        The source is the first event, which reaches nearly all others.

    Examples
    --------
    >>> round(time_lags(10_000).num_edges, -3)
    39000
    """
    num_nodes = checked_int("num_nodes", num_nodes, 2)
    lags = _LAGS_PER_EVENT * (num_nodes - 1)
    bounded = round(_SHARE_WITH_GREATEST_GAP * lags)
    draft = Draft(num_nodes, lags + bounded, seed)
    time = np.sort(draft.integers(0, 10 * num_nodes - 1, num_nodes))
    earlier = np.arange(lags) // _LAGS_PER_EVENT
    reach = np.minimum(_LAG_REACH, num_nodes - 1 - earlier)
    later = earlier + draft.rng.integers(1, reach, endpoint=True)
    gap = time[later] - time[earlier]
    draft.add(earlier, later, draft.integers(0, _LAG_SLACK, lags) - gap)
    back = draft.rng.choice(lags, bounded, replace=False)
    draft.add(later[back], earlier[back], gap[back] + draft.integers(0, _LAG_SLACK, bounded))
    return draft.finish(0, shuffle)
