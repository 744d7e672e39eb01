"""A file's content as chunks of whole lines in UTF-8, whatever it was saved in."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator

from potentia._base.errors import GraphFormatError
from potentia._files.streams.limits import MAX_LINE_BYTES
from potentia._files.streams.messages import format_error, option
from potentia._files.streams.source import HEAD_BYTES, Source

# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_END_OF_FILE_MARK = b"\x1a"  # from DOS, and still from COPY on Windows


def count_lines(data: bytes, start: int, stop: int) -> int:
    lines = data.count(b"\n", start, stop)
    if data.find(b"\r", start, stop) >= 0:
        lines += data.count(b"\r", start, stop) - data.count(b"\r\n", start, stop)
    return lines


def line_end(data: bytes, start: int) -> int:
    """Return where the line after the one at `start` begins."""
    feed = data.find(b"\n", start)
    carriage = data.find(b"\r", start, len(data) if feed < 0 else feed)
    return (feed if carriage < 0 or carriage + 1 == feed else carriage) + 1


def _encoding_of(head: bytes) -> str | None:
    for mark, encoding in _MARKED_ENCODINGS:
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each digit, delimiter and line end.
    even, odd = head[0:1024:2], head[1:1024:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) // 8 + 4 * others.count(0):
            return encoding
    return None


def ascii_head(source: Source) -> bytes:
    """Return the start of the file without a byte-order mark, its ASCII readable as such."""
    encoding = _encoding_of(source.head)
    if encoding is None or not source.head.startswith((b"\0", b"\xfe", b"\xff", b"\xef", b"<")):
        return source.head[:HEAD_BYTES]
    return source.head[:HEAD_BYTES].decode(encoding, "ignore").lstrip("\ufeff").encode()


class Text:
    """A window on the lines: ``data[start:]`` is unread, and `line` is the number of its first."""

    def __init__(self, source: Source, encoding: str | None) -> None:
        self.name = source.name
        self.data = b""
        self.start = 0
        self.line = 1
        self.ends_mid_line = False
        self.first_line_not_utf8: int | None = None
        self.report = source.report
        self.warnings = source.report.warnings
        self.warn, self.read_ahead = source.warn, source.read_ahead
        detected = _encoding_of(source.head)
        is_marked = source.head.startswith(tuple(mark for mark, _ in _MARKED_ENCODINGS))
        if source.is_decoded:
            encoding = "utf-8"
        elif is_marked or encoding is None:
            encoding = detected
        self._encoding = encoding
        if encoding is not None and not source.is_decoded:
            self.report.remarks.append(f"encoded in {encoding}")
        self._partial_line = b""
        # A format that knows no lines reads these instead of the window.
        self.pieces = self._utf8(source)
        self._chunks = self._whole_lines(self.pieces)

    def error(self, cause: str, line: int | None = None) -> GraphFormatError:
        return format_error(self.name, line or self.line, cause)

    def head(self) -> bytes:
        """Return the start of what is unread: all of it, or `HEAD_BYTES`."""
        while len(self.data) - self.start < HEAD_BYTES and self.extend():
            pass
        return self.data[self.start : self.start + HEAD_BYTES]

    def lines(self) -> Iterator[bytes]:
        """Yield the remaining lines without their ends; `line` is the number of the latest."""
        while self.fill():
            lines, self.start = self.data[self.start :].splitlines(), len(self.data)
            for line in lines:
                yield line
                self.line += 1

    def fill(self) -> bool:
        """Make sure there is something to read; return False at the end of the file."""
        return self.start < len(self.data) or self.extend()

    def extend(self) -> bool:
        """Add a chunk to what is unread; return False at the end of the file."""
        chunk = next(self._chunks, None)
        if chunk is None:
            return False
        if (nul := chunk.find(b"\0")) >= 0:
            raise self._binary_error(chunk[:nul])
        if self._encoding is None and not chunk.isascii():
            chunk = self._from_code_page(chunk)
        self.data, self.start = self.data[self.start :] + chunk, 0
        return True

    def advance(self, stop: int, line: int | None = None) -> None:
        self.line = line or self.line + count_lines(self.data, self.start, stop)
        self.start = stop

    def peek_line(self) -> bytes:
        return self.data[self.start : line_end(self.data, self.start)].rstrip(b"\r\n")

    def skip_line(self) -> None:
        self.advance(line_end(self.data, self.start), self.line + 1)

    def skip_lines(self, count: int) -> None:
        while self.line <= count and self.fill():
            self.skip_line()

    def skip(self, lines: re.Pattern[bytes]) -> bytes:
        """Pass the runs of whole lines that the pattern matches; return the last with any text."""
        last = b""
        while self.fill() and (run := lines.match(self.data, self.start)) and run[0]:
            last = run[0].rstrip() or last
            self.advance(run.end())
        return last[max(last.rfind(b"\n"), last.rfind(b"\r")) + 1 :]

    def truncation_hint(self) -> str:
        """Return what to add to an error on the current line if the file stops within it."""
        is_cut = self.ends_mid_line and line_end(self.data, self.start) == len(self.data)
        return "; the file ends within this line, so it may be truncated" if is_cut else ""

    def _line_after(self, unqueued: bytes) -> int:
        ahead = self.data[self.start :] + unqueued
        return self.line + count_lines(ahead, 0, len(ahead))

    def _binary_error(self, before: bytes) -> GraphFormatError:
        return self.error(
            "a NUL byte: this is not text, or it is damaged", self._line_after(before)
        )

    def _utf8(self, source: Source) -> Iterator[bytes]:
        if self._encoding is None:
            yield from source
            return
        decoder = codecs.getincrementaldecoder(self._encoding)()
        try:
            for number, chunk in enumerate(source):
                text = decoder.decode(chunk)
                yield (text if number else text.lstrip("\ufeff")).encode()
            yield decoder.decode(b"", final=True).encode()
        except UnicodeError as error:
            good = b""
            if isinstance(error, UnicodeDecodeError):
                good = error.object[: error.start].decode(self._encoding, "ignore").encode()
            raise self.error(
                f"the text is not valid {self._encoding}: it is truncated, damaged or in another "
                f"{option('encoding')}",
                self._line_after(self._partial_line + good),
            ) from None

    def _whole_lines(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        for chunk in chunks:
            # A final CR waits, as it may be half of a CRLF.
            cut = max(chunk.rfind(b"\n"), chunk.rfind(b"\r", 0, -1)) + 1
            if cut or (chunk and self._partial_line.endswith(b"\r")):
                lines = self._partial_line + memoryview(chunk)[:cut]
                self._partial_line = chunk[cut:]
                yield lines
                continue
            if b"\0" in chunk:
                raise self._binary_error(b"")
            self._partial_line += chunk
            if len(self._partial_line) > MAX_LINE_BYTES:
                cause = f"the line is longer than the limit of {MAX_LINE_BYTES >> 20} MiB"
                raise self.error(cause, self._line_after(b""))
        if last := self._partial_line.removesuffix(_END_OF_FILE_MARK):
            self.ends_mid_line = not last.endswith(b"\r")
            yield last + b"\n"

    def _from_code_page(self, chunk: bytes) -> bytes:
        """Take text that has no UTF-8 in it as Windows-1252.

        Whether that guess can stand depends on the names it produces, and is judged with them.
        """
        try:
            chunk.decode()
        except UnicodeDecodeError as error:
            if self.first_line_not_utf8 is None:
                self.first_line_not_utf8 = self._line_after(chunk[: error.start])
                self.report.remarks.append("not UTF-8, so read as Windows-1252")
            if chunk.decode(errors="ignore").isascii():
                return chunk.decode("cp1252", "surrogateescape").encode(errors="surrogateescape")
        return chunk
