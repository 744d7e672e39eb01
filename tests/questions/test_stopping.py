"""Timeouts and Ctrl-C end a solve and leave the graph usable."""

import _thread
import threading

import numpy as np
import pytest

import potentia as pt


@pytest.fixture(scope="module", params=[1, 0.25], ids=["integers", "floats"])
def dense_graph(request):
    """Every method accepts it. With so few nodes, only the method's own loops look at the clock."""
    tails, heads = np.triu_indices(700, 1)
    return pt.Graph.from_arrays(tails, heads, (heads - tails) ** 2 * request.param)


@pytest.fixture(scope="module")
def endless_for_pape():
    """Each scan of a node makes pape solve all the lower nodes again: 2**n scans."""
    size = 60
    edges = [(0, v, 0) for v in range(1, size)]
    edges += [(u, v, -(2**u)) for u in range(1, size) for v in range(u - 1, 0, -1)]
    return pt.Graph.from_edges(edges)


@pytest.mark.parametrize("method", pt.METHODS)
def test_every_method_heeds_a_timeout(dense_graph, method):
    with pytest.raises(TimeoutError):
        pt.shortest_paths(dense_graph, 0, method=method, timeout=0)
    result = pt.shortest_paths(dense_graph, 0, method=method, timeout=3600)
    assert result.path(699) == list(range(700))


@pytest.mark.parametrize("method", [method for method in pt.METHODS if method != "dag"])
def test_a_timeout_breaks_off_the_scan_of_a_hub(method):
    loops = np.zeros(100_000, int)
    with pytest.raises(TimeoutError):
        pt.shortest_paths(pt.Graph.from_arrays(loops, loops, loops), 0, method=method, timeout=0)


@pytest.mark.parametrize("function", [pt.potentials, pt.find_negative_cycle])
def test_whole_graph_questions_heed_a_timeout(dense_graph, function):
    with pytest.raises(TimeoutError):
        function(dense_graph.with_weights(-dense_graph.to_arrays()[2]), timeout=0)


def test_a_timeout_ends_an_exponential_run(endless_for_pape):
    with pytest.raises(TimeoutError):
        pt.shortest_paths(endless_for_pape, 0, method="pape", timeout=0.05)


def test_ctrl_c_ends_an_exponential_run(endless_for_pape):
    # The timer's thread can only run if the solve has released the GIL.
    timer = threading.Timer(0.05, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt):  # noqa: PT012
        timer.start()
        pt.shortest_paths(endless_for_pape, 0, method="pape", timeout=20)
    timer.join()
    pt.shortest_paths(endless_for_pape, 0).verify()
