"""A bad option is refused with its name, and with what would do instead."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import potentia as pt

GRAPH = pt.Graph.from_edges([("a", "b", -1)])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "dijkstr"}, "unknown method 'dijkstr'.*Did you mean 'dijkstra'"),
        ({"method": "GOR"}, "Did you mean 'gor'"),
        ({"method": None}, "unknown method None; choose from auto"),
        ({"method": ["pot"]}, "unknown method"),
        ({"heap": "binary"}, "unknown heap 'binary'.*dary, pairing, fibonacci"),
        ({"heap": ["dary"]}, "unknown heap"),
        ({"heap": "dary", "method": "bf"}, "'bf' uses no heap"),
        ({"on_negative_cycle": "ignore"}, "unknown on_negative_cycle.*raise, mark"),
        ({"sources": ["a"]}, "either source or sources"),
    ],
)
def test_bad_choices(options, message):
    with pytest.raises(ValueError, match=message):
        pt.shortest_paths(GRAPH, "a", **options)


@pytest.mark.parametrize(
    "function",
    [pt.potentials, pt.find_negative_cycle, lambda g, **given: pt.shortest_paths(g, "a", **given)],
    ids=["potentials", "find_negative_cycle", "shortest_paths"],
)
@pytest.mark.parametrize(
    ("name", "value", "error"),
    [
        *[("tol", value, ValueError) for value in (-1e-12, 1, math.nan, math.inf)],
        *[("tol", value, TypeError) for value in ("0", None)],
        *[("timeout", value, ValueError) for value in (-1, math.nan)],
        ("timeout", "1s", TypeError),
    ],
)
def test_bad_numbers(function, name, value, error):
    with pytest.raises(error, match=f"{name} must be"):
        function(GRAPH, **{name: value})


@pytest.mark.parametrize(
    "options", [{"tol": 0}, {"tol": np.float32(1e-6)}, {"timeout": math.inf}, {"timeout": 60}]
)
def test_any_kind_of_number_will_do(options):
    assert pt.shortest_paths(GRAPH, "a", **options).distance("b") == -1


def test_a_source_is_needed_and_must_exist():
    with pytest.raises(ValueError, match="a source is needed"):
        pt.shortest_paths(GRAPH)
    for function in (pt.shortest_paths, pt.find_negative_cycle):
        with pytest.raises(pt.UnknownNodeError, match="'z' is not in the graph"):
            function(GRAPH, "z")


@pytest.mark.parametrize("source", [-1, 2, 2**40, 0.5, "0", [0]])
def test_a_numbered_graph_takes_only_its_own_numbers(source):
    with pytest.raises(pt.UnknownNodeError, match="integers 0 to 1"):
        pt.shortest_paths(pt.Graph.from_arrays([0], [1], [1]), source)


def test_options_are_keyword_only():
    with pytest.raises(TypeError, match="positional"):
        pt.shortest_paths(GRAPH, "a", "bf")


def test_what_is_no_graph_is_refused():
    with pytest.raises(TypeError, match="Graph"):
        pt.shortest_paths("roads.gr", 1)


@pytest.mark.parametrize("tol", [np.float32(1e-6), np.array(1e-6), Fraction(1, 10**6), Decimal(0)])
def test_a_tolerance_of_any_type_serves_to_verify(tol):
    graph = pt.Graph.from_edges([(0, 1, 0.5), (1, 0, -0.75)])
    result = pt.shortest_paths(graph, 0, tol=tol, on_negative_cycle="mark")
    result.verify()
    assert result.distance(1) == -math.inf


@pytest.mark.parametrize("solve", [pt.shortest_paths, pt.longest_paths])
@pytest.mark.parametrize("max_edges", [None, 1])
def test_workers(solve, max_edges):
    for workers in (2, None, -1, np.int8(3), 10**12):
        assert solve(GRAPH, "a", workers=workers, max_edges=max_edges).distance("b") == -1
    for workers, error in [(0, ValueError), (1.0, TypeError)]:
        with pytest.raises(error, match="workers must be"):
            solve(GRAPH, "a", workers=workers, max_edges=max_edges)
