"""Where output goes: a path, replaced whole or not at all, a file object or standard output."""

from __future__ import annotations

import codecs
import errno
import io
import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

from potentia._base.steps import interruptibly, slices
from potentia._base.stopping import check_stop
from potentia._files.suffixes import File, compression_of, standard_bytes

# xz compresses this much in a few hundredths of a second.
_COMPRESSION_STEP = 1 << 15
_WRITE_STEP = 1 << 22


@contextmanager
def _replacing(path: str) -> Iterator[IO[bytes]]:
    """Open a hidden file that takes the place of `path` once it is complete and on disk."""
    try:
        existing = os.stat(path)
    except FileNotFoundError:
        existing = None
    is_descriptor = os.path.abspath(path).startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/"))
    if existing and (is_descriptor or not stat.S_ISREG(existing.st_mode)):
        with open(path, "ab" if is_descriptor else "wb") as device:  # these cannot be replaced
            yield device
        return
    if existing and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)
    if not os.path.basename(path):
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), path)

    final = os.path.realpath(path)  # a link stays a link
    folder, name = os.path.split(final)
    partial = os.path.join(folder, f".{name[:50]}.{os.urandom(6).hex()}.part")
    try:
        with open(partial, "xb") as file:
            if existing:
                os.chmod(partial, stat.S_IMODE(existing.st_mode))
            yield file
            file.flush()
            descriptor = file.fileno()
            interruptibly(lambda: os.fsync(descriptor))
        os.replace(partial, final)
    except BaseException as error:
        with suppress(OSError):
            os.unlink(partial)
        if isinstance(error, OSError) and error.errno and error.filename in (partial, None):
            error.filename = path
        raise


def _compressor(compression: str) -> Any:
    if compression == "gzip":
        import zlib

        return zlib.compressobj(wbits=31)  # no name or time, so equal graphs give equal files
    if compression == "bzip2":
        import bz2

        return bz2.BZ2Compressor(3)  # a block is compressed at once: small ones let Ctrl-C in
    import lzma

    return lzma.LZMACompressor(preset=3)


class Target:
    """Takes bytes, or text to be written as UTF-8."""

    closed = False  # pyarrow asks

    def __init__(self, write: Callable[[bytes], object], step: int = _WRITE_STEP) -> None:
        self._write = write
        self._step = step

    def write(self, data: bytes | memoryview) -> None:
        check_stop()
        for part in slices(len(data), self._step):
            self._write(bytes(data[part]))

    def write_text(self, pieces: Iterable[str]) -> None:
        for piece in pieces:
            self.write(piece.encode())


def is_text_stream(file: object) -> bool:
    return isinstance(file, io.TextIOBase | codecs.StreamWriter) or hasattr(file, "encoding")


def _stream_target(file: Any) -> Target:
    if is_text_stream(file):
        decode = codecs.getincrementaldecoder("utf-8")().decode
        return Target(lambda data: file.write(decode(data)))

    def write_all(data: bytes) -> None:
        # An unbuffered file may take only a part.
        while (taken := file.write(data)) is not None and taken < len(data):
            data = data[taken:]

    return Target(write_all if isinstance(file, io.RawIOBase) else file.write)


@contextmanager
def open_target(file: File) -> Iterator[Target]:
    """Open a file for writing. A path is compressed if its suffix says so."""
    if file == "-":
        target = _stream_target(standard_bytes("stdout"))
        sys.stdout.flush()
        yield target
        sys.stdout.flush()
    elif isinstance(file, str | os.PathLike):
        path = os.fsdecode(file)
        with _replacing(path) as stream:
            if compression := compression_of(path):
                compressor = _compressor(compression)
                yield Target(
                    lambda data: stream.write(compressor.compress(data)), _COMPRESSION_STEP
                )
                stream.write(compressor.flush())
            else:
                yield Target(stream.write)
    elif hasattr(file, "write"):
        yield _stream_target(file)
    else:
        raise TypeError(f"file must be a path or a file object, not {type(file).__name__}")
