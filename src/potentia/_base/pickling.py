"""What the pickled states share: a format version, and one error for damage."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

# A state has a later version only if it holds something that this one cannot.
VERSION = 1

_T = TypeVar("_T")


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
