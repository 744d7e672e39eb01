"""The price feed reports a profit exactly when some round of trades has one."""

import itertools
import math
import random
import runpy
from pathlib import Path

import pytest

Market = runpy.run_path(str(Path(__file__).parents[2] / "examples/price_feed.py"))["Market"]
DOLLARS = {"USD": 1.0, "USDT": 0.99999, "EUR": 1.08, "JPY": 0.0067}
FEE = 0.001


def gain_of(trip, rates):
    pairs = itertools.pairwise([*trip, trip[0]])
    return math.prod(rates.get(pair, 0) * (1 - FEE) for pair in pairs) - 1


def test_every_tick_agrees_with_trying_every_round():
    r, market, rates, verdicts = random.Random(0), Market(FEE), {}, set()
    trips = [trip for size in (2, 3, 4) for trip in itertools.permutations(DOLLARS, size)]
    for _ in range(500):
        base, counter = r.sample(sorted(DOLLARS), 2)
        if r.random() < 0.1:
            market.halt(base, counter)
            rates |= {(base, counter): 0, (counter, base): 0}
        else:
            bid = DOLLARS[base] / DOLLARS[counter] * r.uniform(0.997, 1.003)
            market.quote(base, counter, bid, bid * 1.0001)
            rates |= {(base, counter): bid, (counter, base): 1 / (bid * 1.0001)}
        cycle = market.opportunity()
        assert bool(cycle) == any(gain_of(trip, rates) > 0 for trip in trips)
        assert not cycle or cycle.gain == pytest.approx(gain_of(cycle.nodes, rates))
        verdicts.add(bool(cycle))
    assert verdicts == {True, False}
