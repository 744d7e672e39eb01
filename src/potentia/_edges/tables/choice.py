"""Decides what each column of a table is for, from its name and its first values."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from functools import cache
from typing import NamedTuple

from potentia._edges.tables import vocabulary as words
from potentia._edges.tables.columns import Content, is_amount
from potentia._edges.tables.options import TableOptions
from potentia._edges.tables.quotes.columns import quote_roles, quotes_subject
from potentia._edges.tables.records import ReadReport, Table, quote
from potentia._edges.tables.rules import Rule
from potentia._edges.tables.unused import Subject, account_for_unused, are_instants, counts_rows

_EDGES = Subject(words.ABOUT_EDGES, "unit units currency", doubts_numbers=True)
_FRACTION = re.compile(r"[-+]?\d+[.,]\d*[1-9]\d*")


class Choice(NamedTuple):
    """The position of the column that has each role, if one has."""

    tail: int | None = None
    head: int | None = None
    weight: int | None = None
    reverse_weight: int | None = None
    direction: int | None = None
    # Of quotes
    units: int | None = None
    fee: int | None = None
    side: int | None = None
    status: int | None = None
    venue: int | None = None


def matrix_advice(options: TableOptions) -> str:
    return options.say("`format=matrix`") if options.file_name else "Graph.from_dense"


def kept_columns(table: Table, options: TableOptions) -> dict[str, int]:
    """Return the positions of the columns to keep, by their names in `Graph.edge_data`."""
    kept = {}
    for wanted in options.keep:
        column = table.find(wanted, "keep", options.spell)
        is_name = isinstance(wanted, str) and not wanted.isdigit()
        kept[str(wanted) if is_name else table.name(column)] = column
    return kept


def choose_columns(table: Table, options: TableOptions, report: ReadReport) -> Choice:
    """Return the choice, having noted it and its doubts, or raise ValueError with the cause."""
    chooser = _Chooser(table, options, report)
    chooser.choose()
    chooser.record()
    return Choice(**chooser.chosen)


def account_for_columns(
    table: Table,
    choice: Choice,
    options: TableOptions,
    report: ReadReport,
    late_numbers: Collection[int] = (),
    is_whole: bool = True,
) -> None:
    """Say why the other columns have no role; the last arguments are `account_for_unused`'s."""
    used = {*choice, *kept_columns(table, options).values()}
    unused = [column for column in range(len(table.names)) if column not in used]
    if table.is_defined:
        report.ignored.update(dict.fromkeys(map(table.name, unused), "the format's own"))
        return
    for column in unused if table.header else ():  # an option, or a warning, has spoken for these
        if words.direction_kind(table.name(column)) and not options.rates:
            report.ignored[table.name(column)] = "a direction"
    unused = [column for column in unused if table.name(column) not in report.ignored]
    subject = quotes_subject(options, choice.side is not None) if options.rates else _EDGES
    if "osmid" in (table.header or ()):  # then text is one of OpenStreetMap's countless tags
        tags = [c for c in unused if not (c in late_numbers or table.preview(c).content())]
        report.ignored.update(dict.fromkeys(map(table.name, tags), "about a street"))
        unused = [column for column in unused if column not in tags]
    account_for_unused(
        table, unused, subject, options, report, late_numbers=late_numbers, is_whole=is_whole
    )


class _Chooser:
    def __init__(self, table: Table, options: TableOptions, report: ReadReport) -> None:
        self.table, self.options, self.report = table, options, report
        self.names = table.header
        self.sample = cache(lambda column: table.preview(column).sample())
        self.content = cache(lambda column: table.preview(column).content())
        self.roles = ["tail", "head"] * (table.ends is None) + ["weight"] * (not options.unweighted)
        self.chosen: dict[str, int] = {}
        self.ignored = {
            c for name in options.ignore for c in table.find_all(name, "ignore", options.spell)
        }
        self.kept = set(kept_columns(table, options).values())

    def choose(self) -> None:
        for role, wanted in self.options.columns.items():
            self.chosen[role] = self.table.find(wanted, role, self.options.spell)
        if len(set(self.chosen.values())) < len(self.chosen):
            raise ValueError("tail, head and weight must be different columns")
        if self.options.rates:
            self.chosen |= quote_roles(
                self.table, self._free(), self.chosen, self.options, self.report
            )
        if self.names is None:
            self._take_in_order()
        else:
            self._recognise_ends(self.names)
            self._recognise_weight(self.names)
            self._recognise_direction(self.names)
            self._take_the_rest(self.names)
        if {"tail", "head"} & {*self._open_roles()}:
            found = f", found {self.table.titles(range(len(self.names)))}" if self.names else ""
            raise ValueError(
                f"expected columns for the tail, the head and the weight of each edge{found}"
            )
        if self._open_roles():
            rule = Rule.NO_RATES if self.options.rates else Rule.NO_WEIGHTS
            raise self.options.refusal(
                rule, columns=self.table.titles(range(len(self.table.names)))
            )
        if self._lacks_direction() and not self.options.rates:
            self._find_direction_by_content()

    def record(self) -> None:
        table, report = self.table, self.report
        for role in Choice._fields:
            if role in self.chosen:
                report.columns[role.replace("_", " ")] = table.name(self.chosen[role])
        if "tail" in self.chosen and self.chosen["tail"] == self.chosen["head"]:
            del report.columns["tail"]
            is_pair = self.options.base is None and self.options.quote is None
            report.columns["pair" if is_pair else "currency"] = report.columns.pop("head")

    def _free(self) -> list[int]:
        taken = {*self.chosen.values(), *self.ignored}
        return [column for column in range(len(self.table.names)) if column not in taken]

    def _open_roles(self) -> list[str]:
        return [role for role in self.roles if role not in self.chosen]

    def _unkept(self, columns: list[int], needed: int) -> list[int]:
        """A column that is kept has a role too only if the others cannot fill them."""
        others = [column for column in columns if column not in self.kept]
        return others if len(others) >= needed else columns

    def _give(self, role: str, candidates: Sequence[int]) -> None:
        """Give a role, if it is open, to the one free candidate."""
        free = [column for column in candidates if column in self._free()]
        if role not in self._open_roles() or not free:
            return
        free = self._unkept(free, 1)
        if len(free) > 1:
            facts = {
                "role": role,
                "columns": self.table.titles(free),
                "options": self.options.spell(role),
            }
            raise self.options.refusal(Rule.RIVAL_NAMES, **facts)
        self.chosen[role] = free[0]

    def _recognise_ends(self, names: list[str]) -> None:
        # The index has a say only if the other columns do not name both ends.
        plain = ["" if column in self.table.index else name for column, name in enumerate(names)]
        groups = words.named_ends(plain if words.names_the_ends(plain) else names)
        tails, heads = next((group for group in groups if all(group)), groups[0])
        if {self.chosen.get("tail"), self.chosen.get("head")} & {*tails, *heads}:
            # The caller took one of the pair, perhaps to reverse the edges: the other is left.
            tails = heads = tails + heads
        self._give("tail", tails)
        self._give("head", heads)

    def _reverse_of(self, column: int, names: list[str]) -> list[int]:
        wanted = words.reverse_names(names[column]) - {words.squeeze(names[column]) + "r"}
        return [other for other in self._free() if words.squeeze(names[other]) in wanted]

    def _recognise_weight(self, names: list[str]) -> None:
        if "weight" not in self._open_roles():
            return
        ranks = {column: words.weight_rank(names[column]) for column in self._free()}
        ranks = {c: rank for c, rank in ranks.items() if rank and c not in self.table.index}
        highest = max(ranks.values(), default=0)
        best = [column for column, rank in ranks.items() if rank == highest]
        if "reverse_weight" not in self.chosen and self.table.ends is None:
            pairs = [
                (column, other)
                for column in (best or self._free())[:50]
                for other in self._reverse_of(column, names)
                if self.content(other) or not self.sample(other)
            ]
            if len(pairs) == 1 and self.content(pairs[0][0]):
                self.chosen["weight"], self.chosen["reverse_weight"] = pairs[0]
        self._give("weight", best)

    def _lacks_direction(self) -> bool:
        # A format that lists its own ends has its own word for their direction, too.
        is_settled = self.options.directed is False or self.table.ends or self.options.is_annotated
        return not is_settled and self.chosen.keys().isdisjoint(("reverse_weight", "direction"))

    def _find_direction_by_content(self) -> None:
        for column in self._free()[:50]:
            if words.are_directions(self.sample(column)):
                self.chosen["direction"] = column
                return

    def _recognise_direction(self, names: list[str]) -> None:
        if not self._lacks_direction():
            return
        for column in self._free():
            kind = words.direction_kind(names[column])
            if not (kind or words.may_give_directions(names[column])):
                continue
            sample = self.sample(column)
            is_spare = kind is not None and len(self._free()) > len(self._open_roles())
            if any(words.way_of(v, kind) is not None for v in sample) or (is_spare and not sample):
                self.chosen["direction"] = column
                return
            if is_spare:
                facts = {"column": self.table.title(column), "value": quote(str(sample[0]), 30)}
                self.options.doubt(Rule.UNKNOWN_DIRECTION, self.report, **facts)

    def _take_in_order(self) -> None:
        """Without a header, roles go from left to right, past a column that numbers the rows."""
        free, missing = self._free(), self._open_roles()
        if free[:1] == [0] and len(free) > len(missing) > 0 and counts_rows(self.sample(0)):
            if "tail" not in missing or (len(missing) == 3 and self._is_id_for_sure()):
                del free[0]
            elif len(free) + len(self.chosen) > 3 and self._may_be_id():
                self.options.doubt(Rule.LEADING_ID, self.report)
        taken = dict(zip(missing, free, strict=False))
        self.chosen.update(taken)
        self._question_numbers(taken)

    def _shared(self, first: int, second: int) -> int:
        return len({*map(str, self.sample(first))} & {*map(str, self.sample(second))})

    def _is_id_for_sure(self) -> bool:
        return not self.content(2) and bool(self.content(3)) and not self._shared(0, 1)

    def _may_be_id(self) -> bool:
        return (
            self.chosen.get("weight", 3) > 2
            and self._shared(1, 2) >= self._shared(0, 1)
            and bool(self.content(3))
            and not are_instants(self.sample(3))
        )

    def _take_the_rest(self, names: list[str]) -> None:
        """Give the roles that no name has claimed to the columns that are left."""
        if not (missing := self._open_roles()):
            return
        index = [column for column in self._free() if column in self.table.index]
        free = [c for c in self._free() if c not in index and not words.is_row_number(names[c])]
        if len(free) > len(missing) or "tail" not in missing:
            free = [column for column in free if not words.is_edge_id(names[column])]
        if missing[:2] == ["tail", "head"] and (
            pair := words.paired_ends([names[c] for c in free])
        ):
            self.chosen["tail"], self.chosen["head"] = ends = [free[end] for end in pair]
            free, missing = [column for column in free if column not in ends], missing[2:]
        elif len(index) > 1 and len(free) < len(missing) and missing[:2] == ["tail", "head"]:
            self.chosen["tail"], self.chosen["head"] = index[:2]
            missing = missing[2:]
        free = self._unkept(free, len(missing))
        if missing == ["weight"] and len(free) > 1:
            fitness = {c: self._fitness(c, names) for c in free}
            best = max(fitness.values())
            free = [column for column in free if fitness[column] == best]
        if missing and len(free) > len(missing):
            raise self.options.refusal(
                Rule.RIVAL_COLUMNS,
                roles=" and the ".join(missing),
                columns=self.table.titles(range(len(names))),
                options=", ".join(map(self.options.spell, missing)),
            )
        taken = dict(zip(missing, free, strict=False))
        self.chosen.update(taken)
        self._question_numbers(taken)
        if "tail" in taken and "head" in taken:
            self._question_ends(names, taken["tail"], taken["head"])
        if "weight" in taken and not words.may_measure(names[taken["weight"]]):
            facts = {
                "weight": self.table.titles([taken["weight"]]),
                "columns": self.table.titles(range(len(names))),
                "unweighted": self.options.say(", and `unweighted=True` gives each edge weight 1")
                * (not self.options.rates),
            }
            self.options.doubt(Rule.UNLIKELY_WEIGHT, self.report, **facts)

    def _fitness(self, column: int, names: list[str]) -> tuple[bool, Content]:
        content = self.content(column)
        return bool(content) and words.may_measure(names[column]), content

    def _question_ends(self, names: list[str], tail: int, head: int) -> None:
        facts = {"tail": self.table.title(tail), "head": self.table.title(head)}
        if words.hint_backwards(names[tail], names[head]):
            self.options.doubt(Rule.BACKWARD_ENDS, self.report, **facts)
        index = self.table.index
        labels = [v for level in index for v in self.sample(level)[:1] if not is_amount(v)]
        if self.content(tail) and (len(index) > 1 or any(isinstance(v, str) for v in labels)):
            matrix = matrix_advice(self.options)
            self.options.doubt(Rule.UNUSED_INDEX, self.report, matrix=matrix, **facts)

    def _question_numbers(self, guessed: dict[str, int]) -> None:
        """Check ends that were taken by position against their values."""
        if "tail" not in guessed or "head" not in guessed:
            return
        tails, heads = ([str(v) for v in self.sample(guessed[end])] for end in ("tail", "head"))
        if not tails or not heads or not set(tails).isdisjoint(heads):
            return
        fractions = [next(filter(_FRACTION.fullmatch, values), None) for values in (tails, heads)]
        for end, value in zip(("tail", "head"), fractions, strict=True):
            if value and (self.options.rates or None in fractions):  # else names such as 1.2
                facts = {"value": quote(value, 30), "column": self.table.title(guessed[end])}
                return self.options.doubt(Rule.NUMBERS_AS_NODES, self.report, **facts)
        if self.options.rates and len({*tails, *heads}) == 2 * len(tails) > 2:
            facts = {"first": quote(tails[0], 30), "second": quote(heads[0], 30)}
            self.options.doubt(Rule.NO_CURRENCIES, self.report, **facts)
