"""The bytes of a path, a file object or standard input, decompressed."""

from __future__ import annotations

import io
import os
import re
import stat
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any

from potentia._base.errors import GraphFormatError
from potentia._base.stopping import check_stop
from potentia._edges.tables import ReadReport
from potentia._files.streams.compression import COMPRESSIONS, DamageError, decompressed
from potentia._files.streams.limits import FREE_EXPANSION_BYTES, expansion_objection
from potentia._files.streams.messages import format_error
from potentia._files.suffixes import File, name_of, standard_bytes

CHUNK_BYTES = 1 << 18
HEAD_BYTES = 1 << 16  # the least that formats are told by, if the file is as long

_SIGNATURES = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)",
    "xz": rb"\xfd7zXZ\x00",
    "xls": rb"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
    "zstd": rb"\x28\xb5\x2f\xfd",
}
_ADVICE = {
    "xls": "this is an .xls workbook, or one with a password; save it as a plain .xlsx or as CSV",
    "zstd": "Zstandard is not supported; decompress the file, or use gzip, bzip2 or xz",
}


def _kind_of(head: bytes) -> str:
    return next((kind for kind, mark in _SIGNATURES.items() if re.match(mark, head)), "")


class _Stored(io.RawIOBase):
    """The file's own bytes, counted, with a look at the first few even if it is a pipe."""

    def __init__(self, file: IO[Any], count: Callable[[int], object]) -> None:
        self._file = file
        self._count = count
        self._pending = b""
        self.count = 0
        self.is_text = False
        while len(self._pending) < 16 and (more := self._read(16)):
            self._pending += more
        self.kind = _kind_of(self._pending)

    def _read(self, size: int) -> bytes:
        check_stop()
        data = self._file.read(size)
        if isinstance(data, str):
            self.is_text = True
            data = data.encode("utf-8", "surrogateescape")
        self.count += len(data)
        self._count(len(data))
        return bytes(data)

    def read(self, size: int = -1) -> bytes:
        data = self._pending or self._read(size)
        self._pending = data[size:]
        return data[:size]


class Source:
    """Chunks of a file's content. `head` is the first, so that the format can be told."""

    def __init__(
        self, file: IO[Any], name: str, report: ReadReport, count: Callable[[int], object] = int
    ) -> None:
        self.name, self.report = name, report
        self._file = file
        self._stored = _Stored(file, count)
        self.is_decoded = self._stored.is_text
        self.is_compressed = self._stored.kind in COMPRESSIONS
        if self.is_compressed:
            report.remarks.append(f"compressed with {self._stored.kind}")
            self._chunks = self._decompressed()
        else:
            self._chunks = iter(lambda: self._stored.read(CHUNK_BYTES), b"")
        self._ahead: deque[bytes] = deque()
        head = bytearray()
        while len(head) < HEAD_BYTES and (more := next(self._chunks, b"")):
            head += more
        self.head = bytes(head)
        if kind := _kind_of(self.head):
            raise self.error(_ADVICE.get(kind, "the file is compressed twice; decompress it once"))

    def __iter__(self) -> Iterator[bytes]:
        chunk = self.head
        while chunk:
            yield chunk
            chunk = self._ahead.popleft() if self._ahead else next(self._chunks, b"")

    def read_ahead(self) -> None:
        """Decompress as much as shows up a bomb, before a slow parser spends its time on it."""
        size = 0
        while self.is_compressed and size <= 2 * FREE_EXPANSION_BYTES:
            if not (chunk := next(self._chunks, b"")):
                break
            self._ahead.append(chunk)
            size += len(chunk)

    def error(self, cause: str) -> GraphFormatError:
        return format_error(self.name, None, cause)

    def warn(self, doubt: str) -> None:
        self.report.warnings.append(f"{self.name}: {doubt}")

    @contextmanager
    def seekable(self) -> Iterator[IO[bytes]]:
        """Open the content for a format that keeps its index at the end, by a copy if need be."""
        is_plain = isinstance(self._file, io.BufferedReader) and _size_of(self._file) is not None
        if is_plain and not self.is_compressed and self._file.tell() == self._stored.count:
            yield self._file
            return
        import tempfile

        with tempfile.TemporaryFile() as copy:
            copy.writelines(self)
            yield copy

    def _decompressed(self) -> Iterator[bytes]:
        stored, expanded = self._stored, 0
        try:
            for chunk in decompressed(stored.kind, stored, CHUNK_BYTES, self.warn):
                check_stop()
                expanded += len(chunk)
                if objection := expansion_objection(stored.kind, stored.count, expanded):
                    raise self.error(f"{objection}; if you trust the file, decompress it first")
                yield chunk
        except EOFError:
            raise self.error("the compressed data ends early: the file is truncated") from None
        except DamageError as error:
            raise self.error(f"the {stored.kind} data is damaged ({error})") from None


def _size_of(file: IO[Any]) -> int | None:
    try:
        status = os.fstat(file.fileno())
    except (AttributeError, OSError):
        return None
    return status.st_size if stat.S_ISREG(status.st_mode) else None


@contextmanager
def open_source(file: File, report: ReadReport, progress: bool) -> Iterator[Source]:
    """Open a file for reading. A file object is read from where it stands and is left open."""
    name = name_of(file, "<stdin>")
    with ExitStack() as stack:
        stream: IO[Any]
        if file == "-":
            stream = standard_bytes("stdin")
        elif isinstance(file, str | os.PathLike):
            stream = stack.enter_context(open(file, "rb"))
        elif hasattr(file, "read"):
            stream = file
        else:
            raise TypeError(f"file must be a path or a file object, not {type(file).__name__}")
        count: Callable[[int], object] = int
        if progress:
            from tqdm import tqdm

            bar = tqdm(
                desc="reading",
                total=_size_of(stream),
                unit="B",
                unit_scale=True,
                delay=1,
                leave=False,
            )
            count = stack.enter_context(bar).update
        yield Source(stream, name, report, count)
