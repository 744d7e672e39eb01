"""Fractions are exact, narrow floats keep their round-off, and nothing rounds unsaid."""

import math
import pickle
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import reference
import strategies
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt
from potentia._base.units import Units

fractions = st.builds(Fraction, st.integers(-20, 60), st.sampled_from([1, 3, 7, 10]))
fractions_or_off = st.one_of(fractions, fractions, fractions, st.just(math.inf))


def ring(weights):
    size = len(weights)
    return pt.Graph.from_arrays(range(size), [*range(1, size), 0], weights)


def chain(weights):
    return pt.Graph.from_arrays(range(len(weights)), range(1, len(weights) + 1), weights)


def has_cycle(graph, **options):
    return pt.find_negative_cycle(graph, **options) is not None


def copy_of(thing):
    return pickle.loads(pickle.dumps(thing))


@pytest.mark.parametrize("weights", [fractions_or_off, strategies.small_integers])
@settings(max_examples=60)
@given(data=st.data(), max_edges=st.none() | st.integers(0, 6))
def test_distances_are_the_exact_ones_rounded_once(weights, data, max_edges):
    problem, starts = data.draw(strategies.with_starts(strategies.any_problems(weights), fractions))
    result = pt.shortest_paths(
        problem.graph(), sources=starts, on_negative_cycle="mark", max_edges=max_edges
    )
    if max_edges is None:
        exact = reference.distances(problem, starts)
    else:
        exact = reference.walk_distances(problem, starts, max_edges)
    expected = [float(value) for value in exact]
    for loaded in (result, copy_of(result)):
        assert loaded.distances.tolist() == expected
        assert [loaded.distance(node) for node in range(problem.num_nodes)] == expected
        assert loaded.to_dict() == {v: d for v, d in enumerate(expected) if d != math.inf}
        loaded.verify()


@given(strategies.any_problems(fractions_or_off))
def test_potentials_and_cycles_are_in_the_users_units(problem):
    graph = problem.graph()
    assert graph.to_arrays()[2].tolist() == [float(w) for _, _, w in problem.edges]
    expected = reference.distances(problem, range(problem.num_nodes))
    if -math.inf in expected:
        reference.check_cycle(problem, pt.find_negative_cycle(graph))
    else:
        found = pt.potentials(graph)
        assert found.tolist() == [float(value) for value in expected]
        assert pt.potentials(graph, initial=found).tolist() == found.tolist()


@pytest.mark.parametrize("number", [Fraction, Decimal])
def test_verdicts_and_ties_are_exact(number):
    tiny, large = number("0.000001"), 1_700_000_000
    assert pt.find_negative_cycle(ring([-large, -tiny, large])).weight == -1e-6
    assert not has_cycle(ring([number("0.1"), number("0.7"), number("-0.8")]), tol=0)
    assert pt.shortest_paths(chain([number("0.1"), number("0.2")]), 0).distance(2) == 0.3


def test_results_are_floats_unless_the_weights_are_whole():
    assert type(pt.shortest_paths(chain([Decimal("0.5")] * 2), 0).distance(2)) is float
    whole = pt.shortest_paths(chain([Decimal(2**53 + 1), Fraction(-2), Decimal("2.0")]), 0)
    assert whole.int_distances.tolist() == [0, 2**53 + 1, 2**53 - 1, 2**53 + 1]
    assert (
        pt.shortest_paths(chain([Decimal(2**53 + 1), Decimal("0.5")]), 0).distance(1) == 2**53 + 1
    )


@pytest.mark.parametrize("start", [0.3, 0.123, 2, Fraction(1, 7), Decimal("1e-9"), math.pi])
def test_a_start_of_any_type_on_a_graph_of_fractions(start):
    result = pt.shortest_paths(chain([Fraction(1, 10), Fraction(-1, 3)]), sources={0: start})
    assert result.distance(0) == pytest.approx(
        float(start), rel=0 if start != math.pi else 1e-15, abs=0
    )
    assert result.distance(2) == pytest.approx(float(start) - 7 / 30, rel=1e-14)
    result.verify()


def test_a_start_that_no_denominator_suits_is_rounded_with_a_warning():
    with pytest.warns(RuntimeWarning, match="rounded"):
        result = pt.shortest_paths(chain([2**40]), sources={0: Fraction(1, 3**30)})
    assert result.distance(1) == 2.0**40
    with pytest.warns(RuntimeWarning, match="rounded"):
        result = pt.shortest_paths(chain([Fraction(2**60, 3)]), sources={0: math.pi})
    assert result.distance(0) == math.pi


@pytest.mark.parametrize(
    "weights",
    [
        [Fraction(1, 2**31 - 1), Fraction(10**9, 2**61 - 1), Fraction(7, 3)],
        [Fraction(2**61, 3), Fraction(2**61, 3), Fraction(2**62, 3)],
        [Fraction(2**55, 3), math.inf, 1],
        [Decimal("0.1"), 0.25, 1],
        [Decimal("1e-999999999"), 1, 1],
        [Decimal(10**30 + 1), 1, 1],
        [2**53 + 1, 0.5, 1],
    ],
    ids=lambda weights: str(weights[0])[:12],
)
def test_what_must_be_rounded_brings_a_warning(weights):
    with pytest.warns(RuntimeWarning, match=r"edge 0 \(0 -> 1\) was rounded") as caught:
        graph = chain(weights)
    assert caught[0].filename == __file__
    assert pt.shortest_paths(graph, 0).distance(3) == np.cumsum(list(map(float, weights)))[-1]


@pytest.mark.parametrize(
    "weights",
    [
        [Fraction(1, 4), 0.1],
        [Decimal("Infinity"), Decimal("0.1")],
        [Decimal("1e-30"), Decimal("-3e-30")],
        [Fraction(1, 3), 2.0],
        [10**18, 0.5],
    ],
)
def test_what_can_be_held_brings_none(weights):
    with warnings.catch_warnings(action="error"):
        assert chain(weights).to_arrays()[2].tolist() == list(map(float, weights))


@pytest.mark.parametrize(
    ("weight", "error"),
    [
        ("NaN", ValueError),
        ("sNaN", ValueError),
        ("-Inf", ValueError),
        ("1e999999999", OverflowError),
    ],
)
def test_bad_decimals_are_named(weight, error):
    with pytest.raises(error, match=r"edge 1 \(1 -> 2\)"):
        chain([Decimal("0.5"), Decimal(weight)])


@pytest.mark.parametrize("kind", [np.float32, np.float16])
@pytest.mark.parametrize(
    "make",
    [
        ring,
        lambda w: ring(list(w)),
        lambda w: ring([*w, 0]),
        lambda w: ring([*w, 0.0, Fraction(0)]),
        lambda w: ring(np.array(list(w), object)),
        lambda w: copy_of(ring(w)),
        lambda w: ring(w).reverse(),
        lambda w: ring([1, 1, 1]).with_weights(w),
        lambda w: ring([1.5, 1, 1, 0]).with_weights(w, edges=[0, 1, 2]),
        lambda w: ring([*w, w.dtype.type(5)]).with_weights([0.0], edges=[3]),
    ],
)
def test_round_off_is_that_of_the_type_given(kind, make):
    weights = np.array([0.1, 0.2, -0.3], kind)
    assert math.fsum(weights.tolist()) < -1e-9
    graph = make(weights)
    assert not has_cycle(graph)
    graph.verify_potentials(pt.potentials(graph))
    copy_of(pt.shortest_paths(graph, 0)).verify()
    assert has_cycle(graph, tol=1e-12)
    assert has_cycle(make(np.array([0.1, 0.2, -0.31], kind)))


def test_a_wider_tolerance_goes_no_further_than_its_weights():
    close = [1.5, -1.5 - 1e-9]
    assert has_cycle(ring(np.float32([0.1, 0.2])).with_weights(close))
    assert has_cycle(ring([*close, np.float32(0)]))
    assert has_cycle(ring(np.float32([1, 2])).with_weights(close, edges=[0, 1]))
    whole = pt.Graph.from_arrays([0, 1, 2], [1, 0, 3], np.float32([10**7, -(10**7) - 1, 0.1]))
    assert has_cycle(whole)


@pytest.mark.parametrize(
    ("weights", "version"), [([1], 1), ([0.1], 1), (np.float32([0.1]), 2), ([Fraction(1, 3)], 2)]
)
def test_only_what_is_new_needs_a_new_format(weights, version):
    assert chain(weights).__getstate__()["version"] == version


@given(st.integers(-(2**62), 2**62), st.sampled_from([3, 10, 10**9, 2**53 + 1, 10**30]))
def test_units_round_correctly(value, denominator):
    units, expected = Units(False, denominator), float(Fraction(value, denominator))
    assert units.numbers(np.array([value])).tolist() == [float(units.number(value))] == [expected]
    assert units.to_core(Fraction(value, denominator), "x") == value


def test_a_float_stands_for_the_decimal_that_prints_as_it():
    tenths = Units(False, 10)
    assert [tenths.to_core(value, "x") for value in (0.3, 2, math.inf)] == [3, 20, math.inf]
    assert 2 < tenths.to_core(math.nextafter(0.3, 0), "x") < 3
    with pytest.raises(ValueError, match="limit must be a number"):
        tenths.to_core(math.nan, "limit")
