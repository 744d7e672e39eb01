"""A call that the backend cannot serve leaves NetworkX what it needs."""

from fractions import Fraction

import networkx as nx


def test_an_iterator_among_the_arguments_is_not_used_up():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([(0, 1, Fraction(1, 2)), (1, 2, Fraction(1, 3))])
    order = nx.topological_sort(graph)
    assert nx.dag_longest_path(graph, topo_order=order, backend="potentia") == [0, 1, 2]
