"""Graph.from_rates."""

import itertools
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from scipy import sparse

import potentia as pt

pl = pytest.importorskip("polars")

QUOTES = [("USD", "EUR", 0.9), ("USD", "JPY", 150), ("EUR", "USD", 1.2), ("JPY", "EUR", 0.007)]
COLUMNS = dict(zip(("from", "to", "rate"), map(list, zip(*QUOTES, strict=True)), strict=True))
MATRIX = [[1, 0.9, 150], [1.2, 1, None], [None, 0.007, 1]]
NAMES = ["USD", "EUR", "JPY"]
NUMBERED = [(NAMES.index(a), NAMES.index(b), rate) for a, b, rate in QUOTES]


def assert_quotes(graph, quotes, fee=0):
    edges = [graph.edge(edge) for edge in range(graph.num_edges)]
    assert [edge[:2] for edge in edges] == [quote[:2] for quote in quotes]
    expected = [-math.log(rate * (1 - fee)) for _, _, rate in quotes]
    assert [edge[2] for edge in edges] == pytest.approx(expected, abs=1e-13)


@pytest.mark.parametrize(
    "quotes",
    [
        QUOTES,
        [[a, b, Decimal(str(rate))] for a, b, rate in QUOTES],
        {(a, b): Fraction(rate) for a, b, rate in QUOTES},
        {"USD": {"USD": 1, "EUR": 0.9, "JPY": 150}, "EUR": {"USD": 1.2}, "JPY": {"EUR": 0.007}},
        COLUMNS,
        [dict(zip(COLUMNS, quote, strict=True)) for quote in QUOTES],
        np.array(QUOTES, "U3,U3,f8"),
        pd.DataFrame({"volume": [5, 6, 7, 8], **COLUMNS}),
        pd.DataFrame(COLUMNS).set_index(["from", "to"])["rate"],
        pd.DataFrame(QUOTES, columns=["Base currency", "Quote currency", "Rate"]).iloc[:, ::-1],
        pl.DataFrame(COLUMNS),
        pa.table(COLUMNS),
        pd.DataFrame(MATRIX, NAMES, NAMES),
        pd.DataFrame(MATRIX, columns=NAMES),
    ],
)
def test_every_form_gives_the_same_graph(quotes):
    assert_quotes(pt.Graph.from_rates(quotes, fee=0.003), QUOTES, 0.003)


@pytest.mark.parametrize(
    "quotes",
    [
        MATRIX,
        np.array(MATRIX, float),
        np.ma.masked_invalid(np.array(MATRIX, float)),
        pd.DataFrame(MATRIX),
        sparse.csr_array(np.nan_to_num(np.array(MATRIX, float))),
        np.array(MATRIX, float) - np.eye(3),
        iter(NUMBERED),
    ],
)
def test_forms_without_names(quotes):
    assert_quotes(pt.Graph.from_rates(quotes), NUMBERED)


@pytest.mark.parametrize("row", [tuple, list])
def test_three_triples_are_no_matrix(row):
    assert_quotes(pt.Graph.from_rates([row(quote) for quote in NUMBERED[:3]]), NUMBERED[:3])


@pytest.mark.parametrize("frame", [dict, pd.DataFrame, pl.DataFrame])
def test_a_bid_sells_the_base_and_an_ask_buys_it(frame):
    book = {"ask": [1.1, 151], "quote": ["USD", "JPY"], "base": ["EUR", "USD"], "bid": [1.09, 150]}
    expected = [("EUR", "USD", 1.09), ("USD", "JPY", 150)]
    expected += [("USD", "EUR", 1 / 1.1), ("JPY", "USD", 1 / 151)]
    assert_quotes(pt.Graph.from_rates(frame(book), 0.01), expected, 0.01)


def consistent_markets(prices):
    matrix = prices[:, None] / prices
    pairs = list(itertools.permutations(range(len(prices)), 2))
    yield matrix
    yield prices[:, None] * (1 / prices)
    yield {pair: matrix[pair] for pair in pairs}
    bases, quotes = np.array(pairs).T
    mids = matrix[bases, quotes]
    yield pd.DataFrame({"base": bases, "quote": quotes, "bid": mids, "ask": mids})
    yield {"base": bases, "quote": quotes, "bid": list(mids), "ask": mids}
    if prices.dtype == np.float64:
        yield {pair: float(f"{matrix[pair]:.15g}") for pair in pairs}


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("spread", [1e-15, 1e-6, 1, 8])
def test_consistent_rates_show_no_profit_at_any_tolerance(dtype, spread, tmp_path):
    rng = np.random.default_rng(0)
    for quotes in consistent_markets(rng.lognormal(0, spread, 12).astype(dtype)):
        graph = pt.Graph.from_rates(quotes)
        pt.write(graph, tmp_path / "weights.csv")
        for copy in (graph, pickle.loads(pickle.dumps(graph)), pt.read(tmp_path / "weights.csv")):
            assert pt.find_negative_cycle(copy, tol=0) is None
            assert pt.negative_cycles(copy, max_edges=4, tol=0) == []
            assert pt.min_mean_cycle(copy).mean > 0


def test_rates_too_tiny_for_all_their_digits_show_no_profit():
    for tiny in np.arange(1, 40) * 1e-162:
        rates = {(0, 1): tiny * 1e-161, (1, 2): 1 / tiny, (2, 0): 1e161}
        if rates[0, 1] > 0:
            assert pt.find_negative_cycle(pt.Graph.from_rates(rates), tol=0) is None


def test_a_very_small_profit_is_still_seen():
    cycle = pt.find_negative_cycle(pt.Graph.from_rates({(0, 1): 1 + 1e-13, (1, 0): 1}))
    assert cycle.gain == pytest.approx(1e-13, rel=0.2)


@pytest.mark.parametrize("rate", [0, -1.5, math.nan, None, math.inf, pd.NA, 10**400])
@pytest.mark.parametrize(
    "form",
    [
        lambda rate: [("A", "B", 2), ("B", "C", rate)],
        lambda rate: {("A", "B"): 2, ("B", "C"): rate},
        lambda rate: {"from": ["A", "B"], "to": ["B", "C"], "rate": [2, rate]},
        lambda rate: {"base": ["A", "B"], "quote": ["B", "C"], "bid": [2, 1], "ask": [2, rate]},
    ],
)
def test_a_bad_rate_names_its_quote(form, rate):
    with pytest.raises(ValueError, match=r"(rate|ask) of the quote 'B' -> 'C' is"):
        pt.Graph.from_rates(form(rate))


@pytest.mark.parametrize(
    ("quotes", "fee", "error", "message"),
    [
        ([[1, 0], [2, 1]], 0, ValueError, "quote 0 -> 1 is 0"),
        ([("A", "B", "2")], 0, TypeError, "'A' -> 'B' must be a number"),
        ([("A", "B")], 0, ValueError, r"quote 0 must be \(from, to, rate\)"),
        ([("A", None, 2)], 0, ValueError, "quote 0 has a missing label"),
        ({"EUR": 1.1}, 0, TypeError, "must be a pair"),
        (np.ones((2, 4)), 0, ValueError, "square"),
        ("rates.csv", 0, TypeError, "rates=True"),
        (QUOTES, 1, ValueError, "0.3% is 0.003"),
        (QUOTES, -0.1, ValueError, "fee must be at least 0"),
        (QUOTES, "1%", TypeError, "fee must be a number"),
    ],
)
def test_bad_input(quotes, fee, error, message):
    with pytest.raises(error, match=message):
        pt.Graph.from_rates(quotes, fee)


@pytest.mark.parametrize("quotes", [[], {}])
def test_no_quotes_make_an_empty_graph(quotes):
    assert pt.Graph.from_rates(quotes).num_nodes == 0
