"""Which columns hold the tasks, their durations and their links, by the names that tools use."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from potentia._edges.tables.vocabulary import squeeze
from potentia._files.streams.messages import option
from potentia._schedule.plans.durations import UNIT_PATTERN
from potentia._schedule.plans.sheets import Choices, Sheet, columns_named, is_blank, warn

_THING = "(?:task|activity|job|step|operation|item|issue)"
# Squeezed names, the likeliest first.
_IDS = (f"{_THING}(?:key|code)", f"{_THING}?(?:id|no|nr|number)", "key|code|row(?:id|number)?")
_NAMES = (f"{_THING}s?", f"{_THING}?(?:name|title)", "summary|label|primary(?:column)?")
_DESCRIPTIONS = (f"{_THING}?description",)
_DURATIONS = (
    f"{_THING}?duration{UNIT_PATTERN}?",
    f"(?:original|planned|scheduled|estimated|expected)duration{UNIT_PATTERN}?|targetdrtnhrcnt",
    f"(?:atcompletion|remaining)duration{UNIT_PATTERN}?|dur|(?:work(?:ing)?)?{UNIT_PATTERN}",
    f"(?:original|time)?estimate{UNIT_PATTERN}?|(?:processing|expected)?time{UNIT_PATTERN}?|length",
)
_PREDECESSORS = (
    "pred(?:ecessor)?details",
    f"(?:immediate)?pred(?:ecessor)?s?(?:list|ids?|{_THING}s?)?|preceded?(?:by|nces?|nts?)",
    "depends(?:on)?|dependenc(?:y|ies)|deps?|prereq(?:uisite)?s?|blockedby|requires|needs",
    "waits?(?:for|on)|after|follows|previous",
)
_SUCCESSORS = ("succ(?:essor)?details", "(?:immediate)?succ(?:essor)?s?(?:list|ids?)?|blocks")
_OUTLINES = ("outline(?:level|number)",)
_UNUSED_RULES = (
    f"(?:time)?(?:lag|lead){UNIT_PATTERN}?|(?:link|dependency|relation(?:ship)?)type",
    "deadline|release(?:time|date)?|notbefore|constraintdate",
)
_NO_RULE = re.compile(r"0(?:\.0*)? ?[a-z]*|fs|finish.to.start", re.IGNORECASE)
_JIRA_LINK = re.compile(r"(in|out)ward issue link \(blocks\)(?:\.\d+)?", re.IGNORECASE)


class TaskColumns(NamedTuple):
    keys: list[int]  # by which tasks are referred to
    names: list[int]
    duration: int
    predecessors: list[int]
    successors: list[int]
    outline: list[int]


def _link_columns(header: Sequence[str], patterns: Sequence[str], jira_side: str) -> list[int]:
    """The best column, others of its name, and the nameless ones that an unquoted list fills."""
    best = columns_named(header, patterns)[:1]
    if best:
        name = re.sub(r"\.\d+$", "", header[best[0]])
        same = [c for c, other in enumerate(header) if re.sub(r"\.\d+$", "", other) == name]
        return same + list(range(same[-1] + 1, len(header))) * (not any(header[same[-1] + 1 :]))
    links = (_JIRA_LINK.fullmatch(name.strip()) for name in header)
    return [column for column, link in enumerate(links) if link and link[1].lower() == jira_side]


def ends_with_links(header: Sequence[str]) -> bool:
    """Then a list of predecessors may run on without quotes."""
    return len(header) - 1 in _link_columns(header, _PREDECESSORS, "in")


def count_task_roles(header: Sequence[str], choices: Choices) -> int:
    """For how many of task, duration and predecessors the header has a column."""
    squeezed = set(map(squeeze, header))
    links = _link_columns(header, _PREDECESSORS, "in") or _link_columns(header, _SUCCESSORS, "out")
    known = (columns_named(header, _IDS + _NAMES), columns_named(header, _DURATIONS), links)
    found = [
        squeeze(wanted) in squeezed if isinstance(wanted, str) and not wanted.isdecimal() else usual
        for wanted, usual in zip(choices, known, strict=False)
    ]
    return sum(map(bool, found))


def _warn_of_unused_rules(sheet: Sheet, used: set[int]) -> None:
    for column in columns_named(sheet.header, _UNUSED_RULES):
        values = (str(cell).strip() for cell in sheet.column(column) if not is_blank(cell))
        if column not in used and not all(map(_NO_RULE.fullmatch, values)):
            warn(
                f"the column {sheet.header[column]!r} was not used; a link's type and lag go with "
                "its predecessor, as in '3SS+2', and other limits are rules to add. "
                f"{option('predecessors')} reads the table without this warning"
            )


def find_columns(sheet: Sheet, choices: Choices) -> TaskColumns:
    header = sheet.header
    ids = columns_named(header, _IDS) + [c for c, name in enumerate(header) if name.strip() == "#"]
    names = columns_named(header, _NAMES)[:1] or columns_named(header, _DESCRIPTIONS)[:1]
    found = {
        "task": ids + names,
        "duration": columns_named(header, _DURATIONS)[:1],
        "predecessors": _link_columns(header, _PREDECESSORS, "in"),
    }
    for role, wanted in zip(found, choices, strict=False):
        if wanted is not None:
            found[role] = [sheet.chosen(role, wanted)]
    # Successors only stand in for predecessors, but an export of Jira may have a link either way.
    successors = _link_columns(header, () if found["predecessors"] else _SUCCESSORS, "out")
    taken = {*successors, *(column for columns in found.values() for column in columns)}
    free = [column for column in range(len(header)) if column not in taken]
    for role, columns in found.items():
        if columns or (role == "predecessors" and successors):
            continue
        if not (free and (len(header) == 3 or not any(header))):
            cause = f"found no {role} column {sheet.among()}; name it with {option(role)}"
            raise sheet.error(None, cause)
        columns += free if role == "predecessors" else [free.pop(0)]
    keys = list(dict.fromkeys([*ids, *found["task"], *names]))
    names = found["task"] if choices.task is not None else names
    keys = [c for c in keys if c not in found["duration"] + found["predecessors"]]
    if choices.predecessors is None:
        _warn_of_unused_rules(sheet, {c for columns in found.values() for c in columns})
    outline = columns_named(header, _OUTLINES)[:1]
    return TaskColumns(
        keys, names, found["duration"][0], found["predecessors"], successors, outline
    )
