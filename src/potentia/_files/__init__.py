"""Graph files.

Reading goes from bytes and UTF-8 lines (`streams`), through the module in `formats` that `registry`
finds for them, to a `Graph` (`edges`). Writing goes from the format's module to `streams.target`.
"""

from potentia._files.reading import read
from potentia._files.writing import write

__all__ = ["read", "write"]
