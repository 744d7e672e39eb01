import enum

import numpy as np
from numpy.typing import NDArray

class Status(enum.IntEnum):
    OK = ...
    FULL = ...
    OTHER_LINE = ...
    OPEN_QUOTE = ...
    AFTER_QUOTE = ...
    TOO_FEW_FIELDS = ...
    TOO_MANY_FIELDS = ...
    BAD_NODE = ...
    EMPTY_NODE = ...
    EMPTY_WEIGHT = ...
    BAD_NUMBER = ...
    INTEGER_RANGE = ...
    FLOAT_RANGE = ...
    MINUS_INFINITY = ...
    COMMENT_OR_EDGE = ...
    OTHER_CURRENCY = ...

class Clue(enum.IntEnum):
    POINT = ...
    COMMA = ...
    DOUBTFUL_POINT = ...
    DOUBTFUL_COMMA = ...
    WIDE_INTEGER = ...

def integer_lines(rows: NDArray[np.int64], delimiter: str, prefix: bytes) -> str: ...
def small_integers(text: NDArray[np.uint8], offsets: NDArray[np.int64]) -> NDArray[np.int32] | None:
    """Return the names' values if each is an integer from 0 to 99,999,999, plainly spelled."""

def mark_used(is_used: NDArray[np.uint8], ids: NDArray[np.int32]) -> None: ...
def is_number(text: bytes) -> bool:
    """Return whether the text is spelled as a number, whatever its size."""

def split_row(
    data: bytes, start: int, delimiter: str, max_fields: int
) -> tuple[Status, list[bytes], int]:
    """Return the status, the fields of the row at `start`, and where the next row starts."""

class Parser:
    """Reads one block of edges a call; its members describe the latest call."""

    @property
    def stop(self) -> int: ...
    @property
    def line(self) -> int: ...
    @property
    def culprit(self) -> bytes: ...
    @property
    def has_integer(self) -> bool:
        """Whether a weight, in any call, was written as an integer."""
    def weights(self) -> NDArray[np.int64] | NDArray[np.float64]: ...
    def clues(self) -> dict[Clue, tuple[int, bytes]]:
        """Return the line and text of the first weight, in any call, that gave each clue."""

class CellParser(Parser):
    def __init__(self, decimal: str | None) -> None: ...
    def parse(
        self,
        text: NDArray[np.uint8],
        offsets: NDArray[np.int64],
        lines: NDArray[np.int64],
        gaps: frozenset[bytes],
    ) -> tuple[Status, NDArray[np.bool_]]:
        """Read up to 65,536 weights. Return also which cells, in lower case, are among `gaps`."""

class ArcParser(Parser):
    def __init__(
        self,
        decimal: str | None,
        *,
        keyword: str,
        comment: str,
        has_ends: bool,
        has_weight: bool,
        num_nodes: int,
        is_real: bool = False,
        before: int = 0,
        after: int = 0,
    ) -> None: ...
    def parse(self, data: bytes, start: int, line: int, limit: int) -> Status: ...
    def ends(self) -> NDArray[np.int32]:
        """Return each edge's tail and head in turn."""

class RowParser(Parser):
    def __init__(
        self,
        decimal: str | None,
        *,
        delimiter: str,
        comment: str | None,
        allow_short: bool,
        width: int,
        tail: int,
        head: int,
        weight: int,
    ) -> None: ...
    def parse(self, data: bytes, start: int, line: int) -> Status: ...
    def names(self) -> tuple[NDArray[np.uint8], NDArray[np.int64]]:
        """Return each edge's tail and head in turn, as `NameTable.intern` takes them."""
    def cells(
        self, data: bytes, start: int, line: int, column: int
    ) -> tuple[NDArray[np.uint8], NDArray[np.int64], NDArray[np.int64]]:
        """Given what `parse` was, return one more column of its rows: text, offsets and lines."""
    @property
    def unused_digits(self) -> int:
        """A bit for each of the first 64 columns that is unused, yet had a digit end a cell."""
    @property
    def last_short_line(self) -> int: ...

class NameTable:
    """Numbers distinct names in the order they first appear."""

    def __len__(self) -> int: ...
    @property
    def text_size(self) -> int: ...
    def intern(self, text: NDArray[np.uint8], offsets: NDArray[np.int64]) -> NDArray[np.int32]:
        """Return the id of each name; name i is ``text[offsets[i]:offsets[i + 1]]``."""
    def integers(self) -> NDArray[np.int64] | None:
        """Return the names by id as integers, if each is exactly how an int64 prints."""
    def strings(self, errors: str = "strict") -> list[str]: ...
