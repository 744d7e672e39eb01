"""RCPSP/max instances as ProGen/max writes them. Only the time lags are read.

The first line starts with the number n of real activities. Each of the next n + 2 lines holds an
event, its number of modes, its number of successors, those, and the least lag to each in brackets.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from potentia._files.streams.messages import quote
from potentia._files.streams.text import Text
from potentia._schedule.plans.plan import Plan
from potentia._schedule.rules import Rule

_OPENING = re.compile(rb"\s*\d+(?:[ \t]+\d+)*[ \t]*[\r\n]\s*0\s+\d+\s+\d[\d\s]*\[")
_INTEGER = re.compile(rb"[-+]?\d{1,18}")


def looks_like_rcpsp(head: bytes) -> bool:
    return _OPENING.match(head) is not None


def filled_lines(text: Text) -> Iterator[bytes]:
    """`text.line` is the number of the line in hand."""
    while text.fill():
        if line := text.peek_line().strip():
            yield line
        text.skip_line()


def integers(text: Text, words: bytes) -> list[int]:
    for word in words.split():
        if not _INTEGER.fullmatch(word):
            raise text.error(f"expected an integer, not {quote(word)}{text.truncation_hint()}")
    return list(map(int, words.split()))


def _rules_of(text: Text, line: bytes, event: int, last: int) -> list[Rule]:
    opening, bracket, rest = line.partition(b"[")
    numbers = integers(text, opening)
    if len(numbers) < 3 or numbers[0] != event:
        raise text.error(f"expected event {event}, its modes and its successors, not {quote(line)}")
    _, modes, count, *successors = numbers
    if modes != 1:
        raise text.error(f"event {event} has {modes} modes; only single-mode files can be read")
    lags = integers(text, rest.translate(bytes.maketrans(b"[]", b"  ")))
    if not count == len(successors) == len(lags) or (bracket and not rest.endswith(b"]")):
        raise text.error(
            f"event {event} declares {count} successors, and has {len(successors)} with "
            f"{rest.count(b']')} lags in brackets{text.truncation_hint()}"
        )
    for successor in successors:
        if not 0 <= successor <= last:
            raise text.error(f"the successor {successor} is no event: those are 0 to {last}")
    return [Rule(event, later, lag) for later, lag in zip(successors, lags, strict=True)]


def rcpsp_plan(text: Text) -> Plan:
    lines = filled_lines(text)
    sizes = integers(text, next(lines, b""))
    if not sizes or sizes[0] < 0:
        raise text.error("an RCPSP/max file starts with its number of activities")
    last = sizes[0] + 1
    rules = []
    for event in range(last + 1):
        if (line := next(lines, None)) is None:
            raise text.error(f"the file ends before event {event} of 0 to {last}: it is truncated")
        rules += _rules_of(text, line, event, last)
    return Plan(0, range(last + 1), rules, end=last)
