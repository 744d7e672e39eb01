"""A table with a row for each rule: two events, and a least or a greatest gap."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Hashable, Sequence

from potentia._edges.tables.unused import Subject
from potentia._edges.tables.vocabulary import columns_named, named_ends
from potentia._schedule.plans.durations import (
    UNIT_PATTERN,
    Cell,
    Scale,
    learn_decimal_mark,
    unit_called,
    unit_in_name,
)
from potentia._schedule.plans.plan import Plan
from potentia._schedule.plans.sheets import PlanOptions, Sheet, is_blank, labels_of
from potentia._schedule.plans.task_columns import find_switches, is_dropped, named
from potentia._schedule.rules import Rule

_EVENT = "(?:event|task|activity)?"
_EARLIER = (f"{_EVENT}(?:earlier|first|before|from|a|1){_EVENT}",)
_LATER = (f"{_EVENT}(?:later|second|then|after|to|b|2){_EVENT}",)
_GAP = f"(?:time)?(?:gap|lag|delay|time|duration)?{UNIT_PATTERN}?"
_LEAST = (f"(?:at)?least{_GAP}|min(?:imum|imal)?{_GAP}|lower(?:bound)?|lb",)
_GREATEST = (f"(?:at)?most{_GAP}|(?:max(?:imum|imal)?|greatest){_GAP}|upper(?:bound)?|ub",)
_PLAIN_GAPS = (f"(?:time)?(?:lag|gap|delay|duration){UNIT_PATTERN}?|{UNIT_PATTERN}",)
_NAMES = ("(?:rule)?name|rule|constraint", "label|description|reason|comment|notes?")
_ABOUT_RULES = Subject({"about the rule": "reason why rule constraint source priority status"})
_UNBOUNDED = {"least": "-(?:inf|infinity|\u221e)", "greatest": r"\+?(?:inf|infinity|\u221e)"}


def _ends(header: Sequence[str]) -> tuple[int, int] | None:
    pairs = [(columns_named(header, _EARLIER), columns_named(header, _LATER)), *named_ends(header)]
    return next(((earlier[0], later[0]) for earlier, later in pairs if earlier and later), None)


def _bounds(header: Sequence[str]) -> dict[str, int]:
    least = columns_named(header, _LEAST) or columns_named(header, _PLAIN_GAPS)
    found = {"least": least, "greatest": columns_named(header, _GREATEST)}
    return {bound: columns[0] for bound, columns in found.items() if columns}


def names_bounds(header: Sequence[str]) -> bool:
    return bool(columns_named(header, _LEAST + _GREATEST))


def names_rules(header: Sequence[str]) -> bool:
    """Whether this could be the header of a table of rules."""
    return _ends(header) is not None and bool(_bounds(header))


def _warn_of_lookalikes(events: list[Hashable], warn: Callable[[str], None]) -> None:
    """A slip in spelling makes a new event, and so cuts a chain of rules without any error."""
    spellings: dict[str, str] = {}
    for event in dict.fromkeys(event for event in events if isinstance(event, str)):
        folded = " ".join(unicodedata.normalize("NFKC", event).casefold().rstrip(".").split())
        if (other := spellings.setdefault(folded, event)) != event and len(folded) > 1:
            warn(f"{other!r} and {event!r} are two events; if they are one, spell them alike")
            return


def rule_plan(sheet: Sheet, options: PlanOptions) -> Plan:
    header, count = sheet.usable_header(options), len(sheet.rows)
    switches = find_switches(sheet, header)
    for row, values in enumerate(sheet.rows):
        if any(is_dropped(role, values[column]) for column, role in switches.items()):
            sheet.rows[row] = [""] * len(values)
    unit_columns = [c for c in named(header, "unit") if all(map(unit_called, sheet.filled(c)))][:1]
    first, second = _ends(header) or (0, 1)
    events = labels_of(sheet.column(first) + sheet.column(second), sheet.is_text)
    _warn_of_lookalikes(events, sheet.report.warnings.append)
    learn_decimal_mark(sheet, _bounds(header).values())
    cells: dict[tuple[int, str], Cell] = {}
    for bound, column in _bounds(header).items():
        for row, value in enumerate(sheet.column(column)):
            unit = unit_in_name(header[column]) or next(
                (unit_called(sheet.rows[row][c]) for c in unit_columns), None
            )
            if not (is_blank(value) or re.fullmatch(_UNBOUNDED[bound], value.strip().lower())):
                cells[row, bound] = Cell.read(sheet, row, f"the {bound} gap", value, unit)
    units = {unit_in_name(header[column]) for column in _bounds(header).values()} - {None}
    spans = [cell.span for cell in cells.values()]
    scale = Scale(spans, units.pop() if len(units) == 1 else None, options, is_work=False)
    gaps = {key: cell.value(sheet, scale) for key, cell in cells.items()}

    name_columns = columns_named(header, _NAMES)[:1]
    rules = []
    for row, (earlier, later) in enumerate(zip(events[:count], events[count:], strict=True)):
        least, greatest = gaps.get((row, "least")), gaps.get((row, "greatest"))
        if not any(sheet.rows[row]):
            continue
        if earlier is None or later is None:
            raise sheet.error(row, "a rule needs two events, and one is missing")
        if least is None and greatest is None:
            raise sheet.error(row, "the rule has no gap; a least gap of 0 only orders the events")
        name = next((sheet.rows[row][column].strip() or None for column in name_columns), None)
        rules.append(Rule(earlier, later, least, greatest, name))
    roles = {first: "earlier", second: "later"} | {
        c: f"{b} gap" for b, c in _bounds(header).items()
    }
    roles |= dict.fromkeys(name_columns, "name") | dict.fromkeys(unit_columns, "unit") | switches
    sheet.report.shape = "rules"
    sheet.account_for(roles, _ABOUT_RULES, options)
    starts = [event for event in events if str(event).casefold() == "start"]
    return Plan(starts[0] if len(set(starts)) == 1 else "start", [], rules, unit=scale.unit)
