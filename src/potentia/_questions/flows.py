"""`min_cost_flow`."""

from __future__ import annotations

import math
from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from potentia._answers.checkers.flow import FlowProblem, exact_total, excess_of, total_cost
from potentia._answers.cycle import cycle_from
from potentia._answers.edge_runs import short_list
from potentia._answers.flow import Flow, core_weights
from potentia._answers.path import path_from
from potentia._base.checks import DEFAULT_TOL
from potentia._base.errors import InfeasibleError, NegativeCycleError
from potentia._base.units import SAFE_TOTAL, Units
from potentia._core import EdgeError, time_limit
from potentia._core.flows import solve_flow
from potentia._graph import (
    Graph,
    as_graph,
    core_of,
    describe_edge,
    edge_values,
    edges_of,
    tolerance_for,
    units_of,
)
from potentia._graph.quantities import UNLIMITED, node_values, on_common_scale, one_number
from potentia._graph.weights import Numbers
from potentia._questions.shortest_paths import shortest_paths

_MOST_EDGES = 2**30 - 2


class UnbalancedError(ValueError):
    """The supplies do not sum to zero."""


class UnlimitedError(ValueError):
    """There is no greatest amount."""


def _goal(
    graph: Graph, source: Hashable, target: Hashable, amount: Any
) -> tuple[str, int, int, Numbers | None]:
    if source is None and target is None:
        if amount is not None:
            raise ValueError("amount needs a source and a target")
        return "supplies", 0, 0, None
    if source is None or target is None:
        raise ValueError("give both source and target, or neither")
    ends = graph.index(source), graph.index(target)
    if ends[0] == ends[1]:
        raise ValueError(f"the source and the target are both {source!r}; they must differ")
    if amount is None:
        return "cheapest", *ends, None
    if isinstance(amount, str):
        if amount != "max":
            raise ValueError(f"amount must be a number, 'max' or None, not {amount!r:.60}")
        return "max", *ends, None
    fixed = one_number(amount, "amount")
    if not 0 <= fixed.values[0] < math.inf:
        raise ValueError(f"amount must be finite and not negative, not {amount}")
    return "supplies", *ends, fixed


def _problem(
    graph: Graph, supply: Any, capacity: Any, lower: Any, goal: tuple[str, int, int, Numbers | None]
) -> tuple[FlowProblem, Units, Any]:
    """Also the amount, if it is fixed."""
    parts = [
        Numbers(np.zeros(graph.num_nodes, np.int64), Units(True))
        if supply is None
        else node_values(graph, supply, "supply", missing=0),
        None
        if lower is None
        else edge_values(graph, lower, "lower", noun="lower bound", missing=0, terms=1),
        None
        if capacity is None
        else edge_values(graph, capacity, "capacity", noun="capacity", missing=math.inf, terms=1),
        goal[3],
    ]
    if parts[1] is not None and (is_infinite := np.isinf(parts[1].values)).any():
        name = describe_edge(graph, int(is_infinite.argmax()))[0]
        raise ValueError(f"the lower bound of {name} must be finite")
    (supplies, lows, capacities, fixed), units = on_common_scale(parts, "the supplies and bounds")
    assert supplies is not None
    amount = None
    if fixed is not None:
        amount = fixed.item()
        supplies[goal[1]] = supplies.item(goal[1]) + amount
        supplies[goal[2]] = supplies.item(goal[2]) - amount
    return FlowProblem(supplies, lows, capacities, *goal[:3]), units, amount


def _total_supply(supply: NDArray[Any], units: Units, tolerance: float) -> Any:
    """The sum of the positive ones, which the negative ones must match."""
    size = float(np.abs(supply.astype(np.float64)).sum())
    is_exact = supply.dtype.kind == "i"
    add = (lambda terms: int(terms.sum())) if is_exact and size < SAFE_TOTAL else exact_total
    if abs(surplus := add(supply)) > (0 if is_exact else max(tolerance, 2.0**-52) * size):
        raise UnbalancedError(f"the supplies must sum to zero, but sum to {units.number(surplus)}")
    return add(np.maximum(supply, 0))


def _start(
    graph: Graph, initial: Any, units: Units, dtype: Any
) -> tuple[NDArray[Any] | None, NDArray[Any] | None]:
    """The earlier flow and potentials in today's units. They need not be right, only near."""
    if initial is None:
        return None, None
    if not isinstance(initial, Flow):
        raise TypeError(f"initial must be an earlier Flow, not {initial!r:.60}")
    sizes = len(initial._amounts), len(initial._potentials)
    if sizes != (graph.num_edges, graph.num_nodes):
        raise ValueError(
            f"initial is a flow on {sizes[0]} edges and {sizes[1]} nodes, "
            f"but the graph has {graph.num_edges} and {graph.num_nodes}"
        )

    def converted(values: NDArray[Any], old: Units, new: Units, dtype: Any) -> NDArray[Any]:
        if old.denominator == new.denominator and values.dtype == dtype:
            return values
        scaled: NDArray[Any] = values * (new.denominator / old.denominator)
        if np.dtype(dtype).kind == "i":
            scaled = np.rint(np.nan_to_num(scaled).clip(-SAFE_TOTAL, SAFE_TOTAL))
        return scaled.astype(dtype)

    weights = np.int64 if core_of(graph).exact else np.float64
    return (
        converted(initial._amounts, initial._units, units, dtype),
        converted(initial._potentials, units_of(initial._graph), units_of(graph), weights),
    )


def _bad_bounds(graph: Graph, problem: FlowProblem, units: Units, edge: int) -> ValueError:
    name, weight = describe_edge(graph, edge)
    lower = units.number(0 if problem.lower is None else problem.lower.item(edge))
    if weight == math.inf or problem.capacity is None:
        return ValueError(f"{name} is switched off, so its lower bound must be 0, not {lower}")
    capacity = problem.capacity.item(edge)
    capacity = -math.inf if capacity == -UNLIMITED else units.number(capacity)
    fault = "is negative" if problem.lower is None else f"is below its lower bound of {lower}"
    return ValueError(f"the capacity of {name}, {capacity}, {fault}")


def _infeasible(graph: Graph, problem: FlowProblem, units: Units, cut: Any) -> InfeasibleError:
    excess = units.number(excess_of(core_of(graph).edges(), problem, cut))
    nodes = [graph.nodes[position] for position in cut.tolist()]
    return InfeasibleError(
        f"no flow meets the supplies within the bounds: {excess} more must leave the nodes "
        f"{short_list(nodes)} than can",
        nodes,
        excess,
    )


def _unbounded(graph: Graph, edges: list[int]) -> NegativeCycleError:
    is_path = graph.num_edges in edges
    if is_path:
        way_back = edges.index(graph.num_edges)
        edges = edges[way_back + 1 :] + edges[:way_back]
    tails, heads, weights = edges_of(graph, edges)
    rest = edges, core_weights(graph, weights).tolist()
    if is_path:
        path = path_from(graph, [*tails.tolist(), heads.item(-1)], *rest)
        return NegativeCycleError(
            f"the cost has no lower bound: any amount can take the negative path {path}", path
        )
    cycle = cycle_from(graph, tails.tolist(), *rest)
    return NegativeCycleError(
        f"the cost has no lower bound: no capacity limits the negative cycle {cycle}", cycle
    )


def _too_large(graph: Graph, problem: FlowProblem) -> Exception:
    if problem.goal == "max":
        is_unlimited = problem.bounds(core_of(graph).edges()[2])[2]
        source, target = graph.nodes[problem.source], graph.nodes[problem.target]
        reach = shortest_paths(graph.with_weights(np.where(is_unlimited, 1, math.inf)), source)
        if reach.distance(target) < math.inf:
            return UnlimitedError(
                "amount='max' has no limit: no edge of the path "
                f"{short_list(reach.path(target))} has a capacity"
            )
    return OverflowError(
        "an amount, a sum of supplies or a potential is too large for 64 bits; scale them down"
    )


def min_cost_flow(
    graph: Any,
    supply: Any = None,
    *,
    capacity: Any = None,
    lower: Any = None,
    source: Hashable = None,
    target: Hashable = None,
    amount: Any = None,
    initial: Flow | None = None,
    tol: float = DEFAULT_TOL,
    timeout: float | None = None,
) -> Flow:
    """Find the cheapest flow that meets the supplies within the bounds.

    The weights are the costs of a unit of flow, and may be of any sign. With no supply and no
    source, the answer is the cheapest circulation. The method is chosen by the problem's shape.

    Parameters
    ----------
    graph : Graph, SciPy sparse array or NetworkX graph
        A directed one.
    supply : mapping or array_like, optional
        By label or by position: positive where flow enters, negative where it leaves.
    capacity, lower : array_like, number or str, optional
        The most and the least on each edge: by edge id, one for all, or the name of a column or
        attribute. By default there is no limit, and the least is zero.
    source, target : hashable, optional
        Two nodes between which `amount` flows, besides any supplies.
    amount : number, "max" or None
        So much, as much as can, or with None whichever amount is cheapest.
    initial : Flow, optional
        An earlier answer on the same edges. It saves time if little has changed.
    tol : float
        For floats: as in `shortest_paths`, and the share of the supplies that may be left over.
    timeout : float, optional
        As in `shortest_paths`.

    Returns
    -------
    Flow

    Raises
    ------
    InfeasibleError
        If there is no such flow. The error's ``nodes`` and ``excess`` prove it.
    NegativeCycleError
        If the cost has no lower bound. The error's ``cycle`` has no capacity; where the amount is
        free, it may be a `Path` from the source to the target.
    ValueError
        If the supplies do not sum to zero, or a capacity is below its lower bound.

    Examples
    --------
    >>> graph = Graph.from_edges([("mill", "road", 1), ("road", "quay", 1), ("mill", "quay", 5)])
    >>> flow = min_cost_flow(graph, {"mill": 4, "quay": -4}, capacity=3)
    >>> flow.cost, flow.amounts.tolist()
    (11, [3, 3, 1])
    >>> min_cost_flow(graph, source="mill", target="quay", amount="max", capacity=3).amount
    6
    """
    with time_limit(timeout):
        graph = as_graph(graph)
        if not graph.directed:
            raise ValueError(
                "min_cost_flow needs a directed graph, and this one is undirected; "
                "give each edge in both directions"
            )
        if graph.num_edges > _MOST_EDGES:
            raise ValueError(f"min_cost_flow takes at most {_MOST_EDGES:,} edges")
        goal = _goal(graph, source, target, amount)
        problem, units, fixed = _problem(graph, supply, capacity, lower, goal)
        tolerance = tolerance_for(graph, tol)
        tolerance = max(tolerance, units.tolerance) if tol is DEFAULT_TOL else tolerance
        total = _total_supply(problem.supply, units, tolerance)
        start = _start(graph, initial, units, problem.supply.dtype)
        try:
            outcome, proof, optimum = solve_flow(core_of(graph), problem, start, tolerance)
        except EdgeError as error:
            raise _bad_bounds(graph, problem, units, error.args[0]) from None
        except OverflowError:
            raise _too_large(graph, problem) from None
        if optimum is None:
            if outcome == "infeasible":
                raise _infeasible(graph, problem, units, proof)
            raise _unbounded(graph, proof.tolist())
        amounts, potentials, cost, sent, method = optimum
        if isinstance(cost, float) and potentials.dtype.kind == amounts.dtype.kind == "i":
            used = np.flatnonzero(amounts)
            cost = total_cost(core_weights(graph, edges_of(graph, used)[2]), amounts[used])[0]
        elif not math.isfinite(cost):
            raise OverflowError("the flow's cost is too large for a 64-bit float")
        return Flow._found(
            graph=graph,
            problem=problem,
            units=units,
            tolerance=tolerance,
            amounts=amounts,
            potentials=potentials,
            cost=cost,
            amount=sent if problem.goal != "supplies" else total if fixed is None else fixed,
            cut=proof if problem.goal == "max" else proof[:0],
            method=method,
        )
