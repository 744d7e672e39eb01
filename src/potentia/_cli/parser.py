"""argparse, with short errors that offer the nearest valid word."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

from potentia._base.checks import DEFAULT_TOL
from potentia._base.hints import suggestion
from potentia._cli.console import Exit
from potentia._show.text import printable

if TYPE_CHECKING:
    Commands: TypeAlias = argparse._SubParsersAction["Parser"]


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # Abbreviations would break scripts whenever an option is added.
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings
        )

    def error(self, message: str) -> NoReturn:
        print(f"{self.prog}: error: {printable(message)}", file=sys.stderr)
        self.exit(Exit.BAD_INPUT, f"See '{self.prog} --help' for usage.\n")

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Refuse unknown arguments here, in the command whose options they resemble."""
        parsed, unknown = super().parse_known_args(args, namespace)
        if unknown:
            flag = unknown[0].partition("=")[0]
            hint = suggestion(flag, self._option_string_actions) if flag.startswith("-") else ""
            self.error(f"unrecognized arguments: {' '.join(unknown)}{hint}")
        return parsed, unknown

    def _check_value(self, action: argparse.Action, value: Any) -> None:
        if action.choices is not None and value not in action.choices:
            known = [str(choice) for choice in action.choices]
            message = f"invalid choice {value!r}; choose from {', '.join(known)}"
            raise argparse.ArgumentError(action, message + suggestion(str(value), known))


def add_command(
    commands: Commands,
    name: str,
    run: Callable[[argparse.Namespace], Exit],
    summary: str,
    details: str,
    examples: Sequence[str],
) -> Parser:
    parser = commands.add_parser(
        name,
        help=summary,
        description=f"{summary[0].upper()}{summary[1:]}.\n\n{details}",
        epilog="examples:\n" + "\n".join(f"  {example}" for example in examples),
    )
    parser.set_defaults(run=run)
    return parser


def given(args: argparse.Namespace, *names: str) -> dict[str, Any]:
    """Return the named options that were typed, so that the library's defaults hold otherwise."""
    return {name: getattr(args, name) for name in names if getattr(args, name) is not None}


def add_tol_and_timeout(parser: Parser) -> None:
    parser.add_argument(
        "--tol",
        type=float,
        help=f"relative round-off in a cycle of floats (default: {DEFAULT_TOL})",
    )
    parser.add_argument("--timeout", type=float, metavar="SECONDS", help="stop solving after this")
