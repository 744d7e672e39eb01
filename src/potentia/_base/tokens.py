"""What a scheduler such as Dask asks of an argument: a name for its content, and its size."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Sequence
from typing import Any

from numpy.typing import NDArray

# Labels that are measured; the others are taken to be like them.
_SAMPLE = 64


def content_token(arrays: Sequence[NDArray[Any]], details: object) -> str:
    """Different for different content, and in any process the same for a copy.

    If `details` cannot be pickled, the token is one that nothing else has.
    """
    import hashlib
    import os
    import pickle
    from types import SimpleNamespace

    digest = hashlib.sha256()
    for array in arrays:
        digest.update(f"{array.dtype.str}{array.shape}".encode())
        digest.update(array.data)
    pickler = pickle.Pickler(SimpleNamespace(write=digest.update), protocol=5)
    pickler.fast = True  # no memo, which would tell equal objects from identical ones
    try:
        pickler.dump(details)
    except (pickle.PicklingError, AttributeError, TypeError, ValueError, RecursionError):
        digest.update(os.urandom(16))
    return digest.hexdigest()[:32]


def label_bytes(labels: Sequence[Hashable]) -> int:
    """An estimate, in O(1), of the memory that a graph's labels take."""
    if isinstance(labels, range) or not labels:
        return 0
    if not isinstance(labels, tuple | list):  # those of a saved file know their size
        return sys.getsizeof(labels)
    sample = labels[:: -(-len(labels) // _SAMPLE)]
    return sys.getsizeof(labels) + len(labels) * sum(map(sys.getsizeof, sample)) // len(sample)
