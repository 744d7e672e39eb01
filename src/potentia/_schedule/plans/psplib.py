"""Single-mode project instances, in PSPLIB's and in Patterson's format. Resources are ignored."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator

from potentia._files.streams.messages import quote
from potentia._files.streams.source import HEAD_BYTES
from potentia._files.streams.text import Text
from potentia._schedule.plans.plan import Plan
from potentia._schedule.plans.rcpsp import filled_lines, integers
from potentia._schedule.rules import Rule

_JOBS = re.compile(rb"(?i)jobs\s*\(incl\. supersource/sink\s*\)\s*:\s*(\d{1,9})")
_SECTIONS = (b"PRECEDENCE RELATIONS", b"REQUESTS/DURATIONS")
_PATTERSON = re.compile(rb"\s*\d+[ \t]+\d+[ \t]*[\r\n][\d\s]*")


def looks_like_psplib(head: bytes) -> bool:
    return _JOBS.search(head) is not None or all(section in head for section in _SECTIONS)


def looks_like_patterson(head: bytes) -> bool:
    """The format has no mark, but its counts must fit, as far as the head goes."""
    if not _PATTERSON.fullmatch(head) or any(len(word) > 18 for word in head.split()):
        return False
    numbers = list(map(int, head.split()))
    jobs, resources, at = numbers[0], numbers[1], 2 + numbers[1]
    for _ in range(jobs):
        if (at := at + 1 + resources) >= len(numbers):
            return len(head) >= HEAD_BYTES
        if not all(1 <= job <= jobs for job in numbers[at + 1 : at + 1 + numbers[at]][:-1]):
            return False
        at += 1 + numbers[at]
    return at == len(numbers) and jobs > 0


def _plan(durations: list[int], successors: list[list[int]]) -> Plan:
    """Jobs count from 1. The first and the last are the start and the end, if they are dummies."""
    last = len(durations)
    start: Hashable = (
        1 if durations[0] == 0 and not any(1 in each for each in successors) else "start"
    )
    end: Hashable = last if durations[-1] == 0 and not successors[-1] else "end"
    rules = [
        Rule(job, later, durations[job - 1], None, f"{later} waits for {job}")
        for job, each in enumerate(successors, 1)
        for later in list[Hashable](each) or [end] * (job != end)
    ]
    tasks = {job: n for job, n in enumerate(durations, 1) if job not in (start, end)}
    shares = {index: (1, 0) for index, rule in enumerate(rules) if rule.earlier in tasks}
    return Plan(
        start,
        range(1, last + 1),
        rules,
        end,
        durations=dict(tasks.items()),
        shares=dict(shares.items()),
    )


def _check_job(text: Text, job: int, jobs: int, duration: int, successors: list[int]) -> None:
    if duration < 0:
        raise text.error(f"the duration of job {job} is below zero")
    for successor in successors:
        if not 1 <= successor <= jobs:
            raise text.error(f"the successor {successor} is no job: those are 1 to {jobs}")


def _section(text: Text, lines: Iterator[bytes], title: bytes, jobs: int) -> Iterator[list[int]]:
    """The row of each job, without its number."""
    if not any(line.upper().startswith(title) for line in lines):
        raise text.error(f"the PSPLIB file has no {quote(title)}: it is truncated")
    rows = (line for line in lines if not re.match(rb"(?i)jobnr|-+$", line))
    for job in range(1, jobs + 1):
        line = next(rows, b"*")
        if line.startswith(b"*"):
            raise text.error(f"{quote(title)} ends before job {job} of {jobs}: it is truncated")
        numbers = integers(text, line)
        if len(numbers) < 3 or numbers[0] != job:
            raise text.error(f"expected job {job} and at least two numbers, not {quote(line)}")
        if numbers[1] != 1:
            raise text.error(
                f"job {job} has {numbers[1]} modes; only PSPLIB's single-mode files can be read"
            )
        yield numbers[2:]


def psplib_plan(text: Text) -> Plan:
    lines = filled_lines(text)
    jobs = next((int(found[1]) for line in lines if (found := _JOBS.match(line))), 0)
    if not jobs:
        raise text.error("a PSPLIB file declares its 'jobs (incl. supersource/sink )'", 1)
    successors, durations = [], []
    for job, (count, *later) in enumerate(_section(text, lines, _SECTIONS[0], jobs), 1):
        if count != len(later):
            raise text.error(f"job {job} declares {count} successors, and has {len(later)}")
        _check_job(text, job, jobs, 0, later)
        successors.append(later)
    for job, (duration, *_) in enumerate(_section(text, lines, _SECTIONS[1], jobs), 1):
        _check_job(text, job, jobs, duration, [])
        durations.append(duration)
    return _plan(durations, successors)


def patterson_plan(text: Text) -> Plan:
    """After the numbers of jobs and resources come the capacities, and then the jobs.

    Each has its duration, its demands, its number of successors and those. Lines break anywhere.
    """
    numbers = (number for line in filled_lines(text) for number in integers(text, line))

    def take(count: int, what: str) -> list[int]:
        found = [number for _, number in zip(range(count), numbers, strict=False)]
        if len(found) != count:
            raise text.error(
                f"the Patterson file ends within {what}: it is truncated, or a count is wrong"
            )
        return found

    jobs, resources = take(2, "its counts")
    if jobs < 1:
        raise text.error("a Patterson file starts with its numbers of jobs and resources")
    take(resources, "the capacities")
    successors, durations = [], []
    for job in range(1, jobs + 1):
        duration, *_, count = take(resources + 2, f"job {job}")
        successors.append(take(count, f"job {job}"))
        _check_job(text, job, jobs, duration, successors[-1])
        durations.append(duration)
    if next(numbers, None) is not None:
        raise text.error(f"numbers follow the last of the {jobs} jobs of this Patterson file")
    return _plan(durations, successors)
