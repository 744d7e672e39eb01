"""Parses the arguments, runs a command, and reports what went wrong without a traceback."""

from __future__ import annotations

import errno
import importlib
import os
import pkgutil
import signal
import stat
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

import potentia
from potentia._cli import commands
from potentia._cli.console import Exit, say
from potentia._cli.parser import Parser

# Each module in `commands` is a command; the help lists the others after these.
_LISTED_FIRST = ("solve", "cycle", "all_pairs")
_EPILOG = """\
examples:
  potentia solve roads.gr.gz --source 1
  potentia solve trips.csv --source Rome --target Pisa
  potentia cycle rates.csv
  potentia all-pairs trips.csv -o distances.npy
  potentia generate terrain 100 | potentia solve -

exit status:
  0 answered   2 bad usage or input   3 negative cycle   4 no path   5 timeout

'potentia COMMAND --help' describes a command."""


def _parser(arguments: Sequence[str] = ()) -> Parser:
    """Only the command that the arguments start with is loaded, or else all are."""
    parser = Parser(
        prog="potentia",
        description="Shortest paths in graphs with negative weights.",
        epilog=_EPILOG,
    )
    parser.add_argument("--version", action="version", version=f"potentia {potentia.__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND")
    found = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    wanted = [name for name in found if name.replace("_", "-") in arguments[:1]]
    for name in wanted or dict.fromkeys([*_LISTED_FIRST, *found]):
        importlib.import_module(f"{commands.__name__}.{name}").register(subparsers)
    return parser


class _Terminated(BaseException):
    """A signal asked the process to end; its number is the argument."""


@contextmanager
def _unwinding_on_termination() -> Iterator[None]:
    """Turn `kill` and a lost terminal into an exception, so that a partial file is removed."""

    def terminate(number: int, frame: object) -> None:
        raise _Terminated(number)

    is_main = threading.current_thread() is threading.main_thread()
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    numbers = [n for n in numbers if is_main and signal.getsignal(n) == signal.SIG_DFL]
    try:
        for number in numbers:
            signal.signal(number, terminate)
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


def _run(arguments: Sequence[str] | None) -> int:
    parser = _parser(sys.argv[1:] if arguments is None else arguments)
    try:
        args = parser.parse_args(arguments)
    except SystemExit as stop:
        _flush_output()
        return int(stop.code or 0)
    if not hasattr(args, "run"):
        parser.print_help(sys.stderr)
        return Exit.BAD_INPUT
    with warnings.catch_warnings(), _unwinding_on_termination():
        for category in (UserWarning, RuntimeWarning):
            warnings.simplefilter("default", category)
        warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
        return int(args.run(args))


def _flush_output() -> None:
    if sys.stdout is not None:
        sys.stdout.flush()


def _drop_unwritten_output() -> None:
    """Keep Python from trying a failed standard output again, and complaining, as it exits."""
    try:
        _flush_output()
    except OSError:
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())


def _is_closed_pipe(error: OSError) -> bool:
    """Windows calls a write to one an invalid argument."""
    if os.name == "nt" and error.errno == errno.EINVAL and error.filename is None:
        with suppress(OSError, AttributeError):
            return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    return isinstance(error, BrokenPipeError)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    try:
        return int(_run(arguments))
    except KeyboardInterrupt:
        say("interrupted")
        return Exit.INTERRUPTED
    except _Terminated as stop:
        return 128 + int(stop.args[0])
    except OSError as error:
        if isinstance(error, TimeoutError) and error.errno is None:
            say(error)
            return Exit.TIMEOUT
        is_closed_pipe = _is_closed_pipe(error)
        _drop_unwritten_output()
        if is_closed_pipe:
            return Exit.CLOSED_PIPE
        place = "" if error.filename is None else f"{error.filename}: "
        say(f"error: {place}{error.strerror or error}")
    except MemoryError as error:
        say(f"error: out of memory{': ' if str(error) else ''}{error}")
    except (ValueError, OverflowError, ImportError) as error:
        say(f"error: {error}")
    return Exit.BAD_INPUT
