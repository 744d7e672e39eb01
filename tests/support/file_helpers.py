"""What the tests of files and of the command line share."""

import io
import struct

import potentia as pt


def read(content, **options):
    return pt.read(io.BytesIO(content.encode() if isinstance(content, str) else content), **options)


def edges_of(graph):
    tails, heads, weights = (array.tolist() for array in graph.to_arrays())
    return [
        (graph.nodes[t], graph.nodes[h], w) for t, h, w in zip(tails, heads, weights, strict=True)
    ]


def fingerprint(graph):
    """Everything that makes a graph, told apart exactly: 1 from 1.0, and 0.0 from -0.0."""
    edges = [
        (tail, head, struct.pack("d", weight) if isinstance(weight, float) else weight)
        for tail, head, weight in edges_of(graph)
    ]
    return list(graph.nodes), edges, graph.to_arrays()[2].dtype, graph.directed, graph.source
