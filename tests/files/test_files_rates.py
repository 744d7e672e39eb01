"""read(rates=True)."""

import io
import math

import numpy as np
import pandas as pd
import pytest

import potentia as pt

QUOTES = [
    ("USD", "EUR", 0.9),
    ("EUR", "JPY", 160),
    ("EUR", "USD", 1 / 0.8),
    ("JPY", "EUR", 1 / 200),
]
BOOK = pd.DataFrame(
    {
        "Base": ["USD", "EUR"],
        "Quote": ["EUR", "JPY"],
        "Bid": [0.9, 160],
        "Ask": [0.8, 200],
        "Size": 7,
    }
)


def assert_quotes(graph, quotes, fee):
    weights = {edge[:2]: edge[2] for edge in map(graph.edge, range(graph.num_edges))}
    assert graph.num_edges == len(quotes)
    assert weights == pytest.approx({(a, b): -math.log(r * (1 - fee)) for a, b, r in quotes})


@pytest.mark.parametrize(
    "text",
    [
        "USD EUR 0.9\nEUR JPY 160\nEUR USD 1.25\nJPY EUR 0.005\n",
        "rate;to;from;volume\n0,9;EUR;USD;1\n160;JPY;EUR;5\n1,25;USD;EUR;2\n0,005;EUR;JPY;9\n",
        BOOK.to_csv(index=False),
        ",USD,EUR,JPY\nUSD,1,0.9,\nEUR,1.25,1,160\nJPY,,0.005,1\n",
    ],
)
def test_text_of_every_shape(text):
    assert_quotes(pt.read(io.StringIO(text), rates=True, fee=0.01), QUOTES, 0.01)


@pytest.mark.parametrize("suffix", ["parquet", "xlsx"])
def test_bids_and_asks_in_other_formats(suffix, tmp_path):
    path = tmp_path / f"book.{suffix}"
    if suffix == "xlsx":
        pytest.importorskip("openpyxl")
    (BOOK.to_excel if suffix == "xlsx" else BOOK.to_parquet)(path, index=False)
    assert_quotes(pt.read(path, rates=True), QUOTES, 0)


def test_formats_that_are_no_tables():
    graph = pt.read(io.StringIO("p sp 2 2\na 1 2 4\na 2 1 0.5\n"), rates=True)
    assert_quotes(graph, [(1, 2, 4), (2, 1, 0.5)], 0)


def test_float32_rates_in_a_file_show_no_profit(tmp_path):
    prices = np.random.default_rng(0).lognormal(0, 1e-4, 20).astype(np.float32)
    tails, heads = np.nonzero(1 - np.eye(20))
    rates = pd.DataFrame({"from": tails, "to": heads, "rate": prices[tails] / prices[heads]})
    rates.to_parquet(tmp_path / "rates.parquet")
    assert pt.find_negative_cycle(pt.read(tmp_path / "rates.parquet", rates=True), tol=0) is None


def test_a_value_can_be_declared_no_quote():
    text = "base,quote,bid,ask\nA,B,0,4\nB,C,2,0\n"
    graph = pt.read(io.StringIO(text), rates=True, no_edge=0)
    assert_quotes(graph, [("B", "C", 2), ("B", "A", 0.25)], 0)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("from,to,rate\nA,B,2\nB,C,0\n", {}, "'B' -> 'C' is 0"),
        ("from,to,rate\nA,B,2\nB,C,\n", {}, "B,C"),
        ("base,quote,bid,ask\nA,B,1,2\nB,C,1,\n", {}, "ask of the quote 'B' -> 'C' is missing"),
        ("base,quote,bid,ask\nA,B,1,2\nB,C,1,-1\n", {}, "ask of the quote 'B' -> 'C' is -1"),
        (",A,B\nA,1,0\nB,2,1\n", {}, "'A' -> 'B' is 0"),
        ("from,to,rate\nA,B,2\n", {"directed": False}, "one way only"),
    ],
)
def test_bad_files(text, options, message):
    with pytest.raises(pt.GraphFormatError, match=message):
        pt.read(io.StringIO(text), rates=True, **options)


def test_options_that_contradict():
    with pytest.raises(ValueError, match="only with rates=True"):
        pt.read(io.StringIO("a b 1"), fee=0.1)
    with pytest.raises(ValueError, match="contradicts"):
        pt.read(io.StringIO("a b 1"), rates=True, unweighted=True)


def read_rates(text, **options):
    return pt.read(io.StringIO(text), rates=True, **options)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("mark", ["/", " / ", "-", "_", ""])
@pytest.mark.parametrize("kind", ["csv", "semicolons", "parquet", "frame"])
def test_one_column_may_hold_the_pair(tmp_path, mark, kind):
    book = BOOK.assign(Time="10:00", Symbol=BOOK.Base + mark + BOOK.Quote)
    book = book[["Time", "Symbol", "Ask", "Bid"]]
    if kind == "parquet":
        book.to_parquet(tmp_path / "book")
    else:
        marks = {"sep": ";", "decimal": ","} if kind == "semicolons" else {}
        book.to_csv(tmp_path / "book", index=False, **marks)
    graph = pt.Graph.from_rates(book) if kind == "frame" else pt.read(tmp_path / "book", rates=True)
    assert_quotes(graph, QUOTES, 0)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("header", ["", "pair,rate\n", "what,rate\n"])
def test_pairs_with_one_rate(header):
    rows = "".join(f"{base}/{quote},{rate}\n" for base, quote, rate in QUOTES)
    assert_quotes(read_rates(header + rows), QUOTES, 0)
    assert_quotes(pt.Graph.from_rates({f"{a}/{b}": rate for a, b, rate in QUOTES}), QUOTES, 0)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("pair,rate\nUSDTUSD,2\n", "'USDTUSD', which may be USD/TUSD or USDT/USD.*currencies="),
        ("pair,rate\nFOOBAZZ,2\n", "two currencies of the pair 'FOOBAZZ'"),
        ("pair,rate\nA/B,\n", "'A' -> 'B' is missing"),
        ("pair,rate\nA/B,2\nB/C,1,5\n", "line 3: expected 2 fields"),
        ("base,quote,rate\nA,B,x\n", "line 2: the weight 'x'"),
    ],
)
def test_a_bad_quote_is_named(text, cause):
    with pytest.raises(pt.GraphFormatError, match=cause):
        read_rates(text)


@pytest.mark.parametrize("header", ["base,quote,bid,ask", "pair,bid,ask", "pair,rate"])
def test_a_header_alone_is_an_empty_market(header):
    assert read_rates(header + "\n").num_edges == 0


@pytest.mark.filterwarnings("error")
def test_a_bare_matrix_is_told_by_its_diagonal():
    graph = read_rates("1 2 4\n0.5 1 2\n0.25 0.5 1\n")
    assert_quotes(graph, [(a, b, 2.0 ** (b - a)) for a in range(3) for b in range(3) if a != b], 0)
