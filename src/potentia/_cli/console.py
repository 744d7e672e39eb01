"""Exit statuses, and messages for the person at the terminal."""

from __future__ import annotations

import enum
import sys

from potentia._show.text import printable


class Exit(enum.IntEnum):
    ANSWERED = 0
    BAD_INPUT = 2
    NEGATIVE_CYCLE = 3
    NO_PATH = 4
    TIMEOUT = 5
    # What a shell reports for a program ended by SIGINT or SIGPIPE.
    INTERRUPTED = 130
    CLOSED_PIPE = 141


def say(message: object) -> None:
    if sys.stderr is not None:
        print(f"potentia: {printable(str(message))}", file=sys.stderr)


def is_terminal(stream: object) -> bool:
    return bool(getattr(stream, "isatty", bool)())
