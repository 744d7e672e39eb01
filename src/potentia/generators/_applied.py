"""Families that resemble the graphs of applications: landscapes and exchange rates."""

import numbers

import numpy as np

from potentia._base.checks import checked_int
from potentia._graph import Graph
from potentia.generators._draft import Array, Draft
from potentia.generators._stopping import interruptible

_HILL_WAVES = 16
_HILL_WAVELENGTHS = (40, 200)  # in cells
# The root mean square rise between neighbours at which 30% of Terrain's weights are negative.
_HILL_STEEPNESS = 60
# Below the least spread at the default setting, so that no detour from the cycle is profitable.
_PLANTED_PROFIT = 1e-4


def _square_grid(side: int, seed: int) -> tuple[Draft, Array, Array]:
    """Return an empty draft, and the tails and heads of a two-way grid of this side."""
    draft = Draft(side**2, 4 * side * (side - 1), seed)
    grid = np.arange(side**2, dtype=np.int32).reshape(side, side)
    lower = np.concatenate([grid[:, :-1].ravel(), grid[:-1].ravel()])
    upper = np.concatenate([grid[:, 1:].ravel(), grid[1:].ravel()])
    return draft, np.concatenate([lower, upper]), np.concatenate([upper, lower])


def _hills(side: int, rng: np.random.Generator) -> Array:
    """Return each cell's whole-number height: a sum of plane waves of equal slope."""
    height = np.zeros((side, side))
    for wavelength in rng.uniform(*_HILL_WAVELENGTHS, _HILL_WAVES):
        direction, phase = rng.uniform(0, 2 * np.pi, 2)
        angle = np.arange(side) * (2 * np.pi / wavelength)
        x, y = angle * np.cos(direction) + phase, angle * np.sin(direction)
        # sin(x + y) expanded, to take sines of two rows instead of the whole square.
        height += np.outer(wavelength * np.sin(x), np.cos(y))
        height += np.outer(wavelength * np.cos(x), np.sin(y))
    steepness = np.sqrt(np.mean([np.mean(np.diff(height, axis=axis) ** 2) for axis in (0, 1)]))
    heights: Array = np.rint(height.ravel() * (_HILL_STEEPNESS / steepness)).astype(np.int64)
    return heights


@interruptible
def terrain(
    side: int = 700,
    *,
    planted_cycle: int = 0,
    scatter_cycle: bool = False,
    seed: int = 0,
    shuffle: bool = False,
) -> Graph:
    """Terrain: the energy an electric vehicle uses on a two-way grid over smooth hills.

    An edge costs 5 to 39, plus its climb or less 0.7 of its descent, rounded up. About 30% of
    the weights are negative.

    Parameters
    ----------
    side : int
        Nodes along each side of the square.
    planted_cycle : int
        Add a cycle of this many edges and of weight -1 through random nodes; 0 for none. Its
        edges come last, and the rest of the graph stays as it is.
    scatter_cycle : bool
        Put the planted cycle's edges at random places in the edge list instead.
    seed : int
        Seed of the random numbers.
    shuffle : bool
        Put the node ids and the edges in random order.

    Returns
    -------
    Graph
        The source is a corner.

    Examples
    --------
    >>> graph = terrain(100)
    >>> graph.num_nodes, graph.num_edges
    (10000, 39600)
    """
    side = checked_int("side", side, 2)
    draft, tails, heads = _square_grid(side, seed)
    height = _hills(side, draft.rng)
    rise = height[heads] - height[tails]
    energy = np.where(rise >= 0, rise, -(-7 * rise // 10))
    draft.add(tails, heads, draft.integers(5, 39, len(tails)) + energy)
    draft.plant_cycle(planted_cycle, -7 * height // 10)
    return draft.finish(0, shuffle, scatter_cycle)


@interruptible
def shifted_grid(side: int = 700, *, seed: int = 0, shuffle: bool = False) -> Graph:
    """Shifted grid: a two-way grid with weights 1 to 999, shifted by potentials below 100,000.

    Parameters
    ----------
    side : int
        Nodes along each side of the square.
    seed : int
        Seed of the random numbers.
    shuffle : bool
        Put the node ids and the edges in random order.

    Returns
    -------
    Graph
        The source is a corner.

    Examples
    --------
    >>> shifted_grid(100).num_edges
    39600
    """
    draft, tails, heads = _square_grid(checked_int("side", side, 2), seed)
    draft.add(tails, heads, draft.integers(1, 999, len(tails)))
    draft.shift(draft.integers(0, 99_999, draft.num_nodes))
    return draft.finish(0, shuffle)


@interruptible
def market(
    num_nodes: int = 300,
    *,
    spread: float = 0.002,
    planted_cycle: int = 0,
    scatter_cycle: bool = False,
    seed: int = 0,
    shuffle: bool = False,
) -> Graph:
    """Market: a complete graph of currencies, with float weights -log(exchange rate).

    Each rate is the ratio of two currencies' values, less a spread, so no round trip pays.

    Parameters
    ----------
    num_nodes : int
        Number of currencies.
    spread : float
        Each trade loses a random share between a tenth of this and all of it. With 0, every
        cycle weighs zero up to round-off.
    planted_cycle : int
        Add this many offers that form a round trip with a profit of 0.01%; 0 for none. Their
        edges come last, and the rest of the graph stays as it is.
    scatter_cycle : bool
        Put the planted cycle's edges at random places in the edge list instead.
    seed : int
        Seed of the random numbers.
    shuffle : bool
        Put the node ids and the edges in random order.

    Returns
    -------
    Graph
        The source is the first currency.

    Examples
    --------
    >>> market(10).num_edges
    90
    """
    num_nodes = checked_int("num_nodes", num_nodes, 2)
    if not isinstance(spread, numbers.Real):
        raise TypeError(f"spread must be a number, not {spread!r}")
    if not 0 <= spread < 1:
        raise ValueError(f"spread must be at least 0 and below 1, not {spread}")
    draft = Draft(num_nodes, num_nodes * (num_nodes - 1), seed)
    tails, heads = np.nonzero(~np.eye(num_nodes, dtype=bool))
    draft.add(tails, heads, -np.log1p(-draft.rng.uniform(spread / 10, spread, len(tails))))
    log_units_per_value = draft.rng.normal(0, 2, num_nodes)
    draft.shift(log_units_per_value)
    draft.plant_cycle(planted_cycle, log_units_per_value, gain=np.log1p(_PLANTED_PROFIT))
    return draft.finish(0, shuffle, scatter_cycle)
