"""The graphs of cases.json: kinds that shortest-path code often gets wrong."""

import json
from pathlib import Path

import pytest
import reference
from promises import check_solve, meets_precondition

import potentia as pt

CASES = json.loads(Path(__file__).with_name("cases.json").read_text())


def number(value):
    return float(value) if isinstance(value, str) else value


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_every_method_gives_the_known_answer(case):
    edges = [(u, v, number(w)) for u, v, w in case["edges"]]
    problem = reference.Problem(case["num_nodes"], edges, case["directed"])
    graph, source = problem.graph(), case["source"]
    expected = [number(distance) for distance in case["distances"]]
    has_floats = any(isinstance(w, float) for _, _, w in edges)
    if has_floats:
        expected = pytest.approx(expected, rel=1e-15, abs=0)

    for method in pt.METHODS:
        check_solve(problem, source, method=method, rounds=has_floats)
        if not meets_precondition(problem, source, method):
            continue
        marked = pt.shortest_paths(graph, source, method=method, on_negative_cycle="mark")
        marked.verify()
        assert [marked.distance(node) for node in graph.nodes] == expected, method
        if case["negative_cycle"]:
            with pytest.raises(pt.NegativeCycleError):
                pt.shortest_paths(graph, source, method=method)
        else:
            plain = pt.shortest_paths(graph, source, method=method)
            assert plain.to_dict() == marked.to_dict(), method

    assert (pt.find_negative_cycle(graph, source) is not None) == case["negative_cycle"]
