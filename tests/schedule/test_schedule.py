"""Schedule, against the definition: every assignment of times to a few events is tried."""

import copy
import itertools
import math
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import potentia as pt

EVENTS = ["start", "a", "b", "c"]
LARGEST_GAP = 4
# Three rules reach 12 at most, so a gap that can be larger has no bound.
REACH = 3 * LARGEST_GAP
TIMES = np.array([(0, *times) for times in itertools.product(range(2 * REACH + 2), repeat=3)])
UNITS = [
    1,
    10**17,
    Fraction(1, 7),
    Decimal("0.001"),
    timedelta(minutes=1, microseconds=1),
    pd.Timedelta(1001, "ns"),
    np.timedelta64(3, "h"),
]


def gaps_of(times, earlier, later):
    return times[:, EVENTS.index(later)] - times[:, EVENTS.index(earlier)]


def solutions(rules):
    times = TIMES
    for earlier, later, least, most in rules:
        gaps = gaps_of(times, earlier, later)
        low, high = -math.inf if least is None else least, math.inf if most is None else most
        times = times[(gaps >= low) & (gaps <= high)]
    return times


def check_conflict(conflict, rules, unit):
    named = [rules[rule] for rule in conflict.rules]
    assert len(solutions(named)) == 0
    assert type(conflict.excess) is type(unit)
    # Loosening one of them by less than the excess does not help.
    (earlier, later, least, most), by = named.pop(), int(conflict.excess // unit) - 1
    looser = (None if least is None else least - by, None if most is None else most + by)
    assert by >= 0
    assert len(solutions([*named, (earlier, later, *looser)])) == 0


def check_answers(schedule, rules, unit):
    times = solutions(rules.values())
    assert schedule.rules == sorted(rules, key=lambda rule: rule.id)
    if conflict := schedule.conflict():
        check_conflict(conflict, rules, unit)
        with pytest.raises(pt.ScheduleError) as caught:
            schedule.slack()
        assert caught.value.conflict == conflict
        return

    def by_event(values):
        return {event: int(value) * unit for event, value in zip(EVENTS, values, strict=True)}

    first, earliest = times.min(axis=0), schedule.earliest()
    assert earliest == by_event(first)
    assert {type(time) for time in earliest.values()} == {type(unit)}
    for extra in (0, 2):
        last = times[times.max(axis=1) <= first.max() + extra].max(axis=0)
        deadline = int(first.max() + extra) * unit if extra else None
        assert schedule.latest(deadline=deadline) == by_event(last)
        assert schedule.slack(deadline=deadline) == by_event(last - first)
    for earlier, later in itertools.combinations(EVENTS, 2):
        gaps = gaps_of(times, earlier, later)
        bounds = (int(gaps.min()), int(gaps.max()))
        expected = [g * unit if abs(g) <= REACH else math.copysign(math.inf, g) for g in bounds]
        assert list(schedule.gap(earlier, later)) == expected
    path = schedule.critical_path()
    assert (path[0], earliest[path[-1]]) == ("start", max(earliest.values()))
    for earlier, later in itertools.pairwise(path):
        assert earliest[later] - earliest[earlier] == schedule.gap(earlier, later)[0]


@pytest.mark.parametrize("unit", UNITS, ids=repr)
def test_random_histories(unit):
    r, schedule = random.Random(repr(unit)), pt.Schedule()
    rules = {schedule.add("start", e, at_least=0 * unit): ("start", e, 0, None) for e in EVENTS[1:]}
    pushed = []
    for _ in range(80):
        action = r.random()
        if action < 0.55 or len(rules) == 3:
            ends, bounds = r.sample(EVENTS, 2), sorted(r.choices(range(-2, LARGEST_GAP + 1), k=2))
            bounds = r.choice([bounds, [bounds[1], None], [None, bounds[1]]])
            least, most = (None if bound is None else bound * unit for bound in bounds)
            rules[schedule.add(*ends, at_least=least, at_most=most)] = (*ends, *bounds)
        elif action < 0.75:
            schedule.remove(rule := r.choice(list(rules)[3:]))
            del rules[rule]
        elif action < 0.83:
            schedule.push()
            pushed.append(dict(rules))
        elif action < 0.95 and pushed:
            schedule.pop()
            rules = pushed.pop()
        else:
            schedule = pickle.loads(pickle.dumps(schedule))
        check_answers(schedule, rules, unit)
        if (conflict := schedule.conflict()) and r.random() < 0.9:
            schedule.remove(rule := max(conflict.rules, key=lambda rule: rule.id))
            del rules[rule]


@pytest.fixture
def bread():
    schedule = pt.Schedule()
    schedule.add("mix", "bake", at_least=60, at_most=90, name="let it rise")
    schedule.add("bake", "serve", at_least=35)
    return schedule


def test_a_conflict_is_a_sentence_in_the_users_terms(bread):
    hurry = bread.add("mix", "serve", at_most=80, name="guests arrive")
    assert bread.conflict().rules == bread.rules
    assert str(bread.conflict()) == (
        "These 3 rules cannot all hold, and miss by 15: let it rise ('bake' at least 60 after "
        "'mix'); 'serve' at least 35 after 'bake'; guests arrive ('serve' at most 80 after 'mix'). "
        "Loosen them by that much in all, or remove one."
    )
    with pytest.raises(pt.ScheduleError, match="miss by 15") as caught:
        bread.earliest()
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    bread.remove(hurry)
    assert bread.conflict() is None


def test_a_rule_can_conflict_with_itself_or_with_the_start():
    schedule = pt.Schedule("dawn")
    rule = schedule.add("a", "b", at_least=5, at_most=3)
    assert (schedule.conflict().rules, schedule.conflict().excess) == ([rule], 2)
    schedule.remove(rule)
    rule = schedule.add("a", "dawn", at_least=4)
    assert (schedule.conflict().rules, schedule.conflict().excess) == ([rule], 4)
    assert "no event before 'dawn'" in str(schedule.conflict())


def test_the_excess_of_one_rule_too_many_is_its_worst():
    schedule = pt.Schedule()
    for step in range(1, 30):
        schedule.add("start", step, at_least=step)
        schedule.add(step, "end", at_least=step * 7 % 30)
    length = max(step + step * 7 % 30 for step in range(1, 30))
    schedule.add("start", "end", at_most=10)
    assert schedule.conflict().excess == length - 10


def test_a_deadline_that_is_too_early_conflicts(bread):
    with pytest.raises(pt.ScheduleError, match="the deadline") as caught:
        bread.latest(deadline=90)
    assert (caught.value.conflict.rules[:-1], caught.value.conflict.excess) == (bread.rules, 5)
    assert bread.latest(deadline=math.inf) == {"start": 0} | dict.fromkeys(
        bread.events[1:], math.inf
    )
    assert bread.slack(deadline=95.5)["mix"] == 0.5


def test_floats_count_as_the_decimals_they_print_as():
    schedule = pt.Schedule()
    schedule.add("start", "a", at_least=1_700_000_000.1)
    schedule.add("a", "b", at_least=0.2)
    assert schedule.earliest()["b"] == 1_700_000_000.3
    schedule.add("start", "b", at_most=1_700_000_000.3)
    assert set(schedule.slack().values()) == {0}
    schedule.add("start", "b", at_most=1_700_000_000.299)
    assert schedule.conflict().excess == 0.001


def test_round_off_in_computed_floats_is_no_conflict():
    schedule = pt.Schedule(0)
    for step in range(3):
        schedule.add(step, step + 1, at_most=1 / 3)
    schedule.add(0, 3, at_least=1.0)
    schedule.add(0, 4, at_least=0.1)
    assert schedule.earliest() == pytest.approx({0: 0, 1: 1 / 3, 2: 2 / 3, 3: 1, 4: 0.1})
    assert min(schedule.slack().values()) == 0


def test_times_are_exact_beyond_64_bits():
    schedule, gaps = pt.Schedule(0), [Fraction(1, 2**40 + step) for step in range(4)]
    for step in range(4):
        schedule.add(step, step + 1, at_least=2**62)
    assert schedule.earliest()[4] == schedule.latest()[4] == 2**64
    schedule = pt.Schedule(0)
    for step, gap in enumerate(gaps):
        schedule.add(step, step + 1, at_least=gap)
    with pytest.warns(RuntimeWarning, match="common denominator"):
        assert schedule.earliest()[4] == sum(gaps)


def test_answers_take_the_type_of_the_rules_in_force(bread):
    bread.push()
    bread.add("serve", "eat", at_least=Decimal("0.5"))
    assert repr(bread.earliest()["eat"]) == "Decimal('95.5')"
    bread.pop()
    assert repr(bread.earliest()) == "{'start': 0, 'mix': 0, 'bake': 60, 'serve': 95}"


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda s: s.add("new", "b"), ValueError, "at_least, at_most or both"),
        (lambda s: s.add("new", "b", at_least="5"), TypeError, "number or a timedelta"),
        (lambda s: s.add("new", "b", at_least=math.nan), ValueError, "at_least is missing"),
        (lambda s: s.add("new", "b", at_least=math.inf), ValueError, "no time would satisfy"),
        (lambda s: s.add("new", "b", at_least=1, at_most=2**63), OverflowError, "at_most"),
        (lambda s: s.add("new", "b", at_least=timedelta(1)), TypeError, "not both"),
        (lambda s: s.add("new", "b", at_least=np.timedelta64(1, "M")), ValueError, "weeks down"),
        (lambda s: s.add("new", None, at_least=1), ValueError, "missing label"),
        (lambda s: s.add("new", [], at_least=1), TypeError, "hashable"),
        (lambda s: s.remove(pt.Schedule().add("a", "b", at_least=1)), ValueError, "not in the"),
        (lambda s: s.remove("let it rise"), TypeError, "Rule"),
        (lambda s: s.pop(), IndexError, "no matching push"),
        (lambda s: s.gap("mix", "baek"), pt.UnknownNodeError, "Did you mean 'bake'"),
        (lambda s: s.latest(deadline=timedelta(1)), TypeError, "not both"),
    ],
)
def test_a_refused_call_changes_nothing(bread, call, error, words):
    before = copy.copy(bread)
    with pytest.raises(error, match=words):
        call(bread)
    assert (bread.rules, bread.earliest()) == (before.rules, before.earliest())


def test_threads_take_turns():
    schedule = pt.Schedule()

    def add_chain(name):
        for step in range(50):
            schedule.add((name, step), (name, step + 1), at_least=1)
            assert schedule.earliest()[name, step + 1] == step + 1

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(add_chain, "abc"))
    assert len({rule.id for rule in schedule.rules}) == 150
