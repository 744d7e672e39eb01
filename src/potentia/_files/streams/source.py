"""The bytes of a path, a file object or standard input, decompressed."""

from __future__ import annotations

import io
import os
import re
import stat
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any

from potentia._base.errors import GraphFormatError
from potentia._files.streams.limits import expansion_objection
from potentia._files.streams.messages import format_error
from potentia._files.suffixes import File, name_of, standard_bytes

CHUNK_BYTES = 1 << 18

_SIGNATURES = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)",
    "xz": rb"\xfd7zXZ\x00",
    "parquet": rb"PAR1[\x00-\x08\x0e-\x1f]",  # text may start with PAR1 too
    "zip": rb"PK\x03\x04",
    "zstd": rb"\x28\xb5\x2f\xfd",
}
_ADVICE = {
    "zip": "this is a ZIP archive or a workbook; unpack it, or save the sheet as CSV",
    "zstd": "Zstandard is not supported; decompress the file, or use gzip, bzip2 or xz",
}


def _kind_of(head: bytes) -> str:
    return next((kind for kind, mark in _SIGNATURES.items() if re.match(mark, head)), "")


class _Stored(io.RawIOBase):
    """The file's own bytes, counted, with a look at the first few even if it is a pipe."""

    def __init__(self, file: IO[Any], report: Callable[[int], object]) -> None:
        self._file = file
        self._report = report
        self._pending = b""
        self.count = 0
        self.is_text = False
        while len(self._pending) < 16 and (more := self._read(16)):
            self._pending += more
        self.kind = _kind_of(self._pending)

    def _read(self, size: int) -> bytes:
        data = self._file.read(size)
        if isinstance(data, str):
            self.is_text = True
            data = data.encode("utf-8", "surrogateescape")
        self.count += len(data)
        self._report(len(data))
        return bytes(data)

    def read(self, size: int = -1) -> bytes:
        data = self._pending or self._read(size)
        self._pending = data[size:]
        return data[:size]


class Source:
    """Chunks of a file's content. `head` is the first, so that the format can be told."""

    def __init__(self, file: IO[Any], name: str, report: Callable[[int], object]) -> None:
        self.name = name
        self._stored = _Stored(file, report)
        self.is_decoded = self._stored.is_text
        self.is_compressed = self._stored.kind in ("gzip", "bzip2", "xz")
        self._expanded = 0
        self._content, self._damage = self._decompressor()
        self.head = b""
        while len(self.head) < 4096 and (more := self._read()):
            self.head += more
        kind = _kind_of(self.head)
        self.is_parquet = kind == "parquet"
        if kind and not self.is_parquet:
            raise self.error(_ADVICE.get(kind, "the file is compressed twice; decompress it once"))

    def __iter__(self) -> Iterator[bytes]:
        chunk = self.head
        while chunk:
            yield chunk
            chunk = self._read()

    def error(self, cause: str) -> GraphFormatError:
        return format_error(self.name, None, cause)

    def _decompressor(self) -> tuple[Any, tuple[type[Exception], ...]]:
        """Return the stream of content, and what it raises for damaged data."""
        # Imported on use: Python can be built without bz2 and lzma.
        stored: Any = self._stored
        if stored.kind == "gzip":
            import gzip

            return gzip.GzipFile(fileobj=stored, mode="rb"), (OSError, zlib.error)
        if stored.kind == "bzip2":
            import bz2

            return bz2.BZ2File(stored), (OSError,)
        if stored.kind == "xz":
            import lzma

            return lzma.LZMAFile(stored), (lzma.LZMAError,)
        return stored, ()

    def _read(self) -> bytes:
        try:
            chunk: bytes = self._content.read(CHUNK_BYTES)
        except EOFError:
            raise self.error("the compressed data ends early: the file is truncated") from None
        except self._damage as error:
            if getattr(error, "errno", None):  # the disk's fault, not the data's
                raise
            raise self.error(f"the {self._stored.kind} data is damaged ({error})") from None
        self._expanded += len(chunk)
        if self.is_compressed and (
            objection := expansion_objection(self._stored.kind, self._stored.count, self._expanded)
        ):
            raise self.error(f"{objection}; if you trust the file, decompress it first")
        return chunk


def _size_of(file: IO[Any]) -> int | None:
    try:
        status = os.fstat(file.fileno())
    except (AttributeError, OSError):
        return None
    return status.st_size if stat.S_ISREG(status.st_mode) else None


@contextmanager
def open_source(file: File, progress: bool) -> Iterator[Source]:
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
        report: Callable[[int], object] = int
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
            report = stack.enter_context(bar).update
        yield Source(stream, name, report)
