"""The JSON of exchanges and rate services, as a dict of columns."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from numbers import Number
from typing import Any

from potentia._base.arrays import is_missing
from potentia._edges import comes_from
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.quotes.columns import is_name_for, names_prices
from potentia._edges.tables.quotes.prices import as_float, parsed
from potentia._edges.tables.quotes.symbols import SLASHED, may_be_pair

Record = Mapping[Any, Any]

_ENVELOPES = ("data", "result", "tickers", "ticker", "list")
_RATES = ("rates", "conversion_rates", "quotes")
_BASES = ("base", "base_code", "base_currency", "source", "currency")


def _are_records(values: Any) -> bool:
    return (
        isinstance(values, list | tuple)
        and bool(values)
        and all(isinstance(value, Mapping) for value in values)
    )


def _is_quote(record: Record, key: Hashable = None) -> bool:
    """Tokens may be called BID or RATE, but are not quoted against a pair."""
    is_pair = isinstance(key, str) and SLASHED.fullmatch(key)
    names = [name for name in record if isinstance(name, str) and (is_pair or not name.isupper())]
    if all(isinstance(record.get(side), list) for side in "ab"):
        return True
    return names_prices(names) or {"bids", "asks"} <= set(names)


def _best(levels: Any, choose: Any, options: TableOptions) -> Any:
    """Return the best price on one side of a book, whose levels are (price, size) or records."""
    prices = [level.get("price") if isinstance(level, Mapping) else level[0] for level in levels]
    return choose(map(as_float, parsed(prices, options)), default=None)


def _flat(record: Record, options: TableOptions) -> Record:
    if all(isinstance(record.get(side), list) and record[side] for side in "ab"):  # Kraken's
        return {"pair": record.get("pair"), "bid": record["b"][0], "ask": record["a"][0]}
    if not {"bids", "asks"} <= record.keys():
        return record
    others = {name: value for name, value in record.items() if name not in ("bids", "asks")}
    return others | {
        "bid": _best(record["bids"], max, options),
        "ask": _best(record["asks"], min, options),
    }


def _keyed(key: Hashable) -> dict[str, Any]:
    if isinstance(key, tuple) and len(key) == 2:
        return {"base": key[0], "quote": key[1]}
    return {"pair" if may_be_pair(key) else "currency": key}


def _against_one_base(feed: Record, options: TableOptions) -> list[Record] | None:
    """Return the rows of such as ``{"base": "USD", "rates": {"EUR": 0.9}}``."""
    rates = next((feed[key] for key in _RATES if isinstance(feed.get(key), Mapping)), None)
    if rates is None:
        return None
    base = next((feed[key] for key in _BASES if isinstance(feed.get(key), str)), None)
    shared = {"units": feed["amount"]} if "amount" in feed else {}
    by_day = rates if _are_records([*rates.values()]) else {feed.get("date"): rates}
    rows: list[Record] = []
    for day, each in by_day.items():
        for code, rate in each.items():
            # Some services put the base before each code.
            other = code.removeprefix(base) if base and "quotes" in feed and code != base else code
            ends = {"currency": other} if base is None else {"base": base, "quote": other}
            if other != (base or options.base):
                rows.append(ends | shared | {"rate": rate, "date": day})
    return rows


def _is_pair_with_prices(row: Any) -> bool:
    is_triple = isinstance(row, list | tuple) and len(row) == 3 and isinstance(row[1], float)
    return is_triple and isinstance(row[0], str) and may_be_pair(row[0])


def _records(feed: Any, options: TableOptions) -> Sequence[Record] | None:
    if comes_from("pandas", feed, "Series") and feed.index.nlevels == 1:
        feed = feed.to_dict()
    if comes_from("pandas", feed, "DataFrame") and {"bid", "ask"} <= set(feed.index[:100]):
        feed = feed.to_dict()  # made from a dict of tickers, so each is a column
    if _are_records(feed):
        return [row for item in feed for row in _against_one_base(item, options) or [item]]
    if isinstance(feed, list) and feed and all(map(_is_pair_with_prices, feed)):
        return [{"pair": pair, "bid": bid, "ask": ask} for pair, bid, ask in feed]
    if not isinstance(feed, Mapping) or not feed:
        return None
    if (rows := _against_one_base(feed, options)) is not None:
        return rows
    for key in _ENVELOPES:
        if isinstance(feed.get(key), Mapping | list) and (inner := _records(feed[key], options)):
            return inner
    values = list(feed.values())
    if _are_records(values):
        is_tickers = any(map(_is_quote, values, feed))
        return [{**record, **_keyed(key)} for key, record in feed.items()] if is_tickers else None
    if _is_quote(feed):  # one ticker, unless these are columns
        is_one = any(
            isinstance(value, str) and is_name_for("pair", str(name))
            for name, value in feed.items()
        )
        return [feed] if is_one else None
    if all(isinstance(value, list | tuple) and len(value) == 2 for value in values):
        are_prices = all(
            as_float(p) == as_float(p) or is_missing(p) or str(p)[:1].isdigit()
            for v in values
            for p in v
        )
        if are_prices and all(
            isinstance(key, tuple) or (may_be_pair(key) and not key.isalpha()) or str(key).isupper()
            for key in feed
        ):
            return [_keyed(key) | {"bid": bid, "ask": ask} for key, (bid, ask) in feed.items()]
    if all(isinstance(key, str) for key in feed) and all(
        isinstance(v, str | Number) or is_missing(v) for v in values
    ):
        if options.base is not None or options.quote is not None:
            own = options.base or options.quote
            return [{"currency": key, "rate": rate} for key, rate in feed.items() if key != own]
        if any(map(may_be_pair, feed)):
            return [{"pair": key, "rate": rate} for key, rate in feed.items()]
    return None


def feed_columns(feed: Any, options: TableOptions) -> dict[Hashable, list[Any]] | None:
    """Return the columns of a list of records or of a feed's message, and else None."""
    if (found := _records(feed, options)) is None:
        return None
    records = [_flat(record, options) for record in found]
    names = dict.fromkeys(name for record in records for name in record) or (
        "base",
        "quote",
        "rate",
    )
    return {name: [record.get(name) for record in records] for name in names}
