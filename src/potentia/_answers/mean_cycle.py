"""The cycle of least or greatest mean, with its proof."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, Generic

import numpy as np
from numpy.typing import NDArray

from potentia._answers.checkers.edges import EdgeArrays
from potentia._answers.checkers.mean import check_mean
from potentia._answers.cycle import Cycle, cycle_from
from potentia._base.caching import cached_property
from potentia._base.label_type import Node
from potentia._base.naming import public
from potentia._base.pickling import Sealed
from potentia._base.steps import slices
from potentia._base.units import Units
from potentia._graph import Graph, edges_of, units_of
from potentia._graph.weights import Numbers

_WHOLE = Units(True)


def _is_rational(units: Units) -> bool:
    return units.integer or units.denominator > 1


def _integers(words: NDArray[Any]) -> NDArray[Any]:
    """Python's own integers, from rows of two's complement words with the lowest first."""
    values = words[:, -1].astype(np.int64).astype(object)
    for column in reversed(range(words.shape[1] - 1)):
        values = values << 64 | words[:, column].astype(object)
    return values


@public
class MeanCycle(Sealed, Generic[Node]):
    """What `min_mean_cycle` and `max_mean_cycle` return.

    Attributes
    ----------
    mean : Fraction or float
        The cycle's weight over its time; a float if the weights or the times are floats.
    """

    mean: Any
    _graph: Graph
    _times: Numbers | None
    _greatest: bool
    _is_rational: bool
    _tolerance: float
    _arrays: EdgeArrays  # the cycle's positions, edge ids and weights
    _numerators: NDArray[Any]  # of the potentials, in the core's units
    _denominator: int

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("a MeanCycle comes from min_mean_cycle or max_mean_cycle")

    @classmethod
    def _found(
        cls,
        graph: Graph,
        times: Numbers | None,
        greatest: bool,
        tolerance: float,
        arrays: EdgeArrays,
        proof: tuple[Any, int, NDArray[Any]],
    ) -> MeanCycle:
        self = object.__new__(cls)
        self._graph, self._times, self._arrays = graph, times, arrays
        self._greatest, self._tolerance = greatest, tolerance
        weight, self._denominator, self._numerators = proof
        mean = Fraction(weight) / self._denominator / self._scale
        is_rational = _is_rational(units_of(graph)) and _is_rational(self._time_units)
        self.mean = mean if is_rational else float(mean)
        self._is_rational = is_rational
        return self

    @property
    def _time_units(self) -> Units:
        return _WHOLE if self._times is None else self._times.units

    @property
    def _scale(self) -> Fraction:
        """The core's means over the user's."""
        return Fraction(units_of(self._graph).denominator, self._time_units.denominator)

    @cached_property
    def cycle(self) -> Cycle[Node]:
        """A cycle that has this mean."""
        return cycle_from(self._graph, *(array.tolist() for array in self._arrays))

    @cached_property
    def potentials(self) -> NDArray[Any]:
        """An array p by position, of the mean's type, which proves that no cycle is better.

        On no edge from u to v is ``weight - mean * time + p[u] - p[v]`` below zero; for the
        greatest mean, above zero. Floats may miss by `tol` and round-off.
        """
        denominator = self._denominator * units_of(self._graph).denominator
        numerators = self._plain_numerators()
        potentials = np.empty(len(numerators), object if self._is_rational else np.float64)
        for part in slices(len(numerators)):
            values = numerators[part].tolist()
            if self._is_rational:
                potentials[part] = [Fraction(value, denominator) for value in values]
            else:
                potentials[part] = [value / denominator for value in values]
        return potentials

    def _plain_numerators(self) -> NDArray[Any]:
        return _integers(self._numerators) if self._numerators.ndim > 1 else self._numerators

    def verify(self) -> None:
        """Raise `VerificationError` unless the cycle has the mean and the potentials prove it.

        The check is O(V + E), and shares no code with the search.

        Examples
        --------
        >>> import potentia as pt
        >>> pt.min_mean_cycle(Graph.from_edges([("a", "b", 1), ("b", "a", 4)])).verify()
        """
        self.cycle.verify(self._graph)
        weight_scale = units_of(self._graph).denominator
        if not self._is_rational:
            potentials = self.potentials * float(weight_scale), 1
        elif "potentials" in vars(self):  # the caller has seen them, and may have changed them
            potentials = self.potentials * (weight_scale * self._denominator), self._denominator
        else:
            potentials = self._plain_numerators(), self._denominator
        graph = self._graph
        check_mean(
            edges_of(graph, np.arange(graph.num_edges)),
            graph.directed,
            None if self._times is None else self._times.values,
            self.cycle.edges,
            self.mean * self._scale,
            potentials,
            greatest=self._greatest,
            tolerance=None if self._is_rational else self._tolerance,
        )

    def __repr__(self) -> str:
        which, length = "greatest" if self._greatest else "least", len(self._arrays[1])
        return f"<MeanCycle: {which} mean {self.mean}, on {length} edge{'s' * (length != 1)}>"

    def _repr_html_(self) -> str:
        which = "greatest" if self._greatest else "least"
        return self.cycle._repr_html_(f"Cycle of the {which} mean, {self.mean}")
