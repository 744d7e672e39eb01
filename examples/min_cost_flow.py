"""Assign jobs to workers, and join detections into tracks, each by a flow of least cost."""

import itertools
import math
from collections.abc import Hashable, Mapping, Sequence

import potentia as pt

HOURS = {
    ("Ann", "bake"): 2, ("Ann", "cook"): 3,
    ("Bo", "bake"): 3, ("Bo", "cook"): 6, ("Bo", "wash"): 5,
    ("Cy", "cook"): 4, ("Cy", "wash"): 2,
}  # fmt: skip

# Frame, place, and the chance that something is really there.
Detection = tuple[int, float, float]
DETECTIONS: list[Detection] = [
    (0, 1.0, 0.95), (1, 1.4, 0.9), (2, 1.9, 0.95), (3, 2.3, 0.9),
    (0, 6.0, 0.9), (1, 5.6, 0.95), (3, 4.9, 0.95),
    (2, 9.0, 0.6),
]  # fmt: skip
START_COST, MISSED_FRAME_COST, LONGEST_GAP = 3.0, 0.5, 2


def assign(costs: Mapping[tuple[str, str], float]) -> dict[str, str]:
    """A job for each worker; there may be more jobs. Raises `InfeasibleError` if there is none."""
    workers, jobs = (dict.fromkeys(names) for names in zip(*costs, strict=True))
    edges: list[tuple[Hashable, Hashable, float]]
    edges = [(("worker", w), ("job", j), cost) for (w, j), cost in costs.items()]
    edges += [(("job", job), "done", 0) for job in jobs]
    supply: dict[Hashable, int] = {("worker", worker): 1 for worker in workers}
    supply["done"] = -len(workers)
    flow = pt.min_cost_flow(pt.Graph.from_edges(edges), supply, capacity=1)
    return dict(itertools.compress(costs, flow.amounts))


def track(detections: Sequence[Detection]) -> list[list[Detection]]:
    """The likeliest tracks. A detection pays its log-odds, once, and the rest costs."""
    edges: list[tuple[Hashable, Hashable, float]] = []
    for i, (frame, place, chance) in enumerate(detections):
        edges += [("start", ("in", i), START_COST), (("out", i), "end", 0)]
        edges.append((("in", i), ("out", i), math.log((1 - chance) / chance)))
        for j, (later, there, _) in enumerate(detections):
            if 0 < later - frame <= LONGEST_GAP:
                cost = abs(there - place) + MISSED_FRAME_COST * (later - frame - 1)
                edges.append((("out", i), ("in", j), cost))
    flow = pt.min_cost_flow(pt.Graph.from_edges(edges), source="start", target="end", capacity=1)
    return [[detections[i] for _, i in path.nodes[1:-1:2]] for path, _ in flow.paths()]


def main() -> None:
    for worker, job in assign(HOURS).items():
        print(f"{worker} will {job}")
    for found in track(DETECTIONS):
        print("track:", ", ".join(f"{place} in frame {frame}" for frame, place, _ in found))


if __name__ == "__main__":
    main()
