"""State outlasts Ctrl-C at any step, cancelling, a fork, and busy neighbours."""

import asyncio
import contextlib
import inspect
import io
import itertools
import os
import pickle
import signal
import sys
import threading
import time
from concurrent.futures import CancelledError

import pytest

import potentia as pt


def interrupted(action, step):
    """Raises KeyboardInterrupt at a line, call or return; False if `action` has fewer."""
    steps = itertools.count(1)
    struck = False

    def trace(frame, event, arg):
        nonlocal struck
        # Python looks for no signal between a `with` block's last line and its exit.
        is_exit = False
        if event == "line":
            is_exit = (
                frame.f_lineno in seen.setdefault(frame, set()) and frame.f_lineno < last[frame]
            )
            seen[frame].add(frame.f_lineno)
            last[frame] = frame.f_lineno
        is_generator = frame.f_code.co_flags & inspect.CO_GENERATOR  # closing one drops errors
        is_possible = not is_exit and (event == "line" or not is_generator)
        if is_possible and "potentia" in frame.f_globals["__name__"] and next(steps) == step:
            struck = True
            raise KeyboardInterrupt
        return trace

    seen, last, before = {}, {}, sys.gettrace()
    sys.settrace(trace)
    try:
        with contextlib.suppress(KeyboardInterrupt):
            action()
    finally:
        sys.settrace(before)
    return struck


def a_schedule():
    schedule = pt.Schedule()
    schedule.add("pour", "strip", at_least=48, at_most=72)
    schedule.push()
    schedule.add("strip", "paint", at_least=5)
    schedule.remove(schedule.rules[0])
    schedule.add("pour", "strip", at_least=40)
    return schedule


def all_of_schedule(schedule):
    def views():
        conflict = schedule.conflict()
        return schedule.rules, str(conflict) if conflict else dict(schedule.earliest())

    seen = [views()]
    schedule = pickle.loads(pickle.dumps(schedule))
    with contextlib.suppress(IndexError, ValueError, RuntimeError):
        while True:
            seen.append(views())
            schedule.pop()
    return seen


def a_market():
    market = pt.DynamicGraph(pt.Graph.from_edges([("a", "b", 1), ("b", "c", 2), ("c", "a", -4)]))
    market.push()
    market.remove_node("c")
    return market


def all_of_market(market):
    seen = []
    with contextlib.suppress(IndexError, ValueError, RuntimeError):
        while True:
            graph = market.to_graph()
            edges = [graph.edge(id) for id in range(graph.num_edges)]
            seen.append((list(graph.nodes), edges, market.negative_cycles(max_edges=3)))
            market.pop()
    return seen


def a_conflict():
    schedule = a_schedule()
    schedule.add("pour", "paint", at_most=10)
    return schedule


def a_finder():
    return pt.PathFinder(pt.Graph.from_edges([("a", "b", 3), ("b", "c", -1)]), preprocess=True)


def a_plan():
    plan = pt.Schedule.from_tasks([("walls", 10, ""), ("roof", 6, "walls")])
    plan.push()
    plan.set_duration("roof", 4)
    return plan


def all_of_plan(plan):
    return plan.durations, all_of_schedule(plan)


SCHEDULE, MARKET = (a_schedule, all_of_schedule), (a_market, all_of_market)
CHANGES = {
    "add a rule": (*SCHEDULE, lambda s: s.add("new", "newer", at_least=1, at_most=2)),
    "set a duration": (a_plan, all_of_plan, lambda s: s.set_duration("walls", 7)),
    "pop a duration": (a_plan, all_of_plan, lambda s: s.pop()),
    "add a conflict": (*SCHEDULE, lambda s: s.add("pour", "strip", at_most=2)),
    "remove a rule": (*SCHEDULE, lambda s: s.remove(s.rules[0])),
    "push a schedule": (*SCHEDULE, lambda s: s.push()),
    "pop a schedule": (*SCHEDULE, lambda s: s.pop()),
    "ask a schedule": (*SCHEDULE, lambda s: s.earliest()),
    "explain a conflict": (a_conflict, all_of_schedule, lambda s: s.conflict()),
    "add an edge": (*MARKET, lambda m: m.add_edge("x", "y", 1)),
    "set weights": (*MARKET, lambda m: m.set_weights([0], [-3])),
    "set a rate": (*MARKET, lambda m: m.set_rate(0, 2)),
    "remove a node": (*MARKET, lambda m: m.remove_node("a")),
    "pop a graph": (*MARKET, lambda m: m.pop()),
    "ask a finder": (a_finder, lambda f: f.path("a", "c"), lambda f: f.table(["a"], ["c"])),
}


@pytest.mark.parametrize("name", CHANGES)
def test_a_change_happens_whole_or_not_at_all(name):
    make, all_of, change = CHANGES[name]
    changed = make()
    change(changed)
    outcomes = all_of(make()), all_of(changed)
    for step in itertools.count(1):
        thing = make()
        if not interrupted(lambda thing=thing: change(thing), step):
            break
        assert all_of(thing) in outcomes, step
    assert step > 1


def test_an_enumeration_loses_and_repeats_no_path():
    graph = pt.Graph.from_edges([("a", "b", weight) for weight in (1, 2, 3)])
    for step in itertools.count(1):
        paths, got = pt.k_shortest_paths(graph, "a", "b"), []
        if not interrupted(lambda paths=paths, got=got: got.append(next(paths)), step):
            break
        assert [path.weight for path in (*got, *paths)] == [1, 2, 3]


@pytest.fixture(scope="module")
def terrain():
    return pt.generators.terrain(200)


def test_cancelling_follows_a_call_into_its_thread_and_leaves_the_finder_usable(terrain):
    finder, gone = pt.PathFinder(terrain), threading.Event()
    expected = finder.distance(0, 5000)

    def ask_forever():
        with pytest.raises(CancelledError):  # noqa: PT012
            while True:
                finder.table(range(20), [0])

    async def serve():
        with pt.cancel_on(gone):
            work = asyncio.ensure_future(asyncio.to_thread(ask_forever))
        await asyncio.sleep(0.05)
        gone.set()
        assert finder.distance(0, 5000) == expected  # outside the block
        await asyncio.wait_for(work, 10)

    asyncio.run(serve())
    assert finder.distance(0, 5000) == expected


@pytest.mark.parametrize(
    "call",
    [
        lambda: pt.Graph.from_edges(iter([(0, 1, 1)] * 50_000 + ["no edge"])),
        lambda: pt.read(io.StringIO("from,to,cost\nnot a row")),
        lambda: pt.Graph.from_arrays([0] * 200_000 + ["no node"], [1], [1]),
    ],
)
def test_work_done_in_python_is_cancelled_too(call):
    gone = threading.Event()
    gone.set()
    with pytest.raises(CancelledError), pt.cancel_on(gone):
        call()


def test_cancel_on_wants_an_event():
    with pytest.raises(TypeError, match="is_set"):
        pt.cancel_on(True)


@contextlib.contextmanager
def kept_busy(action):
    stop = threading.Event()

    def work():
        while not stop.is_set():
            action()

    thread = threading.Thread(target=work)
    thread.start()
    time.sleep(0.05)
    try:
        yield
    finally:
        stop.set()
        thread.join()


def busy_graph(terrain):
    graph = pt.DynamicGraph(terrain)
    return lambda: graph.distance(0, terrain.num_nodes - 1)


def busy_schedule(terrain):
    schedule = pt.Schedule()
    for i in range(3000):
        schedule.add(i, i + 1, at_least=1)

    def ask():
        rule = schedule.add(0, 3000, at_least=1)
        end = schedule.earliest()[3000]
        schedule.remove(rule)
        return end

    return ask


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("busy", [busy_graph, busy_schedule])
def test_a_child_forked_during_a_query_gets_the_same_answer(busy, terrain):
    ask = busy(terrain)
    expected = ask()
    with kept_busy(ask):
        for _ in range(3):
            if (child := os.fork()) == 0:
                signal.signal(signal.SIGALRM, signal.SIG_DFL)
                signal.alarm(30)
                is_right = False
                try:
                    is_right = ask() == expected
                finally:
                    os._exit(not is_right)
            assert os.waitpid(child, 0)[1] == 0


def test_queries_do_not_starve_changes(terrain):
    graph = pt.DynamicGraph(terrain)
    weight, num_queries = graph.edge(0)[2], itertools.count()
    with kept_busy(lambda: (graph.distance(0, terrain.num_nodes - 1), next(num_queries))):
        for i in range(10_000):
            graph.set_weight(0, weight + i)
    assert next(num_queries) < 500
