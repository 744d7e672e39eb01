"""Draws the manual's pictures, each from the example on its page: python docs/figures/draw.py"""

import doctest
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import matplotlib.pyplot as plt

import potentia as pt

FIGURES = Path(__file__).parent
# Without the date and the random ids, a picture changes only when its subject does.
SAME_EACH_TIME = {"svg.hashsalt": "potentia"}


def run_until(name: str, page: str) -> SimpleNamespace:
    """The variables of a how-to's examples, as soon as `name` is among them."""
    text = (FIGURES.parent / "howto" / f"{page}.md").read_text(encoding="utf-8")
    names: dict[str, Any] = {}
    for example in doctest.DocTestParser().get_examples(text):
        exec(example.source, names)
        if name in names:
            return SimpleNamespace(**names)
    raise LookupError(f"{page}.md sets no variable {name}")


def pictures() -> Iterator[tuple[str, Any]]:
    roads = pt.read(FIGURES.parents[1] / "tests/demo.csv")
    places = {"Pass": (0, 0), "Village": (3, 0), "Lake": (5, 1.6), "City": (5, -1.6)}
    yield "readme", pt.draw(pt.shortest_paths(roads, "Pass"), places)

    market = run_until("market", "arbitrage").market
    best = pt.negative_cycles(market, max_edges=4, k=1, through="USD")
    places = {"USD": (0, 0), "EUR": (4, 0), "GBP": (2, -1.5)}
    yield "arbitrage", pt.draw(best, places, graph=market, rates=True)

    yield "price-feed", pt.draw(run_until("cycle", "price-feed").market, rates=True)

    page = run_until("slowest", "cycle-time")
    yield "cycle-time", pt.draw(page.slowest, graph=page.line)

    page = run_until("finder", "electric-vehicle")
    route = page.finder.route("pass", "harbour", capacity=10_000, charge=2000)
    places = {"pass": (0, 1), "mill": (1, 0), "harbour": (3, 0.4)}
    yield "electric-vehicle", pt.draw(route, places, graph=page.graph)

    yield "critical-path", pt.draw(run_until("house", "critical-path").house)
    yield "schedule", pt.draw(run_until("limit", "schedule").bread)
    yield "risk", pt.draw(run_until("risk", "risk").risk, deadline=48)
    yield "conflict", pt.draw(run_until("conflict", "schedule").conflict)

    places = {
        "Ann": (0, 2),
        "Bo": (0, 1),
        "Cy": (0, 0),
        "bake": (4, 2),
        "cook": (4, 1),
        "wash": (4, 0),
    }
    yield "min-cost-flow", pt.draw(run_until("plan", "min-cost-flow").plan, places)

    page = run_until("master", "column-generation")
    route = page.routes[-1]
    legs = [(u, v, int(page.lengths[u, v])) for u, v in pairwise(route)]
    yield "column-generation", pt.draw(pt.Graph.from_edges(legs))

    page = run_until("stops", "traffic")
    yield "traffic", pt.draw(next(pt.k_shortest_paths(page.town, page.depots[0], page.stops[0])))

    roads = run_until("roads", "service").roads
    yield "service", pt.draw(next(pt.k_shortest_paths(roads, "A", "C")), graph=roads)


def main(folder: Path = FIGURES) -> None:
    with plt.rc_context(SAME_EACH_TIME):
        for name, ax in pictures():
            ax.figure.savefig(folder / f"{name}.svg", metadata={"Date": None})
            plt.close(ax.figure)


if __name__ == "__main__":
    main()
