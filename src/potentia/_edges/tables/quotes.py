"""Tables of exchange rates: their columns, and what a rate may be."""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.arrays import is_missing
from potentia._edges import EdgeList
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.records import ReadReport, Table, quote
from potentia._edges.tables.rules import Rule
from potentia._edges.tables.vocabulary import names_the_ends, paired_ends, squeeze
from potentia._edges.tables.weights import Weights, absent

_FILLER = re.compile(r"(?<=.)(?:currency|ccy|asset|token|symbol|code|price)+$|^best")
_ENDS = (
    (("base",), ("quote", "counter", "term", "terms", "target")),
    (("from", "source", "sell"), ("to", "target", "buy")),
)
_RATES = ("rate", "rates", "exchangerate", "fxrate", "spotrate", "conversionrate")
_BIDS, _ASKS = ("bid", "bidrate"), ("ask", "askrate", "offer")
_PAIRS = ("pair", "currencypair", "ccypair", "fxpair", "tradingpair", "cross")
_MAY_BE_PAIRS = ("symbol", "ticker", "instrument", "market", "product", "productid")
_FEES = re.compile(r"fee|commission")
_SLASHED = re.compile(r"([^\W\d][\w.]*) ?/ ?([^\W\d][\w.]*)")
_PAIR_SPELLINGS = (
    re.compile(r"([^/]+?) ?/ ?([^/]+)"),
    re.compile(r"([^\W_]+) ?(?:->|[-_:. ]) ?([^\W_]+)"),
    # Six letters are two codes of three, unless they end in a token that has four.
    re.compile(r"(?!..USD[TC])([A-Z]{3})([A-Z]{3})(?:=X)?", re.IGNORECASE),
)
_NARROW = (np.float16, np.float32)


def _stem(name: str) -> str:
    return _FILLER.sub("", squeeze(name))


def with_quote_columns(header: list[str] | None, options: TableOptions) -> TableOptions:
    """Return the options with the columns that are named as in a table of quotes chosen too."""
    stems = [_stem(name) for name in header or ()]

    def named(**roles: tuple[str, ...]) -> dict[str, Any]:
        found = {
            role: [column for column, stem in enumerate(stems) if stem in names]
            for role, names in roles.items()
        }
        is_clear = all(len(columns) == 1 for columns in found.values())
        is_open = found.keys().isdisjoint(options.columns)
        return {role: columns[0] for role, columns in found.items()} if is_clear and is_open else {}

    ends = next(filter(None, (named(tail=tails, head=heads) for tails, heads in _ENDS)), {})
    return replace(
        options, **ends, **(named(weight=_BIDS, reverse_weight=_ASKS) or named(weight=_RATES))
    )


def names_quotes(header: list[str]) -> bool:
    """Return whether any of the names is one that a table of quotes has."""
    return bool(with_quote_columns(header, TableOptions()).columns) or any(
        squeeze(name) in _PAIRS for name in header
    )


def pair_column(table: Table, options: TableOptions) -> int | None:
    """Return the one column that holds both ends, as in "EUR/USD", if no others hold them."""
    names = table.header or []
    has_ends = table.ends or names_the_ends(names) or paired_ends(names)
    if has_ends or options.tail is not None or options.head is not None:
        return None

    def holds_pairs(column: int) -> bool:
        name = squeeze(names[column]) if names else ""
        if name in _PAIRS:
            return True
        sample = [str(value) for value in table.preview(column).sample()]
        if name in _MAY_BE_PAIRS:
            return not sample or any(map(split_pair, sample))
        return bool(sample) and all(map(_SLASHED.fullmatch, sample))

    found = [column for column in range(min(len(table.names), 50)) if holds_pairs(column)]
    return found[0] if len(found) == 1 else None


def split_pair(pair: Hashable) -> tuple[str, str] | None:
    """Return the base and the quote, if it is clear where one ends."""
    if not isinstance(pair, str) or len(pair) > 200:
        return None
    match = next(filter(None, (way.fullmatch(pair.strip()) for way in _PAIR_SPELLINGS)), None)
    return match and (match[1], match[2])


def _between_currencies(rows: EdgeList) -> EdgeList:
    """Both ends of each row have been read as its pair."""
    positions: dict[str, int] = {}
    ends = np.empty((len(rows.nodes), 2), np.int32)
    for index, pair in enumerate(rows.nodes):
        if not (names := split_pair(pair)):
            raise ValueError(
                f"cannot tell the two currencies of the pair {quote(str(pair))}; "
                "write it with a slash, as in 'EUR/USD'"
            )
        ends[index] = [positions.setdefault(name, len(positions)) for name in names]
    return rows._replace(tails=ends[rows.tails, 0], heads=ends[rows.tails, 1], nodes=[*positions])


def question_fees(unused: Sequence[str], options: TableOptions, report: ReadReport) -> None:
    if fees := [name for name in unused if _FEES.search(squeeze(name))]:
        options.doubt(Rule.UNUSED_FEES, report, column=quote(fees[0]))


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


def checked_rates(quotes: EdgeList, what: str = "rate", no_edge: Any = None) -> NDArray[Any]:
    """Return the weights as floats, or raise an error that names the first bad quote."""
    values = quotes.weights
    rates = _as_floats(values)
    is_good = ((rates > 0) & (rates < math.inf)) | absent(values, no_edge)
    if is_good.all():
        return rates
    row = int(is_good.argmin())
    value = values[row].item() if isinstance(values[row], np.generic) else values[row]
    tail, head = (quotes.nodes[ends[row]] for ends in (quotes.tails, quotes.heads))
    subject = f"the {what} of the quote {tail!r} -> {head!r}"
    if value is np.ma.masked or is_missing(value):
        raise ValueError(f"{subject} is missing")
    if not isinstance(value, Number) or isinstance(value, complex):
        raise TypeError(f"{subject} must be a number, not {value!r:.60}")
    raise ValueError(f"{subject} is {rates[row]:g}; it must be above zero, and finite as a float")


def _keeping_type(rates: NDArray[Any], given: Weights) -> Weights:
    """Return the rates with the narrow scalars of a list still in their places."""
    if coarsest_type(given) is rates.dtype.type:
        return rates
    pairs = zip(given, rates.tolist(), strict=True)
    return [type(old)(new) if isinstance(old, _NARROW) else new for old, new in pairs]


def as_quotes(
    rows: EdgeList, reverse: Weights | None, options: TableOptions, report: ReadReport
) -> tuple[EdgeList, Weights | None]:
    """Return the rows with their rates checked, and the rates back: one over the ask."""
    if "pair" in report.columns:
        rows = _between_currencies(rows)
    has_asks = reverse is not None and _stem(report.columns["reverse weight"]) in _ASKS
    rates = checked_rates(rows, "bid" if has_asks else "rate", options.no_edge)
    checked = rows._replace(weights=_keeping_type(rates, rows.weights))
    if reverse is None:
        return checked, None
    what = "ask" if has_asks else "reverse rate"
    back = checked_rates(rows._replace(weights=reverse), what, options.no_edge)
    if has_asks:
        with np.errstate(over="ignore", divide="ignore"):
            back = np.where(absent(reverse, options.no_edge), back, 1 / back)
    return checked, _keeping_type(back, reverse)
