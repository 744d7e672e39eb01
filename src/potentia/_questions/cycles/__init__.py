"""The best cycles: the lightest negative ones, and those of least and greatest mean."""

from potentia._questions.cycles.lightest import negative_cycles
from potentia._questions.cycles.means import max_mean_cycle, min_mean_cycle

__all__ = ["max_mean_cycle", "min_mean_cycle", "negative_cycles"]
