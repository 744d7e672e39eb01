"""The backend's flows beside NetworkX's own."""

import random

import pytest

nx = pytest.importorskip("networkx")

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")


def outcome(function, *arguments, backend):
    try:
        return function(*arguments, backend=backend)
    except nx.NetworkXException as error:
        return type(error)


def shape(flow):
    return {key: shape(x) if isinstance(x, dict) else type(x) for key, x in flow.items()}


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph, nx.Graph])
def test_random_networks(kind):
    r = random.Random(0)
    for _ in range(60):
        graph = kind()
        graph.add_nodes_from([(0, {"demand": -3}), (1, {"demand": r.choice([3, 3, 3, 2])})])
        for _ in range(r.randint(3, 14)):
            data = {"weight": r.randint(-1, 9), "capacity": r.randint(0, 5)}
            if data["weight"] >= 0 and r.random() < 0.3:
                del data[r.choice(list(data))]
            graph.add_edge(r.randrange(5), r.randrange(5), **data)
        for function, ends in [(nx.network_simplex, ()), (nx.max_flow_min_cost, (0, 1))]:
            ours, theirs = (
                outcome(function, graph, *ends, backend=b) for b in ("potentia", "networkx")
            )
            if isinstance(theirs, type):
                assert ours is theirs
            elif ends:
                assert shape(ours) == shape(theirs)
                assert nx.cost_of_flow(graph.to_directed(), ours) == nx.cost_of_flow(
                    graph.to_directed(), theirs
                )
            else:
                assert (ours[0], shape(ours[1])) == (theirs[0], shape(theirs[1]))
