"""Events, the rules between them, and the questions that a planner asks."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from potentia._base import pickling
from potentia._base.arrays import stepwise
from potentia._base.checks import DEFAULT_TOL
from potentia._base.errors import UnknownNodeError, warn_caller, warn_of_rounding
from potentia._base.hints import suggestion
from potentia._base.naming import public
from potentia._base.tokens import label_bytes
from potentia._core import time_limit
from potentia._core.locks import Lock
from potentia._schedule.amounts import Amount, Kind, bound_of, common_kind, in_kind
from potentia._schedule.chains import critical_chain, longest_lead, longest_leads, worst_circle
from potentia._schedule.rulebook import RuleBook
from potentia._schedule.rules import Conflict, Limit, Rule, ScheduleError, conflict_of, rule_table
from potentia._schedule.tasks import Tasks

if TYPE_CHECKING:
    from potentia._files.suffixes import File
    from potentia._graph import Graph
    from potentia._schedule.plans.plan import Plan
    from potentia._schedule.risk import Risk

_BYTES_PER_LIMIT = 700  # with its rule, as tracemalloc counts them


@public
class Schedule:
    """Events under least and greatest gaps: their times, or the rules that conflict.

    Gaps are numbers or timedeltas. They are added up exactly, and answers come in their type.
    A change takes constant time, and `conflict` and `gap` cost what they explore. The other
    questions cost a solve after a change. Threads may share a schedule; their calls take turns.

    Parameters
    ----------
    start : label
        The event at time 0, before which none comes.

    Examples
    --------
    >>> bread = Schedule()
    >>> rise = bread.add("mix", "bake", at_least=60, at_most=90, name="let it rise")
    >>> heat = bread.add("oven on", "bake", at_least=30, at_most=40)
    >>> bread.earliest()
    {'start': 0, 'mix': 0, 'bake': 60, 'oven on': 20}
    """

    def __init__(self, start: Hashable = "start") -> None:
        self._lock = Lock()
        self._rulebook = RuleBook(start)
        self._answers: dict[object, Any] = {}  # since the last change
        self._end: Hashable | None = None
        self._unit: str | None = None
        self._tasks = Tasks()

    @classmethod
    def from_tasks(
        cls,
        table: Any,
        *,
        task: Hashable | None = None,
        duration: Hashable | None = None,
        predecessors: Hashable | list[Hashable] | None = None,
        ignore: str | Iterable[str | int] | None = None,
        hours_per_day: float | None = None,
        days_per_week: float | None = None,
    ) -> Schedule:
        """Build a schedule from a table with a row for each task, in O(size of the table).

        A task's event is its start. The event "end" comes when all tasks are done.

        Parameters
        ----------
        table : pandas or Polars DataFrame, Arrow table, dict of columns, or list of rows
            Each row has a task, its duration, and the tasks that it waits for: a list, or text
            such as ``"walls, roof"`` or ``"3FS+2 days"``.
        task, duration, predecessors : column name or position, optional
            By default, found by their usual names, or else taken in order if there are three.
            `predecessors` may be a list of columns.
        ignore : list of column names or positions, optional
            Columns that are not to be used, nor warned of. Types of links, lags, release times,
            deadlines, outlines and inactive tasks are otherwise found by their usual names.
        hours_per_day, days_per_week : number, optional
            For text that mixes such units. By default 8 and 5, with a warning.

        Raises
        ------
        ValueError
            If a row cannot be understood or names an unknown task; the message names the row.

        Examples
        --------
        >>> rows = [("walls", 10, ""), ("roof", 6, "walls"), ("wiring", 3, "walls")]
        >>> house = Schedule.from_tasks(rows)
        >>> house.critical_path(), house.earliest()["end"], house.slack()["wiring"]
        (['start', 'walls', 'roof', 'end'], 16, 3)
        """
        from potentia._edges.tables.options import listed
        from potentia._schedule.plans.sheets import PlanOptions, sheet_of
        from potentia._schedule.plans.tasks import task_plan

        options = PlanOptions(
            task=task,
            duration=duration,
            predecessors=predecessors,
            ignore=listed("ignore", ignore),
            hours_per_day=hours_per_day,
            days_per_week=days_per_week,
            file_name=None,
        )
        sheet = sheet_of(table)
        return cls._from_plan(task_plan(sheet, options), sheet.report.warnings)

    @classmethod
    def read(
        cls,
        file: File,
        *,
        task: Hashable | None = None,
        duration: Hashable | None = None,
        predecessors: Hashable | list[Hashable] | None = None,
        ignore: str | Iterable[str | int] | None = None,
        hours_per_day: float | None = None,
        days_per_week: float | None = None,
        delimiter: str | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
        sheet: str | int | None = None,
    ) -> Schedule:
        r"""Read tasks, rules, or a PSPLIB, Patterson or RCPSP/max file, in O(size of the file).

        The options are those of `from_tasks` and of `potentia.read`.

        Raises
        ------
        GraphFormatError
            If the file is malformed or ambiguous. It names the file, the line and the cause.

        Examples
        --------
        >>> import io
        >>> rules = io.StringIO("from,to,at least,at most\nmix,bake,60,90\nbake,serve,35,\n")
        >>> Schedule.read(rules).gap("mix", "serve")
        (95, inf)
        """
        from potentia._edges.tables.options import listed
        from potentia._schedule.plans.files import read_plan
        from potentia._schedule.plans.sheets import PlanOptions

        options = PlanOptions(
            task=task,
            duration=duration,
            predecessors=predecessors,
            ignore=listed("ignore", ignore),
            hours_per_day=hours_per_day,
            days_per_week=days_per_week,
            delimiter=delimiter,
            decimal=decimal,
            encoding=encoding,
            sheet=sheet,
        )
        plan, report = read_plan(file, options)
        return cls._from_plan(plan, report.warnings)

    @classmethod
    def _from_plan(cls, plan: Plan, warnings: Iterable[str] = ()) -> Schedule:
        for warning in warnings:
            warn_caller(warning, UserWarning)
        schedule = cls(plan.start)
        schedule._end, schedule._unit = plan.end, plan.unit
        schedule._tasks = Tasks(plan.durations, plan.estimates, plan.shares)
        for event in stepwise(plan.events):
            schedule._book.add_event(event)
        for rule in stepwise(plan.rules):
            bounds = {"at_least": rule.at_least, "at_most": rule.at_most}
            schedule.add(rule.earlier, rule.later, **bounds, name=rule.name)
        return schedule

    def _finish_changes(self) -> None:
        self._rulebook.finish()
        self._tasks.catch_up(self._rulebook)

    @property
    def _book(self) -> RuleBook:
        """The lock is held."""
        self._finish_changes()
        return self._rulebook

    @property
    def nbytes(self) -> int:
        """About the memory that it holds. O(V)."""
        with self._lock:
            held, events = self._book.core.sizes()
            return held + label_bytes(events) + _BYTES_PER_LIMIT * len(self._book.limits)

    @property
    def start(self) -> Hashable:
        """The event at time 0."""
        return self._rulebook.start

    @property
    def events(self) -> list[Hashable]:
        """The events, in the order in which they came."""
        with self._lock:
            return list(self._book.core.nodes())

    @property
    def rules(self) -> list[Rule]:
        """The rules in force, in the order in which they came."""
        with self._lock:
            return self._book.rules

    @property
    def durations(self) -> dict[Hashable, Any]:
        """Each task's duration; empty unless the schedule came from a table of tasks."""
        with self._lock:
            self._finish_changes()
            return dict(self._tasks.durations)

    @property
    def unit(self) -> str | None:
        """What the numbers count, such as "days", if the table that they came from said so."""
        return self._unit

    def add(
        self,
        earlier: Hashable,
        later: Hashable,
        *,
        at_least: Any = None,
        at_most: Any = None,
        name: str | None = None,
    ) -> Rule:
        """Require that `later` comes `at_least` and `at_most` so long after `earlier`.

        Either bound may be left out, or be negative. New labels become events. A rule is never
        refused for causing a conflict. O(1) on average.

        Examples
        --------
        >>> print(Schedule().add("mix", "bake", at_least=60, at_most=90, name="rise"))
        rise ('bake' at least 60 and at most 90 after 'mix')
        """
        if at_least is None and at_most is None:
            raise ValueError("give at_least, at_most or both; at_least=0 only orders the events")
        with self._lock:
            self._answers.clear()
            rule = Rule(earlier, later, at_least, at_most, name, self._book.next_id)
            self._book.add(rule)
        return rule

    def remove(self, rule: Rule) -> None:
        """Remove a rule, but not its events; `ValueError` if it is not in force.

        O(1) on average.
        """
        if not isinstance(rule, Rule):
            raise TypeError(f"remove takes a Rule that add returned, not {rule!r}")
        with self._lock:
            self._answers.clear()
            self._book.remove(rule)

    def set_duration(self, task: Hashable, duration: Any) -> None:
        """Change how long a task takes, and with it every rule that counts from or to its finish.

        Those rules are replaced by new ones, and the task's three estimates are dropped. `pop`
        undoes it. O(rules).

        Examples
        --------
        >>> house = Schedule.from_tasks([("walls", 10, ""), ("roof", 6, "walls")])
        >>> house.set_duration("walls", 12)
        >>> house.earliest()["end"]
        18
        """
        with self._lock:
            book = self._book
            self._tasks.require("set_duration")
            self._tasks.check(task)
            self._answers.clear()
            self._tasks.set_duration(book, task, duration)

    def push(self) -> None:
        """Mark the present rules and events for `pop` to return to. Pushes nest.

        O(1) on average.
        """
        with self._lock:
            self._book.push()

    def pop(self) -> None:
        """Undo every change since the matching `push`; `IndexError` if there is none.

        O(changes undone).
        """
        with self._lock:
            self._answers.clear()
            self._book.pop()

    def _conflict_among(self, circle: list[Limit | None], kind: Kind) -> Conflict:
        excess = in_kind(sum(limit.lead for limit in circle if limit is not None), kind)
        return conflict_of(circle, excess, self.start, self._unit)

    def conflict(self, *, timeout: float | None = None) -> Conflict | None:
        """Some rules that cannot all hold, or None if all can.

        It costs what the changes since the last question disturb, and O(VE) at worst.

        Examples
        --------
        >>> bread = Schedule()
        >>> rise = bread.add("mix", "bake", at_least=100)
        >>> hurry = bread.add("mix", "bake", at_most=90)
        >>> bread.conflict().rules == [rise, hurry], bread.conflict().excess
        (True, 10)
        """
        with time_limit(timeout), self._lock:
            book = self._book
            if "conflict" not in self._answers:
                circle = worst_circle(book)
                if book.core.describe()["denominator"] == 0 and book.kind != Kind.FLOAT:
                    warn_of_rounding(
                        "over their common denominator the gaps do not fit 64 bits, so rules that "
                        f"miss by less than a relative {DEFAULT_TOL} count as holding"
                    )
                self._answers["conflict"] = circle and self._conflict_among(circle, book.kind)
            found: Conflict | None = self._answers["conflict"]
        return found and dataclasses.replace(found, rules=list(found.rules))

    def _check(self) -> None:
        if (conflict := self.conflict()) is not None:
            raise ScheduleError(conflict)

    def _leads(self, *, backwards: bool = False, from_all: bool = False) -> list[Any]:
        self._check()
        if (backwards, from_all) not in self._answers:
            self._answers[backwards, from_all] = longest_leads(
                self._book, backwards=backwards, from_all=from_all
            )
        leads: list[Any] = self._answers[backwards, from_all]
        return leads

    def _by_event(self, amounts: Iterable[Amount], kind: Kind) -> dict[Hashable, Any]:
        return {
            e: in_kind(amount, kind)
            for e, amount in zip(self.events, stepwise(amounts), strict=True)
        }

    def earliest(self, *, timeout: float | None = None) -> dict[Hashable, Any]:
        """Each event's earliest time. Together these times keep every rule.

        O(VE) at worst, for V events and E rules.

        Raises
        ------
        ScheduleError
            If rules conflict, as do all the questions below.
        """
        with time_limit(timeout), self._lock:
            return self._by_event(self._leads(), self._book.kind)

    def _critical_chain(self, last: Hashable = None) -> tuple[list[Limit], Hashable]:
        """By default to the last event: the end of a plan if that is among them, or the newest."""
        times = dict(zip(self.events, self._leads(), strict=True))
        if last is None:
            last = max(reversed(times), key=lambda event: (times[event], event == self._end))
        return critical_chain(self._book, times, last), last

    def critical_path(self, *, to: Hashable = None, timeout: float | None = None) -> list[Hashable]:
        """The events from the start to the last one, or to `to`, each of which holds up the next.

        O(VE) at worst, for V events and E rules.
        """
        with time_limit(timeout), self._lock:
            if to is not None:
                self._check_event(to)
            chain, last = self._critical_chain(to)
        return list(dict.fromkeys([self.start, *(limit.tail for limit in chain), last]))

    def _check_event(self, event: Hashable) -> None:
        if not self._book.core.has_node(event):
            hint = suggestion(str(event), map(str, self.events))
            raise UnknownNodeError(f"event {event!r} is not in the schedule{hint}")

    def _latest(self, deadline: Any) -> tuple[list[Any], Kind]:
        allowed, kind = bound_of(deadline, "deadline", math.inf)
        kind = common_kind(kind, self._book.kind)
        earliest = self._leads()
        horizon = max(earliest)
        if allowed is not None and kind == Kind.FLOAT and float(allowed) == float(horizon):
            allowed = horizon  # the end as `earliest` gives it, which may be rounded down
        if allowed is not None and allowed < horizon:
            chain, last = self._critical_chain()
            due = Limit(Rule(self.start, last, None, deadline, "the deadline"), False, -allowed)
            circle: list[Limit | None] = [*chain, due]
            if (chain or [due])[0].tail != self.start:
                circle.insert(0, None)
            raise ScheduleError(self._conflict_among(circle, kind))
        if deadline is not None:
            horizon = math.inf if allowed is None else allowed
        before_any = self._leads(backwards=True, from_all=True)
        before_start = self._leads(backwards=True)
        leads = zip(earliest, before_any, before_start, strict=True)
        # Round-off that the tolerance forgave must not put the latest time before the earliest.
        latest = [
            max(first, horizon - lead if due is None else min(horizon - lead, -due))
            for first, lead, due in stepwise(leads)
        ]
        return latest, kind

    def latest(self, *, deadline: Any = None, timeout: float | None = None) -> dict[Hashable, Any]:
        """Each event's latest time. Together these times keep every rule.

        O(VE) at worst, for V events and E rules.

        Parameters
        ----------
        deadline : number or timedelta, optional
            No event comes after it. By default it is the last event's earliest time. One that
            is earlier still raises `ScheduleError`, with the rules that take longer.

        Examples
        --------
        >>> bread = Schedule()
        >>> rise = bread.add("mix", "bake", at_least=60)
        >>> bread.latest(deadline=75)
        {'start': 0, 'mix': 15, 'bake': 75}
        """
        with time_limit(timeout), self._lock:
            return self._by_event(*self._latest(deadline))

    def slack(self, *, deadline: Any = None, timeout: float | None = None) -> dict[Hashable, Any]:
        """Each event's `latest` time less its `earliest`: how far it alone can be put off.

        O(VE) at worst, for V events and E rules.
        """
        with time_limit(timeout), self._lock:
            latest, kind = self._latest(deadline)
            times = zip(self._leads(), latest, strict=True)
            return self._by_event((last - first for first, last in times), kind)

    def gap(
        self, earlier: Hashable, later: Hashable, *, timeout: float | None = None
    ) -> tuple[Any, Any]:
        """The least and the greatest time from `earlier` to `later` that the rules allow.

        Where they set no bound it is ``-inf`` or ``inf``.

        After `conflict`, O(E log V) of the part explored.
        """
        with time_limit(timeout), self._lock:
            self._check_event(earlier)
            self._check_event(later)
            self._check()
            forth = longest_lead(self._book, earlier, later)
            back = longest_lead(self._book, later, earlier)
            least, most = -math.inf if forth is None else forth, math.inf if back is None else -back
            return in_kind(least, self._book.kind), in_kind(most, self._book.kind)

    def to_pandas(self, *, deadline: Any = None, timeout: float | None = None) -> Any:
        """A frame with a row for each task, or without tasks for each event.

        Its columns are ``duration``, ``early_start``, ``early_finish``, ``late_start``,
        ``late_finish``, ``total_slack`` and ``free_slack``. Free slack is how far a task can be put
        off while all else starts at its earliest. `deadline` is as in `latest`.
        """
        from potentia._schedule.exports import time_table

        with time_limit(timeout), self._lock:
            latest, kind = self._latest(deadline)
            return time_table(self._book, self._tasks, self._leads(), latest, kind)

    def to_graph(self) -> Graph:
        """The rules as a graph whose longest paths from its source are the earliest times.

        An edge says that its head comes at least its weight after its tail. Each rule has one for
        each bound, in order, and then the start has one to every other event. Timedeltas become
        seconds. O(V + E log E).

        Examples
        --------
        >>> import potentia as pt
        >>> bread = Schedule()
        >>> rise = bread.add("mix", "bake", at_least=60, at_most=90)
        >>> pt.longest_paths(bread.to_graph()).to_dict() == bread.earliest()
        True
        """
        from potentia._schedule.exports import rule_graph

        with self._lock:
            return rule_graph(self._book)

    def simulate(
        self,
        durations: Mapping[Any, Any] | None = None,
        samples: int = 10_000,
        seed: int | None = 0,
        *,
        workers: int | None = 1,
        timeout: float | None = None,
    ) -> Risk:
        """Draw the tasks' durations many times, and find the project's end for each draw.

        It costs little more than the drawing, and 16 bytes for each duration drawn.

        Parameters
        ----------
        durations : mapping, optional
            By task: an array of samples, a frozen SciPy distribution, or a tuple ``(least, likely,
            most)`` for PERT's beta distribution. By default the table's three estimates. Other
            tasks keep their duration.
        samples : int
            How many, unless there are arrays: their length then counts.
        seed : int or None
            The same seed gives the same answer, with any `workers`.
        workers, timeout
            As in `batch_shortest_paths`.

        Examples
        --------
        >>> house = Schedule.from_tasks([("walls", 10, ""), ("roof", 6, "walls"), ("yard", 1, "")])
        >>> risk = house.simulate({"walls": [8, 10, 12, 20], "yard": [1, 1, 19, 1]})
        >>> risk.finish.tolist(), risk.chance(19), risk.criticality
        ([14.0, 16.0, 19.0, 26.0], 0.75, {'walls': 0.75, 'roof': 0.75, 'yard': 0.25})
        """
        from potentia._schedule.simulation import Network

        with time_limit(timeout):
            with self._lock:
                network = Network(self._book, self._tasks, self._unit)
            return network.simulate(durations, samples, seed, workers)

    def __repr__(self) -> str:
        return f"<Schedule: {len(self.events)} events, {len(self.rules)} rules>"

    def _repr_html_(self) -> str:
        """The rules, since the times would cost a solve."""
        return rule_table(repr(self)[1:-1], self.rules)

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            state, tasks = {"version": pickling.VERSION} | self._book.state(), self._tasks
            state |= {"end": self._end, "unit": self._unit, "durations": tasks.durations}
            state |= {"estimates": tasks.estimates, "shares": tasks.shares}
            return pickling.sealed(state | {"replaced": tasks.replaced})

    def __setstate__(self, state: dict[str, Any]) -> None:
        with pickling.loading("Schedule", state):
            self._lock, self._answers = Lock(), {}
            self._rulebook = RuleBook.from_state(state)
            self._end, self._unit = state["end"], state["unit"]
            self._tasks = Tasks(
                dict(pickling.instance(state, "durations", dict)),
                dict(state.get("estimates", {})),
                dict(state.get("shares", {})),
                list(state.get("replaced", [])),
            )
