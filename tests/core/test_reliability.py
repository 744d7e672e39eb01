"""What a long-running service relies on: threads, fork, steady memory, and running out of it."""

import ctypes
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import potentia as pt
from potentia import generators


def run_alone(code):
    """In a process of its own, whose threads and memory no other test has touched."""
    program = f"import numpy as np, potentia as pt\n{code}"
    # With a fixed threshold, glibc returns large blocks to the system as they are freed.
    settings = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "MALLOC_MMAP_THRESHOLD_": "65536"}
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, env=settings, timeout=600
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("scale", [1, 0.25], ids=["integers", "floats"])
def test_eight_threads_share_a_new_graph_and_a_finder(scale):
    tails, heads, weights = generators.rand_p(2000, seed=1).to_arrays()
    edges = [(f"n{u}", f"n{v}", w) for u, v, w in zip(tails, heads, weights * scale, strict=True)]
    expected = pt.all_pairs(pt.Graph.from_edges(edges), sources=[f"n{i}" for i in range(8)])
    graph, finder = pt.Graph.from_edges(edges), pt.PathFinder(pt.Graph.from_edges(edges))
    start = threading.Barrier(8)

    def work(index):
        source, row = f"n{index}", expected[index]
        start.wait()
        for method in ("auto", "pot", "gor1"):
            assert np.array_equal(pt.shortest_paths(graph, source, method=method).distances, row)
            assert np.array_equal(finder.shortest_paths(source).distances, row)
        for position in range(index, 2000, 50):
            assert finder.distance(source, graph.nodes[position]) == row[position]

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(work, range(8)))


def shared_questions():
    """Questions of objects that nothing has touched yet, so that threads race for what is lazy."""
    tails, heads, weights = generators.terrain(20).to_arrays()
    names = [f"n{node}" for node in range(400)]
    edges = [(names[u], names[v], int(w)) for u, v, w in zip(tails, heads, weights, strict=True)]
    graph, cyclic = (pt.Graph.from_edges((u, v, w - less) for u, v, w in edges) for less in (0, 40))
    finder = pt.PathFinder(pt.Graph.from_edges(edges))
    indexed = pt.PathFinder(pt.Graph.from_edges(edges), preprocess=True)
    result = pt.shortest_paths(pt.Graph.from_edges(edges), "n0")
    return [
        lambda node: graph.edge(graph.index(node)),
        lambda node: pt.shortest_paths(graph, node, workers=2).to_dict(),
        lambda node: pt.shortest_paths(graph.reverse(), node).to_dict(),
        lambda node: [path.weight for path in pt.k_shortest_paths(graph, node, "n399", 3)],
        lambda node: pt.negative_cycles(cyclic, max_edges=4, k=3, through=node),
        lambda node: pt.min_mean_cycle(cyclic).mean,
        lambda node: pt.DynamicGraph(graph).distance(node, "n399"),
        lambda node: (result.path(node), result.distances.sum(), result.verify()),
        lambda node: (finder.path(node, "n399"), finder.within(node, 300)),
        lambda node: finder.charges(node, capacity=500),
        lambda node: [indexed.distance(node, target) for target in names[::7]],
        lambda node: pickle.loads(pickle.dumps(finder)).distance(node, "n399"),
    ]


def test_threads_that_share_objects_get_one_threads_answers():
    nodes = [f"n{node}" for node in range(0, 400, 50)]
    start = threading.Barrier(len(nodes))

    def together(question, node):
        start.wait(60)
        return question(node)

    with ThreadPoolExecutor(len(nodes)) as pool:
        for alone, shared in zip(shared_questions(), shared_questions(), strict=True):
            answers = pool.map(together, [shared] * len(nodes), nodes)
            assert list(answers) == [alone(node) for node in nodes]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_child_forked_while_threads_are_solving_can_use_everything():
    run_alone("""
import os, signal, threading

graph = pt.generators.rand_p(5000)
finder = pt.PathFinder(graph)
expected = pt.all_pairs(graph, sources=range(8), workers=2)

def use_everything():
    assert np.array_equal(pt.shortest_paths(graph, 1).distances, expected[1])
    assert np.array_equal(pt.shortest_paths(graph, 1, workers=2).distances, expected[1])
    assert finder.distance(2, 3) == expected[2, 3]
    assert np.array_equal(pt.all_pairs(graph, sources=range(8), workers=2), expected)

def keep_solving():
    while not done.is_set():
        finder.distance(0, 4999)
        pt.shortest_paths(graph, 0)

done = threading.Event()
threads = [threading.Thread(target=keep_solving) for _ in range(2)]
for thread in threads:
    thread.start()
try:
    for _ in range(10):
        if (child := os.fork()) == 0:
            signal.alarm(60)
            use_everything()
            os._exit(0)
        assert os.waitpid(child, 0)[1] == 0
finally:
    done.set()
use_everything()
""")


@pytest.mark.skipif(
    sys.platform != "linux" or not hasattr(ctypes.CDLL(None), "mallinfo2"),
    reason="needs glibc 2.33",
)
def test_calls_keep_no_memory():
    growth = run_alone("""
import ctypes, gc, pickle, sys

class Heap(ctypes.Structure):
    _fields_ = [("counts", ctypes.c_size_t * 10)]  # the eighth is the bytes in use

heap = ctypes.CDLL(None).mallinfo2
heap.restype = Heap

def use_everything():
    graph = pt.Graph.from_edges([("a", "b", 4), ("a", "c", 5.5), ("c", "b", -3), ("b", "a", 0)])
    pt.shortest_paths(graph, "a").path("b")
    pt.shortest_paths(graph, "a", max_edges=2).path("b")
    pt.PathFinder(pickle.loads(pickle.dumps(graph))).path("a", "b")
    pt.all_pairs(graph, workers=1)
    cyclic = graph.with_weights([4, 5, -9, 0])
    pt.shortest_paths(cyclic, "a", on_negative_cycle="mark").distances
    for failure in (
        lambda: pt.potentials(cyclic),
        lambda: pt.shortest_paths(graph, "a", method="dijkstra"),
        lambda: graph.with_weights([0, 0, 0, np.nan]),
    ):
        try:
            failure()
        except (ValueError, pt.NegativeCycleError):
            continue
        raise AssertionError

def use_after(rounds):
    for _ in range(rounds):
        use_everything()
    gc.collect()
    return np.array([sys.getallocatedblocks(), heap().counts[7]])

before = use_after(300)
print(*use_after(1000) - before)
""")
    objects, heap_bytes = map(int, growth.split())
    # Less than one object, and than malloc's smallest block, for each round.
    assert objects < 500
    assert heap_bytes < 16_000


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_running_out_of_memory_is_a_memory_error():
    import resource

    limits = resource.getrlimit(resource.RLIMIT_AS)
    if limits[0] == resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_AS, (2**60, limits[1]))
        is_heeded = resource.getrlimit(resource.RLIMIT_AS) != limits
        resource.setrlimit(resource.RLIMIT_AS, limits)
        if not is_heeded:
            pytest.skip("qemu-user ignores limits on memory")
    refusals = run_alone("""
import resource

def mapped_bytes():
    with open("/proc/self/statm") as sizes:
        return int(sizes.read().split()[0]) * resource.getpagesize()

arrays = pt.generators.rand_p(40_000).to_arrays()
graph = pt.Graph.from_arrays(*arrays)
finder = pt.PathFinder(graph)
jobs = [
    lambda: pt.Graph.from_arrays(*arrays).num_edges,
    lambda: graph.with_weights(arrays[2]).num_edges,
    lambda: pt.shortest_paths(graph, 0).distance(9),
    lambda: pt.shortest_paths(graph, 0, max_edges=3).distance(9),
    lambda: pt.PathFinder(graph).distance(0, 9),
    lambda: finder.shortest_paths(0).distance(9),
    lambda: pt.all_pairs(graph, sources=[0], workers=1)[0, 9],
]
no_cap = resource.getrlimit(resource.RLIMIT_AS)
for job in jobs:
    expected = job()
    for refusals in range(30):
        cap = mapped_bytes() + int(2**17 * 1.3**refusals)
        resource.setrlimit(resource.RLIMIT_AS, (cap, no_cap[1]))
        try:
            answer = job()
            break
        except MemoryError:
            answer = None
        finally:
            resource.setrlimit(resource.RLIMIT_AS, no_cap)
    assert answer == expected
    print(refusals)
""")
    assert all(int(count) > 0 for count in refusals.split())


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")
def test_ctrl_c_reaches_a_solve_in_a_greenlet():
    pytest.importorskip("gevent")
    outcome = run_alone("""
import signal, time, gevent.monkey
gevent.monkey.patch_all()

# Each scan of a node makes pape solve all the lower nodes again: 2**n scans.
edges = [(0, v, 0) for v in range(1, 60)]
edges += [(u, v, -(2**u)) for u in range(1, 60) for v in range(u - 1, 0, -1)]

def solve(graph):
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.1)
    try:
        pt.shortest_paths(graph, 0, method="pape", timeout=20)
    except KeyboardInterrupt:
        print("before the timeout" if time.monotonic() - start < 20 else "only after it")

start = time.monotonic()
signal.signal(signal.SIGVTALRM, signal.default_int_handler)
gevent.spawn(solve, pt.Graph.from_edges(edges)).get()
""")
    assert outcome == "before the timeout\n"
