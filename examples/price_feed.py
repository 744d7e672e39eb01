"""Watch a stream of quotes, and say when a round of trades starts or ceases to pay."""

import math

import potentia as pt


class Market:
    """The latest quote of each pair. Keep `fee`, a share of each trade, above zero."""

    def __init__(self, fee: float) -> None:
        self._cost = -math.log1p(-fee)
        self._graph = pt.DynamicGraph()
        self._edges: dict[tuple[str, str], int] = {}

    def quote(self, base: str, counter: str, bid: float, ask: float) -> None:
        """One unit of `base` sells for `bid` units of `counter`, and costs `ask`."""
        for pair, rate in (((base, counter), bid), ((counter, base), 1 / ask)):
            weight = self._cost - math.log(rate)
            if pair in self._edges:
                self._graph.set_weight(self._edges[pair], weight)
            else:
                self._edges[pair] = self._graph.add_edge(*pair, weight)

    def halt(self, base: str, counter: str) -> None:
        """The pair cannot be traded until its next quote."""
        for pair in ((base, counter), (counter, base)):
            if pair in self._edges:
                self._graph.remove_edge(self._edges.pop(pair))

    def opportunity(self) -> pt.Cycle | None:
        return self._graph.negative_cycle()


FEED = [
    ("EUR", "USD", 1.0800, 1.0802),
    ("GBP", "USD", 1.2700, 1.2702),
    ("EUR", "GBP", 0.8503, 0.8505),
    ("EUR", "USD", 1.0840, 1.0842),
    ("GBP", "USD", 1.2710, 1.2712),
    ("EUR", "GBP", 0.8528, 0.8530),
]


def main() -> None:
    market = Market(fee=0.0002)
    for base, counter, bid, ask in FEED:
        market.quote(base, counter, bid, ask)
        news = "no profit"
        if cycle := market.opportunity():
            trip = " -> ".join(map(str, [*cycle.nodes, cycle.nodes[0]]))
            news = f"{trip} gains {cycle.gain:.2%}"
        print(f"{base}/{counter} {bid:.4f}  {news}")


if __name__ == "__main__":
    main()
