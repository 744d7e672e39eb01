"""Graph files.

Reading goes from bytes (`_source`) to UTF-8 lines (`_text`), through one module for each format,
to blocks of edges (`_edges`) and a `Graph`. Writing goes from the format's module to `_target`.
"""

from potentia._files.reading import read
from potentia._files.writing import write

__all__ = ["read", "write"]
