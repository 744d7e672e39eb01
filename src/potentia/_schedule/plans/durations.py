"""Spans of time as people write them, such as "5 days?", "1h 30m" or "PT8H", and their one unit."""

from __future__ import annotations

import datetime
import functools
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from numbers import Number
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from potentia._edges.tables.unused import is_date
from potentia._files.streams.messages import option, quote
from potentia._schedule.amounts import Kind, bound_of
from potentia._schedule.plans.sheets import PlanOptions, Real, Sheet

# From the shortest up.
_WORDS = {
    "milliseconds": "ms msec millisecond",
    "seconds": "s sec second",
    "minutes": "m min minute",
    "hours": "h hr hour",
    "days": "d dy day workday",
    "weeks": "w wk week",
    "months": "mo mon month",
}
_UNITS = {w + s: unit for unit, words in _WORDS.items() for w in words.split() for s in ("s", "")}
_UNITS["ms"] = "milliseconds"
# At the end of a column's squeezed name.
UNIT_PATTERN = "(?:(?:in)?(?:days?|hours?|hrs?|weeks?|minutes?|mins|seconds|secs?|months?|[dhw]))"
_WORKING_DAY, _CALENDAR_DAY = (8, 5), (24, 7)
_WEEKS_PER_MONTH = 4

_NUMBER = r"(?:\d(?:[\d.,]|[ '](?=\d{3}\b)){0,40}|[.,]\d{1,40})(?:e[-+]?\d{1,2}\b)?"
_TERM = re.compile(rf"({_NUMBER})\s*([a-z]*)\.?\s*")
_ISO = re.compile(r"p(-?)((?:[\d.]+[wd])*)(?:t((?:[\d.]+[hms])+))?")
_CLOCK = re.compile(r"(?:(-?\d{1,9}) days?,? \+?)?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,6})?))?")
# A mark that cannot be grouping thousands.
_DECIMAL_MARK = re.compile(r"([.,])(?:\d{1,2}|\d{4,})(?![\d.,])|(?:\b0|\d{4})([.,])\d")
_GROUPED = r"[1-9]\d{{0,2}}(?:{0}\d{{3}})+(?:{1}\d+)?"


class Written(NamedTuple):
    """A span that was given as text: its amounts by unit, where None is a bare number."""

    terms: dict[str | None, Fraction]


# Numbers and timedeltas stay as they came.
Span: TypeAlias = Any


def unit_in_name(name: str) -> str | None:
    """That of a column such as "Duration (days)" or "target_drtn_hr_cnt"."""
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+", name)
    bracketed = re.findall(r"[(\[]\s*(\w+)", name)
    plain = [word for word in words if word.lower() not in ("min", "m", "s", "second")]
    return next((_UNITS[w.lower()] for w in bracketed + plain[::-1] if w.lower() in _UNITS), None)


def learn_decimal_mark(sheet: Sheet, columns: Iterable[int]) -> None:
    """A number such as 10,5 shows what 1.200 means in the same columns."""
    cells = (cell for column in columns for cell in sheet.column(column))
    texts = {
        unicodedata.normalize("NFKC", cell)
        for cell in cells
        if isinstance(cell, str) and not isinstance(cell, Real)
    }
    marks = {found[1] or found[2] for text in texts if (found := _DECIMAL_MARK.search(text))}
    if sheet.decimal is None and len(marks) == 1:
        sheet.decimal = marks.pop()


def _number(text: str, decimal: str | None) -> Fraction:
    text = re.sub(r"[ ']", "", text)
    if decimal is None:
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
            raise ValueError(f"its comma may be a decimal mark or not; give {option('decimal')}")
        has_decimal_comma = text.count(",") == 1 and text.rfind(",") > text.rfind(".")
        decimal = "," if has_decimal_comma else "."
    other = "," if decimal == "." else "."
    if re.fullmatch(_GROUPED.format(re.escape(other), re.escape(decimal)), text):
        text = text.replace(other, "")
    try:
        return Fraction("" if other in text else text.replace(decimal, "."))
    except ValueError:
        raise ValueError(f"{quote(text)} is no number") from None


@functools.lru_cache(maxsize=256)  # a table repeats a few spans many times
def _written(text: str, decimal: str | None) -> Span:
    text = unicodedata.normalize("NFKC", text).casefold().replace("\u2212", "-").strip(" ?")
    if clock := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (float(part or 0) for part in clock.groups())
        return datetime.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if iso := _ISO.fullmatch(text):
        text = iso[1] + iso[2] + (iso[3] or "")
    if negative := re.fullmatch(r"\((.+)\)|(.+)-", text):
        text = "-" + (negative[1] or negative[2])
    sign, rest = -1 if text.startswith("-") else 1, re.sub(r"^[-+]\s*", "", text)
    terms: dict[str | None, Fraction] = {}
    at = 0
    while at < len(rest) or not terms:
        term = _TERM.match(rest, at)
        if term is None or None in terms or (terms and not term[2]):
            raise ValueError('write a number, perhaps with a unit, as in "5" or "5 days"')
        if term[2] and term[2] not in _UNITS:
            raise ValueError(f"the units are {', '.join(_WORDS)}, and not {quote(term[2])}")
        unit = _UNITS.get(term[2])
        terms[unit] = terms.get(unit, Fraction()) + sign * _number(term[1], decimal)
        at = term.end()
    return Written(terms)


def unit_called(word: Any) -> str | None:
    return _UNITS.get(str(word).strip().casefold())


def looks_like_span(cell: Any) -> bool:
    """Whether a cell is meant as one, though its unit or its mark may be wrong."""
    if isinstance(cell, str):
        return (
            not is_date(cell)
            and re.match(r"\W{0,3}(?:\d|pt?-?\d)", cell.strip(), re.IGNORECASE) is not None
        )
    return is_time(cell) or (isinstance(cell, Number) and not isinstance(cell, bool))


def span_of(cell: Any, unit: str | None, decimal: str | None) -> Span:
    """`unit` is the column's. A `ValueError` gives only the cause."""
    if isinstance(cell, str):
        span = _written(str(cell), "." if isinstance(cell, Real) else decimal)
        is_bare = isinstance(span, Written) and None in span.terms
        return Written({unit: span.terms[None]}) if is_bare else span
    if isinstance(cell, bool) or not isinstance(cell, Number | datetime.timedelta | np.number):
        raise ValueError("it is neither a number nor a span of time")
    return cell.item() if isinstance(cell, np.integer | np.float64) and not is_time(cell) else cell


def is_time(span: Span) -> bool:
    return isinstance(span, datetime.timedelta | np.timedelta64)


def _is_decimal(amount: Fraction) -> bool:
    return Fraction(repr(float(amount))) == amount


def plain(amount: Fraction) -> int | float | Fraction:
    """The plainest type in which a schedule takes it exactly."""
    if amount.denominator == 1:
        return amount.numerator
    return float(amount) if _is_decimal(amount) else amount


def _units_in(spans: Iterable[Span]) -> Counter[str]:
    written = (span for span in spans if isinstance(span, Written))
    return Counter(unit for span in written for unit, n in span.terms.items() if unit and n)


class Scale:
    """Brings the spans of one table to one unit, or to timedeltas if it has any."""

    def __init__(
        self,
        spans: Iterable[Span],
        named: str | None,
        options: PlanOptions,
        *,
        is_work: bool,
        others: Iterable[Span] = (),
    ) -> None:
        """`named` is the unit in the name of the main column, which its numbers are in.

        The `others` have a say in the unit only if the `spans` name none.
        """
        main = list(spans)
        spans = [*main, *others]
        self.warnings: list[str] = []
        self._has_times = any(map(is_time, spans))
        written = [span for span in spans if isinstance(span, Written)]
        counts = _units_in(main) or _units_in(spans)
        used = sorted({*_units_in(spans), *filter(None, [named])}, key=list(_WORDS).index)
        self._measure(used, options, is_work and not self._has_times)
        self._bare_unit = named or (next(iter(counts)) if len(counts) == 1 else None)
        self._is_unitless = not used and not self._has_times
        self.unit = (
            None if self._has_times else named or next(iter(dict(counts.most_common())), None)
        )
        if self.unit and not named and not all(_is_decimal(self._sum(s)) for s in written):
            self.unit = used[0]

    def _measure(self, used: list[str], options: PlanOptions, is_work: bool) -> None:
        given = {"hours_per_day": options.hours_per_day, "days_per_week": options.days_per_week}
        usual = dict(zip(given, _WORKING_DAY if is_work else _CALENDAR_DAY, strict=True))
        lengths = []
        for (name, value), longer in zip(given.items(), ("days", "weeks"), strict=True):
            amount, kind = bound_of(usual[name] if value is None else value, name, 0)
            if amount is None or amount <= 0 or kind > Kind.FLOAT:
                raise ValueError(f"{name} must be a number above zero, not {value!r}")
            lengths.append(amount)
            sides = {list(_WORDS).index(unit) >= list(_WORDS).index(longer) for unit in used}
            if is_work and value is None and len(sides) == 2:
                self.warnings.append(
                    f"the table mixes {used[0]} and {used[-1]}, so working time was assumed; "
                    f"confirm or change that with {option(name, usual[name])}"
                )
        day = 3600 * lengths[0]
        week = day * lengths[1]
        seconds = (Fraction(1, 1000), 1, 60, 3600, day, week, week * _WEEKS_PER_MONTH)
        self._seconds = dict(zip(_WORDS, seconds, strict=True))
        if "months" in used and (len(used) > 1 or self._has_times) and not is_work:
            del self._seconds["months"]

    def _sum(self, span: Written) -> Fraction:
        total = Fraction()
        for unit, amount in span.terms.items():
            unit = unit or self._bare_unit
            if amount and unit != self.unit and unit in self._seconds:
                amount *= Fraction(self._seconds[unit]) / self._seconds.get(self.unit or "", 1)
            total += amount
        return total

    def value(self, span: Span) -> Any:
        """A `ValueError` gives only the cause."""
        if is_time(span):
            return span
        is_bare = span.terms.get(None) if isinstance(span, Written) else span
        if is_bare and not self._is_unitless and (self._has_times or self._bare_unit is None):
            raise ValueError("it has no unit, and others have")
        if not isinstance(span, Written):
            return datetime.timedelta() if self._has_times else span
        if "months" in span.terms and "months" not in self._seconds:
            raise ValueError("a month has no fixed length; write it in days")
        if self._has_times:
            return datetime.timedelta(microseconds=round(self._sum(span) * 10**6))
        return plain(self._sum(span))


class Cell(NamedTuple):
    """A span, and what an error about it says."""

    span: Span
    row: int
    what: str

    @classmethod
    def read(
        cls,
        sheet: Sheet,
        row: int,
        what: str,
        value: Any,
        unit: str | None,
        main_unit: str | None = None,
    ) -> Cell:
        """`unit` is that of the cell's column or row. A number in `main_unit` stays as it is."""
        what = f"{what} is {quote(value) if isinstance(value, str) else repr(value)[:60]}"
        try:
            span = span_of(value, unit, sheet.decimal)
            if unit not in (None, main_unit) and isinstance(span, Number) and not is_time(span):
                span = Written({unit: Fraction(str(span))})
            return cls(span, row, what)
        except (ValueError, OverflowError) as error:
            raise sheet.error(row, f"{what}: {error}") from None

    def value(self, sheet: Sheet, scale: Scale) -> Any:
        try:
            value = scale.value(self.span)
            bound_of(value, "it", 0)
        except (ValueError, OverflowError, TypeError) as error:
            raise sheet.error(self.row, f"{self.what}: {error}") from None
        return value

    def percentage(self, sheet: Sheet) -> Fraction:
        if not isinstance(self.span, Written) or None not in self.span.terms:
            raise sheet.error(self.row, f"{self.what}: a percentage takes no unit")
        return self.span.terms[None]


def span_like(
    model: Any, unit: str | None, text: str, name: str, options: PlanOptions, *, is_work: bool
) -> tuple[Any, list[str]]:
    """Reads `text` as a span for a schedule that has this unit, and times like `model`.

    Also gives the warnings of what had to be assumed.
    """
    try:
        span = span_of(text, unit, options.decimal)
        if is_time(span) and not is_time(model):
            span = Written({"seconds": Fraction(str(span.total_seconds()))})
        if unit is None and not is_time(model) and set(span.terms) != {None}:
            raise ValueError("the file names no unit, so give it as a plain number")
        scale = Scale([model, span], unit, options, is_work=is_work)
        return scale.value(span), [
            warning.replace("the table", f"{name} with the table") for warning in scale.warnings
        ]
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{name} is {quote(text)}: {error}") from None
