"""Decompresses every stream of a file, and takes anything else in it for damage.

The files of `lzma` and `bz2` will not do: they stop without a word at whatever follows a stream
and is not the start of another, be it padding or a damaged stream.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterator
from typing import Any, Protocol

COMPRESSIONS = ("gzip", "bzip2", "xz")

# What is left of a piece is copied at the end of each stream, and streams can be tiny.
_PIECE_BYTES = 1 << 16


class Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


class DamageError(Exception):
    """The compressed data cannot be decoded."""


def decompressed(
    kind: str, stored: Readable, size: int, warn: Callable[[str], None]
) -> Iterator[bytes]:
    """Yield the content in chunks of 1 to `size` bytes. Raises EOFError or DamageError."""
    # Imported on use: Python can be built without bz2 and lzma.
    damage: tuple[type[Exception], ...]
    paddings: set[int] = set()
    if kind == "gzip":
        import gzip

        file = gzip.GzipFile(fileobj=stored, mode="rb")  # type: ignore[call-overload]
        chunks, damage = iter(lambda: file.read(size), b""), (OSError, zlib.error)
    elif kind == "bzip2":
        import bz2

        chunks, damage = _streams(bz2.BZ2Decompressor, stored, size, paddings.add), (OSError,)
    else:
        import lzma

        chunks = _streams(lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ), stored, size, _xz_padding)
        damage = (lzma.LZMAError,)
    try:
        yield from chunks
    except damage as error:
        if getattr(error, "errno", None):  # the disk's fault, not the data's
            raise
        raise DamageError(error) from None
    if paddings:  # bzip2 knows none, though tapes and archives add it
        warn("zero bytes follow a bzip2 stream: they are padding, or data that was lost")


def _xz_padding(zeros: int) -> None:
    if zeros % 4:
        raise DamageError("the padding after a stream is not a multiple of four bytes")


def _streams(
    new_decompressor: Callable[[], Any],
    stored: Readable,
    size: int,
    judge_padding: Callable[[int], None],
) -> Iterator[bytes]:
    piece = stored.read(_PIECE_BYTES)
    while piece:
        decompressor = new_decompressor()
        while not decompressor.eof:
            if decompressor.needs_input and not (piece := piece or stored.read(_PIECE_BYTES)):
                raise EOFError
            if chunk := decompressor.decompress(piece, size):
                yield chunk
            piece = b""
        zeros, padded = 0, decompressor.unused_data or stored.read(_PIECE_BYTES)
        while padded:
            piece = padded.lstrip(b"\0")
            zeros += len(padded) - len(piece)
            padded = b"" if piece else stored.read(_PIECE_BYTES)
        if zeros:
            judge_padding(zeros)
