"""What the pickled states share: a format version, a checksum, and one error for damage."""

from __future__ import annotations

import datetime
import struct
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from potentia._base.steps import slices

# A state has a later version only if it holds something that this one cannot.
VERSION = 1

_T = TypeVar("_T")


# Numbers and times whose repr is the same in every release.
_PRINTED = {"Decimal", "Fraction", "date", "timedelta", "range", "NoneType", "bool"}
_STEP_BYTES = 1 << 23


def _pieces(value: Any) -> Iterator[Any]:
    """The bytes that stand for a value. A graph has its own checksum, and a user's class none."""
    kind = type(value)
    if isinstance(value, np.ndarray | np.generic):
        array = np.asarray(value)
        yield f"{array.dtype.str[1:]}{array.shape}".encode()
        if array.dtype.kind == "O":
            yield from _pieces(array.ravel().tolist())
        elif array.dtype.kind in "biufmM" and array.itemsize <= 8:  # wider floats have padding
            flat = np.ascontiguousarray(array, array.dtype.newbyteorder("<")).reshape(-1).view("u1")
            yield from (flat[part] for part in slices(len(flat), _STEP_BYTES))
    elif kind in (int, float, str, bytes):
        yield (f"{value:x}" if kind is int else ascii(value)).encode() + b","
    elif kind.__name__ in _PRINTED and kind.__module__ in (
        "builtins",
        "datetime",
        "decimal",
        "fractions",
    ):
        yield repr(value).encode()
    elif isinstance(value, tuple | list):
        yield b"[%d" % len(value)
        for part in slices(len(value)):
            yield from _pieces_of_items(value[part])
    elif isinstance(value, dict):
        yield from _pieces([list(value), list(value.values())])
    elif kind.__module__ == "potentia" and hasattr(kind, "__dataclass_fields__"):
        yield from _pieces(list(vars(value).values()))
    elif isinstance(value, datetime.timedelta):
        yield b"%d" % (value // datetime.timedelta(microseconds=1))


def _pieces_of_items(items: Sequence[Any]) -> Iterator[Any]:
    kinds = set(map(type, items))
    if kinds == {str}:
        yield "\0".join(items).encode(errors="surrogatepass")
        return
    if kinds in ({int}, {float}):
        with suppress(struct.error):  # an integer beyond 64 bits
            yield struct.pack(f"<{len(items)}{'q' if int in kinds else 'd'}", *items)
            return
    for item in items:
        yield from _pieces(item)


def _checksum(state: dict[str, Any]) -> int:
    import zlib

    crc = 0
    for piece in _pieces({key: value for key, value in state.items() if key != "crc"}):
        crc = zlib.crc32(piece, crc)
    return crc


def sealed(state: dict[str, Any]) -> dict[str, Any]:
    """The state with its checksum, which `loading` checks. Earlier releases wrote none."""
    return state | {"crc": _checksum(state)}


def check(state: dict[str, Any]) -> None:
    if "crc" in state and state["crc"] != _checksum(state):
        raise ValueError("its checksum does not match")


class Sealed:
    """For a class whose state is its attributes, and needs no version."""

    __slots__ = ()

    def __getstate__(self) -> dict[str, Any]:
        return sealed(vars(self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        try:
            check(state)
        except ValueError as error:
            raise ValueError(f"this pickled {type(self).__name__} is damaged: {error}") from None
        vars(self).update((key, value) for key, value in state.items() if key != "crc")


@contextmanager
def loading(what: str, state: object, newest: int = VERSION) -> Iterator[None]:
    """Checks the version of `state`, and reports what the block then trips over as damage."""
    version = state.get("version") if isinstance(state, dict) else None
    if version not in range(VERSION, newest + 1):
        later = f" to {newest}" if newest > VERSION else ""
        raise ValueError(
            f"this pickled {what} has format version {version!r}, and this release of "
            f"potentia reads version {VERSION}{later}"
        )
    try:
        if isinstance(state, dict):
            check(state)
        yield
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise ValueError(
            f"this pickled {what} is damaged: {error!r} in format version {version}"
        ) from error


def vector(state: dict[str, Any], name: str, size: int | None, *dtypes: type) -> NDArray[Any]:
    """The field `name`, which must have `size` items of one of `dtypes`, in any byte order."""
    array = state[name]
    if isinstance(array, np.ndarray) and array.ndim == 1 and size in (None, len(array)):
        for dtype in dtypes:
            if np.can_cast(array.dtype, dtype, "equiv"):
                return np.require(array, dtype, ["C", "A"])
    raise ValueError(f"{name} is not an array of the right type and length")


def indices(
    state: dict[str, Any], name: str, size: int | None, allowed: range
) -> NDArray[np.int32]:
    array = vector(state, name, size, np.int32)
    if len(array) and not (int(array.min()) in allowed and int(array.max()) in allowed):
        raise ValueError(f"{name} has an item out of range")
    return array


def instance(state: dict[str, Any], name: str, kind: type[_T]) -> _T:
    value = state[name]
    if not isinstance(value, kind):
        raise TypeError(f"{name} is not of type {kind.__name__}")
    return value
