"""The examples print what their how-tos show, and what they find is right."""

import itertools
import math
import runpy
from pathlib import Path

import pytest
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


def test_the_loaf_can_be_served_exactly_when_its_rules_allow():
    bread, minute = schedule["loaf"](), schedule["MINUTE"]
    try_limit, rules = schedule["conflict_if_served_within"], bread.rules
    assert try_limit(bread, (60 + 45 + 35) * minute) is None
    assert try_limit(bread, (60 + 45 + 34) * minute).excess == minute
    assert bread.rules == rules


def test_slack_is_how_far_a_task_can_slip():
    house = critical_path["HOUSE"]

    def length(slow_task=None, delay=0):
        rows = [(task, days + delay * (task == slow_task), after) for task, days, after in house]
        return pt.Schedule.from_tasks(rows).earliest()["end"]

    slack = pt.Schedule.from_tasks(house).slack()
    for task, _, _ in house:
        assert length(task, slack[task]) == length()
        assert length(task, slack[task] + 1) == length() + 1
