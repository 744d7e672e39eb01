"""What a file is called, and what its suffixes say."""

from __future__ import annotations

import errno
import os
import sys
from pathlib import PurePath
from typing import IO, Any, TypeAlias

File: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

_COMPRESSIONS = {".gz": "gzip", ".bz2": "bzip2", ".xz": "xz"}


def compression_of(name: str) -> str | None:
    return _COMPRESSIONS.get(PurePath(name).suffix.lower())


def suffix_of(name: str) -> str:
    """Return the suffix in lower case, looking past that of a compression."""
    path = PurePath(name)
    return PurePath(path.stem if compression_of(name) else path).suffix.lower()


def standard_bytes(name: str) -> IO[Any]:
    """Return the binary side, if it has one, of ``sys.stdin`` or ``sys.stdout``."""
    stream: IO[Any] | None = getattr(sys, name)
    if stream is None:
        raise OSError(errno.EBADF, "it is closed", f"<{name}>")
    return getattr(stream, "buffer", stream)


def name_of(file: File, standard_stream: str) -> str:
    """Return what messages call the file."""
    if isinstance(file, str | os.PathLike):
        return standard_stream if file == "-" else os.fsdecode(file)
    name = getattr(file, "name", None)
    return name if isinstance(name, str) and name else "<stream>"
