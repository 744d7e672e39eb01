"""A method with a precondition checks it, and names the edge at fault."""

import math

import pytest

import potentia as pt


def solve(edges, method, directed=True, **options):
    graph = pt.Graph.from_edges(edges, directed=directed)
    return pt.shortest_paths(graph, "s", method=method, **options)


@pytest.mark.parametrize("method", ["dijkstra", "saunders_takaoka"])
@pytest.mark.parametrize("weight", [-1, -5e-324])
def test_a_negative_edge_is_refused_even_out_of_reach(method, weight):
    with pytest.raises(ValueError, match=r"edge 1 \('x' -> 'y'\).*non-negative.*'auto'"):
        solve([("s", "a", 1), ("x", "y", weight)], method)


@pytest.mark.parametrize("method", ["dijkstra", "saunders_takaoka"])
def test_minus_zero_is_not_negative(method):
    assert solve([("s", "a", -0.0), ("a", "b", 0.5)], method).distance("b") == 0.5


@pytest.mark.parametrize("mode", ["raise", "mark"])
@pytest.mark.parametrize("cycle", [[("a", "a", 1)], [("a", "b", 1), ("b", "a", -3)]])
def test_dag_refuses_a_reachable_cycle(cycle, mode):
    with pytest.raises(ValueError, match=r"edge [12] .*acyclic"):
        solve([("s", "a", 1), *cycle], "dag", on_negative_cycle=mode)


def test_an_undirected_edge_is_a_cycle_to_dag():
    with pytest.raises(ValueError, match=r"edge 0 \('s' -- 'a'\)"):
        solve([("s", "a", 1)], "dag", directed=False)


@pytest.mark.parametrize("closing_weight", [5, 0])
def test_two_levels_refuses_a_negative_edge_on_any_reachable_cycle(closing_weight):
    with pytest.raises(ValueError, match=r"edge 1 \('a' -> 'b'\), of weight -1.*cycle"):
        solve([("s", "a", 1), ("a", "b", -1), ("b", "a", closing_weight)], "two_levels")


def test_two_levels_takes_negative_edges_between_components():
    edges = [("s", "a", 1), ("a", "s", 1), ("a", "b", -7), ("b", "c", 2), ("c", "b", 0)]
    assert solve(edges, "two_levels").to_dict() == {"s": 0, "a": 1, "b": -6, "c": -4}


@pytest.mark.parametrize("method", ["dag", "two_levels"])
@pytest.mark.parametrize(
    "others",
    [[("x", "y", -1), ("y", "x", -1), ("y", "a", 0)], [("a", "s", math.inf)]],
    ids=["unreachable", "switched off"],
)
def test_a_cycle_that_cannot_be_walked_breaks_no_precondition(method, others):
    assert solve([("s", "a", -2), *others], method).to_dict() == {"s": 0, "a": -2}
