"""Check results against plain arrays, in NumPy and Python, sharing no code with the solvers."""

from potentia._answers.checkers.arrays import Claim, Edges, check_unchanged
from potentia._answers.checkers.tree import check_tree
from potentia._answers.checkers.walks import check_walks

__all__ = ["Claim", "Edges", "check_tree", "check_unchanged", "check_walks"]
