"""Tables of exchange rates: their `columns`, the `symbols` of pairs, and `prices` as rates."""
