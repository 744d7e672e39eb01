"""Bound the cost of delivering to every customer, by generating routes as they become useful."""

import itertools
import math

import numpy as np
from scipy.optimize import linprog

import potentia as pt

# Place, demand, and the earliest and the latest arrival. The first is the depot.
STOPS = [
    ((35, 35), 0, 0, 240),
    ((41, 49), 10, 20, 120),
    ((35, 17), 7, 30, 90),
    ((55, 45), 13, 60, 160),
    ((55, 20), 19, 0, 200),
    ((15, 30), 26, 30, 100),
    ((25, 30), 3, 90, 150),
    ((20, 50), 5, 50, 130),
    ((10, 43), 9, 70, 190),
    ((55, 60), 16, 40, 110),
]
CAPACITY, SERVICE = 40, 10
Route = list[int]  # the customers, in order


def distance(a: int, b: int) -> int:
    return round(math.dist(STOPS[a][0], STOPS[b][0]))


def duration(a: int, b: int) -> int:
    return distance(a, b) + SERVICE * (a != 0)


def master(routes: list[Route]) -> tuple[float, np.ndarray]:
    """The least cost of serving each customer once with shares of routes, and each stop's price."""
    costs = [sum(itertools.starmap(distance, itertools.pairwise([0, *r, 0]))) for r in routes]
    serves = [[customer in route for route in routes] for customer in range(1, len(STOPS))]
    best = linprog(costs, A_eq=serves, b_eq=np.ones(len(serves)))
    return best.fun, np.append(0, best.eqlin.marginals)


def generate_routes() -> tuple[float, list[Route]]:
    legs = list(itertools.permutations(range(len(STOPS)), 2))
    graph = pt.Graph.from_edges([(a, b, distance(a, b)) for a, b in legs], nodes=range(len(STOPS)))
    _, heads, lengths = graph.to_arrays()
    _, demands, earliest, latest = zip(*STOPS, strict=True)
    load = pt.Resource([demands[b] for _, b in legs], limit=CAPACITY)
    time = pt.Resource([duration(a, b) for a, b in legs], windows=(earliest, latest))

    routes = [[customer] for customer in range(1, len(STOPS))]
    while True:
        bound, prices = master(routes)
        priced = graph.with_weights(lengths - prices[heads])
        for exact in (False, True):
            better = pt.constrained_paths(priced, 0, 0, [load, time], k=5, below=-1e-6, exact=exact)
            if better:
                break
        else:
            return bound, routes
        routes += [path.nodes[1:-1] for path in better]


def every_route(route: Route, load: int = 0, time: int = 0) -> list[Route]:
    """All that begin so. There are too many to list once there are a few dozen customers."""
    here = route[-1] if route else 0
    found = [route] if route and time + duration(here, 0) <= STOPS[0][3] else []
    for stop, (_, demand, earliest, latest) in enumerate(STOPS):
        arrival = max(time + duration(here, stop), earliest)
        if stop not in (0, *route) and load + demand <= CAPACITY and arrival <= latest:
            found += every_route([*route, stop], load + demand, arrival)
    return found


def main() -> None:
    bound, _ = generate_routes()
    print(f"column generation: no plan costs less than {bound:.2f}")
    listed = every_route([])
    print(f"all {len(listed)} routes: no plan costs less than {master(listed)[0]:.2f}")


if __name__ == "__main__":
    main()
