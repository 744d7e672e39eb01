"""Quotes as exchanges and banks publish them."""

import io
import math

import numpy as np
import pandas as pd
import pytest

import potentia as pt

pytestmark = pytest.mark.filterwarnings("error")

BOOK = {("ETH", "BTC"): 0.04, ("BTC", "ETH"): 20}
DOLLAR = {("USD", "JPY"): 150, ("USD", "EUR"): 0.9}
TICKER = {"symbol": "ETH/BTC", "timestamp": 1700000000000, "datetime": "2023-11-14T22:13:20.000Z"}
TICKER |= {"bid": 0.04, "bidVolume": None, "ask": 0.05, "askVolume": 3, "last": 0.045, "info": {}}
TICKER |= dict.fromkeys(["high", "low", "vwap", "previousClose", "percentage", "baseVolume"], 1.0)


def trades(graph):
    edges = map(graph.edge, range(graph.num_edges))
    return {(tail, head): float(f"{math.exp(-weight):.9g}") for tail, head, weight in edges}


def markets(quotes, **options):
    """A table as text is read as a file, as a frame, as text in a frame, and as Parquet."""
    if not isinstance(quotes, str):
        yield pt.Graph.from_rates(quotes, **options)
        return
    text = quotes.replace("|", "\n")
    yield pt.read(io.StringIO(text), rates=True, **options)
    for dtype in (None, str):
        frame = pd.read_csv(io.StringIO(text), dtype=dtype)
        yield pt.Graph.from_rates(frame, **options)
        yield pt.read(io.BytesIO(frame.to_parquet()), rates=True, **options)


FORMS = {
    "tickers": ({"ETH/BTC": TICKER}, {}, BOOK),
    "one ticker": (TICKER, {}, BOOK),
    "a frame of tickers": (pd.DataFrame({"ETH/BTC": TICKER}), {}, BOOK),
    "its transpose": (pd.DataFrame({"ETH/BTC": TICKER}).T, {}, BOOK),
    "bids and asks": ({"ETH/BTC": (0.04, 0.05)}, {}, BOOK),
    "pairs with prices": ([("ETH/BTC", 0.04, 0.05)], {}, BOOK),
    "letters": ({"result": {"ETHBTC": {"a": ["0.05", "1"], "b": ["0.04", "1"]}}}, {}, BOOK),
    "an order book": (
        {"ETH/BTC": {"bids": [["0.03", "1"], ["0.04", "2"]], "asks": [[0.05, 1], [0.06, 1]]}},
        {},
        BOOK,
    ),
    "an envelope": (
        {"code": "0", "data": [{"instId": "ETH-BTC", "bidPx": "0.04", "askPx": "0.05"}]},
        {},
        BOOK,
    ),
    "joined": ("symbol,bidPrice,bidQty,askPrice,askQty|ETHBTC,0.04,9,0.05,8", {}, BOOK),
    "sides": ("symbol,side,price,amount|ETH/BTC,bid,0.04,10|ETH/BTC,sell,0.05,100", {}, BOOK),
    "sides of two columns": ("base,quote,type,price|ETH,BTC,ask,0.05|ETH,BTC,bid,0.04", {}, BOOK),
    "zeros": ("base,quote,bid,ask|ETH,BTC,0.04,0.05|OLD,BTC,0,0|NEW,BTC,,", {"no_edge": 0}, BOOK),
    "status": ("symbol,status,bid,ask|ETHBTC,TRADING,0.04,0.05|OLDBTC,BREAK,0,9", {}, BOOK),
    "frozen": ("base,quote,isFrozen,bid,ask|ETH,BTC,0,0.04,0.05|OLD,BTC,1,,9", {}, BOOK),
    "a column of bases": ("Currency,Rate,Base|JPY,150,USD|EUR,0.9,USD", {}, DOLLAR),
    "a named base": ("Currency,Rate|JPY,150|EUR,0.9", {"base": "USD"}, DOLLAR),
    "wide": ("Date,JPY,EUR,GBP|2024-05-02,150,0.9,", {"base": "USD"}, DOLLAR),
    "wide with bases": ("date,base,JPY,EUR|2024-05-02,USD,150,0.9", {}, DOLLAR),
    "wide pairs": ("time,USDJPY,USD/EUR|10:00,150,0.9", {}, DOLLAR),
    "a service": (
        {"base": "USD", "amount": 1.0, "rates": {"USD": 1, "JPY": 150, "EUR": "0.9"}},
        {},
        DOLLAR,
    ),
    "prefixed": ({"source": "USD", "quotes": {"USDJPY": 150, "USDEUR": 0.9}}, {}, DOLLAR),
    "a mapping": ({"JPY": 150, "EUR": 0.9}, {"base": "USD"}, DOLLAR),
    "a series": (pd.Series({"USDJPY": 150, "USD/EUR": 0.9}), {}, DOLLAR),
    "a bank": (
        "Country,Currency,Amount,Code,Rate|Japan,yen,100,JPY,15|EMU,euro,1,EUR,25",
        {"quote": "CZK"},
        {("JPY", "CZK"): 0.15, ("EUR", "CZK"): 25},
    ),
    "units and asks": (
        "currency,units,buy,sell|JPY,100,2,2.5",
        {"quote": "PLN"},
        {("JPY", "PLN"): 0.02, ("PLN", "JPY"): 40},
    ),
    "units in a name": (
        "from,to,rate|100 JPY,USD,0.5|USD,JPY,150",
        {},
        {("JPY", "USD"): 0.005, ("USD", "JPY"): 150},
    ),
    "fees": (
        "pair,bid,ask,taker,maker|A/B,2,4,0.01,0.5",
        {},
        {("A", "B"): 1.98, ("B", "A"): 0.2475},
    ),
    "fees in percent": (
        "from,to,rate,Fee (%)|A,B,2,1|B,C,4,",
        {},
        {("A", "B"): 1.98, ("B", "C"): 4},
    ),
    "fees as text": ("from,to,rate,fee|A,B,2,10%", {}, {("A", "B"): 1.8}),
    "a named fee": ("from,to,rate,cut bps|A,B,2,100", {"fee": "cut bps"}, {("A", "B"): 1.98}),
    "one fee for all": ("from,to,rate,fee|A,B,2,0.01", {"fee": 0.5}, {("A", "B"): 1}),
    "venues": ("exchange,pair,rate|x,A/B,3|y,A/B,2", {}, {("A", "B"): 2}),
}


@pytest.mark.parametrize("name", FORMS)
def test_a_feed_is_understood_without_a_word(name):
    quotes, options, expected = FORMS[name]
    for graph in markets(quotes, **options):
        assert trades(graph) == expected


@pytest.mark.parametrize(
    ("symbols", "options", "pairs"),
    [
        ("BTCUSDT OPUSDT TUSDT 1INCHBTC", {}, "BTC/USDT OP/USDT T/USDT 1INCH/BTC"),
        ("BTCTUSD DOTUSD BNBUSD ETHFDUSD", {}, "BTC/TUSD DOT/USD BNB/USD ETH/FDUSD"),
        (
            "XYZUSDC XYZFDUSD btcusdt tETHUSD XXBTZUSD",
            {},
            "XYZ/USDC XYZ/FDUSD btc/usdt ETH/USD XXBT/ZUSD",
        ),
        ("USDTUSD GOLDGEMS", {"currencies": ["USDT", "GEMS"]}, "USDT/USD GOLD/GEMS"),
    ],
)
def test_joined_symbols(symbols, options, pairs):
    graph = pt.Graph.from_rates(dict.fromkeys(symbols.split(), "2"), **options)
    assert ["/".join(pair) for pair in trades(graph)] == pairs.split()


@pytest.mark.parametrize(
    ("quotes", "words", "options"),
    [
        ("from,to,rate,haircut|A,B,2,0.1", "'haircut' was not used", {"ignore": "haircut"}),
        ("from,to,rate,amount|A,B,2,37", "'amount' was not used", {"weight": "rate"}),
        ("from,to,rate,amount|A,B,2,100", "as many units as column 'amount'", {"ignore": "amount"}),
        ("from,to,rate,fee|A,B,2,0.3", "0.3 is 30%", {"fee": "fee"}),
        ("from,to,rate,fee|A,B,2,3000", "'fee' was not used", {"fee": 0.003}),
        ("date,from,to,rate|2024-01-02,A,B,2|2024-06-03,A,B,3", "'date'", {"weight": "rate"}),
        ("time,pair,rate|10:00,A/B,2|10:01,A/B,3", "more than once.*'time'", {"weight": "rate"}),
        ("from,to,rate|A,B,2|A,B,3", "'A' to 'B' is quoted more than once", {"weight": "rate"}),
        (
            "pair,buy,sell|A/B,3,2",
            "every bid is the higher",
            {"weight": "sell", "reverse_weight": "buy"},
        ),
        ("symbol,last|A/B,3|A/B:B,4", "contracts such as 'A/B:B'", {"no_edge": np.nan}),
    ],
)
def test_a_doubt_is_one_warning_which_an_option_silences(quotes, words, options):
    with pytest.warns(UserWarning, match=words) as caught:
        graphs = list(markets(quotes))
    assert len(caught) == len(graphs)
    assert all(graph.num_edges for graph in markets(quotes, **options))


@pytest.mark.parametrize(
    ("quotes", "words"),
    [
        ("Date, USD, JPY, |02 May 2024, 1.1, 160.0, ", "do not name their base"),
        ("currency,code,bid,ask|dollar,USD,4.0,4.1", "do not name their base"),
        ({"USD": {"bid": 4.0, "ask": 4.1}}, "do not name their base"),
        ({"A/B": {"bid": None, "ask": 2}}, "bid of the quote 'A' -> 'B' is missing; no_edge=nan"),
        ("pair,bid,ask|A/B,0,0", "is 0.*no_edge=0"),
        ("symbol,note|A/B,x", "not a number|no column of rates"),
        ("pair,side,price" + "|A/B,bid,1" * 100 + "|A/B,mid,1", "'mid' in column 'side'"),
    ],
)
def test_what_cannot_be_told_is_refused(quotes, words):
    with pytest.raises(ValueError, match=words):
        next(markets(quotes))


def test_units_and_fees_add_no_false_profit_in_float32():
    prices = np.random.default_rng(0).lognormal(0, 1, 12)
    tails, heads = np.nonzero(1 - np.eye(12))
    mids = np.float32(100 * prices[tails] / prices[heads])
    table = {"base": tails, "quote": heads, "bid": mids, "ask": mids, "units": [100] * len(mids)}
    assert pt.find_negative_cycle(pt.Graph.from_rates(table), tol=0) is None


def test_a_mapping_whose_keys_are_no_currencies_is_pointed_out():
    with pytest.warns(UserWarning, match="took 'ETH/BTC' and 'x' for currencies"):
        pt.Graph.from_rates({"ETH/BTC": {"x": 0.04, "y": 0.05}})
