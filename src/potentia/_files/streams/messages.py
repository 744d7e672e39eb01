"""The wording shared by the errors and warnings about files."""

from __future__ import annotations

from potentia._base.errors import GraphFormatError


def format_error(name: str, line: int | None, cause: str) -> GraphFormatError:
    place = name if line is None else f"{name}, line {line}"
    return GraphFormatError(f"{place}: {cause}")


def quote(text: bytes | str, limit: int = 60) -> str:
    """Show a piece of a file: short, and with control characters escaped."""
    if isinstance(text, bytes):
        text = text[: 4 * limit].decode("utf-8", "replace")
    return repr(text if len(text) <= limit else text[:limit] + "...")


def option(name: str, value: object = ...) -> str:
    """Name an option as both Python and the command line spell it."""
    flag = "--" + name.replace("_", "-")
    if value is ...:
        return f"{name}= ({flag})"
    if isinstance(value, bool):
        return f"{name}={value} ({flag if value else '--no-' + flag[2:]})"
    return f"{name}={value!r} ({flag} {value!r})"
