"""Routes beyond the shortest: the next-best ones, those that a battery allows, and an index."""

from potentia._questions.routes.simple_paths import k_shortest_paths

__all__ = ["k_shortest_paths"]
