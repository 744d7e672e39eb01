"""Rows as lines of CSV or JSON, written as they come."""

from __future__ import annotations

import itertools
import json
from collections.abc import Iterable, Iterator
from typing import Any

from potentia._cli.printing.csv import cell
from potentia._cli.printing.output import goes_to_terminal
from potentia._files.streams.target import open_target

_LINES_PER_BLOCK = 1 << 12


def write_lines(lines: Iterator[str], output: str) -> None:
    with open_target(output) as target:
        target.write_text(iter(lambda: "".join(itertools.islice(lines, _LINES_PER_BLOCK)), ""))


def csv_lines(header: str, rows: Iterable[Iterable[Any]], output: str) -> Iterator[str]:
    for_terminal = goes_to_terminal(output)
    yield header + "\n"
    for row in rows:
        yield ",".join(cell(value, for_terminal) for value in row) + "\n"


def json_list(summary: dict[str, Any], name: str, items: Iterable[object]) -> Iterator[str]:
    """The summary with one more field, a list with an item on each line."""
    yield f'{json.dumps(summary)[:-1]}, "{name}": ['
    for number, item in enumerate(items):
        yield f"{',' if number else ''}\n  {json.dumps(item)}"
    yield "\n]}\n"
