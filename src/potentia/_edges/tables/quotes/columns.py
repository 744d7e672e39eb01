"""Which column of a table of quotes is which, by the names that exchanges and banks use."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from potentia._edges.tables import vocabulary as words
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.quotes.symbols import CURRENCIES, SLASHED, may_be_pair, split_pairs
from potentia._edges.tables.records import ReadReport, Table
from potentia._edges.tables.rules import Rule
from potentia._edges.tables.unused import Subject, account_for_unused
from potentia._edges.tables.weights import gaps

_CURRENCY = "(?:currency|ccy|asset|token|coin|symbol|code)*"
_PRICE = "1?(?:price|px|rate)?"
# Patterns for squeezed names, the likeliest first.
NAMES = {
    "base": (f"base{_CURRENCY}",),
    "quote": (f"(?:quoted?|counter|terms?|target){_CURRENCY}",),
    "from": (f"(?:from|source|sell){_CURRENCY}|(?:currency|ccy|asset|token)(?:from|in)",),
    "to": (f"(?:to|target|buy){_CURRENCY}|(?:currency|ccy|asset|token)(?:to|out)",),
    "pair": (
        "(?:currency|ccy|fx|trading)?pair|cross",
        "symbol|ticker|(?:instrument|market|product)(?:id|name|code)?|instid",
    ),
    "currency": (
        "(?:currency|iso|char|alpha)?code|iso",
        "currency|ccy|symbol|ticker|asset|coin|token",
    ),
    "bid": (f"(?:best|highest)?bid{_PRICE}", f"(?:we|bank)?(?:buy|buying|purchase){_PRICE}"),
    "ask": (f"(?:best|lowest)?(?:ask|offer){_PRICE}", f"(?:we|bank)?(?:sell|selling|sale){_PRICE}"),
    "rate": (
        r"(?:exchange|fx|spot|conversion)?rates?(?:per\d+\w*)?",
        f"mid(?:dle)?{_PRICE}",
        "(?:spot)?(?:price|px)",
        f"last(?:trade)?{_PRICE}",
        f"close{_PRICE}",
    ),
    "units": ("(?:currency)?units?|nominal|per|scale|multiplier|multiple", "amount|quantity|qty"),
    "fee": (
        "taker(?:fee|commission)?(?:rate|pct|percent|bps?)?",
        "(?:trading|swap)?(?:fees?|commission)(?:rate|pct|percent|percentage|bps?|tier)?",
    ),
    "side": ("(?:order|book)?side|bidask|buysell", "(?:order|quote|price|rate)?type|direction"),
    "status": ("(?:market|trading)?(?:status|state)|(?:is)?(?:active|enabled|trading|tradable)",),
    "halt": ("(?:is)?(?:halted|frozen|suspended|delisted|inactive|(?:trading)?disabled)",),
    "venue": (
        "pool(?:id|address)?|(?:pair|lp)address",
        "(?:exchange|venue|bank|broker|dealer|provider|dex|platform|source|market)(?:id|name)?",
    ),
}
IS_ASK = dict.fromkeys(("bid", "bids", "b", "buy", "buying"), False)
IS_ASK |= dict.fromkeys(("ask", "asks", "a", "offer", "sell", "s", "selling"), True)
_OPEN = "trading online active open live enabled normal ok tradable"
_HALTED = (
    "break halt halted offline inactive closed suspend suspended disabled delisted frozen paused "
    "maintenance cancelonly postonly pretrading posttrading endofday untradable"
)
_IS_OPEN = dict.fromkeys(_OPEN.split(), True) | dict.fromkeys(_HALTED.split(), False)
_ABOUT_QUOTES = {
    "a statistic": "high low open close last mid vwap change chg percent percentage pct average "
    "avg spread count trades price px prev previous rank cap marketcap mark",
    "a size": "volume vol size sz qty quantity liquidity turnover depth level reserve reserves tvl",
    "about the market": "symbol pair ticker market instrument exchange venue source provider "
    "country currency precision decimals limits maker makerfee spot "
    "margin address block sequence seq nonce",
    "a time": "time",
}
_SLASHED_COLUMNS = 50
_CODE = re.compile(r"(?:10* )?[A-Z][A-Z0-9]{1,5}")


def quotes_subject(options: TableOptions, is_book: bool = False) -> Subject:
    is_fee_settled = options.fee or options.weight is not None
    fees = (
        {"a fee that an option replaces": "fee fees commission taker bps"} if is_fee_settled else {}
    )
    return Subject(
        fees | _ABOUT_QUOTES | ({"a level's size": "amount total"} if is_book else {}),
        if_constant="date day type kind tenor chain network",
        suspect="(?!)" if is_fee_settled else "^(?!maker).*(?:fee|commission)",
    )


def _named(header: Sequence[str], role: str, among: Sequence[int]) -> list[int]:
    return [column for column in words.columns_named(header, NAMES[role]) if column in among]


def is_name_for(role: str, name: str) -> bool:
    return bool(words.columns_named([name], NAMES[role]))


def names_prices(names: Sequence[str]) -> bool:
    return any(words.columns_named(names, NAMES[role]) for role in ("bid", "ask", "rate"))


def names_quotes(header: Sequence[str]) -> bool:
    """Return whether the names are those of a table of quotes."""
    has = {
        role for role in ("base", "quote", "from", "to") if words.columns_named(header, NAMES[role])
    }
    return (
        names_prices(header)
        or has >= {"base", "quote"}
        or has >= {"from", "to"}
        or bool(words.columns_named(header, NAMES["pair"][:1]))
        or len(_currency_columns(header)) > 1
    )


def key_of(value: object) -> str:
    return words.squeeze(str(value).removesuffix(".0"))


def is_open(value: object, name: str) -> bool | None:
    """Return whether a value in the column of statuses says that its market trades."""
    truth = words.truth_of(value)
    return _IS_OPEN.get(key_of(value)) if truth is None else truth != is_name_for("halt", name)


class _Roles:
    def __init__(self, table: Table, free: Sequence[int], options: TableOptions) -> None:
        self.table, self.options, self.header = table, options, table.header or []
        self.free = list(free)
        self.found: dict[str, int] = {}
        self.has_counterpart = options.base is not None or options.quote is not None

    def take(self, **roles: int) -> None:
        self.found |= roles
        self.free = [column for column in self.free if column not in roles.values()]

    def named(self, role: str, *, numbers: bool | None = None) -> list[int]:
        """The free columns with a name for the role, that hold numbers or do not."""
        return [
            column
            for column in _named(self.header, role, self.free)
            if numbers is None
            or not self.texts(column)
            or bool(self.table.preview(column).content()) == numbers
        ]

    def texts(self, column: int) -> list[str]:
        return [str(value) for value in self.table.preview(column).sample()]

    def holds_codes(self, column: int) -> bool:
        texts = self.texts(column)
        return 2 * sum(_CODE.fullmatch(text) is not None for text in texts) > len(texts)

    def holds_pairs(self, column: int) -> bool:
        texts = self.texts(column)
        if self.header and words.columns_named([self.header[column]], NAMES["pair"][:1]):
            return True
        if self.header and is_name_for("pair", self.header[column]):
            return 2 * sum(map(may_be_pair, texts)) >= len(texts)
        return bool(texts) and all(map(SLASHED.fullmatch, texts))

    def find_ends(self) -> None:
        ends = {role: self.named(role) for role in ("base", "quote", "from", "to")}
        for role in ("from", "to"):  # "buy" and "sell" may hold prices
            ends[role] = [
                c
                for c in ends[role]
                if not (names_prices([self.header[c]]) and self.table.preview(c).content())
            ]
        for tails, heads in ((ends["base"], ends["quote"]), (ends["from"], ends["to"])):
            if len(tails) == len(heads) == 1:
                return self.take(tail=tails[0], head=heads[0])
        if words.names_the_ends(self.header) or words.paired_ends(self.header):
            return None
        if not self.has_counterpart:
            pairs = (
                c
                for c in [*self.named("pair"), *self.free[:_SLASHED_COLUMNS]]
                if self.holds_pairs(c)
            )
            if (pair := next(pairs, None)) is not None:
                return self.take(tail=pair, head=pair)
        return self._find_currency(ends["base"] + ends["from"], ends["quote"] + ends["to"])

    def _find_currency(self, tails: list[int], heads: list[int]) -> None:
        """One column names a currency, and another column or an option what it stands against."""
        texts = [c for c in self.free[:_SLASHED_COLUMNS] if not self.table.preview(c).content()]
        named = sorted(self.named("currency", numbers=False), key=lambda c: not self.holds_codes(c))
        ends = [c for c in tails + heads if c in texts and self.holds_codes(c)]
        if self.has_counterpart:
            for column in [*named, *ends, *filter(self.holds_codes, texts), *texts][:1]:
                self.take(tail=column, head=column)
        elif named and len(ends) == 1:
            tail, head = (ends[0], named[0]) if ends[0] in tails else (named[0], ends[0])
            self.take(tail=tail, head=head)
        elif named and [c for c in texts if len(texts) == 1 or self.holds_codes(c)] == named[:1]:
            raise self.options.refusal(Rule.NO_BASE)

    def find_prices(self) -> None:
        bids, asks = self.named("bid"), self.named("ask")
        if bids and asks:
            self.take(weight=bids[0], reverse_weight=asks[0])
        elif rates := self.named("rate"):
            self.take(weight=rates[0])

    def find_qualifiers(self, has_asks: bool, report: ReadReport) -> None:
        """A column gets one of these roles only if its values bear the name out."""
        for column in () if has_asks else self.named("side"):
            texts = self.texts(column)
            if "side" not in self.found and texts and all(key_of(text) in IS_ASK for text in texts):
                self.take(side=column)
        for column in self.named("status") + self.named("halt"):
            known = [is_open(text, self.header[column]) is not None for text in self.texts(column)]
            if "status" not in self.found and 2 * sum(known) > len(known):
                self.take(status=column)
        if isinstance(self.options.fee, str):
            self.take(fee=self.table.find(self.options.fee, "fee", self.options.spell))
        elif not self.options.fee and self.options.weight is None:  # a named rate may be net
            for column in self.named("fee", numbers=True)[:1]:
                if (texts := self.texts(column)) and all(
                    _is_fee(text, self.header[column]) for text in texts
                ):
                    self.take(fee=column)
        for column in self.named("units", numbers=True)[:1]:
            self._find_units(column, report)
        for column in self.named("venue")[:1]:
            self.take(venue=column)

    def _find_units(self, column: int, report: ReadReport) -> None:
        """An amount may be a size instead, as it is in an order book."""
        texts = {re.sub(r"[.,]0$|[., ](?=000)", "", text) for text in self.texts(column)}
        is_sure = bool(words.columns_named([self.header[column]], NAMES["units"][:1]))
        if texts and (
            is_sure or ("side" not in self.found and all(re.fullmatch("10*", t) for t in texts))
        ):
            self.take(units=column)
            if not is_sure and "1" not in texts:
                self.options.doubt(Rule.AMOUNT_AS_UNITS, report, column=self.table.title(column))


def fee_unit(name: str) -> float:
    """Return the share that a fee of 1 is, by its column's name. A tier counts millionths."""
    units = {"%|pct|percent": 1e-2, r"bps?\b|basis": 1e-4, "tier|ppm": 1e-6}
    return next((unit for word, unit in units.items() if re.search(word, name.lower())), 1)


def _is_fee(text: str, name: str) -> bool:
    number = re.fullmatch(r"\s*(-?[\d.,]{1,30}(?:e-\d+)?)\s*(%?)\s*", text)
    try:
        return (
            number is not None
            and float(number[1].replace(",", ".")) * fee_unit(number[2] or name) < 1
        )
    except ValueError:
        return False


def quote_roles(
    table: Table,
    free: Sequence[int],
    chosen: Mapping[str, int],
    options: TableOptions,
    report: ReadReport,
) -> dict[str, int]:
    """Return the roles of the `free` columns. One that holds a pair is both its tail and head."""
    roles = _Roles(table, free, options)
    if not table.ends and "tail" not in chosen and "head" not in chosen:
        roles.find_ends()
    if roles.has_counterpart and roles.found.get("tail", 0) != roles.found.get("head", 1):
        cause = "`base=` and `quote=` name a currency, for a table that has only one in each row"
        raise ValueError(options.say(cause))
    if "weight" not in chosen and "reverse_weight" not in chosen:
        roles.find_prices()
    roles.find_qualifiers("reverse_weight" in {*chosen, *roles.found}, report)
    return roles.found


def has_ends_apart(table: Table, options: TableOptions) -> bool:
    """Return whether tails and heads each have their column, as the parser of edges needs."""
    if options.tail is not None or options.head is not None:
        return True
    roles = _Roles(table, range(len(table.names)), options)
    try:
        roles.find_ends()
    except ValueError:
        return False
    return not is_wide(table, options) and roles.found.get("tail", 0) != roles.found.get("head", 1)


def _currency_columns(header: Sequence[str]) -> list[int]:
    """The columns that are called after a currency or a pair, if most of those are well known."""
    named = [
        c
        for c, name in enumerate(header)
        if re.fullmatch(r"[A-Z]{3,5}(?:[/_-]?[A-Z]{3,5})?(?:=X)?", name.strip())
    ]
    named = [
        c
        for c in named
        if not re.fullmatch("DATE|TIME|BASE|DAY|AMOUNT|SOURCE|TIMESTAMP", header[c].strip())
    ]
    known = [c for c in named if {header[c].strip()[:3], header[c].strip()} & CURRENCIES]
    return named if 2 * len(known) > len(named) else []


def is_wide(table: Table, options: TableOptions) -> bool:
    """Return whether the table has a column for each currency, as the ECB's has."""
    header = table.header or []
    if options.columns or table.ends or names_prices(header) or words.names_the_ends(header):
        return False
    currencies = _currency_columns(header)
    return bool(currencies) and all(
        table.preview(c).content() or not table.preview(c).sample() for c in currencies[:20]
    )


def one_rate_to_a_row(
    table: Table, options: TableOptions, report: ReadReport
) -> tuple[Table, TableOptions]:
    """Return a wide table as base, quote and rate, and the options to read that with."""
    header = [name.strip() for name in table.header or []]
    ignored = {c for name in options.ignore for c in table.find_all(name, "ignore", options.spell)}
    columns = [column for column in _currency_columns(header) if column not in ignored]
    bases = _named(header, "base", range(len(header)))[:1]
    unused = [column for column in range(len(header)) if column not in {*columns, *bases}]
    account_for_unused(table, unused, quotes_subject(options), options, report)
    report.columns.update({f"rates of {header[column]}": header[column] for column in columns})
    report.columns.update(("base", header[column]) for column in bases)
    are_pairs = all(may_be_pair(header[column]) for column in columns)
    if not (are_pairs or bases or options.base or options.quote):
        raise options.refusal(Rule.NO_BASE)
    rows: list[tuple[Any, Any, Any]] = []
    for column in columns:
        rates = table.column(column).weights()
        pair = (
            split_pairs([header[column]], options)[0]
            if are_pairs
            else (options.base, header[column])
        )
        pair = (header[column], options.quote) if options.quote and not are_pairs else pair
        tails = (
            table.column(bases[0]).objects() if bases and not are_pairs else [pair[0]] * len(rates)
        )
        quotes = zip(tails, rates, gaps(rates), strict=True)
        rows += [
            (tail, pair[1], rate) for tail, rate, is_gap in quotes if not is_gap and tail != pair[1]
        ]
    melted = Table(["base", "quote", "rate"], [[row[c] for row in rows] for c in range(3)])
    return melted, replace(options, base=None, quote=None, ignore=())
