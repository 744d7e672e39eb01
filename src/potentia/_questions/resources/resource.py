"""`Resource`."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from potentia._base.naming import public
from potentia._graph.quantities import one_number


def _snapshot(values: Any) -> Any:
    """The caller may change an array afterwards, but what is derived from it is kept."""
    if isinstance(values, np.ndarray):
        values = values.copy()
        values.flags.writeable = False
        return values
    if isinstance(values, Mapping):
        return dict(values)
    return list(values) if isinstance(values, Iterator) else copy.copy(values)


def _summary(values: Any) -> str:
    is_one = isinstance(values, str) or not np.iterable(values)
    return repr(values) if is_one else f"<{len(values):,} values>"


@public
class Resource:
    """Something that each edge uses, and that a path has only so much of.

    It keeps a copy of what it is given, and never changes. Pass the same resources to
    `constrained_paths` again, and what depends only on them and the graph's structure is reused.

    Parameters
    ----------
    use : array_like, number or str
        By edge id, one number for all, or the name of a column or attribute. None is negative, and
        ``inf`` closes an edge.
    limit : number, optional
        The most that a path may use.
    windows : (earliest, latest), optional
        Each by label, by position, or one number for all; a node left out has no bound. The value
        starts at the source's earliest, or else at zero. Arriving early waits, and arriving late is
        not allowed. A `limit` is then a latest value at every node.

    Examples
    --------
    >>> Resource([2, 1, 4], limit=5)
    Resource(<3 values>, limit=5)
    """

    __slots__ = ("_limit", "_prepared", "_use", "_windows")

    def __init__(self, use: Any, limit: Any = None, windows: Any = None) -> None:
        if limit is not None:
            one_number(limit, "limit")
            if windows is None and limit < 0:
                raise ValueError(f"limit must not be negative, but is {limit}")
        if windows is not None:
            if (
                isinstance(windows, str | Mapping)
                or not hasattr(windows, "__len__")
                or len(windows) != 2
            ):
                raise TypeError(f"windows must be a pair (earliest, latest), not {windows!r:.60}")
            windows = tuple(map(_snapshot, windows))
        self._use, self._limit, self._windows = _snapshot(use), limit, windows
        self._prepared: Any = None  # by the last call in which this was the first resource

    @property
    def use(self) -> Any:
        """What each edge uses."""
        return _snapshot(self._use)

    @property
    def limit(self) -> Any:
        """The most that a path may use, or None."""
        return self._limit

    @property
    def windows(self) -> Any:
        """The earliest and the latest values, or None."""
        return self._windows and tuple(map(_snapshot, self._windows))

    def __reduce__(self) -> tuple[Any, ...]:
        return Resource, (self._use, self._limit, self._windows)

    def _parts(self) -> dict[str, str]:
        windows = self._windows and f"({', '.join(map(_summary, self._windows))})"
        limit = None if self._limit is None else str(self._limit)
        parts = {"use": _summary(self._use), "limit": limit, "windows": windows}
        return {name: text for name, text in parts.items() if text is not None}

    def __repr__(self) -> str:
        parts = (
            text if name == "use" else f"{name}={text}" for name, text in self._parts().items()
        )
        return f"Resource({', '.join(parts)})"

    def _repr_html_(self) -> str:
        from potentia._show.tables import html_table

        return html_table("Resource", {name: [text] for name, text in self._parts().items()}, 1)
