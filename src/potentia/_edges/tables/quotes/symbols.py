"""Tells the two currencies of a pair, however its symbol is written."""

from __future__ import annotations

import re
from collections.abc import Collection, Hashable, Sequence

from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.records import quote
from potentia._edges.tables.rules import Rule

Pair = tuple[str, str]

_ISO_4217 = (
    "AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP "
    "BYN BZD CAD CDF CHF CLP CNH CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD GBP "
    "GEL GHS GMD GNF GTQ GYD HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR "
    "KRW KWD KYD KZT LAK LBP LKR LRD LYD MAD MDL MGA MKD MMK MNT MOP MUR MVR MWK MXN MYR MZN NAD "
    "NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SCR SDG SEK SGD "
    "SOS SRD SYP THB TJS TMT TND TRY TTD TWD TZS UAH UGX USD UYU UZS VES VND XAF XAG XAU XCD XDR "
    "XOF XPF YER ZAR ZMW"
)
# Tokens in which others are priced. Kraken puts X or Z before some codes.
_QUOTE_TOKENS = (
    "USDT USDC USDP USDD USDE USD1 BUSD TUSD FDUSD PYUSD RLUSD DAI AEUR EURC EURI EURT BIDR IDRT "
    "BTC XBT ETH BNB SOL XRP TRX DOGE XXBT XETH ZUSD ZEUR ZGBP ZJPY ZCAD"
)
_OTHER_TOKENS = (
    "AAVE ADA ALGO APT ARB ATOM AVAX BAT BCH DASH DOT EOS ETC FET FIL GRT HBAR ICP LINK LTC MATIC "
    "NEAR NEO OP PAXG PEPE SHIB STETH SUI TON UNI VET WBTC WETH XLM XLTC XMR XTZ XXRP ZEC"
)
_QUOTES = frozenset(f"{_ISO_4217} {_QUOTE_TOKENS}".split())
CURRENCIES = _QUOTES | frozenset(_OTHER_TOKENS.split())

SLASHED = re.compile(r"([^\W\d][\w.]*|\d+[^\W\d][\w.]*) ?/ ?([^\W\d][\w.]*)(?::[\w.-]+)?")
_PARTED = (
    re.compile(r"([^/]+?) ?/ ?([^/]+)"),
    re.compile(r"([^\W_]+) ?(?:->|[-_:. ]) ?([^\W_]+)"),
)
# Bitfinex puts a "t" in front, and Yahoo "=X" behind.
_JOINED = re.compile(r"(?:t(?=[A-Z]{6}))?([A-Za-z0-9]{4,30})(?:=X)?")
_CONTRACT = re.compile(r"[^/]+/[^/:]+:.+|.+[-_](?:SWAP|PERP|PERPETUAL|\d{6,8})", re.IGNORECASE)


def is_contract(symbol: Hashable) -> bool:
    return isinstance(symbol, str) and _CONTRACT.fullmatch(symbol[:200]) is not None


def may_be_pair(symbol: Hashable) -> bool:
    """Return whether a symbol has two parts, or is too long for one currency's code."""
    return isinstance(symbol, str) and (len(symbol) > 5 or bool(_splits(symbol, ())))


def _splits(symbol: Hashable, named: Collection[str]) -> list[Pair]:
    if not isinstance(symbol, str) or len(symbol) > 200:
        return []
    for spelling in _PARTED:
        if parts := spelling.fullmatch(symbol.strip()):
            return [(parts[1], parts[2])]
    if not (joined := _JOINED.fullmatch(symbol.strip())) or joined[1].upper() in CURRENCIES:
        return []
    text, upper = joined[1], joined[1].upper()
    return [
        (text[:cut], text[cut:])
        for cut in range(1, len(text))
        if upper[cut:] in _QUOTES
        or upper[cut:] in named
        or upper[:cut] in named
        or (2 * cut == len(text) == 6 and text.isalpha())
    ]


def split_pairs(symbols: Sequence[Hashable], options: TableOptions) -> list[Pair]:
    """Return the base and the quote of each, or raise ValueError for one that is ambiguous.

    Of the ways to split a joined symbol, the best has the most halves that the caller named, and
    then the most that are well known or stand in the table's clear symbols.
    """
    named = {code.upper() for code in options.currencies}
    ways = [_splits(symbol, named) for symbol in symbols]
    seen = {code.upper() for splits in ways if len(splits) == 1 for code in splits[0]}

    def merit(pair: Pair) -> tuple[int, ...]:
        codes = [code.upper() for code in pair]
        known = sum(code in CURRENCIES or code in seen for code in codes)
        return (
            sum(code in named for code in codes),
            known,
            codes[1] in seen,
            len(pair[0]) == len(pair[1]) == 3,
        )

    pairs = []
    for symbol, splits in zip(symbols, ways, strict=True):
        best = splits
        if len(splits) > 1:
            highest = max(map(merit, splits))
            best = [pair for pair in splits if merit(pair) == highest]
        if len(best) != 1:
            either = f", which may be {' or '.join(map('/'.join, best))}" * bool(best)
            raise options.refusal(Rule.JOINED_SYMBOL, pair=quote(str(symbol)), ways=either)
        pairs.append(best[0])
    return pairs
