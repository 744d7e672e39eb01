"""A flow of least cost, with its proof."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._answers.checkers.flow import FlowProblem, check_flow
from potentia._answers.cycle import Cycle, cycle_from
from potentia._answers.decomposition import decompose
from potentia._answers.path import Path, path_from
from potentia._base.errors import VerificationError
from potentia._base.naming import public
from potentia._base.units import Units
from potentia._graph import Graph, core_of, describe_edge, edges_of, units_of

_ROUND_OFF_OF_COST = 2.0**-48


def core_weights(graph: Graph, weights: NDArray[Any]) -> NDArray[Any]:
    """Finite exported weights, as integers if the core holds them so."""
    return weights.astype(np.int64) if core_of(graph).exact else weights


@public
class Flow:
    """What `min_cost_flow` returns.

    Attributes
    ----------
    cost : int or float
        The sum of each edge's cost times its amount; exact for integers.
    amounts : ndarray
        What each edge carries, by edge id; integers if the supplies and the bounds are.
    potentials : ndarray
        An array p by position, which proves the flow optimal: an edge is at its lower bound where
        ``cost + p[tail] - p[head]`` is positive, and full where that is negative.
    amount : int or float
        What goes from `source` to `target`; without them, the sum of the positive supplies.
    method : str
        The one that found it.
    """

    cost: Any
    amounts: NDArray[Any]
    potentials: NDArray[Any]
    amount: Any
    method: str
    _graph: Graph
    _problem: FlowProblem
    _units: Units  # of the supplies, bounds and amounts
    _tolerance: float
    # In the core's units:
    _amounts: NDArray[Any]
    _potentials: NDArray[Any]
    _cost: Any
    _amount: Any
    _cut: NDArray[np.int32]

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("a Flow comes from min_cost_flow")

    @classmethod
    def _found(cls, **state: Any) -> Flow:
        self = object.__new__(cls)
        self._adopt(state)
        return self

    def _adopt(self, state: dict[str, Any]) -> None:
        self._graph, self._problem = state["graph"], FlowProblem(*state["problem"])
        self._units, self._tolerance = Units(*state["units"]), state["tolerance"]
        self._amounts, self._potentials = state["amounts"], state["potentials"]
        self._cost, self._amount, self._cut = state["cost"], state["amount"], state["cut"]
        self.method = state["method"]
        self.amounts = self._units.numbers(self._amounts)
        self.potentials = units_of(self._graph).numbers(self._potentials)
        self.amount = self._units.number(self._amount)
        self.cost = self._cost_units.number(self._cost)

    @property
    def _cost_units(self) -> Units:
        weights = units_of(self._graph)
        return Units(
            weights.integer and self._units.integer, weights.denominator * self._units.denominator
        )

    def __reduce__(self) -> tuple[Any, ...]:
        from potentia._base import pickling

        names = ("graph", "tolerance", "amounts", "potentials", "cost", "amount", "cut")
        state = {name: getattr(self, f"_{name}") for name in names}
        state |= {"problem": tuple(self._problem), "units": tuple(self._units)}
        state |= {"method": self.method, "version": pickling.VERSION}
        return object.__new__, (Flow,), pickling.sealed(state)

    def __setstate__(self, state: dict[str, Any]) -> None:
        from potentia._base import pickling

        with pickling.loading("flow", state):
            graph = pickling.instance(state, "graph", Graph)
            sizes = {"amounts": graph.num_edges, "potentials": graph.num_nodes}
            for name, size in sizes.items():
                state[name] = pickling.vector(state, name, size, np.int64, np.float64)
            self._adopt(state)

    def _supplies(self) -> list[Any]:
        """By position, in the core's units, with the amount that was chosen."""
        supplies: list[Any] = self._problem.supply.tolist()
        if self._problem.goal != "supplies":
            supplies[self._problem.source] += self._amount
            supplies[self._problem.target] -= self._amount
        return supplies

    def paths(self) -> list[tuple[Path | Cycle, Any]]:
        """The flow as simple paths from supplies to demands and simple cycles, with their amounts.

        There are at most V + E of them. An edge with a negative amount is a `ValueError`.

        Examples
        --------
        >>> import potentia as pt
        >>> graph = Graph.from_edges([("a", "b", 1), ("b", "c", 1), ("a", "c", 3)])
        >>> for path, amount in pt.min_cost_flow(graph, {"a": 3, "c": -3}, capacity=2).paths():
        ...     print(amount, path)
        2 'a' -> 'b' -> 'c' (weight 2)
        1 'a' -> 'c' (weight 3)
        """
        graph, used = self._graph, np.flatnonzero(self._amounts)
        if (is_negative := self._amounts < 0).any():
            name = describe_edge(graph, int(is_negative.argmax()))[0]
            raise ValueError(f"{name} carries a negative amount, which no paths add up to")
        arrays = edges_of(graph, used)
        ids, tails, heads = used.tolist(), arrays[0].tolist(), arrays[1].tolist()
        weights = core_weights(graph, arrays[2]).tolist()
        pieces: list[tuple[Path | Cycle, Any]] = []
        for run, amount in decompose(tails, heads, self._amounts[used].tolist(), self._supplies()):
            nodes, end = [tails[i] for i in run], heads[run[-1]]
            rest = [ids[i] for i in run], [weights[i] for i in run]
            piece = (
                cycle_from(graph, nodes, *rest)
                if end == nodes[0]
                else path_from(graph, [*nodes, end], *rest)
            )
            pieces.append((piece, self._units.number(amount)))
        return pieces

    def verify(self) -> None:
        """Raise `VerificationError` unless the flow is feasible, optimal and of the cost given.

        The check is O(V + E), and shares no code with the solver.

        Examples
        --------
        >>> import potentia as pt
        >>> flow = pt.min_cost_flow(Graph.from_edges([("a", "b", 1)]), {"a": 2, "b": -2})
        >>> flow.verify()
        >>> flow.amounts[0] = 3
        >>> flow.verify()
        Traceback (most recent call last):
        potentia.VerificationError: flow is not conserved at the node in position 0
        """
        for name, units in (("amounts", self._units), ("potentials", units_of(self._graph))):
            if not np.array_equal(getattr(self, name), units.numbers(getattr(self, f"_{name}"))):
                raise VerificationError(f"the {name} are not those that were found")
        if self.amount != self._units.number(self._amount):
            raise VerificationError("the amount is not the one that was found")
        cost, size = check_flow(
            core_of(self._graph).edges(),
            self._problem,
            amounts=self._amounts,
            amount=self._amount,
            potentials=self._potentials,
            cut=self._cut,
            tolerance=self._tolerance,
        )
        units = self._cost_units
        allowed = _ROUND_OFF_OF_COST * size / units.denominator + math.ulp(0.0) * bool(size)
        if not abs(self.cost - units.number(cost)) <= allowed:
            raise VerificationError(f"the flow costs {units.number(cost)}, not {self.cost}")

    def __repr__(self) -> str:
        used = np.count_nonzero(self.amounts)
        return f"<Flow: cost {self.cost}, on {used:,} of {len(self.amounts):,} edges>"

    def _repr_html_(self) -> str:
        from potentia._show.tables import MAX_ROWS, html_table

        used = np.flatnonzero(self.amounts)
        ids, labels = used[:MAX_ROWS], self._graph.nodes
        tails, heads, weights = edges_of(self._graph, ids)
        columns = {
            "edge": ids.tolist(),
            "tail": [labels[tail] for tail in tails.tolist()],
            "head": [labels[head] for head in heads.tolist()],
            "cost": units_of(self._graph).numbers(weights).tolist(),
            "amount": self.amounts[ids].tolist(),
        }
        return html_table(f"Flow: cost {self.cost}", columns, len(used))
