"""Exact decimal weights without a Python object for each.

Those of up to 15 digits pass through the rules for tables as floats, which tell them all apart.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._base.units import Units
from potentia._files.formats.parquet.parts import import_pyarrow
from potentia._graph import Graph, build

_FLOAT_DIGITS = 15
_SAMPLE_ROWS = 100


def as_short_floats(column: Any) -> tuple[NDArray[np.float64], int] | None:
    """Return a column of short decimals that are not all whole as floats, and their denominator."""
    pa = import_pyarrow()
    if not pa.types.is_decimal(column.type) or column.null_count:
        return None
    for places in range(min(column.type.scale, _FLOAT_DIGITS) + 1):
        try:
            column[:_SAMPLE_ROWS].cast(short := pa.decimal128(_FLOAT_DIGITS, places))
            floats = np.asarray(column.cast(short).cast(pa.float64()))
        except pa.ArrowInvalid:
            continue
        # Arrow's floats can be off in their last bit.
        return (np.rint(floats * 10**places) / 10**places, 10**places) if places else None
    return None


def as_exact(graph: Graph, denominator: int) -> Graph:
    tails, heads, floats = graph.to_arrays()
    return build(
        tails,
        heads,
        np.rint(floats * denominator).astype(np.int64),
        nodes=graph.nodes,
        directed=graph.directed,
        source=graph.source,
        data=graph.edge_data,
        units=Units(integer=False, denominator=denominator),
    )
