"""A text table as rows of cells with their lines, for readers of other things than edges."""

from __future__ import annotations

import re
from collections.abc import Iterator

from potentia._core.parse import Status, split_row
from potentia._files.delimited.sample import marker_pattern
from potentia._files.streams.limits import MAX_COLUMNS, MAX_LINE_BYTES
from potentia._files.streams.messages import option, quote
from potentia._files.streams.text import Text


def each_row(text: Text, delimiter: str, comment: str | None) -> Iterator[tuple[int, list[bytes]]]:
    """Yield the line and the cells of each row that is left, passing over comments."""
    return (row[:2] for row in each_row_as_written(text, delimiter, comment))


def each_row_as_written(
    text: Text, delimiter: str, comment: str | None
) -> Iterator[tuple[int, list[bytes], bytes]]:
    marker = marker_pattern(comment)
    # By default "#tag,b,1" is a row, which only the caller can judge.
    if comment is None and delimiter != " ":
        marker = rb"(?:%b)+(?:[ \t]|[^%b\r\n]*+[\r\n])" % (marker, re.escape(delimiter.encode()))
    is_passed = re.compile(rb"[ \t]*+(?:%b)| *+[\r\n]" % marker).match
    while text.fill():
        if is_passed(text.data, text.start):
            text.skip_line()
            continue
        status, cells, stop = split_row(text.data, text.start, delimiter, MAX_COLUMNS)
        if status == Status.OK:
            line, whole = text.line, text.data[text.start : stop]
            text.advance(stop)
            yield line, cells, whole
        elif status == Status.TOO_MANY_FIELDS:
            raise text.error(f"there are over {MAX_COLUMNS:,} columns")
        elif status != Status.OPEN_QUOTE:
            raise text.error(f"text follows a closing quote in {quote(text.peek_line())}")
        elif len(text.data) - text.start > MAX_LINE_BYTES or not text.extend():
            raise text.error(f"a quote is never closed in {quote(text.peek_line())}")


def decoded(text: Text, cells: list[bytes], line: int) -> list[str]:
    try:
        return [cell.decode() for cell in cells]
    except UnicodeDecodeError as error:
        cause = f"the file is not UTF-8 (see {quote(error.object)}); name its {option('encoding')}"
        raise text.error(cause, line) from None
