"""Progress bars on standard error."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def progress_bar(shown: bool | None, **style: Any) -> Iterator[Callable[[int], object]]:
    """Yields the function that advances the bar. With None it shows only at a terminal."""
    if shown is not None and not shown:
        yield lambda count: None
        return
    from tqdm.auto import tqdm

    with tqdm(disable=None if shown is None else False, **style) as bar:
        yield bar.update
