"""The limits that turn a hostile or broken file into a quick refusal. See docs/formats.md."""

from __future__ import annotations

from potentia._base.memory import available_bytes, format_bytes

MAX_COUNT = 2**31 - 1
MAX_LINE_BYTES = 16 << 20
MAX_COLUMNS = 20_000
MAX_ATTRIBUTES = 1000
MAX_DEPTH = 200

# Very regular edge lists shrink up to 25 times with gzip and 120 times with xz. One line repeated
# shrinks 150 times with the weakest gzip. Small files may shrink as much as they like.
MAX_EXPANSION = {"gzip": 100, "bzip2": 500, "xz": 500, "parquet": 250, "zip": 100}
FREE_EXPANSION_BYTES = 32 << 20
_FREE_ZIP_BYTES = 4 << 20  # a workbook's XML takes many times its size once it is parsed

# A graph and a solve take 24 bytes an edge; the arrays it is built from take 16 more.
_BYTES_PER_EDGE = 40
_BYTES_PER_NODE = 80
# A named node also has a Python object, and entries in the reader's table and the graph's index.
_BYTES_PER_NAME = 160
_ALWAYS_FITS = 16 << 20


class Budget:
    """Judges the size of the graph in one file against the memory that was free at the start."""

    def __init__(self, bytes_per_edge: int = _BYTES_PER_EDGE) -> None:
        self._bytes_per_edge = bytes_per_edge
        self._available: int | None = None

    def objection(self, nodes: int, edges: int, name_bytes: int = 0) -> str | None:
        """Return why such a graph cannot be loaded, or None if it can."""
        needed = edges * self._bytes_per_edge + nodes * _BYTES_PER_NODE
        if name_bytes:
            needed += nodes * _BYTES_PER_NAME + 3 * name_bytes
        if needed <= _ALWAYS_FITS:
            return None
        size = " and ".join(
            f"{count:,} {what}{'s' * (count > 1)}"
            for count, what in ((nodes, "node"), (edges, "edge"))
            if count
        )
        if max(nodes, edges) > MAX_COUNT:
            return f"{size or 'the names'} exceed the limit of {MAX_COUNT:,}"
        if self._available is None:
            self._available = available_bytes()
        if needed <= self._available:
            return None
        return (
            f"{size or 'the names'} need about {format_bytes(needed)} of memory, "
            f"and only {format_bytes(self._available)} is available"
        )


def expansion_objection(kind: str, stored: int, expanded: int) -> str | None:
    """Return why data that expands so much is refused, or None if it is not."""
    free = _FREE_ZIP_BYTES if kind == "zip" else FREE_EXPANSION_BYTES
    if expanded <= max(free, MAX_EXPANSION[kind] * stored):
        return None
    return (
        f"{format_bytes(stored)} of compressed data expand to {format_bytes(expanded)}, over the "
        f"limit of {MAX_EXPANSION[kind]} times, as a compression bomb does"
    )
