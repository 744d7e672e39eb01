"""``read(rates=True)``: a file of any format is read as usual, and its numbers are then rates."""

from __future__ import annotations

import numpy as np

from potentia._edges import EdgeList
from potentia._edges.rates import weigh_rates
from potentia._edges.tables import ReadReport
from potentia._files.streams.messages import format_error, option
from potentia._graph import Graph, build, units_of
from potentia._graph.weights import NARROW_TOLERANCES


def weighed_graph(name: str, rates: Graph, fee: float, report: ReadReport) -> Graph:
    """Return the graph that `Graph.from_rates` would make of the edges of `rates`."""
    if not rates.directed:
        cause = (
            f"a rate holds one way only, so an undirected graph cannot have {option('rates', True)}"
        )
        raise format_error(name, None, cause)
    tolerance = units_of(rates).tolerance
    given_as = next(
        (kind for kind, tol in NARROW_TOLERANCES.items() if tol == tolerance), np.float64
    )
    quotes = EdgeList(*rates.to_arrays(), rates.nodes, True)
    try:
        edges = weigh_rates(quotes, fee, is_matrix=report.shape == "matrix", given_as=given_as)
    except ValueError as error:
        raise format_error(name, None, str(error)) from None
    return build(*edges[:3], nodes=rates.nodes, source=rates.source, data=rates.edge_data)
