"""`min_cost_flow`: its arguments, its limits, and that `verify` can fail."""

import math
import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import potentia as pt

EDGES = [("mill", "road", 1), ("road", "quay", 1), ("mill", "quay", 5)]
SUPPLY = {"mill": 4, "quay": -4}
ENDS = {"source": "mill", "target": "quay"}


@pytest.fixture
def graph():
    return pt.Graph.from_edges(EDGES)


def test_a_negative_cycle_out_of_the_sources_reach_is_filled():
    graph = pt.Graph.from_edges([("s", "t", 1), ("a", "b", -5), ("b", "a", 1)])
    flow = pt.min_cost_flow(graph, source="s", target="t", amount=1, capacity=1)
    assert (flow.cost, flow.amounts.tolist()) == (-3, [1, 1, 1])
    assert [type(piece) for piece, _ in flow.paths()] == [pt.Path, pt.Cycle]


def test_names_of_attributes_and_columns():
    network = nx.DiGraph()
    network.add_edge("a", "b", weight=1, most=2, least=1)
    network.add_edge("a", "c", weight=0)
    network.add_edge("c", "b", weight=0)
    flow = pt.min_cost_flow(network, {"a": 5, "b": -5}, capacity="most", lower="least")
    assert flow.amounts.tolist() == [1, 4, 4]


def test_no_nodes_and_no_edges():
    for nodes in ([], ["a"]):
        flow = pt.min_cost_flow(pt.Graph.from_edges([], nodes=nodes))
        flow.verify()
        assert (flow.cost, flow.paths()) == (0, [])


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"supply": {"mill": 4, "quay": -3}}, ValueError, "sum to zero, but sum to 1"),
        ({"supply": [0.5, 0, -0.4999]}, ValueError, "sum to zero"),
        ({"supply": {"pier": 0}}, pt.UnknownNodeError, "pier"),
        ({"supply": [1, -1]}, ValueError, "each of the 3 nodes"),
        ({"supply": [math.inf, 0, 0]}, ValueError, "inf for the node 'mill'"),
        ({"supply": [0, math.nan, 0]}, ValueError, "nan for the node 'road'"),
        ({"supply": 3}, TypeError, "supply must be a mapping"),
        ({"capacity": [1, -2, 1]}, ValueError, "capacity of edge 1 .*-2, is negative"),
        ({"capacity": -math.inf}, ValueError, "-inf, is negative"),
        ({"capacity": 1, "lower": [0, 0, 2]}, ValueError, "edge 2 .* below its lower bound of 2"),
        ({"capacity": [1, math.nan, 1]}, ValueError, "edge 1"),
        ({"capacity": [1, 1]}, ValueError, "each of the 3 edges"),
        ({"lower": -math.inf}, ValueError, "lower bound of edge 0 .* finite"),
        ({"source": "mill"}, ValueError, "both source and target"),
        ({"source": "mill", "target": "mill"}, ValueError, "must differ"),
        ({"amount": 3}, ValueError, "needs a source"),
        (ENDS | {"amount": -1}, ValueError, "not negative"),
        (ENDS | {"amount": "most"}, ValueError, "'max' or None"),
        (ENDS | {"amount": "max"}, ValueError, "no limit"),
        ({"initial": [0, 0, 0]}, TypeError, "earlier Flow"),
        ({"supply": [2**62, 2**62, -(2**63)]}, OverflowError, "64 bits"),
        (ENDS | {"amount": "max", "capacity": 2**63 - 2}, OverflowError, "64 bits"),
    ],
)
def test_bad_arguments_are_named(graph, options, error, message):
    with pytest.raises(error, match=message):
        pt.min_cost_flow(graph, **options)


def test_graphs_that_are_refused(graph):
    with pytest.raises(ValueError, match="undirected"):
        pt.min_cost_flow(pt.Graph.from_edges(EDGES, directed=False))
    with pytest.raises(ValueError, match=r"edge 0 .* switched off"):
        pt.min_cost_flow(graph.with_weights([math.inf, 1, 1]), lower=1)
    with pytest.raises(ValueError, match="flow on 2 edges"):
        pt.min_cost_flow(graph, initial=pt.min_cost_flow(pt.Graph.from_edges(EDGES[:2])))


def test_integers_are_exact_beyond_64_bits_of_cost():
    graph = pt.Graph.from_edges([(0, 1, 2**62 + 1), (0, 1, 2**62)])
    flow = pt.min_cost_flow(graph, [2**62 + 1, -(2**62) - 1], capacity=[2**63 - 1, 3])
    flow.verify()
    assert flow.cost == 3 * 2**62 + (2**62 - 2) * (2**62 + 1)


def test_what_does_not_fit_is_an_error():
    loops = pt.Graph.from_edges([(0, 1, -1), (0, 1, -1), (1, 0, 0)])
    with pytest.raises(OverflowError):
        pt.min_cost_flow(loops, capacity=[2**62 + 1, 2**62, 2**63 - 1])
    line = pt.Graph.from_edges([(v, v + 1, 2**62) for v in range(5)])
    with pytest.raises(OverflowError):
        pt.min_cost_flow(line, source=0, target=5, amount=1)


def test_a_cycle_that_is_zero_up_to_round_off_is_not_unbounded():
    graph = pt.Graph.from_edges([(0, 1, 0.3), (1, 2, -0.1), (2, 0, -0.2)])
    flow = pt.min_cost_flow(graph, [1, -1, 0])
    flow.verify()
    assert (flow.cost, flow.amounts.tolist()) == (0.3, [1, 0, 0])
    with pytest.raises(pt.NegativeCycleError):
        pt.min_cost_flow(graph, tol=0)


def test_float_supplies_may_miss_by_the_tolerance_and_no_more():
    graph = pt.Graph.from_edges([("a", "c", 1), ("b", "c", 1), ("c", "d", 1)])
    supply = {"a": 0.1, "b": 0.2, "d": -0.3}
    flow = pt.min_cost_flow(graph, supply, capacity=0.3)
    flow.verify()
    assert flow.amounts == pytest.approx([0.1, 0.2, 0.3], rel=1e-14)
    with pytest.raises(pt.InfeasibleError) as caught:
        pt.min_cost_flow(graph, supply, capacity=0.3 - 1e-10)
    assert caught.value.excess == pytest.approx(1e-10, rel=1e-4)
    pt.min_cost_flow(graph, supply, capacity=0.3 - 1e-10, tol=1e-9).verify()


@pytest.mark.parametrize("amount", [None, "max"])
def test_huge_float_capacities_cost_no_precision(amount):
    graph = pt.Graph.from_edges([(0, 1, -2), (1, 2, 1), (1, 2, 0), (2, 3, -1)])
    capacity = [1e300, 1e-3, 0.25, 1e30]
    flow = pt.min_cost_flow(graph, source=0, target=3, amount=amount, capacity=capacity)
    flow.verify()
    assert flow.amounts == pytest.approx([0.251, 1e-3, 0.25, 0.251], rel=1e-13)


def test_fractions_are_exact(graph):
    third = Fraction(1, 3)
    flow = pt.min_cost_flow(graph.with_weights([third] * 3), **ENDS, amount=1, capacity=2 * third)
    flow.verify()
    assert (flow.cost, flow.amounts.tolist()) == (4 / 9, [1 / 3, 1 / 3, 2 / 3])


def test_a_degenerate_assignment_ends():
    workers, jobs = np.divmod(np.arange(150**2), 150)
    graph = pt.Graph.from_arrays(workers, 150 + jobs, (workers + jobs) % 2)
    flow = pt.min_cost_flow(graph, np.repeat([1, -1], 150), capacity=1)
    flow.verify()
    assert flow.cost == 0


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("amounts", [4, 4, 0], "more than its capacity"),
        ("amounts", [3, 3, -1], "less than its lower bound"),
        ("amounts", [3, 2, 1], "not conserved"),
        ("amounts", [2, 2, 2], "reduced cost"),
        ("potentials", [0, 0, 0], "reduced cost"),
        ("cost", 10, "costs 11, not 10"),
        ("amount", 3, "amount"),
    ],
)
def test_verify_finds_what_is_wrong(graph, name, value, message):
    flow = pt.min_cost_flow(graph, SUPPLY, capacity=3)
    if isinstance(value, list):
        getattr(flow, name)[:] = value
    else:
        setattr(flow, name, value)
    with pytest.raises(pt.VerificationError, match=message):
        flow.verify()


@pytest.mark.parametrize(("goal", "message"), [("max", "greatest"), ("cheapest", "cheapest")])
def test_verify_checks_the_choice_of_amount(graph, goal, message):
    flow = pt.min_cost_flow(graph, **ENDS, amount=2, capacity=3)
    flow._problem = flow._problem._replace(goal=goal, supply=np.zeros(3, np.int64))
    flow._cut = np.array([0])
    with pytest.raises(pt.VerificationError, match=message):
        flow.verify()


def test_the_callers_arrays_may_change_afterwards(graph):
    capacity, supply = np.array([3, 3, 3]), np.array([4, 0, -4])
    flow = pt.min_cost_flow(graph, supply, capacity=capacity)
    capacity[:] = supply[:] = 0
    flow.verify()


def test_pickles_and_tables(graph):
    flow = pickle.loads(pickle.dumps(pt.min_cost_flow(graph, SUPPLY, capacity=3)))
    flow.verify()
    assert repr(flow) == "<Flow: cost 11, on 3 of 3 edges>"
    assert "<td>mill</td><td>quay</td><td>5</td><td>1</td>" in flow._repr_html_()
    with pytest.raises(pt.InfeasibleError) as caught:
        pt.min_cost_flow(graph, SUPPLY, capacity=1)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.nodes, error.excess, str(error)) == (["mill"], 2, str(caught.value))


def test_a_timeout():
    graph = pt.generators.rand_p(20_000)
    with pytest.raises(TimeoutError):
        pt.min_cost_flow(graph, capacity=3, timeout=0)
