"""Find the rounds of currency trades that end with more than they began with."""

import itertools

import potentia as pt

Rates = dict[tuple[str, str], float]


def trip_of(cycle: pt.Cycle) -> list[str]:
    return [str(currency) for currency in [*cycle.nodes, cycle.nodes[0]]]


def find_arbitrage(rates: Rates, fee: float = 0) -> tuple[list[str], float] | None:
    """Some round trip, of any length, that pays after `fee`, and its profit; or None.

    ``rates[a, b]`` is how much of b one unit of a buys, and `fee` a share of each trade.
    """
    cycle = pt.find_negative_cycle(pt.Graph.from_rates(rates, fee))
    return None if cycle is None else (trip_of(cycle), cycle.gain)


def report(title: str, rates: Rates, held: str, fee: float = 0) -> None:
    print(f"{title}:")
    if find_arbitrage(rates, fee) is None:
        print("  no profit")
        return
    market = pt.Graph.from_rates(rates, fee)
    for cycle in pt.negative_cycles(market, max_edges=4, k=3, through=held):
        print(f"  {' -> '.join(trip_of(cycle))} gains {cycle.gain:.2%}")


def main() -> None:
    dollars = {"USD": 1.0, "USDT": 0.99999, "EUR": 1.08, "GBP": 1.27, "JPY": 0.0067}
    rates = {(a, b): dollars[a] / dollars[b] for a, b in itertools.permutations(dollars, 2)}
    report("Consistent rates", rates, "USD")

    rates["EUR", "GBP"] *= 1.006
    rates["GBP", "JPY"] *= 1.0042
    report("Two stale quotes, and a fee of 0.1%", rates, "USD", fee=0.001)
    report("The same, and a fee of 0.4%", rates, "USD", fee=0.004)


if __name__ == "__main__":
    main()
