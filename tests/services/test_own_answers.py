"""The library accepts its own answers, and refuses those that were damaged on the way."""

import copy
import pickle
import random
import struct
import time

import numpy as np
import pytest

import potentia as pt


@pytest.mark.parametrize("seed", range(150))
def test_a_schedule_meets_its_own_earliest_end(seed):
    rng = random.Random(seed)
    schedule, unit = pt.Schedule(), rng.choice([60, 7, 10, 3e-9, 1e9 / 7])
    for later in range(1, rng.randrange(2, 30)):
        for earlier in rng.choices(range(later), k=2):
            schedule.add(earlier, later, at_least=rng.randrange(1, 240) / unit)
    earliest = schedule.earliest()
    end = max(earliest.values())
    latest = schedule.latest(deadline=end)
    assert max(latest.values()) == pytest.approx(end)
    assert all(latest[event] >= time for event, time in earliest.items())
    assert min(schedule.slack(deadline=end).values()) == 0


@pytest.mark.parametrize("seed", range(300))
def test_every_answer_passes_its_own_check(seed):
    rng = np.random.default_rng(seed)
    size = int(rng.integers(2, 14))
    tails, heads = rng.integers(0, size, (2, 2 * size))
    heights = rng.integers(-30, 30, size) / 10 + rng.choice([0, 0, 10.0 ** (seed % 13)], size)
    extras = rng.choice([0, 0, 0.1, 1.3, -0.1 * (seed % 2)], 2 * size)
    graph = pt.Graph.from_arrays(tails, heads, heights[heads] - heights[tails] + extras)
    source = int(tails[0])
    pt.shortest_paths(graph, source, on_negative_cycle="mark").verify()
    if (mean := pt.min_mean_cycle(graph)) is not None:
        mean.verify()
    if pt.find_negative_cycle(graph) is None:
        pt.PathFinder(graph).shortest_paths(source).verify()
        pt.PathFinder(graph, preprocess=True).shortest_paths(source).verify()


def holders():
    graph = pt.Graph.from_edges([("a", "b", 1234.5), ("b", "c", 0.25), ("c", "a", 1.0)])
    schedule = pt.Schedule()
    schedule.add("a", "b", at_least=1234.5)
    paths = pt.k_shortest_paths(graph, "a", "c")
    return [
        graph,
        pt.shortest_paths(graph, "a"),
        pt.PathFinder(graph),
        pt.DynamicGraph(graph),
        schedule,
        paths,
        next(copy.copy(paths)),
        pt.min_mean_cycle(graph),
    ]


@pytest.mark.parametrize("thing", holders(), ids=lambda thing: type(thing).__name__)
def test_a_flipped_bit_in_any_copy_of_a_number_is_refused(thing):
    whole = pickle.dumps(thing)
    places = [
        i
        for i in range(len(whole))
        if whole[i : i + 8] in (struct.pack("<d", 1234.5), struct.pack(">d", 1234.5))
    ]
    assert places
    for place in places:
        damaged = bytearray(whole)
        damaged[place + 4] ^= 1
        with pytest.raises(ValueError, match="damaged"):
            pickle.loads(damaged)


def test_no_path_names_its_ends_even_after_pickling():
    graph = pt.Graph.from_edges([("a", "b", 1)])
    for ask in (
        lambda: pt.PathFinder(graph).path("b", "a"),
        lambda: pt.PathFinder(graph).route("b", "a", capacity=5),
        lambda: pt.DynamicGraph(graph).path("b", "a"),
        lambda: pt.shortest_paths(graph, "b").path("a"),
    ):
        with pytest.raises(pt.NoPathError) as caught:
            ask()
        error = pickle.loads(pickle.dumps(caught.value))
        assert (error.source, error.target) == ("b", "a")


def tied(tails, heads):
    tails, heads = np.r_[tails, heads], np.r_[heads, tails]
    heights = np.random.default_rng(0).integers(0, 100_000, tails.max() + 1)
    return pt.Graph.from_arrays(tails, heads, (heights[heads] - heights[tails]) / 100)


def test_paths_that_tie_up_to_round_off_take_no_quadratic_time():
    """Each of these would take a minute or so."""
    began, size = time.thread_time(), 60_000
    minutes, at = np.random.default_rng(0).integers(1, 240, size + 1), np.arange(size)
    hours = np.r_[minutes[:-1], minutes[:-1] + minutes[1:]] / 60
    chain = pt.Graph.from_arrays(np.r_[at, at], np.r_[at + 1, at + 2], -hours)
    assert pt.DynamicGraph(chain).negative_cycle() is None
    cell = np.arange(300**2).reshape(300, 300)
    grid = tied(
        np.r_[cell[:, :-1].ravel(), cell[:-1].ravel()], np.r_[cell[:, 1:].ravel(), cell[1:].ravel()]
    )
    assert len(pt.PathFinder(grid).within(0, 1e4)) == cell.size
    assert len(pt.PathFinder(grid).charges(0, capacity=3000.0, charge=1500.0)) == cell.size
    assert time.thread_time() - began < 10
