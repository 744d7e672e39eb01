"""The examples print what their how-tos show, and what they find is right."""

import itertools
import math
import runpy
from pathlib import Path

import pytest
import reference
import strategies
from hypothesis import given
from hypothesis import strategies as st

import potentia as pt

ROOT = Path(__file__).parents[2]
SCRIPTS = sorted(path.stem for path in (ROOT / "examples").glob("*.py"))


def load(name, run_name=None):
    return runpy.run_path(str(ROOT / "examples" / f"{name}.py"), run_name=run_name)


arbitrage, schedule, critical_path = map(load, ("arbitrage", "schedule", "critical_path"))


@pytest.mark.parametrize("name", SCRIPTS)
def test_the_how_to_shows_what_the_example_prints(name, capsys):
    load(name, "__main__")
    page = (ROOT / "docs" / "howto" / f"{name.replace('_', '-')}.md").read_text(encoding="utf-8")
    assert f"$ python examples/{name}.py\n{capsys.readouterr().out}```" in page


@given(st.lists(st.floats(1e-9, 1e9) | st.floats(0.99999, 1.00001), min_size=2, max_size=8))
def test_consistent_rates_give_no_profit_and_one_good_quote_does(values):
    pairs = itertools.permutations(range(len(values)), 2)
    rates = {(str(a), str(b)): values[a] / values[b] for a, b in pairs}
    assert arbitrage["find_arbitrage"](rates) is None
    rates["0", "1"] *= 1.001
    trip, profit = arbitrage["find_arbitrage"](rates)
    assert math.prod(rates[pair] for pair in itertools.pairwise(trip)) == pytest.approx(1.001)
    assert profit == pytest.approx(0.001, rel=1e-4)


@given(strategies.problems())
def test_a_schedule_is_the_earliest_or_its_conflict_is_real(problem):
    rules = [schedule["at_most"](gap, later, earlier) for earlier, later, gap in problem.edges]
    if reference.has_negative_cycle(problem):
        with pytest.raises(ValueError, match="conflict") as caught:
            schedule["earliest_times"](rules)
        named = {line.strip() for line in str(caught.value).splitlines()[1:]}
        edges = [e for e, rule in zip(problem.edges, rules, strict=True) if rule.text in named]
        assert reference.has_negative_cycle(problem._replace(edges=edges))
        return
    times = schedule["earliest_times"](rules)
    assert all(times[earlier] - times[later] <= gap for earlier, later, gap in problem.edges)
    lowest = reference.distances(problem, range(problem.num_nodes))
    assert times == {event: -lowest[event] for event in times}


def test_slack_is_how_far_a_task_can_slip():
    plan, house = critical_path["plan"], critical_path["HOUSE"]
    length, critical, times = plan(house)
    assert length == sum(house[task][0] for task in critical)
    for task, (days, needs) in house.items():
        slack = times[task][1]
        assert plan(house | {task: (days + slack, needs)})[0] == length
        assert plan(house | {task: (days + slack + 1, needs)})[0] == length + 1


def test_tasks_that_wait_for_each_other_are_named():
    with pytest.raises(pt.NegativeCycleError) as caught:
        critical_path["plan"]({"egg": (1, ["hen"]), "hen": (9, ["egg"]), "nest": (1, [])})
    assert set(caught.value.cycle.nodes) == {"egg", "hen"}
