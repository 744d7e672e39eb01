"""A `timeout=` covers the whole call: waiting, converting and every phase."""

import threading
from concurrent.futures import CancelledError
from fractions import Fraction

import networkx as nx
import pytest

import potentia as pt
from potentia import _core, generators
from potentia._base import stopping


class Blocking:
    """A label whose hash, when armed, waits for the test: its thread then holds any lock."""

    def __init__(self):
        self.armed, self.inside, self.free = False, threading.Event(), threading.Event()

    def __hash__(self):
        if self.armed:
            self.inside.set()
            self.free.wait(60)
        return 1


def a_schedule(label):
    schedule = pt.Schedule()
    schedule.add("a", label, at_least=1)
    return (lambda: schedule.gap("a", label)), schedule.conflict


def a_dynamic_graph(label):
    graph = pt.DynamicGraph(pt.Graph.from_edges([("a", label, 1)]))
    return (lambda: graph.distance("a", label)), graph.negative_cycle


@pytest.mark.parametrize("make", [a_schedule, a_dynamic_graph])
def test_the_wait_for_another_thread_counts(make):
    label = Blocking()
    hold, ask = make(label)
    label.armed = True
    holder = threading.Thread(target=hold)
    holder.start()
    try:
        assert label.inside.wait(60)
        with pytest.raises(TimeoutError):
            ask(timeout=0.01)
    finally:
        label.free.set()
        holder.join()
    assert ask(timeout=60) is None


def test_converting_times_counts():
    converted = []

    class Counted(Fraction):
        @property
        def numerator(self):
            converted.append(self)
            return super().numerator

    graph = generators.rand_p(1000)
    with pytest.raises(TimeoutError):
        pt.min_mean_cycle(graph, [Counted(1, 3)] * graph.num_edges, timeout=0)
    assert len(converted) < graph.num_edges / 2


def test_converting_a_foreign_graph_counts():
    with pytest.raises(TimeoutError):
        pt.shortest_paths(nx.empty_graph([str(i) for i in range(2000)], nx.DiGraph), "0", timeout=0)


def test_an_inner_timeout_does_not_extend_the_outer_one():
    graph = generators.terrain(200)
    with _core.time_limit(0), pytest.raises(TimeoutError):
        pt.shortest_paths(graph, timeout=1000)
    assert stopping.current_stop.get() is None
    assert pt.shortest_paths(graph, timeout=1000).distance(graph.source) == 0


def test_an_event_cancels_calls_on_every_thread():
    graph, event = generators.terrain(40), threading.Event()
    with _core.stopping(stopping.Stop(events=(event,))):
        pt.all_pairs(graph, workers=2)
        event.set()
        with pytest.raises(CancelledError):
            pt.all_pairs(graph, workers=2)
