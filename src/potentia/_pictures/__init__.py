"""Turns any graph or answer into plain data for `_show`."""

from potentia._pictures.drawing import draw, to_dot

__all__ = ["draw", "to_dot"]
