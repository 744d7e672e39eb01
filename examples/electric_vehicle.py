"""Route an electric vehicle by energy, when going downhill charges the battery."""

import potentia as pt

CAPACITY = 10_000  # watt-hours
WH_PER_KM = 150
WH_PER_METRE_UP = 6.0
WH_PER_METRE_DOWN = 3.5  # less than the climb cost, so no round trip gains energy

HEIGHTS = {"Harbour": 0, "Mill": 150, "Pass": 1400, "Gorge": 350, "Lake": 600}
ROADS = [
    ("Harbour", "Mill", 12),
    ("Mill", "Pass", 9),
    ("Pass", "Lake", 6),
    ("Mill", "Gorge", 14),
    ("Gorge", "Lake", 10),
    ("Pass", "Harbour", 30),
]
TRIPS = [  # with the charge at the start
    ("Harbour", "Lake", 9500),
    ("Harbour", "Pass", CAPACITY),
    ("Pass", "Harbour", 2000),
    ("Pass", "Harbour", CAPACITY),
]


def energy(start: str, end: str, km: float) -> float:
    """Watt-hours from the battery; negative if the descent gives back more than the road takes."""
    rise = HEIGHTS[end] - HEIGHTS[start]
    return WH_PER_KM * km + rise * (WH_PER_METRE_UP if rise > 0 else WH_PER_METRE_DOWN)


def main() -> None:
    both_ways = ROADS + [(end, start, km) for start, end, km in ROADS]
    graph = pt.Graph.from_edges(
        [(start, end, energy(start, end, km)) for start, end, km in both_ways]
    )
    finder = pt.PathFinder(graph)  # once, for any number of trips

    for start, end, charge in TRIPS:
        try:
            route = finder.route(start, end, capacity=CAPACITY, charge=charge)
        except pt.NoPathError:
            in_range = finder.charges(start, capacity=CAPACITY, charge=charge)
            print(f"{end} is out of range; {charge} Wh reach {', '.join(map(str, in_range))}")
            continue
        stops = zip(route.nodes, route.charges or [], strict=True)
        print(" -> ".join(f"{place} ({left:.0f} Wh)" for place, left in stops))

    print("Ways from Harbour to Lake, whatever the battery:")
    for path in pt.k_shortest_paths(graph, "Harbour", "Lake", k=3):
        print(f"  {path.weight:.0f} Wh by {', '.join(map(str, path.nodes[1:-1]))}")


if __name__ == "__main__":
    main()
