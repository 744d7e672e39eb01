"""Turns the prices in a table of quotes into rates: what one of the tail buys of the head."""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Mapping
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import is_missing
from potentia._edges import EdgeList
from potentia._edges.tables.columns import SAMPLE_ROWS, Column
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.quotes.columns import IS_ASK, fee_unit, is_name_for, is_open, key_of
from potentia._edges.tables.quotes.symbols import SLASHED, is_contract, split_pairs
from potentia._edges.tables.records import ReadReport, quote
from potentia._edges.tables.rules import Rule
from potentia._edges.tables.unused import A_DATE, UNKNOWN
from potentia._edges.tables.weights import Weights, absent, gaps

Mask = NDArray[np.bool_]

_NARROW = (np.float16, np.float32)
# As in "100 JPY" and "JPY (100)".
_WITH_UNITS = re.compile(r"(10*) ([A-Z]{3})|([A-Z]{3}) ?\((10*)\)")
_LARGE_FEE = 0.05


def parsed(values: Weights, options: TableOptions) -> Weights:
    """Return the values with text read as numbers, for feeds that send prices so."""
    if not isinstance(values, list) or not any(
        issubclass(kind, str) for kind in set(map(type, values))
    ):
        return values
    from potentia._edges.tables.text_column import TextColumn

    return TextColumn(
        [None if is_missing(v) else str(v) for v in values], options.decimal
    ).weights()


def as_float(value: Any) -> float:
    """Return NaN for what is no number."""
    try:
        return float(value) if isinstance(value, Number) else math.nan  # type: ignore[arg-type]
    except OverflowError:
        return math.inf
    except (TypeError, ValueError):
        return math.nan


def _as_floats(values: Weights) -> NDArray[Any]:
    """Narrow floats stay narrow, as a sign of their round-off."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "iuf":
        dtype = values.dtype if values.dtype.type in _NARROW else np.float64
        with np.errstate(over="ignore"):
            return np.asarray(np.ma.filled(values.astype(dtype), np.nan))
    return np.array([as_float(value) for value in values], np.float64)


def coarsest_type(values: Weights) -> type[np.floating[Any]]:
    """Return the type whose round-off these rates may carry."""
    is_typed = isinstance(values, np.ndarray) and values.dtype.kind != "O"
    kinds = {values.dtype.type} if is_typed else set(map(type, values))  # type: ignore[union-attr]
    return next((kind for kind in _NARROW if kind in kinds), np.float64)


def checked_rates(
    quotes: EdgeList, what: str = "rate", is_out: Mask | bool = False, advice: str = ""
) -> NDArray[Any]:
    """Return the weights as floats, or raise an error for the first bad quote that is not out."""
    values = quotes.weights
    rates = _as_floats(values)
    is_good = ((rates > 0) & (rates < math.inf)) | is_out
    if is_good.all():
        return rates
    row = int(is_good.argmin())
    value = values[row].item() if isinstance(values[row], np.generic) else values[row]
    tail, head = (quotes.nodes[ends[row]] for ends in (quotes.tails, quotes.heads))
    subject = f"the {what} of the quote {tail!r} -> {head!r}"
    if value is np.ma.masked or is_missing(value):
        raise ValueError(f"{subject} is missing{advice.format(math.nan)}")
    if not isinstance(value, Number) or isinstance(value, complex):
        raise TypeError(f"{subject} must be a number, not {value!r:.60}")
    advice = advice.format(0) if rates[row] == 0 else ""
    raise ValueError(
        f"{subject} is {rates[row]:g}; it must be above zero, and finite as a float{advice}"
    )


def _keeping_type(rates: NDArray[Any], given: Weights) -> Weights:
    """Return the rates in the narrow types that they came in, as a sign of their round-off."""
    if (kind := coarsest_type(given)) is np.float64:
        return rates
    if isinstance(given, np.ndarray):
        with np.errstate(over="ignore"):
            return rates.astype(kind)
    pairs = zip(given, rates.tolist(), strict=True)
    return [type(old)(new) if isinstance(old, _NARROW) else new for old, new in pairs]


class _Quotes:
    """The rows, and what the further columns say of each."""

    def __init__(
        self,
        rows: EdgeList,
        columns: Mapping[str, Column],
        options: TableOptions,
        report: ReadReport,
    ) -> None:
        self.rows, self.columns, self.options, self.report = rows, columns, options, report
        self.is_halted = np.zeros(len(rows.tails), bool)
        self.units = np.ones(len(rows.tails))  # of the tail, that a price is for
        if "pair" in report.columns or "currency" in report.columns:
            self._split_ends()
        if "status" in columns:
            self.is_halted |= ~self.meanings(
                "status", lambda v: is_open(v, report.columns["status"])
            )
        self._take_units()

    def title(self, role: str) -> str:
        return quote(self.report.columns[role], 30)

    def meanings(self, role: str, meaning: Any) -> Mask:
        codes, values = self.columns[role].codes()
        meanings = [meaning(value) for value in values]
        for code in np.unique(codes).tolist():
            if meanings[code] is None:
                raise ValueError(
                    f"{quote(str(values[code]))} in column {self.title(role)} is no known "
                    f"{role}; {self.options.spell('ignore')} leaves the column out"
                )
        return np.array(meanings, bool)[codes]

    def _with_ends(self, ends: list[tuple[Hashable, Hashable]]) -> None:
        """`ends` has for each node what it stands for as a tail, and as a head."""
        rows, positions = self.rows, dict[Hashable, int]()
        places = np.array(
            [[positions.setdefault(name, len(positions)) for name in pair] for pair in ends],
            np.int32,
        ).reshape(-1, 2)
        self.rows = rows._replace(
            tails=places[rows.tails, 0], heads=places[rows.heads, 1], nodes=[*positions]
        )

    def _split_ends(self) -> None:
        """Both ends of each row have been read as its pair, or as its one currency."""
        options, symbols = self.options, self.rows.nodes
        ends: list[tuple[Hashable, Hashable]]
        if options.base is not None:
            ends = [(options.base, currency) for currency in symbols]
        elif options.quote is not None:
            ends = [(currency, options.quote) for currency in symbols]
        else:
            are_contracts = np.fromiter(map(is_contract, symbols), bool, len(symbols))
            ends = [*split_pairs([s for s in symbols if not is_contract(s)], options)]
            if are_contracts.any():
                pair = quote(str(symbols[int(are_contracts.argmax())]))
                if not ends:
                    raise ValueError(
                        f"these are contracts, such as {pair}, which exchange no currencies"
                    )
                options.doubt(Rule.CONTRACTS, self.report, pair=pair)
                self.is_halted |= are_contracts[self.rows.tails]
                ends = [ends[max(index, 0)] for index in (~are_contracts).cumsum() - 1]
        self._with_ends(ends)

    def _take_units(self) -> None:
        rows = self.rows
        if per := re.search(r"per\W?(10+)\b", self.report.columns.get("weight", "").lower()):
            self.units *= int(per[1])
        if "units" in self.columns:
            units = rows._replace(weights=parsed(self.columns["units"].weights(), self.options))
            self.units *= checked_rates(units, "number of units", self.is_halted)
        if isinstance(rows.nodes, range):
            return
        found = [isinstance(name, str) and _WITH_UNITS.fullmatch(name) for name in rows.nodes]
        if any(found):
            counts = np.array([float(m[1] or m[4]) if m else 1 for m in found])
            self.units *= counts[rows.tails] / counts[rows.heads]
            names = [m[2] or m[3] if m else name for m, name in zip(found, rows.nodes, strict=True)]
            self._with_ends(list(zip(names, names, strict=True)))

    def kept_shares(self) -> NDArray[np.float64] | float:
        """What is left of a trade after its fee. A blank is no fee."""
        if "fee" not in self.columns:
            return 1
        codes, values = self.columns["fee"].codes()
        texts = ["" if is_missing(value) else str(value).strip() for value in values]
        units = np.array(
            [fee_unit("%" if "%" in text else self.report.columns["fee"]) for text in texts]
        )
        numbers = parsed([text.rstrip("% ").replace(",", ".") for text in texts], self.options)
        fees = np.nan_to_num(_as_floats(numbers)) * units
        is_used = np.bincount(codes % max(len(values), 1), minlength=len(values)) > 0
        if (is_bad := is_used & ~((fees >= 0) & (fees < 1))).any():
            raise ValueError(
                f"the fee {quote(texts[is_bad.argmax()])} in column {self.title('fee')} must be "
                "at least 0 and below 1, or 100%"
            )
        if (is_large := is_used & (units == 1) & (fees >= _LARGE_FEE)).any():
            self.options.doubt(
                Rule.LARGE_FEES,
                self.report,
                column=self.title("fee"),
                fee=float(fees[is_large.argmax()]),
            )
        return np.asarray(1 - fees[codes])

    def prices(self, values: Weights, what: str) -> NDArray[np.float64]:
        """The price of one unit, with NaN where there is no quote."""
        no_edge, is_out = self.options.no_edge, self.is_halted
        if no_edge is not None:  # a feed may have both zeros and nulls
            is_out = is_out | absent(values, no_edge) | gaps(values)
        advice = "; no_edge={} leaves out such quotes"
        prices = checked_rates(self.rows._replace(weights=values), what, is_out, advice)
        return np.where(is_out, np.nan, prices.astype(np.float64))

    def question_repeats(self, rates: NDArray[np.float64]) -> None:
        """Two rates for one trade are in order only on two venues, or at two levels of a book."""
        rows, report = self.rows, self.report
        dates = [name for name, why in report.ignored.items() if why in (A_DATE, "a time")]
        is_told = any(
            why == UNKNOWN and key_of(name).endswith(("date", "day"))
            for name, why in report.ignored.items()
        )
        if (
            is_told
            or self.options.settle(Rule.QUOTED_TWICE)
            or (not dates and {"side", "venue"} & self.columns.keys())
        ):
            return
        keys = rows.tails.astype(np.int64) << 32 | rows.heads
        ordered = np.sort(keys)
        if not (ordered[1:] == ordered[:-1]).any():
            return
        venues = (
            self.columns["venue"].codes()[0] if "venue" in self.columns else np.zeros(len(keys))
        )
        order = np.lexsort((rates, venues, keys))
        this, last = order[1:], order[:-1]
        is_repeat = (
            (keys[this] == keys[last])
            & (venues[this] == venues[last])
            & (rates[this] > rates[last])
        )
        if is_repeat.any():
            tail, head = (
                quote(str(rows.nodes[ends[this[is_repeat.argmax()]]]), 30) for ends in rows[:2]
            )
            when = "".join(f", perhaps for each {quote(name, 30)}" for name in dates[:1])
            self.options.doubt(Rule.QUOTED_TWICE, report, tail=tail, head=head, when=when)


def question_currencies(rows: EdgeList, options: TableOptions, report: ReadReport) -> None:
    """Point out currencies that look like the names of columns, like pairs or like prices."""
    if isinstance(rows.nodes, range) or not len(rows.tails):
        return
    tails, heads = ([rows.nodes[end] for end in ends[:SAMPLE_ROWS].tolist()] for ends in rows[:2])
    if (
        all(isinstance(tail, str) and SLASHED.fullmatch(tail) for tail in tails)
        or all(isinstance(head, float) for head in heads)
        or not {"bid", "ask", "price", "rate", "last", "rates"}.isdisjoint(tails + heads)
    ):
        first, second = (quote(str(ends[0]), 30) for ends in (tails, heads))
        options.doubt(Rule.NO_CURRENCIES, report, first=first, second=second)


def as_quotes(
    rows: EdgeList, columns: Mapping[str, Column], options: TableOptions, report: ReadReport
) -> tuple[EdgeList, Weights | None]:
    """Return the rows with their rates, and the rates back. NaN is no quote.

    A bid sells the base, and an ask buys it, at one over the price.
    """
    quotes, given = _Quotes(rows, columns, options, report), parsed(rows.weights, options)
    rows, kept = quotes.rows, quotes.kept_shares()
    has_asks = "reverse_weight" in columns and is_name_for("ask", report.columns["reverse weight"])
    prices = quotes.prices(given, "bid" if has_asks else "rate")
    rates, back = prices / quotes.units, None
    with np.errstate(over="ignore", divide="ignore"):
        if "side" in columns:
            is_ask = quotes.meanings("side", lambda value: IS_ASK.get(key_of(value)))
            tails, heads = np.where(is_ask, rows[1::-1], rows[:2])
            quotes.rows = rows = rows._replace(tails=tails, heads=heads)
            rates = np.where(is_ask, 1 / rates, rates)
        if "reverse_weight" in columns:
            given_back = parsed(columns["reverse_weight"].weights(), options)
            asks = quotes.prices(given_back, "ask" if has_asks else "reverse rate")
            back = _keeping_type(quotes.units * (1 / asks if has_asks else asks) * kept, given_back)
            if (
                has_asks
                and "sell" in key_of(report.columns["reverse weight"])
                and len(asks)
                and (prices > asks).all()
            ):
                options.doubt(
                    Rule.CROSSED,
                    report,
                    bid=quotes.title("weight"),
                    ask=quotes.title("reverse weight"),
                )
    quotes.question_repeats(rates)
    question_currencies(rows, options, report)
    return rows._replace(weights=_keeping_type(rates * kept, given)), back
