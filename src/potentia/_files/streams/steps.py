"""Moved to `potentia._base.steps`."""

from potentia._base.steps import interruptibly, slices

__all__ = ["interruptibly", "slices"]
