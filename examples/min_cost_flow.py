"""Send goods through a network at the least cost, by successive shortest paths."""

import math
from collections.abc import Hashable

import potentia as pt

# From, to, how many crates fit, and the cost of each. A sale is a negative cost.
Link = tuple[Hashable, Hashable, int, int]
LINKS: list[Link] = [
    ("farm", "north depot", 4, 2),
    ("farm", "south depot", 3, 4),
    ("north depot", "town", 3, 2),
    ("north depot", "city", 3, 3),
    ("south depot", "town", 4, 1),
    ("town", "sold", 3, -9),
    ("city", "sold", 4, -7),
]


def min_cost_flow(links: list[Link], source: Hashable, sink: Hashable, amount: int) -> list[int]:
    """The flow on each link. Raises `NoPathError` if the network cannot carry `amount`.

    Costs may be negative, but a cycle that is raises `NegativeCycleError`.
    """
    # Edge 2i is link i, and edge 2i + 1 takes flow back from it. One without room is switched off.
    edges, room = [], []
    for tail, head, capacity, cost in links:
        edges += [(tail, head, cost), (head, tail, -cost)]
        room += [capacity, 0]
    full = [edge for edge, left in enumerate(room) if left == 0]
    residual = pt.Graph.from_edges(edges).with_weights(math.inf, edges=full)

    method = "auto"  # only the first solve meets negative weights
    while amount > 0:
        result = pt.shortest_paths(residual, source, method=method)
        path = result.path_edges(sink)
        sent = min([amount, *(room[edge] for edge in path)])
        amount -= sent
        for edge in path:
            room[edge] -= sent
            room[edge ^ 1] += sent
        # Reduced by the distances, the path's edges weigh 0 both ways, and no edge weighs less.
        changed = [*path, *(edge ^ 1 for edge in path)]
        weights = [0 if room[edge] else math.inf for edge in changed]
        residual, method = residual.reduced(result).with_weights(weights, edges=changed), "dijkstra"
    return room[1::2]


def main() -> None:
    flows = min_cost_flow(LINKS, "farm", "sold", 6)
    total = 0
    for (tail, head, capacity, cost), flow in zip(LINKS, flows, strict=True):
        print(f"{flow} of {capacity}  {tail} -> {head}")
        total += flow * cost
    print(f"6 crates cost {total}")


if __name__ == "__main__":
    main()
