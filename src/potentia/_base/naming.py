"""The name by which the world knows a class."""

from typing import TypeVar

_Class = TypeVar("_Class", bound=type)


def public(cls: _Class) -> _Class:
    """Pickles and tracebacks then name ``potentia.X``, which outlives the private modules."""
    cls.__module__ = "potentia"
    return cls
